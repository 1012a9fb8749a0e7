//! Answers as a person reads them.

use crate::layout::{ALL_DIGITS, bound, in_scale, line, matrix, number, rounded_matrix};
use crate::studies;
use indexmap::IndexMap;
use twoscale::error::percent;
use twoscale::export::{DOWN, UP, digits_within};
use twoscale::homogenize::coarse::Norms;
use twoscale::homogenize::line::LineSolution;
use twoscale::{
    Answer, CellAnswer, CompareAnswer, DirectAnswer, ImageReport, LimitAnswer, MacroAnswer, SizeEffectAnswer, Tensor,
    Value,
};

pub fn text(answer: &Answer) -> String {
    let lines = match answer {
        Answer::Line(answer) => along_line(answer),
        Answer::ExplainedLine(answer) => along_line(&answer.line),
        Answer::Cell(answer) => cell(answer),
        Answer::Limit(answer) => limit(answer),
        Answer::SizeEffect(answer) => size_effect(answer),
        Answer::Macro(answer) => large_scale(answer),
        Answer::Direct(answer) => direct(answer),
        Answer::Compare(answer) => compare(answer),
        Answer::Budget(answer) => studies::budget(answer),
        Answer::Study(answer) => studies::study(answer, None),
        Answer::Paper(answer) => studies::paper(answer),
    };
    lines.join("\n") + "\n"
}

fn along_line(answer: &LineSolution) -> Vec<String> {
    let largest = |values: &mut dyn Iterator<Item = f64>| number(values.map(f64::abs).fold(0.0, f64::max));
    let mut gaps = answer.fine.iter().zip(answer.homogenized.iter()).map(|(fine, homogenized)| fine - homogenized);
    vec![
        line("ā", number(answer.effective)),
        line("layer's width", number(answer.layer)),
        line("max |u|", largest(&mut answer.fine.iter().copied())),
        line("max |u − ū|", largest(&mut gaps)),
    ]
}

fn cell(answer: &CellAnswer) -> Vec<String> {
    vec![matrix("A_H", answer.effective), line("unknowns", answer.unknowns)]
}

fn limit(answer: &LimitAnswer) -> Vec<String> {
    let digits = answer.digits.min(ALL_DIGITS);
    // One digit more, or the two bounds might look the same.
    let finer = (digits + 1).min(ALL_DIGITS);
    let computed = answer.bounds.map(|bounds| [bounds.lower, bounds.upper]);
    // The means are bounds only for a symmetric A, and Hashin and Shtrikman's only for the classical matrix.
    let symmetric = answer.mixture.as_ref().filter(|mixture| computed.is_some() || mixture.hashin_shtrikman.is_some());
    let means = symmetric.map(|mixture| [mixture.reuss, mixture.voigt]);
    let half_trace = computed.and(symmetric).and_then(|mixture| mixture.hashin_shtrikman);

    let bounds = Vec::from_iter(computed.into_iter().chain(means));
    let own_digits = digits_within(answer.effective, digits, &bounds, half_trace, finer);
    let mut lines = vec![rounded_matrix("Ā", answer.effective, own_digits, f64::round)];
    if answer.periodic != answer.effective {
        let digits = digits_within(answer.periodic, digits, means.as_slice(), None, finer);
        lines.push(rounded_matrix("periodic", answer.periodic, digits, f64::round));
    }
    lines.push(line("relative error", format!("{:.1e}", answer.error)));
    for ([below, above], pair) in [(["lower bound", "upper bound"], computed), (["Reuss", "Voigt"], means)] {
        if let Some([lower, upper]) = pair {
            lines.extend([rounded_matrix(below, lower, finer, DOWN), rounded_matrix(above, upper, finer, UP)]);
        }
    }
    if let Some([lower, upper]) = half_trace {
        let between = format!("from {} to {} (Hashin–Shtrikman)", bound(lower, finer, DOWN), bound(upper, finer, UP));
        lines.push(line("half the trace", between));
    }
    if let Some(mixture) = &answer.mixture {
        if means.is_none() {
            lines.extend([matrix("harmonic mean", mixture.reuss), matrix("mean", mixture.voigt)]);
        }
        lines.push(line("fractions", Vec::from_iter(mixture.fractions.iter().map(|&share| percent(share))).join(", ")));
        lines.extend(mixture.pores.iter().map(|&pore| {
            let (path, change) = (&mixture.phases[pore], percent(mixture.sensitivities[pore]));
            line("pore", format!("doubling {path} would add at most {change} to Ā, in any direction"))
        }));
    }
    lines.extend(answer.image.iter().flat_map(image));
    lines
}

