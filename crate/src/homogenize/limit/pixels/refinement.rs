//! Which grids an image is solved on: its pixels are cut finer until the primal and the dual problem agree.

use super::bilinear::{energies, skew};
use super::cells::Cells;
use super::{displacements, potentials};
use crate::error::{Error, Result};
use crate::homogenize::cost::{Cost, most_bytes};
use crate::homogenize::limit::estimate::{Bounds, Effort, Estimate};
use crate::homogenize::limit::means::Survey;
use crate::import::image::PhaseMap;
use crate::material::ImageMaterial;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The gap between the bounds that is worth a grid which takes at most so many seconds, by its cost.
const THOROUGH: &[(f64, f64)] = &[(1e-4, 0.3), (2e-3, 1.1), (1e-2, 4.3)];
const QUICK: &[(f64, f64)] = &[(5e-3, 0.07)];
/// Elimination takes several times as long as multigrid, and is given this many times as long.
const PATIENCE_WITH_ELIMINATION: f64 = 3.0;

/// Where A is not symmetric, pixels are not cut into more cells than this.
const MOST_SKEW_CELLS: f64 = 300_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Method {
    /// For the scalar problem without voids, whose dual is another such problem.
    Multigrid,
    Displacements,
    Potentials,
}

/// The primal or the dual problem on one grid.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PixelProblem {
    map: Arc<PhaseMap>,
    physics: Physics,
    phases: Vec<Tensor>,
    /// A pixel's height over its width.
    aspect: f64,
    /// Into how many each side of a pixel is cut.
    parts: usize,
    method: Method,
    tolerance: f64,
}

impl PixelProblem {
    fn cells(&self) -> f64 {
        (self.map.columns * self.map.rows()) as f64 * (self.parts as f64).powi(2)
    }

    pub fn cost(&self) -> Cost {
        if self.method != Method::Multigrid {
            // A torus must be cut twice to fall apart.
            let Cost { seconds, bytes } = Cost::of_cuts(self.physics.components(), self.cells(), false);
            return Cost { seconds: 2.0 * seconds, bytes };
        }
        let is_symmetric = self.phases.iter().all(|&a| a == a.transpose());
        Cost { seconds: 1e-6 * self.cells(), bytes: self.cells() * if is_symmetric { 112.0 } else { 420.0 } }
    }

    /// For multigrid, which poses its problems in coordinates in which a pixel is square.
    fn squeezed_phases(&self) -> Vec<Matrix> {
        self.phases.iter().filter_map(|a| Some(a.as_matrix()?.squeezed(self.aspect))).collect()
    }

    /// Terms whose sum is the effective matrix on this grid. Multigrid gives what each phase adds.
    pub(crate) fn terms(&self) -> Result<Vec<Tensor>> {
        let cells = || Cells::new(&self.map, self.physics, self.phases.clone(), self.aspect, self.parts);
        match self.method {
            Method::Displacements => Ok(vec![displacements::upper_bound(&cells())?]),
            Method::Potentials => Ok(vec![potentials::lower_bound(&cells())?]),
            Method::Multigrid => {
                let by_phase = energies(&self.map, &self.squeezed_phases(), self.parts, self.tolerance)?;
                Ok(by_phase.into_iter().map(|energy| energy.squeezed(self.aspect.recip()).into()).collect())
            }
        }
    }

    fn dual(&self) -> Self {
        if self.method == Method::Multigrid {
            return Self { phases: self.phases.iter().copied().map(dual).collect(), ..self.clone() };
        }
        Self { method: Method::Potentials, ..self.clone() }
    }
}

/// See [`Matrix::dual`].
fn dual(a: Tensor) -> Tensor {
    a.as_matrix().map_or(a, |a| a.dual().into())
}

pub struct Refinement {
    /// The primal problem that is next, or that was last.
    problem: PixelProblem,
    effort: Effort,
    survey: Survey,
    /// From each grid so far.
    results: Vec<Bounds>,
    /// What each phase adds to the upper bound on the last. Only multigrid finds that.
    pub energies: Vec<Matrix>,
}

impl Refinement {
    pub(crate) fn of(image: &ImageMaterial, x: Point, effort: Effort) -> Result<Self> {
        let [width, height] = image.pixel();
        Self::on_map(image.map.clone(), image.physics(), image.tensors(x)?, height / width, effort)
    }

