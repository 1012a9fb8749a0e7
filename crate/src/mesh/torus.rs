//! A mesh of a period, or of its solid part, with opposite sides joined.

use super::{Edges, Mesh, Point, Shift, Windings, bounding_box};
use rustc_hash::FxHashMap;

/// The rectangle that a cell's mesh lies in.
pub(crate) struct Outline {
    pub bounds: [Point; 2],
    tolerance: f64,
}

/// Two boundary edges that are one on the torus.
pub(crate) struct Facing {
    /// The edge on the left or at the bottom, and the one on the right or at the top.
    pub edges: [usize; 2],
    /// From the first to the second.
    pub shift: Shift,
}

impl Outline {
    pub fn of(mesh: &Mesh) -> Self {
        let bounds = bounding_box(&mesh.vertices);
        // Only rounding: where a curve touches a side, inner vertices come nearly as close.
        let size = bounds.as_flattened().iter().fold(0.0, |most, coordinate| coordinate.abs().max(most));
        Self { bounds, tolerance: 2.0 * f64::EPSILON * size }
    }

    /// Of the rectangle from the origin to a `corner`, for points whose coordinates are exact.
    pub fn of_rectangle(corner: Point) -> Self {
        Self { bounds: [[0.0; 2], corner], tolerance: 0.0 }
    }

    pub fn size(&self) -> Point {
        super::minus(self.bounds[1], self.bounds[0])
    }

    /// Whether `point` is on the low (0) or the high (1) side across `axis`.
    pub fn on(&self, point: Point, axis: usize, side: usize) -> bool {
        (point[axis] - self.bounds[side][axis]).abs() <= self.tolerance
    }

    pub fn on_either(&self, point: Point, axis: usize) -> bool {
        self.on(point, axis, 0) || self.on(point, axis, 1)
    }

    /// The axis and the side, as in [`Self::on`], of the side that a boundary edge lies along, if any.
    pub fn side_of(&self, mesh: &Mesh, edges: &Edges, edge: usize) -> Option<(usize, usize)> {
        let (triangle, side) = edges.owners[edge];
        let bulge = mesh.triangle(triangle as usize).bulges[usize::from(side)];
        let ends = edges.ends[edge].map(|end| mesh.vertices[end as usize]);
        let mut sides = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
        sides.find(|&(axis, side)| bulge[axis] == 0.0 && ends.iter().all(|&end| self.on(end, axis, side)))
    }

    /// An edge that faces a void has no partner.
    pub fn facing(&self, mesh: &Mesh, edges: &Edges) -> Vec<Facing> {
        let mut unpaired = FxHashMap::default();
        let mut pairs = Vec::new();
        for edge in edges.boundary() {
            let Some((axis, side)) = self.side_of(mesh, edges, edge) else { continue };
            let [from, to] = edges.ends[edge].map(|end| mesh.vertices[end as usize][1 - axis]);
            if let Some(other) = unpaired.insert((axis, (from.min(to) + 0.0).to_bits()), edge) {
                let edges = if side == 0 { [edge, other] } else { [other, edge] };
                pairs.push(Facing { edges, shift: [0, 1].map(|along| i32::from(along == axis)) });
            }
        }
        pairs
    }
}

impl Windings {
    /// Of a mesh's triangles, which are joined across their edges, and across the `facing` ones.
    pub fn of_triangles(edges: &Edges, facing: &[Facing]) -> Self {
        let owner = |edge: usize| edges.owners[edge].0;
        let mut windings = Self::new(edges.of_triangles.len());
        for (triangle, own) in (0..).zip(&edges.of_triangles) {
            own.iter().for_each(|&edge| windings.join(triangle, owner(edge as usize), [0; 2]));
        }
        facing.iter().for_each(|&Facing { edges: [low, high], shift }| windings.join(owner(high), owner(low), shift));
        windings
    }
}
