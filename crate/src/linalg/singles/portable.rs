//! For any other processor, in whatever instructions the compiler finds.

use super::{Block, Singles};

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Plain(Block);

macro_rules! arithmetic {
    ($($trait:ident $method:ident),+) => {
        $(impl std::ops::$trait for Plain {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        })+
    };
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl Singles for Plain {}
