//! Estimates of the periodic matrix.

use super::Narrow;
use super::cell::widened;
use crate::error::Result;
use crate::homogenize::limit::{self, Effort, PixelProblem, Refinement, Sample, estimate, mixture};
use crate::import::image::PhaseMap;
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use std::sync::Arc;

pub type Bounds = estimate::Bounds<Matrix>;
pub type Estimate = estimate::Estimate<Matrix>;
pub type Constituent = mixture::Constituent<Matrix>;
pub type Mixture = mixture::Mixture<Matrix>;

mod narrowed {
    use crate::homogenize::limit::estimate::{Bounds, Estimate};
    use crate::homogenize::limit::mixture::Mixture;
    use crate::matrix::Matrix;

    crate::released::narrowing! {
        Bounds<Matrix> { lower, upper; }
        Estimate<Matrix> { matrix, bounds; error }
        Mixture<Matrix> { reuss, voigt; phases, names, fractions, hashin_shtrikman, sensitivities, pores }
    }
}

const FLAT: &str = "what is made of 2×2 matrices is 2×2";

pub fn periodic(material: &Arc<Material>, points: &[Point], ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    limit::at_ratios(material, points, ratios, effort)?.narrow()
}

#[doc(hidden)]
impl Bounds {
    fn widened(self) -> estimate::Bounds {
        estimate::Bounds { lower: self.lower.into(), upper: self.upper.into() }
    }

    pub fn extrapolated(self, coarser: Option<Self>) -> Matrix {
        self.widened().meeting(coarser.map(Self::widened)).narrow().expect(FLAT)
    }

    pub fn error_of(self, matrix: Matrix) -> f64 {
        self.widened().largest_error(matrix.into())
    }
}

#[doc(hidden)]
impl Mixture {
    pub fn new(phases: &[Constituent]) -> Self {
        let widened = |own: &Constituent| mixture::Constituent {
            path: own.path.clone(),
            a: own.a.into(),
            fraction: own.fraction,
            energy: own.energy,
        };
        mixture::Mixture::of(&Vec::from_iter(phases.iter().map(widened))).narrow().expect(FLAT)
    }
}

#[doc(hidden)]
impl Sample<'_> {
    pub fn classical(&self) -> Result<(Estimate, Option<Mixture>)> {
        self.with_mixture()?.narrow()
    }

    pub fn periodic(&mut self, ratio: f64) -> Result<Estimate> {
        self.at_ratio(ratio)?.narrow()
    }
}

#[doc(hidden)]
impl PixelProblem {
    pub fn solve(&self) -> Result<Vec<Matrix>> {
        self.terms()?.narrow()
    }
}

#[doc(hidden)]
impl Refinement {
    pub fn new(map: Arc<PhaseMap>, phases: Vec<Matrix>, effort: Effort) -> Result<Self> {
        Self::on_map(map, Physics::SCALAR, widened(&phases), 1.0, effort)
    }

    pub fn record(&mut self, outcomes: [Vec<Matrix>; 2]) {
        self.take(outcomes.map(|terms| widened(&terms)));
    }

    pub fn estimate(&self) -> Estimate {
        self.result().narrow().expect(FLAT)
    }
}
