//! The periodic matrix of an A that jumps, at any ℓ. Each interface has a layer about ℓ/√A wide, which may be far too thin
//! for a mesh.

use super::estimate::Estimate;
use crate::error::Result;
use crate::matrix::Matrix;

/// A period that is solved on meshes.
pub(super) trait Meshed {
    fn classical(&self) -> Result<Estimate>;

    /// At ι/ε = `ratio`, whose layers are this wide.
    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Estimate>;
}

pub(super) struct Scales {
    /// The least and the greatest eigenvalue of A.
    pub range: [f64; 2],
    mean: Estimate,
    /// The thinnest layer that the meshes resolve.
    thinnest: f64,
    /// By ratio.
    known: Vec<(f64, Estimate)>,
}

impl Scales {
    pub fn new(values: impl Iterator<Item = Matrix>, mean: Estimate, thinnest: f64) -> Self {
        let widen = |[least, most]: [f64; 2], a: Matrix| [least.min(a.eigenvalues()[0]), most.max(a.norm())];
        Self { range: values.fold([f64::INFINITY, 0.0], widen), mean, thinnest, known: Vec::new() }
    }

    /// For an infinite ratio, the mean.
    pub fn periodic(&mut self, period: &dyn Meshed, ratio: f64) -> Result<Estimate> {
        if let Some(&(_, estimate)) = self.known.iter().find(|known| known.0 == ratio) {
            return Ok(estimate);
        }
        // The solution's kink is rounded off on the softer side.
        let layer = ratio / self.range[0].sqrt();
        let estimate = if ratio == 0.0 {
            period.classical()?
        } else if layer > 1e6 * self.range[1] / self.range[0] {
            self.mean
        } else if layer >= 0.999 * self.thinnest {
            period.with_bending(ratio, layer)?
        } else {
            let direct = (layer > self.thinnest / 4.0).then(|| period.with_bending(ratio, layer)).transpose()?;
            let resolved = self.thinnest * self.range[0].sqrt();
            let [classical, near, far] = [0.0, resolved, 2.0 * resolved].map(|ratio| self.periodic(period, ratio));
            Estimate::with_thin_layers([classical?, near?, far?], layer / self.thinnest).or(direct)
        };
        self.known.push((ratio, estimate));
        Ok(estimate)
    }
}
