//! The means over a period that bound its effective matrix, whatever ι is and however the material is arranged.

use super::estimate::Estimate;
use crate::matrix::Matrix;
use std::iter::Sum;
use std::ops::{Add, Mul};

/// Three functions of A, or their integrals. S is the symmetric part of A.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Means {
    pub arithmetic: Matrix,
    /// Of S⁻¹. The inverse of its mean is Reuss's bound.
    pub compliance: Matrix,
    /// Of the inverse of the symmetric part of A⁻¹, which is A if that is symmetric. Its mean is Voigt's bound.
    pub stiffness: Matrix,
}

impl Means {
    pub fn of(a: Matrix) -> Self {
        let symmetric = a.symmetric_part();
        let compliance = symmetric.inverse();
        if a == symmetric {
            return Self { arithmetic: a, compliance, stiffness: a };
        }
        let skew = a - symmetric;
        Self { arithmetic: a, compliance, stiffness: symmetric + skew.transpose() * compliance * skew }
    }

    fn parts(self) -> [Matrix; 3] {
        [self.arithmetic, self.compliance, self.stiffness]
    }

    /// The largest of the three distances from `other`, each relative to that of `whole`.
    pub fn distance(self, other: Self, whole: Self) -> f64 {
        let [own, other, whole] = [self, other, whole].map(Self::parts);
        (0..3).map(|part| (own[part] - other[part]).norm() / whole[part].norm()).fold(0.0, f64::max)
    }
}

impl Add for Means {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            arithmetic: self.arithmetic + other.arithmetic,
            compliance: self.compliance + other.compliance,
            stiffness: self.stiffness + other.stiffness,
        }
    }
}

impl Mul<Means> for f64 {
    type Output = Means;

    fn mul(self, means: Means) -> Means {
        let [arithmetic, compliance, stiffness] = means.parts().map(|part| self * part);
        Means { arithmetic, compliance, stiffness }
    }
}

impl Sum for Means {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

/// The means of a period, as far as they are known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    pub means: Means,
    /// Relative, of each.
    pub error: f64,
    pub is_symmetric: bool,
}

impl Survey {
    /// Of phases with constant A, each with its share of the period.
    pub fn of_phases(phases: &[Matrix], fractions: &[f64]) -> Self {
        let present = || phases.iter().zip(fractions).filter(|(_, fraction)| **fraction > 0.0);
        Self {
            means: present().map(|(&a, &fraction)| fraction * Means::of(a)).sum(),
            error: 0.0,
            is_symmetric: present().all(|(&a, _)| a == a.transpose()),
        }
    }

    /// ⟨A⟩, which is the periodic matrix at an infinite ι/ε.
    pub fn mean(&self) -> Estimate {
        Estimate::new(self.means.arithmetic, self.error)
    }
}
