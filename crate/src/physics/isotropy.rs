//! An isotropic stiffness, which is one modulus on dilatations and another on distortions. A conductor has one modulus for both.

use super::{Kind, Physics};
use crate::tensor::Tensor;

/// What is zero along x₃ in a flat elastic problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plane {
    Strain,
    Stress,
}

impl Physics {
    /// tr e tr e′ as a matrix, which Lamé's λ multiplies. His μ multiplies twice the identity.
    pub fn trace_product(self) -> Tensor {
        Tensor::from_fn(self.strains(), |i, j| f64::from(i.max(j) < self.dimension))
    }

    /// The isotropic stiffness with this bulk and this shear modulus. In two dimensions the first is that of areas.
    pub fn isotropic(self, [bulk, shear]: [f64; 2]) -> Tensor {
        if self.kind == Kind::Scalar {
            return shear * Tensor::identity(self.strains());
        }
        let lambda = bulk - 2.0 * shear / self.dimension as f64;
        lambda * self.trace_product() + 2.0 * shear * Tensor::identity(self.strains())
    }

    /// The bulk and the shear modulus of a stiffness's mean over all rotations.
    pub fn mean_moduli(self, stiffness: Tensor) -> [f64; 2] {
        let dimension = self.dimension as f64;
        if self.kind == Kind::Scalar {
            return [stiffness.trace() / dimension; 2];
        }
        let on_dilatation = (self.trace_product() * stiffness).trace() / dimension;
        let distortions = (self.strains() - 1) as f64;
        [on_dilatation / dimension, (stiffness.trace() - on_dilatation) / distortions / 2.0]
    }
}
