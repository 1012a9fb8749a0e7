//! The matrices of `cell`, `limit` and `budget`.

use super::table::{Entry, Table};
use super::{Format, text};
use crate::matrix::Matrix;
use serde::Deserialize;

/// In print.
const MOST_DIGITS: i32 = 6;

#[derive(Deserialize)]
pub struct Matrices {
    effective: Matrix,
    periodic: Option<Matrix>,
    error: Option<f64>,
    bounds: Option<Bounds>,
    limit: Option<Matrix>,
    mesh: Option<Matrix>,
    slow: Option<Matrix>,
    cell: Option<Matrix>,
    regime: Option<Matrix>,
}

#[derive(Clone, Copy, Deserialize)]
struct Bounds {
    lower: Matrix,
    upper: Matrix,
}

impl Matrices {
    /// Each with its name in a program, and in LaTeX.
    fn named(&self, command: &str) -> impl Iterator<Item = (&str, &str, Matrix)> {
        let (cell, limit) = match command {
            "limit" => (None, Some(self.effective)),
            _ => (Some(self.effective), self.limit),
        };
        let all = [
            ("A_H", "A_H", cell),
            ("A_bar", r"\bar A", limit),
            ("A_periodic", r"A_\mathrm{periodic}", self.periodic),
            ("A_lower", r"A_\mathrm{lower}", self.bounds.map(|bounds| bounds.lower)),
            ("A_upper", r"A_\mathrm{upper}", self.bounds.map(|bounds| bounds.upper)),
            ("E_mesh", r"E_\mathrm{mesh}", self.mesh),
            ("E_slow", r"E_\mathrm{slow}", self.slow),
            ("E_cell", r"E_\mathrm{cell}", self.cell),
            ("E_regime", r"E_\mathrm{regime}", self.regime),
        ];
        all.into_iter().filter_map(|(name, symbol, matrix)| Some((name, symbol, matrix?)))
    }

    pub fn write(&self, command: &str, format: Format, title: &str) -> String {
        if format == Format::Csv {
            let row = |(name, _, matrix): (&str, _, Matrix)| {
                [Entry::text(name)].into_iter().chain(matrix.entries().map(Entry::Number)).collect()
            };
            return Table::new("", &["matrix", "A11", "A12", "A21", "A22"], self.named(command).map(row)).csv();
        }
        // Python would read an encoding from a comment in the first two lines.
        let (mut out, comment) = match format {
            Format::Numpy => (String::from("import numpy as np\n\n"), '#'),
            Format::Matlab => (String::new(), '%'),
            _ => (String::from("% Needs \\usepackage{amsmath}.\n"), '%'),
        };
        if !title.is_empty() {
            out += &format!("{comment} {}\n", text::one_line(title));
        }
        if let Some(error) = self.error {
            out += &format!("{comment} Estimated relative error: {error:.1e}\n");
        }
        for (name, symbol, matrix) in self.named(command) {
            let [a, b, c, d] = matrix.entries().map(text::exact);
            out += &match format {
                Format::Numpy => format!("{name} = np.array([[{a}, {b}], [{c}, {d}]], dtype=float)\n"),
                Format::Matlab => format!("{name} = [{a}, {b}; {c}, {d}];\n"),
                _ => format!("\\[ {symbol} = {} \\]\n", pmatrix(matrix, self.digits(name))),
            };
        }
        out
    }

    /// As many as the error supports. Bounds are exact, and differ in the digits after those.
    fn digits(&self, name: &str) -> i32 {
        let error = self.error.filter(|_| !matches!(name, "A_lower" | "A_upper"));
        error.map_or(MOST_DIGITS, |error| supported_digits(error, MOST_DIGITS))
    }
}

/// The significant digits of which only the last is in doubt.
pub fn supported_digits(relative_error: f64, most: i32) -> i32 {
    ((0.5 - relative_error.log10()).floor() as i32).clamp(1, most)
}

/// Every entry has the decimals that give the largest its `digits`, so that rounding noise reads as zero.
fn pmatrix(matrix: Matrix, digits: i32) -> String {
    let largest = matrix.entries().into_iter().fold(0.0, |most, entry| entry.abs().max(most));
    let exponent = if largest > 0.0 { largest.log10().floor() as i32 } else { 0 };
    let shift = if (-2..digits).contains(&exponent) { 0 } else { exponent };
    let decimals = (digits - 1 - exponent + shift) as usize;
    let [a, b, c, d] = matrix.entries().map(|entry| {
        let shown = format!("{:.decimals$}", entry / 10_f64.powi(shift));
        if shown.contains(|c| matches!(c, '1'..='9')) { shown } else { "0".into() }
    });
    let factor = if shift == 0 { String::new() } else { format!("10^{{{shift}}} ") };
    format!("{factor}\\begin{{pmatrix}} {a} & {b} \\\\ {c} & {d} \\end{{pmatrix}}")
}
