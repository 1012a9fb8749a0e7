//! Finite volumes for an isotropic conductor: between the middles of two voxels, their halves resist in series.

use super::laws::Coefficients;
use super::layout::{Ends, Layout};
use super::vectors::blocks;
use super::voxels::Voxels;
use crate::linalg::singles::{Block, OnSingles, Singles, WIDTH, dispatch};
use crate::linalg::transform::Waves;

pub(super) struct FiniteVolumes {
    pub layout: Layout,
    pub resistances: Resistances,
    /// One over each side of a voxel.
    pub slopes: [f32; 3],
    /// Beyond a face that is not periodic lies the mirror image of the voxel within, whose value has this sign.
    pub signs: [f32; 3],
    /// Along a row: 1 for each voxel, and 0 for what pads it.
    inside: Vec<f32>,
}

/// They are infinite in a void, and in what pads a row.
pub(super) struct Resistances {
    /// Of half of each voxel, laid out as the unknowns are. If the `faces` have their own, it is one row of zeros.
    pub halves: Vec<f32>,
    /// Along each axis, of the face before each voxel and of that after the last. They are laid out as the corners are.
    pub faces: Option<(Layout, [Vec<f32>; 3])>,
}

/// The voxel beside another along an axis, and the factor of its value.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub index: usize,
    pub sign: f32,
}

/// The faces round one row of voxels. The resistance of each is the voxel's `own` part, and the part beyond.
pub(super) struct Faces<'a> {
    pub own: &'a [f32],
    /// Beyond the face after each voxel of the row.
    pub ahead: &'a [f32],
    /// Beyond the faces before and after it, along x₂ and x₃.
    pub beside: [[&'a [f32]; 2]; 2],
    /// The whole resistances of the two faces at the row's ends.
    pub ends: [f32; 2],
}

impl FiniteVolumes {
    pub fn new(voxels: &Voxels, layout: Layout, unit: f64, parities: [bool; 3]) -> Self {
        let mut coefficients = Coefficients::new(voxels, unit);
        let mut halves = Vec::with_capacity(layout.length());
        for (index, [row, plane]) in layout.rows().enumerate() {
            coefficients.take(index);
            halves.resize(layout.start(0, row, plane), f32::INFINITY);
            // A void may be a negative zero.
            halves.extend(coefficients.rows[..layout.row].iter().map(|conductivity| 0.5 / conductivity.abs()));
        }
        halves.resize(layout.length(), f32::INFINITY);
        let sign = |axis| if layout.waves(0, axis, parities) == (Waves::OnCells { odd: true }) { -1.0 } else { 1.0 };
        let slopes = voxels.spacing.map(|side| side.recip() as f32);
        Self::with(layout, Resistances { halves, faces: None }, slopes, [0, 1, 2].map(sign))
    }

    pub fn with(layout: Layout, resistances: Resistances, slopes: [f32; 3], signs: [f32; 3]) -> Self {
        let inside = (0..layout.row).map(|column| f32::from(column < layout.voxels[0])).collect();
        Self { layout, resistances, slopes, signs, inside }
    }

    /// Those before and after the voxel with this `index` along an `axis`.
    #[inline(always)]
    pub fn neighbours(&self, axis: usize, index: usize) -> [Neighbour; 2] {
        let last = self.layout.voxels[axis] - 1;
        let wraps = self.layout.ends == Ends::Periodic;
        let mirrored = Neighbour { index, sign: self.signs[axis] };
        let before = Neighbour { index: if index == 0 { last } else { index - 1 }, sign: 1.0 };
        let after = Neighbour { index: if index == last { 0 } else { index + 1 }, sign: 1.0 };
        [if index > 0 || wraps { before } else { mirrored }, if index < last || wraps { after } else { mirrored }]
    }

    /// Of the row at this `place` along x₂ and x₃.
    #[inline(always)]
    pub fn faces(&self, [row, plane]: [usize; 2]) -> Faces<'_> {
        let Self { layout, resistances: Resistances { halves, faces }, .. } = self;
        let (length, count) = (layout.row, layout.voxels[0]);
        if let Some((corners, [along, in_plane, across])) = faces {
            let start = corners.start(0, row, plane);
            let in_plane = [&in_plane[start..][..length], &in_plane[start + corners.row..][..length]];
            let across = [&across[start..][..length], &across[start + corners.plane..][..length]];
            let ends = [along[start], along[start + count]];
            return Faces { own: halves, ahead: &along[start + 1..][..length], beside: [in_plane, across], ends };
        }
        let start = layout.start(0, row, plane);
        let own = &halves[start..][..length];
        let [first, last] = [self.neighbours(0, 0)[0], self.neighbours(0, count - 1)[1]];
        let ends = [own[0] + own[first.index], own[count - 1] + own[last.index]];
        Faces { own, ahead: &halves[start + 1..][..length], beside: self.rows_beside(halves, [row, plane]), ends }
    }

    /// The `numbers` of the rows before and after one, along x₂ and x₃.
    #[inline(always)]
    fn rows_beside<'a>(&self, numbers: &'a [f32], [row, plane]: [usize; 2]) -> [[&'a [f32]; 2]; 2] {
        let ([below, above], [behind, before]) = (self.neighbours(1, row), self.neighbours(2, plane));
        let Layout { row: length, plane: area, .. } = self.layout;
        let in_plane = [plane * area + below.index * length, plane * area + above.index * length];
        let across = [behind.index * area + row * length, before.index * area + row * length];
        [
            [&numbers[in_plane[0]..][..length], &numbers[in_plane[1]..][..length]],
            [&numbers[across[0]..][..length], &numbers[across[1]..][..length]],
        ]
    }

    /// Room for the fluxes through the faces along one row.
    pub fn room(&self) -> Vec<f32> {
        vec![0.0; self.layout.row + 1]
    }

    /// Puts in `forces` minus the divergence of the flux of `values` plus a function of uniform `gradient`. Returns the
    /// sum of that flux over the voxels.
    pub fn apply(&self, values: &[f32], gradient: [f32; 3], forces: &mut [f32]) -> [f64; 3] {
        let (mut flux, mut room) = ([0.0; 3], self.room());
        for place in self.layout.rows() {
            let forces = &mut forces[self.layout.start(0, place[0], place[1])..][..self.layout.row];
            let own = dispatch(Loaded { row: Row { grid: self, values, place, room: &mut room }, gradient, forces });
            flux.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
        flux
    }
}

/// The `values` round one row of voxels.
pub(super) struct Row<'a> {
    pub grid: &'a FiniteVolumes,
    pub values: &'a [f32],
    pub place: [usize; 2],
    pub room: &'a mut [f32],
}

