//! The translations by which a file says that its mesh tiles the plane.

use super::contents::Contents;
use crate::error::brief;
use crate::mesh::{Edges, Mesh, Placement, Point, Welder, bounding_box, minus};
use std::collections::BTreeSet;

/// Lengths that differ by less than this share of the box's side are the same.
const SAME_LENGTH: f64 = 1e-5;
/// Nodes within this distance, in the mesh's unit of about one triangle, are at the same vertex.
const SAME_VERTEX: f64 = 1e-4;

/// Refuses a mesh whose copies join by a translation that is not made of its bounding box's sides.
///
/// Gmsh also links nodes where one hole or fibre is meshed as a copy of another. Such a link says nothing of the period,
/// and is told by this: it does not lay an edge of the boundary on another that faces the opposite way.
pub(super) fn check(contents: &Contents, mesh: &Mesh, placement: &Placement) -> Result<(), String> {
    let [low, high] = bounding_box(&mesh.vertices);
    let size = minus(high, low);
    let is_made_of_sides = |shift: Point| {
        let periods = [0, 1].map(|axis| shift[axis] / size[axis]);
        periods.iter().all(|count| (count - count.round()).abs() < SAME_LENGTH)
    };
    let place = |tag: i64| contents.nodes.get(&tag).map(|&[x, y, _]| placement.in_mesh([x, y]));
    let mut boundary = None;
    for &[copy, original] in &contents.links {
        let (Some(copy), Some(original)) = (place(copy), place(original)) else { continue };
        let shift = minus(copy, original);
        if !is_made_of_sides(shift) && boundary.get_or_insert_with(|| Boundary::of(mesh)).joins(original, shift) {
            let in_file = |lengths: Point| lengths.map(|length| brief(length * placement.unit));
            let ([x, y], [width, height]) = (in_file(shift), in_file(size));
            return Err(format!(
                "the file's $Periodic section repeats the mesh by ({x}, {y}), which is not a side of its bounding box, \
                 {width} by {height}; a period must be a rectangle along the axes, so cut one out of the pattern"
            ));
        }
    }
    Ok(())
}

struct Boundary {
    vertices: Welder,
    /// Each runs with the mesh on its left.
    edges: BTreeSet<[u32; 2]>,
}

impl Boundary {
    fn of(mesh: &Mesh) -> Self {
        let all = Edges::of(mesh);
        let mut vertices = Welder::new(SAME_VERTEX);
        let mut weld = |end: u32| vertices.weld(mesh.vertices[end as usize], SAME_VERTEX);
        let edges = all.boundary().map(|edge| all.ends[edge].map(&mut weld)).collect();
        Self { vertices, edges }
    }

    /// Whether `shift` lays an edge that starts or ends at `point` on one that runs the other way.
    fn joins(&self, point: Point, shift: Point) -> bool {
        let image = [point[0] + shift[0], point[1] + shift[1]];
        let (Some(original), Some(copy)) = (self.vertex(point), self.vertex(image)) else { return false };
        self.returns_to(original, copy, shift) || self.returns_to(copy, original, shift.map(|part| -part))
    }

    /// Whether an edge that leaves `from`, when shifted and reversed, is one that arrives at `to`.
    fn returns_to(&self, from: u32, to: u32, shift: Point) -> bool {
        self.edges.range([from, 0]..=[from, u32::MAX]).any(|&[_, end]| {
            let [x, y] = self.vertices.points[end as usize];
            self.vertex([x + shift[0], y + shift[1]]).is_some_and(|start| self.edges.contains(&[start, to]))
        })
    }

    fn vertex(&self, point: Point) -> Option<u32> {
        self.vertices.find(point, SAME_VERTEX)
    }
}
