//! Triangle meshes.

pub type Point = [f64; 2];
