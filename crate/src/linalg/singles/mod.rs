//! Arithmetic on eight single-precision numbers at once. Every platform rounds it alike.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;

use std::ops::{Add, Div, Mul, Sub};

pub(crate) const WIDTH: usize = 8;

/// Eight numbers in memory.
pub(crate) type Block = [f32; WIDTH];

/// The first or the last four of them.
pub(crate) type Half = [f32; WIDTH / 2];

/// A [`Block`] in registers.
pub(crate) trait Singles:
    bytemuck::Pod + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    #[inline(always)]
    fn load(block: &Block) -> Self {
        bytemuck::must_cast(*block)
    }

    #[inline(always)]
    fn store(self) -> Block {
        bytemuck::must_cast(self)
    }

    /// The numbers from `start` on, which need not begin a block.
    #[inline(always)]
    fn at(numbers: &[f32], start: usize) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::must_cast_slice(&numbers[start..start + WIDTH]))
    }

    #[inline(always)]
    fn put(self, numbers: &mut [f32], start: usize) {
        numbers[start..start + WIDTH].copy_from_slice(&self.store());
    }

    #[inline(always)]
    fn splat(value: f32) -> Self {
        bytemuck::must_cast([value; WIDTH])
    }

    /// The same numbers in both halves.
    #[inline(always)]
    fn twice(half: &Half) -> Self {
        bytemuck::must_cast([*half; 2])
    }

    /// For each place in a half, each half filled with its own number from there.
    #[inline(always)]
    fn spread(self) -> [Self; 4] {
        let halves: [Half; 2] = bytemuck::must_cast(self);
        std::array::from_fn(|place| bytemuck::must_cast(halves.map(|half| [half[place]; 4])))
    }

    /// The zero that the compiler drops from a sum, which is the negative one.
    #[inline(always)]
    fn nothing() -> Self {
        Self::splat(-0.0)
    }

    /// Of the square matrix with these `rows`.
    #[inline(always)]
    fn transposed(rows: [Self; WIDTH]) -> [Self; WIDTH] {
        let rows: [Block; WIDTH] = bytemuck::must_cast(rows);
        let columns: [Block; WIDTH] = std::array::from_fn(|column| rows.map(|row| row[column]));
        bytemuck::must_cast(columns)
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let mut sum = 0.0;
        for lane in self.store() {
            sum += f64::from(lane);
        }
        sum
    }
}

/// Work written once for any [`Singles`]. `run`, and all that it calls with `S`, must be `#[inline(always)]` and no
/// closure, or AVX2 is not switched on there.
pub(crate) trait OnSingles {
    type Output;

    fn run<S: Singles>(self) -> Self::Output;
}

// V8 optimises a function only between calls, so each piece of work is one.
#[inline(never)]
pub(crate) fn dispatch<W: OnSingles>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    return avx2::dispatch(work);
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return work.run::<simd128::Pair>();
    #[cfg(not(any(target_arch = "x86_64", all(target_arch = "wasm32", target_feature = "simd128"))))]
    work.run::<portable::Plain>()
}
