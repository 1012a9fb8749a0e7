//! The passes that a cycle makes over a grid. A cycle only has to be near the inverse, so they are in single precision,
//! which halves the memory to be read.

use super::blocks::Blocks;
use crate::linalg::singles::{Block, Half, OnSingles, Singles, dispatch};
use std::ops::Range;

/// A node's unknowns for two loads, one in each half.
pub(super) type Pair = Block;

pub(super) enum Pass<'a> {
    /// Gauss–Seidel, in or against the order of the rows. Each row's first block is its diagonal one, and `inverses`
    /// has the inverse of that for each kind.
    Relax { matrix: &'a Blocks<Half>, inverses: &'a [Half], backward: bool, load: &'a [Pair], x: &'a mut [Pair] },
    /// Adds the residual's share to the coarse load. The `restriction` is the prolongation with each block transposed.
    Restrict {
        matrix: &'a Blocks<Half>,
        restriction: &'a Blocks<Half>,
        load: &'a [Pair],
        x: &'a [Pair],
        coarse: &'a mut [Pair],
    },
    /// Adds the coarse solution to the fine one.
    Prolong { prolongation: &'a Blocks<Half>, coarse: &'a [Pair], x: &'a mut [Pair] },
}

impl Pass<'_> {
    /// On some `rows`, for nodes of so many `slots`, and vectors with so many `pairs` for each node.
    pub fn run(self, rows: Range<usize>, slots: usize, pairs: usize) {
        match (slots, pairs) {
            (3, 1) => dispatch(Fixed::<3, 1>(self, rows)),
            (3, 2) => dispatch(Fixed::<3, 2>(self, rows)),
            (4, 1) => dispatch(Fixed::<4, 1>(self, rows)),
            (4, 2) => dispatch(Fixed::<4, 2>(self, rows)),
            _ => unreachable!("a node has three or four unknowns, and there are at most four loads"),
        }
    }
}

/// With its sizes as constants, which keeps its sums in registers.
struct Fixed<'a, const SLOTS: usize, const PAIRS: usize>(Pass<'a>, Range<usize>);

impl<const SLOTS: usize, const PAIRS: usize> OnSingles for Fixed<'_, SLOTS, PAIRS> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self(pass, rows) = self;
        match pass {
            Pass::Relax { matrix, inverses, backward, load, x } => {
                let (matrix, inverses) = (matrix.rows::<SLOTS>(), inverses.as_chunks::<SLOTS>().0);
                let (load, x) = (load.as_chunks::<PAIRS>().0, x.as_chunks_mut::<PAIRS>().0);
                for step in 0..rows.len() {
                    let row = if backward { rows.end - 1 - step } else { rows.start + step };
                    let others = sum_of_products::<S, SLOTS, PAIRS>(matrix.of(row, 1), x);
                    let inverse = &inverses[matrix.kinds[row] as usize];
                    for pair in 0..PAIRS {
                        x[row][pair] = product(inverse, S::load(&load[row][pair]) - others[pair]).store();
                    }
                }
            }
            Pass::Restrict { matrix, restriction, load, x, coarse } => {
                let (matrix, restriction) = (matrix.rows::<SLOTS>(), restriction.rows::<SLOTS>());
                let (load, coarse) = (load.as_chunks::<PAIRS>().0, coarse.as_chunks_mut::<PAIRS>().0);
                for row in rows {
                    let image = sum_of_products::<S, SLOTS, PAIRS>(matrix.of(row, 0), x.as_chunks().0);
                    for (block, &node) in restriction.of(row, 0) {
                        for pair in 0..PAIRS {
                            let own = &mut coarse[node as usize][pair];
                            *own = (S::load(own) + product(block, S::load(&load[row][pair]) - image[pair])).store();
                        }
                    }
                }
            }
            Pass::Prolong { prolongation, coarse, x } => {
                let (prolongation, x) = (prolongation.rows::<SLOTS>(), x.as_chunks_mut::<PAIRS>().0);
                for row in rows {
                    let added = sum_of_products::<S, SLOTS, PAIRS>(prolongation.of(row, 0), coarse.as_chunks().0);
                    for pair in 0..PAIRS {
                        x[row][pair] = (S::load(&x[row][pair]) + added[pair]).store();
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn product<S: Singles, const SLOTS: usize>(block: &[Half; SLOTS], values: S) -> S {
    let (mut sum, values) = (S::nothing(), values.spread());
    for slot in 0..SLOTS {
        sum = sum + S::twice(&block[slot]) * values[slot];
    }
    sum
}

/// Of some `blocks` with their nodes of `vector`.
#[inline(always)]
fn sum_of_products<'a, S: Singles, const SLOTS: usize, const PAIRS: usize>(
    blocks: impl Iterator<Item = (&'a [Half; SLOTS], &'a u32)>,
    vector: &[[Pair; PAIRS]],
) -> [S; PAIRS] {
    let mut sums = [S::nothing(); PAIRS];
    for (block, &node) in blocks {
        let values = &vector[node as usize];
        for pair in 0..PAIRS {
            sums[pair] = sums[pair] + product(block, S::load(&values[pair]));
        }
    }
    sums
}
