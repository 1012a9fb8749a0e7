//! Small matrices by rows, padded to whole quads, and the one product that the general kernel needs.

use crate::linalg::kernel::{Lanes, Quad, Vectorised, dispatch};

#[derive(Default)]
pub(super) struct Lines {
    /// In quads.
    width: usize,
    quads: Vec<Quad>,
}

impl Lines {
    /// To so many `lines` of so many zeros.
    pub fn reset(&mut self, lines: usize, length: usize) {
        self.width = length.div_ceil(4);
        self.quads.clear();
        self.quads.resize(lines * self.width, Quad::default());
    }

    pub fn count(&self) -> usize {
        self.quads.len() / self.width
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[f64] {
        bytemuck::must_cast_slice(&self.quads[line * self.width..][..self.width])
    }

    #[inline]
    pub fn line_mut(&mut self, line: usize) -> &mut [f64] {
        bytemuck::must_cast_slice_mut(&mut self.quads[line * self.width..][..self.width])
    }

    /// Becomes `factors`ᵀ · `terms`: each column of the factors combines the lines of the terms.
    pub fn combine(&mut self, factors: &Self, terms: &Self) {
        self.width = terms.width;
        self.quads.resize(4 * factors.width * terms.width, Quad::default());
        dispatch(Combination { factors, terms, sums: &mut self.quads });
    }
}

struct Combination<'a> {
    factors: &'a Lines,
    terms: &'a Lines,
    sums: &'a mut [Quad],
}

impl Vectorised for Combination<'_> {
    type Output = ();

    /// In as many tiles of 4×4 at a time as the registers hold.
    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        let in_threes = if L::TILES == 3 { self.terms.width / 3 * 3 } else { 0 };
        for row in 0..self.factors.width {
            for column in (0..in_threes).step_by(3) {
                self.tiles::<L, 3>(row, column);
            }
            for column in in_threes..self.terms.width {
                self.tiles::<L, 1>(row, column);
            }
        }
    }
}

impl Combination<'_> {
    /// Sets `M` tiles of the sums, in a `row` of tiles and from a `column` on.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "loops of fixed length keep the sums in registers")]
    fn tiles<L: Lanes, const M: usize>(&mut self, row: usize, column: usize) {
        let (factors, terms) = (self.factors, self.terms);
        assert!(row < factors.width && column + M <= terms.width);
        let mut sums = [[L::splat(0.0); M]; 4];
        for (factors, terms) in factors.quads.chunks_exact(factors.width).zip(terms.quads.chunks_exact(terms.width)) {
            let terms = &terms[column..][..M];
            for j in 0..4 {
                let factor = L::splat(factors[row].0[j]);
                for m in 0..M {
                    sums[j][m] = sums[j][m].plus_product(L::load(terms[m]), factor);
                }
            }
        }
        for j in 0..4 {
            for m in 0..M {
                self.sums[(4 * row + j) * terms.width + column + m] = sums[j][m].store();
            }
        }
    }
}
