//! The one place where every method's answer is held against the bounds of Voigt and Reuss.
//!
//! At any ι, the symmetric part of Ā is at least the inverse of the mean compliance, and that of Ā⁻¹ is at least the
//! inverse of the mean stiffness. For a symmetric A these say that Ā lies between the harmonic and the arithmetic mean.

use super::estimate::{Bounds, Estimate, UNKNOWN};
use super::means::Survey;
use super::mixture::Mixture;
use crate::tensor::Tensor;

/// Relative: what rounding may do to a mean, and to its inverse.
const ROUNDING: f64 = 1e-12;

impl Survey {
    /// Reuss's and Voigt's, widened by the survey's own error.
    pub fn bounds(&self) -> Bounds {
        let widened = |mean: Tensor| mean + (self.error + ROUNDING) * mean.norm() * Tensor::identity(mean.size());
        let upper = widened(self.means.stiffness);
        Bounds { lower: if self.has_voids { 0.0 * upper } else { widened(self.means.compliance).inverse() }, upper }
    }

    /// The answer within the bounds, with an error that is finite, and no larger than the bounds themselves give.
    pub fn check(&self, estimate: Estimate) -> Estimate {
        let bounds = self.bounds();
        let held = match (self.is_symmetric, self.has_voids) {
            (true, _) => estimate.held_within(bounds),
            (false, false) => held_above(estimate, bounds),
            (false, true) => estimate,
        };
        // With voids the lower bound is zero, and so bounds no relative error.
        if self.has_voids { Estimate { error: held.error.min(UNKNOWN), ..held } } else { held }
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
        Estimate { matrix, error: estimate.error.max(bounds.largest_error(matrix)), ..estimate }
    }
}

/// For a matrix that is not symmetric. If it is wrong for certain, Reuss's bound stands in for it.
fn held_above(estimate: Estimate, Bounds { lower, upper }: Bounds) -> Estimate {
    let Estimate { matrix, error, .. } = estimate;
    let shortfall = |form: Tensor, bound: Tensor| (bound - form).greatest_eigenvalue() / form.norm();
    // An error in Ā may be larger in its inverse, by its condition number.
    let inverse = matrix.inverse();
    let condition = matrix.norm() * inverse.norm();
    let is_possible = matrix.least_eigenvalue() > 0.0
        && shortfall(matrix, lower) <= error
        && shortfall(inverse, upper.inverse()) <= error * condition;
    let (matrix, error) = if is_possible { (matrix, error) } else { (lower, f64::INFINITY) };
    // The bound on the inverse keeps all singular values of Ā below the largest of `upper`.
    let largest = upper.greatest_eigenvalue() * (upper.size() as f64).sqrt();
    Estimate { matrix, error: error.min((matrix.norm() + largest) / lower.norm()), bounds: None }
}
