//! A member of a finite element space.

use super::Space;
use super::shape_table::curved_shapes;
use crate::element::{Jet, MOST_SHAPES, Shapes};
use crate::mesh::Barycentric;

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub space: &'a Space,
    /// One for each of the space's unknowns.
    pub values: &'a [f64],
}

impl Function<'_> {
    pub fn at(&self, triangle: usize, at: Barycentric) -> Jet {
        self.combine(triangle, &curved_shapes(self.space.element, &self.space.mesh.triangle(triangle), at).0)
    }

    /// The same from tabulated shape functions.
    pub fn combine(&self, triangle: usize, shapes: &Shapes) -> Jet {
        Jet::combination(&self.on(triangle), shapes)
    }

    /// The weights of a triangle's shape functions.
    pub fn on(&self, triangle: usize) -> [f64; MOST_SHAPES] {
        self.space.unknowns_of(triangle).map(|unknown| self.values[unknown as usize])
    }
}
