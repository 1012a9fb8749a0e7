//! WebAssembly's 128-bit vectors, two to a block.

use super::{Half, Singles};
use std::arch::wasm32::{f32x4_add, f32x4_div, f32x4_mul, f32x4_splat, f32x4_sub, i32x4_shuffle, v128};

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Pair([v128; 2]);

macro_rules! arithmetic {
    ($($trait:ident $method:ident $instruction:ident),+) => {
        $(impl std::ops::$trait for Pair {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self([$instruction(self.0[0], other.0[0]), $instruction(self.0[1], other.0[1])])
            }
        })+
    };
}

arithmetic!(Add add f32x4_add, Sub sub f32x4_sub, Mul mul f32x4_mul, Div div f32x4_div);

impl Pair {
    /// Each half with its own number from one place.
    #[inline(always)]
    fn filled<const AT: usize>(self) -> Self {
        let Self([first, last]) = self;
        Self([i32x4_shuffle::<AT, AT, AT, AT>(first, first), i32x4_shuffle::<AT, AT, AT, AT>(last, last)])
    }
}

impl Singles for Pair {
    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([f32x4_splat(value); 2])
    }

    #[inline(always)]
    fn twice(half: &Half) -> Self {
        Self([bytemuck::must_cast(*half); 2])
    }

    #[inline(always)]
    fn spread(self) -> [Self; 4] {
        [self.filled::<0>(), self.filled::<1>(), self.filled::<2>(), self.filled::<3>()]
    }

    #[inline(always)]
    fn transposed([a, b, c, d, e, f, g, h]: [Self; 8]) -> [Self; 8] {
        let [a, b, c, d, e, f, g, h] = [a.0, b.0, c.0, d.0, e.0, f.0, g.0, h.0];
        let left = [quarter_transposed([a[0], b[0], c[0], d[0]]), quarter_transposed([e[0], f[0], g[0], h[0]])];
        let right = [quarter_transposed([a[1], b[1], c[1], d[1]]), quarter_transposed([e[1], f[1], g[1], h[1]])];
        let mut columns = [Self(a); 8];
        for index in 0..4 {
            columns[index] = Self([left[0][index], left[1][index]]);
            columns[index + 4] = Self([right[0][index], right[1][index]]);
        }
        columns
    }
}

#[inline(always)]
fn quarter_transposed([a, b, c, d]: [v128; 4]) -> [v128; 4] {
    let (first_halves, second_halves) = (i32x4_shuffle::<0, 4, 1, 5>, i32x4_shuffle::<2, 6, 3, 7>);
    let (early, late) = ([first_halves(a, c), first_halves(b, d)], [second_halves(a, c), second_halves(b, d)]);
    [
        first_halves(early[0], early[1]),
        second_halves(early[0], early[1]),
        first_halves(late[0], late[1]),
        second_halves(late[0], late[1]),
    ]
}
