//! One grid's equations, as the caller has assembled them.

use super::blocks::Blocks;
use crate::linalg::NotPositive;
use crate::linalg::kernel::Quad;

/// Which of a node's unknowns are free. The others stay zero, and their equations are ignored.
pub(crate) type Free = [bool; 4];

pub(crate) struct System {
    /// The first block of each row is the diagonal one.
    pub matrix: Blocks,
    /// By kind.
    pub free: Vec<Free>,
}

impl System {
    /// Each free unknown, as its node and its slot.
    pub fn unknowns(&self) -> impl Iterator<Item = (usize, usize)> {
        let of_node = |(node, &kind): (usize, &u32)| {
            let free = self.free[kind as usize];
            (0..4).filter(move |&slot| free[slot]).map(move |slot| (node, slot))
        };
        self.matrix.pattern.kinds.iter().enumerate().flat_map(of_node)
    }

    /// Of all kinds, in the first slot. It is the size of the matrix's entries.
    pub fn largest_diagonal(&self) -> f64 {
        (0..self.free.len()).map(|kind| self.matrix.block(kind, 0)[0].0[0]).fold(0.0, f64::max)
    }

    /// Of the free part of a kind's diagonal block, by Gauss and Jordan's elimination on columns.
    pub(super) fn inverse_diagonal(&self, kind: usize) -> Result<[Quad; 4], NotPositive> {
        let (block, free) = (self.matrix.block(kind, 0), self.free[kind]);
        let mut columns = [[0.0; 4]; 4];
        for (j, Quad(column)) in block.iter().enumerate().filter(|&(j, _)| free[j]) {
            columns[j] = std::array::from_fn(|i| if free[i] { column[i] } else { 0.0 });
        }
        for k in (0..4).filter(|&k| free[k]) {
            let pivot = std::mem::replace(&mut columns[k][k], 1.0);
            if !(pivot > 0.0 && pivot.is_finite()) {
                return Err(NotPositive);
            }
            let scale = pivot.recip();
            columns[k] = columns[k].map(|entry| scale * entry);
            for j in (0..4).filter(|&j| j != k) {
                let factor = std::mem::take(&mut columns[j][k]);
                columns[j] = std::array::from_fn(|i| columns[j][i] - factor * columns[k][i]);
            }
        }
        Ok(columns.map(Quad))
    }
}
