//! The commands on a material that changes along all three axes.

mod limit;
mod loads;
mod specimen;

pub(crate) use limit::limit;
pub use specimen::VolumeReport;

use super::size_effect::{self, SizeEffectAnswer};
use super::{CellAnswer, estimates};
use crate::error::{Error, Result};
use crate::homogenize::cell::Drawing;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::Effort;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::voxel::{Contact, Ends, Method};
use crate::jobs::Context;
use crate::jobs::job::SolveSpectral;
use crate::problem::SpatialProblem;
use crate::tensor::Tensor;
use specimen::Specimen;

/// Of a cell's matrix, relative.
const TOLERANCE: f64 = 1e-5;

/// For a smooth formula, the periodic matrix at each value of ι/ε.
async fn spectral(
    context: &Context,
    problem: &SpatialProblem,
    ratios: &[f64],
    effort: Effort,
) -> Result<Vec<Estimate>> {
    let job = SolveSpectral { material: problem.material.clone(), ratios: ratios.to_vec(), effort };
    context.run(job, Cost { seconds: ratios.len() as f64, bytes: 5e8 }).await
}

/// Shows the matrix to `watch` as it tightens.
pub(crate) async fn cell(
    context: &Context,
    problem: &SpatialProblem,
    drawing: Option<Drawing>,
    watch: &dyn Fn(CellAnswer),
) -> Result<CellAnswer> {
    let physics = problem.material.physics;
    let contact = if problem.method == Method::Trilinear { Contact::Vertex } else { Contact::Face };
    let specimen = Specimen::new(&context.part(0.05), problem, problem.side, contact, problem.ends).await?;
    let voxels = specimen.problem(problem.method, problem.ends, TOLERANCE);
    let answer = |matrix: Tensor, mut volume: VolumeReport| {
        let effective = physics.to_voigt(matrix);
        if drawing.is_some() {
            volume.draw(physics, effective);
        }
        CellAnswer {
            effective,
            reading: specimen.reading(matrix),
            unknowns: voxels.unknowns(),
            flops: 0.0,
            cycles: None,
            fields: None,
            means: Some(specimen.cut.means),
            warnings: specimen.warnings().into_iter().chain(volume.unfinished_warning()).collect(),
            volume: Some(volume),
        }
    };
    if problem.ratio() > 0.0 {
        if problem.ends == Ends::Essential {
            return Err(Error::refused("cell.boundary", "with ι > 0, a cell in three dimensions is `periodic`"));
        }
        let estimate = spectral(&context.part(0.95), problem, &[problem.ratio()], Effort::Thorough).await?[0];
        let mut answer = answer(estimate.matrix, specimen.undrawn(drawing));
        answer.warnings.extend(estimates::warnings_in_space(estimate.error));
        return Ok(answer);
    }
    let watch = |matrix: Tensor, unsolved: f64| {
        watch(answer(matrix, VolumeReport { unsolved: Some(unsolved), ..specimen.report() }))
    };
    let joined = loads::solve(&context.part(0.95), &voxels, &specimen.carried, drawing, &watch).await?;
    let mut answer = answer(joined.matrix, specimen.solved(&joined));
    answer.warnings.extend(loads::check(&joined, TOLERANCE)?.into_iter().chain(specimen.locking_warning()));
    Ok(answer)
}

pub(crate) async fn size_effect(context: &Context, problem: &SpatialProblem) -> Result<SizeEffectAnswer> {
    if !problem.is_smooth {
        let message =
            "in three dimensions, the size effect is only for a smooth periodic formula, and this material jumps";
        return Err(Error::refused("material", message));
    }
    let solve = async |part: Context, ratios: &[f64]| spectral(&part, problem, ratios, Effort::Quick).await;
    let mut answer = size_effect::curve(context, problem.material.physics, problem.ratio(), &solve).await?;
    answer.warnings.extend(estimates::warnings_in_space(answer.error));
    Ok(answer)
}
