//! Arithmetic on four numbers at once, with the best instructions that the machine has.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;

use bytemuck::{Pod, Zeroable};
use std::cell::Cell;
use std::hint::black_box;

/// Four consecutive entries of a matrix column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(32))]
pub struct Quad(pub [f64; 4]);

/// A [`Quad`] in registers.
pub trait Lanes: Copy {
    /// How many 4×4 tiles the registers hold at once: 1 or 3.
    const TILES: usize;

    fn load(quad: Quad) -> Self;
    fn store(self) -> Quad;
    fn splat(value: f64) -> Self;
    fn times(self, other: Self) -> Self;
    fn plus_product(self, a: Self, b: Self) -> Self;
    fn minus_product(self, a: Self, b: Self) -> Self;
}

/// Work written once for any [`Lanes`]. `run`, and all that it calls with `L`, must be `#[inline(always)]`, or AVX2 is
/// not switched on there.
pub trait Vectorised {
    type Output;

    fn run<L: Lanes>(self) -> Self::Output;
}

pub fn dispatch<V: Vectorised>(work: V) -> V::Output {
    #[cfg(target_arch = "x86_64")]
    return avx2::dispatch(work);
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return work.run::<simd128::Pair>();
    #[cfg(not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128"))))]
    dispatch_portable(work)
}

/// Runs `work` as a machine without vector instructions would.
pub fn dispatch_portable<V: Vectorised>(work: V) -> V::Output {
    work.run::<Quad>()
}

/// Columns taken in one turn of the innermost loop.
const UNROLLED: usize = 4;

/// A run of columns of a panel. Cells, because Cholesky reads the matrix that it writes.
pub type Columns<'a> = &'a [Cell<Quad>];

/// The step that does nearly all of a factorisation's work: `target[m] -= own[m] · partnerᵀ` on `M` tiles of 4×4.
///
/// With a factored `diagonal` tile (lower triangular, its diagonal inverted), the tiles are then divided by its transpose.
#[inline(always)]
pub fn update_tiles<L: Lanes, const M: usize>(
    target: [&[Cell<Quad>; 4]; M],
    own: [Columns; M],
    partner: Columns,
    diagonal: Option<&[Cell<Quad>; 4]>,
) {
    let mut sums = [[L::splat(0.0); 4]; M];
    for m in 0..M {
        sums[m] = [
            L::load(target[m][0].get()),
            L::load(target[m][1].get()),
            L::load(target[m][2].get()),
            L::load(target[m][3].get()),
        ];
    }
    if L::TILES == 1 {
        // Not unrolled: V8 would interleave the columns until the sums no longer fit in registers.
        for (left, right) in own[0].iter().zip(partner) {
            subtract_product(&mut sums, |_| left.get(), right.get());
        }
    } else {
        subtract_in_runs(&mut sums, own, partner);
    }
    for m in 0..M {
        // Written out, because one index that is not a constant would move all the sums from registers to memory.
        let [mut a, mut b, mut c, mut d] = sums[m];
        if let Some(diagonal) = diagonal {
            let at = |row: usize, column: usize| diagonal[column].get().0[row];
            a = a.times(L::splat(at(0, 0)));
            b = b.minus_product(a, L::splat(at(1, 0))).times(L::splat(at(1, 1)));
            c = c.minus_product(a, L::splat(at(2, 0))).minus_product(b, L::splat(at(2, 1))).times(L::splat(at(2, 2)));
            d = d.minus_product(a, L::splat(at(3, 0))).minus_product(b, L::splat(at(3, 1)));
            d = d.minus_product(c, L::splat(at(3, 2))).times(L::splat(at(3, 3)));
        }
        target[m][0].set(a.store());
        target[m][1].set(b.store());
        target[m][2].set(c.store());
        target[m][3].set(d.store());
    }
}

#[inline(always)]
fn subtract_in_runs<L: Lanes, const M: usize>(sums: &mut [[L; 4]; M], own: [Columns; M], partner: Columns) {
    let (runs, rest) = partner.as_chunks::<UNROLLED>();
    let (mut own_runs, mut own_rest) = ([runs; M], [rest; M]);
    for m in 0..M {
        (own_runs[m], own_rest[m]) = own[m][..partner.len()].as_chunks();
    }
    for (run, right) in runs.iter().enumerate() {
        for (k, right) in right.iter().enumerate() {
            subtract_product(sums, |m| own_runs[m][run][k].get(), right.get());
        }
    }
    for (k, right) in rest.iter().enumerate() {
        subtract_product(sums, |m| own_rest[m][k].get(), right.get());
    }
}

#[inline(always)]
fn subtract_product<L: Lanes, const M: usize>(sums: &mut [[L; 4]; M], left: impl Fn(usize) -> Quad, right: Quad) {
    let mut loaded = [L::splat(0.0); M];
    for m in 0..M {
        loaded[m] = L::load(left(m));
    }
    for j in 0..4 {
        let factor = L::splat(right.0[j]);
        for m in 0..M {
            sums[m][j] = sums[m][j].minus_product(loaded[m], factor);
        }
    }
}

/// Runs [`update_tiles`] on data in the first-level cache, and returns the operations done: the benchmark's peak.
pub fn exercise(repeats: usize) -> f64 {
    struct Exercise(usize);

    impl Vectorised for Exercise {
        type Output = f64;

        #[inline(always)]
        fn run<L: Lanes>(self) -> f64 {
            const DEPTH: usize = 128;
            let data = vec![Cell::new(Quad([1e-3; 4])); 4 * DEPTH];
            let tiles: [[Cell<Quad>; 4]; 3] = Default::default();
            for _ in 0..self.0 {
                let panel = |m: usize| black_box(&data[m * DEPTH..][..DEPTH]);
                if L::TILES == 3 {
                    update_tiles::<L, 3>(black_box(tiles.each_ref()), [panel(0), panel(1), panel(2)], panel(3), None);
                } else {
                    update_tiles::<L, 1>(black_box([&tiles[0]]), [panel(0)], panel(3), None);
                }
            }
            self.0 as f64 * (32 * DEPTH * L::TILES) as f64
        }
    }

    dispatch(Exercise(repeats))
}
