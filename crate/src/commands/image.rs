//! An image's classical matrix, with its primal and dual problems side by side, and how far the picture can be trusted.

use super::estimates::estimates;
use crate::error::Result;
use crate::homogenize::limit::mixture::{Constituent, Mixture};
use crate::homogenize::limit::{Effort, Refinement};
use crate::jobs::Context;
use crate::jobs::job::SolvePixels;
use crate::material::{ImageMaterial, Material};
use crate::mesh::Point;
use crate::tensor::Tensor;
use futures::future::try_join;
use serde::Serialize;
use std::sync::Arc;

/// Stands for an infinite ratio, which JSON cannot hold.
const UNBOUNDED: f64 = 1e12;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct ImageReport<M = Tensor> {
    /// Columns and rows.
    pub pixels: [usize; 2],
    /// Whether the period is the picture with its reflections.
    pub mirrored: bool,
    /// Into how many each side of a pixel was cut, for the classical problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subdivisions: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quadrants: Option<Quadrants<M>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Quadrants<M = Tensor> {
    /// Ā of the upper left, upper right, lower left and lower right quarter, each tiled on its own.
    pub matrices: Vec<M>,
    /// The largest relative distance of one from their mean.
    pub spread: f64,
    /// The most by which one differs from Ā of the whole picture in any direction, relative to the smaller of the two.
    pub departure: f64,
}

/// For a symmetric coefficient.
pub(super) async fn classical(context: &Context, image: &ImageMaterial, x: Point) -> Result<Refinement> {
    let mut refinement = Refinement::of(image, x, Effort::Thorough)?;
    // Nobody knows yet how many grids it takes.
    let mut part = context.part(0.5);
    while let Some(problems) = refinement.next_problems() {
        part = part.part(0.5);
        let [dual, primal] = problems
            .map(|problem| (problem.cost(), problem))
            .map(|(cost, problem)| part.run(SolvePixels { problem }, cost));
        refinement.take(try_join(dual, primal).await?.into());
    }
    Ok(refinement)
}

/// With each phase's energy, if the classical problem was `solved`.
pub(super) fn mixture(
    material: &Material,
    image: &ImageMaterial,
    x: Point,
    solved: Option<&Refinement>,
) -> Result<Mixture> {
    let energies =
        Vec::from_iter(solved.iter().flat_map(|solved| &solved.energies).map(|&energy| Tensor::from(energy)));
    let constituent = |(index, (path, (a, fraction)))| Constituent {
        path,
        a,
        fraction,
        energy: energies.get(index).map_or(0.0, |energy: &Tensor| energy.trace()),
    };
    let phases = material.paths().into_iter().zip(image.tensors(x)?.into_iter().zip(image.fractions()));
    Ok(Mixture::of(&Vec::from_iter(phases.enumerate().map(constituent))).by_direction(&energies))
}

pub(super) async fn quadrants(
    context: &Context,
    image: &ImageMaterial,
    x: Point,
    ratio: f64,
    whole: Tensor,
) -> Result<Option<Quadrants>> {
    let Some(quadrants) = image.quadrants() else { return Ok(None) };
    let solve = async |part: Context, quadrant: ImageMaterial| {
        // ι is the same, and the period is shorter.
        let ratio = ratio * image.map.columns as f64 / quadrant.map.columns as f64;
        let estimates = estimates(&part, &Arc::new(Material::Image(quadrant)), &[x], &[ratio], Effort::Quick).await?;
        Ok(estimates[0].in_voigt(image.physics()).matrix)
    };
    let matrices = context.each(quadrants, solve).await?;
    let mean = 0.25 * matrices.iter().copied().sum::<Tensor>();
    let spread = matrices.iter().map(|a| a.error_against(mean)).fold(0.0, f64::max);
    // With voids, one of the two may be zero in a direction.
    let departure = |a: &Tensor| {
        (a.ratios_to(whole)[1].max(whole.ratios_to(*a)[1]) - 1.0).max(a.error_against(whole)).min(UNBOUNDED)
    };
    Ok(Some(Quadrants { spread, departure: matrices.iter().map(departure).fold(0.0, f64::max), matrices }))
}
