//! The Fourier method for a smooth coefficient: grids double until they interpolate it, and the result stands still.

mod doubling;
mod in_space;
mod spectrum;
mod transform;

pub(super) use in_space::in_space;

use super::estimate::{Effort, Estimate};
use crate::error::Result;
use crate::homogenize::slice::{Slice, scattered};
use crate::homogenize::suspects::Suspects;
use crate::linalg::Symmetry;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use doubling::{Doubling, OFFSET, Samples, barycentric};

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
        Ok(Samples::new(sizes.to_vec(), entries, mismatch))
    }

    /// The periodic matrix; for an infinite ratio, the mean. None if no two grids came near to resolving A.
    pub fn periodic(&mut self, ratio: f64) -> Result<Option<Estimate>> {
        let Self { slice, effort, .. } = *self;
        let is_flat = !(slice.reads(0) && slice.reads(1));
        let doubling = Doubling {
            physics: slice.material.physics(),
            symmetry: Symmetry::when(slice.material.is_symmetric()),
            extent: &slice.size(),
            tolerance: effort.tolerance(),
            levels: if is_flat { effort.pick(8, 6) } else { effort.pick(6, 5) },
            work: effort.pick(20_000_000, 1_000_000) / if is_flat { 20 } else { 1 },
        };
        let mut levels = std::mem::take(&mut self.levels);
        let estimate = doubling.periodic(ratio, &mut levels, &mut |level| self.samples(self.sizes(level)));
        self.levels = levels;
        estimate
    }
}
