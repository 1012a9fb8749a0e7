//! Moves the lines of an array into the sixteen lanes of a transform, and back.

use super::Pack;
use crate::linalg::singles::{Block, OnSingles, Singles, WIDTH, dispatch};

/// The starts of the blocks within a `length`, two by two. An odd one stands twice.
pub(crate) fn pairs(length: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..length).step_by(2 * WIDTH).map(move |start| [start, (start + WIDTH).min(length - WIDTH)])
}

/// Takes two blocks at these `starts`, and after every `step`, as the places of a `line`.
#[inline(never)]
pub(crate) fn gather(numbers: &[f32], starts: [usize; 2], step: usize, line: &mut [Pack]) {
    let blocks: &[Block] = numbers.as_chunks().0;
    for (index, pack) in line.iter_mut().enumerate() {
        *pack = Pack([blocks[(starts[0] + index * step) / WIDTH], blocks[(starts[1] + index * step) / WIDTH]]);
    }
}

#[inline(never)]
pub(crate) fn scatter(line: &[Pack], starts: [usize; 2], step: usize, numbers: &mut [f32]) {
    let blocks: &mut [Block] = numbers.as_chunks_mut().0;
    for (index, pack) in line.iter().enumerate() {
        blocks[(starts[1] + index * step) / WIDTH] = pack.0[1];
        blocks[(starts[0] + index * step) / WIDTH] = pack.0[0];
    }
}

/// Makes each of up to sixteen `rows`, which are as long as the `line` and whole blocks, one of its lanes.
pub(crate) fn from_rows(rows: &[f32], line: &mut [Pack]) {
    dispatch(FromRows(rows.as_chunks().0, line.as_chunks_mut().0));
}

pub(crate) fn to_rows(line: &[Pack], rows: &mut [f32]) {
    dispatch(ToRows(line.as_chunks().0, rows.as_chunks_mut().0));
}

struct FromRows<'a>(&'a [Block], &'a mut [[Pack; WIDTH]]);

impl OnSingles for FromRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self(rows, line) = self;
        let length = line.len();
        for (block, packs) in line.iter_mut().enumerate() {
            for half in 0..2 {
                let mut square = [S::nothing(); WIDTH];
                for (lane, own) in square.iter_mut().enumerate() {
                    // The lanes of missing rows share their transforms with others, so they must not keep what was there.
                    if let Some(numbers) = rows.get((half * WIDTH + lane) * length + block) {
                        *own = S::load(numbers);
                    }
                }
                let square = S::transposed(square);
                for place in 0..WIDTH {
                    packs[place].0[half] = square[place].store();
                }
            }
        }
    }
}

struct ToRows<'a>(&'a [[Pack; WIDTH]], &'a mut [Block]);

impl OnSingles for ToRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self(line, rows) = self;
        for (block, packs) in line.iter().enumerate() {
            for half in 0..2 {
                let mut square = [S::nothing(); WIDTH];
                for place in 0..WIDTH {
                    square[place] = S::load(&packs[place].0[half]);
                }
                for (lane, own) in S::transposed(square).iter().enumerate() {
                    if let Some(numbers) = rows.get_mut((half * WIDTH + lane) * line.len() + block) {
                        *numbers = own.store();
                    }
                }
            }
        }
    }
}
