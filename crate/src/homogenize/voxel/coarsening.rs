//! From finite volumes to coarser ones, each of which is a box of eight. A coarse face conducts as its fine ones do side
//! by side, so the coarse grid knows where a pore is closed.

use super::finite_volumes::{FiniteVolumes, Resistances};
use super::layout::{Ends, Layout, Method};

/// A potential that is constant on each box has twice the energy of the smooth one that it stands for, so the coarse
/// faces conduct less by nearly that factor. At 2 or more, a cycle would not be sure to converge.
const SOFTENING: f32 = 1.8;

/// The conductances of the faces round one row of voxels.
struct Conductances {
    /// Before each voxel of the row, and after the last.
    along: Vec<f32>,
    /// Before and after the row, along x₂ and x₃.
    beside: [[Vec<f32>; 2]; 2],
}

impl Conductances {
    fn take(&mut self, grid: &FiniteVolumes, place: [usize; 2]) {
        let faces = grid.faces(place);
        in_series(faces.own, faces.ahead, &mut self.along[1..]);
        [self.along[0], self.along[grid.layout.voxels[0]]] = faces.ends.map(f32::recip);
        for (conductances, beyond) in self.beside.iter_mut().flatten().zip(faces.beside.as_flattened()) {
            in_series(faces.own, beyond, conductances);
        }
    }

    /// Puts in `compliances` one over the diagonal of the row's stiffness, or zero for a voxel that touches no other.
    fn invert_diagonal(&self, grid: &FiniteVolumes, place: [usize; 2], compliances: &mut [f32]) {
        // A face with the voxel's own image beyond it counts twice if that is odd, and else not at all.
        let weights = |axis: usize, index: usize| {
            let weight = |other: usize, sign: f32| if other == index { 1.0 - sign } else { 1.0 };
            grid.neighbours(axis, index).map(|own| grid.slopes[axis].powi(2) * weight(own.index, own.sign))
        };
        let (count, within) = (compliances.len(), grid.slopes[0].powi(2));
        for (diagonal, (left, right)) in compliances.iter_mut().zip(self.along.iter().zip(&self.along[1..])) {
            *diagonal = within * (left + right);
        }
        for end in [0, count - 1] {
            let [left, right] = weights(0, end);
            compliances[end] = left * self.along[end] + right * self.along[end + 1];
        }
        for (axis, beside) in self.beside.iter().enumerate() {
            for (weight, conductances) in weights(axis + 1, place[axis]).into_iter().zip(beside) {
                compliances.iter_mut().zip(conductances).for_each(|(diagonal, own)| *diagonal += weight * own);
            }
        }
        compliances.iter_mut().for_each(|own| *own = if *own >= f32::MIN_POSITIVE { own.recip() } else { 0.0 });
    }

    /// Adds those that lie on the faces of boxes to the `sums`, which are laid out as the boxes' `corners`.
    fn add_to(&self, sums: &mut [Vec<f32>; 3], corners: &Layout, voxels: [usize; 3], place: [usize; 2]) {
        let start = corners.start(0, place[0] / 2, place[1] / 2);
        let along = &mut sums[0][start..][..corners.unknowns[0]];
        along.iter_mut().zip(self.along[..voxels[0]].chunks(2)).for_each(|(sum, pair)| *sum += pair[0]);
        along[corners.voxels[0]] += self.along[voxels[0]];
        for (axis, step) in [corners.row, corners.plane].into_iter().enumerate() {
            let [before, after] = &self.beside[axis];
            if place[axis].is_multiple_of(2) {
                add_pairs(before, &mut sums[axis + 1][start..][..corners.voxels[0]]);
            }
            if place[axis] + 1 == voxels[axis + 1] {
                add_pairs(after, &mut sums[axis + 1][start + step..][..corners.voxels[0]]);
            }
        }
    }
}

#[inline(never)]
fn in_series(own: &[f32], beyond: &[f32], conductances: &mut [f32]) {
    for (conductance, (own, beyond)) in conductances.iter_mut().zip(own.iter().zip(beyond)) {
        *conductance = (own + beyond).recip();
    }
}

/// Adds each pair of the `fine` numbers to one of the `sums`.
#[inline(never)]
pub(super) fn add_pairs(fine: &[f32], sums: &mut [f32]) {
    sums.iter_mut().zip(fine.as_chunks().0).for_each(|(sum, [left, right])| *sum += left + right);
}

/// One over the diagonal of a `grid`'s stiffness, and the grid of its boxes.
pub(super) fn coarsen(grid: &FiniteVolumes) -> (Vec<f32>, FiniteVolumes) {
    let fine = grid.layout;
    let boxes = fine.voxels.map(|count| count.div_ceil(2));
    let layout = Layout::new(fine.physics, fine.method, fine.ends, boxes);
    let corners = Layout::new(fine.physics, Method::Trilinear, Ends::Mirrored, boxes);
    let mut faces = [0; 3].map(|_| vec![0.0; corners.length()]);
    let mut compliances = vec![0.0; fine.length()];
    let mut row = Conductances { along: grid.room(), beside: [0; 2].map(|_| [0; 2].map(|_| vec![0.0; fine.row])) };
    for place in fine.rows() {
        row.take(grid, place);
        row.invert_diagonal(grid, place, &mut compliances[fine.start(0, place[0], place[1])..][..fine.voxels[0]]);
        row.add_to(&mut faces, &corners, fine.voxels, place);
    }
    faces.iter_mut().for_each(|sums| sums.iter_mut().for_each(|sum| *sum = SOFTENING / *sum));
    let resistances = Resistances { halves: vec![0.0; layout.row], faces: Some((corners, faces)) };
    (compliances, FiniteVolumes::with(layout, resistances, grid.slopes, grid.signs))
}
