//! The means over a period that bound its effective matrix, whatever ι is and however the material is arranged.

use super::estimate::Estimate;
use crate::error::Result;
use crate::homogenize::slice::Slice;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::tensor::Tensor;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

/// A matrix that means are taken of. They take millions of points, and a [`Matrix`] is ten times as quick as a tensor.
pub(super) trait Square:
    Copy + Default + PartialEq + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Into<Tensor>
{
    /// The gauge for a `Matrix`, and the coefficient for a `Tensor`.
    fn sample(slice: &Slice, points: &[Point]) -> Result<Vec<Self>>;
    fn times(self, factor: f64) -> Self;
    fn transpose(self) -> Self;
    fn inverse(self) -> Self;
    fn norm(self) -> f64;
}

macro_rules! square {
    ($type:ty, $sample:ident) => {
        impl Square for $type {
            fn sample(slice: &Slice, points: &[Point]) -> Result<Vec<Self>> {
                slice.$sample(points)
            }

            fn times(self, factor: f64) -> Self {
                factor * self
            }

            fn transpose(self) -> Self {
                <$type>::transpose(self)
            }

            fn inverse(self) -> Self {
                <$type>::inverse(self)
            }

            fn norm(self) -> f64 {
                <$type>::norm(self)
            }
        }
    };
}

square!(Matrix, sample);
square!(Tensor, tensors);

/// Three functions of the coefficient A, or their integrals. S is the symmetric part of A.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Means<M = Tensor> {
    pub arithmetic: M,
    /// Of S⁻¹. The inverse of its mean is Reuss's bound.
    pub compliance: M,
    /// Of the inverse of the symmetric part of A⁻¹, which is A if that is symmetric. Its mean is Voigt's bound.
    pub stiffness: M,
}

impl<M: Square> Means<M> {
    pub fn of(a: M) -> Self {
        let symmetric = (a + a.transpose()).times(0.5);
        let compliance = symmetric.inverse();
        if a == symmetric {
            return Self { arithmetic: a, compliance, stiffness: a };
        }
        let skew = a - symmetric;
        Self { arithmetic: a, compliance, stiffness: symmetric + skew.transpose() * compliance * skew }
    }

    fn parts(self) -> [M; 3] {
        [self.arithmetic, self.compliance, self.stiffness]
    }

    pub fn map<N>(self, change: impl Fn(M) -> N) -> Means<N> {
        let [arithmetic, compliance, stiffness] = self.parts().map(change);
        Means { arithmetic, compliance, stiffness }
    }

    pub fn times(self, factor: f64) -> Self {
        self.map(|part| part.times(factor))
    }

    /// The largest of the three distances from `other`, each relative to that of `whole`.
    pub fn distance(self, other: Self, whole: Self) -> f64 {
        let [own, other, whole] = [self, other, whole].map(Self::parts);
        (0..3).map(|part| (own[part] - other[part]).norm() / whole[part].norm()).fold(0.0, f64::max)
    }
}

impl<M: Square> Add for Means<M> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            arithmetic: self.arithmetic + other.arithmetic,
            compliance: self.compliance + other.compliance,
            stiffness: self.stiffness + other.stiffness,
        }
    }
}

impl<M: Square> Sum for Means<M> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

/// The means of a period, as far as they are known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// Voids add nothing to them.
    pub means: Means,
    /// Relative, of each.
    pub error: f64,
    pub is_symmetric: bool,
    pub has_voids: bool,
}

impl Survey {
    /// Of phases with a constant coefficient, each with its share of the period.
    pub fn of_phases(phases: &[Tensor], fractions: &[f64]) -> Self {
        let present = || phases.iter().zip(fractions).filter(|(_, fraction)| **fraction > 0.0);
        let solid = present().filter(|(a, _)| !a.is_zero()).map(|(&a, &fraction)| Means::of(a).times(fraction));
        Self {
            means: solid.sum(),
            error: 0.0,
            is_symmetric: present().all(|(&a, _)| a == a.transpose()),
            has_voids: present().any(|(a, _)| a.is_zero()),
        }
    }

    /// ⟨A⟩, which without voids is the periodic matrix at an infinite ι/ε.
    pub fn mean(&self) -> Estimate {
        Estimate::new(self.means.arithmetic, self.error)
    }
}
