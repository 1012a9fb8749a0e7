//! The coefficients of a row of voxels in single precision, and the flux that they give to a gradient.

use super::voxels::{Voxels, upper_triangle};
use crate::linalg::singles::{Singles, WIDTH};
use crate::tensor::Tensor;

/// By component and axis: a gradient, or a flux.
pub(super) type Gradient<S, const N: usize> = [[S; 3]; N];

/// For a function of `N` components, with `R` numbers for each voxel.
pub(super) trait Law<const N: usize, const R: usize> {
    fn flux<S: Singles>(numbers: &[S; R], gradient: Gradient<S, N>) -> Gradient<S, N>;
}

pub(super) struct Isotropic;
pub(super) struct Anisotropic;

impl Law<1, 1> for Isotropic {
    #[inline(always)]
    fn flux<S: Singles>(&[a]: &[S; 1], [[d1, d2, d3]]: Gradient<S, 1>) -> Gradient<S, 1> {
        [[a * d1, a * d2, a * d3]]
    }
}

impl Law<1, 6> for Anisotropic {
    #[inline(always)]
    fn flux<S: Singles>(&[a11, a12, a13, a22, a23, a33]: &[S; 6], [[d1, d2, d3]]: Gradient<S, 1>) -> Gradient<S, 1> {
        [[a11 * d1 + a12 * d2 + a13 * d3, a12 * d1 + a22 * d2 + a23 * d3, a13 * d1 + a23 * d2 + a33 * d3]]
    }
}

/// In Voigt's order, with engineering shears.
#[inline(always)]
fn strain<S: Singles>([u1, u2, u3]: Gradient<S, 3>) -> [S; 6] {
    [u1[0], u2[1], u3[2], u2[2] + u3[1], u1[2] + u3[0], u1[1] + u2[0]]
}

#[inline(always)]
fn by_rows<S: Singles>([s11, s22, s33, s23, s13, s12]: [S; 6]) -> Gradient<S, 3> {
    [[s11, s12, s13], [s12, s22, s23], [s13, s23, s33]]
}

impl Law<3, 2> for Isotropic {
    #[inline(always)]
    fn flux<S: Singles>(&[lambda, mu]: &[S; 2], gradient: Gradient<S, 3>) -> Gradient<S, 3> {
        let [e11, e22, e33, e23, e13, e12] = strain(gradient);
        let pressure = lambda * (e11 + e22 + e33);
        let twice = mu + mu;
        by_rows([pressure + twice * e11, pressure + twice * e22, pressure + twice * e33, mu * e23, mu * e13, mu * e12])
    }
}

impl Law<3, 21> for Anisotropic {
    #[inline(always)]
    fn flux<S: Singles>(numbers: &[S; 21], gradient: Gradient<S, 3>) -> Gradient<S, 3> {
        let strain = strain(gradient);
        by_rows([
            row_times(numbers, [0, 1, 2, 3, 4, 5], strain),
            row_times(numbers, [1, 6, 7, 8, 9, 10], strain),
            row_times(numbers, [2, 7, 11, 12, 13, 14], strain),
            row_times(numbers, [3, 8, 12, 15, 16, 17], strain),
            row_times(numbers, [4, 9, 13, 16, 18, 19], strain),
            row_times(numbers, [5, 10, 14, 17, 19, 20], strain),
        ])
    }
}

/// `places` are those of a row's entries in the upper triangle.
#[inline(always)]
fn row_times<S: Singles>(numbers: &[S; 21], [a, b, c, d, e, f]: [usize; 6], strain: [S; 6]) -> S {
    (numbers[a] * strain[0] + numbers[b] * strain[1] + numbers[c] * strain[2])
        + (numbers[d] * strain[3] + numbers[e] * strain[4] + numbers[f] * strain[5])
}

/// Looks up the numbers of each row in turn.
pub(super) struct Coefficients<'a> {
    voxels: &'a Voxels,
    unit: f64,
    /// For each of an isotropic law's numbers, its value by label. There are none if a phase is anisotropic.
    isotropic: Vec<[f32; 256]>,
    anisotropic: Vec<[f32; 256]>,
    /// Where an isotropic law's numbers are among those of any other.
    of_isotropy: &'static [usize],
    /// Each number along the row in hand, in runs of `stride`, and zero past the last voxel.
    pub rows: Vec<f32>,
    pub stride: usize,
}

impl<'a> Coefficients<'a> {
    /// They are given over this `unit`.
    pub fn new(voxels: &'a Voxels, unit: f64) -> Self {
        let physics = voxels.physics;
        let table = |(row, column): (usize, usize)| {
            let entry = |own: &Tensor| (physics.voigt_factor_at(row, column) * own[(row, column)] / unit) as f32;
            std::array::from_fn(|label| voxels.tensors.get(label).map_or(0.0, entry))
        };
        let is_isotropic = voxels.present().all(|tensor| physics.moduli_of(tensor).is_some());
        // λ is the entry 12, and μ the entry 44.
        let of_isotropy: &[_] = if physics.components() == 1 { &[0] } else { &[1, 15] };
        let anisotropic = Vec::from_iter(upper_triangle(physics.strains()).map(table));
        let stride = voxels.size()[0].next_multiple_of(WIDTH);
        let isotropic = of_isotropy.iter().filter(|_| is_isotropic).map(|&number| anisotropic[number]).collect();
        Self { voxels, unit, isotropic, rows: vec![0.0; anisotropic.len() * stride], anisotropic, of_isotropy, stride }
    }

    /// Whether the row with this number has no solid at all.
    pub fn is_void(&self, row: usize) -> bool {
        let Voxels { labels, mixed, .. } = self.voxels;
        let voxels = row * labels.size[0]..(row + 1) * labels.size[0];
        labels.values[voxels.clone()].iter().all(|&label| self.anisotropic[0][usize::from(label)] == 0.0)
            && mixed.within(voxels).is_empty()
    }

    /// Takes the row with this number in hand, and says whether its law is the isotropic one.
    pub fn take(&mut self, row: usize) -> bool {
        let Voxels { labels, mixed, .. } = self.voxels;
        let voxels = row * labels.size[0]..(row + 1) * labels.size[0];
        let own = mixed.within(voxels.clone());
        let is_isotropic = (own.is_empty() || !mixed.has_anisotropy) && !self.isotropic.is_empty();
        let tables = if is_isotropic { &self.isotropic } else { &self.anisotropic };
        for (numbers, table) in self.rows.chunks_mut(self.stride).zip(tables) {
            look_up(table, &labels.values[voxels.clone()], numbers);
        }
        let factor = (mixed.unit / self.unit) as f32;
        for index in own {
            let column = mixed.places[index] as usize - voxels.start;
            let entries = &mixed.entries[index * self.anisotropic.len()..];
            for number in 0..tables.len() {
                let entry = entries[if is_isotropic { self.of_isotropy[number] } else { number }];
                self.rows[number * self.stride + column] = factor * entry;
            }
        }
        is_isotropic
    }
}

#[inline(never)]
fn look_up(table: &[f32; 256], labels: &[u8], numbers: &mut [f32]) {
    let (fours, rest) = labels.as_chunks::<4>();
    for (numbers, &[a, b, c, d]) in numbers.as_chunks_mut().0.iter_mut().zip(fours) {
        *numbers = [table[usize::from(a)], table[usize::from(b)], table[usize::from(c)], table[usize::from(d)]];
    }
    numbers[4 * fours.len()..].iter_mut().zip(rest).for_each(|(number, &label)| *number = table[usize::from(label)]);
}
