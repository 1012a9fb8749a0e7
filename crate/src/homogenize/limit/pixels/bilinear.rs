//! The classical problem in bilinear elements on an image's pixels, or on equal parts of them.

use super::level::{Both, Cells, LINKS, Level, Weights};
use super::multigrid::Multigrid;
use crate::error::Result;
use crate::import::image::PhaseMap;
use crate::linalg::{Symmetry, krylov};
use crate::matrix::Matrix;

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
}

/// What each phase adds to the effective matrix. For a symmetric A these are energies, so their sum is an upper bound
/// wherever the iteration stops. `tolerance` is the relative error that it may leave.
pub(super) fn energies(map: &PhaseMap, phases: &[Matrix], parts: usize, tolerance: f64) -> Result<Vec<Matrix>> {
    let scale = phases.iter().map(|a| a.norm()).fold(0.0, f64::max);
    let phases = Vec::from_iter(phases.iter().map(|&a| scale.recip() * a));
    let mut cells = Vec::with_capacity(map.columns * map.rows() * parts * parts);
    for row in (0..map.rows() * parts).rev() {
        map.runs(row / parts, 0).for_each(|(run, phase)| cells.resize(cells.len() + parts * run.len(), phase as u8));
    }
    let table = Box::new(std::array::from_fn(|index| phases.get(index).copied().map(weights).unwrap_or_default()));
    let problem = Bilinear {
        level: Level { size: map.size().map(|count| count * parts), cells: Cells::Phases(cells, table) },
        skews: phases.iter().map(|a| (a.0[0][1] - a.0[1][0]) / 2.0).collect(),
    };
    // A skew part that is the same everywhere does not change the correctors.
    let is_symmetric = problem.skews.iter().all(|&skew| skew == problem.skews[0]);
    let correctors = if is_symmetric { problem.minimise(tolerance)? } else { problem.balance(tolerance)? };
    Ok(problem.energies(&correctors).into_iter().map(|energy| scale * energy).collect())
}

fn dot(a: &[Both], b: &[Both]) -> Both {
    a.iter().zip(b).fold(Both::default(), |sum, (&a, &b)| sum + a * b)
}

impl Bilinear {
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

    fn load(&self) -> Vec<Both> {
        let mut load = vec![Both::default(); self.level.nodes()];
        self.visit(|phase, weights, nodes| {
            nodes
                .into_iter()
                .zip(self.forces(phase, weights, LINEAR))
                .for_each(|(node, force)| load[node] = load[node] - force);
        });
        load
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
        sums.into_iter().map(|rows| (self.level.nodes() as f64).recip() * Matrix(rows.map(|row| row.0))).collect()
    }

    fn apply(&self, u: &[Both], out: &mut [Both]) {
        out.chunks_mut(self.level.size[0]).enumerate().for_each(|(row, out)| self.level.apply(row, u, out));
    }

    /// Conjugate gradients, until the energy has stopped falling.
    fn minimise(&self, tolerance: f64) -> Result<Vec<Both>> {
        let (mut multigrid, mut residual) = (Multigrid::new(&self.level)?, self.load());
        let [mut x, mut direction, mut work] = [0; 3].map(|_| vec![Both::default(); residual.len()]);
        let mut energy = Both::default();
        self.visit(|_, [bottom, top, left, right, rising, falling], _| {
            energy = energy + Both([bottom + top + rising + falling, left + right + rising + falling]);
        });
        let quotient =
            |a: Both, b: Both| Both([0, 1].map(|k| if a.0[k] > 0.0 && b.0[k] > 0.0 { a.0[k] / b.0[k] } else { 0.0 }));
        let (mut square, mut falls) = (Both::default(), [Both([f64::INFINITY; 2]); 2]);
        let mut is_open = Both([1.0; 2]);
        for _ in 0..MOST_STEPS {
            multigrid.precondition(&self.level, &residual, &mut work);
            let before = std::mem::replace(&mut square, dot(&residual, &work));
            let keep = quotient(square, before);
            direction.iter_mut().zip(&work).for_each(|(entry, &new)| *entry = is_open * (new + keep * *entry));
            self.apply(&direction, &mut work);
            // Where the load is only rounding, steps would go along the constants without end.
            let length = quotient(square, dot(&direction, &work));
            x.iter_mut().zip(&direction).for_each(|(entry, &step)| *entry = *entry + length * step);
            residual.iter_mut().zip(&work).for_each(|(entry, &step)| *entry = *entry - length * step);
            falls = [falls[1], length * square];
            energy = energy - falls[1];
            is_open = Both([0, 1].map(|k| f64::from(falls[0].0[k] + falls[1].0[k] > tolerance * energy.0[k].abs())));
            if is_open.0 == [0.0; 2] {
                break;
            }
        }
        Ok(x)
    }

    /// GMRES, preconditioned on the right by the symmetric part.
    fn balance(&self, tolerance: f64) -> Result<Vec<Both>> {
        let (mut multigrid, load) = (Multigrid::new(&self.level)?, self.load());
        let (mut unknown, mut x) = (vec![0.0; 2 * load.len()], vec![Both::default(); load.len()]);
        let apply = |unknown: &[f64], out: &mut [f64]| {
            let out: &mut [Both] = bytemuck::cast_slice_mut(out);
            multigrid.precondition(&self.level, bytemuck::cast_slice(unknown), &mut x);
            self.apply(&x, out);
            self.visit(|phase, _, nodes| {
                nodes
                    .into_iter()
                    .zip(self.twist(phase, nodes.map(|node| x[node])))
                    .for_each(|(node, force)| out[node] = out[node] + force);
            });
        };
        let load = bytemuck::cast_slice(&load);
        krylov::iterate(Symmetry::when(false), apply, load, &mut unknown, tolerance * krylov::norm(load), &mut {
            MOST_STEPS
        });
        multigrid.precondition(&self.level, bytemuck::cast_slice(&unknown), &mut x);
        Ok(x)
    }
}
