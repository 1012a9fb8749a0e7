//! One problem varied along rows and columns, as a study and a sweep both have it.

use crate::error::{Error, Result};
use crate::problem::{Document, Resolved, Section, Sweep};
use serde::{Deserialize, Serialize};

/// No more entries than this are resolved and kept in one table.
const MOST_ENTRIES: usize = 4096;

/// By rows, and `None` where there is nothing to say, or nothing yet.
pub(super) type ByEntry<T> = Vec<Vec<Option<T>>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct StudyAxis {
    /// Empty if nothing varies along this axis.
    pub key: String,
    pub labels: Vec<String>,
    pub numbers: Vec<Option<f64>>,
}

pub(super) struct Layout {
    pub rows: StudyAxis,
    pub columns: StudyAxis,
    /// By rows.
    pub problems: Vec<Vec<Result<Resolved>>>,
}

impl StudyAxis {
    /// Along which nothing varies.
    pub(super) fn single() -> Self {
        Self { key: String::new(), labels: vec![String::new()], numbers: vec![None] }
    }

    fn of(sweep: &Option<Sweep>, number: impl Fn(usize, &str) -> Option<f64>) -> Self {
        let Some(sweep) = sweep else { return Self::single() };
        let numbers = (0..sweep.values.len()).map(|index| number(index, &sweep.key)).collect();
        Self { key: sweep.key.clone(), labels: sweep.labels(), numbers }
    }
}

impl Layout {
    /// Refuses a table that is too large, or none of whose entries is sound.
    pub fn new(document: &Document, section: Section) -> Result<Self> {
        let [rows, columns] = document.axes(section)?;
        let [height, width] = [&rows, &columns].map(|sweep| sweep.as_ref().map_or(1, |sweep| sweep.values.len()));
        if height * width > MOST_ENTRIES {
            let message = format!("{height} × {width} entries are too many: the limit is {MOST_ENTRIES}");
            return Err(Error::refused(section.name(), message));
        }
        let single = document.without_sweep();
        let vary = |document: &Document, sweep: &Option<Sweep>, index: usize| {
            sweep.as_ref().map_or_else(|| Ok(document.clone()), |sweep| document.with(&sweep.key, &sweep.values[index]))
        };
        let resolve = |row, column| vary(&vary(&single, &rows, row)?, &columns, column)?.resolve_any();
        let problems: Vec<Vec<_>> =
            (0..height).map(|row| (0..width).map(|column| resolve(row, column)).collect()).collect();
        if let (Err(error), true) = (&problems[0][0], problems.iter().flatten().all(Result::is_err)) {
            return Err(error.clone());
        }
        let number = |row: usize, column: usize, key: &str| problems[row][column].as_ref().ok()?.number(key);
        Ok(Self {
            rows: StudyAxis::of(&rows, |row, key| (0..width).find_map(|column| number(row, column, key))),
            columns: StudyAxis::of(&columns, |column, key| (0..height).find_map(|row| number(row, column, key))),
            problems,
        })
    }

    /// Why each entry that has no problem has none.
    pub fn failures(&self) -> ByEntry<String> {
        map(&self.problems, |entry| entry.as_ref().err().map(Error::to_string))
    }
}

pub(super) fn map<T, U>(table: &[Vec<T>], entry: impl Fn(&T) -> U) -> Vec<Vec<U>> {
    table.iter().map(|row| row.iter().map(&entry).collect()).collect()
}

/// The row and the column of each entry in turn.
pub(super) fn places<T>(table: &[Vec<T>]) -> impl Iterator<Item = (usize, usize)> + use<T> {
    let width = table[0].len();
    (0..table.len() * width).map(move |index| (index / width, index % width))
}
