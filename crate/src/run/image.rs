//! An image's classical matrix, with its primal and dual problems side by side, and how far the picture can be trusted.

use super::Context;
use super::job::SolvePixels;
use super::limit::estimates;
use crate::error::Result;
use crate::homogenize::limit::{Effort, Estimate, Refinement};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use futures::future::try_join;
use serde::Serialize;
use std::sync::Arc;

/// A phase whose A is below this part of the largest is taken for pores.
const PORE: f64 = 1.001e-3;

#[derive(Clone, Debug, Serialize)]
pub struct ImageReport {
    /// Columns and rows.
    pub pixels: [usize; 2],
    #[serde(flatten)]
    pub grid: Option<GridReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quadrants: Option<Quadrants>,
}

/// Of the classical problem.
#[derive(Clone, Debug, Serialize)]
pub struct GridReport {
    /// Into how many each side of a pixel was cut.
    pub subdivisions: usize,
    /// For a symmetric A, each phase's share of the energy. It is the derivative of log tr Ā by the logarithm of its A.
    pub sensitivities: Vec<f64>,
    /// The phases whose A is tiny beside the largest.
    pub pores: Vec<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Quadrants {
    /// Ā of the upper left, upper right, lower left and lower right quarter, each tiled on its own.
    pub matrices: Vec<Matrix>,
    /// The largest relative distance of one from their mean.
    pub spread: f64,
}

pub(super) async fn classical(context: &Context, image: &ImageMaterial, x: Point) -> Result<(Estimate, GridReport)> {
    let phases = image.phases(x)?;
    let mut refinement = Refinement::new(image.map.clone(), phases.clone(), Effort::Thorough)?;
    // Nobody knows yet how many grids it takes.
    let mut part = context.part(0.5);
    while let Some(problems) = refinement.next_problems() {
        part = part.part(0.5);
        let [dual, primal] = problems
            .map(|problem| (problem.cost(), problem))
            .map(|(cost, problem)| part.run(SolvePixels { problem }, cost));
        refinement.record(try_join(dual, primal).await?.into());
    }
    let traces = Vec::from_iter(refinement.energies.iter().map(|energy| energy.0[0][0] + energy.0[1][1]));
    let is_symmetric = phases.iter().all(|&a| a == a.transpose());
    let sensitivities = traces.iter().filter(|_| is_symmetric).map(|trace| trace / traces.iter().sum::<f64>());
    let largest =
        phases.iter().zip(&traces).filter(|phase| *phase.1 > 0.0).map(|phase| phase.0.norm()).fold(0.0, f64::max);
    let is_pore = |&index: &usize| is_symmetric && traces[index] > 0.0 && phases[index].norm() < PORE * largest;
    let pores = (0..phases.len()).filter(is_pore).collect();
    let report = GridReport { subdivisions: refinement.parts(), sensitivities: sensitivities.collect(), pores };
    Ok((refinement.estimate().checked()?, report))
}

pub(super) async fn quadrants(
    context: &Context,
    image: &ImageMaterial,
    x: Point,
    ratio: f64,
) -> Result<Option<Quadrants>> {
    let Some(quadrants) = image.quadrants() else { return Ok(None) };
    let solve = async |part: Context, quadrant: ImageMaterial| {
        // ι is the same, and the period is shorter.
        let ratio = ratio * image.map.columns as f64 / quadrant.map.columns as f64;
        Ok(estimates(&part, &Arc::new(Material::Image(quadrant)), &[x], &[ratio], Effort::Quick).await?[0].matrix)
    };
    let matrices = context.each(quadrants, solve).await?;
    let mean = 0.25 * matrices.iter().copied().sum::<Matrix>();
    Ok(Some(Quadrants { spread: matrices.iter().map(|a| a.error_against(mean)).fold(0.0, f64::max), matrices }))
}
