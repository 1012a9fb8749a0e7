//! What the volume fractions alone say of the classical matrix, and how much each phase matters to it.

use crate::matrix::Matrix;
use serde::{Deserialize, Serialize};

/// A phase whose A is below this part of the largest is taken for pores.
const PORE: f64 = 1.001e-3;

/// A part of the period in which A is constant.
#[derive(Clone, Debug, Default)]
pub struct Constituent {
    /// Of its A in the problem file.
    pub path: String,
    pub a: Matrix,
    pub fraction: f64,
    /// What it adds to the trace of the classical matrix, in any unit. Zero if that was not solved for.
    pub energy: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Mixture {
    pub phases: Vec<String>,
    pub fractions: Vec<f64>,
    /// The harmonic and the arithmetic mean of A, which are bounds for a symmetric A.
    pub reuss: Matrix,
    pub voigt: Matrix,
    /// For isotropic phases, Hashin and Shtrikman's lower and upper bound of half the trace.
    pub hashin_shtrikman: Option<[f64; 2]>,
    /// For a symmetric A, each phase's share of the energy, in the direction in which that is largest. It is the
    /// derivative of the logarithm of Ā in that direction by the logarithm of the phase's A.
    pub sensitivities: Vec<f64>,
    /// The phases that have a sensitivity, and whose A is tiny beside the largest.
    pub pores: Vec<usize>,
}

impl Mixture {
    /// `energies` are what each phase adds to the classical matrix. Their traces alone would hide a pore that blocks
    /// one direction, since Ā is small there.
    pub(crate) fn by_direction(mut self, energies: &[Matrix]) -> Self {
        let total = energies.iter().copied().sum();
        for (sensitivity, energy) in self.sensitivities.iter_mut().zip(energies) {
            // Where rounding has spoilt the smaller eigenvalue of Ā, the ratio is NaN, and this gives 1.
            *sensitivity = energy.ratios_to(total)[1].min(1.0).max(*sensitivity);
        }
        self
    }

    pub fn new(phases: &[Constituent]) -> Self {
        let present = || phases.iter().filter(|phase| phase.fraction > 0.0);
        let scalars = || present().map(|phase| (phase.a.0[0][0], phase.fraction));
        let bound = |extreme: fn(f64, f64) -> f64| {
            let matrix = scalars().map(|phase| phase.0).reduce(extreme).unwrap_or_default();
            let weights = || scalars().map(|(a, fraction)| (a, fraction / (a + matrix)));
            weights().map(|(a, weight)| a * weight).sum::<f64>() / weights().map(|phase| phase.1).sum::<f64>()
        };
        let is_isotropic = present().all(|phase| phase.a == phase.a.0[0][0] * Matrix::IDENTITY);

        let energy: f64 = present().map(|phase| phase.energy).sum();
        let has_energies = energy > 0.0 && present().all(|phase| phase.a == phase.a.transpose());
        let weighed = if has_energies { phases } else { &[] };
        let largest = present().map(|phase| phase.a.norm()).fold(0.0, f64::max);
        let is_pore = |phase: &Constituent| phase.fraction > 0.0 && phase.a.norm() < PORE * largest;
        Self {
            phases: phases.iter().map(|phase| phase.path.clone()).collect(),
            fractions: phases.iter().map(|phase| phase.fraction).collect(),
            reuss: present().map(|phase| phase.fraction * phase.a.inverse()).sum::<Matrix>().inverse(),
            voigt: present().map(|phase| phase.fraction * phase.a).sum(),
            hashin_shtrikman: is_isotropic.then(|| [bound(f64::min), bound(f64::max)]),
            sensitivities: weighed.iter().map(|phase| phase.energy / energy).collect(),
            pores: (0..weighed.len()).filter(|&index| is_pore(&phases[index])).collect(),
        }
    }
}
