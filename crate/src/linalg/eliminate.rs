//! Blocked Cholesky and LU, in place, on all of a matrix or its leading unknowns.

use super::kernel::{Columns, Lanes, Quad, Vectorised, dispatch, update_tiles};
use super::panels::{Panels, origin};
use crate::error::Error;
use std::cell::Cell;
use std::ops::Range;

/// Tile columns eliminated in one pass. The rows being worked on then stay in the first-level cache.
const BLOCK: usize = 32;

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
            for top in (block.start..last_row).step_by(group) {
                let bottom = last_row.min(top + group);
                let first = block.start.max(top.saturating_sub(self.reach));
                for column in first..bottom {
                    let depth = 4 * first..self.pivots.min(4 * column.min(block.end));
                    let is_pivot = column < block.end;
                    let mut rows = top.max(column)..bottom;
                    if is_pivot && column >= top {
                        self.update::<L>(column..column + 1, column, depth.clone(), false);
                        self.factor_diagonal(column)?;
                        rows.start += 1;
                    }
                    self.update::<L>(rows, column, depth, is_pivot);
                }
            }
        }
        Ok(())
    }
}

impl<'a> Elimination<'a> {
    #[inline(always)]
    fn tile(self, panel_origin: usize, column: usize) -> &'a [Cell<Quad>; 4] {
        self.quads[panel_origin + 4 * column..].first_chunk().expect("a tile inside the matrix")
    }

    /// Brings the tiles of `rows` in one tile `column` up to date with the factor's columns `depth`, in both halves.
    #[inline(always)]
    fn update<L: Lanes>(self, rows: Range<usize>, column: usize, depth: Range<usize>, divide: bool) {
        for half in 0..if self.upper == 0 { 1 } else { 2 } {
            let (own, other) = if half == 0 { (0, self.upper) } else { (self.upper, 0) };
            let partner = other + origin(column, self.reach);
            match rows.len() {
                1 => self.update_group::<L, 1>(own, rows.start, partner, column, depth.clone(), divide),
                2 if L::TILES > 1 => self.update_group::<L, 2>(own, rows.start, partner, column, depth.clone(), divide),
                3 if L::TILES > 1 => self.update_group::<L, 3>(own, rows.start, partner, column, depth.clone(), divide),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn update_group<L: Lanes, const M: usize>(
        self,
        half: usize,
        top: usize,
        partner: usize,
        column: usize,
        depth: Range<usize>,
        divide: bool,
    ) {
        let diagonal = self.tile(partner, column);
        let partner = &self.quads[partner + depth.start..partner + depth.end];
        let (mut target, mut own) = ([diagonal; M], [partner; M]);
        for m in 0..M {
            let start = half + origin(top + m, self.reach);
            target[m] = self.tile(start, column);
            own[m] = &self.quads[start + depth.start..][..partner.len()];
        }
        update_tiles::<L, M>(target, own, partner, divide.then_some(diagonal));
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
