//! Answers as a person reads them.

use crate::layout::{in_scale, line, number};
use crate::{effective, studies, sweep};
use indexmap::IndexMap;
use twoscale::homogenize::coarse::Norms;
use twoscale::homogenize::line::LineSolution;
use twoscale::{Answer, CompareAnswer, DirectAnswer, HmmError, Kind, MacroAnswer, Value};

pub fn text(answer: &Answer) -> String {
    let lines = match answer {
        Answer::Line(answer) => along_line(answer),
        Answer::ExplainedLine(answer) => along_line(&answer.line),
        Answer::Cell(answer) => effective::cell(answer),
        Answer::Limit(answer) => effective::limit(answer),
        Answer::SizeEffect(answer) => effective::size_effect(answer),
        Answer::Macro(answer) => large_scale(answer),
        Answer::Direct(answer) => direct(answer),
        Answer::Compare(answer) => compare(answer),
        Answer::Budget(answer) => studies::budget(answer),
        Answer::Study(answer) => studies::study(answer, None),
        Answer::Sweep(answer) => sweep::table(answer),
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

fn large_scale(answer: &MacroAnswer) -> Vec<String> {
    let names: &[&str] = if answer.physics == Kind::Scalar { &["u_H"] } else { &["u_H along x1", "u_H along x2"] };
    let range = |(component, name): (usize, &&str)| {
        let values = || answer.u.iter().copied().skip(component).step_by(names.len());
        let [least, greatest] = [f64::min, f64::max].map(|pick| number(values().reduce(pick).unwrap_or_default()));
        line(name, format!("from {least} to {greatest}"))
    };
    let mut lines = Vec::from_iter(names.iter().enumerate().map(range));
    lines.extend(probes(&answer.probes));
    lines.extend(fluxes(&answer.fluxes).chain(answer.forces.iter().flat_map(forces)));
    if let Some(errors) = answer.errors {
        lines.extend([line("H¹ error", format!("{:.4e}", errors.h1)), line("L² error", format!("{:.4e}", errors.l2))]);
    }
    lines.extend(answer.hmm.map(|HmmError { error, floor, checked, nodes, .. }| {
        let some = if checked < nodes { format!(", at {checked} of the {nodes} nodes") } else { String::new() };
        let known =
            if floor > error / 10.0 { format!("; the limit itself is known to {floor:.0e}") } else { String::new() };
        line("e(HMM)", format!("{error:.2e}{some}{known}"))
    }));
    lines.extend(answer.mesh_error.zip(answer.mesh_share).map(|(error, share)| {
        let about = if answer.errors.is_some() { "" } else { "about " };
        line("macro mesh", format!("{about}{error:.2e} in H¹, which is {:.0}% of the error of u_H", 100.0 * share))
    }));
    lines.extend([line("unknowns", answer.unknowns), line("cells solved", answer.cells)]);
    lines
}

fn direct(answer: &DirectAnswer) -> Vec<String> {
    let mut lines = vec![line("∫u", value(answer.integral))];
    lines.extend(probes(&answer.probes));
    lines.extend(fluxes(&answer.fluxes).chain(answer.forces.iter().flat_map(forces)));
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

fn forces(by_side: &IndexMap<String, [f64; 2]>) -> impl Iterator<Item = String> {
    by_side.iter().map(|(side, &force)| line(&format!("force, {}", side.escape_debug()), value(Value::Pair(force))))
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
