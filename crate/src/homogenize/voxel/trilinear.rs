//! The stiffness of trilinear elements, a strip of a row of voxels at a time.
//!
//! On a voxel with coordinates ξ from −1 to 1, a function is a sum of eight *modes*: the products of some of ξ₁, ξ₂ and
//! ξ₃. A mode is named by the bits of those axes, and its amplitude is a sum or difference of the corners' values. The
//! gradient is made of seven modes, which are orthogonal, so the energy is a sum over them.

use super::laws::{Anisotropic, Coefficients, Gradient, Isotropic, Law};
use super::layout::Layout;
use super::vectors::blocks;
use super::voxels::Voxels;
use crate::linalg::singles::{Block, OnSingles, Singles, WIDTH, dispatch};
use std::marker::PhantomData;
use std::ops::{Add, Sub};

/// The most blocks in a strip. Its arrays fit in the nearest cache, and their fixed size spares all checks of indices.
const BLOCKS: usize = 16;

/// By component, for each mode in ξ₂ and ξ₃: a number for each node along a strip.
#[repr(align(32))]
struct Runs([[[f32; (BLOCKS + 1) * WIDTH]; 4]; 3]);

pub(super) struct Trilinear<'a> {
    coefficients: Coefficients<'a>,
    strip: Box<Strip>,
}

/// What the work on some voxels of one row needs.
struct Strip {
    layout: Layout,
    /// From the sum that is a mode's amplitude to its derivative along each axis.
    slopes: [f32; 3],
    /// Its row along x₂ and x₃, its first column, and how many voxels it has.
    place: [usize; 2],
    first: usize,
    length: usize,
    /// The modes of the values, and of the forces that each voxel puts on its left and on its right nodes.
    values: Runs,
    on_left: Runs,
    on_right: Runs,
}

/// By component and axis, a sum of the flux for each lane.
type Sums = [[[f64; WIDTH]; 3]; 3];

impl<'a> Trilinear<'a> {
    pub fn new(voxels: &'a Voxels, layout: Layout, unit: f64) -> Self {
        let [values, on_left, on_right] = [0; 3].map(|_| Runs([[[0.0; (BLOCKS + 1) * WIDTH]; 4]; 3]));
        let slopes = voxels.spacing.map(|side| (0.25 / side) as f32);
        let strip = Strip { layout, slopes, place: [0; 2], first: 0, length: 0, values, on_left, on_right };
        Self { coefficients: Coefficients::new(voxels, unit), strip: Box::new(strip) }
    }

    /// Puts in `forces` those of the function that is `values` plus one of uniform `gradient`. Returns the sum of its
    /// flux over the voxels.
    pub fn apply(&mut self, values: &[f32], gradient: [[f32; 3]; 3], forces: &mut [f32]) -> [[f64; 3]; 3] {
        let mut flux = Sums::default();
        forces.fill(0.0);
        for (row, place) in self.strip.layout.rows().enumerate() {
            if !self.coefficients.is_void(row) {
                self.strip.place = place;
                self.add_row(row, values, gradient, forces, &mut flux);
            }
        }
        flux.map(|by_axis| by_axis.map(|lanes| lanes.iter().sum()))
    }

    #[inline(never)]
    fn add_row(&mut self, row: usize, values: &[f32], gradient: [[f32; 3]; 3], forces: &mut [f32], flux: &mut Sums) {
        let Self { coefficients, strip } = self;
        let is_isotropic = coefficients.take(row);
        let are_cubes = strip.slopes == [strip.slopes[0]; 3];
        let columns = strip.layout.voxels[0];
        for first in (0..columns).step_by(BLOCKS * WIDTH) {
            (strip.first, strip.length) = (first, (columns - first).min(BLOCKS * WIDTH));
            dispatch(Gather { strip, values });
            let components = strip.layout.physics.components();
            let work = Work { strip, coefficients, gradient, flux };
            match (components, is_isotropic, are_cubes) {
                (1, true, _) => dispatch(Respond::<Isotropic, 1, 1, false>(work, PhantomData)),
                (1, false, _) => dispatch(Respond::<Anisotropic, 1, 6, false>(work, PhantomData)),
                (_, true, true) => dispatch(Respond::<Isotropic, 3, 2, true>(work, PhantomData)),
                (_, true, false) => dispatch(Respond::<Isotropic, 3, 2, false>(work, PhantomData)),
                (_, false, _) => dispatch(Respond::<Anisotropic, 3, 21, false>(work, PhantomData)),
            }
            dispatch(Scatter { strip, forces });
        }
    }
}

impl Strip {
    #[inline(always)]
    fn blocks(&self) -> usize {
        self.length.div_ceil(WIDTH).min(BLOCKS)
    }

