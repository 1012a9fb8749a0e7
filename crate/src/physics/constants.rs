//! What an engineer reads off a stiffness or a stress.

use super::{Kind, Physics};
use crate::tensor::{Subspace, Tensor, Vector, dot};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// Young's modulus is given in this many steps over half a turn.
const BEARINGS: usize = 180;

/// The engineering constants of an effective stiffness.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Constants {
    /// `E1`, `G12`, `nu12` and their kin. Under a stress that the solid cannot carry, a modulus is zero and there is no
    /// Poisson's ratio.
    pub constants: IndexMap<String, Option<f64>>,
    /// Young's modulus in the plane of x₁ and x₂, at each whole degree from x₁ below 180.
    pub young_by_angle: Vec<f64>,
}

/// The inverse of a stiffness that is zero but on some strains.
struct Compliance {
    inverse: Tensor,
    /// On those strains.
    projection: Tensor,
}

impl Compliance {
    fn of(stiffness: Tensor, carried: &Subspace) -> Self {
        Self { inverse: carried.inverse(stiffness), projection: carried.projected(Tensor::identity(stiffness.size())) }
    }

    /// Only a `stress` that is carried has one.
    fn strain_under(&self, stress: &Vector) -> Option<Vector> {
        let lost = dot(stress, stress) - dot(stress, &self.projection.apply(stress));
        (lost <= 1e-12).then(|| self.inverse.apply(stress))
    }

    fn modulus(&self, stress: &Vector) -> f64 {
        self.strain_under(stress).map_or(0.0, |strain| dot(stress, &strain).recip())
    }
}

impl Physics {
    /// In elasticity in space: a row for each step from x₃ to −x₃, with an entry for each step round x₃ from x₁.
    pub fn young_by_direction(self, stiffness: Tensor, carried: &Subspace) -> Option<Vec<Vec<f64>>> {
        /// In half a turn, so that a step is three degrees.
        const STEPS: usize = 60;
        let compliance = (self.kind == Kind::Elasticity).then(|| Compliance::of(stiffness, carried))?;
        let along = |down: usize, round: usize| {
            let [(across, height), (sine, cosine)] =
                [down, round].map(|step| (PI * step as f64 / STEPS as f64).sin_cos());
            let direction = [across * cosine, across * sine, height];
            compliance.modulus(&self.dyad(direction, direction))
        };
        Some((0..=STEPS).map(|down| (0..2 * STEPS).map(|round| along(down, round)).collect()).collect())
    }

    /// For a stiffness that is zero but on the `carried` strains. The scalar problem has none.
    pub fn constants(self, stiffness: Tensor, carried: &Subspace) -> Option<Constants> {
        if self.kind != Kind::Elasticity {
            return None;
        }
        let compliance = Compliance::of(stiffness, carried);
        let strain_under = |stress: &Vector| compliance.strain_under(stress);
        let modulus = |stress: Vector| compliance.modulus(&stress);
        let unit = |entry: usize| Tensor::identity(self.strains()).column(entry);

        let axes = 0..self.dimension;
        let pairs = Vec::from_iter(axes.clone().flat_map(|i| (i + 1..self.dimension).map(move |j| (i, j))));
        let mut constants = IndexMap::new();
        constants.extend(axes.map(|i| (format!("E{}", i + 1), Some(modulus(unit(i))))));
        for &(i, j) in &pairs {
            constants.insert(format!("G{}{}", i + 1, j + 1), Some(modulus(unit(self.strain_entry(i, j).0)) / 2.0));
        }
        for (i, j) in pairs.into_iter().flat_map(|(i, j)| [(i, j), (j, i)]) {
            let strain = strain_under(&unit(i)).filter(|_| strain_under(&unit(j)).is_some());
            constants.insert(format!("nu{}{}", i + 1, j + 1), strain.map(|strain| -strain[j] / strain[i] + 0.0));
        }
        let along = |step: usize| {
            let (sine, cosine) = (PI * step as f64 / BEARINGS as f64).sin_cos();
            modulus(self.dyad([cosine, sine, 0.0], [cosine, sine, 0.0]))
        };
        Some(Constants { constants, young_by_angle: (0..BEARINGS).map(along).collect() })
    }
}

/// Von Mises's equivalent of the stresses σ₁₁, σ₂₂ and σ₃₃, and of the `shears`.
pub(crate) fn von_mises([first, second, third]: [f64; 3], shears: &[f64]) -> f64 {
    let normal = (first - second).hypot(second - third).hypot(third - first);
    shears.iter().fold(normal / 2_f64.sqrt(), |sum, shear| sum.hypot(3_f64.sqrt() * shear))
}
