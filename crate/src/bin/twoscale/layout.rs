//! Numbers, matrices and tables in plain text.

use twoscale::matrix::Matrix;

pub fn line(label: &str, value: impl std::fmt::Display) -> String {
    format!("{label:<15} {value}")
}

/// Nine significant digits.
pub fn number(value: f64) -> String {
    in_scale(value, value.abs())
}

/// With the decimals that give `size` nine significant digits, so that rounding noise beside a large entry reads as zero.
pub fn in_scale(value: f64, size: f64) -> String {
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

pub fn matrix(label: &str, matrix: Matrix) -> String {
    let size = matrix.entries().into_iter().fold(0.0, |most, entry| entry.abs().max(most));
    let entries = matrix.entries().map(|entry| in_scale(entry, size));
    let width = entries.iter().map(String::len).max().unwrap_or(0);
    let row = |first: usize| format!("{:>width$}  {:>width$}", entries[first], entries[first + 1]);
    format!("{}\n{}", line(label, row(0)), line("", row(2)))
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
