//! Triangle meshes.

mod buckets;
mod carve;
mod curve;
mod edges;
mod fitted;
mod grid;
mod locate;
mod partition;
pub mod polygon;
mod region;
mod torus;
mod triangle;
mod weld;
mod winding;

pub use buckets::{Buckets, overlap};
pub(crate) use carve::Carved;
pub use curve::{Bend, Curve};
pub use edges::Edges;
pub use fitted::{Fineness, Fitted, Room, Seam, Sketch, TooMany};
pub use grid::{Grid, Tiling};
pub use locate::Locator;
pub(crate) use partition::Partition;
pub use region::{Placement, Region};
pub(crate) use torus::{Facing, Outline};
pub use triangle::{Barycentric, Triangle};
pub use weld::Welder;
pub(crate) use winding::{Reach, Shift, Windings};

use serde::{Deserialize, Serialize};

pub type Point = [f64; 2];

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn distance(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b)).sqrt()
}

/// The point a fraction `t` of the way from `a` to `b`. A coordinate that they share is kept to the last bit.
pub fn toward(a: Point, b: Point, t: f64) -> Point {
    if t == 1.0 { b } else { [0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])) }
}

/// An edge's ends, the lower number first.
pub fn undirected([from, to]: [u32; 2]) -> [u32; 2] {
    [from.min(to), from.max(to)]
}

pub fn midpoint(a: Point, b: Point) -> Point {
    [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]
}

/// The lower left and upper right corners of the smallest box round `points`.
pub fn bounding_box(points: &[Point]) -> [Point; 2] {
    points.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], point| {
        [[0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis]))]
    })
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    pub vertices: Vec<Point>,
    /// Counterclockwise.
    pub triangles: Vec<[u32; 3]>,
    /// Each triangle's [`Triangle::bulges`]; empty if all edges are straight.
    pub bulges: Vec<[Point; 3]>,
    /// Each triangle's phase, if the mesh fits a material's interfaces.
    pub phases: Vec<u32>,
}

impl Mesh {
    pub fn triangle(&self, index: usize) -> Triangle {
        Triangle {
            corners: self.triangles[index].map(|vertex| self.vertices[vertex as usize]),
            bulges: self.bulges.get(index).copied().unwrap_or_default(),
        }
    }
}
