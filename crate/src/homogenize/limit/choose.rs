//! Picks the method for a material.

use super::aperiodic::{Growth, Seconds, Specimen};
use super::cut_grid::{Lines, Rough};
use super::estimate::{Effort, Estimate};
use super::fitted::{self, Sample, check_capacity};
use super::fourier::Fourier;
use super::laminate::Laminate;
use super::means::Survey;
use super::mixture::Mixture;
use super::scales::Scales;
use super::{integrate, pixels};
use crate::error::Result;
use crate::homogenize::slice::{Features, Slice};
use crate::homogenize::solid::Solid;
use crate::material::{Composite, ImageMaterial, Material};
use crate::mesh::Point;

/// How the classical matrix is best found, when it is the only one at its x.
pub(crate) enum Classical<'a> {
    /// By [`of_phases`], which tells more than the matrix.
    OfPhases,
    /// By a `Refinement`, whose two problems bound it and can be solved side by side.
    OfPixels(&'a ImageMaterial),
    /// As any other, by [`at_ratios`].
    Plain,
}

impl<'a> Classical<'a> {
    pub fn of(material: &'a Material) -> Self {
        match material {
            Material::Composite(composite) if composite.phase_with_jumps().is_none() => Self::OfPhases,
            Material::Image(image) if material.is_symmetric() => Self::OfPixels(image),
            _ => Self::Plain,
        }
    }
}

/// The solid of one period at `x`, if the material has voids.
pub(crate) fn solid(material: &Material, x: Point) -> Result<Option<Solid>> {
    match material {
        Material::Composite(composite) if material.has_voids() => fitted::solid(composite, x).map(Some),
        Material::Image(image) if material.has_voids() => pixels::solid(image, x).map(Some),
        _ => Ok(None),
    }
}

/// For each x in turn, the matrix at each ratio, in Mandel's notation.
pub fn at_ratios(material: &Material, points: &[Point], ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    let features = Features::of(material);
    let mut estimates = Vec::new();
    for &x in points {
        estimates.extend(match material {
            Material::Image(image) => pixels::at_ratios(image, x, ratios, effort)?,
            Material::Composite(composite) => of_composite(composite, x, ratios, effort)?,
            Material::Formula(formulas) if !material.is_periodic() && material.depends_on_y() => {
                let specimen = Specimen::new(formulas, x)?;
                let grown = |&ratio: &f64| Ok(Growth::new(specimen.clone(), ratio, Seconds::of(effort)).finish()?.0);
                ratios.iter().map(grown).collect::<Result<_>>()?
            }
            Material::Formula(_) => of_formula(Slice::period(material, &features, x), ratios, effort)?,
        });
    }
    estimates.into_iter().map(Estimate::checked).collect()
}

/// The classical matrix, with the mixture if the coefficient is constant within each phase.
pub(crate) fn of_phases(composite: &Composite, x: Point) -> Result<(Estimate, Option<Mixture>)> {
    check_capacity(composite, x, &[0.0])?;
    Sample::new(composite, x, Effort::Thorough)?.with_mixture()
}

/// Meshes of shapes follow no jump within a phase. Those of a formula follow both kinds, so it is tried first.
fn of_composite(composite: &Composite, x: Point, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    if composite.phase_with_jumps().is_some()
        && let Some(material) = composite.as_formula(x)?.map(Material::Formula)
        // A refusal is left to the meshes of shapes, which know the phase that is at fault.
        && let Ok(estimates) = of_formula(Slice::period(&material, &Features::of(&material), x), ratios, effort)
    {
        return Ok(estimates);
    }
    check_capacity(composite, x, ratios)?;
    let mut sample = Sample::new(composite, x, effort)?;
    ratios.iter().map(|&ratio| sample.at_ratio(ratio)).collect()
}

fn of_formula(slice: Slice, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    if !slice.material.depends_on_y() {
        return Ok(vec![Estimate::new(slice.tensors(&[[0.5; 2]])?[0], 0.0); ratios.len()]);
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

/// The method that takes any formula, smooth or not.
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
