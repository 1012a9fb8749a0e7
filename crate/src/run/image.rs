//! An image's classical matrix, with its primal and dual problems side by side, and how far the picture can be trusted.

use super::Context;
use super::job::SolvePixels;
use super::limit::estimates;
use crate::error::Result;
use crate::homogenize::limit::{Constituent, Effort, Mixture, Refinement};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use futures::future::try_join;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize)]
pub struct ImageReport {
    /// Columns and rows.
    pub pixels: [usize; 2],
    /// Into how many each side of a pixel was cut, for the classical problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subdivisions: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quadrants: Option<Quadrants>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Quadrants {
    /// Ā of the upper left, upper right, lower left and lower right quarter, each tiled on its own.
    pub matrices: Vec<Matrix>,
    /// The largest relative distance of one from their mean.
    pub spread: f64,
    /// The most by which one differs from Ā of the whole picture in any direction, relative to the smaller of the two.
    pub departure: f64,
}

/// For a symmetric A.
pub(super) async fn classical(context: &Context, image: &ImageMaterial, x: Point) -> Result<Refinement> {
    let mut refinement = Refinement::of(image, x, Effort::Thorough)?;
    // Nobody knows yet how many grids it takes.
    let mut part = context.part(0.5);
    while let Some(problems) = refinement.next_problems() {
        part = part.part(0.5);
        let [dual, primal] = problems
            .map(|problem| (problem.cost(), problem))
            .map(|(cost, problem)| part.run(SolvePixels { problem }, cost));
        refinement.record(try_join(dual, primal).await?.into());
    }
    Ok(refinement)
}

/// With each phase's energy, if the classical problem was `solved`.
pub(super) fn mixture(image: &ImageMaterial, x: Point, solved: Option<&Refinement>) -> Result<Mixture> {
    let constituent = |(index, (a, fraction))| Constituent {
        path: format!("material.phases[{index}].A"),
        a,
        fraction,
        energy: solved.map_or(0.0, |solved| Matrix::trace(solved.energies[index])),
    };
    let phases = Vec::from_iter(image.phases(x)?.into_iter().zip(image.fractions()).enumerate().map(constituent));
    Ok(Mixture::new(&phases).by_direction(solved.map_or(&[], |solved| &solved.energies)))
}

pub(super) async fn quadrants(
    context: &Context,
    image: &ImageMaterial,
    x: Point,
    ratio: f64,
    whole: Matrix,
) -> Result<Option<Quadrants>> {
    let Some(quadrants) = image.quadrants() else { return Ok(None) };
    let solve = async |part: Context, quadrant: ImageMaterial| {
        // ι is the same, and the period is shorter.
        let ratio = ratio * image.map.columns as f64 / quadrant.map.columns as f64;
        Ok(estimates(&part, &Arc::new(Material::Image(quadrant)), &[x], &[ratio], Effort::Quick).await?[0].matrix)
    };
    let matrices = context.each(quadrants, solve).await?;
    let mean = 0.25 * matrices.iter().copied().sum::<Matrix>();
    let spread = matrices.iter().map(|a| a.error_against(mean)).fold(0.0, f64::max);
    let departure = |a: &Matrix| (a.ratios_to(whole)[1].max(whole.ratios_to(*a)[1]) - 1.0).max(a.error_against(whole));
    Ok(Some(Quadrants { spread, departure: matrices.iter().map(departure).fold(0.0, f64::max), matrices }))
}
