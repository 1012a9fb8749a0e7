//! From elements and a mesh to a matrix, and from a solution back to a function.

pub mod fields;
mod form;
mod function;
mod lines;
pub mod quadrature;
mod shape_table;
mod space;
mod stiffness;
mod system;
mod unknowns;

pub(crate) use form::{ByRow, Kernel};
pub use function::Function;
pub(crate) use function::Functions;
pub use shape_table::{ShapeTable, ShapeTables, curved_shapes};
pub use space::{Site, Space};
pub use stiffness::{Coefficient, Fluxes};
pub use system::Solution;
pub(crate) use system::{Filled, Numbering, System};
pub use unknowns::{Constraint, Unknowns};
