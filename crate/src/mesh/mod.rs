//! Triangle meshes.

mod edges;
mod grid;
mod locate;
mod region;
mod triangle;

pub use edges::Edges;
pub use grid::{Grid, Tiling};
pub use locate::Locator;
pub use region::{Placement, Region};
pub use triangle::{Barycentric, Triangle};

use serde::{Deserialize, Serialize};

pub type Point = [f64; 2];

pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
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
}

impl Mesh {
    pub fn triangle(&self, index: usize) -> Triangle {
        Triangle {
            corners: self.triangles[index].map(|vertex| self.vertices[vertex as usize]),
            bulges: self.bulges.get(index).copied().unwrap_or_default(),
        }
    }
}
