//! What the volume fractions alone say of the classical matrix.

use crate::matrix::Matrix;
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mixture {
    pub fractions: Vec<f64>,
    /// The harmonic and the arithmetic mean of A, which are bounds for a symmetric A.
    pub reuss: Matrix,
    pub voigt: Matrix,
    /// For isotropic phases, Hashin and Shtrikman's lower and upper bound of half the trace.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hashin_shtrikman: Option<[f64; 2]>,
}

impl Mixture {
    pub fn new(phases: &[Matrix], fractions: Vec<f64>) -> Self {
        let present = || phases.iter().copied().zip(fractions.iter().copied()).filter(|phase| phase.1 > 0.0);
        let scalars = || present().map(|(a, fraction)| (a.0[0][0], fraction));
        let bound = |extreme: fn(f64, f64) -> f64| {
            let matrix = scalars().map(|phase| phase.0).reduce(extreme).unwrap_or_default();
            let weights = || scalars().map(|(a, fraction)| (a, fraction / (a + matrix)));
            weights().map(|(a, weight)| a * weight).sum::<f64>() / weights().map(|phase| phase.1).sum::<f64>()
        };
        let is_isotropic = present().all(|(a, _)| a == a.0[0][0] * Matrix::IDENTITY);
        Self {
            reuss: present().map(|(a, fraction)| fraction * a.inverse()).sum::<Matrix>().inverse(),
            voigt: present().map(|(a, fraction)| fraction * a).sum(),
            hashin_shtrikman: is_isotropic.then(|| [bound(f64::min), bound(f64::max)]),
            fractions,
        }
    }
}
