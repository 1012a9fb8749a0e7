//! Sums and combinations of long vectors in single precision, whose lengths are whole blocks.

use crate::linalg::singles::{Block, OnSingles, Singles, dispatch};

/// So many numbers are summed in single precision, before the sum goes on in double.
const RUN: usize = 512;
/// So many are one call.
const BATCH: usize = 32 * RUN;

/// The first `count` blocks. With one count for all its arrays, a loop needs no checks of its indices.
#[inline(always)]
pub(super) fn blocks(numbers: &[f32], count: usize) -> &[Block] {
    &numbers.as_chunks().0[..count]
}

pub(super) fn dot(first: &[f32], second: &[f32]) -> f64 {
    first.chunks(BATCH).zip(second.chunks(BATCH)).map(|(first, second)| dispatch(Dot(first, second))).sum()
}

/// Replaces `target` by `kept` times itself, plus `added` times `vector`.
pub(super) fn combine(kept: f64, target: &mut [f32], added: f64, vector: &[f32]) {
    for (target, vector) in target.chunks_mut(BATCH).zip(vector.chunks(BATCH)) {
        dispatch(Combine([kept as f32, added as f32], target.as_chunks_mut().0, vector.as_chunks().0));
    }
}

struct Dot<'a>(&'a [f32], &'a [f32]);

impl OnSingles for Dot<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Singles>(self) -> f64 {
        let mut whole = 0.0;
        for (first, second) in self.0.chunks(RUN).zip(self.1.chunks(RUN)) {
            let mut sum = S::nothing();
            for (a, b) in first.as_chunks().0.iter().zip(second.as_chunks().0) {
                sum = sum + S::load(a) * S::load(b);
            }
            whole += sum.sum();
        }
        whole
    }
}

struct Combine<'a>([f32; 2], &'a mut [Block], &'a [Block]);

impl OnSingles for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let (kept, added) = (S::splat(self.0[0]), S::splat(self.0[1]));
        for (own, other) in self.1.iter_mut().zip(self.2) {
            *own = (kept * S::load(own) + added * S::load(other)).store();
        }
    }
}
