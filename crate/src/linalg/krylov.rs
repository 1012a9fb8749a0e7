//! Conjugate gradients and GMRES, for an operator that is already preconditioned.

use super::Symmetry;

/// GMRES starts afresh when its basis has this many numbers, but after no fewer than 12 steps and no more than 40.
const MOST_STORED: usize = 1 << 23;

/// Improves `x` until the residual's norm is below `tolerance`, or `steps` are used up. Returns that norm.
pub fn iterate(
    symmetry: Symmetry,
    mut apply: impl FnMut(&[f64], &mut [f64]),
    load: &[f64],
    x: &mut [f64],
    tolerance: f64,
    steps: &mut usize,
) -> f64 {
    loop {
        let mut residual = vec![0.0; x.len()];
        apply(x, &mut residual);
        residual.iter_mut().zip(load).for_each(|(entry, load)| *entry = load - *entry);
        let size = norm(&residual);
        if size <= tolerance || *steps == 0 || !size.is_finite() {
            return size;
        }
        if symmetry == Symmetry::when(true) {
            return conjugate_gradients(&mut apply, residual, x, tolerance, steps);
        }
        gmres_cycle(&mut apply, residual, x, tolerance, steps);
    }
}

fn conjugate_gradients(
    apply: &mut impl FnMut(&[f64], &mut [f64]),
    mut residual: Vec<f64>,
    x: &mut [f64],
    tolerance: f64,
    steps: &mut usize,
) -> f64 {
    let (mut direction, mut image) = (residual.clone(), vec![0.0; x.len()]);
    let mut square = dot(&residual, &residual);
    while square.sqrt() > tolerance && *steps > 0 {
        *steps -= 1;
        apply(&direction, &mut image);
        let length = square / dot(&direction, &image);
        add(x, length, &direction);
        add(&mut residual, -length, &image);
        let before = std::mem::replace(&mut square, dot(&residual, &residual));
        direction.iter_mut().zip(&residual).for_each(|(entry, new)| *entry = new + square / before * *entry);
    }
    square.sqrt()
}

fn gmres_cycle(
    apply: &mut impl FnMut(&[f64], &mut [f64]),
    mut next: Vec<f64>,
    x: &mut [f64],
    tolerance: f64,
    steps: &mut usize,
) {
    let (mut basis, mut columns, mut rotations) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::<[f64; 2]>::new());
    let mut length = norm(&next);
    let mut right = vec![length];
    let restart = (MOST_STORED / x.len()).clamp(12, 40);
    while basis.len() < restart && right[basis.len()].abs() > tolerance && *steps > 0 {
        *steps -= 1;
        let last = basis.len();
        basis.push(next.iter().map(|entry| entry / length).collect());
        apply(&basis[last], &mut next);
        let orthogonalise = |earlier: &Vec<f64>| {
            let part = dot(earlier, &next);
            add(&mut next, -part, earlier);
            part
        };
        let mut column: Vec<f64> = basis.iter().map(orthogonalise).collect();
        length = norm(&next);
        // Givens rotations keep the Hessenberg matrix triangular.
        for (i, [cos, sin]) in rotations.iter().enumerate() {
            (column[i], column[i + 1]) = (cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]);
        }
        let pivot = column[last].hypot(length);
        let [cos, sin] = [column[last] / pivot, length / pivot];
        column[last] = pivot;
        right.push(-sin * right[last]);
        right[last] *= cos;
        rotations.push([cos, sin]);
        columns.push(column);
    }
    for (j, column) in columns.iter().enumerate().rev() {
        let weight = right[j] / column[j];
        add(&mut right[..j], -weight, column);
        add(x, weight, &basis[j]);
    }
}

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// In four sums, so that it vectorises.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| [0, 1, 2, 3].map(|l| sums[l] + a[l] * b[l]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

fn add(to: &mut [f64], factor: f64, vector: &[f64]) {
    to.iter_mut().zip(vector).for_each(|(entry, term)| *entry += factor * term);
}
