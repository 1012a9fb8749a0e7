//! The fallback, which the compiler vectorises as it can.

use super::{Lanes, Quad};
use std::array::from_fn;

impl Lanes for Quad {
    const TILES: usize = 1;

    #[inline(always)]
    fn load(quad: Quad) -> Self {
        quad
    }

    #[inline(always)]
    fn store(self) -> Quad {
        self
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; 4])
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] * other.0[i]))
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self(from_fn(|i| self.0[i] + a.0[i] * b.0[i]))
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        Self(from_fn(|i| self.0[i] - a.0[i] * b.0[i]))
    }
}
