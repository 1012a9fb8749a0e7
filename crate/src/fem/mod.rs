//! From elements and a mesh to a matrix, and from a solution back to a function.

pub mod fields;
mod function;
pub mod quadrature;
mod shape_table;
mod space;
mod stiffness;
mod unknowns;

pub use function::Function;
pub use shape_table::{ShapeTable, ShapeTables, curved_shapes};
pub use space::{Site, Space};
pub use stiffness::{Coefficient, Fluxes};
pub use unknowns::{Constraint, Unknowns};
