//! The classical problem in bilinear elements on an image's pixels, or on equal parts of them.

use super::level::{Both, Cells, LINKS, Level, Weights};
use super::multigrid::Multigrid;
use crate::error::Result;
use crate::homogenize::limit::misfit::{Misfits, Trial};
use crate::import::image::PhaseMap;
use crate::linalg::Symmetry;
use crate::linalg::krylov::{self, Goal, Operator};
use crate::matrix::Matrix;
use bytemuck::{cast_slice, cast_slice_mut};

const MOST_STEPS: usize = 150;

/// y₁ and y₂ at a cell's corners.
const LINEAR: [Both; 4] = [Both([0.0, 0.0]), Both([1.0, 0.0]), Both([0.0, 1.0]), Both([1.0, 1.0])];

fn weights(a: Matrix) -> Weights {
    let [a, b, _, d] = a.symmetric_part().entries();
    let (along, up, across) = (a / 3.0 - d / 6.0, d / 3.0 - a / 6.0, (a + d) / 6.0);
    [along, along, up, up, across + b / 2.0, across - b / 2.0]
}

struct Bilinear {
    level: Level,
    /// (A₁₂ − A₂₁)/2 of each phase.
    skews: Vec<f64>,
    /// That in which the weights and the skews give A.
    unit: f64,
}

/// What each phase adds to the effective matrix. For a symmetric A these are energies, so their sum is an upper bound
/// wherever the iteration stops. `tolerance` is the relative error that it may leave.
pub(super) fn energies(map: &PhaseMap, phases: &[Matrix], parts: usize, tolerance: f64) -> Result<Vec<Matrix>> {
    let problem = Bilinear::new(map, phases, parts);
    Ok(problem.energies(&problem.correctors(tolerance)?))
}

/// For an A that is not symmetric: solves the primal and the dual problem for it and for its transpose.
pub(super) fn skew(map: &PhaseMap, phases: &[Matrix], parts: usize, tolerance: f64) -> Result<Misfits> {
    /// Gauss's two points on a cell's side, which integrate the products of bilinear functions' gradients exactly.
    const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
    let changed = |change: fn(Matrix) -> Matrix| {
        Bilinear::new(map, &Vec::from_iter(phases.iter().copied().map(change)), parts).correctors(tolerance)
    };
    let problem = Bilinear::new(map, phases, parts);
    let primal = problem.correctors(tolerance)?;
    let effective: Matrix = problem.energies(&primal).into_iter().sum();
    let fields = [primal, changed(Matrix::dual)?, changed(Matrix::transpose)?, changed(|a| a.transpose().dual())?];
    let weight = 0.25 / problem.level.nodes() as f64;
    let mut misfits = Misfits::default();
    problem.visit(|phase, _, nodes| {
        let corners =
            fields.each_ref().map(|field| [0, 1, 2, 3].map(|k| field[nodes[k]] - field[nodes[0]] + LINEAR[k]));
        for (s, t) in GAUSS.into_iter().flat_map(|s| GAUSS.map(|t| (s, t))) {
            let [gradient, stream, adjoint, adjoint_stream] = corners.map(|v| {
                Matrix([
                    ((1.0 - t) * (v[1] - v[0]) + t * (v[3] - v[2])).0,
                    ((1.0 - s) * (v[2] - v[0]) + s * (v[3] - v[1])).0,
                ])
            });
            let adjoint = Trial::new(adjoint, adjoint_stream, effective.transpose());
            misfits.add(weight, phases[phase], Trial::new(gradient, stream, effective), adjoint);
        }
    });
    Ok(misfits)
}

impl Bilinear {
    fn new(map: &PhaseMap, phases: &[Matrix], parts: usize) -> Self {
        let unit = phases.iter().map(|a| a.norm()).fold(0.0, f64::max);
        let phases = Vec::from_iter(phases.iter().map(|&a| unit.recip() * a));
        let mut cells = Vec::with_capacity(map.columns * map.rows() * parts * parts);
        for row in (0..map.rows() * parts).rev() {
            for (run, phase) in map.runs(row / parts, 0) {
                cells.resize(cells.len() + parts * run.len(), phase as u8);
            }
        }
        let table = Box::new(std::array::from_fn(|index| phases.get(index).copied().map(weights).unwrap_or_default()));
        Self {
            level: Level { size: map.size().map(|count| count * parts), cells: Cells::Phases(cells, table) },
            skews: phases.iter().map(|a| (a.0[0][1] - a.0[1][0]) / 2.0).collect(),
            unit,
        }
    }

