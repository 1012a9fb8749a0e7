//! Which grids an image is solved on: its pixels are cut finer until the primal and the dual problem agree.

use super::bilinear::energies;
use crate::error::{Error, Result};
use crate::homogenize::cost::{Cost, MOST_BYTES};
use crate::homogenize::limit::{Bounds, Effort, Estimate};
use crate::import::image::PhaseMap;
use crate::matrix::Matrix;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The gap between the bounds that is worth a grid of at most so many cells.
const THOROUGH: &[(f64, usize)] = &[(1e-4, 300_000), (2e-3, 1_100_000), (1e-2, 4_300_000)];
const QUICK: &[(f64, usize)] = &[(5e-3, 70_000)];

/// The primal or the dual problem on one grid.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PixelProblem {
    map: Arc<PhaseMap>,
    phases: Vec<Matrix>,
    /// Into how many each side of a pixel is cut.
    parts: usize,
    tolerance: f64,
}

impl PixelProblem {
    fn cells(&self) -> f64 {
        (self.map.columns * self.map.rows()) as f64 * (self.parts as f64).powi(2)
    }

    pub fn cost(&self) -> Cost {
        let is_symmetric = self.phases.iter().all(|&a| a == a.transpose());
        Cost { seconds: 1e-6 * self.cells(), bytes: self.cells() * if is_symmetric { 112.0 } else { 350.0 } }
    }

    /// What each phase adds to the effective matrix.
    pub fn solve(&self) -> Result<Vec<Matrix>> {
        energies(&self.map, &self.phases, self.parts, self.tolerance)
    }
}

pub struct Refinement {
    /// The primal problem that is next, or that was last.
    problem: PixelProblem,
    effort: Effort,
    /// From each grid so far.
    results: Vec<Bounds>,
    /// What each phase adds to the upper bound on the last.
    pub energies: Vec<Matrix>,
}

impl Refinement {
    pub fn new(map: Arc<PhaseMap>, phases: Vec<Matrix>, effort: Effort) -> Result<Self> {
        let [columns, rows] = map.size();
        let parts = (effort.pick(8192, 2048) / (columns * rows)).isqrt().next_power_of_two().max(2 / columns.min(rows));
        let problem = PixelProblem { map, phases, parts, tolerance: 0.0 };
        let fits = MOST_BYTES / problem.cost().bytes;
        if fits < 1.0 {
            let side = (fits * problem.cells()).sqrt().floor();
            let message =
                format!("{columns} × {rows} pixels need too much memory: `crop` the image to {side} × {side} or less");
            return Err(Error::refused("material.image", message));
        }
        Ok(Self { problem, effort, results: Vec::new(), energies: Vec::new() })
    }

    pub fn parts(&self) -> usize {
        self.problem.parts
    }

    /// The dual and the primal problem that are to be solved next, if any.
    pub fn next_problems(&mut self) -> Option<[PixelProblem; 2]> {
        if let Some(last) = self.results.last() {
            let (gap, cells) = (last.upper.error_against(last.lower), 4.0 * self.problem.cells());
            let worth = |&(wanted, most): &(f64, usize)| gap > wanted && cells <= most as f64;
            if !self.effort.pick(THOROUGH, QUICK).iter().any(worth) {
                return None;
            }
            self.problem.parts *= 2;
        }
        // Layers are solved exactly on any grid.
        let is_exact = self.problem.map.varies() != [true; 2];
        self.problem.tolerance = if is_exact { 1e-11 } else { self.effort.pick(1e-5, 1e-4) };
        let phases = self.problem.phases.iter().map(|a| a.dual()).collect();
        Some([PixelProblem { phases, ..self.problem.clone() }, self.problem.clone()])
    }

    /// Takes the outcomes of those problems.
    pub fn record(&mut self, [dual, primal]: [Vec<Matrix>; 2]) {
        self.results
            .push(Bounds { lower: dual.into_iter().sum::<Matrix>().dual(), upper: primal.iter().copied().sum() });
        self.energies = primal;
    }

    pub fn estimate(&self) -> Estimate {
        let (&last, coarser) = self.results.split_last().expect("a grid was solved");
        let matrix = last.extrapolated(coarser.last().copied());
        // Sums of this many terms are rounded.
        let error = last.error_of(matrix) + 4.0 * f64::EPSILON * self.problem.cells().sqrt();
        if self.problem.phases.iter().any(|&a| a != a.transpose()) {
            let change = coarser.last().map_or(2.0 * error, |coarser| coarser.extrapolated(None).error_against(matrix));
            return Estimate::new(matrix, 2.0 * error + change);
        }
        let bounds = Bounds { lower: last.lower.symmetric_part(), upper: last.upper.symmetric_part() };
        Estimate { bounds: Some(bounds), ..Estimate::new(matrix.symmetric_part(), error) }
    }
}
