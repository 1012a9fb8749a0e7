//! Finite volumes for an isotropic conductor: the flux through a face has the harmonic mean of its two voxels.

use super::laws::Coefficients;
use super::layout::{Ends, Layout};
use super::voxels::Voxels;
use crate::linalg::singles::{OnSingles, Singles, WIDTH, dispatch};
use crate::linalg::transform::Waves;

pub(super) struct FiniteVolumes {
    pub layout: Layout,
    /// Laid out as the unknowns are.
    pub conductivities: Vec<f32>,
    /// One over each side of a voxel.
    pub slopes: [f32; 3],
    /// Beyond a face that is not periodic lies the mirror image of the voxel within, whose value has this sign.
    pub signs: [f32; 3],
    /// The conductivities and the values of one row, with the voxel beyond either end.
    padded: [Vec<f32>; 2],
}

/// The voxel beside another along an axis, and the factor of its value.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub index: usize,
    pub sign: f32,
}

impl FiniteVolumes {
    pub fn new(voxels: &Voxels, layout: Layout, unit: f64, parities: [bool; 3]) -> Self {
        let mut coefficients = Coefficients::new(voxels, unit);
        let mut conductivities = vec![0.0; layout.length()];
        for row in 0..layout.voxels[1] * layout.voxels[2] {
            coefficients.take(row);
            let start = layout.start(0, row % layout.voxels[1], row / layout.voxels[1]);
            conductivities[start..][..layout.row].copy_from_slice(&coefficients.rows[..layout.row]);
        }
        let sign = |axis| if layout.waves(0, axis, parities) == (Waves::OnCells { odd: true }) { -1.0 } else { 1.0 };
        let slopes = voxels.spacing.map(|side| side.recip() as f32);
        Self {
            layout,
            conductivities,
            slopes,
            signs: [0, 1, 2].map(sign),
            padded: [0; 2].map(|_| vec![0.0; layout.row + 2]),
        }
    }

    /// Those before and after the voxel with this `index` along an `axis`.
    #[inline]
    pub fn neighbours(&self, axis: usize, index: usize) -> [Neighbour; 2] {
        let last = self.layout.voxels[axis] - 1;
        let beyond = |across: usize| match self.layout.ends {
            Ends::Periodic => Neighbour { index: across, sign: 1.0 },
            _ => Neighbour { index, sign: self.signs[axis] },
        };
        [
            if index == 0 { beyond(last) } else { Neighbour { index: index - 1, sign: 1.0 } },
            if index == last { beyond(0) } else { Neighbour { index: index + 1, sign: 1.0 } },
        ]
    }

    /// Puts in `forces` minus the divergence of the flux of `values` plus a function of uniform `gradient`. Returns the
    /// sum of that flux over the voxels.
    pub fn apply(&mut self, values: &[f32], gradient: [f32; 3], forces: &mut [f32]) -> [f64; 3] {
        let Layout { voxels, row: length, .. } = self.layout;
        let ends = [self.neighbours(0, 0)[0], self.neighbours(0, voxels[0] - 1)[1]];
        let mut flux = [0.0; 3];
        for (row, plane) in (0..voxels[2]).flat_map(|plane| (0..voxels[1]).map(move |row| (row, plane))) {
            let start = self.layout.start(0, row, plane);
            for (which, (padded, own)) in self.padded.iter_mut().zip([&self.conductivities, values]).enumerate() {
                padded[1..=length].copy_from_slice(&own[start..start + length]);
                for (place, end) in [0, voxels[0] + 1].into_iter().zip(ends) {
                    padded[place] = own[start + end.index] * if which == 0 { 1.0 } else { end.sign };
                }
            }
            let in_plane = self.neighbours(1, row).map(|own| (self.layout.start(0, own.index, plane), own.sign));
            let across = self.neighbours(2, plane).map(|own| (self.layout.start(0, row, own.index), own.sign));
            let forces = &mut forces[start..start + length];
            let own = dispatch(Balance { grid: self, values, start, beside: [in_plane, across], gradient, forces });
            flux.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
        flux
    }
}

/// Of one row.
struct Balance<'a> {
    grid: &'a FiniteVolumes,
    values: &'a [f32],
    start: usize,
    /// Along x₂ and x₃, where the rows before and after it start, with their signs.
    beside: [[(usize, f32); 2]; 2],
    gradient: [f32; 3],
    forces: &'a mut [f32],
}

/// Half the flux through a face between two voxels, each given by its conductivity and its value.
#[inline(always)]
fn half_flux<S: Singles>(before: [S; 2], after: [S; 2], slope: f32, gradient: f32) -> S {
    let half_mean = before[0] * after[0] / (before[0] + after[0] + S::splat(f32::MIN_POSITIVE));
    half_mean * (S::splat(slope) * (after[1] - before[1]) + S::splat(gradient))
}

impl Balance<'_> {
    #[inline(always)]
    fn voxels<S: Singles>(&self, (start, sign): (usize, f32), x: usize) -> [S; 2] {
        [S::at(&self.grid.conductivities, start + x), S::splat(sign) * S::at(self.values, start + x)]
    }

    /// Adds to the `total` flux, and returns the force.
    #[inline(always)]
    fn along<S: Singles>(&self, axis: usize, [before, own, after]: [[S; 2]; 3], total: &mut [S; 3]) -> S {
        let (slope, gradient) = (self.grid.slopes[axis], self.gradient[axis]);
        let (entering, leaving) = (half_flux(before, own, slope, gradient), half_flux(own, after, slope, gradient));
        total[axis] = total[axis] + (entering + leaving);
        S::splat(2.0 * slope) * (entering - leaving)
    }
}

impl OnSingles for Balance<'_> {
    type Output = [f64; 3];

    #[inline(always)]
    fn run<S: Singles>(self) -> [f64; 3] {
        let [conductivities, values] = &self.grid.padded;
        let [in_plane, across] = self.beside;
        let mut total = [S::nothing(); 3];
        for x in (0..self.forces.len()).step_by(WIDTH) {
            let own = [S::at(&self.grid.conductivities, self.start + x), S::at(self.values, self.start + x)];
            let left = [S::at(conductivities, x), S::at(values, x)];
            let right = [S::at(conductivities, x + 2), S::at(values, x + 2)];
            let force = self.along(0, [left, own, right], &mut total)
                + self.along(1, [self.voxels(in_plane[0], x), own, self.voxels(in_plane[1], x)], &mut total)
                + self.along(2, [self.voxels(across[0], x), own, self.voxels(across[1], x)], &mut total);
            force.put(self.forces, x);
        }
        [total[0].sum(), total[1].sum(), total[2].sum()]
    }
}