fn image(report: &ImageReport) -> Vec<String> {
    let [columns, rows] = report.pixels;
    let parts = report.subdivisions.filter(|&parts| parts > 1);
    let cut = parts.map_or(String::new(), |parts| format!(", each cut {parts} × {parts}"));
    let mut lines = vec![line("pixels", format!("{columns} × {rows}{cut}; the result holds for this picture tiled"))];
    if let Some(quadrants) = &report.quadrants {
        let [departure, spread] = [quadrants.departure, quadrants.spread].map(percent);
        lines.push(line(
            "quadrants",
            format!("differ from the whole by up to {departure}, and from their mean by {spread}"),
        ));
    }
    lines
}

fn size_effect(answer: &SizeEffectAnswer) -> Vec<String> {
    let columns = |entries: Vec<String>| Vec::from_iter(entries.iter().map(|entry| format!("{entry:>15}"))).join(" ");
    let row =
        |label: String, a: Tensor| line(&label, columns(a.entries().map(|entry| in_scale(entry, a.norm())).collect()));
    let size = answer.classical.size();
    let mut lines =
        vec![line("ι/ε", columns((0..size * size).map(|k| format!("A{}{}", k / size + 1, k % size + 1)).collect()))];
    lines.push(row("0".into(), answer.classical));
    lines.extend(answer.ratios.iter().zip(&answer.periodic).map(|(ratio, &a)| row(format!("{ratio:.2e}"), a)));
    lines.push(row("∞".into(), answer.mean));
    lines.push(row(format!("{:.2e} (own)", answer.current.ratio), answer.current.periodic));
    lines.push(line("relative error", format!("{:.1e}", answer.error)));
    lines
}

fn large_scale(answer: &MacroAnswer) -> Vec<String> {
    let extreme = |pick: fn(f64, f64) -> f64| number(answer.u.iter().copied().reduce(pick).unwrap_or_default());
    let mut lines = vec![line("u_H", format!("from {} to {}", extreme(f64::min), extreme(f64::max)))];
    lines.extend(probes(&answer.probes));
    lines.extend(fluxes(&answer.fluxes));
    if let Some(errors) = answer.errors {
        lines.extend([line("H¹ error", format!("{:.4e}", errors.h1)), line("L² error", format!("{:.4e}", errors.l2))]);
    }
    lines.extend([line("unknowns", answer.unknowns), line("cells solved", answer.cells)]);
    lines
}

fn direct(answer: &DirectAnswer) -> Vec<String> {
    let mut lines = vec![line("∫u", value(answer.integral))];
    lines.extend(probes(&answer.probes));
    lines.extend(fluxes(&answer.fluxes));
    lines.push(line("unknowns", answer.unknowns));
    lines
}

fn compare(answer: &CompareAnswer) -> Vec<String> {
    let (differences, unknowns) = (answer.comparison.differences, answer.unknowns);
    let norms = |norms: Norms| format!("{:.3e} in H¹, {:.3e} in L², relative to u^ε", norms.h1, norms.l2);
    vec![
        line("u_H", norms(differences.large_scale)),
        line("reconstruction", norms(differences.reconstructed)),
        line("unknowns", format!("{} direct, {} macro", unknowns.direct, unknowns.large_scale)),
    ]
}

fn fluxes(by_side: &IndexMap<String, f64>) -> impl Iterator<Item = String> {
    by_side.iter().map(|(side, &flux)| line(&format!("flux, {}", side.escape_debug()), number(flux)))
}

fn probes(values: &[Value]) -> impl Iterator<Item = String> {
    (1..).zip(values).map(|(index, &own)| line(&format!("probe {index}"), value(own)))
}

fn value(value: Value) -> String {
    match value {
        Value::Number(own) => number(own),
        Value::Pair([first, second]) => {
            let size = first.hypot(second);
            format!("({}, {})", in_scale(first, size), in_scale(second, size))
        }
    }
}
