//! Specht's triangle: continuous, with value and gradient at the vertices, and only weakly C¹.
//!
//! Its space is the part of span{λᵢ, λᵢλⱼ, λᵢ²λⱼ − λᵢλⱼ², bλᵢ}, with b = λ₁λ₂λ₃, whose normal derivative on each edge is
//! orthogonal to the quadratic Legendre polynomial. The mean normal derivative is then continuous, so the patch test holds.

use super::{Element, Jet, Meaning, Shapes, VALUE_AND_GRADIENT};
use crate::mesh::{Barycentric, Triangle, dot};

pub struct Specht;

impl Element for Specht {
    fn on_vertices(&self) -> &'static [Meaning] {
        VALUE_AND_GRADIENT
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let l = Jet::barycentric(triangle, at);
        let bubble = l[0] * l[1] * l[2];
        let edges = [0, 1, 2].map(|i| triangle.edge(i));
        let squared = edges.map(|edge| dot(edge, edge));

        // `leaving[i]` and `arriving[i]` have slope 1 into edge i at its start and its end, and no other vertex data.
        let leaving = [(0, 1, 2), (1, 2, 0), (2, 0, 1)].map(|(i, j, k)| {
            let skew = 3.0 * (squared[k] - squared[j]) / squared[i];
            l[i] * l[i] * l[j] + 0.5 * bubble * ((3.0 - skew) * l[i] + (1.0 + skew) * (l[k] - l[j]))
        });
        let arriving = [0, 1, 2].map(|i| l[i] * l[(i + 1) % 3] - leaving[i]);

        let mut shapes = Shapes::default();
        for (i, k) in [(0, 2), (1, 0), (2, 1)] {
            shapes[3 * i] = l[i] + leaving[i] - arriving[i] + arriving[k] - leaving[k];
            for axis in 0..2 {
                shapes[3 * i + 1 + axis] = edges[i][axis] * leaving[i] - edges[k][axis] * arriving[k];
            }
        }
        shapes
    }
}
