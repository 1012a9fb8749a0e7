//! The means of a formula, without any mesh: by adaptive quadrature along lines, between the features that a scan finds.

use super::estimate::Effort;
use super::means::{Means, Square, Survey};
use crate::error::Result;
use crate::homogenize::slice::{INSET, Slice, on_line, scattered};
use crate::homogenize::suspects::spots;
use crate::matrix::Matrix;
use crate::physics::Physics;
use crate::sorting::Sorting;
use crate::tensor::Tensor;

/// Lobatto's five points, exact to degree 7. They include the ends, so nothing can hide beside one.
const LOBATTO: [(f64, f64); 5] = [
    (0.0, 0.05),
    (0.172_673_164_646_011_43, 49.0 / 180.0),
    (0.5, 16.0 / 45.0),
    (0.827_326_835_353_988_6, 49.0 / 180.0),
    (1.0, 0.05),
];

pub(super) type Panel = [f64; 2];

/// Points and weights.
pub(super) fn nodes([from, to]: Panel) -> [(f64, f64); 5] {
    let inset = INSET.min((to - from) / 8.0);
    LOBATTO.map(|(t, weight)| ((from + t * (to - from)).clamp(from + inset, to - inset), weight * (to - from)))
}

#[derive(Default)]
pub(super) struct Integral<M = Tensor> {
    sums: Means<M>,
    /// Relative.
    error: f64,
    /// In order.
    pub panels: Vec<Panel>,
}

#[derive(Clone, Copy)]
struct Accuracy {
    tolerance: f64,
    /// No panel is halved after this many.
    halvings: usize,
}

/// Over (0, `length`), of a function that is smooth between `breaks`.
fn integrate<M: Square>(
    length: f64,
    breaks: &[f64],
    accuracy: Accuracy,
    mut function: impl FnMut(&[f64]) -> Result<Vec<Means<M>>>,
) -> Result<Integral<M>> {
    let mut over = |panels: Vec<Panel>| -> Result<Vec<(Panel, Means<M>)>> {
        let values = function(&Vec::from_iter(panels.iter().flat_map(|&panel| nodes(panel).map(|node| node.0))))?;
        let sum = |panel, values: &[Means<M>]| nodes(panel).iter().zip(values).map(|(node, &a)| a.times(node.1)).sum();
        Ok(panels.into_iter().zip(values.chunks(5)).map(|(panel, values)| (panel, sum(panel, values))).collect())
    };
    let mut ends = Vec::from_iter(scattered(4).chain([0.0, 1.0]).map(|t| t * length).chain(breaks.iter().copied()));
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let mut open = over(ends.windows(2).map(|pair| [pair[0], pair[1]]).collect())?;
    let mut integral = Integral::<M>::default();
    let mut halvings = 0;
    while !open.is_empty() {
        let halves = over(open.iter().flat_map(|&([a, b], _)| [[a, (a + b) / 2.0], [(a + b) / 2.0, b]]).collect())?;
        let total = integral.sums + halves.iter().map(|half| half.1).sum();
        for (([from, to], whole), halves) in std::mem::take(&mut open).into_iter().zip(halves.chunks(2)) {
            let sum = halves[0].1 + halves[1].1;
            let error = sum.distance(whole, total);
            let allowed = accuracy.tolerance * ((to - from) / length).max(0.01);
            if error > allowed && halvings < accuracy.halvings && to - from > 100.0 * INSET {
                halvings += 1;
                open.extend(halves);
            } else {
                integral.sums = integral.sums + sum;
                // A panel that is given up may be far from its rate.
                integral.error += if error > allowed { 4.0 * error } else { 2.0 * error };
                integral.panels.push([from, to]);
            }
        }
    }
    integral.panels.sort_by_number(|panel| panel[0]);
    Ok(integral)
}

/// Along one line, on which the `known` breaks were found already. Looking for others may take `work` operations.
fn along<M: Square>(
    slice: &Slice,
    axis: usize,
    across: f64,
    known: &[f64],
    accuracy: Accuracy,
    work: usize,
) -> Result<Integral<M>> {
    let scan = slice.scan(axis, across, known, &mut { work });
    let integral = integrate(slice.size()[axis], &scan.stations, accuracy, |stations| {
        let values = M::sample(slice, &Vec::from_iter(stations.iter().map(|&along| on_line(axis, along, across))))?;
        Ok(values.into_iter().map(Means::of).collect())
    })?;
    Ok(Integral { error: integral.error + scan.doubt, ..integral })
}

