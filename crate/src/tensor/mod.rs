//! The square matrices of any physics: coefficients and effective matrices, from 2×2 to 6×6.
//!
//! Their arithmetic is never inlined: it is in no hot loop, and each copy of it would add to the size of the wasm.

mod spectrum;
mod subspace;

pub(crate) use subspace::Subspace;

use crate::matrix::Matrix;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;
use std::ops::{Add, Index, IndexMut, Mul, Sub};

/// The size of a stiffness in three dimensions.
pub(crate) const LARGEST: usize = 6;

/// A strain, a stress, a gradient or a flux, followed by zeros.
pub(crate) type Vector = [f64; LARGEST];

/// A square matrix of up to six rows, indexed by `(row, column)`. In JSON it is a list of rows.
///
/// The default has no rows, and adds to a matrix of any size as zero does.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tensor {
    size: usize,
    /// Zero beyond `size`.
    rows: [Vector; LARGEST],
}

impl Tensor {
    /// The matrix with these entries. It panics for a `size` above six.
    #[inline]
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut rows = [[0.0; LARGEST]; LARGEST];
        for (i, row) in rows[..size].iter_mut().enumerate() {
            row[..size].iter_mut().enumerate().for_each(|(j, place)| *place = entry(i, j));
        }
        Self { size, rows }
    }

    pub(crate) fn zero(size: usize) -> Self {
        Self { size, ..Self::default() }
    }

    #[inline(never)]
    pub(crate) fn identity(size: usize) -> Self {
        Self::from_fn(size, |i, j| f64::from(i == j))
    }

    /// From its entries by rows, whose number is a square.
    #[inline(never)]
    pub(crate) fn from_entries(entries: &[f64]) -> Self {
        let size = entries.len().isqrt();
        Self::from_fn(size, |i, j| entries[i * size + j])
    }

    /// The number of rows, which is that of columns.
    pub fn size(self) -> usize {
        self.size
    }

    /// The entries, by rows.
    pub fn entries(&self) -> impl Iterator<Item = f64> {
        self.rows().flatten().copied()
    }

    /// Each row in turn.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.rows[..self.size].iter().map(|row| &row[..self.size])
    }

    /// The matrix with rows and columns exchanged.
    #[inline(never)]
    pub fn transpose(self) -> Self {
        Self::from_fn(self.size, |i, j| self.rows[j][i])
    }

    #[inline(never)]
    pub(crate) fn symmetric_part(self) -> Self {
        0.5 * (self + self.transpose())
    }

    /// The inverse of a matrix whose symmetric part is definite. It is not finite if there is none.
    #[inline(never)]
    pub fn inverse(self) -> Self {
        self.as_matrix().map_or_else(|| -1.0 * self.swept(0..self.size), |matrix| matrix.inverse().into())
    }

    /// The sweep operator, which exchanges cause and effect in the components `swept`. If those come first, it takes
    /// [[K, G], [F, H]] to [[−K⁻¹, K⁻¹G], [FK⁻¹, H − FK⁻¹G]].
    pub(crate) fn swept(self, swept: std::ops::Range<usize>) -> Self {
        swept.fold(self, |matrix, pivot| matrix.pivoted(pivot, 1.0))
    }

    /// Undoes [`Self::swept`].
    pub(crate) fn unswept(self, swept: std::ops::Range<usize>) -> Self {
        swept.fold(self, |matrix, pivot| matrix.pivoted(pivot, -1.0))
    }

    #[inline(never)]
    fn pivoted(self, k: usize, sign: f64) -> Self {
        let pivot = self.rows[k][k];
        Self::from_fn(self.size, |i, j| match (i == k, j == k) {
            (true, true) => -1.0 / pivot,
            (true, false) | (false, true) => sign * self.rows[i][j] / pivot,
            (false, false) => self.rows[i][j] - self.rows[i][k] * (self.rows[k][j] / pivot),
        })
    }

    /// The sum of the diagonal.
    pub fn trace(self) -> f64 {
        (0..self.size).map(|i| self.rows[i][i]).sum()
    }

    /// The largest absolute value of an entry. It is NaN if any entry is.
    #[inline(never)]
    pub fn largest_entry(self) -> f64 {
        self.entries().map(f64::abs).max_by(f64::total_cmp).unwrap_or_default()
    }

    /// The Frobenius norm.
    #[inline(never)]
    pub fn norm(self) -> f64 {
        let square: f64 = self.entries().map(|entry| entry * entry).sum();
        // `hypot` is slow, and is needed only where the squares leave f64's range.
        if square.is_normal() { square.sqrt() } else { self.entries().fold(0.0, f64::hypot) }
    }

    /// The distance from `exact` in the Frobenius norm, relative to `exact`. It is zero if both are zero.
    #[inline(never)]
    pub fn error_against(self, exact: Self) -> f64 {
        let distance = (self - exact).norm();
        if distance == 0.0 { 0.0 } else { distance / exact.norm() }
    }

    /// As the coefficient of a void is.
    #[inline(never)]
    pub(crate) fn is_zero(&self) -> bool {
        self.entries().all(|entry| entry == 0.0)
    }

    /// Whether no entry is infinite or NaN.
    #[inline(never)]
    pub fn is_finite(self) -> bool {
        self.entries().all(f64::is_finite)
    }

    pub(crate) fn column(self, column: usize) -> Vector {
        self.rows.map(|row| row[column])
    }

    #[inline]
    pub(crate) fn apply(&self, vector: &Vector) -> Vector {
        self.rows.each_ref().map(|row| dot(row, vector))
    }

    /// The same matrix, if it is 2×2.
    pub fn as_matrix(self) -> Option<Matrix> {
        (self.size == 2).then(|| Matrix::from_fn(|i, j| self.rows[i][j]))
    }
}

#[inline]
pub(crate) fn dot(first: &Vector, second: &Vector) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl From<Matrix> for Tensor {
    #[inline]
    fn from(matrix: Matrix) -> Self {
        Self::from_fn(2, |i, j| matrix.0[i][j])
    }
}

impl Index<(usize, usize)> for Tensor {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.rows[..self.size][row][..self.size][column]
    }
}

impl IndexMut<(usize, usize)> for Tensor {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.rows[..self.size][row][..self.size][column]
    }
}

impl Add for Tensor {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(self.size.max(other.size), |i, j| self.rows[i][j] + other.rows[i][j])
    }
}

impl Sub for Tensor {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(self.size.max(other.size), |i, j| self.rows[i][j] - other.rows[i][j])
    }
}

impl Mul for Tensor {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let size = self.size.max(other.size);
        Self::from_fn(size, |i, j| (0..size).map(|k| self.rows[i][k] * other.rows[k][j]).sum())
    }
}

impl Mul<Tensor> for f64 {
    type Output = Tensor;

    #[inline(never)]
    fn mul(self, tensor: Tensor) -> Tensor {
        Tensor::from_fn(tensor.size, |i, j| self * tensor.rows[i][j])
    }
}

impl std::iter::Sum for Tensor {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl fmt::Debug for Tensor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.rows()).finish()
    }
}

impl Serialize for Tensor {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        Vec::from_iter(self.rows()).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Tensor {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<f64>>::deserialize(input)?;
        if rows.len() > LARGEST || rows.iter().any(|row| row.len() != rows.len()) {
            return Err(de::Error::custom("expected a square matrix of at most six rows"));
        }
        Ok(Self::from_fn(rows.len(), |i, j| rows[i][j]))
    }
}