    /// The four rows of nodes round it.
    #[inline(always)]
    fn starts(&self, component: usize) -> [usize; 4] {
        let [row, plane] = self.place;
        [
            self.layout.start(component, row, plane),
            self.layout.start(component, row + 1, plane),
            self.layout.start(component, row, plane + 1),
            self.layout.start(component, row + 1, plane + 1),
        ]
    }

    /// The column of the nodes after its last voxel. Across a period that is the first.
    #[inline(always)]
    fn last_column(&self) -> usize {
        if self.first + self.length == self.layout.unknowns[0] { 0 } else { self.first + self.length }
    }
}

/// Writes the body out for each of the values, so that all that depends on them is known to the compiler.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),+] $body:block) => {
        $({
            let $name: usize = $value;
            $body
        })+
    };
}

/// From the values at the corners of a square to its modes.
#[inline(always)]
fn to_modes<T: Copy + Add<Output = T> + Sub<Output = T>>([a, b, c, d]: [T; 4]) -> [T; 4] {
    let (sums, differences) = ([b + a, d + c], [b - a, d - c]);
    [sums[1] + sums[0], differences[1] + differences[0], sums[1] - sums[0], differences[1] - differences[0]]
}

/// From the forces on the modes of a square to those on its corners.
#[inline(always)]
fn to_corners<T: Copy + Add<Output = T> + Sub<Output = T>>([a, b, c, d]: [T; 4]) -> [T; 4] {
    let (sums, differences) = ([a - c, a + c], [b - d, b + d]);
    [sums[0] - differences[0], sums[0] + differences[0], sums[1] - differences[1], sums[1] + differences[1]]
}

struct Gather<'a> {
    strip: &'a mut Strip,
    values: &'a [f32],
}

impl OnSingles for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self { strip, values } = self;
        let (count, first, length, last) = (strip.blocks(), strip.first, strip.length, strip.last_column());
        for component in 0..strip.layout.physics.components() {
            let [a, b, c, d] = strip.starts(component);
            let runs = &mut strip.values.0[component];
            let near = [blocks(&values[a + first..], count), blocks(&values[b + first..], count)];
            let far = [blocks(&values[c + first..], count), blocks(&values[d + first..], count)];
            for x in 0..count {
                let modes =
                    to_modes([S::load(&near[0][x]), S::load(&near[1][x]), S::load(&far[0][x]), S::load(&far[1][x])]);
                unrolled!(mode in [0, 1, 2, 3] { modes[mode].put(&mut runs[mode], x * WIDTH); });
            }
            let modes = to_modes([values[a + last], values[b + last], values[c + last], values[d + last]]);
            unrolled!(mode in [0, 1, 2, 3] { runs[mode][length] = modes[mode]; });
        }
    }
}

struct Work<'a> {
    strip: &'a mut Strip,
    coefficients: &'a Coefficients<'a>,
    gradient: [[f32; 3]; 3],
    flux: &'a mut Sums,
}

/// From the values' modes to the forces', for a function of `N` components under a law of `R` numbers. If the voxels
/// `ARE_CUBES`, the slopes multiply those few numbers, and not each entry of the gradient and of the flux.
struct Respond<'a, L, const N: usize, const R: usize, const ARE_CUBES: bool>(Work<'a>, PhantomData<L>);

