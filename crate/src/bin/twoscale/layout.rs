//! Numbers, matrices and tables in plain text.

use twoscale::Tensor;
use twoscale::export::{Notation, Rounding};

pub fn line(label: &str, value: impl std::fmt::Display) -> String {
    // A bar over a letter takes no room of its own.
    let width = 15 + label.matches('\u{304}').count();
    format!("{label:<width$} {value}")
}

/// The significant digits of a number whose error is not known.
pub const ALL_DIGITS: i32 = 9;

pub fn number(value: f64) -> String {
    in_scale(value, value.abs())
}

pub fn in_scale(value: f64, size: f64) -> String {
    // A size just below a power of ten is shown as that power.
    rounded(value, size * (1.0 + 0.5 * 10_f64.powi(-ALL_DIGITS)), ALL_DIGITS, f64::round)
}

/// With the decimals that give `size` its `digits`, so that rounding noise beside a large entry reads as zero.
pub fn rounded(value: f64, size: f64, digits: i32, round: Rounding) -> String {
    Notation::new(size, digits, -3..digits.min(6)).with_exponent(value, round)
}

pub fn bound(value: f64, digits: i32, outward: Rounding) -> String {
    rounded(value, value.abs(), digits, outward)
}

pub fn matrix(label: &str, matrix: Tensor) -> String {
    rounded_matrix(label, matrix, ALL_DIGITS, f64::round)
}

pub fn rounded_matrix(label: &str, matrix: Tensor, digits: i32, round_diagonal: Rounding) -> String {
    let size = matrix.largest_entry();
    let entry =
        |i: usize, j: usize| rounded(matrix[(i, j)], size, digits, if i == j { round_diagonal } else { f64::round });
    let rows = Vec::from_iter((0..matrix.size()).map(|i| Vec::from_iter((0..matrix.size()).map(|j| entry(i, j)))));
    let width = rows.iter().flatten().map(String::len).max().unwrap_or(0);
    let row = |(index, row): (usize, &Vec<String>)| {
        line(
            if index == 0 { label } else { "" },
            Vec::from_iter(row.iter().map(|entry| format!("{entry:>width$}"))).join("  "),
        )
    };
    Vec::from_iter(rows.iter().enumerate().map(row)).join("\n")
}

/// Aligns the first column left and the others right.
pub fn columns(rows: &[Vec<String>]) -> Vec<String> {
    let length = |text: &String| text.chars().count();
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(length).max().unwrap_or(0);
    let pad = |(column, text): (usize, &String)| match column {
        0 => format!("{text:<0$}", width(column)),
        _ => format!("{text:>0$}", width(column) + 3),
    };
    rows.iter().map(|row| String::from_iter(row.iter().enumerate().map(pad)).trim_end().into()).collect()
}
