//! A study: one problem varied along rows and columns, and its table of errors as it fills.

use super::layout::{ByEntry, Layout, StudyAxis, map, places};
use super::measure::{self, KnownLimits, Measured};
use super::{notes, theorem};
use crate::error::{Error, Result};
use crate::jobs::Context;
use crate::problem::{Document, Measure, Problem, Resolved, Section};
use crate::sorting::Sorting;
use futures::{StreamExt, stream};
use serde::Serialize;
use std::collections::BTreeMap;

/// A table of errors. Every table in it is by rows.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct StudyAnswer {
    pub measure: Measure,
    pub rows: StudyAxis,
    pub columns: StudyAxis,
    pub values: ByEntry<f64>,
    /// The mean of half the trace of the effective matrix, which each spread is relative to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub means: Option<ByEntry<f64>>,
    /// Against the column before; positive where the error falls along the row.
    pub rates: ByEntry<f64>,
    /// ι/ε.
    pub ratios: ByEntry<f64>,
    /// Why an entry has no value.
    pub failures: ByEntry<String>,
    /// The largest part of each entry's error budget, on request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leading: Option<ByEntry<&'static str>>,
    /// The theorem's slope for each row: error ∝ column^slope.
    pub slopes: Vec<Option<f64>>,
    /// The same as a rate, with the sign that `rates` have.
    pub proven: Vec<Option<f64>>,
    pub notes: Vec<Vec<String>>,
    pub warnings: Vec<String>,
}

/// A study that is checked, and ready to run.
pub struct Table {
    pub answer: StudyAnswer,
    /// By rows, each with its rough time.
    problems: ByEntry<(Problem, f64)>,
}

impl Table {
    /// Refuses a study that is too large, or none of whose entries is sound.
    pub fn new(document: &Document, leading: bool) -> Result<Self> {
        let study = document.resolve()?.study;
        let layout = Layout::new(document, Section::Study)?;
        let failures = layout.failures();
        let Layout { rows, columns, problems: resolved } = layout;
        let timed = |problem: Resolved| match problem {
            Resolved::Flat(problem) => measure::seconds(&problem).map(|seconds| (*problem, seconds)),
            Resolved::Spatial(_) => Err(Error::refused("study", "has an entry in three dimensions, and is for two")),
        };
        let timed_row =
            |row: Vec<Result<Resolved>>| row.into_iter().map(|entry| entry.ok().map(timed).transpose()).collect();
        let problems: ByEntry<_> = resolved.into_iter().map(timed_row).collect::<Result<_>>()?;
        let slopes = Vec::from_iter(problems.iter().map(|row| slope(&columns.key, row)));
        let direction = notes::direction(&Vec::from_iter(columns.numbers.iter().flatten().copied()));
        let answer = StudyAnswer {
            measure: study.measure,
            values: map(&problems, |_| None),
            means: (study.measure == Measure::Spread).then(|| map(&problems, |_| None)),
            rates: map(&problems, |_| None),
            ratios: map(&problems, |entry| Some(entry.as_ref()?.0.medium.ratio())),
            failures,
            leading: leading.then(|| map(&problems, |_| None)),
            proven: slopes.iter().map(|slope| slope.map(|slope| -direction * slope)).collect(),
            slopes,
            notes: vec![Vec::new(); problems.len()],
            warnings: Vec::new(),
            rows,
            columns,
        };
        Ok(Self { answer, problems })
    }

    /// For the entries that have no value yet.
    pub fn seconds(&self) -> f64 {
        let entries = self.problems.iter().flatten().zip(self.answer.values.iter().flatten());
        entries.filter(|(_, value)| value.is_none()).filter_map(|(entry, _)| Some(entry.as_ref()?.1)).sum()
    }

    /// Takes over the values that a stopped run had found, by rows, so that they are not computed again.
    pub(super) fn resume(&mut self, found: &mut impl Iterator<Item = Option<f64>>) {
        for (row, problems) in self.problems.iter().enumerate() {
            self.answer.values[row].fill_with(|| found.next().flatten());
            self.answer.review(row, problems, 0.0, &[]);
        }
    }

    /// Runs every entry, and shows the table to `watch` whenever it has changed. A failed entry is marked; only if
    /// all fail does the study.
    pub async fn fill(self, context: &Context, watch: impl Fn(&StudyAnswer)) -> Result<StudyAnswer> {
        let (total, limits) = (self.seconds(), KnownLimits::default());
        let Self { mut answer, problems } = self;
        let mut entries: Vec<_> = places(&problems)
            .filter_map(|(row, column)| Some((row, column, problems[row][column].as_ref()?)))
            .collect();
        entries.retain(|&(row, column, _)| answer.values[row][column].is_none());
        // The quick ones first, so that the table takes shape at once.
        entries.sort_by_number(|(.., (_, seconds))| *seconds);
        let (leading, mut floors) = (answer.leading.is_some(), vec![0.0_f64; problems.len()]);
        let run = async |(row, column, (problem, seconds)): (usize, usize, &(Problem, f64))| {
            (row, column, measure::measure(&context.part(seconds / total), problem, &limits, leading).await)
        };
        watch(&answer);
        let mut outcomes = stream::iter(entries).map(run).buffer_unordered(context.workers() + 1);
        let mut warnings = map(&problems, |_| Vec::new());
        let mut errors = BTreeMap::new();
        while let Some((row, column, outcome)) = outcomes.next().await {
            match outcome {
                Ok(Measured { value, mean, floor, leading, warnings: own }) => {
                    (answer.values[row][column], floors[row], warnings[row][column]) =
                        (Some(value), floors[row].max(floor), own);
                    answer.means.iter_mut().for_each(|table| table[row][column] = mean);
                    answer.leading.iter_mut().for_each(|table| table[row][column] = leading);
                }
                Err(error) => {
                    answer.failures[row][column] = Some(errors.entry((row, column)).or_insert(error).to_string())
                }
            }
            answer.review(row, &problems[row], floors[row], &warnings[row]);
            watch(&answer);
        }
        match errors.into_values().next() {
            Some(error) if answer.values.iter().flatten().all(Option::is_none) => Err(error),
            _ => Ok(answer),
        }
    }
}

impl StudyAnswer {
    /// Brings a row's rates up to date, and writes its notes once it is finished.
    fn review(&mut self, row: usize, problems: &[Option<(Problem, f64)>], floor: f64, warnings: &[Vec<String>]) {
        let entry =
            |column: usize| Some((self.values[row][column]?, problems[column].as_ref()?.0.number(&self.columns.key)?));
        let entries: Vec<_> = (0..problems.len()).map(entry).collect();
        self.rates[row] =
            [None].into_iter().chain(entries.windows(2).map(|pair| notes::rate(pair[0]?, pair[1]?))).collect();
        if self.values[row].iter().zip(&self.failures[row]).any(|(value, failure)| value.is_none() && failure.is_none())
        {
            return;
        }
        let convergence =
            notes::on_convergence(&Vec::from_iter(entries.into_iter().flatten()), self.slopes[row], floor);
        let caveats = problems.iter().flatten().flat_map(|(problem, _)| theorem::caveats(problem)).map(String::from);
        for note in convergence.into_iter().chain(caveats).chain(warnings.concat()) {
            if !self.notes[row].contains(&note) {
                self.notes[row].push(note);
            }
        }
    }
}

fn slope(key: &str, row: &[Option<(Problem, f64)>]) -> Option<f64> {
    let mut sound = row.iter().flatten();
    theorem::slope(key, &sound.next()?.0, &sound.next_back()?.0)
}
