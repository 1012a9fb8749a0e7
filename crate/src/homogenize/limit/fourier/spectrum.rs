//! The corrector problem on a uniform grid, in Fourier modes. The operator is real, so two loads are solved at once, as
//! the real and the imaginary part of one field.

use super::transform::{self, Transform, wave};
use crate::linalg::{Symmetry, krylov};
use crate::physics::{AXES, Physics};
use crate::tensor::{self, Tensor, Vector};
use rustfft::FftDirection;
use rustfft::num_complex::Complex64;
use std::f64::consts::TAU;

/// The correctors' scaled modes.
pub(super) struct Modes {
    sizes: Vec<usize>,
    /// For each pair of loads, each component's modes in turn, as real and imaginary parts.
    pairs: Vec<Vec<f64>>,
}

impl Modes {
    /// On a grid of so many `axes`.
    pub fn zero(physics: Physics, axes: usize) -> Self {
        Self { sizes: vec![1; axes], pairs: vec![vec![0.0; 2 * physics.components()]; physics.strains().div_ceil(2)] }
    }

    fn padded(&self, sizes: &[usize]) -> Self {
        let of_component = |modes: &[f64]| {
            let mut values = vec![0.0; 2 * sizes.iter().product::<usize>()];
            for (mode, value) in modes.chunks(2).enumerate() {
                values[2 * transform::mode(wave(mode, &self.sizes), sizes)..][..2].copy_from_slice(value);
            }
            values
        };
        let of_pair =
            |pair: &Vec<f64>| pair.chunks(2 * self.sizes.iter().product::<usize>()).flat_map(of_component).collect();
        Self { sizes: sizes.to_vec(), pairs: self.pairs.iter().map(of_pair).collect() }
    }
}

/// Scaled on both sides by the operator of the mean coefficient, so that it is the identity for a constant one.
pub(super) struct Spectral {
    physics: Physics,
    /// Each entry at all points, in units of `scale`.
    coefficients: Vec<Vec<f64>>,
    scale: f64,
    /// By component and entry of the strain: the strain of each scaled mode, over i.
    strains: Vec<Vec<Vec<f64>>>,
    /// What each mode gives to itself: a higher term that has no coefficient, or 1 for a mode that is not used.
    diagonal: Vec<f64>,
    /// For a higher term that has the coefficient: ℓkₐ of each mode, for each axis a.
    slopes: Vec<Vec<f64>>,
    transform: Transform,
    /// One for each entry of the strain, and of the stress.
    fields: [Vec<Vec<Complex64>>; 2],
}

