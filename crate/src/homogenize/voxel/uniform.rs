//! The inverse of the stiffness of a uniform medium, which the waves along the three axes make diagonal.

use super::layout::{Ends, Layout, Method};
use crate::linalg::singles::{OnSingles, Singles, WIDTH, dispatch};
use crate::linalg::transform::lanes::{from_rows, gather, pairs, scatter, to_rows};
use crate::linalg::transform::{Pack, Transform};
use crate::tensor::Tensor;

/// Far below the symbol of any wave. It makes the constant, which has none, come out as zero.
const TINY: f32 = 1e-36;

/// What the three operators of one dimension do to each mode along an axis.
#[derive(Default)]
struct Symbols {
    mass: Vec<f32>,
    stiffness: Vec<f32>,
    slope: Vec<f32>,
}

/// Two arrays for sixteen lines.
type Lines = [Vec<Pack>; 2];

pub(super) struct Uniform {
    layout: Layout,
    /// By component and axis: there, and back.
    transforms: Vec<[[Transform; 2]; 3]>,
    symbols: [Symbols; 3],
    /// The conductivity along each axis, or μ, λ + μ, and what of that couples the components.
    moduli: [f32; 3],
    /// For lines along x₁ and x₂, and then for each component's along x₃.
    lines: Vec<Lines>,
}

impl Uniform {
    /// For a `reference` that is diagonal, or in elasticity isotropic.
    pub fn new(layout: Layout, spacing: [f64; 3], reference: Tensor, parities: [bool; 3]) -> Self {
        let components = layout.physics.components();
        let along =
            |component, axis: usize| Transform::pair(layout.waves(component, axis, parities), layout.voxels[axis]);
        let transforms = Vec::from_iter((0..components).map(|component| [0, 1, 2].map(|axis| along(component, axis))));
        let symbols = [0, 1, 2].map(|axis| {
            let mut symbols = Symbols::default();
            let waves = layout.waves(0, axis, parities);
            // A component's own derivative takes sines to cosines, but cosines to minus sines.
            let sign = if layout.ends == Ends::Mirrored && parities[axis] { -1.0 } else { 1.0 };
            for mode in 0..layout.unknowns[axis].next_multiple_of(WIDTH) {
                let angle = waves.angle(mode % waves.count(layout.voxels[axis]), layout.voxels[axis]);
                symbols.mass.push(if layout.method == Method::Trilinear {
                    (2.0 + angle.cos()) as f32 / 3.0
                } else {
                    1.0
                });
                symbols.stiffness.push((2.0 * (angle / 2.0).sin() / spacing[axis]).powi(2) as f32);
                symbols.slope.push((sign * angle.sin() / spacing[axis]) as f32);
            }
            symbols
        });
        let moduli = if components == 1 {
            [0, 1, 2].map(|axis| reference[(axis, axis)])
        } else {
            let mu = reference[(3, 3)] / 2.0;
            // With every component held at every face, the derivative of one is not among the waves of another.
            [mu, reference[(0, 1)] + mu, if layout.ends == Ends::Essential { 0.0 } else { reference[(0, 1)] + mu }]
        };
        let lines = (0..2 + components).map(|index| transforms[0][index.min(2)][0].lines()).collect();
        Self { layout, transforms, symbols, moduli: moduli.map(|modulus| modulus as f32), lines }
    }

    /// Puts in `values` the solution for these `forces`.
    pub fn solve(&mut self, forces: &[f32], values: &mut [f32]) {
        let Layout { plane, unknowns, .. } = self.layout;
        for (index, (forces, values)) in forces.chunks(plane).zip(values.chunks_mut(plane)).enumerate() {
            self.along_rows(index / unknowns[2], Some(forces), values);
            self.along_columns(index / unknowns[2], 0, values);
        }
        for starts in pairs(self.layout.row * unknowns[1]) {
            self.across_planes(starts, values);
        }
        for (index, values) in values.chunks_mut(plane).enumerate() {
            self.along_columns(index / unknowns[2], 1, values);
            self.along_rows(index / unknowns[2], None, values);
        }
    }

    /// Along x₁: from a plane of `forces` to its modes, or else the `plane` back in place.
    fn along_rows(&mut self, component: usize, forces: Option<&[f32]>, plane: &mut [f32]) {
        let Layout { row, unknowns, .. } = self.layout;
        let lines = &mut self.lines[0];
        for first in (0..unknowns[1]).step_by(2 * WIDTH) {
            let rows = first * row..unknowns[1].min(first + 2 * WIDTH) * row;
            from_rows(&forces.unwrap_or(plane)[rows.clone()], &mut lines[0][..row]);
            self.transforms[component][0][usize::from(forces.is_none())].apply(lines);
            lines[0][unknowns[0]..row].fill(Pack::default());
            to_rows(&lines[0][..row], &mut plane[rows]);
        }
    }

