//! AVX2 with fused multiply-add, chosen at run time.
#![allow(unsafe_code)]

use super::{Lanes, Quad, Vectorised, dispatch_portable};
use std::arch::x86_64::{__m256d, _mm256_fmadd_pd, _mm256_fnmadd_pd, _mm256_mul_pd, _mm256_set1_pd};

/// Private, so that its methods run only under `with_features`.
#[derive(Clone, Copy)]
struct Avx2(__m256d);

pub fn dispatch<V: Vectorised>(work: V) -> V::Output {
    #[target_feature(enable = "avx2,fma")]
    fn with_features<V: Vectorised>(work: V) -> V::Output {
        work.run::<Avx2>()
    }

    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        // SAFETY: the processor has just reported both features.
        unsafe { with_features(work) }
    } else {
        dispatch_portable(work)
    }
}

impl Lanes for Avx2 {
    const TILES: usize = 3;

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
        // SAFETY: `dispatch` found AVX2 before it named this type.
        Self(unsafe { _mm256_set1_pd(value) })
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        // SAFETY: `dispatch` found AVX2 before it named this type.
        Self(unsafe { _mm256_mul_pd(self.0, other.0) })
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        // SAFETY: `dispatch` found FMA before it named this type.
        Self(unsafe { _mm256_fmadd_pd(a.0, b.0, self.0) })
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        // SAFETY: `dispatch` found FMA before it named this type.
        Self(unsafe { _mm256_fnmadd_pd(a.0, b.0, self.0) })
    }
}
