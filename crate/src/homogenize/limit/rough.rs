//! A formula that jumps or kinks in two dimensions: meshes that fit it are refined, and the results extrapolated.

use super::estimate::{Bounds, Effort, Estimate};
use super::integrate::means;
use super::lines::Lines;
use super::sampled::Sampled;
use super::scales::{Meshed, Scales};
use crate::error::Result;
use crate::homogenize::slice::Slice;

pub(super) struct Rough<'a> {
    slice: Slice<'a>,
    effort: Effort,
    lines: Lines,
    /// ⟨A⟩ and ⟨A⁻¹⟩.
    means: [Estimate; 2],
    /// The least and the greatest eigenvalue of A.
    range: [f64; 2],
}

impl<'a> Rough<'a> {
    pub fn new(slice: Slice<'a>, effort: Effort) -> Result<(Self, Scales)> {
        let seams = slice.seams();
        let (lines, means) = (Lines::new(&slice, &seams)?, means(&slice, &seams[1], effort)?);
        let coarsest = Sampled::new(&slice, lines.grid(1, 1e-3))?;
        let cells = &coarsest.fitted.cells;
        let jumps =
            |i: usize| cells[i - 1] == cells[i] && coarsest.on(i - 1)[0].error_against(coarsest.on(i)[0]) > 0.01;
        // The grid crowds towards straight jumps only.
        let within_cells = slice.material.may_jump() && (1..cells.len()).any(jumps);
        let thinnest = if within_cells { effort.pick(0.01, 0.02) } else { effort.pick(3e-5, 3e-4) };
        let scales = Scales::new(coarsest.values.into_iter(), means[0], thinnest);
        Ok((Self { slice, effort, lines, means, range: scales.range }, scales))
    }

    /// Solves on finer and finer meshes, until `judge` finds the last results close enough.
    fn refine<T>(
        &self,
        detail: f64,
        solve: impl Fn(&Sampled) -> Result<T>,
        judge: impl Fn(&[T; 3]) -> Estimate,
    ) -> Result<Estimate> {
        let (tolerance, most_cells) = self.effort.pick((1e-5, 60_000), (1e-3, 0));
        let level = |parts: usize| Sampled::new(&self.slice, self.lines.grid(parts, detail));
        let (mut results, mut parts) = (vec![solve(&level(1)?)?, solve(&level(2)?)?], 4);
        loop {
            let sampled = level(parts)?;
            results.push(solve(&sampled)?);
            let Estimate { matrix, error, .. } = judge(results.last_chunk().expect("three results"));
            let rounding = 1e3 * f64::EPSILON * self.range[1] / matrix.norm();
            let error = error + sampled.defect(&self.means) + rounding;
            parts *= 2;
            if error <= tolerance || self.lines.cells() * parts * parts > most_cells {
                return Ok(Estimate::new(matrix, error));
            }
        }
    }
}

impl Meshed for Rough<'_> {
    fn classical(&self) -> Result<Estimate> {
        // Thin triangles magnify rounding, and so does contrast.
        let detail = (1e-8 * self.range[1] / self.range[0]).clamp(3e-7, 1.0);
        self.refine(detail, Sampled::classical, |&[coarse, middle, fine]: &[Bounds; 3]| {
            let values =
                [coarse.extrapolated(None), middle.extrapolated(Some(coarse)), fine.extrapolated(Some(middle))];
            // The two problems bracket Ā of the mesh's own A. What that differs by falls like h², though not steadily.
            let change = |k: usize| values[k].error_against(values[k + 1]);
            Estimate::new(values[2], fine.error_of(values[2]) + change(1).max(change(0) / 8.0))
        })
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Estimate> {
        self.refine(layer, |sampled| sampled.with_bending(ratio), Estimate::extrapolated)
    }
}
