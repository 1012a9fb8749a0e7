//! The periodic matrix of a coefficient that jumps, at any ℓ. Each interface has a layer, about ℓ/√A wide in the scalar
//! problem and ℓ in elasticity, which may be far too thin for a mesh.

use super::estimate::{Bounds, Estimate};
use super::means::Survey;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::physics::Physics;
use crate::tensor::Tensor;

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
    pub ceiling: Option<Tensor>,
}

#[derive(Clone)]
pub(super) struct Scales {
    physics: Physics,
    /// The least and the greatest eigenvalue of the solid's gauge.
    pub range: [f64; 2],
    pub survey: Survey,
    /// The thinnest layer that the meshes resolve.
    thinnest: f64,
    /// The ratios that have been solved for, with their matrices.
    known: Vec<(f64, Estimate)>,
}

impl Scales {
    pub fn new(physics: Physics, gauges: impl Iterator<Item = Matrix>, survey: Survey, thinnest: f64) -> Self {
        let widen = |[least, most]: [f64; 2], a: Matrix| [least.min(a.eigenvalues()[0]), most.max(a.norm())];
        let range = gauges.filter(|&gauge| gauge != Matrix::default()).fold([f64::INFINITY, 0.0], widen);
        Self { physics, range, survey, thinnest, known: Vec::new() }
    }

    /// For an infinite ratio, the mean. The answer has been checked.
    pub fn periodic(&mut self, period: &dyn Meshed, ratio: f64) -> Result<Estimate> {
        /// A layer this many periods wide, for each unit of contrast, leaves the corrector no more than rounding.
        const RIGID: f64 = 1e6;
        /// The same with voids. A part that relaxes does so by linear functions then, whose bending is only rounded to zero.
        const RIGID_WITH_VOIDS: f64 = 1e3;
        /// The square of the longest way through a part that bending must stiffen, in periods.
        const WINDING_WAY: f64 = 100.0;
        if let Some(&(_, estimate)) = self.known.iter().find(|known| known.0 == ratio) {
            return Ok(estimate);
        }
        // The solution's kink is rounded off on the softer side.
        let layer = self.physics.layer_width(ratio, self.range[0]);
        let contrast = self.range[1] / self.range[0];
        let estimate = if ratio == 0.0 {
            period.classical()?
        } else if layer > RIGID * contrast {
            period.mean()?
        } else if self.survey.has_voids && layer > RIGID_WITH_VOIDS * contrast.sqrt() {
            period.mean()?.doubted(WINDING_WAY * contrast / (layer * layer))
        } else if layer >= 0.999 * self.thinnest {
            self.resolved(period, ratio, layer)?
        } else {
            let direct = (layer > self.thinnest / 4.0).then(|| self.resolved(period, ratio, layer)).transpose()?;
            let resolved = self.thinnest / self.physics.layer_width(1.0, self.range[0]);
            let [classical, near, far] = [0.0, resolved, 2.0 * resolved].map(|ratio| self.periodic(period, ratio));
            // The matrix is concave in ℓ². Where the higher term carries the coefficient, resolved layers can show a
            // steeper rise than the one in proportion to ℓ that thin ones have.
            let greatest_power = if self.physics.higher_term_has_coefficient() { 1.0 } else { 2.0 };
            Estimate::with_thin_layers([classical?, near?, far?], layer / self.thinnest, greatest_power).or(direct)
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
        let margin = classical.error * classical.matrix.norm() * Tensor::identity(classical.matrix.size());
        let floor = classical.bounds.map_or(classical.matrix - margin, |bounds| bounds.lower);
        let lower = match self.survey.has_voids {
            true => floor.positive_part(),
            false if floor.ratios_to(of_means.lower)[0] > 1.0 => floor,
            false => of_means.lower,
        };
        Ok(estimate.held_within(Bounds { lower, upper: ceiling.unwrap_or(of_means.upper) }))
    }
}
