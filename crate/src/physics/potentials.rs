//! Functions whose derivatives are stresses in equilibrium: the stream function, and Airy's.

use super::{Kind, Physics};
use std::f64::consts::SQRT_2;

/// One such function. Entry a of the list is the stress that its derivative with a steps along x₁ gives, and the rest
/// of its order along x₂: which entry of the stress that is, and the factor.
pub(crate) struct Potential(pub Vec<(usize, f64)>);

impl Potential {
    /// Of the derivatives that are stresses.
    pub fn order(&self) -> usize {
        self.0.len() - 1
    }
}

impl Physics {
    /// Together they give every stress but that along x₃ alone, which equilibrium leaves free.
    pub fn potentials(self) -> Vec<Potential> {
        let stream = |component: usize, factor: f64| {
            Potential(vec![(self.strain_entry(component, 0).0, factor), (self.strain_entry(component, 1).0, -factor)])
        };
        match self.kind {
            Kind::Scalar => vec![stream(0, 1.0)],
            Kind::Elasticity => {
                let airy = Potential(vec![(0, 1.0), (self.strain_entry(0, 1).0, -SQRT_2), (1, 1.0)]);
                [airy].into_iter().chain((self.dimension == 3).then(|| stream(2, SQRT_2))).collect()
            }
        }
    }
}
