//! What the shares of isotropic elastic phases say of the moduli in the plane, whatever their arrangement.

use super::{Kind, Physics};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

/// A phase that differs from its mean over rotations by more than this share is anisotropic.
const ISOTROPIC: f64 = 1e-12;

/// Each pair is the bulk modulus of areas and the shear modulus, of a matrix's mean over rotations of the plane.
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
    /// Mori and Tanaka's estimate for discs in the phase `host`.
    pub mori_tanaka: [f64; 2],
    /// The place of that phase among the mixture's.
    pub host: usize,
}

impl Physics {
    /// For `phases` with their shares, and their `classical` matrix. None but for isotropic phases in flat elasticity.
    pub fn moduli(self, phases: &[(Tensor, f64)], host: usize, classical: Tensor) -> Option<Moduli> {
        let present = || phases.iter().filter(|(_, share)| *share > 0.0);
        let is_isotropic = |&(stiffness, _): &(Tensor, f64)| {
            self.isotropic(self.mean_moduli(stiffness)).error_against(stiffness) <= ISOTROPIC
        };
        if self.kind != Kind::Elasticity || self.dimension != 2 || !present().all(is_isotropic) {
            return None;
        }
        let moduli = Vec::from_iter(present().map(|&(stiffness, share)| (self.mean_moduli(stiffness), share)));
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|which| moduli.iter().map(|(pair, _)| pair[which]).reduce(pick).unwrap_or_default())
        };
        Some(Moduli {
            effective: self.mean_moduli(classical),
            reuss: in_reference(&moduli, [0.0; 2]),
            voigt: [0, 1].map(|which| moduli.iter().map(|(pair, share)| share * pair[which]).sum()),
            hashin_shtrikman: [f64::min, f64::max].map(|pick| in_reference(&moduli, extreme(pick))),
            mori_tanaka: in_reference(&moduli, self.mean_moduli(phases[host].0)),
            host,
        })
    }
}

/// The moduli of a mixture in which each phase is strained as a lone disc of it would be in the `reference` medium.
fn in_reference(phases: &[([f64; 2], f64)], [bulk, shear]: [f64; 2]) -> [f64; 2] {
    // Hill's constraint: the stiffness with which the medium resists a disc's dilatation, and its distortion.
    let constraints = [shear, if shear > 0.0 { bulk * (shear / (bulk + 2.0 * shear)) } else { 0.0 }];
    [0, 1].map(|which| {
        let weighted = || phases.iter().map(|(pair, share)| (pair[which], share / (pair[which] + constraints[which])));
        let total: f64 = weighted().map(|(_, weight)| weight).sum();
        // A void with nothing round it takes all the strain.
        if total.is_finite() { weighted().map(|(modulus, weight)| modulus * weight).sum::<f64>() / total } else { 0.0 }
    })
}
