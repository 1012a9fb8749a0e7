//! The Fourier method for a smooth formula in three dimensions.

use super::doubling::{Doubling, OFFSET, Samples, barycentric};
use crate::error::Result;
use crate::formula::Variable;
use crate::homogenize::limit::estimate::{Effort, Estimate};
use crate::linalg::Symmetry;
use crate::material::spatial::Spatial;
use crate::tensor::Tensor;

/// So many points are looked at for a peak that the grids miss, and at so many of them the interpolant is tried.
const SEARCHED: usize = 1 << 14;
const PROBES: usize = 8;

/// The periodic matrix at each ratio; for an infinite one, the mean. None where no two grids came near to resolving A.
pub(crate) fn in_space(material: &Spatial, ratios: &[f64], effort: Effort) -> Result<Vec<Option<Estimate>>> {
    let physics = material.physics;
    let stride = physics.strains().pow(2);
    let reads =
        Variable::FAST.map(|variable| material.laws[0].0.coefficient().iter().any(|entry| entry.depends_on(variable)));
    let searched = material.scattered(SEARCHED);
    let traces =
        Vec::from_iter(material.by_rows(0, &searched)?.chunks(stride).map(|own| Tensor::from_entries(own).trace()));
    let extremes =
        [1.0, -1.0].map(|sign| (0..SEARCHED).max_by(|&a, &b| (sign * traces[a]).total_cmp(&(sign * traces[b]))));
    let probes = Vec::from_iter((0..PROBES).chain(extremes.into_iter().flatten()).map(|index| searched[index]));
    let probed = material.sample(&probes)?;

    let mut sample = |level: usize| {
        let sizes = reads.map(|is_read| if is_read { 8 << level } else { 1 });
        let station = |axis: usize, index: usize| material.origin.start() + OFFSET + index as f64 / sizes[axis] as f64;
        let mut entries = vec![Vec::with_capacity(sizes.iter().product()); stride];
        for plane in 0..sizes[2] {
            let point = |index: usize| [station(0, index % sizes[0]), station(1, index / sizes[0]), station(2, plane)];
            let values = material.by_rows(0, &Vec::from_iter((0..sizes[0] * sizes[1]).map(point)))?;
            for (entry, own) in entries.iter_mut().enumerate() {
                own.extend(values.iter().skip(entry).step_by(stride));
            }
        }
        let mut mismatch = 0.0_f64;
        for (probe, &truth) in probes.iter().zip(&probed) {
            let weights =
                [0, 1, 2].map(|axis| barycentric((0..sizes[axis]).map(|index| probe[axis] - station(axis, index))));
            let contracted = |values: &[f64], weights: &Vec<f64>| {
                Vec::from_iter(
                    values.chunks(weights.len()).map(|line| line.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>()),
                )
            };
            let interpolated =
                |own: &Vec<f64>| contracted(&contracted(&contracted(own, &weights[0]), &weights[1]), &weights[2])[0];
            mismatch = mismatch
                .max(Tensor::from_entries(&Vec::from_iter(entries.iter().map(interpolated))).error_against(truth));
        }
        Ok(Samples::new(sizes.to_vec(), entries, mismatch))
    };
    let is_scalar = physics.components() == 1;
    let doubling = Doubling {
        physics,
        symmetry: Symmetry::when(true),
        extent: &[1.0; 3],
        tolerance: effort.pick(1e-7, 1e-4),
        // The last grid has 64 points a side, or if an axis is not read, many more.
        levels: if reads.contains(&false) { effort.pick(6, 5) } else { effort.pick(4, 3) },
        work: effort.pick(20_000_000, 2_000_000) / if is_scalar { 1 } else { 4 },
    };
    let mut known = Vec::new();
    ratios.iter().map(|&ratio| doubling.periodic(ratio, &mut known, &mut sample)).collect()
}
