//! A material that jumps or kinks in two dimensions: grids that fit it are refined, and the results extrapolated.

mod any_physics;
mod bending;
mod lines;
mod quadratic;
mod sampled;
mod splines;

pub(super) use lines::{Lines, MOST_SEAMS};
pub(super) use splines::{Node, Splines};

use super::estimate::{Bounds, Effort, Estimate};
use super::means::Survey;
use super::scales::{Bent, Meshed, Scales};
use crate::error::Result;
use crate::homogenize::slice::Slice;
use crate::physics::Physics;
use crate::tensor::Tensor;
use sampled::Sampled;

/// The third grid, which is the first that an error can be judged on, cuts each side of the coarsest's cells in so many.
pub(super) const FEWEST_PARTS: usize = 4;

/// Relative: what rounding does to splines on the thinnest cells that are allowed.
const THIN_CELLS_ROUNDING: f64 = 1e-7;

pub(super) struct Rough<'a> {
    slice: Slice<'a>,
    effort: Effort,
    lines: Lines,
    survey: Survey,
    /// The least and the greatest eigenvalue of A.
    range: [f64; 2],
}

impl<'a> Rough<'a> {
    pub fn new(slice: Slice<'a>, lines: Lines, survey: Survey, effort: Effort) -> Result<(Self, Scales)> {
        let coarsest = Sampled::new(&slice, lines.grid(1, 1e-3, 0.0), effort)?;
        let cells = &coarsest.fitted.cells;
        let jumps =
            |i: usize| cells[i - 1] == cells[i] && coarsest.on(i - 1)[0].error_against(coarsest.on(i)[0]) > 0.01;
        // The grid crowds towards straight jumps only.
        let within_cells = !coarsest.softer.is_empty() || slice.material.may_jump() && (1..cells.len()).any(jumps);
        let thinnest = if within_cells { effort.pick(0.01, 0.02) } else { effort.pick(3e-5, 3e-4) };
        let gauges = coarsest.values.into_iter().chain(coarsest.softer.into_values());
        let scales = Scales::new(slice.material.physics(), gauges, survey, thinnest);
        Ok((Self { slice, effort, lines, survey, range: scales.range }, scales))
    }

    /// Has `solve` work on finer and finer grids of up to `most_cells`, until the estimate that it gives is close enough.
    /// The first two numbers are those of [`Lines::grid`].
    fn refine(
        &self,
        [detail, closest]: [f64; 2],
        most_cells: usize,
        mut solve: impl FnMut(&Sampled) -> Result<Option<Estimate>>,
    ) -> Result<Estimate> {
        let tolerance = self.effort.pick(1e-5, 1e-3);
        let mut parts = 1;
        loop {
            let sampled = Sampled::new(&self.slice, self.lines.grid(parts, detail, closest), self.effort)?;
            parts *= 2;
            let Some(estimate) = solve(&sampled)? else { continue };
            // Rounding grows with the contrast, and with the thinness of the cells at a seam.
            let rounding = f64::EPSILON * (1e3 * self.range[1] / estimate.matrix.norm() + 4.0 / detail);
            // The medians give a triangle's means only to within about a factor of two.
            let from_medians = if sampled.softer.is_empty() { 0.0 } else { estimate.error.min(1.0) };
            let estimate = estimate.doubted(from_medians + sampled.defect(&self.survey) + rounding);
            if estimate.error <= tolerance || self.lines.cells() * parts * parts > most_cells {
                return Ok(estimate);
            }
        }
    }

    fn symmetric(&self, grading: [f64; 2]) -> Result<Estimate> {
        let mut coarser: Option<Bounds> = None;
        let mut matrices = Vec::new();
        self.refine(grading, self.effort.pick(60_000, 0), |sampled| {
            // The two problems bracket Ā of the mesh's own A.
            let bounds = sampled.classical()?;
            let matrix = bounds.meeting(coarser.replace(bounds));
            matrices.push(matrix);
            let estimate = Estimate::new(matrix, bounds.largest_error(matrix));
            Ok(matrices.last_chunk().map(|values| estimate.doubted(drift(values))))
        })
    }

    /// For an A that is not symmetric. It takes four solves a grid and keeps their factors, so the grids are smaller.
    fn skew(&self, grading: [f64; 2]) -> Result<Estimate> {
        let mut matrices = Vec::new();
        self.refine(grading, self.effort.pick(15_000, 0), |sampled| {
            let estimate = sampled.skew()?;
            matrices.push(estimate.matrix);
            Ok(matrices.last_chunk().map(|values| estimate.doubted(drift(values))))
        })
    }
}

impl Meshed for Rough<'_> {
    fn classical(&self) -> Result<Estimate> {
        /// Where a thin slanted layer meets the period's edge, lines nearer than this can leave the matrix singular.
        const SAFELY_APART: f64 = 1e-4;
        // Thin triangles magnify rounding, and so does contrast.
        let detail = (1e-8 * self.range[1] / self.range[0]).clamp(3e-7, 1.0);
        let solve = |closest: f64| match (self.slice.material.physics(), self.survey.is_symmetric) {
            (Physics::SCALAR, true) => self.symmetric([detail, closest]),
            (Physics::SCALAR, false) => self.skew([detail, closest]),
            _ => self.by_elements([detail, closest], 0.0),
        };
        solve(0.0).or_else(|_| solve(SAFELY_APART))
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Bent> {
        // The bending of a thinner cell would swamp A in rounding.
        let closest = 1e-3 * layer.min(0.1);
        if self.slice.material.physics() != Physics::SCALAR {
            return Ok(Bent { estimate: self.by_elements([layer, closest], ratio)?, ceiling: None });
        }
        let mut matrices = Vec::new();
        let mut ceiling = None;
        let estimate = self.refine([layer, closest], self.effort.pick(60_000, 0), |sampled| {
            let stiff = Tensor::from(sampled.with_bending(ratio)?);
            matrices.push(stiff);
            let Some(values) = matrices.last_chunk() else { return Ok(None) };
            ceiling = Some((1.0 + sampled.defect(&self.survey)) * stiff);
            let yielding = sampled.yielding(ratio)?.map_or(0.0, |soft| stiff.error_against(soft.into()));
            Ok(Some(Estimate::extrapolated(values).doubted(yielding + THIN_CELLS_ROUNDING)))
        })?;
        Ok(Bent { estimate, ceiling })
    }

    fn mean(&self) -> Result<Estimate> {
        Ok(self.survey.mean())
    }
}

/// What the results on three grids say of how far the finest's A is from the true one. That falls like h², though not
/// steadily.
fn drift(&[coarse, middle, fine]: &[Tensor; 3]) -> f64 {
    middle.error_against(fine).max(coarse.error_against(middle) / 8.0)
}
