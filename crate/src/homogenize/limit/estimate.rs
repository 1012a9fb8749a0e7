//! A matrix with how far it can be trusted, and how hard to try for it.

use crate::matrix::Matrix;
use serde::{Deserialize, Serialize};

/// As quadratic forms, `lower` ≤ Ā ≤ `upper`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub lower: Matrix,
    pub upper: Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub matrix: Matrix,
    /// Relative, in the Frobenius norm.
    pub error: f64,
    /// Only where they are guaranteed.
    pub bounds: Option<Bounds>,
}

impl Estimate {
    pub fn new(matrix: Matrix, error: f64) -> Self {
        const ROUNDING: f64 = 1e-13;
        Self { matrix, error: error + ROUNDING, bounds: None }
    }

    /// The one with the smaller error.
    pub(super) fn or(self, other: Option<Self>) -> Self {
        other.filter(|other| other.error < self.error).unwrap_or(self)
    }
}

impl Bounds {
    /// Extrapolates from coarser bounds to where the two would meet. That needs no rate: both errors fall alike.
    pub fn extrapolated(self, coarser: Option<Self>) -> Matrix {
        let Self { lower, upper } = self;
        let moved = coarser.map(|old| [old.lower.error_against(lower), old.upper.error_against(upper)]);
        let share = moved.map(|[rise, fall]| rise / (rise + fall)).filter(|share| share.is_finite()).unwrap_or(0.5);
        // Where the bounds are far apart, it is their logarithms that err alike.
        let growth = upper.norm() / lower.norm();
        let weight = if growth > 1.0 + 1e-6 { (growth.powf(share) - 1.0) / (growth - 1.0) } else { share };
        lower + weight * (upper - lower)
    }

    /// The largest relative distance from `matrix`, which lies on the way from one bound to the other, to any between them.
    pub fn error_of(self, matrix: Matrix) -> f64 {
        // Half the gap reaches every such matrix from the middle.
        let middle = 0.5 * (self.lower + self.upper);
        let gap = self.upper - self.lower;
        let reach = gap.eigenvalues().map(f64::abs).iter().sum::<f64>().max(gap.norm()) / 2.0;
        ((matrix - middle).norm() + reach) / self.lower.norm()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Effort {
    /// For a few matrices: up to some seconds each.
    Thorough,
    /// For each of hundreds: up to a tenth of a second or so.
    Quick,
}

impl Effort {
    pub(super) fn pick<T>(self, thorough: T, quick: T) -> T {
        if self == Self::Thorough { thorough } else { quick }
    }

    /// The error that methods of high order aim at.
    pub(super) fn tolerance(self) -> f64 {
        self.pick(2e-9, 1e-6)
    }
}
