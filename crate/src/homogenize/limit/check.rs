//! The one place where every method's answer is held against the bounds of Voigt and Reuss.
//!
//! At any ι, the symmetric part of Ā is at least the inverse of the mean compliance, and that of Ā⁻¹ is at least the
//! inverse of the mean stiffness. For a symmetric A these say that Ā lies between the harmonic and the arithmetic mean.

use super::estimate::{Bounds, Estimate};
use super::means::Survey;
use super::mixture::Mixture;
use crate::matrix::Matrix;

/// Relative: what rounding may do to a mean, and to its inverse.
const ROUNDING: f64 = 1e-12;

impl Survey {
    /// Reuss's and Voigt's, widened by the survey's own error.
    pub fn bounds(&self) -> Bounds {
        let widened = |mean: Matrix| mean + (self.error + ROUNDING) * mean.norm() * Matrix::IDENTITY;
        Bounds { lower: widened(self.means.compliance).inverse(), upper: widened(self.means.stiffness) }
    }

    /// The answer within the bounds, with an error that is finite, and no larger than the bounds themselves give.
    pub fn check(&self, estimate: Estimate) -> Estimate {
        let bounds = self.bounds();
        if self.is_symmetric { estimate.held_within(bounds) } else { held_above(estimate, bounds) }
    }
}

impl Mixture {
    /// Moves a classical matrix between its own bounds until its trace obeys Hashin and Shtrikman's too.
    pub(crate) fn check(&self, estimate: Estimate) -> Estimate {
        let (Some(bounds), Some([least, most])) = (estimate.bounds, self.hashin_shtrikman) else { return estimate };
        let trace = estimate.matrix.trace();
        let wanted = trace.min(2.0 * most).max(2.0 * least);
        let way = if wanted < trace { bounds.lower } else { bounds.upper } - estimate.matrix;
        let share = (wanted - trace) / way.trace();
        if !(share > 0.0 && share <= 1.0) {
            return estimate;
        }
        let matrix = estimate.matrix + share * way;
        Estimate { matrix, error: estimate.error.max(bounds.error_of(matrix)), ..estimate }
    }
}

/// For a matrix that is not symmetric. If it is wrong for certain, Reuss's bound stands in for it.
fn held_above(estimate: Estimate, Bounds { lower, upper }: Bounds) -> Estimate {
    let Estimate { matrix, error, .. } = estimate;
    let shortfall = |form: Matrix, bound: Matrix| (bound - form).eigenvalues()[1] / form.norm();
    // An error in Ā may be larger in its inverse, by its condition number.
    let inverse = matrix.inverse();
    let condition = matrix.norm() * inverse.norm();
    let is_possible = matrix.eigenvalues()[0] > 0.0
        && shortfall(matrix, lower) <= error
        && shortfall(inverse, upper.inverse()) <= error * condition;
    let (matrix, error) = if is_possible { (matrix, error) } else { (lower, f64::INFINITY) };
    // The bound on the inverse keeps both singular values of Ā below the largest of `upper`.
    let largest = upper.eigenvalues()[1] * std::f64::consts::SQRT_2;
    Estimate { matrix, error: error.min((matrix.norm() + largest) / lower.norm()), bounds: None }
}
