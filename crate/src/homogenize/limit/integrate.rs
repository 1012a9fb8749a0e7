//! The means of A and of its inverse, by adaptive quadrature between the jumps of each line.

use super::estimate::{Effort, Estimate};
use crate::error::Result;
use crate::homogenize::slice::{INSET, Slice, on_line, scattered};
use crate::matrix::Matrix;

/// Lobatto's five points, exact to degree 7. They include the ends, so nothing can hide beside one.
const LOBATTO: [(f64, f64); 5] = [
    (0.0, 0.05),
    (0.172_673_164_646_011_43, 49.0 / 180.0),
    (0.5, 16.0 / 45.0),
    (0.827_326_835_353_988_6, 49.0 / 180.0),
    (1.0, 0.05),
];

pub(super) type Panel = [f64; 2];

/// A and A⁻¹, or their integrals.
type Pair = [Matrix; 2];

/// Points and weights.
pub(super) fn nodes([from, to]: Panel) -> [(f64, f64); 5] {
    let inset = INSET.min((to - from) / 8.0);
    LOBATTO.map(|(t, weight)| ((from + t * (to - from)).clamp(from + inset, to - inset), weight * (to - from)))
}

#[derive(Default)]
pub(super) struct Integral {
    pub sums: Pair,
    /// Absolute.
    pub errors: [f64; 2],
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
fn integrate(
    length: f64,
    breaks: &[f64],
    accuracy: Accuracy,
    mut function: impl FnMut(&[f64]) -> Result<Vec<Pair>>,
) -> Result<Integral> {
    let mut over = |panels: Vec<Panel>| -> Result<Vec<(Panel, Pair)>> {
        let values = function(&Vec::from_iter(panels.iter().flat_map(|&panel| nodes(panel).map(|node| node.0))))?;
        let sum =
            |panel, values: &[Pair], k: usize| nodes(panel).iter().zip(values).map(|(node, a)| node.1 * a[k]).sum();
        Ok(panels
            .into_iter()
            .zip(values.chunks(5))
            .map(|(panel, a)| (panel, [0, 1].map(|k| sum(panel, a, k))))
            .collect())
    };
    let mut ends = Vec::from_iter(scattered(4).chain([0.0, 1.0]).map(|t| t * length).chain(breaks.iter().copied()));
    ends.sort_by(f64::total_cmp);
    let mut open = over(ends.windows(2).map(|pair| [pair[0], pair[1]]).collect())?;
    let (mut integral, mut halvings) = (Integral::default(), 0);
    while !open.is_empty() {
        let halves = over(open.iter().flat_map(|&([a, b], _)| [[a, (a + b) / 2.0], [(a + b) / 2.0, b]]).collect())?;
        let sizes = [0, 1].map(|k| (integral.sums[k] + halves.iter().map(|half| half.1[k]).sum()).norm());
        for (([from, to], whole), halves) in std::mem::take(&mut open).into_iter().zip(halves.chunks(2)) {
            let sums = [0, 1].map(|k| halves[0].1[k] + halves[1].1[k]);
            let errors = [0, 1].map(|k| (sums[k] - whole[k]).norm());
            let allowed = accuracy.tolerance * ((to - from) / length).max(0.01);
            if (0..2).any(|k| errors[k] > allowed * sizes[k])
                && halvings < accuracy.halvings
                && to - from > 100.0 * INSET
            {
                halvings += 1;
                open.extend(halves);
            } else {
                integral.sums = [0, 1].map(|k| integral.sums[k] + sums[k]);
                integral.errors = [0, 1].map(|k| integral.errors[k] + 2.0 * errors[k]);
                integral.panels.push([from, to]);
            }
        }
    }
    integral.panels.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(integral)
}

fn along(slice: &Slice, axis: usize, across: f64, breaks: &[f64], accuracy: Accuracy) -> Result<Integral> {
    integrate(slice.size()[axis], breaks, accuracy, |stations| {
        let values = slice.sample(&Vec::from_iter(stations.iter().map(|&along| on_line(axis, along, across))))?;
        Ok(values.into_iter().map(|a| [a, a.inverse()]).collect())
    })
}

/// Along `axis`, of an A that reads no other coordinate.
pub(super) fn across_layers(slice: &Slice, axis: usize, effort: Effort) -> Result<Integral> {
    let breaks = slice.crossings(axis, &[0.0], effort.pick(8192, 512)).concat();
    along(
        slice,
        axis,
        0.0,
        &breaks,
        Accuracy { tolerance: effort.tolerance() / 100.0, halvings: effort.pick(1 << 14, 1 << 10) },
    )
}

impl Integral {
    /// ⟨A⟩ and ⟨A⁻¹⟩ over a domain of this measure.
    pub fn means(&self, measure: f64) -> [Estimate; 2] {
        [0, 1].map(|k| Estimate::new(measure.recip() * self.sums[k], self.errors[k] / self.sums[k].norm()))
    }
}

/// ⟨A⟩ and ⟨A⁻¹⟩ over the period. `seams` are those across the second axis.
pub(super) fn means(slice: &Slice, seams: &[f64], effort: Effort) -> Result<[Estimate; 2]> {
    let (tolerance, halvings) = effort.pick((1e-9, 250), (1e-4, 30));
    let mut inner = [0.0_f64; 2];
    let integral = integrate(slice.size()[1], seams, Accuracy { tolerance, halvings }, |lines| {
        let line = |(&across, breaks): (&f64, Vec<f64>)| {
            let integral =
                along(slice, 0, across, &breaks, Accuracy { tolerance: tolerance / 10.0, halvings: halvings / 2 })?;
            inner = [0, 1].map(|k| inner[k].max(integral.errors[k] / integral.sums[k].norm()));
            Ok(integral.sums)
        };
        lines.iter().zip(slice.crossings(0, lines, effort.pick(128, 32))).map(line).collect()
    })?;
    let means = integral.means(slice.size()[0] * slice.size()[1]);
    Ok([0, 1].map(|k| Estimate { error: means[k].error + inner[k], ..means[k] }))
}
