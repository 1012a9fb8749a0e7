//! The paths and signatures of release 0.1, which know only 2×2 matrices. They are kept for the programs that use
//! them, and hidden from the docs. Each is a thin wrapper round what took its place, and nothing else calls it.

pub(crate) mod cell;
pub mod command;
pub(crate) mod large_scale;
pub(crate) mod limit;
pub mod run;

use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::tensor::Tensor;

/// The form that a result had when every problem was scalar and flat.
pub(crate) trait Narrow {
    type Narrowed;

    /// Refuses the result of another physics.
    fn narrow(self) -> Result<Self::Narrowed>;
}

fn too_wide() -> Error {
    Error::refused(
        "physics",
        "this function is for the scalar problem in the plane; for any other, use `twoscale::Command`",
    )
}

impl Narrow for Tensor {
    type Narrowed = Matrix;

    fn narrow(self) -> Result<Matrix> {
        self.as_matrix().ok_or_else(too_wide)
    }
}

impl<T: Narrow> Narrow for Vec<T> {
    type Narrowed = Vec<T::Narrowed>;

    fn narrow(self) -> Result<Self::Narrowed> {
        self.into_iter().map(T::narrow).collect()
    }
}

impl<T: Narrow> Narrow for Option<T> {
    type Narrowed = Option<T::Narrowed>;

    fn narrow(self) -> Result<Self::Narrowed> {
        self.map(T::narrow).transpose()
    }
}

impl<A: Narrow, B: Narrow> Narrow for (A, B) {
    type Narrowed = (A::Narrowed, B::Narrowed);

    fn narrow(self) -> Result<Self::Narrowed> {
        Ok((self.0.narrow()?, self.1.narrow()?))
    }
}

/// Narrows a struct: the fields before the semicolon are narrowed, and the others kept.
macro_rules! narrowing {
    ($($name:ident<$to:ty> { $($narrowed:ident),+; $($kept:ident),* })+) => {
        $(impl $crate::released::Narrow for $name {
            type Narrowed = $name<$to>;

            fn narrow(self) -> $crate::error::Result<$name<$to>> {
                Ok($name { $($narrowed: self.$narrowed.narrow()?,)+ $($kept: self.$kept),* })
            }
        })+
    };
}

use narrowing;