    fn along_columns(&mut self, component: usize, way: usize, plane: &mut [f32]) {
        let Layout { row, unknowns, .. } = self.layout;
        let lines = &mut self.lines[1];
        for starts in pairs(row) {
            gather(plane, starts, row, &mut lines[0][..unknowns[1]]);
            self.transforms[component][1][way].apply(lines);
            scatter(&lines[0][..unknowns[1]], starts, row, plane);
        }
    }

    /// Solves for two blocks of a plane, along all of x₃.
    fn across_planes(&mut self, starts: [usize; 2], values: &mut [f32]) {
        let Layout { plane, unknowns, .. } = self.layout;
        let count = unknowns[2];
        for ((lines, transforms), values) in
            self.lines[2..].iter_mut().zip(&self.transforms).zip(values.chunks(count * plane))
        {
            gather(values, starts, plane, &mut lines[0][..count]);
            transforms[2][0].apply(lines);
        }
        for (half, start) in starts.into_iter().enumerate() {
            let place = [start % self.layout.row, start / self.layout.row];
            dispatch(Divide {
                symbols: &self.symbols,
                moduli: self.moduli,
                lines: &mut self.lines[2..],
                half,
                place,
                count,
            });
        }
        for ((lines, transforms), values) in
            self.lines[2..].iter_mut().zip(&self.transforms).zip(values.chunks_mut(count * plane))
        {
            transforms[2][1].apply(lines);
            scatter(&lines[0][..count], starts, plane, values);
        }
    }
}

/// Divides the modes of one block of a plane by their symbols, along all of x₃.
struct Divide<'a> {
    symbols: &'a [Symbols; 3],
    moduli: [f32; 3],
    lines: &'a mut [Lines],
    /// Which half of each pack the block is.
    half: usize,
    /// The first of its modes along x₁, and its mode along x₂.
    place: [usize; 2],
    count: usize,
}

impl OnSingles for Divide<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self { symbols: [first, second, third], half, place: [x, y], .. } = self;
        let moduli = [S::splat(self.moduli[0]), S::splat(self.moduli[1]), S::splat(self.moduli[2])];
        for z in 0..self.count {
            let mass = [S::at(&first.mass, x), S::splat(second.mass[y]), S::splat(third.mass[z])];
            let curvatures = [
                S::at(&first.stiffness, x) * mass[1] * mass[2],
                mass[0] * S::splat(second.stiffness[y]) * mass[2],
                mass[0] * mass[1] * S::splat(third.stiffness[z]),
            ];
            let [u1, u2, u3] = self.lines else {
                let symbol = moduli[0] * curvatures[0] + moduli[1] * curvatures[1] + moduli[2] * curvatures[2];
                let mode = &mut self.lines[0][0][z].0[half];
                *mode = (S::load(mode) * (symbol / (symbol * symbol + S::splat(TINY)))).store();
                continue;
            };
            let slopes = [S::at(&first.slope, x), S::splat(second.slope[y]), S::splat(third.slope[z])];
            let shear = moduli[0] * (curvatures[0] + curvatures[1] + curvatures[2]);
            let diagonal = [
                shear + moduli[1] * curvatures[0],
                shear + moduli[1] * curvatures[1],
                shear + moduli[1] * curvatures[2],
            ];
            let couplings = [
                moduli[2] * mass[0] * slopes[1] * slopes[2],
                moduli[2] * slopes[0] * mass[1] * slopes[2],
                moduli[2] * slopes[0] * slopes[1] * mass[2],
            ];
            let [u1, u2, u3] = [&mut u1[0][z].0[half], &mut u2[0][z].0[half], &mut u3[0][z].0[half]];
            let solution = solve_three(diagonal, couplings, [S::load(u1), S::load(u2), S::load(u3)]);
            [*u1, *u2, *u3] = [solution[0].store(), solution[1].store(), solution[2].store()];
        }
    }
}

/// By cofactors, for the symmetric matrix with this diagonal and the entries 23, 13 and 12.
#[inline(always)]
fn solve_three<S: Singles>([k11, k22, k33]: [S; 3], [k23, k13, k12]: [S; 3], [f1, f2, f3]: [S; 3]) -> [S; 3] {
    let [c11, c22, c33] = [k22 * k33 - k23 * k23, k11 * k33 - k13 * k13, k11 * k22 - k12 * k12];
    let [c23, c13, c12] = [k12 * k13 - k11 * k23, k12 * k23 - k22 * k13, k13 * k23 - k33 * k12];
    let scale = S::splat(1.0) / (k11 * c11 + k12 * c12 + k13 * c13 + S::splat(TINY));
    [
        scale * (c11 * f1 + c12 * f2 + c13 * f3),
        scale * (c12 * f1 + c22 * f2 + c23 * f3),
        scale * (c13 * f1 + c23 * f2 + c33 * f3),
    ]
}
