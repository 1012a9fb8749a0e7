//! Which phase each pixel is, as runs along the rows: small to send to a worker, and quick to integrate over.

use super::orientation::Orientation;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Rows count from the top.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PhaseMap {
    pub columns: usize,
    /// Where each row's runs start, and where the last row's end.
    starts: Vec<u32>,
    /// The column after each run, and its phase.
    runs: Vec<(u16, u8)>,
}

impl PhaseMap {
    pub(super) fn new(columns: usize) -> Self {
        Self { columns, starts: vec![0], runs: Vec::new() }
    }

    pub(super) fn push(&mut self, row: &[u8]) {
        let mut end = 0;
        for run in row.chunk_by(u8::eq) {
            end += run.len() as u16;
            self.runs.push((end, run[0]));
        }
        self.starts.push(self.runs.len() as u32);
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn size(&self) -> [usize; 2] {
        [self.columns, self.rows()]
    }

    pub fn run_count(&self) -> usize {
        self.runs.len()
    }

    fn of_row(&self, row: usize) -> &[(u16, u8)] {
        &self.runs[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    /// The runs of a row from the one that holds `column` on, each with its phase. The first starts at that column.
    pub fn runs(&self, row: usize, mut column: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
        let runs = self.of_row(row);
        let rest = runs[runs.partition_point(|run| usize::from(run.0) <= column)..].iter();
        rest.map(move |&(end, phase)| (std::mem::replace(&mut column, end.into())..end.into(), phase.into()))
    }

    pub fn at(&self, column: usize, row: usize) -> usize {
        self.runs(row, column).next().expect("the column is in the image").1
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = u8> {
        self.runs(row, 0).flat_map(|(columns, phase)| std::iter::repeat_n(phase as u8, columns.len()))
    }

    /// Whether the phase changes along the rows, and along the columns.
    pub fn varies(&self) -> [bool; 2] {
        [self.runs.len() > self.rows(), (1..self.rows()).any(|row| self.of_row(row) != self.of_row(0))]
    }

    /// The columns, and the rows, that differ somewhere from the one before, in order.
    pub(crate) fn edges(&self) -> [Vec<usize>; 2] {
        let mut is_edge = vec![false; self.columns + 1];
        self.runs.iter().for_each(|run| is_edge[usize::from(run.0)] = true);
        let rows = (1..self.rows()).filter(|&row| self.of_row(row) != self.of_row(row - 1));
        [(1..self.columns).filter(|&column| is_edge[column]).collect(), rows.collect()]
    }

    /// The columns and rows of the smallest picture that this one repeats.
    pub(crate) fn smallest_tile(&self) -> [usize; 2] {
        let least = |count: usize, repeats: &dyn Fn(usize) -> bool| {
            (1..count).find(|&step| count.is_multiple_of(step) && repeats(step)).unwrap_or(count)
        };
        let rows =
            least(self.rows(), &|step| (step..self.rows()).all(|row| self.of_row(row) == self.of_row(row - step)));
        let repeats = |row: usize, step: usize| self.row(row).zip(self.row(row).skip(step)).all(|(a, b)| a == b);
        [least(self.columns, &|step| (0..rows).all(|row| repeats(row, step))), rows]
    }

    /// The share of the pixels that each of the phases has.
    pub fn fractions(&self, phases: usize) -> Vec<f64> {
        let mut counts = vec![0; phases];
        (0..self.rows()).flat_map(|row| self.runs(row, 0)).for_each(|(columns, phase)| counts[phase] += columns.len());
        counts.into_iter().map(|count| count as f64 / (self.columns * self.rows()) as f64).collect()
    }

    /// The map of a stored picture, as that is shown.
    pub(crate) fn oriented(self, orientation: Orientation) -> Self {
        if orientation == Orientation::default() {
            return self;
        }
        let phases = orientation.arrange(self.size(), (0..self.rows()).flat_map(|row| self.row(row)).collect());
        let [columns, _] = orientation.sides(self.size());
        let mut shown = Self::new(columns);
        phases.chunks(columns).for_each(|row| shown.push(row));
        shown
    }

    /// This map at the upper left, with its reflections to the right and below. The phases of the upper left, the upper
    /// right, the lower left and the lower right quarter get new `labels`. None if the rows would be too long.
    pub(crate) fn mirrored(&self, labels: &[Vec<u8>; 4]) -> Option<Self> {
        let mut mirrored = Self::new(u16::try_from(2 * self.columns).ok()?.into());
        let rows = (0..self.rows())
            .map(|row| (row, &labels[..2]))
            .chain((0..self.rows()).rev().map(|row| (row, &labels[2..])));
        for (row, labels) in rows {
            let phases = Vec::from_iter(self.row(row).map(usize::from));
            let left = phases.iter().map(|&phase| labels[0][phase]);
            mirrored.push(&Vec::from_iter(left.chain(phases.iter().rev().map(|&phase| labels[1][phase]))));
        }
        Some(mirrored)
    }

    /// The share of the pixels along the edges whose phase is not that of the pixel facing them across the period, and
    /// the same share for neighbours within the picture.
    pub(crate) fn mismatch(&self) -> [f64; 2] {
        let [columns, rows] = self.size();
        let differing =
            |first: usize, second: usize| self.row(first).zip(self.row(second)).filter(|(a, b)| a != b).count();
        let across =
            differing(0, rows - 1) + (0..rows).filter(|&row| self.at(0, row) != self.at(columns - 1, row)).count();
        let within = (1..rows).map(|row| differing(row - 1, row)).sum::<usize>() + self.run_count() - rows;
        let neighbours = (2 * columns * rows - columns - rows).max(1);
        [across as f64 / (columns + rows) as f64, within as f64 / neighbours as f64]
    }

    pub fn part(&self, columns: Range<usize>, rows: Range<usize>) -> Self {
        let mut part = Self::new(columns.len());
        rows.for_each(|row| part.push(&Vec::from_iter(self.row(row).take(columns.end).skip(columns.start))));
        part
    }
}
