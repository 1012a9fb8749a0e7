//! The stiffness of trilinear elements, a row of voxels at a time.
//!
//! On a voxel with coordinates ξ from −1 to 1, a function is a sum of eight *modes*: the products of some of ξ₁, ξ₂ and
//! ξ₃. A mode is named by the bits of those axes, and its amplitude is a sum or difference of the corners' values. The
//! gradient is made of seven modes, which are orthogonal, so the energy is a sum over them.

use super::laws::{Anisotropic, Coefficients, Gradient, Isotropic, Law};
use super::layout::{Ends, Layout};
use super::voxels::Voxels;
use crate::linalg::singles::{OnSingles, Singles, WIDTH, dispatch};
use std::marker::PhantomData;

pub(super) struct Trilinear<'a> {
    coefficients: Coefficients<'a>,
    rows: Rows,
}

/// What the work on one row of voxels needs.
struct Rows {
    layout: Layout,
    /// From the sum that is a mode's amplitude to its derivative along each axis.
    slopes: [f32; 3],
    /// Each of these has four runs for each component: along the row of nodes, the modes in ξ₂ and ξ₃ of the values,
    /// and of the forces that each voxel puts on its left and on its right nodes.
    values: Vec<f32>,
    on_left: Vec<f32>,
    on_right: Vec<f32>,
    run: usize,
}

impl<'a> Trilinear<'a> {
    pub fn new(voxels: &'a Voxels, layout: Layout, unit: f64) -> Self {
        let run = layout.row + 2 * WIDTH;
        let zeros = vec![0.0; 4 * layout.physics.components() * run];
        let slopes = voxels.spacing.map(|side| (0.25 / side) as f32);
        let rows = Rows { layout, slopes, values: zeros.clone(), on_left: zeros.clone(), on_right: zeros, run };
        Self { coefficients: Coefficients::new(voxels, unit), rows }
    }

    /// Puts in `forces` those of the function that is `values` plus one of uniform `gradient`. Returns the sum of its
    /// flux over the voxels.
    pub fn apply(&mut self, values: &[f32], gradient: [[f32; 3]; 3], forces: &mut [f32]) -> [[f64; 3]; 3] {
        let Layout { voxels, physics, .. } = self.rows.layout;
        let mut flux = [[0.0; 3]; 3];
        forces.fill(0.0);
        for row in 0..voxels[1] * voxels[2] {
            let place = [row % voxels[1], row / voxels[1]];
            dispatch(Gather { rows: &mut self.rows, values, place });
            let is_isotropic = self.coefficients.take(row);
            let work = Work { rows: &mut self.rows, coefficients: &self.coefficients, gradient, flux: &mut flux };
            match (physics.components(), is_isotropic) {
                (1, true) => dispatch(Respond::<Isotropic, 1, 1>(work, PhantomData)),
                (1, false) => dispatch(Respond::<Anisotropic, 1, 6>(work, PhantomData)),
                (_, true) => dispatch(Respond::<Isotropic, 3, 2>(work, PhantomData)),
                (_, false) => dispatch(Respond::<Anisotropic, 3, 21>(work, PhantomData)),
            }
            dispatch(Scatter { rows: &mut self.rows, forces, place });
        }
        flux
    }
}

/// The four rows of nodes round the row of voxels at this `place`.
#[inline(always)]
fn starts(layout: &Layout, component: usize, [row, plane]: [usize; 2]) -> [usize; 4] {
    [
        layout.start(component, row, plane),
        layout.start(component, row + 1, plane),
        layout.start(component, row, plane + 1),
        layout.start(component, row + 1, plane + 1),
    ]
}

struct Gather<'a> {
    rows: &'a mut Rows,
    values: &'a [f32],
    place: [usize; 2],
}

impl OnSingles for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Rows { layout, values: modes, run, .. } = self.rows;
        let run = *run;
        for (component, modes) in modes.chunks_exact_mut(4 * run).enumerate() {
            let [a, b, c, d] = starts(layout, component, self.place);
            for x in (0..layout.row).step_by(WIDTH) {
                let near = [S::at(self.values, a + x), S::at(self.values, b + x)];
                let far = [S::at(self.values, c + x), S::at(self.values, d + x)];
                let sums = [near[1] + near[0], far[1] + far[0]];
                let differences = [near[1] - near[0], far[1] - far[0]];
                (sums[1] + sums[0]).put(modes, x);
                (differences[1] + differences[0]).put(modes, run + x);
                (sums[1] - sums[0]).put(modes, 2 * run + x);
                (differences[1] - differences[0]).put(modes, 3 * run + x);
            }
            if layout.ends == Ends::Periodic {
                for own in modes.chunks_exact_mut(run) {
                    own[layout.voxels[0]] = own[0];
                }
            }
        }
    }
}

struct Work<'a> {
    rows: &'a mut Rows,
    coefficients: &'a Coefficients<'a>,
    gradient: [[f32; 3]; 3],
    flux: &'a mut [[f64; 3]; 3],
}

/// From the values' modes to the forces', for a function of `N` components under a law of `R` numbers.
struct Respond<'a, L, const N: usize, const R: usize>(Work<'a>, PhantomData<L>);

