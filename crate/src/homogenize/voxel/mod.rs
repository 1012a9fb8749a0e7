//! Cell problems on voxels, matrix-free: conjugate gradients, preconditioned by the Fourier inverse of a uniform medium.
//!
//! Vectors are in single precision. The matrix is taken as an energy, summed in double, so its error is the square of
//! the solution's. Each module uses only those listed before it.

mod voxels;

mod layout;

mod connections;
mod cutting;
mod laws;
mod vectors;

mod finite_volumes;
mod fringe;
mod trilinear;
mod uniform;

mod coarsening;
mod routing;

mod multigrid;

mod problem;

mod iteration;

mod fields;

mod join;

pub use connections::{Connections, Contact};
pub(crate) use cutting::cutting_cost;
pub use cutting::{Cut, Means, cut};
pub use fields::VoxelFields;
pub use iteration::{Iterate, Kept, Progress};
pub use join::{Joined, join};
pub use layout::{Ends, Method};
pub use problem::VoxelProblem;
pub use voxels::Voxels;
