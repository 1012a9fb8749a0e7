//! What a lecture sets beside the line's solution: the corrector, ā(x), and the two wrong answers.

use super::ends::Ends;
use super::hermite::Rod;
use super::nodes::LineMesh;
use super::period::{Effective, Period};
use super::span::{Samples, interpolate, mean};
use super::track::Coefficient;
use super::{LineSolution, Solved, node_ends};
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::flat::Flat;
use serde::{Deserialize, Serialize};

/// The coarse mesh has at least one free node, and at most 16 elements in each period of the finest line.
const FEWEST_COARSE: f64 = 2.0;
const MOST_COARSE: f64 = 65_536.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Curve {
    pub x: Flat<f64>,
    pub y: Flat<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ExplainedLine {
    pub line: LineSolution,
    /// ā at each of the line's `x`.
    pub local_effective: Flat<f64>,
    /// The solution with the arithmetic mean of a in the place of ā, at each of the line's `x`.
    pub plain_mean: Flat<f64>,
    /// The solution of −(a u′)′ = f by linear elements on a uniform mesh, with a and f averaged over each.
    pub coarse: Curve,
    /// χ against y, over one period at x = 1/2, or over 8ε without a period. Its mean is zero.
    pub corrector: Curve,
}

/// `ratio` is ι/ε, and `width` is the widest that a coarse element may be.
pub(super) fn explain(solved: Solved, coefficient: &Coefficient, ratio: f64, width: f64) -> Result<ExplainedLine> {
    let Solved { line, mesh, ends, source, averaged } = solved;
    let means = Effective::arithmetic(coefficient)?.along(&mesh)?;
    let plain = ends.solve(&Rod { widths: &mesh.widths, coefficients: &means, iota: 0.0 }, &source);
    Ok(ExplainedLine {
        line,
        local_effective: node_ends(&mesh).map(|(element, end)| averaged[element].ends[end]).collect(),
        plain_mean: node_ends(&mesh).map(|(element, end)| plain.values[element + end]).collect(),
        coarse: coarse(&mesh, &ends, &source, width),
        corrector: corrector(&Period::central(coefficient, ratio)?),
    })
}

/// A linear element has one slope, so it sees only the arithmetic mean of a over its width.
fn coarse(mesh: &LineMesh, ends: &Ends, source: &[[f64; 3]], width: f64) -> Curve {
    // The slack keeps rounding from adding an element.
    let count = (width.recip() - 1e-6).ceil().clamp(FEWEST_COARSE, MOST_COARSE) as usize;
    let fine_coefficients = Vec::from_iter(mesh.coefficients.iter().map(|a| a.at_gauss_points));
    let constant = |a: f64| Samples { ends: [a; 2], at_gauss_points: [a; 3] };
    let coefficients = Vec::from_iter(uniform_means(&mesh.widths, &fine_coefficients, count).map(constant));
    let source = Vec::from_iter(uniform_means(&mesh.widths, source, count).map(|f| [f; 3]));
    let widths = vec![1.0 / count as f64; count];
    let solution = ends.solve(&Rod { widths: &widths, coefficients: &coefficients, iota: 0.0 }, &source);
    Curve { x: (0..=count).map(|node| node as f64 / count as f64).collect(), y: Flat(solution.values) }
}

/// The means over `count` equal parts of (0, 1), of a function given at the Gauss points of elements of these `widths`.
fn uniform_means(widths: &[f64], values: &[[f64; 3]], count: usize) -> impl Iterator<Item = f64> + use<> {
    let mut means = vec![0.0; count];
    let mut left = 0.0;
    for (width, &values) in widths.iter().zip(values) {
        // In units of a part.
        let width = width * count as f64;
        let first = (left as usize).min(count - 1);
        let last = ((left + width) as usize).min(count - 1);
        let mut from = 0.0;
        for (part, sum) in means.iter_mut().enumerate().take(last + 1).skip(first) {
            let to = if part == last { 1.0 } else { ((part + 1) as f64 - left) / width };
            *sum += width * (to - from) * mean(ALONG_EDGE.map(|(t, _)| interpolate(values, from + t * (to - from))));
            from = to;
        }
        left += width;
    }
    means.into_iter()
}

/// χ′ is the periodic slope of mean 1, less 1.
fn corrector(period: &Period) -> Curve {
    let mut y = vec![period.spans[0].from];
    let mut chi = vec![0.0];
    let length = period.spans[period.spans.len() - 1].to - y[0];
    let mut value = 0.0;
    let mut integral = 0.0;
    for (span, slope) in period.spans.iter().zip(period.rod().periodic_slopes()) {
        let width = span.width();
        let rise = width * (length * slope.mean - 1.0);
        // The trapezium rule with its end correction, which is exact for a cubic.
        integral += width * (value + rise / 2.0) + length * width * width * (slope.ends[0] - slope.ends[1]) / 12.0;
        value += rise;
        y.push(span.to);
        chi.push(value);
    }
    Curve { x: Flat(y), y: chi.into_iter().map(|value| value - integral / length).collect() }
}
