//! Files made by other programs.

pub mod gmsh;
pub mod image;
