//! AVX2, chosen at run time.
#![allow(unsafe_code)]

use super::portable::Plain;
use super::{OnSingles, Singles};
use std::arch::x86_64::{__m256, _mm256_add_ps, _mm256_div_ps, _mm256_mul_ps, _mm256_sub_ps};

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

impl Singles for Avx2 {}
