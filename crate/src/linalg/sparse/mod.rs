//! Nested dissection with dense fronts, for a matrix given element by element.
//!
//! The elements are halved again and again. Each subdomain's *front* sums what its two halves left over, eliminates the
//! unknowns that no other subdomain touches, and hands on the Schur complement of the rest. The last few unknowns of
//! every element are the *border*: loads and functionals, shared by all elements and never eliminated. So the root's
//! Schur complement holds the functionals of the solutions, and no factor need be kept for them.
//!
//! Three steps: [`Dissection::analyse`] reads the pattern; [`Dissection::condense`] or [`Dissection::factor`] eliminates;
//! [`Factored::solve`] recovers the unknowns.

mod analyse;
mod bisect;
mod dissection;
mod factor;
mod refine;
mod solve;

pub use super::factors::PivotRows;
pub use analyse::{Pattern, Role};
pub use dissection::Dissection;
pub use factor::{Condensed, Elements, Factored, LOCAL, LocalMatrix};
pub use refine::solve_refined;
pub use solve::Values;
