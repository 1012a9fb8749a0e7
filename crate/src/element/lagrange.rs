//! Continuous linear and quadratic elements, for second-order problems.

use super::{Element, Jet, Meaning, Shapes};
use crate::mesh::{Barycentric, Triangle};

pub struct P1;

impl Element for P1 {
    fn on_vertices(&self) -> &'static [Meaning] {
        &[Meaning::Value]
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let mut shapes = Shapes::default();
        shapes[..3].copy_from_slice(&Jet::barycentric(triangle, at));
        shapes
    }
}

pub struct P2;

impl Element for P2 {
    fn on_vertices(&self) -> &'static [Meaning] {
        &[Meaning::Value]
    }

    fn on_edges(&self) -> &'static [Meaning] {
        &[Meaning::Value]
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let (l, mut shapes) = (Jet::barycentric(triangle, at), Shapes::default());
        for i in 0..3 {
            shapes[i] = 2.0 * l[i] * l[i] - l[i];
            shapes[3 + i] = 4.0 * l[i] * l[(i + 1) % 3];
        }
        shapes
    }
}
