//! Matrix storage in the order that the kernel reads, so that nothing is ever packed.
//!
//! A *panel* is four rows of the lower triangle, stored column by column up to the end of their diagonal tile. A general
//! matrix stores its transpose's lower triangle in the same way, as a second *half*; a symmetric one is its own second half.

use super::kernel::Quad;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Symmetry {
    /// Only entries on and below the diagonal are read, and the factorisation is Cholesky's.
    Symmetric,
    General,
}

impl Symmetry {
    pub fn when(symmetric: bool) -> Self {
        if symmetric { Self::Symmetric } else { Self::General }
    }

    pub fn halves(self) -> usize {
        match self {
            Self::Symmetric => 1,
            Self::General => 2,
        }
    }
}

/// Where column 0 of a panel would be, in quads, when no panel has more than `reach` tiles left of its diagonal.
#[inline(always)]
pub(super) fn origin(panel: usize, reach: usize) -> usize {
    let full = panel.min(reach);
    2 * full * (full + 1) + 4 * reach * (panel - full)
}

/// A dense or banded square matrix, its size rounded up to a multiple of four.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Panels {
    pub(super) tiles: usize,
    pub(super) reach: usize,
    /// Tiles already eliminated. Rows and columns are counted from their end.
    pub(super) done: usize,
    /// Where the second half starts, in quads.
    pub(super) upper: usize,
    #[serde(with = "crate::aside")]
    pub(super) quads: Vec<Quad>,
}

impl Panels {
    pub fn dense(size: usize, symmetry: Symmetry) -> Self {
        Self::banded(size, size, symmetry)
    }

    /// A zero matrix with room for the entries with |row − column| ≤ `bandwidth`.
    pub fn banded(size: usize, bandwidth: usize, symmetry: Symmetry) -> Self {
        let tiles = size.div_ceil(4);
        let reach = bandwidth.div_ceil(4).min(tiles);
        let half = origin(tiles, reach) + 4 * (tiles - reach);
        let quads = vec![Quad::default(); half * symmetry.halves()];
        Self { tiles, reach, done: 0, upper: quads.len() - half, quads }
    }

    pub fn symmetry(&self) -> Symmetry {
        Symmetry::when(self.upper == 0)
    }

    /// The index of entry (`row`, 0) of the first half; each column is four further on.
    #[inline(always)]
    fn row_start(&self, row: usize) -> usize {
        4 * (origin(self.done + row / 4, self.reach) + 4 * self.done) + row % 4
    }

    #[inline(always)]
    fn index(&self, row: usize, column: usize) -> usize {
        debug_assert!((row / 4).abs_diff(column / 4) <= self.reach, "an entry outside the band");
        if row >= column { self.row_start(row) + 4 * column } else { 4 * self.upper + self.row_start(column) + 4 * row }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        bytemuck::must_cast_slice::<_, f64>(&self.quads)[self.index(row, column)]
    }

    /// A symmetric matrix ignores what is added above its diagonal.
    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        if row >= column || self.upper != 0 {
            let index = self.index(row, column);
            bytemuck::must_cast_slice_mut::<_, f64>(&mut self.quads)[index] += value;
        }
    }

    /// Adds `entry(i, j)` at (`slots[i]`, `slots[j]`).
    #[inline(always)]
    pub fn add_small<const MOST: usize>(&mut self, slots: &[u32], entry: impl Fn(usize, usize) -> f64) {
        let slots = &slots[..slots.len().min(MOST)];
        let mut starts = [0; MOST];
        for (start, &slot) in starts.iter_mut().zip(slots) {
            *start = self.row_start(slot as usize);
        }
        let upper = 4 * self.upper;
        let values: &mut [f64] = bytemuck::must_cast_slice_mut(&mut self.quads);
        for i in 0..slots.len() {
            values[starts[i] + 4 * slots[i] as usize] += entry(i, i);
            for j in 0..i {
                let (high, low) = if slots[i] > slots[j] { (i, j) } else { (j, i) };
                let at = starts[high] + 4 * slots[low] as usize;
                if upper == 0 {
                    values[at] += if slots[i] == slots[j] { 2.0 } else { 1.0 } * entry(i, j);
                } else {
                    values[at] += entry(high, low);
                    values[if slots[i] == slots[j] { at } else { at + upper }] += entry(low, high);
                }
            }
        }
    }

    /// Adds a dense matrix, whose row and column `i` go to `slots[i]`: the multifrontal method's extend-add.
    ///
    /// There is a slot for every row up to a multiple of four. Rows that share a slot leave nonsense in it.
    pub(super) fn add_dense(&mut self, other: &Panels, slots: &[u32]) {
        if self.upper == 0 { self.add_halves::<false>(other, slots) } else { self.add_halves::<true>(other, slots) }
    }

    fn add_halves<const BOTH: bool>(&mut self, other: &Panels, slots: &[u32]) {
        let places: Vec<_> = slots.iter().map(|&slot| (self.row_start(slot as usize), 4 * slot as usize)).collect();
        let upper = 4 * self.upper;
        let values: &mut [f64] = bytemuck::must_cast_slice_mut(&mut self.quads);
        for (panel, rows) in places.as_chunks::<4>().0.iter().enumerate() {
            let (from, width) = (other.row_start(4 * panel) / 4, 4 * panel);
            let lower = &other.quads[from..from + width + 4];
            let transposed = &other.quads[other.upper + from..][..width + 4];
            let least = rows.iter().fold(usize::MAX, |least, row| least.min(row.1));
            let most = rows.iter().fold(0, |most, row| most.max(row.1));
            for (j, ((&(start, column), below), above)) in places.iter().zip(lower).zip(transposed).enumerate() {
                let mut add = |at: usize, first: f64, second: f64| {
                    values[at] += first;
                    if BOTH {
                        values[at + upper] += second;
                    }
                };
                // An entry changes halves when its row and column change order.
                if j < width && column < least {
                    (0..4).for_each(|l| add(rows[l].0 + column, below.0[l], above.0[l]));
                } else if j < width && column > most {
                    (0..4).for_each(|l| add(start + rows[l].1, above.0[l], below.0[l]));
                } else {
                    for l in j.saturating_sub(width)..4 {
                        if column <= rows[l].1 {
                            add(rows[l].0 + column, below.0[l], above.0[l]);
                        } else {
                            add(start + rows[l].1, above.0[l], below.0[l]);
                        }
                    }
                }
            }
        }
    }

    /// Gives back the memory of a dense matrix's eliminated rows and columns. A copy fills the gap that the front's
    /// halves have left, where shrinking in place would split the heap.
    pub(super) fn compact(&mut self) {
        let (halves, tiles) = (self.symmetry().halves(), self.tiles - self.done);
        let half = origin(tiles, tiles);
        let mut quads = Vec::with_capacity(halves * half);
        for side in 0..halves {
            for panel in 0..tiles {
                let from = side * self.upper + self.row_start(4 * panel) / 4;
                quads.extend_from_slice(&self.quads[from..from + 4 * (panel + 1)]);
            }
        }
        *self = Self { tiles, reach: tiles, done: 0, upper: (halves - 1) * half, quads };
    }
}
