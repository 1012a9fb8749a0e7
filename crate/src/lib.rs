//! Numerical homogenization of ι²Δ²u − div(A(x, x/ε)∇u) = f, by Liao and Ming's heterogeneous multiscale method.
//!
//! Each module uses only those listed before it.

pub mod error;

pub mod flat;

mod aside;

pub mod matrix;

pub mod linalg;

pub mod formula;

pub mod mesh;

pub mod element;

pub mod fem;

pub mod import;

pub mod material;

pub mod homogenize;

pub mod problem;

pub mod run;

pub mod study;

pub mod command;

pub mod plot;

pub mod export;

#[cfg(target_arch = "wasm32")]
mod wasm;
