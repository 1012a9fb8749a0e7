//! Meshes whose edges follow given curves: the outline of a domain, and the interfaces between phases.
//!
//! The curves are cut where they meet (`drawing`) and divided as finely as their surroundings need (`spacing`). Delaunay
//! refinement fills the rest (`fill`). The result is a [`Fitted`] mesh, which bisection refines further (`bisect`).

mod bisect;
mod delaunay;
mod drawing;
mod fill;
mod sketch;
mod spacing;
mod unstructured;

pub use sketch::{Fineness, Room, Seam, Sketch, TooMany};

use super::{Bend, Curve, Mesh, Point, Triangle, undirected};
use crate::sorting::{Sorting, pair_key};
use drawing::Drawing;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A mesh that remembers its curves, so that it follows them more closely as it is refined.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Fitted {
    /// With straight edges.
    pub mesh: Mesh,
    /// By the edge's ends, the lower number first.
    pub seams: FxHashMap<[u32; 2], Seam>,
    pub periodic: bool,
    /// The vertices at which interfaces turn or meet.
    pub corners: Vec<u32>,
    /// Curves that the mesh has only the chords of.
    pub straightened: Vec<Curve>,
}

impl Sketch<'_> {
    pub fn mesh(&self, fineness: &Fineness) -> Result<Fitted, TooMany> {
        const ATTEMPTS: usize = 4;
        let mut drawing = Drawing::new(self, fineness)?;
        let mut attempt = 1;
        loop {
            let triangulation = drawing.space(fineness)?;
            let mut fitted = fill::fill(triangulation, &drawing, &[], fineness)?;
            if attempt == ATTEMPTS || !drawing.halve(&fitted.overbent(), fineness) {
                fitted.straighten_overbent();
                let phase = |index: usize| (self.phase)(fitted.triangle(index).point([1.0 / 3.0; 3]));
                fitted.mesh.phases = (0..fitted.mesh.triangles.len()).map(phase).collect();
                return Ok(fitted);
            }
            attempt += 1;
        }
    }
}

impl Fitted {
    fn edges(&self, triangle: usize) -> [[u32; 2]; 3] {
        let [a, b, c] = self.mesh.triangles[triangle];
        [[a, b], [b, c], [c, a]].map(undirected)
    }

    pub fn curve(&self, ends: [u32; 2]) -> Curve {
        let bend = self.seams.get(&undirected(ends)).map(|seam| seam.bend).unwrap_or_default();
        Curve { ends: ends.map(|end| self.mesh.vertices[end as usize]), bend }
    }

    fn triangle(&self, index: usize) -> Triangle {
        let bulge = |edge| self.seams.get(&edge).map_or([0.0; 2], |seam| seam.bend.of_parabola());
        Triangle { bulges: self.edges(index).map(bulge), ..self.mesh.triangle(index) }
    }

    /// The curved edges of triangles that bending all but turns inside out.
    fn overbent(&self) -> Vec<[u32; 2]> {
        let is_curved = |edge: &[u32; 2]| self.seams.get(edge).is_some_and(|seam| !seam.bend.is_straight());
        if self.seams.values().all(|seam| seam.bend.is_straight()) {
            return Vec::new();
        }
        let folded = (0..self.mesh.triangles.len()).filter(|&index| is_overbent(&self.triangle(index)));
        folded.flat_map(|index| self.edges(index)).filter(is_curved).collect()
    }

    /// No triangle can follow two curves into the point where they touch.
    pub fn straighten_overbent(&mut self) {
        while let edges @ [_, ..] = &self.overbent()[..] {
            for edge in edges {
                self.straightened.push(self.curve(*edge));
                self.seams.entry(*edge).or_default().bend = Bend::default();
            }
        }
    }

    /// Only if `curved` do the edges bend.
    pub fn to_mesh(&self, curved: bool) -> Mesh {
        let bends = curved && self.seams.values().any(|seam| !seam.bend.is_straight());
        let count = if bends { self.mesh.triangles.len() } else { 0 };
        Mesh { bulges: (0..count).map(|index| self.triangle(index).bulges).collect(), ..self.mesh.clone() }
    }

    /// Straight, with the vertices along curved interfaces moved outward, so that each phase keeps nearly its true area.
    pub fn with_true_areas(&self) -> Mesh {
        let (mut mesh, mut seams) = (self.mesh.clone(), Vec::from_iter(&self.seams));
        seams.sort_by_count(|seam| pair_key(*seam.0));
        let mut shifts = vec![([0.0; 2], 0); mesh.vertices.len()];
        for (ends, seam) in seams {
            for &end in ends {
                let (shift, count) = &mut shifts[end as usize];
                (0..2).for_each(|axis| shift[axis] += seam.bend.bulge[axis] / 3.0);
                *count += if seam.side.is_none() && !seam.bend.is_straight() { 1 } else { 3 };
            }
        }
        for (vertex, (shift, _)) in mesh.vertices.iter_mut().zip(shifts).filter(|(_, shift)| shift.1 == 2) {
            (0..2).for_each(|axis| vertex[axis] += shift[axis]);
        }
        let is_sound = |index: usize| mesh.triangle(index).area() > 0.2 * self.mesh.triangle(index).area();
        if (0..mesh.triangles.len()).all(is_sound) { mesh } else { self.mesh.clone() }
    }

    /// The edges of the outline, each with its part, in a fixed order.
    pub fn outline(&self) -> Vec<(u32, [u32; 2])> {
        let mut edges: Vec<_> = self.seams.iter().filter_map(|(&ends, seam)| Some((seam.side?, ends))).collect();
        edges.sort_by_count(|&(_, ends)| pair_key(ends));
        edges.sort_by_count(|&(part, _)| part.into());
        edges
    }
}

/// Whether bending all but folds the triangle, or would fold a straight part of it once its edges are halved.
fn is_overbent(triangle: &Triangle) -> bool {
    let folds = |first: usize| {
        let turned = [0, 1, 2].map(|k| (first + k) % 3);
        let [a, b, c] = turned.map(|corner| triangle.corners[corner]);
        let [ab, bc, ca] = turned.map(|edge| triangle.point(triangle.along(edge, 0.5).0));
        let parts = [[a, ab, c], [ab, b, c], [b, bc, ab], [bc, c, ab], [c, ca, ab], [ca, a, ab]];
        parts.into_iter().any(|part| Triangle::straight(part).area() < 0.02 * triangle.area())
    };
    triangle.is_curved() && (triangle.least_growth() < 0.1 || (0..3).any(folds))
}

/// What an edge on a side of a rectangle shares with the one that faces it: its direction, and where it starts.
fn facing_key([from, to]: [Point; 2]) -> (bool, u64) {
    let upright = from[0] == to[0];
    (upright, (from[usize::from(upright)].min(to[usize::from(upright)]) + 0.0).to_bits())
}

impl Fineness {
    /// A mesh may lose a thinner one.
    pub fn thinnest_layer(&self) -> f64 {
        drawing::REACH * self.tolerance
    }
}
