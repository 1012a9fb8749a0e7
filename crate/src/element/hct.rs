//! The reduced Hsieh–Clough–Tocher element: C¹, cubic on the three triangles round the centroid, with a normal
//! derivative that is linear along each edge.

use super::jet::Tangent;
use super::{CENTROID, CORNERS, Element, Jet, Meaning, Piece, Shapes, VALUE_AND_GRADIENT};
use crate::mesh::{Barycentric, Triangle, dot, minus};
use std::array::from_fn;

pub struct ReducedHct;

impl Element for ReducedHct {
    fn on_vertices(&self) -> &'static [Meaning] {
        VALUE_AND_GRADIENT
    }

    fn pieces(&self) -> Vec<Piece> {
        (0..3).map(|i| [CORNERS[i], CORNERS[(i + 1) % 3], CENTROID]).collect()
    }

    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes {
        let k = (0..3).min_by(|&a, &b| at[a].total_cmp(&at[b])).unwrap_or(0);
        let (i, j, l) = ((k + 1) % 3, (k + 2) % 3, Jet::barycentric(triangle, at));
        let (u, v, w) = (l[i] - l[k], l[j] - l[k], 3.0 * l[k]);
        let bernstein = [
            u * u * u,
            3.0 * u * u * v,
            3.0 * u * v * v,
            v * v * v,
            3.0 * u * u * w,
            6.0 * u * v * w,
            3.0 * v * v * w,
            3.0 * u * w * w,
            3.0 * v * w * w,
            w * w * w,
        ];
        from_fn(|unknown| Jet::combination(&ordinates(triangle, Tangent::of_unknown(triangle, unknown), i), &bernstein))
    }
}

/// The Bézier ordinates on the piece along `edge`, row by row from that edge to the centroid.
fn ordinates(triangle: &Triangle, planes: [Tangent; 3], edge: usize) -> [f64; 10] {
    let centroid = triangle.point(CENTROID);
    let rims: [[f64; 4]; 3] = from_fn(|i| {
        let (from, to) = (planes[i], planes[(i + 1) % 3]);
        [from.value, from.towards(to.at, 1.0 / 3.0), to.towards(from.at, 1.0 / 3.0), to.value]
    });
    let spokes = planes.map(|plane| plane.towards(centroid, 1.0 / 3.0));
    // A piece's middle ordinate is the one that makes the normal derivative linear.
    let middles: [f64; 3] = from_fn(|i| {
        let along = triangle.edge(i);
        let foot = dot(minus(centroid, triangle.corners[i]), along) / dot(along, along);
        let under = |m: usize| (1.0 - foot) * rims[i][m] + foot * rims[i][m + 1];
        under(1) + (spokes[i] - under(0) + spokes[(i + 1) % 3] - under(2)) / 2.0
    });
    // The rest follow from C¹ across the spokes.
    let inner: [f64; 3] = from_fn(|i| (spokes[i] + middles[i] + middles[(i + 2) % 3]) / 3.0);
    let (next, [a, b, c, d]) = ((edge + 1) % 3, rims[edge]);
    [a, b, c, d, spokes[edge], middles[edge], spokes[next], inner[edge], inner[next], inner.iter().sum::<f64>() / 3.0]
}
