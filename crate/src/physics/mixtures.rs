//! What the shares of isotropic phases say of a mixture's moduli, whatever their arrangement.
//!
//! Each bound and estimate strains every phase as a lone disc or ball of it would be in some reference medium.

use super::{Kind, Physics};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

/// A phase that differs from its mean over rotations by more than this share is anisotropic.
const ISOTROPIC: f64 = 1e-12;

/// A phase's moduli, with its share. In elasticity those are the bulk and the shear modulus; a conductor has its one twice.
pub(crate) type Share = ([f64; 2], f64);

/// Each pair is the bulk and the shear modulus of a matrix's mean over rotations. In the plane, the first is that of areas.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Moduli {
    /// Of the classical matrix.
    pub effective: [f64; 2],
    /// Of the harmonic mean of C.
    pub reuss: [f64; 2],
    /// Of the arithmetic mean of C.
    pub voigt: [f64; 2],
    /// The lower and the upper bounds of Hashin and Shtrikman, in Walpole's form for any phases.
    pub hashin_shtrikman: [[f64; 2]; 2],
    /// Mori and Tanaka's estimate for discs or spheres in the phase `host`.
    pub mori_tanaka: [f64; 2],
    /// The place of that phase among the mixture's.
    pub host: usize,
}

impl Physics {
    /// For `phases` with their shares, and their `classical` matrix. None but for isotropic phases in elasticity.
    pub fn moduli(self, phases: &[(Tensor, f64)], host: usize, classical: Tensor) -> Option<Moduli> {
        if self.kind != Kind::Elasticity {
            return None;
        }
        let present = phases.iter().filter(|(_, share)| *share > 0.0);
        let shares = present.map(|&(own, share)| Some((self.moduli_of(own)?, share))).collect::<Option<Vec<_>>>()?;
        Some(Moduli {
            effective: self.mean_moduli(classical),
            reuss: self.in_reference(&shares, [0.0; 2]),
            voigt: voigt(&shares),
            hashin_shtrikman: self.hashin_shtrikman(&shares),
            mori_tanaka: self.in_reference(&shares, self.mean_moduli(phases[host].0)),
            host,
        })
    }

    /// Of a coefficient that is isotropic.
    pub fn moduli_of(self, coefficient: Tensor) -> Option<[f64; 2]> {
        let moduli = self.mean_moduli(coefficient);
        (self.isotropic(moduli).error_against(coefficient) <= ISOTROPIC).then_some(moduli)
    }

    /// The lower and the upper bound, in Walpole's form for any phases.
    pub fn hashin_shtrikman(self, phases: &[Share]) -> [[f64; 2]; 2] {
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|which| phases.iter().map(|(pair, _)| pair[which]).reduce(pick).unwrap_or_default())
        };
        [f64::min, f64::max].map(|pick| self.in_reference(phases, extreme(pick)))
    }

    /// Bruggeman's estimate, whose reference is the mixture itself.
    pub fn self_consistent(self, phases: &[Share]) -> [f64; 2] {
        /// From above, the steps fall to the root, slowly only where the stiff phase barely connects.
        const STEPS: usize = 2000;
        let mut reference = voigt(phases);
        for _ in 0..STEPS {
            let before = reference;
            reference = self.in_reference(phases, before);
            if before[1] - reference[1] <= f64::EPSILON * reference[1] {
                break;
            }
        }
        reference
    }

    /// With a reference of zero this is Reuss's bound, and with the host's moduli Maxwell Garnett's or Mori and Tanaka's estimate.
    pub fn in_reference(self, phases: &[Share], reference: [f64; 2]) -> [f64; 2] {
        let constraints = self.constraints(reference);
        [0, 1].map(|which| {
            let present = || phases.iter().filter(|(_, share)| *share > 0.0);
            let weighted = || present().map(|(pair, share)| (pair[which], share / (pair[which] + constraints[which])));
            let total: f64 = weighted().map(|(_, weight)| weight).sum();
            // A void with nothing round it takes all the strain.
            if total.is_finite() {
                weighted().map(|(modulus, weight)| modulus * weight).sum::<f64>() / total
            } else {
                0.0
            }
        })
    }

    /// Hill's: the moduli with which a medium resists the dilatation of a disc or a ball within it, and its distortion.
    fn constraints(self, [bulk, shear]: [f64; 2]) -> [f64; 2] {
        match (self.kind, self.dimension) {
            _ if shear == 0.0 => [0.0; 2],
            (Kind::Scalar, dimension) => [(dimension - 1) as f64 * shear; 2],
            (Kind::Elasticity, 2) => [shear, bulk * (shear / (bulk + 2.0 * shear))],
            (Kind::Elasticity, _) => {
                [4.0 / 3.0 * shear, shear / 6.0 * ((9.0 * bulk + 8.0 * shear) / (bulk + 2.0 * shear))]
            }
        }
    }
}

/// The arithmetic mean.
pub(crate) fn voigt(phases: &[Share]) -> [f64; 2] {
    [0, 1].map(|which| phases.iter().map(|(pair, share)| share * pair[which]).sum())
}
