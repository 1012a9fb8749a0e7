//! Solvers for matrices whose symmetric part is positive definite.
//!
//! Such a matrix has an LU factorisation without pivoting, with positive pivots. Giving L and U the same diagonal makes
//! Cholesky the case U = Lᵀ, so one storage scheme and one blocked routine serve dense, banded and sparse problems alike.

#![expect(clippy::needless_range_loop, reason = "tiles are indexed as in the mathematics, and such loops unroll")]

pub mod band;
mod dense;
mod eliminate;
mod factors;
pub mod kernel;
pub mod krylov;
pub(crate) mod multigrid;
mod panels;
pub(crate) mod singles;
pub mod sparse;
pub(crate) mod transform;

pub(crate) use dense::Dense;
pub use eliminate::NotPositive;
pub use factors::Factors;
pub use panels::{Panels, Symmetry};
