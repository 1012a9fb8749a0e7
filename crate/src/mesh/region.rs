//! A meshed domain with named sides.

use super::{Grid, Point, Tiling};
use serde::{Deserialize, Serialize};

/// Where a mesh lies. Meshes are kept in units of about one triangle, so that no user's unit of length is harder than another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub origin: Point,
    pub unit: f64,
}

impl Placement {
    /// From the mesh's coordinates to the user's.
    pub fn place(&self, point: Point) -> Point {
        [0, 1].map(|axis| self.origin[axis] + self.unit * point[axis])
    }

    pub fn in_mesh(&self, x: Point) -> Point {
        [0, 1].map(|axis| (x[axis] - self.origin[axis]) / self.unit)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Region {
    pub tiling: Tiling,
    pub placement: Placement,
    /// Boundary edges by their ends, in either order. Sides may overlap, and need not cover the boundary.
    pub sides: Vec<(String, Vec<[u32; 2]>)>,
}

impl Region {
    pub fn unit_square(squares: usize) -> Self {
        let (n, row) = (squares as u32, squares as u32 + 1);
        let run = |first: u32, step: u32| (0..n).map(|i| [first + i * step, first + (i + 1) * step]).collect();
        let sides = [("left", run(0, row)), ("right", run(n, row)), ("bottom", run(0, 1)), ("top", run(n * row, 1))];
        Self {
            tiling: Tiling::Grid(Grid::square(squares)),
            placement: Placement { origin: [0.0; 2], unit: 1.0 / squares as f64 },
            sides: sides.into_iter().map(|(name, edges)| (name.to_string(), edges)).collect(),
        }
    }
}
