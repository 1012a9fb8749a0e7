//! AVX2, chosen at run time.
#![allow(unsafe_code)]

use super::portable::Plain;
use super::{Half, OnSingles, Singles};
use std::arch::x86_64::{
    __m256, _mm256_add_ps, _mm256_div_ps, _mm256_mul_ps, _mm256_permute_ps, _mm256_permute2f128_ps, _mm256_set_m128,
    _mm256_sub_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps,
};

/// Private, so that its arithmetic runs only under `with_features`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
struct Avx2(__m256);

pub(super) fn dispatch<W: OnSingles>(work: W) -> W::Output {
    #[target_feature(enable = "avx2")]
    fn with_features<W: OnSingles>(work: W) -> W::Output {
        work.run::<Avx2>()
    }

    // SAFETY: the processor has just reported the feature.
    if is_x86_feature_detected!("avx2") { unsafe { with_features(work) } } else { work.run::<Plain>() }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $instruction:ident),+) => {
        $(impl std::ops::$trait for Avx2 {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: `dispatch` found AVX2 before it named this type.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        })+
    };
}

arithmetic!(Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps, Div div _mm256_div_ps);

impl Avx2 {
    /// Transposes the left four columns of four rows, and the right four.
    #[inline(always)]
    fn halves_transposed([Self(a), Self(b), Self(c), Self(d)]: [Self; 4]) -> [Self; 4] {
        // SAFETY: `dispatch` found AVX2 before it named this type.
        unsafe {
            let early = [_mm256_unpacklo_ps(a, c), _mm256_unpacklo_ps(b, d)];
            let late = [_mm256_unpackhi_ps(a, c), _mm256_unpackhi_ps(b, d)];
            [
                Self(_mm256_unpacklo_ps(early[0], early[1])),
                Self(_mm256_unpackhi_ps(early[0], early[1])),
                Self(_mm256_unpacklo_ps(late[0], late[1])),
                Self(_mm256_unpackhi_ps(late[0], late[1])),
            ]
        }
    }
}

impl Singles for Avx2 {
    #[inline(always)]
    fn twice(half: &Half) -> Self {
        let half = bytemuck::must_cast(*half);
        // SAFETY: `dispatch` found AVX2 before it named this type.
        Self(unsafe { _mm256_set_m128(half, half) })
    }

    #[inline(always)]
    fn spread(self) -> [Self; 4] {
        // SAFETY: `dispatch` found AVX2 before it named this type.
        unsafe {
            [
                Self(_mm256_permute_ps::<0b00_00_00_00>(self.0)),
                Self(_mm256_permute_ps::<0b01_01_01_01>(self.0)),
                Self(_mm256_permute_ps::<0b10_10_10_10>(self.0)),
                Self(_mm256_permute_ps::<0b11_11_11_11>(self.0)),
            ]
        }
    }

    #[inline(always)]
    fn transposed(mut rows: [Self; 8]) -> [Self; 8] {
        const LEFT_HALVES: i32 = 0x20;
        const RIGHT_HALVES: i32 = 0x31;
        let upper = Self::halves_transposed([rows[0], rows[1], rows[2], rows[3]]);
        let lower = Self::halves_transposed([rows[4], rows[5], rows[6], rows[7]]);
        for index in 0..4 {
            // SAFETY: `dispatch` found AVX2 before it named this type.
            unsafe {
                rows[index] = Self(_mm256_permute2f128_ps::<LEFT_HALVES>(upper[index].0, lower[index].0));
                rows[index + 4] = Self(_mm256_permute2f128_ps::<RIGHT_HALVES>(upper[index].0, lower[index].0));
            }
        }
        rows
    }
}
