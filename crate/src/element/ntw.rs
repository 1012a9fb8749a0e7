//! The Nilssen–Tai–Winther element: P2 plus the cubic bubble times P1, with the mean normal derivative on each edge.

use super::lagrange::P2;
use super::{Element, Jet, MIDDLES, Meaning, Shapes, shared_normal};
use crate::mesh::{Barycentric, Triangle, dot};

pub struct NilssenTaiWinther;

impl Element for NilssenTaiWinther {
    fn on_vertices(&self) -> &'static [Meaning] {
        &[Meaning::Value]
    }

    fn on_edges(&self) -> &'static [Meaning] {
        &[Meaning::Value, Meaning::NormalMoment]
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let l = Jet::barycentric(triangle, at);
        let bubble = l[0] * l[1] * l[2];
        let (mut values, mut moments) = (P2.shapes(triangle, at), [Jet::default(); 3]);
        for (edge, moment) in moments.iter_mut().enumerate() {
            let (normal, across) = (shared_normal(triangle, edge), l[(edge + 2) % 3]);
            *moment = 6.0 / dot(across.gradient, normal) * (bubble - 2.0 * bubble * across);
            // A quadratic's mean slope across an edge is its slope in the middle.
            for (value, middle) in values.iter_mut().zip(P2.shapes(triangle, MIDDLES[edge])) {
                *value = *value - dot(middle.gradient, normal) * *moment;
            }
        }
        [values[0], values[1], values[2], values[3], moments[0], values[4], moments[1], values[5], moments[2]]
    }
}
