//! Observed rates, and what they say of a row.

use crate::sorting::Sorting;

/// A rate further than this from the one before it, or below the theorem's, is worth a note.
const TOLERANCE: f64 = 0.25;
/// Relative errors below this are rounding.
const ROUNDING: f64 = 1e-12;

/// Between two entries, each an error and the column's number. Positive where the error falls.
pub fn rate(before: (f64, f64), after: (f64, f64)) -> Option<f64> {
    let rate = (before.0 / after.0).ln() / (after.1 / before.1).ln().abs();
    Some(rate).filter(|rate| rate.is_finite() && after.1 * before.1 > 0.0)
}

/// 1 if the columns' numbers rise along the row, and −1 if they fall.
pub fn direction(numbers: &[f64]) -> f64 {
    if numbers.last() < numbers.first() { -1.0 } else { 1.0 }
}

/// For a finished row. Its rates have the sign that the table's have. `slope` is the theorem's, and `floor` the error of what the row is measured against.
pub fn on_convergence(entries: &[(f64, f64)], slope: Option<f64>, floor: f64) -> Option<String> {
    let least = entries.iter().map(|entry| entry.0).reduce(f64::min)?;
    if least < ROUNDING {
        return Some("The error is down to rounding, so the rates there mean nothing.".into());
    }
    if least < 3.0 * floor {
        return Some(format!(
            "Ā itself is known only to {floor:.0e}, so errors near that, and their rates, are not reliable."
        ));
    }
    // Towards the asymptotic end, in whichever order the columns are.
    let slope = slope?;
    let sign = -slope.signum() * direction(&Vec::from_iter(entries.iter().map(|entry| entry.1)));
    let mut entries = entries.to_vec();
    entries.sort_by_number(|entry| -slope * entry.1);
    let rates: Vec<f64> = entries.windows(2).filter_map(|pair| rate(pair[0], pair[1])).collect();
    let (last, proven) = (*rates.last()?, slope.abs());
    let end = if sign > 0.0 { "last" } else { "first" };
    if last < proven - TOLERANCE * proven.min(1.0) {
        return Some(format!(
            "The {end} rate, {:.2}, is {} the theorem's {}: the row is not yet in its asymptotic range, or another part \
             of the error leads.",
            sign * last,
            if sign > 0.0 { "below" } else { "above" },
            sign * proven
        ));
    }
    let &[.., before, _] = &rates[..] else { return None };
    ((last - before).abs() > TOLERANCE * last.max(1.0)).then(|| {
        let [before, last] = [before, last].map(|rate| sign * rate);
        format!(
            "The rate is still changing, from {before:.2} to {last:.2}: the row is not yet in its asymptotic range."
        )
    })
}
