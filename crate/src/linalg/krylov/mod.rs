//! Preconditioned iterations for an operator that is known only by what it does to a vector.

mod conjugate_directions;
mod conjugate_gradients;
mod gmres;
mod vectors;

pub(crate) use conjugate_directions::conjugate_directions;
pub(crate) use conjugate_gradients::{Goal, conjugate_gradients};
pub use vectors::norm;

use super::Symmetry;

/// A linear map whose symmetric part is positive, with an approximate inverse.
pub(crate) trait Operator<T: Copy = f64> {
    fn apply(&mut self, vector: &[T], image: &mut [T]);

    /// By default the operator is taken to be near the identity already.
    fn precondition(&mut self, residual: &[T], correction: &mut [T]) {
        correction.copy_from_slice(residual);
    }
}

impl<F: FnMut(&[f64], &mut [f64])> Operator for F {
    fn apply(&mut self, vector: &[f64], image: &mut [f64]) {
        self(vector, image);
    }
}

/// How an iteration ended.
#[derive(Clone, Copy, Debug)]
#[must_use = "an iteration may have stopped short of its goal"]
pub(crate) struct Ending {
    pub steps: usize,
    /// The norm of the last residual. Conjugate gradients measure it with the preconditioner.
    pub residual: f64,
    pub has_converged: bool,
}

/// Improves `solution` until the residual's norm is below `tolerance`, in at most `most_steps`.
pub(crate) fn solve(
    operator: &mut dyn Operator,
    symmetry: Symmetry,
    load: &[f64],
    solution: &mut [f64],
    tolerance: f64,
    most_steps: usize,
) -> Ending {
    let mut steps = 0;
    loop {
        let mut residual = vec![0.0; solution.len()];
        operator.apply(solution, &mut residual);
        residual.iter_mut().zip(load).for_each(|(entry, load)| *entry = load - *entry);
        let size = norm(&residual);
        if size <= tolerance || steps == most_steps || !size.is_finite() {
            return Ending { steps, residual: size, has_converged: size <= tolerance };
        }
        if symmetry == Symmetry::when(true) {
            return conjugate_gradients(operator, residual, solution, Goal::Residual(tolerance), most_steps);
        }
        steps += gmres::cycle(operator, residual, solution, tolerance, most_steps - steps);
    }
}

/// As release 0.1 had it: takes the steps that are used off `steps`, and returns the residual's norm.
#[doc(hidden)]
pub fn iterate(
    symmetry: Symmetry,
    mut apply: impl FnMut(&[f64], &mut [f64]),
    load: &[f64],
    x: &mut [f64],
    tolerance: f64,
    steps: &mut usize,
) -> f64 {
    let ending = solve(&mut apply, symmetry, load, x, tolerance, *steps);
    *steps -= ending.steps;
    ending.residual
}
