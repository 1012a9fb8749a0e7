//! The periodic effective matrix at ℓ = ι/ε, by whichever method suits the material, with an estimate of its error.
//! ℓ = 0 gives the classical matrix, and ℓ = ∞ the mean of A.

mod estimate;
mod means;
mod mixture;

mod check;

mod integrate;

mod fourier;
mod spectrum;

mod laminate;
mod layers;

mod hidden;
mod misfit;
mod scales;

mod bending;
mod lines;
mod quadratic;
mod rough;
mod sampled;
mod splines;
mod torus;

mod composite;
mod formula;
mod pixels;

pub use composite::Sample;
pub(crate) use composite::check_capacity;
pub use estimate::{Bounds, Effort, Estimate};
pub use mixture::{Constituent, Mixture};
pub use pixels::{PixelProblem, Refinement};

use super::setting::{Medium, Regime};
use super::slice::{Features, Slice};
use crate::error::Result;
use crate::material::{Composite, Material};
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
            Material::Image(image) => pixels::at_ratios(image, x, ratios, effort)?,
            Material::Composite(composite) => of_composite(composite, x, ratios, effort)?,
            Material::Formula(_) => formula::at_ratios(Slice::period(material, &features, x), ratios, effort)?,
        });
    }
    estimates.into_iter().map(Estimate::checked).collect()
}

/// Meshes of shapes follow no jump within a phase. Those of a formula follow both kinds, so it is tried first.
fn of_composite(composite: &Composite, x: Point, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    if composite.phase_with_jumps().is_some()
        && let Some(material) = composite.as_formula(x)?.map(Material::Formula)
        // A refusal is left to the meshes of shapes, which know the phase that is at fault.
        && let Ok(estimates) = formula::at_ratios(Slice::period(&material, &Features::of(&material), x), ratios, effort)
    {
        return Ok(estimates);
    }
    check_capacity(composite, x, ratios)?;
    let mut sample = Sample::new(composite, x, effort)?;
    ratios.iter().map(|&ratio| sample.periodic(ratio)).collect()
}
