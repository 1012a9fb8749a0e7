//! The corrector problem on a uniform grid, in Fourier modes. The operator is real, so both correctors are solved at
//! once, as the real and the imaginary part of one field.

use crate::linalg::{Symmetry, krylov};
use crate::matrix::Matrix;
use crate::mesh::{Point, dot};
use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};
use std::f64::consts::TAU;

/// Values lie by rows, and modes by columns.
struct Transform {
    sizes: [usize; 2],
    forward: [Radix4<f64>; 2],
    inverse: [Radix4<f64>; 2],
    spare: Vec<Complex64>,
}

impl Transform {
    fn new(sizes: [usize; 2]) -> Self {
        let plans = |direction| sizes.map(|size| Radix4::new(size, direction));
        let (forward, inverse) = (plans(FftDirection::Forward), plans(FftDirection::Inverse));
        Self { sizes, forward, inverse, spare: vec![Complex64::ZERO; sizes[0] * sizes[1]] }
    }

    fn apply(&mut self, direction: FftDirection, field: &mut Vec<Complex64>) {
        let (plans, axes) =
            if direction == FftDirection::Forward { (&self.forward, [0, 1]) } else { (&self.inverse, [1, 0]) };
        let [length, lines] = axes.map(|axis| self.sizes[axis]);
        plans[axes[0]].process_outofplace_with_scratch(field, &mut self.spare, &mut []);
        for (block, from) in self.spare.chunks(8 * length).enumerate() {
            for (index, to) in field.chunks_mut(lines).enumerate() {
                to[8 * block..].iter_mut().zip(from.chunks(length)).for_each(|(to, line)| *to = line[index]);
            }
        }
        plans[axes[1]].process_outofplace_with_scratch(field, &mut self.spare, &mut []);
        std::mem::swap(field, &mut self.spare);
    }
}

/// A corrector's scaled modes.
pub(super) struct Modes {
    sizes: [usize; 2],
    values: Vec<f64>,
}

impl Modes {
    pub fn zero() -> Self {
        Self { sizes: [1, 1], values: vec![0.0; 2] }
    }

    fn padded(&self, sizes: [usize; 2]) -> Self {
        let mut values = vec![0.0; 2 * sizes[0] * sizes[1]];
        for (mode, value) in self.values.chunks(2).enumerate() {
            let [i, j] = [0, 1].map(|axis| wave(mode, self.sizes)[axis].rem_euclid(sizes[axis] as isize) as usize);
            values[2 * (i * sizes[1] + j)..][..2].copy_from_slice(value);
        }
        Self { sizes, values }
    }
}

fn wave(mode: usize, sizes: [usize; 2]) -> [isize; 2] {
    let signed = |index: usize, size: usize| index as isize - if 2 * index < size { 0 } else { size as isize };
    [signed(mode / sizes[1], sizes[0]), signed(mode % sizes[1], sizes[1])]
}

/// Scaled on both sides by the operator of the constant coefficient ⟨A⟩, so that it is the identity for a constant A.
pub(super) struct Spectral {
    /// In units of `scale`.
    coefficients: Vec<[f64; 4]>,
    scale: f64,
    /// For each mode, its scaled wave vector and the fourth-order term.
    waves: Vec<(Point, f64)>,
    transform: Transform,
    fields: [Vec<Complex64>; 2],
}

impl Spectral {
    /// `values` are A by rows of the grid, on a period of this `extent`.
    pub fn new(values: &[Matrix], mean: Matrix, sizes: [usize; 2], extent: Point, ratio: f64) -> Self {
        let scale = mean.norm();
        let (reference, ratio) = (scale.recip() * mean, ratio / scale.sqrt());
        let scaled = |mode: usize| {
            let wave = wave(mode, sizes);
            // The highest mode has no real derivative.
            if mode == 0 || (0..2).any(|axis| -2 * wave[axis] == sizes[axis] as isize) {
                return ([0.0; 2], 1.0);
            }
            let k = [0, 1].map(|axis| TAU * wave[axis] as f64 / extent[axis]);
            let second = dot(k, reference.apply(k));
            let symbol = second + (ratio * dot(k, k)).powi(2);
            (k.map(|k| k / symbol.sqrt()), 1.0 - second / symbol)
        };
        Self {
            coefficients: values.iter().map(|a| a.entries().map(|entry| entry / scale)).collect(),
            scale,
            waves: (0..values.len()).map(scaled).collect(),
            transform: Transform::new(sizes),
            fields: [0, 1].map(|_| vec![Complex64::ZERO; values.len()]),
        }
    }

    /// Puts the operator's value at χ + `slope` × (y₁ + iy₂) in `out`, and returns the mean flux.
    fn apply(&mut self, modes: &[f64], slope: f64, out: &mut [f64]) -> Matrix {
        let modes = modes.as_chunks::<2>().0;
        for (axis, field) in self.fields.iter_mut().enumerate() {
            for ((entry, [re, im]), (k, _)) in field.iter_mut().zip(modes).zip(&self.waves) {
                *entry = k[axis] * Complex64::new(-im, *re);
            }
            field[0] = slope * [Complex64::ONE, Complex64::I][axis];
            self.transform.apply(FftDirection::Inverse, field);
        }
        let ([first, second], share) = (&mut self.fields, (modes.len() as f64).recip());
        for ((u, v), [a, b, c, d]) in first.iter_mut().zip(second.iter_mut()).zip(&self.coefficients) {
            (*u, *v) = (share * (a * *u + b * *v), share * (c * *u + d * *v));
        }
        self.fields.iter_mut().for_each(|field| self.transform.apply(FftDirection::Forward, field));
        let [first, second] = &self.fields;
        let known = modes.iter().zip(&self.waves).zip(first.iter().zip(second));
        for (out, (([re, im], (k, bending)), (u, v))) in out.as_chunks_mut::<2>().0.iter_mut().zip(known) {
            let along = k[0] * u + k[1] * v;
            *out = [along.im + bending * re, bending * im - along.re];
        }
        Matrix([first[0], second[0]].map(|flux| [flux.re, flux.im]))
    }

    /// Improves `modes`, which may come from a coarser grid. Returns Ā, and the relative error left by the iteration.
    pub fn solve(&mut self, symmetry: Symmetry, modes: &mut Modes, tolerance: f64, steps: &mut usize) -> (Matrix, f64) {
        *modes = modes.padded(self.transform.sizes);
        let (x, mut load) = (&mut modes.values, vec![0.0; 2 * self.waves.len()]);
        self.apply(&load.clone(), -1.0, &mut load);
        krylov::iterate(symmetry, |x, out| _ = self.apply(x, 0.0, out), &load, x, tolerance, steps);
        let mut residual = load;
        let flux = self.apply(x, 1.0, &mut residual);
        (self.scale * flux, 2.0 * krylov::norm(&residual) * krylov::norm(x).max(1.0) / flux.norm())
    }
}
