//! Numerical homogenization of ι²Δ²u − div(A(x, x/ε)∇u) = f, by Liao and Ming's heterogeneous multiscale method.
//!
//! Each module uses only those listed before it.

pub mod error;

pub mod flat;

mod aside;

pub mod matrix;

mod tensor;

mod physics;

pub mod linalg;

pub mod formula;

pub mod mesh;

pub mod element;

pub mod fem;

pub mod import;

pub mod material;

pub mod homogenize;

pub mod problem;

mod jobs;

mod commands;

pub mod study;

mod dispatch;

pub mod plot;

pub mod export;

mod released;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use commands::{
    CellAnswer, CompareAnswer, DirectAnswer, ImageReport, LimitAnswer, MacroAnswer, Reading, SizeEffectAnswer, Value,
};
pub use dispatch::{Answer, Command, Options};
pub use error::{Error, Result};
pub use physics::{Constants, Kind, Moduli};
#[doc(hidden)]
pub use released::{command, run};
pub use study::Budget;
pub use tensor::Tensor;