/// Writes the body out for each of the values, so that all that depends on them is known to the compiler.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),+] $body:block) => {
        $({
            let $name: usize = $value;
            $body
        })+
    };
}

impl<L: Law<N, R>, const N: usize, const R: usize> OnSingles for Respond<'_, L, N, R> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Work { rows, coefficients, gradient, flux } = self.0;
        let (run, slopes) = (rows.run, rows.slopes);
        let values = &rows.values[..];
        let mut total = [[S::nothing(); 3]; N];
        for x in (0..coefficients.stride).step_by(WIDTH) {
            let mut numbers = [S::nothing(); R];
            for (index, number) in numbers.iter_mut().enumerate() {
                *number = S::at(&coefficients.rows, index * coefficients.stride + x);
            }
            let mut modes = [[S::nothing(); 8]; N];
            unrolled!(component in [0, 1, 2] { if component < N { unrolled!(across in [0, 1, 2, 3] {
                let start = (4 * component + across) * run + x;
                let (left, right) = (S::at(values, start), S::at(values, start + 1));
                modes[component][2 * across] = right + left;
                modes[component][2 * across + 1] = right - left;
            }); }});

            let mut forces = [[S::nothing(); 8]; N];
            unrolled!(mode in [0, 1, 2, 3, 4, 5, 6] {
                let own = respond::<S, L, N, R>(mode, &numbers, &modes, slopes, gradient, &mut forces);
                unrolled!(component in [0, 1, 2] { if mode == 0 && component < N { unrolled!(axis in [0, 1, 2] {
                    total[component][axis] = total[component][axis] + own[component][axis];
                }); }});
            });

            unrolled!(component in [0, 1, 2] { if component < N { unrolled!(across in [0, 1, 2, 3] {
                let start = (4 * component + across) * run + x;
                let (even, odd) = (forces[component][2 * across], forces[component][2 * across + 1]);
                (even - odd).put(&mut rows.on_left, start);
                (even + odd).put(&mut rows.on_right, start + 1);
            }); }});
        }
        for (sums, total) in flux.iter_mut().zip(total) {
            for (sum, total) in sums.iter_mut().zip(total) {
                *sum += total.sum();
            }
        }
    }
}

/// Adds the forces of one `mode` of the gradient, and returns its flux. A mode's derivative is the mode without that axis.
#[inline(always)]
fn respond<S: Singles, L: Law<N, R>, const N: usize, const R: usize>(
    mode: usize,
    numbers: &[S; R],
    modes: &[[S; 8]; N],
    slopes: [f32; 3],
    uniform: [[f32; 3]; 3],
    forces: &mut [[S; 8]; N],
) -> Gradient<S, N> {
    let mut gradient = [[S::nothing(); 3]; N];
    unrolled!(component in [0, 1, 2] { unrolled!(axis in [0, 1, 2] { if component < N && mode & 1 << axis == 0 {
        let load = if mode == 0 { S::splat(uniform[component][axis]) } else { S::nothing() };
        gradient[component][axis] = S::splat(slopes[axis]) * modes[component][mode | 1 << axis] + load;
    }}); });
    let flux = L::flux(numbers, gradient);
    // The mean of ξ² is a third.
    let weight = [1.0, 1.0 / 3.0, 1.0 / 9.0][mode.count_ones() as usize];
    unrolled!(component in [0, 1, 2] { unrolled!(axis in [0, 1, 2] { if component < N && mode & 1 << axis == 0 {
        let force = &mut forces[component][mode | 1 << axis];
        *force = *force + S::splat(weight * slopes[axis]) * flux[component][axis];
    }}); });
    flux
}

struct Scatter<'a> {
    rows: &'a mut Rows,
    forces: &'a mut [f32],
    place: [usize; 2],
}

impl OnSingles for Scatter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Rows { layout, on_left, on_right, run, .. } = self.rows;
        let run = *run;
        if layout.ends == Ends::Periodic {
            for own in on_right.chunks_exact_mut(run) {
                own[0] = std::mem::take(&mut own[layout.voxels[0]]);
            }
        }
        for (component, (left, right)) in on_left.chunks_exact(4 * run).zip(on_right.chunks_exact(4 * run)).enumerate()
        {
            let starts = starts(layout, component, self.place);
            for x in (0..layout.row).step_by(WIDTH) {
                let mut modes = [S::nothing(); 4];
                unrolled!(across in [0, 1, 2, 3] {
                    modes[across] = S::at(left, across * run + x) + S::at(right, across * run + x);
                });
                let sums = [modes[0] - modes[2], modes[0] + modes[2]];
                let differences = [modes[1] - modes[3], modes[1] + modes[3]];
                unrolled!(corner in [0, 1, 2, 3] {
                    let (sum, difference) = (sums[corner >> 1], differences[corner >> 1]);
                    let force = if corner & 1 == 0 { sum - difference } else { sum + difference };
                    (S::at(self.forces, starts[corner] + x) + force).put(self.forces, starts[corner] + x);
                });
            }
        }
    }
}
