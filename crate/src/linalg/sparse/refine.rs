//! Iterative refinement, for matrices whose skew part is so large that LU without pivoting loses digits.

use super::analyse::Pattern;
use super::dissection::Dissection;
use super::factor::{Condensed, Elements, LocalMatrix};
use super::solve::Values;
use crate::linalg::{NotPositive, Symmetry};

const MOST_STEPS: usize = 8;
/// A correction this small, relative to the solution, ends the refinement.
const SETTLED: f64 = 1e-11;
/// If corrections stop shrinking above this, the matrix is too ill-conditioned for an answer.
const USABLE: f64 = 1e-6;

/// The matrix with each border column moved by an approximate solution for it, so that its load is the residual.
struct Residual<'a, E> {
    elements: &'a mut E,
    pattern: &'a Pattern<'a>,
    solutions: &'a Values,
}

impl<E: Elements> Elements for Residual<'_, E> {
    type Error = E::Error;

    fn symmetry(&self) -> Symmetry {
        Symmetry::General
    }

    fn matrices(&mut self, elements: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<(), E::Error> {
        let Pattern { connectivity, per_element, border, .. } = *self.pattern;
        let mut unknowns =
            elements.iter().map(|&element| &connectivity[element as usize * per_element..][..per_element]);
        let mut moved = LocalMatrix::default();
        self.elements.matrices(elements, |local| {
            let unknowns = unknowns.next().expect("one matrix an element");
            let size = per_element + border;
            (0..size).for_each(|column| moved.0[column] = local.0[column]);
            for (column, solution) in (per_element..).zip(self.solutions) {
                for row in 0..size {
                    let terms =
                        unknowns.iter().enumerate().map(|(j, &unknown)| local[(row, j)] * solution[unknown as usize]);
                    moved[(row, column)] += terms.sum::<f64>();
                }
            }
            each(&mut moved);
        })
    }
}

/// The border's Schur complement, and the solution by unknown for a value of 1 in each border column.
///
/// Each step eliminates anew with the residuals as its border, so that L need never be kept.
pub fn solve_refined<E: Elements>(pattern: &Pattern, elements: &mut E) -> Result<(Condensed, Values), E::Error> {
    let (dissection, order) = Dissection::analyse(pattern);
    let mut solutions = vec![vec![0.0; pattern.roles.len()]; pattern.border];
    let (mut previous, mut flops) = (f64::INFINITY, 0.0);
    for step in 1.. {
        let factored = dissection.factor(&mut Residual { elements, pattern, solutions: &solutions })?;
        flops += factored.condensed.flops;
        let mut change = 0.0_f64;
        for (column, solution) in solutions.iter_mut().enumerate() {
            let unit: Vec<f64> = (0..pattern.border).map(|row| f64::from(row == column)).collect();
            let correction = factored.solve(&unit);
            order.iter().zip(&correction).for_each(|(&unknown, value)| solution[unknown as usize] += value);
            // A solution that is zero but for rounding never settles against its own size.
            change = change.max(largest(&correction) / largest(solution).max(1.0));
        }
        if change <= SETTLED || change > previous / 2.0 || step == MOST_STEPS {
            let condensed = Condensed { flops, ..factored.condensed };
            return if change <= USABLE { Ok((condensed, solutions)) } else { Err(NotPositive.into()) };
        }
        previous = change;
    }
    unreachable!("the last step returns")
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.is_finite() { most.max(value.abs()) } else { f64::MAX })
}
