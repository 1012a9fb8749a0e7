//! A matrix with how far it can be trusted, and how hard to try for it.

use crate::error::{Error, Result};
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

    /// From three meshes, each twice as fine as the last, at the rate that they show.
    pub(super) fn extrapolated(&[coarse, middle, fine]: &[Matrix; 3]) -> Self {
        let (before, last) = (coarse.error_against(middle), middle.error_against(fine));
        let fall = if last > 0.0 { before / last } else { 4.0 };
        let matrix = fine + (fall.clamp(2.0, 16.0) - 1.0).recip() * (fine - middle);
        Self::new(matrix, last.max(before / 8.0) * (2.0 / (fall.max(1.25) - 1.0)).max(1.0))
    }

    /// Layers thinner than any mesh add a power of ℓ to the classical matrix. It is read off the thinnest resolved ones,
    /// of which these are a `fraction`, and off those twice as thick.
    pub(super) fn with_thin_layers([classical, near, far]: [Self; 3], fraction: f64) -> Self {
        let (gain, size) = (near.matrix - classical.matrix, classical.matrix.norm());
        let power = ((far.matrix - classical.matrix).norm() / gain.norm()).log2();
        let power = if power.is_finite() { power.clamp(0.05, 2.0) } else { 1.0 };
        let [most, likely, least] = [0.75 * power, power, (1.5 * power).max(1.0)].map(|power| fraction.powf(power));
        let unsure = (most - likely).max(likely - least) * gain.norm() + most * near.error * near.matrix.norm();
        Self::new(classical.matrix + likely * gain, classical.error + unsure / size)
    }

    pub fn checked(self) -> Result<Self> {
        let overflow = || Error::refused("material", "A is too large or too small to compute with; change its unit");
        (self.matrix.is_finite() && self.error.is_finite()).then_some(self).ok_or_else(overflow)
    }

    /// Of the largest entry, the significant digits of which only the last is in doubt.
    pub fn digits(self) -> i32 {
        let last_place = (self.error * self.matrix.norm()).log10().round();
        (self.matrix.largest_entry().log10().floor() - last_place + 1.0).max(1.0) as i32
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
