//! A large cell on a grid, by multigrid. Whatever this declines, or does not finish, is left to elimination.

mod axis;
mod coarser;
mod equations;
mod grids;
mod lattice;
mod prolongation;
mod stencils;

use super::found::Found;
use crate::error::Result;
use crate::fem::Coefficient;
use crate::homogenize::cost::Cost;
use crate::homogenize::setting::{Averaging, Boundary, Cell};
use crate::linalg::kernel::Quad;
use crate::material::Meshing;
use crate::matrix::Matrix;
use crate::mesh::Tiling;
use crate::tensor::Tensor;
use equations::Equations;
use grids::{finest, hierarchy};
use std::sync::Arc;

/// The sides at which multigrid overtakes elimination on two workers, and on one.
const FEWEST_SQUARES: usize = 96;
const FEWEST_SQUARES_AMONG_MANY: usize = 64;
/// Its cuts have fewer unknowns, and its nodes more.
const FEWEST_SQUARES_OF_P2: usize = 192;
/// The coarsest grid of a longer cell would be too large for dense elimination.
const MOST_ASPECT: usize = 8;
/// Coarse grids have the arithmetic mean of A, which beyond this contrast may hide an error from the iteration.
const MOST_CONTRAST: f64 = 1e3;

/// The error of the solutions in the energy norm, relative to the least energy that a load can have. The tolerances
/// keep the matrix within 1e-9 of elimination's. Fields and weighted averages have that error itself.
const TOLERANCE: f64 = 1e-8;
/// A plain average has the error's square, and its product with the skew part of A.
const TOLERANCE_IF_SYMMETRIC: f64 = 1e-5;
const TOLERANCE_TIMES_SKEW: f64 = 1e-7;
/// A free cell's correctors are the largest, and their product with the error is so many times larger.
const SIZE_IF_FREE: f64 = 4.0;

impl Cell {
    /// Whether multigrid is tried first. That depends on the problem alone.
    pub(crate) fn iterates(&self) -> bool {
        self.iterates_from(FEWEST_SQUARES)
    }

    /// The same for one of so many cells that each has only one worker.
    pub(crate) fn iterates_among_many(&self) -> bool {
        self.iterates_from(FEWEST_SQUARES_AMONG_MANY)
    }

    fn iterates_from(&self, fewest: usize) -> bool {
        let fewest = if self.element.is_lagrange() { FEWEST_SQUARES_OF_P2 } else { fewest };
        // Elimination has more to do on a torus.
        let fewest = if self.boundary == Boundary::Periodic { fewest * 3 / 4 } else { fewest };
        self.squares.min(self.grid().rows) >= fewest && self.suits_multigrid()
    }

    pub(super) fn suits_multigrid(&self) -> bool {
        let (material, [columns, rows]) = (&self.medium.material, self.grid().counts());
        let is_on_a_grid = match self.meshing() {
            Meshing::Grid => material.composite().is_none(),
            Meshing::Following => !material.may_jump(),
            Meshing::Unstructured { .. } => false,
        };
        // A strain out of the plane is that of no function on the grid, so nothing there would balance a free cell's.
        let is_balanced = self.boundary != Boundary::Free || material.physics().dimension == 2;
        is_on_a_grid
            && is_balanced
            && !material.has_voids()
            && matches!(lattice::slots(self.element).len(), 3 | 4)
            && columns.min(rows) > grids::MOST_COARSEST_SQUARES
            && columns.max(rows) / columns.min(rows) < MOST_ASPECT
    }

    /// If nothing repeats.
    pub(super) fn cost_of_iteration(&self, solutions: bool) -> Cost {
        const SECONDS_A_QUAD: f64 = 4e-7;
        /// The finest matrix in double precision, all in single, and the next finest while it is made.
        const MATRICES: f64 = 2.0;
        let physics = self.medium.material.physics();
        let nodes = physics.components() as f64 * self.squares as f64 * self.grid().rows as f64;
        let of_row = (lattice::NEIGHBOURS.len() * physics.components() * lattice::slots(self.element).len()) as f64;
        // For each load the iteration and its cycle have eight vectors, and each block of the border has two.
        let blocks =
            1 + usize::from(self.boundary == Boundary::Free) + 2 * usize::from(self.averaging == Averaging::Weighted);
        let vectors = (8 + 2 * blocks + 4 * usize::from(solutions)) * physics.strains();
        let quads = MATRICES * of_row + vectors as f64;
        Cost { seconds: SECONDS_A_QUAD * nodes * of_row, bytes: size_of::<Quad>() as f64 * nodes * quads }
    }

