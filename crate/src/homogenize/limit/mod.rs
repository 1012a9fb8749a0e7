//! The periodic effective matrix at ℓ = ι/ε, with an estimate of its error. ℓ = 0 gives the classical matrix, and
//! ℓ = ∞ the mean of the coefficient.
//!
//! Each family of methods is a folder. `choose` picks among them, and `check` holds every answer against its bounds.

pub(crate) mod estimate;
mod means;
pub(crate) mod mixture;

mod check;

mod hidden;
mod integrate;
mod misfit;
mod on_mesh;
mod scales;

mod cut_grid;
mod fitted;
mod fourier;
mod laminate;
mod pixels;

pub(crate) mod aperiodic;
pub(crate) mod spatial;

mod choose;
mod cost;
mod phases;

pub use choose::at_ratios;
pub(crate) use choose::{Classical, of_phases, solid};
pub(crate) use cost::{ON_MESHES, cost};
pub use estimate::Effort;
pub use fitted::Sample;
pub(crate) use phases::phases;
pub use pixels::{PixelProblem, Refinement};

#[doc(hidden)]
pub use crate::released::limit::{Bounds, Constituent, Estimate, Mixture, periodic};

use super::setting::{Medium, Regime};

impl Medium {
    /// The ℓ whose periodic matrix is Ā.
    pub fn limit_ratio(&self) -> f64 {
        self.regime.limit_ratio(self.ratio())
    }
}

impl Regime {
    /// The same, for a problem whose own ι/ε is `ratio`.
    pub(crate) fn limit_ratio(self, ratio: f64) -> f64 {
        match self {
            Self::Mean => f64::INFINITY,
            Self::Balanced => ratio,
            Self::Classical => 0.0,
        }
    }
}
