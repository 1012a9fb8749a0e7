//! A member of a finite element space.

use super::Space;
use super::shape_table::curved_shapes;
use crate::element::{Jet, MOST_SHAPES, Shapes};
use crate::mesh::Barycentric;
use crate::physics::Physics;
use crate::tensor::Vector;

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

/// A function with all the components of its physics.
#[derive(Clone, Copy)]
pub(crate) struct Functions<'a> {
    pub space: &'a Space,
    pub physics: Physics,
    /// Those of each component in turn.
    pub values: &'a [f64],
}

impl<'a> Functions<'a> {
    pub fn component(&self, component: usize) -> Function<'a> {
        let size = self.values.len() / self.physics.components();
        Function { space: self.space, values: &self.values[component * size..][..size] }
    }

    pub fn components(self) -> impl Iterator<Item = Function<'a>> {
        (0..self.physics.components()).map(move |component| self.component(component))
    }

    /// All components at each place in turn.
    pub fn at_places(self, places: &[(usize, Barycentric)]) -> Vec<f64> {
        places.iter().flat_map(|&(triangle, at)| self.components().map(move |own| own.at(triangle, at).value)).collect()
    }

    /// At the point of a triangle where the shape functions are `shapes`.
    pub fn strain(&self, triangle: usize, shapes: &Shapes) -> Vector {
        self.physics.strain(|component| self.component(component).combine(triangle, shapes).gradient)
    }
}
