//! Picks the method for a material of formulas.

use super::estimate::{Effort, Estimate};
use super::fourier::Fourier;
use super::integrate;
use super::laminate::Laminate;
use super::lines::Lines;
use super::means::Survey;
use super::rough::Rough;
use super::scales::Scales;
use crate::error::Result;
use crate::homogenize::slice::Slice;

pub(super) fn at_ratios(slice: Slice, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    if !slice.material.depends_on_y() {
        return Ok(vec![Estimate::new(slice.sample(&[[0.5; 2]])?[0], 0.0); ratios.len()]);
    }
    let mut fourier = (!slice.material.may_jump()).then(|| Fourier::new(slice, effort)).transpose()?;
    let mut general = General::new(slice, effort)?;
    let mut solve = |ratio: f64| {
        let smooth = fourier.as_mut().map(|fourier| fourier.periodic(ratio)).transpose()?.flatten();
        let survey = general.survey();
        let estimate = match smooth {
            _ if ratio.is_infinite() => survey.mean().or(smooth),
            Some(estimate) if estimate.error <= general.best_error(effort) => estimate,
            _ => general.periodic(slice, ratio, effort)?.or(smooth),
        };
        Ok(survey.check(estimate))
    };
    ratios.iter().map(|&ratio| solve(ratio)).collect()
}

/// The method that takes any A, smooth or not.
enum General<'a> {
    Layers(Laminate<'a>),
    /// The meshes are made only when they are needed.
    Meshes {
        seams: [Vec<f64>; 2],
        survey: Survey,
        made: Option<Box<(Rough<'a>, Scales)>>,
    },
}

impl<'a> General<'a> {
    fn new(slice: Slice<'a>, effort: Effort) -> Result<Self> {
        if let Some(laminate) = Laminate::find(slice, effort)? {
            return Ok(Self::Layers(laminate));
        }
        let seams = slice.seams();
        Ok(Self::Meshes { survey: integrate::survey(&slice, &seams[1], effort)?, seams, made: None })
    }

    fn survey(&self) -> Survey {
        match self {
            Self::Layers(laminate) => laminate.survey,
            Self::Meshes { survey, .. } => *survey,
        }
    }

    /// About the least error that it can reach.
    fn best_error(&self, effort: Effort) -> f64 {
        match self {
            Self::Layers(_) => 2.0 * effort.tolerance(),
            Self::Meshes { .. } => effort.pick(1e-6, 1e-4),
        }
    }

    fn periodic(&mut self, slice: Slice<'a>, ratio: f64, effort: Effort) -> Result<Estimate> {
        match self {
            Self::Layers(laminate) => laminate.periodic(ratio, effort),
            Self::Meshes { seams, survey, made } => {
                let (rough, scales) = &mut **match made {
                    Some(made) => made,
                    None => made.insert(Box::new(Rough::new(slice, Lines::new(&slice, seams)?, *survey, effort)?)),
                };
                scales.periodic(rough, ratio)
            }
        }
    }
}