    /// For a cell that [suits](Cell::suits_multigrid) it. There is none unless the iteration has converged.
    pub(crate) fn iterate(&self, solutions: bool) -> Result<Option<Found>> {
        let grid = self.grid();
        let form = self.form(Tiling::Grid(grid));
        let samples = form.scattered_samples()?;
        if !may_converge(&samples) {
            return Ok(None);
        }
        let (lattice, stencils) = finest(&form, grid, self.boundary)?;
        let (physics, unknowns) = (form.physics(), stencils.system.unknowns().count());
        let grids = least_modulus(&stencils.laws, physics.strains()).zip(hierarchy(&form, &lattice, &stencils));
        let Some((least, hierarchy)) = grids else { return Ok(None) };

        let energy = least * lattice.size[0] * lattice.size[1];
        let tolerance = energy.sqrt() * self.tolerance(&samples, solutions);
        let is_free = self.boundary == Boundary::Free;
        let (matrix, border) = (&stencils.system.matrix, &stencils.border);
        let equations = Equations { form: &form, lattice: &lattice, matrix, border, is_free };
        let Some(iterated) = equations.iterate(&hierarchy, tolerance, most_steps(self.squares)) else {
            return Ok(None);
        };

        // Elimination counts no unknown for what has no energy.
        let without_energy = match self.boundary {
            Boundary::Periodic => physics.components(),
            Boundary::Free => 3 * physics.components() - physics.strains(),
            _ => 0,
        };
        Ok(Some(Found {
            solution: equations.solution(&iterated, grid, solutions),
            unknowns: unknowns - without_energy,
            flops: iterated.flops,
            cycles: Some(iterated.cycles),
            form: Arc::new(form),
        }))
    }

    /// Given some `samples` of A or its gauge.
    fn tolerance(&self, samples: &[Coefficient], solutions: bool) -> f64 {
        let skew =
            |&sample: &Coefficient| (sample[1] - sample[2]).abs() / 2.0 / Matrix::from_entries(sample).eigenvalues()[0];
        let damping = samples.iter().map(skew).fold(1.0, f64::max).powi(2);
        let tolerance = match (solutions || self.averaging == Averaging::Weighted, self.medium.material.is_symmetric())
        {
            (true, _) => TOLERANCE / damping,
            (false, true) => TOLERANCE_IF_SYMMETRIC,
            (false, false) => TOLERANCE_TIMES_SKEW / damping,
        };
        if self.boundary == Boundary::Free { tolerance / SIZE_IF_FREE } else { tolerance }
    }
}

/// About as many as take the time of an elimination, which grows with the side.
fn most_steps(squares: usize) -> usize {
    (40 + squares / 4).min(200)
}

/// By a few samples of A or its gauge, before any work is spent.
fn may_converge(samples: &[Coefficient]) -> bool {
    let spectra = samples.iter().map(|&sample| Matrix::from_entries(sample).eigenvalues());
    let [least, most] =
        spectra.fold([f64::INFINITY, 0.0], |[least, most], [low, high]| [low.min(least), high.max(most)]);
    most <= MOST_CONTRAST * least
}

/// About the least eigenvalue of the squares' mean `laws`, unless their contrast is too high.
fn least_modulus(laws: &[f64], strains: usize) -> Option<f64> {
    let mut contrast = 1.0_f64;
    for entry in (0..strains).map(|entry| entry * (strains + 1)) {
        let values = laws[entry..].iter().step_by(strains * strains);
        let [least, most] = values.fold([f64::INFINITY, 0.0], |[least, most], &own| [own.min(least), own.max(most)]);
        contrast = contrast.max(most / least);
    }
    let mean = |entry: usize| laws[entry..].iter().step_by(strains * strains).sum::<f64>();
    let sum = Tensor::from_fn(strains, |i, j| mean(i * strains + j));
    (contrast <= MOST_CONTRAST)
        .then(|| sum.least_eigenvalue() * (strains * strains) as f64 / laws.len() as f64 / contrast)
}
