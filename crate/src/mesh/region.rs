//! A meshed domain with named sides.

use super::{Edges, Grid, Mesh, Point, Tiling, bounding_box, minus};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
    /// Edges by their ends, in either order. Sides may overlap, need not cover the boundary, and may run inside it.
    pub sides: Vec<(String, Vec<[u32; 2]>)>,
}

impl Region {
    /// Adds `left`, `right`, `bottom` and `top`, unless `sides` has them. Each is the edges on that side of the bounding
    /// box or, if there are none, those that face most that way.
    pub fn new(mesh: Mesh, placement: Placement, mut sides: Vec<(String, Vec<[u32; 2]>)>) -> Self {
        let (edges, bounds) = (Edges::of(&mesh), bounding_box(&mesh.vertices));
        let boundary: Vec<_> = edges.boundary().map(|edge| edges.ends[edge]).collect();
        let points = |ends: &[u32; 2]| ends.map(|end| mesh.vertices[end as usize]);
        for (name, axis, end) in [("left", 0, 0), ("right", 0, 1), ("bottom", 1, 0), ("top", 1, 1)] {
            let slack = 1e-7 * (bounds[1][axis] - bounds[0][axis]);
            let lies = |ends: &[u32; 2]| points(ends).iter().all(|at| (at[axis] - bounds[end][axis]).abs() <= slack);
            let faces = |ends: &[u32; 2]| {
                let along = minus(points(ends)[1], points(ends)[0]);
                let outward = [along[1], -along[0]].map(|part| if end == 1 { part } else { -part });
                // An edge at 45° is on both sides.
                outward[axis] >= outward[1 - axis].abs() * (1.0 - 1e-7)
            };
            let is_on: &dyn Fn(&[u32; 2]) -> bool = if boundary.iter().any(lies) { &lies } else { &faces };
            if sides.iter().all(|side| side.0 != name) {
                sides.push((name.into(), boundary.iter().copied().filter(is_on).collect()));
            }
        }
        Self { tiling: Tiling::Mesh(Arc::new(mesh)), placement, sides }
    }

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
