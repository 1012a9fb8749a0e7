//! The periodic effective matrix at ℓ = ι/ε, by whichever method suits the material, with an estimate of its error.
//! ℓ = 0 gives the classical matrix, and ℓ = ∞ the mean of A.

mod estimate;

mod fourier;
mod spectrum;

mod integrate;
mod laminate;

mod scales;

mod fitted;
mod lines;
mod rough;
mod sampled;
mod splines;
mod torus;

mod composite;
mod mixture;
mod pixels;

pub use composite::Sample;
pub use estimate::{Bounds, Effort, Estimate};
pub use mixture::{Constituent, Mixture};
pub use pixels::{PixelProblem, Refinement};

use super::setting::{Medium, Regime};
use super::slice::{Features, Slice};
use crate::error::Result;
use crate::material::Material;
use crate::mesh::Point;
use std::sync::Arc;

impl Medium {
    /// The ℓ whose periodic matrix is Ā.
    pub fn limit_ratio(&self) -> f64 {
        match self.regime {
            Regime::Mean => f64::INFINITY,
            Regime::Balanced => self.ratio(),
            Regime::Classical => 0.0,
        }
    }
}

/// For each x in turn, the matrix at each ratio.
pub fn periodic(material: &Arc<Material>, points: &[Point], ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    let (features, mut estimates) = (Features::of(material), Vec::new());
    for &x in points {
        estimates.extend(match &**material {
            Material::Image(image) => pixels::at_ratios(material, image, x, ratios, effort)?,
            Material::Composite(composite) => {
                let mut sample = Sample::new(composite, x, effort)?;
                ratios.iter().map(|&ratio| sample.periodic(ratio)).collect::<Result<_>>()?
            }
            Material::Formula(_) => at_ratios(Slice { material, features: &features, x }, ratios, effort)?,
        });
    }
    estimates.into_iter().map(Estimate::checked).collect()
}

fn at_ratios(slice: Slice, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    if !slice.material.depends_on_y() {
        return Ok(vec![Estimate::new(slice.sample(&[[0.5; 2]])?[0], 0.0); ratios.len()]);
    }
    let mut fourier = (!slice.material.may_jump()).then(|| fourier::Fourier::new(slice, effort)).transpose()?;
    let (mut layers, mut rough) = (None, None);
    let mut solve = |ratio: f64| {
        let smooth = fourier.as_mut().map(|fourier| fourier.periodic(ratio)).transpose()?.flatten();
        let layered = (0..2).find(|&axis| !slice.reads(1 - axis));
        // Meshes do no better than about 1e-6.
        let enough = if layered.is_some() { 2.0 * effort.tolerance() } else { effort.pick(1e-6, 1e-4) };
        if let Some(estimate) = smooth.filter(|estimate| estimate.error <= enough) {
            return Ok(estimate);
        }
        let estimate = if let Some(axis) = layered {
            let integral = made(&mut layers, || integrate::across_layers(&slice, axis, effort))?;
            let [mean, inverse] = integral.means(slice.size()[axis]);
            let stack = if ratio.is_finite() {
                laminate::periodic(&slice, axis, &integral.panels, ratio, effort)?
            } else {
                mean
            };
            Estimate { error: stack.error + mean.error.max(inverse.error), ..stack }
        } else {
            let (period, scales) = made(&mut rough, || rough::Rough::new(slice, effort))?;
            scales.periodic(period, ratio)?
        };
        Ok(estimate.or(smooth))
    };
    ratios.iter().map(|&ratio| solve(ratio)).collect()
}

/// What is in `slot`, after filling it if need be.
fn made<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    let value = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(value))
}
