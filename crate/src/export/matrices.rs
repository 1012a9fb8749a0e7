//! The matrices of `cell`, `limit` and `budget`, and what is read off them.

use super::rounding::{DOWN, Notation, Rounding, UP, digits_within};
use super::table::{Entry, Table};
use super::{Format, card, text};
use crate::dispatch::Command;
use crate::error::{Result, stated};
use crate::homogenize::limit::estimate::Bounds;
use crate::physics::Kind;
use crate::tensor::Tensor;
use indexmap::IndexMap;
use serde::Deserialize;

/// In print.
const MOST_DIGITS: i32 = 6;

#[derive(Deserialize)]
pub struct Matrices {
    #[serde(default)]
    physics: Kind,
    effective: Tensor,
    periodic: Option<Tensor>,
    error: Option<f64>,
    digits: Option<i32>,
    bounds: Option<Bounds>,
    limit: Option<Tensor>,
    mesh: Option<Tensor>,
    slow: Option<Tensor>,
    cell: Option<Tensor>,
    regime: Option<Tensor>,
    #[serde(default)]
    constants: IndexMap<String, Option<f64>>,
    #[serde(default)]
    warnings: Vec<String>,
}

struct Named {
    /// In a program.
    name: String,
    /// In LaTeX.
    symbol: String,
    matrix: Tensor,
}

impl Matrices {
    fn named(&self, command: Command) -> impl Iterator<Item = Named> {
        let (cell, limit) =
            if command == Command::Limit { (None, Some(self.effective)) } else { (Some(self.effective), self.limit) };
        let own = self.physics.letter();
        let all = [
            (own, "H", cell),
            (own, "bar", limit),
            (own, "periodic", self.periodic),
            (own, "lower", self.bounds.map(|bounds| bounds.lower)),
            (own, "upper", self.bounds.map(|bounds| bounds.upper)),
            ('E', "mesh", self.mesh),
            ('E', "slow", self.slow),
            ('E', "cell", self.cell),
            ('E', "regime", self.regime),
        ];
        all.into_iter().filter_map(|(letter, mark, matrix)| {
            let symbol = match mark {
                "H" => format!("{letter}_H"),
                "bar" => format!(r"\bar {letter}"),
                _ => format!(r"{letter}_\mathrm{{{mark}}}"),
            };
            Some(Named { name: format!("{letter}_{mark}"), symbol, matrix: matrix? })
        })
    }

    pub fn write(&self, command: Command, format: Format, title: &str) -> Result<String> {
        format.check(self.physics)?;
        let mut remarks = Vec::from_iter((!title.is_empty()).then(|| text::one_line(title)));
        remarks.extend(self.error.map(|error| format!("Estimated relative error: {}", stated(error))));
        // Python would read an encoding from a comment in the first two lines.
        let (opening, comment) = match format {
            Format::Csv => return Ok(self.records(command).csv()),
            Format::Card => return card::write(self.effective, &[remarks, self.warnings.clone()].concat()),
            Format::Numpy => ("import numpy as np\n\n", '#'),
            Format::Matlab => ("", '%'),
            _ => ("% Needs \\usepackage{amsmath}.\n", '%'),
        };
        if self.physics == Kind::Elasticity {
            let order = if self.effective.size() == 3 { "11, 22, 12" } else { "11, 22, 33, 23, 13, 12" };
            remarks.push(format!("In Voigt's order, {order}, with engineering shear strains."));
        }
        let mut out = String::from(opening);
        out.extend(remarks.iter().map(|remark| format!("{comment} {remark}\n")));
        for Named { name, symbol, matrix } in self.named(command) {
            let row = |row: &[f64]| Vec::from_iter(row.iter().copied().map(text::exact)).join(", ");
            let rows = Vec::from_iter(matrix.rows().map(row));
            out += &match format {
                Format::Numpy => format!("{name} = np.array([[{}]], dtype=float)\n", rows.join("], [")),
                Format::Matlab => format!("{name} = [{}];\n", rows.join("; ")),
                _ => format!("\\[ {symbol} = {} \\]\n", self.in_print(&name, matrix)),
            };
        }
        for (name, value) in self.constants.iter().filter_map(|(name, value)| Some((name, (*value)?))) {
            out += &self.constant(format, name, value);
        }
        Ok(out)
    }

    fn records(&self, command: Command) -> Table {
        let names = self.physics.entry_names(self.effective.size());
        let record = |Named { name, matrix, .. }| {
            Vec::from_iter([Entry::Text(name)].into_iter().chain(matrix.entries().map(Entry::Number)))
        };
        let mut rows = Vec::from_iter(self.named(command).map(record));
        // The constants are those of the first matrix.
        for (index, row) in rows.iter_mut().enumerate() {
            row.extend(self.constants.values().map(|value| Entry::of(value.filter(|_| index == 0), Entry::Number)));
        }
        let head = ["matrix".into()].into_iter().chain(names).chain(self.constants.keys().cloned()).collect();
        Table { caption: String::new(), head, rows }
    }

    fn printed_digits(&self) -> i32 {
        self.digits.map_or(MOST_DIGITS, |digits| digits.clamp(1, MOST_DIGITS))
    }

    /// One line for a constant such as `E1` or `nu12`.
    fn constant(&self, format: Format, name: &str, value: f64) -> String {
        let name = String::from_iter(name.chars().filter(char::is_ascii_alphanumeric));
        let letters = name.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let is_ratio = letters == "nu";
        match format {
            Format::Numpy => format!("{name} = {}\n", text::exact(value)),
            Format::Matlab => format!("{name} = {};\n", text::exact(value)),
            _ => {
                let notation = Notation::in_print(if is_ratio { 1.0 } else { value.abs() }, self.printed_digits());
                let number = text::with_power_of_ten(&notation.with_exponent(value, f64::round));
                format!(
                    "\\[ {}_{{{}}} = {number} \\]\n",
                    if is_ratio { r"\nu" } else { letters },
                    &name[letters.len()..]
                )
            }
        }
    }

    /// A limit has the digits that its error supports, or those that keep it between its bounds. These have one more,
    /// and are rounded outwards.
    fn in_print(&self, name: &str, matrix: Tensor) -> String {
        let digits = self.printed_digits();
        if name.ends_with("lower") {
            pmatrix(matrix, digits + 1, DOWN)
        } else if name.ends_with("upper") {
            pmatrix(matrix, digits + 1, UP)
        } else {
            let bounds = self.bounds.filter(|_| matrix == self.effective).map(|own| [own.lower, own.upper]);
            pmatrix(matrix, digits_within(matrix, digits, bounds.as_slice(), None, digits + 1), f64::round)
        }
    }
}

fn pmatrix(matrix: Tensor, digits: i32, round_diagonal: Rounding) -> String {
    let notation = Notation::in_print(matrix.largest_entry(), digits);
    let entry = |i: usize, j: usize| {
        let shown = notation.mantissa(matrix[(i, j)], if i == j { round_diagonal } else { f64::round });
        if shown.parse() == Ok(0.0) { "0".into() } else { shown }
    };
    let row = |i: usize| Vec::from_iter((0..matrix.size()).map(|j| entry(i, j))).join(" & ");
    let factor = if notation.exponent == 0 { String::new() } else { format!("10^{{{}}} ", notation.exponent) };
    let rows = Vec::from_iter((0..matrix.size()).map(row)).join(r" \\ ");
    format!("{factor}\\begin{{pmatrix}} {rows} \\end{{pmatrix}}")
}
