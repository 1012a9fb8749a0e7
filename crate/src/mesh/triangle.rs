//! One triangle. Its edge `i` runs from corner `i` to the next.

use super::{Point, bounding_box, cross, dot, minus};

pub type Barycentric = [f64; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Triangle {
    pub corners: [Point; 3],
    /// How far the middle of each edge lies from the middle of its chord. Only P2 elements may be curved.
    pub bulges: [Point; 3],
}

impl Triangle {
    pub fn straight(corners: [Point; 3]) -> Self {
        Self { corners, bulges: Default::default() }
    }

    /// Each edge is a parabola, which by Archimedes encloses two thirds of the parallelogram of its chord and its bulge.
    pub(crate) fn curved_area(&self) -> f64 {
        self.area() + (0..3).map(|side| 2.0 / 3.0 * cross(self.bulges[side], self.edge(side))).sum::<f64>()
    }

    pub fn is_curved(&self) -> bool {
        self.bulges != [[0.0; 2]; 3]
    }

    /// The same triangle with its first corner at the origin.
    pub fn at_origin(&self) -> Self {
        Self { corners: self.corners.map(|corner| minus(corner, self.corners[0])), bulges: self.bulges }
    }

    pub fn edge(&self, index: usize) -> Point {
        minus(self.corners[(index + 1) % 3], self.corners[index])
    }

    /// Of the straight triangle; negative if the corners run clockwise.
    pub fn area(&self) -> f64 {
        let (a, b) = (self.edge(0), self.edge(1));
        (a[0] * b[1] - a[1] * b[0]) / 2.0
    }

    /// The gradients of the straight triangle's barycentric coordinates.
    pub fn gradients(&self) -> [Point; 3] {
        let twice_area = 2.0 * self.area();
        [1, 2, 0].map(|opposite| self.edge(opposite)).map(|edge| [-edge[1] / twice_area, edge[0] / twice_area])
    }

    pub fn point(&self, at: Barycentric) -> Point {
        let term =
            |axis: usize, i: usize| at[i] * (self.corners[i][axis] + 4.0 * at[(i + 1) % 3] * self.bulges[i][axis]);
        [0, 1].map(|axis| term(axis, 0) + term(axis, 1) + term(axis, 2))
    }

    /// The derivative, by rows, of the map from the straight triangle onto the curved one.
    pub fn distortion(&self, at: Barycentric) -> [Point; 2] {
        let (gradients, mut rows) = (self.gradients(), [[1.0, 0.0], [0.0, 1.0]]);
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            for (row, bulge) in rows.iter_mut().zip(self.bulges[i]) {
                (0..2).for_each(|axis| {
                    row[axis] += 4.0 * bulge * (at[i] * gradients[j][axis] + at[j] * gradients[i][axis])
                });
            }
        }
        rows
    }

    /// The least factor by which curving grows areas, at the corners and the middles of the edges.
    pub fn least_growth(&self) -> f64 {
        if !self.is_curved() {
            return 1.0;
        }
        let places = (0..3).flat_map(|edge| [0.0, 0.5].map(|t| self.along(edge, t).0));
        let least = places.map(|at| self.distortion(at)).map(|[[a, b], [c, d]]| a * d - b * c).fold(1.0, f64::min);
        if self.area() > 0.0 { least } else { 0.0 }
    }

    /// A box that holds the curved triangle.
    pub fn bounds(&self) -> [Point; 2] {
        let [low, high] = bounding_box(&self.corners);
        let [least, most] = bounding_box(&[self.bulges[0], self.bulges[1], self.bulges[2], [0.0; 2]]);
        [[0, 1].map(|axis| low[axis] + least[axis]), [0, 1].map(|axis| high[axis] + most[axis])]
    }

    /// The point a fraction `t` along an edge, and the outward normal there, as long as the edge would be at that pace.
    pub fn along(&self, edge: usize, t: f64) -> (Barycentric, Point) {
        let mut at = [0.0; 3];
        (at[edge], at[(edge + 1) % 3]) = (1.0 - t, t);
        let tangent = [0, 1].map(|axis| self.edge(edge)[axis] + 4.0 * (1.0 - 2.0 * t) * self.bulges[edge][axis]);
        (at, [tangent[1], -tangent[0]])
    }

    /// The inverse of [`Triangle::point`]. All three are at least zero just when `point` is inside.
    pub fn coordinates(&self, point: Point) -> Barycentric {
        let (gradients, mut at) = (self.gradients(), [1.0 / 3.0; 3]);
        for _ in 0..if self.is_curved() { 8 } else { 1 } {
            let (miss, [[a, b], [c, d]]) = (minus(point, self.point(at)), self.distortion(at));
            let step = [d * miss[0] - b * miss[1], a * miss[1] - c * miss[0]].map(|entry| entry / (a * d - b * c));
            (0..3).for_each(|i| at[i] += dot(gradients[i], step));
        }
        at
    }
}
