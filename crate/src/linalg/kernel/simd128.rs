//! WebAssembly's 128-bit vectors, two to a quad.

use super::{Lanes, Quad};
use std::arch::wasm32::{f64x2_add, f64x2_mul, f64x2_splat, f64x2_sub, v128};

#[derive(Clone, Copy)]
pub struct Pair([v128; 2]);

impl Lanes for Pair {
    const TILES: usize = 1;

    #[inline(always)]
    fn load(quad: Quad) -> Self {
        Self(bytemuck::must_cast(quad))
    }

    #[inline(always)]
    fn store(self) -> Quad {
        bytemuck::must_cast(self.0)
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([f64x2_splat(value); 2])
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self([f64x2_mul(self.0[0], other.0[0]), f64x2_mul(self.0[1], other.0[1])])
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        let product = a.times(b).0;
        Self([f64x2_add(self.0[0], product[0]), f64x2_add(self.0[1], product[1])])
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        let product = a.times(b).0;
        Self([f64x2_sub(self.0[0], product[0]), f64x2_sub(self.0[1], product[1])])
    }
}
