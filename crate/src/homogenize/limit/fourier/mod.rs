//! The Fourier method for a smooth coefficient: grids double until they interpolate it, and the result stands still.

mod spectrum;
mod transform;

use super::estimate::{Effort, Estimate};
use crate::error::Result;
use crate::homogenize::slice::{Slice, scattered};
use crate::homogenize::suspects::Suspects;
use crate::linalg::Symmetry;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;
use spectrum::{Modes, Spectral};
use std::f64::consts::PI;

/// Of the grids from the period's edge, so that they meet no special point.
const OFFSET: f64 = 1.618e-5;
/// A grid that misses A by more is not worth a solve.
const ROUGHEST: f64 = 0.03;

struct Samples {
    sizes: [usize; 2],
    /// Each entry of the coefficient, by rows, at all points.
    entries: Vec<Vec<f64>>,
    mean: Tensor,
    /// The largest relative error of their interpolant at the probes, or of what may lie between them.
    mismatch: f64,
}

pub(super) struct Fourier<'a> {
    slice: Slice<'a>,
    effort: Effort,
    /// A grid that includes the places where A may have a narrow peak, and A on it.
    probes: [Vec<f64>; 2],
    probed: Vec<Matrix>,
    levels: Vec<Samples>,
    suspects: Suspects,
}

fn grid([first, second]: &[Vec<f64>; 2]) -> Vec<Point> {
    second.iter().flat_map(|&up| first.iter().map(move |&along| [along, up])).collect()
}

impl<'a> Fourier<'a> {
    pub fn new(slice: Slice<'a>, effort: Effort) -> Result<Self> {
        let probes = [0, 1].map(|axis| {
            if !slice.reads(axis) {
                return vec![0.5];
            }
            let peaks = slice.crossings(axis, &[0.309 * slice.size()[1 - axis]], 64).concat();
            peaks.into_iter().take(24).chain(scattered(5).chain([0.0]).map(|t| t * slice.size()[axis])).collect()
        });
        let probed = slice.sample(&grid(&probes))?;
        Ok(Self { slice, effort, probed, probes, levels: Vec::new(), suspects: Suspects::whole() })
    }

    fn sizes(&self, level: usize) -> [usize; 2] {
        [0, 1].map(|axis| if self.slice.reads(axis) { 8 << level } else { 1 })
    }

    fn samples(&mut self, sizes: [usize; 2]) -> Result<Samples> {
        let extent = self.slice.size();
        let stations = [0, 1].map(|axis| {
            Vec::from_iter((0..sizes[axis]).map(|i| OFFSET + extent[axis] * i as f64 / sizes[axis] as f64))
        });
        let values = self.slice.sample(&grid(&stations))?;
        let weights = [0, 1].map(|axis| {
            let row = |probe: &f64| barycentric(stations[axis].iter().map(|station| (probe - station) / extent[axis]));
            Vec::from_iter(self.probes[axis].iter().map(row))
        });
        let combine =
            |weights: &[f64], values: &[Matrix]| weights.iter().zip(values).map(|(&w, &a)| w * a).sum::<Matrix>();
        self.suspects.refine(&self.slice, sizes[0].max(sizes[1]).ilog2());
        let mut mismatch = self.suspects.largest();
        for (i, along) in weights[0].iter().enumerate() {
            let column = Vec::from_iter(values.chunks(sizes[0]).map(|row| combine(along, row)));
            for (j, up) in weights[1].iter().enumerate() {
                mismatch = mismatch.max(combine(up, &column).error_against(self.probed[j * weights[0].len() + i]));
            }
        }
        let entries = if self.slice.material.physics() == Physics::SCALAR {
            Vec::from_iter((0..4).map(|entry| values.iter().map(|a| a.entries()[entry]).collect()))
        } else {
            self.slice.entries(&grid(&stations))?
        };
        // Sums of rows lose fewer digits than one long sum.
        let mean_of = |entry: &Vec<f64>| {
            entry.chunks(sizes[0]).map(|row| row.iter().sum::<f64>()).sum::<f64>() / entry.len() as f64
        };
        let mean = Tensor::from_entries(&Vec::from_iter(entries.iter().map(mean_of)));
        Ok(Samples { sizes, entries, mean, mismatch })
    }

    /// The periodic matrix; for an infinite ratio, the mean. None if no two grids came near to resolving A.
    pub fn periodic(&mut self, ratio: f64) -> Result<Option<Estimate>> {
        let (tolerance, symmetry) = (self.effort.tolerance(), Symmetry::when(self.slice.material.is_symmetric()));
        let is_flat = !(self.slice.reads(0) && self.slice.reads(1));
        let levels = if is_flat { self.effort.pick(8, 6) } else { self.effort.pick(6, 5) };
        // Steps times points.
        let mut work: usize = self.effort.pick(20_000_000, 1_000_000) / if is_flat { 20 } else { 1 };
        let physics = self.slice.material.physics();
        let mut modes = Modes::zero(physics);
        let mut coarser: Option<Tensor> = None;
        let mut best = None;
        for level in 0..levels {
            if level == self.levels.len() {
                let samples = self.samples(self.sizes(level))?;
                self.levels.push(samples);
            }
            let Samples { sizes, ref entries, mean, mismatch } = self.levels[level];
            let points = sizes[0] * sizes[1];
            if mismatch > ROUGHEST {
                continue;
            }
            let (mut matrix, mut unsolved) = (mean, 0.0);
            if ratio.is_finite() {
                let mut steps = work / points;
                let mut spectral = Spectral::new(physics, entries, mean, sizes, self.slice.size(), ratio);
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
            if work < 4 * points {
                break;
            }
        }
        Ok(best)
    }
}

/// The weights of trigonometric interpolation on an even number of equal steps, at these distances from them in periods.
fn barycentric(distances: impl Iterator<Item = f64>) -> Vec<f64> {
    let terms =
        Vec::from_iter(distances.zip([1.0, -1.0].into_iter().cycle()).map(|(t, sign)| sign / (PI * t + 1e-30).tan()));
    let sum: f64 = terms.iter().sum();
    terms.into_iter().map(|term| term / sum).collect()
}
