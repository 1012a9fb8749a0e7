//! Numerical homogenization of ι²Δ²u − div(A(x, x/ε)∇u) = f and of strain-gradient elasticity, by Liao and Ming's
//! heterogeneous multiscale method.
//!
//! Give a [`Command`] the text of a problem file, and it gives an [`Answer`], or an [`Error`] that names the field.
//!
#![doc = concat!("```\n", include_str!("../examples/laminate.rs"), "```")]
//!
//! [`Command::run`] works on the calling thread. [`Command::start`] gives a [`Session`], which shares the work.
//! A problem that names files takes them in by [`with_files`].

// Each module uses only those listed before it. The hidden ones are public only because release 0.1 had them so.

#[doc(hidden)]
pub mod error;

#[doc(hidden)]
pub mod flat;

mod sorting;

mod chance;

mod aside;

#[doc(hidden)]
pub mod matrix;

mod tensor;

mod physics;

#[doc(hidden)]
pub mod linalg;

#[doc(hidden)]
pub mod formula;

#[doc(hidden)]
pub mod mesh;

#[doc(hidden)]
pub mod element;

#[doc(hidden)]
pub mod fem;

#[doc(hidden)]
pub mod import;

#[doc(hidden)]
pub mod material;

#[doc(hidden)]
pub mod homogenize;

#[doc(hidden)]
pub mod problem;

mod jobs;

mod commands;

#[doc(hidden)]
pub mod study;

mod dispatch;

#[doc(hidden)]
pub mod plot;

#[doc(hidden)]
pub mod export;

mod released;

#[cfg(feature = "cli")]
mod answer_schema;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use commands::{
    CellAnswer, CompareAnswer, DirectAnswer, HmmError, ImageReport, LimitAnswer, MacroAnswer, Reading,
    SizeEffectAnswer, Value, VolumeReport,
};
#[doc(hidden)]
pub use dispatch::batch;
pub use dispatch::{Answer, Command, Options};
#[doc(inline)]
pub use error::{Error, Result};
#[doc(inline)]
pub use homogenize::cost::{allow_memory, spare_memory};
#[doc(inline)]
pub use homogenize::{cell::Peak, limit::aperiodic::Ensemble, solid::Solid};
pub use jobs::Session;
pub use physics::{Constants, Kind, Moduli};
#[doc(inline)]
pub use problem::with_files;
#[doc(inline)]
pub use study::{Budget, StudyAnswer, sweep::SweepAnswer};
pub use tensor::Tensor;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use answer_schema::answer_schema;
#[doc(hidden)]
pub use released::{command, run};
