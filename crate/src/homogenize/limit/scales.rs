//! The periodic matrix of an A that jumps, at any ℓ. Each interface has a layer about ℓ/√A wide, which may be far too thin
//! for a mesh.

use super::estimate::{Bounds, Estimate};
use super::means::Survey;
use crate::error::Result;
use crate::matrix::Matrix;

/// Above this error, the classical matrix is solved for too, since it may bound the answer more closely.
const POOR: f64 = 0.05;

/// A period that is solved on meshes.
pub(super) trait Meshed {
    fn classical(&self) -> Result<Estimate>;

    /// At ι/ε = `ratio`, whose layers are this wide.
    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Bent>;

    fn mean(&self) -> Result<Estimate>;
}

/// The matrix at some ℓ > 0.
pub(super) struct Bent {
    pub estimate: Estimate,
    /// A matrix above it, if A is symmetric: that of a conforming method.
    pub ceiling: Option<Matrix>,
}

#[derive(Clone)]
pub(super) struct Scales {
    /// The least and the greatest eigenvalue of A.
    pub range: [f64; 2],
    pub survey: Survey,
    /// The thinnest layer that the meshes resolve.
    thinnest: f64,
    /// The ratios that have been solved for, with their matrices.
    known: Vec<(f64, Estimate)>,
}

impl Scales {
    pub fn new(values: impl Iterator<Item = Matrix>, survey: Survey, thinnest: f64) -> Self {
        let widen = |[least, most]: [f64; 2], a: Matrix| [least.min(a.eigenvalues()[0]), most.max(a.norm())];
        Self { range: values.fold([f64::INFINITY, 0.0], widen), survey, thinnest, known: Vec::new() }
    }

    /// For an infinite ratio, the mean. The answer has been checked.
    pub fn periodic(&mut self, period: &dyn Meshed, ratio: f64) -> Result<Estimate> {
        /// A layer this many periods wide, for each unit of contrast, leaves the corrector no more than rounding.
        const RIGID: f64 = 1e6;
        if let Some(&(_, estimate)) = self.known.iter().find(|known| known.0 == ratio) {
            return Ok(estimate);
        }
        // The solution's kink is rounded off on the softer side.
        let layer = ratio / self.range[0].sqrt();
        let estimate = if ratio == 0.0 {
            period.classical()?
        } else if layer > RIGID * self.range[1] / self.range[0] {
            period.mean()?
        } else if layer >= 0.999 * self.thinnest {
            self.resolved(period, ratio, layer)?
        } else {
            let direct = (layer > self.thinnest / 4.0).then(|| self.resolved(period, ratio, layer)).transpose()?;
            let resolved = self.thinnest * self.range[0].sqrt();
            let [classical, near, far] = [0.0, resolved, 2.0 * resolved].map(|ratio| self.periodic(period, ratio));
            Estimate::with_thin_layers([classical?, near?, far?], layer / self.thinnest).or(direct)
        };
        let estimate = self.survey.check(estimate);
        self.known.push((ratio, estimate));
        Ok(estimate)
    }

    /// For a symmetric A, the matrix grows with ℓ, so it lies above the classical one.
    fn resolved(&mut self, period: &dyn Meshed, ratio: f64, layer: f64) -> Result<Estimate> {
        let Bent { estimate, ceiling } = period.with_bending(ratio, layer)?;
        if estimate.error <= POOR || !self.survey.is_symmetric {
            return Ok(estimate);
        }
        let classical = self.periodic(period, 0.0)?;
        let of_means = self.survey.bounds();
        let margin = classical.error * classical.matrix.norm() * Matrix::IDENTITY;
        let floor = classical.bounds.map_or(classical.matrix - margin, |bounds| bounds.lower);
        let lower = if floor.ratios_to(of_means.lower)[0] > 1.0 { floor } else { of_means.lower };
        Ok(estimate.held_within(Bounds { lower, upper: ceiling.unwrap_or(of_means.upper) }))
    }
}