    /// The callers bound the error of whatever this gives, so an iteration that stops short only widens their bounds.
    fn correctors(&self, tolerance: f64) -> Result<Vec<Both>> {
        // A skew part that is the same everywhere does not change them.
        let is_symmetric = self.skews.iter().all(|&skew| skew == self.skews[0]);
        let mut operator = Stiffness { problem: self, multigrid: Multigrid::new(&self.level)?, is_symmetric };
        let mut load = vec![0.0; 2 * self.level.nodes()];
        self.add_load(cast_slice_mut(&mut load));
        let mut correctors = vec![Both::default(); self.level.nodes()];
        let solution = cast_slice_mut(&mut correctors);
        let _ending = if is_symmetric {
            let goal = Goal::Energies { initial: self.energies_without_correctors(), tolerance };
            krylov::conjugate_gradients(&mut operator, load, solution, goal, MOST_STEPS)
        } else {
            let tolerance = tolerance * krylov::norm(&load);
            krylov::solve(&mut operator, Symmetry::when(false), &load, solution, tolerance, MOST_STEPS)
        };
        Ok(correctors)
    }

    /// Gives `each` cell's phase and its corners' nodes.
    #[inline(always)]
    fn visit(&self, mut each: impl FnMut(usize, &Weights, [usize; 4])) {
        let Cells::Phases(phases, table) = &self.level.cells else { unreachable!("the finest grid has phases") };
        for (row, phases) in phases.chunks(self.level.size[0]).enumerate() {
            for (column, &phase) in phases.iter().enumerate() {
                each(phase.into(), &table[usize::from(phase)], self.level.corners(column, row));
            }
        }
    }

    /// What the skew part puts on a cell's corners. It is a Jacobian, so it integrates to the boundary.
    #[inline(always)]
    fn twist(&self, phase: usize, v: [Both; 4]) -> [Both; 4] {
        let half = self.skews[phase] / 2.0;
        [half * (v[1] - v[2]), half * (v[3] - v[0]), half * (v[0] - v[3]), half * (v[2] - v[1])]
    }

    /// A cell's matrix times the values at its corners.
    #[inline(always)]
    fn forces(&self, phase: usize, weights: &Weights, v: [Both; 4]) -> [Both; 4] {
        let mut forces = self.twist(phase, v);
        for (&weight, [from, to]) in weights.iter().zip(LINKS) {
            let force = weight * (v[from] - v[to]);
            (forces[from], forces[to]) = (forces[from] + force, forces[to] - force);
        }
        forces
    }

    fn add_load(&self, load: &mut [Both]) {
        self.visit(|phase, weights, nodes| {
            nodes
                .into_iter()
                .zip(self.forces(phase, weights, LINEAR))
                .for_each(|(node, force)| load[node] = load[node] - force);
        });
    }

    /// ⟨∇vᵢ · A∇vⱼ⟩ over each phase, for v = y + χ.
    fn energies(&self, correctors: &[Both]) -> Vec<Matrix> {
        let mut sums = vec![[Both::default(); 2]; self.skews.len()];
        self.visit(|phase, weights, nodes| {
            let v = [0, 1, 2, 3].map(|k| correctors[nodes[k]] - correctors[nodes[0]] + LINEAR[k]);
            let forces = self.forces(phase, weights, v);
            let row = |i: usize| v[1].0[i] * forces[1] + v[2].0[i] * forces[2] + v[3].0[i] * forces[3];
            sums[phase] = [sums[phase][0] + row(0), sums[phase][1] + row(1)];
        });
        sums.into_iter().map(|rows| self.unit / self.level.nodes() as f64 * Matrix(rows.map(|row| row.0))).collect()
    }

    /// Of y₁ and y₂ themselves.
    fn energies_without_correctors(&self) -> [f64; 2] {
        let mut energies = Both::default();
        self.visit(|_, [bottom, top, left, right, rising, falling], _| {
            energies = energies + Both([bottom + top + rising + falling, left + right + rising + falling]);
        });
        energies.0
    }
}

/// The problem's matrix on both loads at once, preconditioned by multigrid on its symmetric part.
struct Stiffness<'a> {
    problem: &'a Bilinear,
    multigrid: Multigrid,
    is_symmetric: bool,
}

impl Operator for Stiffness<'_> {
    fn apply(&mut self, vector: &[f64], image: &mut [f64]) {
        let Self { problem, .. } = *self;
        let values: &[Both] = cast_slice(vector);
        let forces: &mut [Both] = cast_slice_mut(image);
        for (row, forces) in forces.chunks_mut(problem.level.size[0]).enumerate() {
            problem.level.apply(row, values, forces);
        }
        if !self.is_symmetric {
            problem.visit(|phase, _, nodes| {
                for (node, force) in nodes.into_iter().zip(problem.twist(phase, nodes.map(|node| values[node]))) {
                    forces[node] = forces[node] + force;
                }
            });
        }
    }

    fn precondition(&mut self, residual: &[f64], correction: &mut [f64]) {
        self.multigrid.precondition(&self.problem.level, cast_slice(residual), cast_slice_mut(correction));
    }
}
