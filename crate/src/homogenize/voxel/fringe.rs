//! What the preconditioner of trilinear elements adds where a void cuts through voxels.
//!
//! A node that has only slivers of solid is far softer than the uniform medium takes it to be. Each such
//! node would be a slow error of its own, so it also moves by its own force over its own stiffness.

use super::layout::{Ends, Layout};
use super::voxels::Voxels;
use crate::tensor::Tensor;

/// Of the compliance that the uniform medium lacks. The nodes of a sliver all move at once, and would overshoot with more.
const SHARE: f32 = 0.3;

/// Each node of the surface, by its place in the first component, with the compliance that is added there.
pub(super) struct Fringe(Vec<(u32, f32)>);

impl Fringe {
    /// For the uniform medium of this `reference`. Nodes on the faces of a box may be held, and are left out.
    pub fn new(voxels: &Voxels, layout: Layout, reference: Tensor) -> Self {
        let [columns, rows, planes] = layout.voxels;
        let stiffness = node_stiffness(voxels, reference) as f32;
        let first = usize::from(layout.ends != Ends::Periodic);
        let mut nodes = Vec::new();
        let mut before = voxels.solidity((first + planes - 1) % planes);
        let mut round_edges = vec![0.0; columns];
        for plane in first..planes {
            let after = voxels.solidity(plane);
            before.iter_mut().zip(&after).for_each(|(sum, own)| *sum += own);
            for row in first..rows {
                let [below, above] = [(row + rows - 1) % rows, row].map(|own| &before[own * columns..][..columns]);
                round_edges.iter_mut().zip(below.iter().zip(above)).for_each(|(sum, (one, other))| *sum = one + other);
                let mut left = round_edges[(first + columns - 1) % columns];
                for (column, &right) in round_edges.iter().enumerate().skip(first) {
                    let solidity = (left + right) / 8.0;
                    if solidity > 0.0 && solidity < 1.0 {
                        let place = layout.start(0, row, plane) + column;
                        nodes.push((place as u32, SHARE * (solidity.recip() - 1.0) / stiffness));
                    }
                    left = right;
                }
            }
            before = after;
        }
        Self(nodes)
    }

    /// Adds to the `values` of one component what its `forces` move the nodes by.
    #[inline(never)]
    pub fn yield_to(&self, forces: &[f32], values: &mut [f32]) {
        for &(place, compliance) in &self.0 {
            values[place as usize] += compliance * forces[place as usize];
        }
    }
}

/// The diagonal of the uniform medium's stiffness, as a mean over the components.
fn node_stiffness(voxels: &Voxels, reference: Tensor) -> f64 {
    /// The integral of the square of a shape function's derivative, over its eight unit cubes.
    const SQUARED_SLOPE: f64 = 8.0 / 9.0;
    let of_term = |(_, axis, entry, factor): (usize, usize, usize, f64)| {
        reference[(entry, entry)] * (factor / voxels.spacing[axis]).powi(2)
    };
    SQUARED_SLOPE * voxels.physics.terms().map(of_term).sum::<f64>() / voxels.physics.components() as f64
}
