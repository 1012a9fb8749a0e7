//! Blocked Cholesky and LU, in place, on all of a matrix or its leading unknowns.

use super::kernel::{Columns, Lanes, Quad, Vectorised, dispatch, update_tiles};
use super::panels::{Panels, origin};
use crate::error::Error;
use std::cell::Cell;
use std::ops::Range;

/// Tile columns eliminated in one pass. The rows being worked on then stay in the first-level cache.
const BLOCK: usize = 32;

/// Tile columns updated together, so that their part of the factor stays in the second-level cache.
const STRIP: usize = 48;

/// A pivot this much smaller than the diagonal entry it came from is rounding error.
const SMALLEST_PIVOT: f64 = 1e-13;

/// The matrix is singular to working precision, or its symmetric part is not positive definite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotPositive;

impl Panels {
    /// Eliminates the first `pivots` unknowns, leaving the Schur complement of the others.
    ///
    /// The rows from `pivots` to the next multiple of four are padding, and must be empty.
    pub fn eliminate(&mut self, pivots: usize) -> Result<(), NotPositive> {
        for padding in pivots..pivots.next_multiple_of(4) {
            self.add(padding, padding, 1.0);
        }
        let floors: Vec<f64> = (0..pivots.next_multiple_of(4)).map(|i| SMALLEST_PIVOT * self.get(i, i).abs()).collect();
        let quads = Cell::from_mut(self.quads.as_mut_slice()).as_slice_of_cells();
        dispatch(Elimination {
            quads,
            tiles: self.tiles,
            reach: self.reach,
            upper: self.upper,
            pivots,
            floors: &floors,
        })?;
        self.done = pivots.div_ceil(4);
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Elimination<'a> {
    quads: Columns<'a>,
    tiles: usize,
    reach: usize,
    upper: usize,
    pivots: usize,
    floors: &'a [f64],
}

impl Vectorised for Elimination<'_> {
    type Output = Result<(), NotPositive>;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Self::Output {
        let pivot_tiles = self.pivots.div_ceil(4);
        // The panels of a band start at different columns, so they cannot share a pass.
        let group = if self.reach == self.tiles { L::TILES } else { 1 };
        for block in (0..pivot_tiles).step_by(BLOCK) {
            let block = block..pivot_tiles.min(block + BLOCK);
            let last_row = self.tiles.min(block.end + self.reach);
            let first_column = |row: usize| block.start.max(row.saturating_sub(self.reach));
            // The block's own columns of the factors.
            for top in (block.start..last_row).step_by(group) {
                let (bottom, first) = (last_row.min(top + group), first_column(top));
                for half in self.halves() {
                    self.sweep::<L, true>(half, top..bottom, first..top.min(block.end), first..block.end);
                }
                for column in top..bottom.min(block.end) {
                    for half in self.halves() {
                        self.sweep::<L, false>(half, column..column + 1, column..column + 1, first..column);
                    }
                    self.factor_diagonal(column)?;
                    for half in self.halves() {
                        self.sweep::<L, true>(half, column + 1..bottom, column..column + 1, first..column);
                    }
                }
            }
            // What they take from the rest, a strip at a time.
            for half in self.halves() {
                for left in (block.end..last_row).step_by(STRIP) {
                    let right = last_row.min(left + STRIP);
                    for top in (left..last_row).step_by(group) {
                        let (bottom, depth) = (last_row.min(top + group), first_column(top)..block.end);
                        self.sweep::<L, false>(half, top..bottom, left..right.min(top + 1), depth.clone());
                        for column in top + 1..right.min(bottom) {
                            self.sweep::<L, false>(half, column..bottom, column..column + 1, depth.clone());
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

impl<'a> Elimination<'a> {
    /// Where each half starts, with the other one.
    #[inline(always)]
    fn halves(self) -> impl Iterator<Item = [usize; 2]> {
        [[0, self.upper], [self.upper, 0]].into_iter().take(if self.upper == 0 { 1 } else { 2 })
    }

    #[inline(always)]
    fn tile(self, panel_origin: usize, column: usize) -> &'a [Cell<Quad>; 4] {
        self.quads[panel_origin + 4 * column..].first_chunk().expect("a tile inside the matrix")
    }

    /// Brings the tiles in `rows` and `columns` up to date with the factors' tile columns `depth`.
    ///
    /// With `DIVIDE` they become part of the factor, so each takes only the columns before its own.
    #[inline(always)]
    fn sweep<L: Lanes, const DIVIDE: bool>(
        self,
        half: [usize; 2],
        rows: Range<usize>,
        columns: Range<usize>,
        depth: Range<usize>,
    ) {
        let depth = 4 * depth.start..self.pivots.min(4 * depth.end);
        match rows.len() {
            1 => self.sweep_group::<L, 1, DIVIDE>(half, rows.start, columns, depth),
            2 if L::TILES > 1 => self.sweep_group::<L, 2, DIVIDE>(half, rows.start, columns, depth),
            3 if L::TILES > 1 => self.sweep_group::<L, 3, DIVIDE>(half, rows.start, columns, depth),
            _ => {}
        }
    }

    // V8 optimises a function only between calls, so in wasm this must stay short and be called often.
    #[cfg_attr(target_arch = "wasm32", inline(never))]
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    fn sweep_group<L: Lanes, const M: usize, const DIVIDE: bool>(
        self,
        [half, other]: [usize; 2],
        top: usize,
        columns: Range<usize>,
        depth: Range<usize>,
    ) {
        let mut panels = [self.quads; M];
        for m in 0..M {
            panels[m] = &self.quads[half + origin(top + m, self.reach)..];
        }
        for column in columns {
            let partner = other + origin(column, self.reach);
            let (depth, diagonal) =
                (depth.start..if DIVIDE { 4 * column } else { depth.end }, self.tile(partner, column));
            let (mut target, mut own) = ([diagonal; M], panels);
            for m in 0..M {
                target[m] = panels[m][4 * column..].first_chunk().expect("a tile inside the matrix");
                own[m] = &panels[m][depth.clone()];
            }
            update_tiles::<L, M>(target, own, &self.quads[partner..][depth], DIVIDE.then_some(diagonal));
        }
    }

    /// Factors one diagonal tile. The diagonal that L and U share is stored inverted.
    #[inline(always)]
    fn factor_diagonal(self, column: usize) -> Result<(), NotPositive> {
        let start = origin(column, self.reach);
        let (lower_tile, upper_tile) = (self.tile(start, column), self.tile(start + self.upper, column));
        let [mut lower, mut upper] = [lower_tile, upper_tile].map(|tile| tile.each_ref().map(|quad| quad.get().0));
        for k in 0..4 {
            let pivot = lower[k][k];
            if !(pivot > self.floors[4 * column + k] && pivot.is_finite()) {
                return Err(NotPositive);
            }
            let scale = 1.0 / pivot.sqrt();
            (lower[k][k], upper[k][k]) = (scale, scale);
            for i in k + 1..4 {
                lower[k][i] *= scale;
                upper[k][i] *= scale;
            }
            for j in k + 1..4 {
                for i in j..4 {
                    lower[j][i] -= lower[k][i] * upper[k][j];
                    upper[j][i] -= upper[k][i] * lower[k][j];
                }
            }
        }
        for k in 0..4 {
            upper_tile[k].set(Quad(upper[k]));
            lower_tile[k].set(Quad(lower[k]));
        }
        Ok(())
    }
}

impl From<NotPositive> for Error {
    /// A is checked to be positive definite wherever it is evaluated, so only rounding can have done this.
    fn from(_: NotPositive) -> Self {
        let cause = "the equations are singular to working precision: reduce the contrast of A, or its skew part";
        Error::refused("material", cause)
    }
}