    pub(crate) fn on_map(
        map: Arc<PhaseMap>,
        physics: Physics,
        phases: Vec<Tensor>,
        aspect: f64,
        effort: Effort,
    ) -> Result<Self> {
        let [columns, rows] = map.size();
        let parts = (effort.pick(8192, 2048) / (columns * rows)).isqrt().next_power_of_two().max(2 / columns.min(rows));
        let survey = Survey::of_phases(&phases, &map.fractions(phases.len()));
        let is_plain = physics == Physics::SCALAR && !phases.iter().any(Tensor::is_zero);
        let method = if is_plain { Method::Multigrid } else { Method::Displacements };
        let problem = PixelProblem { map, physics, phases, aspect, parts, method, tolerance: 0.0 };
        let fits = most_bytes() / problem.cost().bytes;
        if fits < 1.0 {
            let side = (fits * problem.cells()).sqrt().floor();
            let message =
                format!("{columns} × {rows} pixels need too much memory: `crop` the image to {side} × {side} or less");
            return Err(Error::refused("material.image", message));
        }
        Ok(Self { problem, effort, survey, results: Vec::new(), energies: Vec::new() })
    }

    pub fn parts(&self) -> usize {
        self.problem.parts
    }

    /// Cuts the pixels finer, if the relative `gap` on the last grid is worth that.
    fn refine(&mut self, gap: f64) -> bool {
        let finer = PixelProblem { parts: 2 * self.problem.parts, ..self.problem.clone() }.cost();
        let seconds =
            finer.seconds / if self.problem.method == Method::Multigrid { 1.0 } else { PATIENCE_WITH_ELIMINATION };
        let is_worth = finer.bytes <= most_bytes()
            && self.effort.pick(THOROUGH, QUICK).iter().any(|&(wanted, most)| gap > wanted && seconds <= most);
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
        Some([self.problem.dual(), self.problem.clone()])
    }

    /// Takes the outcomes of those problems.
    pub(crate) fn take(&mut self, [of_dual, of_primal]: [Vec<Tensor>; 2]) {
        let mut lower = of_dual.into_iter().sum();
        if self.problem.method == Method::Multigrid {
            lower = dual(lower);
            self.energies = of_primal.iter().filter_map(|energy| energy.as_matrix()).collect();
        }
        self.results.push(Bounds { lower, upper: of_primal.into_iter().sum() });
    }

    /// From the problems that were taken. They say nothing of the error unless the coefficient is symmetric.
    pub(crate) fn result(&self) -> Estimate {
        let (&last, coarser) = self.results.split_last().expect("a grid was solved");
        if last.upper.is_zero() {
            return Estimate::zero(last.upper.size());
        }
        let matrix = last.meeting(coarser.last().copied());
        if !self.survey.is_symmetric {
            return self.survey.check(Estimate::new(matrix, f64::INFINITY));
        }
        let error = last.largest_error(matrix) + self.rounding();
        let bounds = Bounds { lower: last.lower.symmetric_part(), upper: last.upper.symmetric_part() };
        self.survey.check(Estimate { bounds: Some(bounds), ..Estimate::new(matrix.symmetric_part(), error) })
    }

    /// Solves every grid on this thread. Only multigrid takes a coefficient that is not symmetric.
    pub(crate) fn finish(&mut self) -> Result<Estimate> {
        if self.survey.is_symmetric {
            while let Some([dual, primal]) = self.next_problems() {
                self.take([dual.terms()?, primal.terms()?]);
            }
            return Ok(self.result());
        }
        loop {
            let PixelProblem { map, parts, aspect, .. } = &self.problem;
            let misfits = skew(map, &self.problem.squeezed_phases(), *parts, self.tolerance())?;
            let estimate = misfits.squeezed(aspect.recip()).estimate().doubted(self.rounding());
            // The error is half the gap. Each grid takes four solves by GMRES, so the largest is not afforded.
            if self.problem.cells() > MOST_SKEW_CELLS / 4.0 || !self.refine(2.0 * estimate.error) {
                return Ok(self.survey.check(estimate));
            }
        }
    }
}
