//! What the paper proves of the error: the terms of its bound, and its hypotheses.

use crate::element::ElementKind;
use crate::homogenize::setting::{Averaging, Boundary, Coefficient, Regime, Slow};
use crate::problem::{Measure, Problem};

/// The terms of the bound, without their constants. Those that the theorem drops here are zero.
fn terms(problem: &Problem) -> [f64; 5] {
    let (cell, medium, setting) = (problem.cell(), &problem.medium, &problem.large_scale);
    let (mesh, measure) = (cell.width() / medium.epsilon, problem.study.measure);
    let only = |applies: bool, term: f64| [if applies { term } else { 0.0 }, 0.0, 0.0, 0.0, 0.0];
    if measure == Measure::Spread || !medium.material.is_periodic() {
        return [0.0; 5];
    } else if measure == Measure::Classical {
        // The appendix's second lemma.
        return only(cell.boundary == Boundary::Essential && medium.regime == Regime::Classical, medium.ratio().sqrt());
    } else if matches!(measure, Measure::Direct | Measure::Reconstruction) {
        // The classical estimates. The reconstruction misses the layer at the boundary, which is ε wide.
        return only(medium.iota == 0.0, medium.epsilon.powf(if measure == Measure::Direct { 1.0 } else { 0.5 }));
    } else if measure == Measure::Energy {
        // The appendix: an essential cell has a boundary layer, which no mesh resolves as ι/ε → 0.
        let has_layer = cell.boundary == Boundary::Essential && medium.regime == Regime::Classical;
        let order = match cell.element {
            ElementKind::P2 => 2.0,
            ElementKind::P1 => 1.0,
            _ if has_layer => 0.5,
            _ => 1.0,
        };
        return only(true, mesh.powf(order));
    }
    let when = |applies: bool, term: f64| if applies { term } else { 0.0 };
    let has_cells = measure == Measure::Effective || setting.coefficient == Coefficient::Cells;
    let (is_graded, is_mean) =
        (medium.material.depends_on_x() && cell.slow == Slow::Varying, medium.regime == Regime::Mean);
    let order = setting.degree as i32 + i32::from(measure == Measure::L2);
    [
        when(has_cells && is_graded, cell.delta),
        when(has_cells && (is_graded || !is_mean || !cell.has_whole_periods()), medium.epsilon / cell.delta),
        when(has_cells && !is_mean, mesh * mesh),
        when(medium.regime != Regime::Balanced, medium.ratio().powi(if is_mean { -2 } else { 2 })),
        when(measure != Measure::Effective, setting.mesh_width().powi(order)),
    ]
}

/// The exponent p in error ∝ (the number at `key`)^p, for the term that falls most slowly between two entries.
pub fn slope(key: &str, before: &Problem, after: &Problem) -> Option<f64> {
    let step = (after.number(key)? / before.number(key)?).ln();
    let slopes = terms(before).into_iter().zip(terms(after)).map(|(before, after)| (after / before).ln() / step);
    // Each length has a direction in which the bound is asymptotic. For any other number, it is the row's.
    let sign = match key {
        "cell.delta" => -1.0,
        "epsilon" | "cell.h" | "macro.H" => 1.0,
        "gamma" | "macro.degree" => return None,
        _ => -step.signum(),
    };
    let slowest = slopes.map(|slope| sign * slope).filter(|rate| rate.is_finite() && *rate > 1e-6).reduce(f64::min)?;
    Some(sign * (1e6 * slowest).round() / 1e6)
}

/// Sentences on the hypotheses that fail.
pub fn caveats(problem: &Problem) -> impl Iterator<Item = &'static str> {
    let (cell, medium) = (problem.cell(), &problem.medium);
    let applies = problem.study.measure != Measure::Spread;
    let is_periodic = medium.material.is_periodic();
    let has_cells = matches!(problem.study.measure, Measure::Effective | Measure::Energy | Measure::Classical)
        || problem.large_scale.coefficient == Coefficient::Cells;
    [
        (!is_periodic, "The theorem's rates are for a periodic medium, so none is given here."),
        (
            is_periodic && medium.regime == Regime::Classical && medium.material.may_jump(),
            "For γ > 1 and for ι = 0 the theorem assumes that ∇A is bounded, but A jumps, so the rates may be lower.",
        ),
        (
            is_periodic && has_cells && medium.material.depends_on_y() && !cell.has_whole_periods(),
            "δ is not a multiple of ε, so only the theorem's general bound holds, and the error depends on where the cell cuts a period.",
        ),
        (
            is_periodic && has_cells && cell.averaging == Averaging::Weighted && !matches!(problem.study.measure, Measure::Energy | Measure::Classical),
            "The theorem is about plain averaging. With weights, the ε/δ term usually falls faster.",
        ),
    ]
    .into_iter()
    .filter_map(move |(fails, sentence)| (fails && applies).then_some(sentence))
}
