//! A shape at one x, in numbers.

use crate::mesh::{Curve, Point, bounding_box, cross, minus, polygon};

#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub center: Point,
    body: Body,
    /// Measured from the centre.
    bounds: [Point; 2],
}

#[derive(Clone, Debug)]
enum Body {
    /// The two semi-axes.
    Ellipse([Point; 2]),
    Polygon(Vec<Point>),
}

impl Figure {
    pub fn ellipse(center: Point, axes: [Point; 2]) -> Self {
        let reach = [0, 1].map(|axis| axes[0][axis].hypot(axes[1][axis]));
        Self { center, body: Body::Ellipse(axes), bounds: [reach.map(|reach| -reach), reach] }
    }

    /// The `corners` are measured from the centre.
    pub fn polygon(center: Point, corners: Vec<Point>) -> Self {
        Self { center, bounds: bounding_box(&corners), body: Body::Polygon(corners) }
    }

    pub fn shifted(&self, shift: Point) -> Self {
        Self { center: [0, 1].map(|axis| self.center[axis] + shift[axis]), ..self.clone() }
    }

    pub fn bounds(&self) -> [Point; 2] {
        self.bounds.map(|corner| [0, 1].map(|axis| self.center[axis] + corner[axis]))
    }

    pub fn contains(&self, point: Point) -> bool {
        let offset = minus(point, self.center);
        let is_near = (0..2).all(|axis| (self.bounds[0][axis]..=self.bounds[1][axis]).contains(&offset[axis]));
        is_near
            && match &self.body {
                Body::Ellipse([a, b]) => cross(offset, *a).powi(2) + cross(offset, *b).powi(2) < cross(*a, *b).powi(2),
                Body::Polygon(corners) => polygon::contains(corners, offset),
            }
    }

    /// A formula in y that is true inside it.
    pub fn inside(&self) -> String {
        // The cross product of a vector with the way from a point to y.
        let side = |[along, up]: Point, from: Point| {
            let [first, second] = [0, 1].map(|axis| self.center[axis] + from[axis]);
            format!("(({along:e})*(y2-({second:e})) - ({up:e})*(y1-({first:e})))")
        };
        match &self.body {
            Body::Ellipse([a, b]) => {
                format!("{}^2 + {}^2 < {:e}", side(*a, [0.0; 2]), side(*b, [0.0; 2]), cross(*a, *b).powi(2))
            }
            // The winding number counts the edges that rise, less those that fall, to the right of y.
            Body::Polygon(corners) => {
                let edges = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from[1] != to[1]);
                let crossing = |(&from, &to): (&Point, &Point)| {
                    let [low, high] = if from[1] < to[1] { [from, to] } else { [to, from] };
                    let [start, end] = [from, to].map(|corner| self.center[1] + corner[1]);
                    format!("((y2 < {end:e}) - (y2 < {start:e})) * ({} > 0)", side(minus(high, low), low))
                };
                Vec::from_iter(edges.map(crossing)).join(" + ")
            }
        }
    }

    pub fn edges(&self) -> Vec<Curve> {
        match &self.body {
            Body::Ellipse(axes) => Curve::ellipse(self.center, *axes).collect(),
            Body::Polygon(corners) => Curve::polygon(corners).map(|edge| edge.moved(1.0, self.center)).collect(),
        }
    }
}
