//! Solves on ever finer grids, until they interpolate the coefficient and the result stands still.

use super::spectrum::{Modes, Spectral};
use crate::error::Result;
use crate::homogenize::limit::estimate::Estimate;
use crate::linalg::Symmetry;
use crate::physics::Physics;
use crate::tensor::Tensor;
use std::f64::consts::PI;

/// Of the grids from the period's edge, so that they meet no special point.
pub(super) const OFFSET: f64 = 1.618e-5;
/// A grid that misses A by more is not worth a solve.
const ROUGHEST: f64 = 0.03;

pub(super) struct Samples {
    sizes: Vec<usize>,
    /// Each entry of the coefficient, by rows, at all points.
    entries: Vec<Vec<f64>>,
    mean: Tensor,
    /// The largest relative error of their interpolant at the probes, or of what may lie between them.
    mismatch: f64,
}

impl Samples {
    pub fn new(sizes: Vec<usize>, entries: Vec<Vec<f64>>, mismatch: f64) -> Self {
        // Sums of rows lose fewer digits than one long sum.
        let mean_of = |entry: &Vec<f64>| {
            entry.chunks(sizes[0]).map(|row| row.iter().sum::<f64>()).sum::<f64>() / entry.len() as f64
        };
        Self { mean: Tensor::from_entries(&Vec::from_iter(entries.iter().map(mean_of))), sizes, entries, mismatch }
    }
}

pub(super) struct Doubling<'a> {
    pub physics: Physics,
    pub symmetry: Symmetry,
    /// Of the period.
    pub extent: &'a [f64],
    pub tolerance: f64,
    /// The most grids, and the most steps times points.
    pub levels: usize,
    pub work: usize,
}

impl Doubling<'_> {
    /// For an infinite ratio, the mean. None if no two grids came near to resolving A. Each grid that is not among the
    /// `known` ones yet is added by `sample`.
    pub fn periodic(
        &self,
        ratio: f64,
        known: &mut Vec<Samples>,
        sample: &mut dyn FnMut(usize) -> Result<Samples>,
    ) -> Result<Option<Estimate>> {
        let Self { physics, symmetry, extent, tolerance, mut work, .. } = *self;
        let mut modes = Modes::zero(physics, extent.len());
        let mut coarser: Option<Tensor> = None;
        let mut best = None;
        for level in 0..self.levels {
            if level == known.len() {
                known.push(sample(level)?);
            }
            let Samples { ref sizes, ref entries, mean, mismatch } = known[level];
            let points: usize = sizes.iter().product();
            if mismatch > ROUGHEST {
                continue;
            }
            let (mut matrix, mut unsolved) = (mean, 0.0);
            if ratio.is_finite() {
                let mut steps = work / points;
                let mut spectral = Spectral::new(physics, entries, mean, sizes, extent, ratio);
                (matrix, unsolved) = spectral.solve(symmetry, &mut modes, tolerance / 300.0, &mut steps);
                work = steps * points;
            }
            if let Some(coarser) = coarser.replace(matrix) {
                let change = coarser.error_against(matrix) + mismatch;
                let estimate = Estimate::from_change(matrix, change + unsolved);
                best = Some(estimate.or(best)).filter(|best| best.error.is_finite());
                // Before the error falls geometrically, two grids can agree by chance, but hardly to this many digits.
                if change <= tolerance {
                    break;
                }
            }
            if work < points << extent.len() {
                break;
            }
        }
        Ok(best)
    }
}

/// The weights of trigonometric interpolation on an even number of equal steps, at these distances from them in periods.
pub(super) fn barycentric(distances: impl Iterator<Item = f64>) -> Vec<f64> {
    let terms =
        Vec::from_iter(distances.zip([1.0, -1.0].into_iter().cycle()).map(|(t, sign)| sign / (PI * t + 1e-30).tan()));
    let sum: f64 = terms.iter().sum();
    terms.into_iter().map(|term| term / sum).collect()
}
