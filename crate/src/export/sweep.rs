//! Sweeps and batches.

use super::axes::at;
use super::table::{Entry, Table};
use super::{Report, axis, read};
use crate::error::{Error, Result, percent};
use crate::plot::{Chart, Series, SeriesStyle};
use crate::study::StudyAxis;
use crate::study::sweep::{Quantity, SweepAnswer, Theory, TheoryCurve};
use serde::Deserialize;

/// A sweep, with how its chart is drawn. By default that is against the share of the inclusions, over the bounds, if
/// there are any; and otherwise the first entry against the columns.
pub struct Drawn {
    sweep: SweepAnswer,
    chart: Choices,
}

#[derive(Deserialize)]
struct WithChoices {
    #[serde(default)]
    chart: Choices,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Choices {
    quantity: Option<String>,
    against_share: Option<bool>,
    #[serde(default)]
    log: bool,
}

/// A chart, with the choices that it was drawn by, be they given or not.
#[cfg(target_arch = "wasm32")]
#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SweepChart {
    chart: Option<Chart>,
    quantity: String,
    against_share: bool,
}

impl Drawn {
    /// From the JSON of a `result`, whose key `chart` may hold the choices.
    pub fn read(result: &str) -> Result<Self> {
        let sweep: SweepAnswer = read(result)?;
        if sweep.errors.first().is_none_or(Vec::is_empty) || sweep.quantities.is_empty() {
            return Err(Error::Failed("this result cannot be exported: it has no entries".into()));
        }
        Ok(Self { sweep, chart: read::<WithChoices>(result)?.chart })
    }

    #[cfg(target_arch = "wasm32")]
    pub fn explained_chart(&self) -> SweepChart {
        SweepChart { chart: self.chart(), quantity: self.quantity().name.clone(), against_share: self.against_share() }
    }

    fn entries(&self) -> impl Iterator<Item = (usize, usize)> {
        self.sweep.curves().into_iter().flatten()
    }

    fn keys(&self) -> impl Iterator<Item = String> {
        [&self.sweep.rows, &self.sweep.columns].into_iter().map(|own| own.key.clone()).filter(|key| !key.is_empty())
    }

    fn labels(&self, (row, column): (usize, usize)) -> impl Iterator<Item = Entry> {
        self.sweep.rows.value(row).into_iter().chain(self.sweep.columns.value(column))
    }

    fn against_share(&self) -> bool {
        let shares = Vec::from_iter(self.sweep.shares.iter().flatten().flatten());
        let has_theory = self.sweep.theory.iter().any(Option::is_some);
        self.chart.against_share.unwrap_or(has_theory && shares.iter().any(|&share| share != shares[0]))
    }

    fn quantity(&self) -> &Quantity {
        let of_theory = self.sweep.theory.iter().flatten().next().filter(|_| self.against_share());
        let name = self.chart.quantity.as_ref().or(of_theory.and_then(|own| Some(&own.curves.first()?.quantity)));
        self.sweep.quantities.iter().find(|own| Some(&own.name) == name).unwrap_or(&self.sweep.quantities[0])
    }
}

/// A quantity's name as an axis has it, such as "Poisson’s ratio ν₁₂" for `nu12`.
fn label_of(quantity: &str) -> String {
    let stem = quantity.trim_end_matches(|sign: char| sign.is_ascii_digit());
    let digits = &quantity[stem.len()..];
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    let indices = String::from_iter(digits.bytes().filter_map(lowered));
    match stem {
        "mean" => "mean of the diagonal".into(),
        "bulk" | "shear" => format!("{stem} modulus"),
        "eigenvalue" if digits == "1" => "least eigenvalue".into(),
        "eigenvalue" => format!("eigenvalue {digits}"),
        "E" => format!("Young’s modulus E{indices}"),
        "G" => format!("shear modulus G{indices}"),
        "nu" => format!("Poisson’s ratio ν{indices}"),
        _ => format!("{stem}{indices}"),
    }
}

/// Where each of `count` values stands on the chart, and the axis's label.
fn laid_along(along: &StudyAxis, count: usize) -> (Vec<f64>, String) {
    /// A label with more signs would run off a narrow chart.
    const LONGEST_LABEL: usize = 48;
    let (places, label) = along.laid_along(count);
    if along.key.is_empty() {
        return (places, "this problem".into());
    }
    let is_long = label.chars().count() > LONGEST_LABEL;
    (places, if is_long { format!("{}, in the order of the table", along.symbol()) } else { label })
}

/// An estimate that is one of the `closest` bounds says so, or its curve would seem to be missing.
fn legend_of(curve: &TheoryCurve, closest: &[&TheoryCurve]) -> String {
    /// The two may come from different formulas, which agree to rounding.
    const ROUNDING: f64 = 1e-9;
    let is_same = |bound: &&&TheoryCurve| {
        curve.values.iter().zip(&bound.values).all(|(own, other)| (own - other).abs() <= ROUNDING * other.abs())
    };
    let side = closest.iter().filter(|_| !curve.bound).find(is_same).and_then(|bound| bound.name.rsplit(' ').next());
    side.map_or_else(|| curve.name.clone(), |side| format!("{} = {side} bound", curve.name))
}