impl Spectral {
    /// `entries` are the coefficient's, each by rows of the grid, on a period of this `extent`.
    pub fn new(
        physics: Physics,
        entries: &[Vec<f64>],
        mean: Tensor,
        sizes: &[usize],
        extent: &[f64],
        ratio: f64,
    ) -> Self {
        let points = sizes.iter().product();
        let scale = mean.norm();
        let reference = scale.recip() * mean;
        let ratio = physics.layer_width(ratio, scale);
        let has_slopes = physics.higher_term_has_coefficient() && ratio > 0.0;
        let mut strains = vec![vec![vec![0.0; points]; physics.strains()]; physics.components()];
        let mut diagonal = vec![1.0; points];
        let mut slopes = vec![vec![0.0; points]; if has_slopes { sizes.len() } else { 0 }];
        let mut basis: Vec<(Vector, Vector)> = Vec::new();
        for mode in 1..points {
            let wave = wave(mode, sizes);
            // The highest mode has no real derivative.
            if (0..sizes.len()).any(|axis| -2 * wave[axis] == sizes[axis] as isize) {
                continue;
            }
            let k = [0, 1, 2].map(|axis| extent.get(axis).map_or(0.0, |side| TAU * wave[axis] as f64 / side));
            let square = k[0] * k[0] + k[1] * k[1] + k[2] * k[2];
            slopes.iter_mut().zip(k).for_each(|(slope, k)| slope[mode] = ratio * k);
            basis.clear();
            for (component, strains) in strains.iter_mut().enumerate() {
                // Gram and Schmidt's process, in the energy of the reference.
                let mut strain = physics.dyad(AXES[component], k);
                for (earlier, stress) in &basis {
                    let along = tensor::dot(&strain, stress) / tensor::dot(earlier, stress);
                    strain.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= along * other);
                }
                let stress = reference.apply(&strain);
                let lower_term = tensor::dot(&strain, &stress);
                let higher_term = ratio * ratio * square * if has_slopes { lower_term } else { square };
                let symbol = lower_term + higher_term;
                strains.iter_mut().zip(strain).for_each(|(own, entry)| own[mode] = entry / symbol.sqrt());
                diagonal[mode] = if has_slopes { 0.0 } else { 1.0 - lower_term / symbol };
                basis.push((strain, stress));
            }
        }
        Self {
            physics,
            coefficients: entries.iter().map(|entry| entry.iter().map(|value| value / scale).collect()).collect(),
            scale,
            strains,
            diagonal,
            slopes,
            transform: Transform::new(sizes),
            fields: [0, 1].map(|_| vec![vec![Complex64::ZERO; points]; physics.strains()]),
        }
    }

    /// Takes the modes of a strain to those of its stress.
    fn apply_law(&mut self) {
        let [strains, stresses] = &mut self.fields;
        strains.iter_mut().for_each(|field| self.transform.apply(FftDirection::Inverse, field));
        let share = (self.diagonal.len() as f64).recip();
        for (stress, row) in stresses.iter_mut().zip(self.coefficients.chunks(strains.len())) {
            stress.fill(Complex64::ZERO);
            for (strain, moduli) in strains.iter().zip(row) {
                stress.iter_mut().zip(strain.iter().zip(moduli)).for_each(|(sum, (e, c))| *sum += share * c * e);
            }
            self.transform.apply(FftDirection::Forward, stress);
        }
    }

    /// Puts in `out` the operator's value at the corrector with these `modes`, plus the uniform strain `load`. Returns
    /// the mean stress.
    fn apply(&mut self, modes: &[f64], load: &[Complex64], out: &mut [f64]) -> Vec<Complex64> {
        let points = self.diagonal.len();
        let modes = modes.as_chunks::<2>().0;
        let out = out.as_chunks_mut::<2>().0;
        for ((out, mode), own) in out.iter_mut().zip(modes).zip(self.diagonal.iter().cycle()) {
            *out = mode.map(|part| own * part);
        }
        let mut mean = Vec::new();
        // The strain first, and then each of its derivatives. Their factors i cancel between the way there and back.
        for axis in [None].into_iter().chain((0..self.slopes.len()).map(Some)) {
            for (entry, field) in self.fields[0].iter_mut().enumerate() {
                field.fill(Complex64::ZERO);
                for (strains, modes) in self.strains.iter().zip(modes.chunks(points)) {
                    let terms = strains[entry].iter().zip(modes);
                    field.iter_mut().zip(terms).for_each(|(sum, (e, [re, im]))| *sum += e * Complex64::new(-im, *re));
                }
                match axis {
                    Some(axis) => field.iter_mut().zip(&self.slopes[axis]).for_each(|(value, slope)| *value *= slope),
                    None => field[0] = load.get(entry).copied().unwrap_or_default(),
                }
            }
            self.apply_law();
            for (entry, field) in self.fields[1].iter_mut().enumerate() {
                match axis {
                    Some(axis) => field.iter_mut().zip(&self.slopes[axis]).for_each(|(value, slope)| *value *= slope),
                    None => mean.push(field[0]),
                }
                for (strains, out) in self.strains.iter().zip(out.chunks_mut(points)) {
                    for (out, (e, stress)) in out.iter_mut().zip(strains[entry].iter().zip(&*field)) {
                        *out = [out[0] + e * stress.im, out[1] - e * stress.re];
                    }
                }
            }
        }
        mean
    }

    /// Improves `modes`, which may come from a coarser grid. Returns the effective matrix, and the relative error left by
    /// the iteration. Each pair of loads may take all the `steps`, and those of the slowest are taken off.
    pub fn solve(&mut self, symmetry: Symmetry, modes: &mut Modes, tolerance: f64, steps: &mut usize) -> (Tensor, f64) {
        *modes = modes.padded(&self.transform.sizes);
        let size = self.physics.strains();
        let allowed = *steps;
        let mut effective = Tensor::zero(size);
        let mut unsolved = 0.0;
        for (first, x) in (0..).step_by(2).zip(&mut modes.pairs) {
            let strain = Vec::from_iter(
                (0..size).map(|entry| Complex64::new(f64::from(entry == first), f64::from(entry == first + 1))),
            );
            let mut load = vec![0.0; x.len()];
            self.apply(&load.clone(), &Vec::from_iter(strain.iter().map(|entry| -entry)), &mut load);
            let mut operator = |modes: &[f64], out: &mut [f64]| _ = self.apply(modes, &[], out);
            let ending = krylov::solve(&mut operator, symmetry, &load, x, tolerance, allowed);
            // An iteration that stops short leaves no steps for a finer grid. What it leaves unsolved is counted below.
            *steps = if ending.has_converged { (allowed - ending.steps).min(*steps) } else { 0 };
            let mut residual = load;
            for (row, stress) in self.apply(x, &strain, &mut residual).into_iter().enumerate() {
                (first..size).zip([stress.re, stress.im]).for_each(|(column, value)| effective[(row, column)] = value);
            }
            unsolved += 2.0 * krylov::norm(&residual) * krylov::norm(x).max(1.0);
        }
        (self.scale * effective, unsolved / effective.norm())
    }
}
