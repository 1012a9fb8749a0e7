//! What the volume fractions alone say of the classical matrix, and how much each phase matters to it.

use crate::material::Material;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

/// A phase whose A is below this part of the largest is taken for pores.
const PORE: f64 = 1.001e-3;

/// A part of the period in which A is constant.
#[derive(Clone, Debug, Default)]
pub struct Constituent<M = Tensor> {
    /// Of its A in the problem file.
    pub path: String,
    pub a: M,
    pub fraction: f64,
    /// What it adds to the trace of the classical matrix, in any unit. Zero if that was not solved for.
    pub energy: f64,
}

/// What the volume fractions alone say of the classical matrix, and how much each phase matters to it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Mixture<M = Tensor> {
    /// Where each phase's coefficient stands in the problem. Shapes or groups with the same one are one phase.
    pub phases: Vec<String>,
    /// What the problem calls each phase, if anything.
    pub names: Vec<Option<String>>,
    pub fractions: Vec<f64>,
    /// The harmonic and the arithmetic mean of A, which are bounds for a symmetric A.
    pub reuss: M,
    pub voigt: M,
    /// For isotropic conductors in the plane or in a volume, Hashin and Shtrikman's lower and upper bound of the mean eigenvalue.
    pub hashin_shtrikman: Option<[f64; 2]>,
    /// For a symmetric A, each phase's share of the energy, in the direction in which that is largest. It is the
    /// derivative of the logarithm of Ā in that direction by the logarithm of the phase's A.
    pub sensitivities: Vec<f64>,
    /// The phases that have a sensitivity, and whose A is tiny beside the largest.
    pub pores: Vec<usize>,
}

impl Mixture {
    /// In Voigt's notation, and with the names that the phases have in their `material`.
    pub(crate) fn into_shown(self, material: &Material) -> Self {
        let physics = material.physics();
        let names = material.laws().iter().map(|law| law.name.clone()).collect();
        Self { names, reuss: physics.to_voigt(self.reuss), voigt: physics.to_voigt(self.voigt), ..self }
    }

    /// `energies` are what each phase adds to the classical matrix. Their traces alone would hide a pore that blocks
    /// one direction, since Ā is small there.
    pub(crate) fn by_direction(mut self, energies: &[Tensor]) -> Self {
        let total: Tensor = energies.iter().copied().sum();
        for (sensitivity, energy) in self.sensitivities.iter_mut().zip(energies) {
            if energy.is_zero() {
                continue;
            }
            // Where rounding has spoilt the smaller eigenvalue of Ā, the ratio is NaN, and this gives 1.
            *sensitivity = energy.ratios_to(total)[1].min(1.0).max(*sensitivity);
        }
        self
    }

    pub(crate) fn of(phases: &[Constituent]) -> Self {
        let present = || phases.iter().filter(|phase| phase.fraction > 0.0);
        let scalars = || present().map(|phase| (phase.a[(0, 0)], phase.fraction));
        let bound = |extreme: fn(f64, f64) -> f64| {
            let matrix = scalars().map(|phase| phase.0).reduce(extreme).unwrap_or_default();
            let weights = || scalars().map(|(a, fraction)| (a, fraction / (a + matrix)));
            let total: f64 = weights().map(|(_, weight)| weight).sum();
            // The lower bound coats everything in the softest phase, which may be a void.
            if matrix == 0.0 { 0.0 } else { weights().map(|(a, weight)| a * weight).sum::<f64>() / total }
        };
        let is_isotropic = present().all(|phase| phase.a == phase.a[(0, 0)] * Tensor::identity(2));

        let energy: f64 = present().map(|phase| phase.energy).sum();
        let has_energies = energy > 0.0 && present().all(|phase| phase.a == phase.a.transpose());
        let weighed = if has_energies { phases } else { &[] };
        let largest = present().map(|phase| phase.a.norm()).fold(0.0, f64::max);
        let is_pore =
            |phase: &Constituent| phase.fraction > 0.0 && !phase.a.is_zero() && phase.a.norm() < PORE * largest;
        let voigt: Tensor = present().map(|phase| phase.fraction * phase.a).sum();
        let compliance: Tensor = present().map(|phase| phase.fraction * phase.a.inverse()).sum();
        Self {
            phases: phases.iter().map(|phase| phase.path.clone()).collect(),
            names: Vec::new(),
            fractions: phases.iter().map(|phase| phase.fraction).collect(),
            reuss: if present().any(|phase| phase.a.is_zero()) { 0.0 * voigt } else { compliance.inverse() },
            voigt,
            hashin_shtrikman: is_isotropic.then(|| [bound(f64::min), bound(f64::max)]),
            sensitivities: weighed.iter().map(|phase| phase.energy / energy).collect(),
            pores: (0..weighed.len()).filter(|&index| is_pore(&phases[index])).collect(),
        }
    }
}
