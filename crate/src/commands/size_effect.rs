//! The periodic matrix against ι/ε, from the classical limit to the mean of A.

use super::estimates::{estimates, largest_error, warnings};
use super::limit::solid;
use crate::error::Result;
use crate::homogenize::limit::Effort;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::setting::Medium;
use crate::homogenize::solid::Solid;
use crate::jobs::Context;
use crate::mesh::Point;
use crate::physics::{Kind, Physics};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

const DECADES: i32 = 6;
const PER_DECADE: i32 = 4;

/// The periodic effective matrix against ι/ε.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct SizeEffectAnswer<M = Tensor> {
    pub physics: Kind,
    /// Values of ι/ε.
    pub ratios: Vec<f64>,
    pub periodic: Vec<M>,
    /// The limits as ι/ε goes to 0 and to ∞.
    pub classical: M,
    pub mean: M,
    pub current: Current<M>,
    /// The largest estimate of a relative error.
    pub error: f64,
    pub warnings: Vec<String>,
}

/// The problem's own point.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Current<M = Tensor> {
    pub ratio: f64,
    pub periodic: M,
}

pub(crate) async fn size_effect(context: &Context, medium: &Medium, center: Point) -> Result<SizeEffectAnswer> {
    let solid = solid(context, &medium.material, center).await?;
    let solve = async |part: Context, ratios: &[f64]| {
        estimates(&part, &medium.material, &[center], ratios, Effort::Quick).await
    };
    let answer = curve(context, medium.material.physics(), medium.ratio(), &solve).await?;
    let warnings = solid.iter().filter_map(Solid::warning).chain(warnings(&medium.material, answer.error)).collect();
    Ok(SizeEffectAnswer { warnings, ..answer })
}

/// For a problem whose ι/ε is `own`, and whose periodic matrices at some ratios `solve` gives.
pub(super) async fn curve(
    context: &Context,
    physics: Physics,
    own: f64,
    solve: &impl AsyncFn(Context, &[f64]) -> Result<Vec<Estimate>>,
) -> Result<SizeEffectAnswer> {
    let ends = solve(context.part(0.1), &[0.0, f64::INFINITY, own]).await?;
    let [classical, mean, periodic] = [0, 1, 2].map(|index| physics.to_voigt(ends[index].matrix));
    // The two terms balance on one period where the layer is 1/2π wide, in whatever unit the coefficient is.
    let size = Some(classical.norm().sqrt() * mean.norm().sqrt()).filter(|&size| size > 0.0).unwrap_or(1.0);
    let middle = (-physics.layer_width(1.0, size).log10() - 1.0).round() as i32;
    let ratio = |step: i32| 10_f64.powf(f64::from(middle - DECADES / 2) + f64::from(step) / f64::from(PER_DECADE));
    let ratios = Vec::from_iter((0..=DECADES * PER_DECADE).map(ratio));
    let curve = context.part(0.9).each(ratios.chunks(7), |part, ratios| solve(part, ratios)).await?.concat();
    let error = largest_error(physics, &curve).max(largest_error(physics, &ends));
    Ok(SizeEffectAnswer {
        physics: physics.kind,
        periodic: curve.iter().map(|estimate| physics.to_voigt(estimate.matrix)).collect(),
        ratios,
        classical,
        mean,
        current: Current { ratio: own, periodic },
        error,
        warnings: Vec::new(),
    })
}
