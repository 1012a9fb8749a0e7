//! The reduced Powell–Sabin element: C¹, quadratic on the twelve pieces cut by the medians and the edges' middles, with a
//! normal derivative that is linear along each edge. Unlike the six-piece split, it needs nothing of its neighbours.

use super::jet::Tangent;
use super::{CENTROID, CORNERS, Element, Jet, MIDDLES, Meaning, Piece, Shapes, VALUE_AND_GRADIENT};
use crate::mesh::{Barycentric, Triangle, dot, midpoint, minus};
use std::array::from_fn;

pub struct ReducedPowellSabin;

impl Element for ReducedPowellSabin {
    fn on_vertices(&self) -> &'static [Meaning] {
        VALUE_AND_GRADIENT
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (i, before) in [(0, 2), (1, 0), (2, 1)] {
            let knot = from_fn(|m| (MIDDLES[i][m] + MIDDLES[before][m]) / 2.0);
            for middle in [MIDDLES[i], MIDDLES[before]] {
                pieces.extend([[CORNERS[i], middle, knot], [CENTROID, middle, knot]]);
            }
        }
        pieces
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let mut nearest = [0, 1, 2];
        nearest.sort_by(|&a, &b| at[b].total_cmp(&at[a]));
        let ([i, j, k], l) = (nearest, Jet::barycentric(triangle, at));
        // The piece has corners at an apex, the middle of the edge ij, and the knot half way along the median from i.
        // The apex is the vertex i or the centroid.
        let outer = at[i] >= 0.5;
        let beyond = l[i] - l[j] - l[k];
        let (u, v) = (if outer { beyond } else { -3.0 * beyond }, 2.0 * (l[j] - l[k]));
        let w = l[0] + l[1] + l[2] - u - v;
        let bernstein = [u * u, 2.0 * u * v, 2.0 * u * w, v * v, 2.0 * v * w, w * w];
        from_fn(|unknown| {
            let planes = Tangent::of_unknown(triangle, unknown);
            let [near, far, opposite] = [(i, j), (i, k), (j, k)].map(|(a, b)| middle_plane(planes[a], planes[b]));
            let (knot, centroid) = (midpoint(near.at, far.at), triangle.point(CENTROID));
            let [apex, to_middle, to_knot] = if outer {
                [planes[i].value, planes[i].towards(near.at, 0.5), planes[i].towards(knot, 0.5)]
            } else {
                let [a, b, c] = [near, far, opposite].map(|plane| plane.towards(centroid, 0.5));
                [(a + b + c) / 3.0, a, (a + b) / 2.0]
            };
            let [a, b] = [near, far].map(|plane| plane.towards(knot, 0.5));
            Jet::combination(&[apex, to_middle, to_knot, near.value, a, (a + b) / 2.0], &bernstein)
        })
    }
}

/// In the middle of an edge: the quadratic spline along it, and the mean of the ends' slopes across it.
fn middle_plane(from: Tangent, to: Tangent) -> Tangent {
    let (along, mean) = (minus(to.at, from.at), midpoint(from.gradient, to.gradient));
    let (first, second) = (from.towards(to.at, 0.25), to.towards(from.at, 0.25));
    let excess = (2.0 * (second - first) - dot(mean, along)) / dot(along, along);
    let gradient = [0, 1].map(|axis| mean[axis] + excess * along[axis]);
    Tangent { at: midpoint(from.at, to.at), value: (first + second) / 2.0, gradient }
}
