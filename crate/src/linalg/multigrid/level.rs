//! What a cycle keeps of one grid: its matrix, its smoother, and the ways to the next coarser grid and back.

use super::blocks::Blocks;
use super::passes::{Pair, Pass};
use super::system::System;
use crate::linalg::NotPositive;
use crate::linalg::kernel::Quad;
use crate::linalg::singles::Half;

/// Of Gauss–Seidel, before the coarse grid's turn and again after it. A third saves less than it costs.
const SWEEPS: usize = 2;

pub(crate) struct Level {
    matrix: Blocks<Half>,
    /// By kind, the inverse of the diagonal block's free part.
    inverses: Vec<Half>,
    prolongation: Blocks<Half>,
    restriction: Blocks<Half>,
}

#[inline]
pub(super) fn rounded(Quad(column): &Quad, factor: f64) -> Half {
    [0, 1, 2, 3].map(|slot| (factor * column[slot]) as f32)
}

impl Level {
    /// With the matrix divided by a `unit`, and the `prolongation` to it from the next coarser grid.
    pub fn new(system: &System, unit: f64, prolongation: &Blocks) -> Result<Self, NotPositive> {
        let slots = system.matrix.pattern.slots;
        let mut inverses = Vec::with_capacity(system.free.len() * slots);
        for kind in 0..system.free.len() {
            inverses.extend(system.inverse_diagonal(kind)?[..slots].iter().map(|column| rounded(column, unit)));
        }
        let single = |Blocks { pattern, columns }: &Blocks, factor: f64| Blocks {
            pattern: pattern.clone(),
            columns: columns.iter().map(|column| rounded(column, factor)).collect(),
        };
        let prolongation = single(prolongation, 1.0);
        let row = |block: &[Half], slot: usize| std::array::from_fn(|at| block.get(at).map_or(0.0, |own| own[slot]));
        let rows = prolongation.columns.chunks(slots).flat_map(|block| (0..slots).map(move |slot| row(block, slot)));
        let restriction = Blocks { pattern: prolongation.pattern.clone(), columns: rows.collect() };
        Ok(Self { matrix: single(&system.matrix, unit.recip()), inverses, prolongation, restriction })
    }

    pub(super) fn nodes(&self) -> usize {
        self.matrix.pattern.rows()
    }

    /// Of its part of a cycle, for one load.
    pub(super) fn flops(&self) -> f64 {
        (2 * SWEEPS + 1) as f64 * self.matrix.pattern.flops() + 2.0 * self.prolongation.pattern.flops()
    }

    /// Smooths `x`, and adds what is left of the `load` to the `coarse` one.
    pub(super) fn descend(&self, load: &[Pair], x: &mut [Pair], coarse: &mut [Pair]) {
        self.smooth(false, load, x);
        let Self { matrix, restriction, .. } = self;
        for rows in matrix.pattern.runs() {
            let pass = Pass::Restrict { matrix, restriction, load, x, coarse };
            pass.run(rows, matrix.pattern.slots, load.len() / self.nodes());
        }
    }

    /// Adds the `coarse` solution to `x`, and smooths that.
    pub(super) fn ascend(&self, load: &[Pair], x: &mut [Pair], coarse: &[Pair]) {
        for rows in self.matrix.pattern.runs() {
            let pass = Pass::Prolong { prolongation: &self.prolongation, coarse, x };
            pass.run(rows, self.matrix.pattern.slots, load.len() / self.nodes());
        }
        self.smooth(true, load, x);
    }

    /// Sweeps that go `backward` are the adjoint of those that do not, which keeps a cycle symmetric. Each follows one
    /// run of rows behind the last, while that run is still in the cache.
    fn smooth(&self, backward: bool, load: &[Pair], x: &mut [Pair]) {
        let Self { matrix, inverses, .. } = self;
        let runs = Vec::from_iter(matrix.pattern.runs());
        let mut order = Vec::new();
        for front in 0..runs.len() + SWEEPS {
            order.extend((0..SWEEPS).filter_map(|behind| runs.get(front.checked_sub(behind)?)));
        }
        if backward {
            order.reverse();
        }
        for rows in order {
            let pass = Pass::Relax { matrix, inverses, backward, load, x };
            pass.run(rows.clone(), matrix.pattern.slots, load.len() / self.nodes());
        }
    }
}
