//! The matrices of `cell`, `limit` and `budget`.

use super::rounding::{DOWN, Rounding, UP, digits_within};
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
    digits: Option<i32>,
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
                _ => format!("\\[ {symbol} = {} \\]\n", self.in_print(name, matrix)),
            };
        }
        out
    }

    /// A limit has the digits that its error supports, or those that keep it between its bounds. These have one more,
    /// and are rounded outwards.
    fn in_print(&self, name: &str, matrix: Matrix) -> String {
        let digits = self.digits.map_or(MOST_DIGITS, |digits| digits.clamp(1, MOST_DIGITS));
        match name {
            "A_lower" => pmatrix(matrix, digits + 1, DOWN),
            "A_upper" => pmatrix(matrix, digits + 1, UP),
            _ => {
                let bounds =
                    self.bounds.filter(|_| matrix == self.effective).map(|own| [own.lower.into(), own.upper.into()]);
                pmatrix(matrix, digits_within(matrix.into(), digits, bounds.as_slice(), None, digits + 1), f64::round)
            }
        }
    }
}

/// Every entry has the decimals that give the largest its `digits`, so that rounding noise reads as zero.
fn pmatrix(matrix: Matrix, digits: i32, round_diagonal: Rounding) -> String {
    let largest = matrix.largest_entry();
    let exponent = if largest > 0.0 { largest.log10().floor() as i32 } else { 0 };
    let shift = if (-2..digits).contains(&exponent) { 0 } else { exponent };
    let decimals = digits - 1 - exponent + shift;
    let entry = |i: usize, j: usize| {
        let (round, unit) = (if i == j { round_diagonal } else { f64::round }, 10_f64.powi(decimals));
        let shown = round(matrix.0[i][j] / 10_f64.powi(shift) * unit) / unit;
        if shown == 0.0 { "0".into() } else { format!("{shown:.0$}", decimals as usize) }
    };
    let [a, b, c, d] = [entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)];
    let factor = if shift == 0 { String::new() } else { format!("10^{{{shift}}} ") };
    format!("{factor}\\begin{{pmatrix}} {a} & {b} \\\\ {c} & {d} \\end{{pmatrix}}")
}
