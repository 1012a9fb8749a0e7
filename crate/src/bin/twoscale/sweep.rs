//! Sweeps and batches as a person reads them: a line for each entry.

use crate::layout::{columns, rounded};
use twoscale::SweepAnswer;
use twoscale::error::percent;

/// The significant digits of a matrix in a table, unless its error supports fewer.
const MOST_DIGITS: i32 = 6;

pub fn table(answer: &SweepAnswer) -> Vec<String> {
    let axes = [&answer.rows, &answer.columns];
    let varied = || (0..2).filter(|&axis| !axes[axis].key.is_empty());
    // An entry of the matrix is named by its letter and two digits.
    let shown = Vec::from_iter(answer.quantities.iter().filter(|own| own.name.starts_with(answer.physics.letter())));
    let has_fractions = answer.fractions.iter().flatten().any(Option::is_some);
    let has_errors = answer.errors.iter().flatten().any(Option::is_some);
    let mut head = Vec::from_iter(varied().map(|axis| axes[axis].key.clone()));
    head.extend(has_fractions.then(|| "fractions".into()));
    head.extend(shown.iter().map(|own| own.name.clone()).chain(has_errors.then(|| "error".into())));

    let (mut rows, mut notes) = (vec![head], Vec::new());
    for (row, column) in answer.curves().into_iter().flatten() {
        let labels =
            Vec::from_iter(varied().map(|axis| axes[axis].labels[[row, column][axis]].replace(char::is_control, " ")));
        let remarks = answer.failures[row][column].iter().chain(&answer.notes[row][column]);
        notes.extend(remarks.map(|remark| format!("{}: {remark}", labels.join(", "))));
        let Some(matrix) = answer.effective[row][column] else {
            rows.push([labels, vec!["failed".into()]].concat());
            continue;
        };
        let error = answer.errors[row][column];
        let digits =
            error.map_or(MOST_DIGITS, |error| (1.0 - error.log10().round()).clamp(1.0, MOST_DIGITS.into()) as i32);
        let fractions = answer.fractions[row][column].iter().flatten().map(|&share| percent(share));
        let entry = |value: Option<f64>| rounded(value.unwrap_or(f64::NAN), matrix.largest_entry(), digits, f64::round);
        let mut cells = labels;
        cells.extend(has_fractions.then(|| Vec::from_iter(fractions).join(" ")));
        cells.extend(shown.iter().map(|own| entry(own.values[row][column])));
        cells.extend(error.map(twoscale::error::stated));
        rows.push(cells);
    }
    [columns(&rows), notes].concat()
}
