//! The scalar problem's classical matrix, on a mesh that is refined where the primal and the dual solution differ.

use super::level::{self, Level};
use super::meshes::Meshes;
use super::within_phases::WithinPhases;
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::mixture::Mixture;
use crate::mesh::Fitted;
use crate::tensor::Tensor;

/// In mesh widths. Shorter edges would keep too few digits of their coordinates.
const SHORTEST: f64 = 2e-8;
/// How often in one round the triangles at a corner may be halved again.
const DEEPEST: usize = 6;
const MOST_ROUNDS: usize = 24;
/// A relative doubt from hidden features that no affordable mesh removes.
const HOPELESS: f64 = 0.3;

/// With the mixture, if A is constant within each phase.
pub(super) fn classical(meshes: &Meshes, within_phases: &WithinPhases) -> Result<(Estimate, Option<Mixture>)> {
    let mut fitted = meshes.mesh(ElementKind::P2, 1.0)?;
    let tolerance = meshes.effort.pick(5e-7, 2e-4);
    let first_triangles = fitted.mesh.triangles.len();
    let is_exact = meshes.composite.is_piecewise_constant();
    let mut earlier: Option<Tensor> = None;
    let mut round = 0;
    loop {
        let Level { estimate, hidden, gaps, mixture } = level::solve(meshes, within_phases, &fitted)?;
        // Quadrature of an A that varies within a phase errs too, as the next mesh shows.
        let drift = match earlier {
            _ if is_exact => 0.0,
            Some(earlier) => earlier.error_against(estimate.matrix),
            None => 1.0,
        };
        round += 1;
        let is_close = gaps.iter().sum::<f64>() / 2.0 + drift <= tolerance;
        // Triangles that hide much are slow to examine, and an A that is not symmetric takes four solves on each.
        let is_slow = hidden > HOPELESS || estimate.bounds.is_none();
        let most_added = meshes.effort.pick(if is_slow { 5000 } else { 20_000 }, 1500);
        let is_spent =
            fitted.mesh.triangles.len() > first_triangles + most_added || round == MOST_ROUNDS || hidden.is_infinite();
        if is_close || is_spent || !refine(&mut fitted, &gaps, !is_exact && round == 1) {
            let bounds = estimate.bounds.filter(|_| is_exact);
            return Ok((Estimate { bounds, ..estimate.doubted(drift) }, is_exact.then_some(mixture)));
        }
        earlier = Some(estimate.matrix);
    }
}

/// Halves the triangles with more than their share of the gap, or `all`. Says whether any could be.
pub(super) fn refine(fitted: &mut Fitted, gaps: &[f64], all: bool) -> bool {
    // The triangles of a void have no gap.
    let share = gaps.iter().sum::<f64>() / gaps.iter().filter(|&&gap| gap != 0.0).count() as f64;
    // At a singular corner, halving the triangles does little more than halve their gap.
    let mut depths = vec![None; fitted.mesh.vertices.len()];
    fitted.corners.iter().for_each(|&corner| depths[corner as usize] = Some(0));
    for (corners, gap) in fitted.mesh.triangles.iter().zip(gaps) {
        for &corner in corners {
            depths[corner as usize] = depths[corner as usize].map(|depth| ((gap / share).log2() as usize).max(depth));
        }
    }
    let refined = fitted.bisect(|triangle, length| (all || gaps[triangle] > share) && length > SHORTEST);
    for level in 1..=depths.iter().flatten().max().map_or(0, |&depth| DEEPEST.min(depth)) {
        let is_deep = |&vertex: &u32| depths.get(vertex as usize).is_some_and(|&depth| depth >= Some(level));
        let chosen = Vec::from_iter(fitted.mesh.triangles.iter().map(|corners| corners.iter().any(is_deep)));
        fitted.bisect(|triangle, length| chosen[triangle] && length > SHORTEST);
    }
    refined
}
