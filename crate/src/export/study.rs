//! Studies, and the paper's tables, which are made of them.

use super::axes::{Entries, at};
use super::table::{Entry, Table};
use super::{Report, axis};
use crate::error::brief;
use crate::plot::{Chart, Series, SeriesStyle};
use crate::problem::Measure;
use crate::study::StudyAxis;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Study {
    measure: Measure,
    rows: StudyAxis,
    columns: StudyAxis,
    values: Entries<f64>,
    #[serde(default)]
    means: Entries<f64>,
    rates: Entries<f64>,
    ratios: Entries<f64>,
    failures: Entries<String>,
    leading: Option<Entries<String>>,
    slopes: Vec<Option<f64>>,
}

impl Study {
    fn measured(&self) -> &'static str {
        match self.measure {
            Measure::Effective => "Relative error of the effective matrix",
            Measure::H1 => "Relative H¹ error of the solution",
            Measure::L2 => "Relative L² error of the solution",
            Measure::Energy => "Energy error of the cell solution",
            Measure::Spread => "Relative standard deviation over the seeds",
            Measure::Direct => "Relative L² difference from the fine-scale solution",
            Measure::Reconstruction => "Relative H¹ error of the reconstruction",
            Measure::Classical => "H¹ distance of the cell solution from that at ι = 0",
        }
    }

    fn width(&self) -> usize {
        self.values.first().map_or(0, Vec::len)
    }

    fn slope(&self, row: usize) -> Option<f64> {
        *self.slopes.get(row)?
    }

    /// Under each row of errors stand its published values and its rates, if it has any.
    fn laid_out(&self, caption: &str, published: &Entries<f64>) -> Table {
        let columns = || 0..self.width();
        let head = [String::new()].into_iter().chain(columns().map(|column| self.columns.label(column))).collect();
        let mut rows = Vec::new();
        for row in 0..self.values.len() {
            let error = |column| match at(&self.failures, row, column) {
                Some(_) => Entry::text("failed"),
                None => Entry::of(at(&self.values, row, column), Entry::Error),
            };
            rows.push([Entry::Text(self.rows.label(row))].into_iter().chain(columns().map(error)).collect());
            for (name, entries, kind) in [
                ("published", published, Entry::Error as fn(_) -> _),
                ("mean", &self.means, Entry::Number),
                ("rate", &self.rates, Entry::Rate),
            ] {
                if columns().any(|column| at(entries, row, column).is_some()) {
                    let entries = columns().map(|column| Entry::of(at(entries, row, column), kind));
                    rows.push([Entry::text(name)].into_iter().chain(entries).collect());
                }
            }
        }
        Table { caption: caption.into(), head, rows }
    }
}

impl Report for Study {
    fn records(&self) -> Table {
        let keys = [self.rows.key.as_str(), &self.columns.key].into_iter().filter(|key| !key.is_empty());
        let has_means = !self.means.is_empty();
        let head: Vec<&str> = keys
            .chain(["error", "rate", "slope", "ratio", "leading", "failure"])
            .chain(has_means.then_some("mean"))
            .collect();
        let record = |(row, column): (usize, usize)| {
            let [error, rate, ratio] = [&self.values, &self.rates, &self.ratios].map(|table| at(table, row, column));
            let leading = self.leading.as_ref().and_then(|leading| at(leading, row, column));
            (self.rows.value(row).into_iter().chain(self.columns.value(column)))
                .chain([error, rate, self.slope(row), ratio].map(|value| Entry::of(value, Entry::Number)))
                .chain([leading, at(&self.failures, row, column)].map(|words| Entry::of(words, Entry::Text)))
                .chain(has_means.then(|| Entry::of(at(&self.means, row, column), Entry::Number)))
                .collect()
        };
        let places = (0..self.values.len()).flat_map(|row| (0..self.width()).map(move |column| (row, column)));
        Table::new("", &head, places.map(record))
    }

    fn printed(&self) -> Vec<Table> {
        vec![self.laid_out(self.measured(), &Vec::new())]
    }

    fn chart(&self) -> Option<Chart> {
        let (places, label) = self.columns.laid_along(self.width());
        let log = (0..self.width()).all(|column| self.columns.number(column).is_some_and(|number| number > 0.0));
        let mut series = Vec::new();
        for (row, errors) in self.values.iter().enumerate() {
            let points: Vec<_> = places.iter().zip(errors).map(|(&x, &error)| (Some(x), error)).collect();
            let last = points.iter().rev().find_map(|&(x, error)| x.zip(error.filter(|&error| error > 0.0)));
            let mut label = self.rows.label(row);
            if let (true, Some(slope), Some((end, error))) = (log, self.slope(row), last) {
                label += &format!(" (dashed: slope {})", brief(slope).replace('-', "−"));
                // The theorem's slope, a little below the row's last point.
                let points = places.iter().map(|&x| (Some(x), Some(0.8 * error * (x / end).powf(slope)))).collect();
                series.push(Series { label: String::new(), points, style: SeriesStyle::Dashed, color: Some(row) });
            }
            series.push(Series { label, points, style: SeriesStyle::Both, color: Some(row) });
        }
        Some(Chart { x: axis(&label, log), y: axis(self.measured(), true), series })
    }
}

#[derive(Deserialize)]
pub struct Paper {
    table: f64,
    caption: String,
    entries: Vec<PaperEntry>,
    blocks: Vec<Block>,
}

#[derive(Deserialize)]
struct PaperEntry {
    boundary: String,
    averaging: String,
    gamma: Option<f64>,
    epsilon: Option<f64>,
    delta: Option<f64>,
    h: Option<f64>,
    #[serde(rename = "H")]
    macro_width: Option<f64>,
    published: Option<f64>,
    computed: Option<f64>,
    failure: Option<String>,
}

#[derive(Deserialize)]
struct Block {
    title: String,
    study: Study,
    published: Entries<f64>,
}

impl Report for Paper {
    fn records(&self) -> Table {
        let head = "table boundary averaging gamma epsilon delta h H published computed failure";
        let record = |entry: &PaperEntry| {
            let PaperEntry { gamma, epsilon, delta, h, macro_width, published, computed, .. } = *entry;
            [Entry::Number(self.table), Entry::text(&entry.boundary), Entry::text(&entry.averaging)]
                .into_iter()
                .chain(
                    [gamma, epsilon, delta, h, macro_width, published, computed]
                        .map(|value| Entry::of(value, Entry::Number)),
                )
                .chain([Entry::of(entry.failure.clone(), Entry::Text)])
                .collect()
        };
        Table::new("", &Vec::from_iter(head.split(' ')), self.entries.iter().map(record))
    }

    fn printed(&self) -> Vec<Table> {
        let caption = |block: &Block| format!("{} ({})", self.caption.trim_end_matches('.'), block.title);
        self.blocks.iter().map(|block| block.study.laid_out(&caption(block), &block.published)).collect()
    }
}
