//! Files made by other programs.

pub mod image;
pub mod mesh;
pub(crate) mod volume;

#[doc(hidden)]
pub use mesh as gmsh;
