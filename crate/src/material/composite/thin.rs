//! Layers so thin that a mesher takes their two sides for one.

use super::Composite;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::mesh::{Point, overlap};

/// In periods. Two interfaces that are closer differ only by rounding.
const ROUNDING: f64 = 1e-13;
/// In periods: how far apart an interface is probed.
const PROBE_SPACING: f64 = 1.0 / 16.0;

/// A stretch of such a layer.
pub struct ThinLayer<'a> {
    /// Of its A in the problem file.
    pub path: &'a str,
    pub a: Matrix,
    /// Its share of the period, at most.
    pub fraction: f64,
    /// In periods, at most.
    pub thickness: f64,
}

impl Composite {
    /// Those of one period at `x` that are thinner than `thickness` periods.
    pub fn thin_layers(&self, x: Point, thickness: f64) -> Result<Vec<ThinLayer<'_>>> {
        let (start, size) = (self.start(), self.size());
        let period = [start, [start[0] + size[0], start[1] + size[1]]];
        let patch = self.patch([period[0].map(|t| t - thickness), period[1].map(|t| t + thickness)], &|_| x)?;
        let mut layers = Vec::new();
        for curve in &patch.interfaces {
            let parts = (curve.length() / PROBE_SPACING).ceil();
            // Short of a whole part, so that no probe meets a point of symmetry, where two curves may touch.
            let part = |index: usize| curve.part(index as f64 / parts, (index as f64 + 0.83) / parts);
            for part in (0..parts as usize).map(part).filter(|part| overlap([part.point(0.5); 2], period)) {
                let beside = |distance: f64| part.flanks(distance).map(&patch.phase);
                let (near, far) = (beside(ROUNDING), beside(thickness));
                let Some(side) = (0..2).find(|&side| !far.contains(&near[side])) else { continue };
                let mut reach = thickness;
                while reach > ROUNDING && beside(reach / 2.0)[side] != near[side] {
                    reach /= 2.0;
                }
                let mut a = [[0.0; 4]];
                self.sample_phase(near[side], || (vec![x], vec![part.point(0.5)]), &mut a)?;
                layers.push(ThinLayer {
                    path: &self.phases.0[near[side] as usize].path,
                    a: Matrix::from_entries(a[0]),
                    // Each of its two sides finds it, with up to twice its thickness.
                    fraction: reach * curve.length() / parts / size[1],
                    thickness: reach,
                });
            }
        }
        Ok(layers)
    }
}