impl<L: Law<N, R>, const N: usize, const R: usize, const ARE_CUBES: bool> OnSingles
    for Respond<'_, L, N, R, ARE_CUBES>
{
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Work { strip, coefficients, mut gradient, flux } = self.0;
        let (count, slopes) = (strip.blocks(), strip.slopes);
        let scale = if ARE_CUBES { slopes[0] } else { 1.0 };
        gradient.as_flattened_mut().iter_mut().for_each(|entry| *entry /= scale);
        let mut laws: [&[Block]; R] = [&[]; R];
        for (index, law) in laws.iter_mut().enumerate() {
            *law = blocks(&coefficients.rows[index * coefficients.stride + strip.first..], count);
        }
        let mut total = [[S::nothing(); 3]; N];
        for block in 0..count {
            let x = block * WIDTH;
            let mut numbers = [S::nothing(); R];
            for (number, law) in numbers.iter_mut().zip(laws) {
                *number = S::load(&law[block]);
            }
            let mut modes = [[S::nothing(); 8]; N];
            unrolled!(component in [0, 1, 2] { if component < N { unrolled!(across in [0, 1, 2, 3] {
                let run = &strip.values.0[component][across];
                let (left, right) = (S::at(run, x), S::at(run, x + 1));
                modes[component][2 * across] = right + left;
                modes[component][2 * across + 1] = right - left;
            }); }});

            let mut forces = [[S::nothing(); 8]; N];
            unrolled!(mode in [0, 1, 2, 3, 4, 5, 6] {
                let own = Self::respond(mode, numbers, &modes, slopes, gradient, &mut forces);
                unrolled!(component in [0, 1, 2] { if mode == 0 && component < N { unrolled!(axis in [0, 1, 2] {
                    total[component][axis] = total[component][axis] + own[component][axis];
                }); }});
            });

            unrolled!(component in [0, 1, 2] { if component < N { unrolled!(across in [0, 1, 2, 3] {
                let (even, odd) = (forces[component][2 * across], forces[component][2 * across + 1]);
                (even - odd).put(&mut strip.on_left.0[component][across], x);
                (even + odd).put(&mut strip.on_right.0[component][across], x + 1);
            }); }});
        }
        unrolled!(component in [0, 1, 2] { if component < N { unrolled!(axis in [0, 1, 2] {
            let lanes = (S::splat(scale.recip()) * total[component][axis]).store();
            unrolled!(lane in [0, 1, 2, 3, 4, 5, 6, 7] { flux[component][axis][lane] += f64::from(lanes[lane]); });
        }); }});
    }
}

impl<L: Law<N, R>, const N: usize, const R: usize, const ARE_CUBES: bool> Respond<'_, L, N, R, ARE_CUBES> {
    /// Adds the forces of one `mode` of the gradient, and returns its flux. A mode's derivative is the mode without that axis.
    #[inline(always)]
    fn respond<S: Singles>(
        mode: usize,
        mut numbers: [S; R],
        modes: &[[S; 8]; N],
        slopes: [f32; 3],
        uniform: [[f32; 3]; 3],
        forces: &mut [[S; 8]; N],
    ) -> Gradient<S, N> {
        // The mean of ξ² is a third.
        let weight = [1.0, 1.0 / 3.0, 1.0 / 9.0][mode.count_ones() as usize];
        if ARE_CUBES {
            for number in &mut numbers {
                *number = S::splat(weight * slopes[0] * slopes[0]) * *number;
            }
        }
        let mut gradient = [[S::nothing(); 3]; N];
        unrolled!(component in [0, 1, 2] { unrolled!(axis in [0, 1, 2] { if component < N && mode & 1 << axis == 0 {
            let load = if mode == 0 { S::splat(uniform[component][axis]) } else { S::nothing() };
            let rise = modes[component][mode | 1 << axis];
            gradient[component][axis] = if ARE_CUBES { rise } else { S::splat(slopes[axis]) * rise } + load;
        }}); });
        let flux = L::flux(&numbers, gradient);
        unrolled!(component in [0, 1, 2] { unrolled!(axis in [0, 1, 2] { if component < N && mode & 1 << axis == 0 {
            let (force, own) = (&mut forces[component][mode | 1 << axis], flux[component][axis]);
            *force = *force + if ARE_CUBES { own } else { S::splat(weight * slopes[axis]) * own };
        }}); });
        flux
    }
}

struct Scatter<'a> {
    strip: &'a mut Strip,
    forces: &'a mut [f32],
}

impl OnSingles for Scatter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self { strip, forces } = self;
        let (count, first, length, last) = (strip.blocks(), strip.first, strip.length, strip.last_column());
        for component in 0..strip.layout.physics.components() {
            let starts = strip.starts(component);
            let (left, right) = (&mut strip.on_left.0[component], &mut strip.on_right.0[component]);
            let mut at_end = [0.0; 4];
            unrolled!(mode in [0, 1, 2, 3] { at_end[mode] = std::mem::take(&mut right[mode][length]); });
            // Across a short period two of the rows are one, so each is added to by itself.
            for x in 0..count {
                let mut modes = [S::nothing(); 4];
                unrolled!(mode in [0, 1, 2, 3] { modes[mode] = S::at(&left[mode], x * WIDTH) + S::at(&right[mode], x * WIDTH); });
                let corners = to_corners(modes);
                unrolled!(corner in [0, 1, 2, 3] { corners[corner].put(&mut left[corner], x * WIDTH); });
            }
            let at_end = to_corners(at_end);
            unrolled!(corner in [0, 1, 2, 3] {
                let sums = &mut forces[starts[corner] + first..].as_chunks_mut().0[..count];
                for (sum, own) in sums.iter_mut().zip(left[corner].as_chunks().0) {
                    *sum = (S::load(sum) + S::load(own)).store();
                }
                forces[starts[corner] + last] += at_end[corner];
            });
        }
    }
}
