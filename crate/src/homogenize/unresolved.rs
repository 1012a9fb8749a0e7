//! How much a mesh errs on the smooth parts of a formula that vary too fast for it, judged in one dimension.

use super::slice::Slice;
use super::suspects::Suspects;
use crate::error::Result;
use crate::fem::quadrature::between;
use crate::formula::Place;
use crate::material::magnifier::{Magnifier, along};
use crate::mesh::midpoint;
use std::f64::consts::PI;

/// Of the suspect squares, so many stand for all.
const MOST_EXAMINED: usize = 128;
/// A grid on the period is halved at most so often. What a finer mesh would miss is found on it too.
const MOST_DEPTH: u32 = 9;
/// The operations on intervals that one line may take.
const WORK: usize = 1 << 13;

/// Roughly, the relative error of a cell's matrix, for a mesh `width` and ι = `ratio`, both as shares of the
/// slice's side.
pub(super) fn error(slice: &Slice, width: f64, ratio: f64) -> f64 {
    let Some(magnifier) = &slice.features.magnifier else { return 0.0 };
    let mut suspects = Suspects::whole();
    suspects.refine(slice, (width.recip().log2().round() as u32).clamp(1, MOST_DEPTH));
    let squares = suspects.smooth(slice);
    let stride = squares.len().div_ceil(MOST_EXAMINED).max(1);
    let bending = (PI * ratio / width).powi(2);
    let of_square = |&[a, b, c, d]: &[[f64; 2]; 4]| {
        let middle_lines = [[midpoint(a, d), midpoint(b, c)], [midpoint(a, b), midpoint(d, c)]];
        // Where a phase's formula fails, the phase is not.
        let errors = middle_lines.map(|ends| on_segment(magnifier, slice.places(ends), bending).unwrap_or(0.0));
        stride as f64 * (c[0] - a[0]) * (c[1] - a[1]) / slice.size()[0].powi(2) * errors[0].max(errors[1])
    };
    squares.iter().step_by(stride).map(of_square).sum()
}

/// The relative error of one quadratic element on this segment: what its quadrature misses of A, and what it misses of the
/// harmonic mean. `bending` is what a change of slope within it costs, which keeps the true solution from that mean too.
fn on_segment(magnifier: &Magnifier, segment: [Place; 2], bending: f64) -> Result<f64> {
    let weighted = |ends: &[f64]| -> Result<Vec<[f64; 3]>> {
        let rule = Vec::from_iter(ends.windows(2).flat_map(between));
        let values = magnifier.sample(&Vec::from_iter(rule.iter().map(|&(t, _)| along(segment, t))))?;
        Ok(rule.into_iter().zip(values).map(|((t, weight), a)| [t, weight, a.trace() / 2.0]).collect())
    };
    let stations = magnifier.scan(segment, &mut { WORK }).stations;
    let exact = weighted(&[&[0.0], &stations[..], &[1.0]].concat())?;
    let integral = |of: &dyn Fn(f64, f64) -> f64| exact.iter().map(|&[t, weight, a]| weight * of(t, a)).sum::<f64>();
    let mean = integral(&|_, a| a);
    // A triangle's twelve points see about as much as six on a line.
    let sampled: f64 = weighted(&[0.0, 0.5, 1.0])?.iter().map(|[_, weight, a]| weight * a).sum();

    // The least energy of a slope that is linear, with mean 1.
    let centre = integral(&|t, a| t * a) / mean;
    let spread = integral(&|t, a| (t - centre).powi(2) * a);
    let discrete = (mean.recip() + (centre - 0.5).powi(2) / spread).recip();
    let least = integral(&|_, a| a / (a + bending)) / integral(&|_, a| (a + bending).recip());
    Ok((sampled / mean - 1.0).abs() + (discrete / least - 1.0).max(0.0))
}
