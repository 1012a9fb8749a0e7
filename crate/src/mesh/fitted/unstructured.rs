//! A quality mesh of a square that has no pattern, as a mesh generator's has none.

use super::drawing::Drawing;
use super::{Fineness, Room, Sketch, fill};
use crate::chance::Chance;
use crate::mesh::Mesh;

/// In mesh widths, the side of the blocks in which one vertex is sown. Refinement adds about three more to each.
const BLOCK: f64 = 2.0;
/// How far a sown vertex keeps from its block's edges, so that no two are much nearer than a mesh width.
const MARGIN: f64 = 0.45;
/// The same for the blocks and the square's edges.
const RIM: f64 = 0.35;

impl Mesh {
    /// Of the square from the origin whose sides have so many edges of length 1. Opposite sides match.
    pub(crate) fn unstructured(side: usize, seed: u64) -> Self {
        let inner = side as f64 - 2.0 * RIM;
        let blocks = (inner / BLOCK) as usize;
        let block = inner / blocks as f64;
        let mut chance = Chance::new(seed);
        let mut within = |index: usize| RIM + block * index as f64 + MARGIN + (block - 2.0 * MARGIN) * chance.uniform();
        let sown = Vec::from_iter((0..blocks * blocks).map(|index| [within(index % blocks), within(index / blocks)]));

        let fineness = Fineness { interface: 1.0, corner: 1.0, turn: 1.0, tolerance: 1e-4, most_triangles: usize::MAX };
        let sketch = Sketch { room: Room::cell([side as f64; 2]), interfaces: Vec::new(), phase: &|_| 0 };
        let meshed = Drawing::new(&sketch, &fineness)
            .and_then(|mut drawing| fill::fill(drawing.space(&fineness)?, &drawing, &sown, &fineness));
        meshed.expect("any number of triangles is allowed").mesh
    }
}
