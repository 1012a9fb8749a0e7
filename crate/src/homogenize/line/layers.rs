//! Grading a mesh into the layers, ι/√a wide, that form at its ends, at jumps and beside narrow peaks.

use super::span::{Samples, Span, jumps};
use super::track::BLUR;

/// The first element of a layer, and the last, in widths of the layer. Beyond the last, it has decayed to 1e-7.
const FIRST: f64 = 0.2;
const LAST: f64 = 4.0;
/// Each element is wider than its neighbour by this share.
const GROWTH: f64 = 0.25;
/// Layers that are thinner than this share of every element have no effect.
const NEGLIGIBLE: f64 = 1e-7;

/// Whether this ι, in the unit of the spans, changes the solution at all.
pub fn matter(spans: &[Span], coefficients: &[Samples], iota: f64) -> bool {
    spans.iter().zip(coefficients).any(|(span, a)| widest_layer(a, iota) > NEGLIGIBLE * span.width())
}

fn widest_layer(a: &Samples, iota: f64) -> f64 {
    iota / a.at_gauss_points.into_iter().chain(a.ends).fold(f64::INFINITY, f64::min).sqrt()
}

/// The spans, cut for this ι in their unit.
pub fn graded(spans: &[Span], coefficients: &[Samples], iota: f64) -> impl Iterator<Item = Span> {
    let sizes = sizes_at_nodes(spans, coefficients, iota);
    spans.iter().zip(coefficients).enumerate().flat_map(move |(index, (&span, a))| {
        span.cut_at(cuts(span, [sizes[index], sizes[index + 1]], LAST * widest_layer(a, iota)))
    })
}

/// How wide the elements at each node may be.
fn sizes_at_nodes(spans: &[Span], coefficients: &[Samples], iota: f64) -> Vec<f64> {
    let first = |a: f64| (FIRST * iota / a.sqrt()).max(BLUR);
    let mut sizes = vec![first(coefficients[0].ends[0])];
    for (pair, a) in spans.windows(2).zip(coefficients.windows(2)) {
        let size = first(a[0].ends[1].max(a[1].ends[0]));
        // Where a is smooth, a layer forms only if the elements that resolve a are as narrow.
        sizes.push(if jumps(&a[0], &a[1]) { size } else { size.max(pair[0].width().min(pair[1].width())) });
    }
    sizes.push(first(coefficients[spans.len() - 1].ends[1]));
    for (index, span) in spans.iter().enumerate() {
        sizes[index + 1] = sizes[index + 1].min(sizes[index] + GROWTH * span.width());
    }
    for (index, span) in spans.iter().enumerate().rev() {
        sizes[index] = sizes[index].min(sizes[index + 1] + GROWTH * span.width());
    }
    sizes
}

/// Steps that grow away from each end of a span, from the size there up to `last`.
fn cuts(span: Span, [at_start, at_end]: [f64; 2], last: f64) -> Vec<f64> {
    let mut cuts = Vec::new();
    let mut y = span.from;
    loop {
        let left = span.to - y;
        let mut step = (at_start + GROWTH * (y - span.from)).min((at_end + GROWTH * left) / (1.0 + GROWTH));
        if step > last {
            // One element spans what lies between the two layers.
            step = step.max(left - (last - at_end) / GROWTH);
        }
        if left < (1.0 + GROWTH) * step && (step <= last || left - step < at_end) {
            return cuts;
        }
        y += step;
        cuts.push(y);
    }
}
