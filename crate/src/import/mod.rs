//! Files made by other programs.

pub mod image;
pub mod mesh;

#[doc(hidden)]
pub use mesh as gmsh;
