//! Which grids an image is solved on: its pixels are cut finer until the primal and the dual problem agree.

use super::bilinear::{energies, skew};
use crate::error::{Error, Result};
use crate::homogenize::cost::{Cost, most_bytes};
use crate::homogenize::limit::means::Survey;
use crate::homogenize::limit::{Bounds, Effort, Estimate};
use crate::import::image::PhaseMap;
use crate::material::ImageMaterial;
use crate::matrix::Matrix;
use crate::mesh::Point;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The gap between the bounds that is worth a grid of at most so many cells.
const THOROUGH: &[(f64, usize)] = &[(1e-4, 300_000), (2e-3, 1_100_000), (1e-2, 4_300_000)];
const QUICK: &[(f64, usize)] = &[(5e-3, 70_000)];

/// Where A is not symmetric, pixels are not cut into more cells than this.
const MOST_SKEW_CELLS: f64 = 300_000.0;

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
        Cost { seconds: 1e-6 * self.cells(), bytes: self.cells() * if is_symmetric { 112.0 } else { 420.0 } }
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
    /// A pixel's height over its width. The problems are posed in coordinates in which it is square.
    aspect: f64,
    survey: Survey,
    /// From each grid so far.
    results: Vec<Bounds>,
    /// What each phase adds to the upper bound on the last.
    pub energies: Vec<Matrix>,
}

impl Refinement {
    pub(crate) fn of(image: &ImageMaterial, x: Point, effort: Effort) -> Result<Self> {
        let [width, height] = image.pixel();
        let mut refinement = Self::new(image.map.clone(), image.phases(x)?, effort)?;
        refinement.aspect = height / width;
        refinement.problem.phases.iter_mut().for_each(|a| *a = a.squeezed(height / width));
        Ok(refinement)
    }

    pub fn new(map: Arc<PhaseMap>, phases: Vec<Matrix>, effort: Effort) -> Result<Self> {
        let [columns, rows] = map.size();
        let parts = (effort.pick(8192, 2048) / (columns * rows)).isqrt().next_power_of_two().max(2 / columns.min(rows));
        let survey = Survey::of_phases(&phases, &map.fractions(phases.len()));
        let problem = PixelProblem { map, phases, parts, tolerance: 0.0 };
        let fits = most_bytes() / problem.cost().bytes;
        if fits < 1.0 {
            let side = (fits * problem.cells()).sqrt().floor();
            let message =
                format!("{columns} × {rows} pixels need too much memory: `crop` the image to {side} × {side} or less");
            return Err(Error::refused("material.image", message));
        }
        Ok(Self { problem, effort, aspect: 1.0, survey, results: Vec::new(), energies: Vec::new() })
    }

    pub fn parts(&self) -> usize {
        self.problem.parts
    }

    /// Cuts the pixels finer, if the relative `gap` on the last grid is worth that.
    fn refine(&mut self, gap: f64) -> bool {
        let cells = 4.0 * self.problem.cells();
        let is_worth =
            self.effort.pick(THOROUGH, QUICK).iter().any(|&(wanted, most)| gap > wanted && cells <= most as f64);
        if is_worth {
            self.problem.parts *= 2;
        }
        is_worth
    }

    fn tolerance(&self) -> f64 {
        // Layers are solved exactly on any grid.
        let is_exact = self.problem.map.varies() != [true; 2];
        if is_exact { 1e-11 } else { self.effort.pick(1e-5, 1e-4) }
    }

    /// Relative: sums of this many terms are rounded.
    fn rounding(&self) -> f64 {
        4.0 * f64::EPSILON * self.problem.cells().sqrt()
    }

    /// The dual and the primal problem that are to be solved next, if any.
    pub fn next_problems(&mut self) -> Option<[PixelProblem; 2]> {
        if let Some(last) = self.results.last()
            && !self.refine(last.upper.error_against(last.lower))
        {
            return None;
        }
        self.problem.tolerance = self.tolerance();
        let phases = self.problem.phases.iter().map(|a| a.dual()).collect();
        Some([PixelProblem { phases, ..self.problem.clone() }, self.problem.clone()])
    }

    /// Takes the outcomes of those problems.
    pub fn record(&mut self, [dual, primal]: [Vec<Matrix>; 2]) {
        let restored = |matrix: Matrix| matrix.squeezed(self.aspect.recip());
        self.energies = primal.into_iter().map(restored).collect();
        let lower = restored(dual.into_iter().sum::<Matrix>().dual());
        self.results.push(Bounds { lower, upper: self.energies.iter().copied().sum() });
    }

    /// From the problems that were recorded. They say nothing of the error unless A is symmetric.
    pub fn estimate(&self) -> Estimate {
        let (&last, coarser) = self.results.split_last().expect("a grid was solved");
        let matrix = last.extrapolated(coarser.last().copied());
        if !self.survey.is_symmetric {
            return self.survey.check(Estimate::new(matrix, f64::INFINITY));
        }
        let error = last.error_of(matrix) + self.rounding();
        let bounds = Bounds { lower: last.lower.symmetric_part(), upper: last.upper.symmetric_part() };
        self.survey.check(Estimate { bounds: Some(bounds), ..Estimate::new(matrix.symmetric_part(), error) })
    }

    /// Solves every grid on this thread, for any A.
    pub(crate) fn finish(&mut self) -> Result<Estimate> {
        if self.survey.is_symmetric {
            while let Some([dual, primal]) = self.next_problems() {
                self.record([dual.solve()?, primal.solve()?]);
            }
            return Ok(self.estimate());
        }
        loop {
            let PixelProblem { map, phases, parts, .. } = &self.problem;
            let misfits = skew(map, phases, *parts, self.tolerance())?;
            let estimate = misfits.squeezed(self.aspect.recip()).estimate().doubted(self.rounding());
            // The error is half the gap. Each grid takes four solves by GMRES, so the largest is not afforded.
            if self.problem.cells() > MOST_SKEW_CELLS / 4.0 || !self.refine(2.0 * estimate.error) {
                return Ok(self.survey.check(estimate));
            }
        }
    }
}