/// Along `axis`, of an A that is the same on every such line but for a shift.
pub(super) fn across_layers(slice: &Slice, axis: usize, across: f64, effort: Effort) -> Result<Integral> {
    let known = slice.crossings(axis, &[across], effort.pick(8192, 512)).concat();
    let accuracy = Accuracy { tolerance: effort.tolerance() / 100.0, halvings: effort.pick(1 << 14, 1 << 10) };
    let work = effort.pick(1 << 21, 1 << 18);
    if slice.material.physics() != Physics::SCALAR {
        return along(slice, axis, across, &known, accuracy, work);
    }
    let Integral { sums, error, panels } = along::<Matrix>(slice, axis, across, &known, accuracy, work)?;
    Ok(Integral { sums: sums.map(Tensor::from), error, panels })
}

impl<M: Square> Integral<M> {
    /// Of a slice, if this was taken over a part of it with this length or area.
    pub fn survey(&self, slice: &Slice, measure: f64) -> Survey {
        let means = self.sums.times(measure.recip()).map(M::into);
        Survey { means, error: self.error, is_symmetric: slice.material.is_symmetric(), has_voids: false }
    }
}

/// The heights at which the integral along a row may change abruptly, so that rows lie on every small feature.
fn levels(slice: &Slice, effort: Effort) -> Vec<f64> {
    let spots = spots(slice, effort.pick(2048, 128));
    let most = effort.pick(128, 16);
    let thinned = |places: Vec<f64>, most: usize| {
        let step = places.len().div_ceil(most).max(1);
        places.into_iter().step_by(step)
    };
    let columns = Vec::from_iter(thinned(spots.iter().map(|spot| spot[0]).collect(), most / 8));
    let mut levels = Vec::new();
    for (&column, known) in columns.iter().zip(slice.crossings(1, &columns, 32)) {
        levels.extend(slice.scan(1, column, &known, &mut effort.pick(1 << 18, 1 << 15)).stations);
    }
    let mut levels = Vec::from_iter(thinned(levels, most));
    levels.extend(thinned(spots.iter().map(|spot| spot[1]).collect(), 8 * most));
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|later, earlier| *later - *earlier < 100.0 * INSET);
    levels
}

/// Over the period. `seams` are the straight features across the second axis.
pub(super) fn survey(slice: &Slice, seams: &[f64], effort: Effort) -> Result<Survey> {
    let is_scalar = slice.material.physics() == Physics::SCALAR;
    if is_scalar { by_rows::<Matrix>(slice, seams, effort) } else { by_rows::<Tensor>(slice, seams, effort) }
}

fn by_rows<M: Square>(slice: &Slice, seams: &[f64], effort: Effort) -> Result<Survey> {
    let [width, height] = slice.size();
    let of_rows = effort.pick(Accuracy { tolerance: 1e-9, halvings: 250 }, Accuracy { tolerance: 1e-4, halvings: 30 });
    let in_a_row = Accuracy { tolerance: of_rows.tolerance / 10.0, halvings: of_rows.halvings / 2 };
    let mut largest_error = 0.0_f64;
    let breaks = [seams, &levels(slice, effort)].concat();
    let integral = integrate(height, &breaks, of_rows, |rows| {
        let row = |(&across, known): (&f64, Vec<f64>)| {
            let integral = along::<M>(slice, 0, across, &known, in_a_row, effort.pick(1 << 15, 1 << 13))?;
            largest_error = largest_error.max(integral.error);
            Ok(integral.sums)
        };
        rows.iter().zip(slice.crossings(0, rows, effort.pick(128, 32))).map(row).collect()
    })?;
    // Where a row touches a curve, a panel and its halves can agree by chance, and be off by a few tolerances.
    let by_chance = 4.0 * of_rows.tolerance;
    Ok(Integral { error: integral.error + largest_error + by_chance, ..integral }.survey(slice, width * height))
}
