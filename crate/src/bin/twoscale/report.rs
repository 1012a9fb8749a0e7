//! Answers as a person reads them.

use crate::layout::{ALL_DIGITS, bound, in_scale, line, matrix, number, rounded_matrix};
use crate::studies;
use twoscale::command::Answer;
use twoscale::error::percent;
use twoscale::export::{DOWN, UP};
use twoscale::homogenize::coarse::Norms;
use twoscale::homogenize::line::LineSolution;
use twoscale::matrix::Matrix;
use twoscale::run::{CellAnswer, CompareAnswer, DirectAnswer, ImageReport, LimitAnswer, MacroAnswer, SizeEffectAnswer};

pub fn text(answer: &Answer) -> String {
    let lines = match answer {
        Answer::Line(answer) => along_line(answer),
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
    let estimate = |label: &str, value: Matrix| rounded_matrix(label, value, digits, f64::round);
    // One digit more, or the two bounds might look the same.
    let finer = (digits + 1).min(ALL_DIGITS);
    let pair = |[below, above]: [&str; 2], lower: Matrix, upper: Matrix| {
        [rounded_matrix(below, lower, finer, DOWN), rounded_matrix(above, upper, finer, UP)]
    };
    let mut lines = vec![estimate("Ā", answer.effective)];
    lines.extend((answer.periodic != answer.effective).then(|| estimate("periodic", answer.periodic)));
    lines.push(line("relative error", format!("{:.1e}", answer.error)));
    if let Some(bounds) = answer.bounds {
        lines.extend(pair(["lower bound", "upper bound"], bounds.lower, bounds.upper));
    }
    if let Some(mixture) = &answer.mixture {
        lines.extend(pair(["Reuss", "Voigt"], mixture.reuss, mixture.voigt));
        let between = |[lower, upper]: [f64; 2]| {
            format!("from {} to {} (Hashin–Shtrikman)", bound(lower, finer, DOWN), bound(upper, finer, UP))
        };
        lines.extend(mixture.hashin_shtrikman.map(|bounds| line("half the trace", between(bounds))));
        lines.push(line("fractions", Vec::from_iter(mixture.fractions.iter().map(|&share| percent(share))).join(", ")));
        lines.extend(mixture.pores.iter().map(|&pore| {
            let (path, change) = (&mixture.phases[pore], percent(mixture.sensitivities[pore]));
            line("pore", format!("doubling {path} would add at most {change} to Ā"))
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
        lines.push(line("quadrants", format!("differ from their mean by up to {}", percent(quadrants.spread))));
    }
    lines
}

fn size_effect(answer: &SizeEffectAnswer) -> Vec<String> {
    let columns = |entries: [String; 4]| entries.map(|entry| format!("{entry:>15}")).join(" ");
    let row = |label: String, a: Matrix| line(&label, columns(a.entries().map(|entry| in_scale(entry, a.norm()))));
    let mut lines = vec![line("ι/ε", columns(["A11", "A12", "A21", "A22"].map(String::from)))];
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
    lines.extend(
        answer.fluxes.iter().map(|(side, &flux)| line(&format!("flux, {}", side.escape_debug()), number(flux))),
    );
    if let Some(errors) = answer.errors {
        lines.extend([line("H¹ error", format!("{:.4e}", errors.h1)), line("L² error", format!("{:.4e}", errors.l2))]);
    }
    lines.extend([line("unknowns", answer.unknowns), line("cells solved", answer.cells)]);
    lines
}

fn direct(answer: &DirectAnswer) -> Vec<String> {
    let mut lines = vec![line("∫u", number(answer.integral))];
    lines.extend(probes(&answer.probes).chain([line("unknowns", answer.unknowns)]));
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

fn probes(values: &[f64]) -> impl Iterator<Item = String> {
    (1..).zip(values).map(|(index, &value)| line(&format!("probe {index}"), number(value)))
}
