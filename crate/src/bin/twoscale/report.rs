//! Answers as a person reads them.

use twoscale::command::Answer;
use twoscale::homogenize::line::LineSolution;
use twoscale::matrix::Matrix;
use twoscale::run::{CellAnswer, DirectAnswer, LimitAnswer, MacroAnswer, SizeEffectAnswer};

pub fn text(answer: &Answer) -> String {
    let lines = match answer {
        Answer::Line(answer) => along_line(answer),
        Answer::Cell(answer) => cell(answer),
        Answer::Limit(answer) => limit(answer),
        Answer::SizeEffect(answer) => size_effect(answer),
        Answer::Macro(answer) => large_scale(answer),
        Answer::Direct(answer) => direct(answer),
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
    let mut lines = vec![matrix("Ā", answer.effective)];
    lines.extend((answer.periodic != answer.effective).then(|| matrix("periodic", answer.periodic)));
    lines.push(line("relative error", format!("{:.1e}", answer.error)));
    if let Some(bounds) = answer.bounds {
        lines.extend([matrix("lower bound", bounds.lower), matrix("upper bound", bounds.upper)]);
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

fn probes(values: &[f64]) -> impl Iterator<Item = String> {
    (1..).zip(values).map(|(index, &value)| line(&format!("probe {index}"), number(value)))
}

fn line(label: &str, value: impl std::fmt::Display) -> String {
    format!("{label:<15} {value}")
}

/// Nine significant digits.
fn number(value: f64) -> String {
    in_scale(value, value.abs())
}

/// With the decimals that give `size` nine significant digits, so that rounding noise beside a large entry reads as zero.
fn in_scale(value: f64, size: f64) -> String {
    if size == 0.0 {
        return "0".into();
    }
    let exponent = size.log10().floor() as i32;
    let (shown, decimals, suffix) = match exponent {
        -3..6 => (value, 8 - exponent, String::new()),
        _ => (value / 10_f64.powi(exponent), 8, format!("e{exponent}")),
    };
    let shown = if shown.abs() < 0.5 * 10_f64.powi(-decimals) { 0.0 } else { shown };
    format!("{shown:.0$}{suffix}", decimals as usize)
}

fn matrix(label: &str, matrix: Matrix) -> String {
    let size = matrix.entries().into_iter().fold(0.0, |most, entry| entry.abs().max(most));
    let entries = matrix.entries().map(|entry| in_scale(entry, size));
    let width = entries.iter().map(String::len).max().unwrap_or(0);
    let row = |first: usize| format!("{:>width$}  {:>width$}", entries[first], entries[first + 1]);
    format!("{}\n{}", line(label, row(0)), line("", row(2)))
}
