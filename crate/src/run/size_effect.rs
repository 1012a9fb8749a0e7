//! The periodic matrix against ι/ε, from the classical limit to the mean of A.

use super::Context;
use super::limit::{estimates, largest_error, warnings};
use crate::error::Result;
use crate::homogenize::limit::Effort;
use crate::homogenize::setting::Medium;
use crate::matrix::Matrix;
use crate::mesh::Point;
use serde::Serialize;

const DECADES: i32 = 6;
const PER_DECADE: i32 = 4;

#[derive(Clone, Debug, Serialize)]
pub struct SizeEffectAnswer {
    pub ratios: Vec<f64>,
    pub periodic: Vec<Matrix>,
    pub classical: Matrix,
    pub mean: Matrix,
    pub current: Current,
    /// The largest estimate of a relative error.
    pub error: f64,
    pub warnings: Vec<String>,
}

/// The problem's own point.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Current {
    pub ratio: f64,
    pub periodic: Matrix,
}

pub async fn size_effect(context: &Context, medium: &Medium, center: Point) -> Result<SizeEffectAnswer> {
    let solve = async |part: Context, ratios: &[f64]| {
        estimates(&part, &medium.material, &[center], ratios, Effort::Quick).await
    };
    let ends = solve(context.part(0.1), &[0.0, f64::INFINITY, medium.ratio()]).await?;
    let [classical, mean, periodic] = [0, 1, 2].map(|index| ends[index].matrix);
    // The two terms balance on one period where (2πℓ)² is the size of A, in whatever unit A is.
    let middle = ((classical.norm().log10() + mean.norm().log10()) / 4.0 - 1.0).round() as i32;
    let ratio = |step: i32| 10_f64.powf(f64::from(middle - DECADES / 2) + f64::from(step) / f64::from(PER_DECADE));
    let ratios = Vec::from_iter((0..=DECADES * PER_DECADE).map(ratio));
    let curve = context.part(0.9).each(ratios.chunks(7), &solve).await?.concat();
    let error = largest_error(&curve).max(largest_error(&ends));
    Ok(SizeEffectAnswer {
        periodic: curve.iter().map(|estimate| estimate.matrix).collect(),
        ratios,
        classical,
        mean,
        current: Current { ratio: medium.ratio(), periodic },
        error,
        warnings: warnings(&medium.material, error),
    })
}