/// Bounds are dashed. With several curves, each one's theory takes its colour, and only the closest bounds are drawn.
fn theory_series(theory: &Theory, quantity: &str, color: Option<usize>) -> Vec<Series> {
    let curves = Vec::from_iter(theory.curves.iter().filter(|curve| curve.quantity == quantity));
    let bounds = curves.iter().filter(|curve| curve.bound).count();
    let closest = bounds.saturating_sub(2)..bounds;
    let shown = if color.is_some() { closest.clone() } else { 0..curves.len() };
    let series = |(index, curve): (usize, &&TheoryCurve)| Series {
        label: if color.unwrap_or(0) == 0 { legend_of(curve, &curves[closest.clone()]) } else { String::new() },
        points: theory.shares.iter().zip(&curve.values).map(|(&x, &y)| (Some(x), Some(y))).collect(),
        style: if curve.bound { SeriesStyle::Dashed } else { SeriesStyle::Line },
        color: Some(color.unwrap_or(1 + index)),
    };
    // An estimate may equal a bound, whose dashes are then seen on top of it.
    let (bounds, estimates): (Vec<_>, Vec<_>) =
        curves.iter().enumerate().filter(|(index, _)| shown.contains(index)).partition(|(_, curve)| curve.bound);
    estimates.into_iter().chain(bounds).map(series).collect()
}

impl Report for Drawn {
    fn records(&self) -> Table {
        let sweep = &self.sweep;
        let phases = sweep.fractions.iter().flatten().flatten().map(Vec::len).max().unwrap_or(0);
        let head = (self.keys().chain((1..=phases).map(|phase| format!("fraction{phase}"))))
            .chain(sweep.quantities.iter().map(|own| own.name.clone()))
            .chain(["error", "failure", "warnings"].map(String::from));
        let record = |(row, column): (usize, usize)| {
            let fractions = at(&sweep.fractions, row, column).unwrap_or_default();
            let numbers = (0..phases).map(|phase| fractions.get(phase).copied());
            let numbers = numbers.chain(sweep.quantities.iter().map(|own| at(&own.values, row, column)));
            let notes = sweep.notes.get(row).and_then(|notes| notes.get(column)).into_iter().flatten();
            let warnings = Vec::from_iter(sweep.warnings.iter().chain(notes).cloned()).join(" ");
            self.labels((row, column))
                .chain(numbers.chain([at(&sweep.errors, row, column)]).map(|value| Entry::of(value, Entry::Number)))
                .chain([Entry::of(at(&sweep.failures, row, column), Entry::Text), Entry::Text(warnings)])
                .collect()
        };
        Table { caption: String::new(), head: head.collect(), rows: self.entries().map(record).collect() }
    }

    /// A page has room for the diagonal, and for the quantity that is drawn.
    fn printed(&self) -> Vec<Table> {
        let sweep = &self.sweep;
        let is_diagonal = |name: &str| matches!(name.as_bytes(), &[b'A' | b'C', row, column] if row == column);
        let is_shown = |own: &&Quantity| is_diagonal(&own.name) || own.name == self.quantity().name;
        let shown = Vec::from_iter(sweep.quantities.iter().filter(is_shown));
        let has_fractions = sweep.fractions.iter().flatten().any(Option::is_some);
        let head = (self.keys().chain(has_fractions.then(|| "fractions".into())))
            .chain(shown.iter().map(|own| own.name.clone()))
            .chain(["error".into()]);
        let record = |(row, column): (usize, usize)| {
            let fractions = at(&sweep.fractions, row, column).unwrap_or_default();
            let fractions = Entry::Text(Vec::from_iter(fractions.into_iter().map(percent)).join(", "));
            let error = match at(&sweep.failures, row, column) {
                Some(_) => Entry::text("failed"),
                None => Entry::of(at(&sweep.errors, row, column), Entry::Error),
            };
            (self.labels((row, column)).chain(has_fractions.then_some(fractions)))
                .chain(shown.iter().map(|own| Entry::of(at(&own.values, row, column), Entry::Number)))
                .chain([error])
                .collect()
        };
        vec![Table {
            caption: "The effective matrix".into(),
            head: head.collect(),
            rows: self.entries().map(record).collect(),
        }]
    }

    fn chart(&self) -> Option<Chart> {
        let (sweep, quantity, curves) = (&self.sweep, self.quantity(), self.sweep.curves());
        let is_along_rows = sweep.columns.key.is_empty();
        let along = if is_along_rows { &sweep.rows } else { &sweep.columns };
        let (places, label) = laid_along(along, curves[0].len());
        let against_share = self.against_share();
        let mut series = Vec::new();
        for (index, entries) in curves.iter().enumerate() {
            let point = |(&(row, column), &place): (&(usize, usize), &f64)| {
                let x = if against_share { at(&sweep.shares, row, column) } else { Some(place) };
                (x, at(&quantity.values, row, column), at(&quantity.bars, row, column))
            };
            let points = Vec::from_iter(entries.iter().zip(&places).map(point));
            let bar = |&(x, y, bar): &(Option<f64>, Option<f64>, Option<f64>)| {
                let end = |sign: f64| (x, y.zip(bar).map(|(y, bar)| y + sign * bar));
                [end(-1.0), end(1.0), (None, None)]
            };
            let color = Some(index);
            let label =
                if is_along_rows || sweep.rows.key.is_empty() { "computed".into() } else { sweep.rows.label(index) };
            let has_order = !against_share && along.numbers.iter().all(Option::is_some);
            let style = if has_order { SeriesStyle::Both } else { SeriesStyle::Marks };
            series.push(Series { label, points: points.iter().map(|own| (own.0, own.1)).collect(), style, color });
            let bars = points.iter().flat_map(bar).collect();
            series.push(Series { label: String::new(), points: bars, style: SeriesStyle::Line, color });
            if let Some(Some(theory)) = sweep.theory.get(index).filter(|_| against_share) {
                series.extend(theory_series(theory, &quantity.name, color.filter(|_| curves.len() > 1)));
            }
        }
        let x = axis(
            if against_share { "volume fraction of the inclusions" } else { &label },
            self.chart.log && !against_share,
        );
        Some(Chart { x, y: axis(&label_of(&quantity.name), self.chart.log), series })
    }
}