impl Row<'_> {
    /// Puts its `forces` there. If it `IS_LOADED` by the `gradient`, returns twice its flux, summed by lanes.
    #[inline(always)]
    pub fn balance<S: Singles, const IS_LOADED: bool>(self, gradient: [f32; 3], forces: &mut [f32]) -> [S; 3] {
        let Self { grid, values, place, room } = self;
        let (faces, beside) = (grid.faces(place), grid.rows_beside(values, place));
        let (count, last) = (grid.layout.row / WIDTH, grid.layout.voxels[0] - 1);
        let values = &values[grid.layout.start(0, place[0], place[1])..];
        let (own, next) = (blocks(values, count), blocks(&values[1..], count));
        let (halves, ahead) = (blocks(faces.own, count), blocks(faces.ahead, count));
        // Each flux is over the slope of its axis, which is put back once for both faces.
        let [first, second, third] = grid.slopes;
        let rises =
            if IS_LOADED { [gradient[0] / first, gradient[1] / second, gradient[2] / third] } else { [-0.0; 3] };

        let along = &mut room[1..].as_chunks_mut().0[..count];
        for x in 0..count {
            let rise = S::load(&next[x]) - S::load(&own[x]) + S::splat(rises[0]);
            along[x] = (rise / (S::load(&halves[x]) + S::load(&ahead[x]))).store();
        }
        let [before, after] = [grid.neighbours(0, 0)[0], grid.neighbours(0, last)[1]];
        room[0] = (values[0] - before.sign * values[before.index] + rises[0]) / faces.ends[0];
        room[last + 1] = (after.sign * values[after.index] - values[last] + rises[0]) / faces.ends[1];

        let (entering, leaving, inside) = (blocks(room, count), blocks(&room[1..], count), blocks(&grid.inside, count));
        let in_plane = Across::new(beside[0], faces.beside[0], grid.neighbours(1, place[0]), count);
        let across = Across::new(beside[1], faces.beside[1], grid.neighbours(2, place[1]), count);
        let forces = &mut forces.as_chunks_mut().0[..count];
        let mut total = [S::nothing(); 3];
        for x in 0..count {
            let (value, half, inside) = (S::load(&own[x]), S::load(&halves[x]), S::load(&inside[x]));
            let [left, right] = [S::load(&entering[x]), S::load(&leaving[x])];
            let [below, above] = in_plane.fluxes(x, value, half, rises[1]);
            let [behind, before] = across.fluxes(x, value, half, rises[2]);
            let force = S::splat(first * first) * inside * (left - right)
                + S::splat(second * second) * (below - above)
                + S::splat(third * third) * (behind - before);
            forces[x] = force.store();
            if IS_LOADED {
                total = [total[0] + inside * (left + right), total[1] + (below + above), total[2] + (behind + before)];
            }
        }
        [S::splat(first) * total[0], S::splat(second) * total[1], S::splat(third) * total[2]]
    }
}

/// The rows before and after one along an axis.
struct Across<'a> {
    values: [&'a [Block]; 2],
    resistances: [&'a [Block]; 2],
    signs: [f32; 2],
}

impl<'a> Across<'a> {
    #[inline(always)]
    fn new(values: [&'a [f32]; 2], resistances: [&'a [f32]; 2], neighbours: [Neighbour; 2], count: usize) -> Self {
        Self {
            values: [blocks(values[0], count), blocks(values[1], count)],
            resistances: [blocks(resistances[0], count), blocks(resistances[1], count)],
            signs: [neighbours[0].sign, neighbours[1].sign],
        }
    }

    /// Through the faces before and after block `x`, which has this `value` and this `half` of their resistances.
    #[inline(always)]
    fn fluxes<S: Singles>(&self, x: usize, value: S, half: S, rise: f32) -> [S; 2] {
        let entering = value - S::splat(self.signs[0]) * S::load(&self.values[0][x]) + S::splat(rise);
        let leaving = S::splat(self.signs[1]) * S::load(&self.values[1][x]) - value + S::splat(rise);
        [entering / (half + S::load(&self.resistances[0][x])), leaving / (half + S::load(&self.resistances[1][x]))]
    }
}

struct Loaded<'a> {
    row: Row<'a>,
    gradient: [f32; 3],
    forces: &'a mut [f32],
}

impl OnSingles for Loaded<'_> {
    type Output = [f64; 3];

    #[inline(always)]
    fn run<S: Singles>(self) -> [f64; 3] {
        let twice = self.row.balance::<S, true>(self.gradient, self.forces);
        [twice[0].sum() / 2.0, twice[1].sum() / 2.0, twice[2].sum() / 2.0]
    }
}
