//! The 2×2 matrices that the method returns.

use serde::{Deserialize, Serialize};
use std::ops::{Add, Mul, Sub};

/// By rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Matrix(pub [[f64; 2]; 2]);

impl Matrix {
    pub const IDENTITY: Self = Self([[1.0, 0.0], [0.0, 1.0]]);

    #[inline]
    pub fn from_entries([a, b, c, d]: [f64; 4]) -> Self {
        Self([[a, b], [c, d]])
    }

    #[inline]
    pub fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        Self([[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]])
    }

    #[inline]
    pub fn entries(self) -> [f64; 4] {
        bytemuck::must_cast(self.0)
    }

    #[inline]
    pub fn transpose(self) -> Self {
        Self::from_fn(|row, column| self.0[column][row])
    }

    #[inline]
    pub fn symmetric_part(self) -> Self {
        0.5 * (self + self.transpose())
    }

    /// Not finite if there is none.
    #[inline]
    pub fn inverse(self) -> Self {
        // The determinant of a matrix in extreme units would leave f64's range.
        let size = self.largest_entry();
        let [a, b, c, d] = self.entries().map(|entry| entry / size);
        let determinant = a * d - c * b;
        if determinant == 0.0 {
            return Self([[f64::NAN; 2]; 2]);
        }
        Self::from_entries([d, -b, -c, a].map(|cofactor| cofactor / determinant / size))
    }

    /// Aᵀ/det A, the coefficient of the problem for the stream function. Ā of the dual is the dual of Ā.
    pub fn dual(self) -> Self {
        let [a, b, c, d] = self.inverse().entries();
        Self::from_entries([d, -c, -b, a])
    }

    /// A coefficient or an effective matrix, after lengths along the second axis are divided by `aspect`. It is scaled to
    /// keep its determinant.
    pub(crate) fn squeezed(self, aspect: f64) -> Self {
        let Self([[a11, a12], [a21, a22]]) = self;
        Self([[a11 * aspect, a12], [a21, a22 / aspect]])
    }

    /// Of the symmetric part, the smaller first.
    pub fn eigenvalues(self) -> [f64; 2] {
        let [a, b, _, d] = self.symmetric_part().entries();
        [-1.0, 1.0].map(|sign| (a + d) / 2.0 + sign * ((a - d) / 2.0).hypot(b))
    }

    /// The symmetric part, with its negative eigenvalues made zero.
    pub(crate) fn positive_part(self) -> Self {
        match self.eigenvalues() {
            [least, _] if least >= 0.0 => self.symmetric_part(),
            [least, most] if most > 0.0 => most / (most - least) * (self.symmetric_part() - least * Self::IDENTITY),
            _ => Self::default(),
        }
    }

    /// The least and the greatest of ξ·`self` ξ over ξ·`reference` ξ, for a positive definite `reference`.
    pub(crate) fn ratios_to(self, reference: Self) -> [f64; 2] {
        // With the reference's Cholesky factor L, these are the eigenvalues of L⁻¹ self L⁻ᵀ.
        let [a, b, _, d] = reference.symmetric_part().entries();
        let slope = b / a;
        let [first, second] = [a, d - slope * b].map(|pivot| pivot.sqrt().recip());
        let inverse_factor = Self([[first, 0.0], [-slope * second, second]]);
        (inverse_factor * self * inverse_factor.transpose()).eigenvalues()
    }

    #[inline]
    pub fn trace(self) -> f64 {
        self.0[0][0] + self.0[1][1]
    }

    /// In absolute value. It is NaN if any entry is.
    #[inline]
    pub fn largest_entry(self) -> f64 {
        self.entries().into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or_default()
    }

    /// The Frobenius norm.
    #[inline]
    pub fn norm(self) -> f64 {
        let square: f64 = self.entries().iter().map(|entry| entry * entry).sum();
        // `hypot` is slow, and is needed only where the squares leave f64's range.
        if square.is_normal() { square.sqrt() } else { self.entries().into_iter().fold(0.0, f64::hypot) }
    }

    /// In the Frobenius norm, relative to `exact`.
    pub fn error_against(self, exact: Self) -> f64 {
        (self - exact).norm() / exact.norm()
    }

    pub fn is_finite(self) -> bool {
        self.entries().iter().all(|entry| entry.is_finite())
    }

    #[inline]
    pub fn apply(self, [first, second]: [f64; 2]) -> [f64; 2] {
        self.0.map(|row| row[0] * first + row[1] * second)
    }
}

impl Add for Matrix {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][column] + other.0[row][column])
    }
}

impl Sub for Matrix {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][column] - other.0[row][column])
    }
}

impl Mul for Matrix {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][0] * other.0[0][column] + self.0[row][1] * other.0[1][column])
    }
}

impl Mul<Matrix> for f64 {
    type Output = Matrix;

    #[inline]
    fn mul(self, matrix: Matrix) -> Matrix {
        Matrix::from_fn(|row, column| self * matrix.0[row][column])
    }
}

impl std::iter::Sum for Matrix {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}
