//! Small dense matrices of any shape, for what is done once for an element or a layer.

use std::ops::{Index, IndexMut, Range};

#[derive(Clone, Debug, Default)]
pub(crate) struct Dense {
    pub rows: usize,
    pub columns: usize,
    entries: Vec<f64>,
}

impl Dense {
    pub fn zero(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0.0; rows * columns] }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self { rows, columns, entries: (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect() }
    }

    /// Adds `weight` Bᵀ M B: the form `middle`, in the variables that `map` takes to its own.
    pub fn add_form(&mut self, weight: f64, middle: &impl Index<(usize, usize), Output = f64>, map: &Self) {
        self.add_pairing(weight, map, middle, map);
    }

    /// The same with one map for the rows and another for the columns.
    pub fn add_pairing(
        &mut self,
        weight: f64,
        test: &Self,
        middle: &impl Index<(usize, usize), Output = f64>,
        trial: &Self,
    ) {
        let trial = trial.terms();
        for (k, i, left) in test.terms() {
            for &(l, j, right) in &trial {
                self[(i, j)] += weight * left * middle[(k, l)] * right;
            }
        }
    }

    /// The row, the column and the value of each entry that is not zero. Most entries of a map are.
    fn terms(&self) -> Vec<(usize, usize, f64)> {
        let nonzero = self.entries.iter().enumerate().filter(|(_, entry)| **entry != 0.0);
        nonzero.map(|(k, &entry)| (k / self.columns, k % self.columns, entry)).collect()
    }

    /// The Schur complement that is left when the `last` unknowns are eliminated.
    pub fn without_last(mut self, last: usize) -> Self {
        let kept = self.rows - last;
        for pivot in (kept..self.rows).rev() {
            for i in 0..pivot {
                let factor = self[(i, pivot)] / self[(pivot, pivot)];
                (0..pivot).for_each(|j| self[(i, j)] -= factor * self[(pivot, j)]);
            }
        }
        self.block(0..kept)
    }

    /// The square block on the diagonal with these rows and columns.
    pub fn block(&self, range: Range<usize>) -> Self {
        Self::from_fn(range.len(), range.len(), |i, j| self[(range.start + i, range.start + j)])
    }
}

impl Index<(usize, usize)> for Dense {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Dense {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.columns + column]
    }
}
