//! The 2×2 matrices that the method returns.

use nalgebra::Matrix2;
use serde::{Deserialize, Serialize};
use std::ops::{Add, Mul, Sub};

/// By rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Matrix(pub [[f64; 2]; 2]);

impl Matrix {
    pub const IDENTITY: Self = Self([[1.0, 0.0], [0.0, 1.0]]);

    pub fn from_entries([a, b, c, d]: [f64; 4]) -> Self {
        Self([[a, b], [c, d]])
    }

    pub fn from_fn(entry: impl Fn(usize, usize) -> f64) -> Self {
        Self([0, 1].map(|row| [0, 1].map(|column| entry(row, column))))
    }

    pub fn entries(self) -> [f64; 4] {
        bytemuck::must_cast(self.0)
    }

    fn algebra(self) -> Matrix2<f64> {
        Matrix2::from_row_slice(&self.entries())
    }

    fn of(matrix: Matrix2<f64>) -> Self {
        Self::from_fn(|row, column| matrix[(row, column)])
    }

    pub fn transpose(self) -> Self {
        Self::of(self.algebra().transpose())
    }

    pub fn symmetric_part(self) -> Self {
        0.5 * (self + self.transpose())
    }

    /// Not finite if there is none.
    pub fn inverse(self) -> Self {
        // The determinant of a matrix in extreme units would leave f64's range.
        let size = self.largest_entry();
        Self::of((self.algebra() / size).try_inverse().unwrap_or(Matrix2::repeat(f64::NAN)) / size)
    }

    /// Aᵀ/det A, the coefficient of the problem for the stream function. Ā of the dual is the dual of Ā.
    pub fn dual(self) -> Self {
        let [a, b, c, d] = self.inverse().entries();
        Self::from_entries([d, -c, -b, a])
    }

    /// Of the symmetric part, the smaller first.
    pub fn eigenvalues(self) -> [f64; 2] {
        let [a, b, _, d] = self.symmetric_part().entries();
        [-1.0, 1.0].map(|sign| (a + d) / 2.0 + sign * ((a - d) / 2.0).hypot(b))
    }

    pub fn trace(self) -> f64 {
        self.algebra().trace()
    }

    /// In absolute value.
    pub fn largest_entry(self) -> f64 {
        self.algebra().amax()
    }

    /// Frobenius's.
    pub fn norm(self) -> f64 {
        self.entries().into_iter().fold(0.0, f64::hypot)
    }

    /// In the Frobenius norm, relative to `exact`.
    pub fn error_against(self, exact: Self) -> f64 {
        (self - exact).norm() / exact.norm()
    }

    pub fn is_finite(self) -> bool {
        self.entries().iter().all(|entry| entry.is_finite())
    }

    pub fn apply(self, [first, second]: [f64; 2]) -> [f64; 2] {
        self.0.map(|row| row[0] * first + row[1] * second)
    }
}

impl Add for Matrix {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::of(self.algebra() + other.algebra())
    }
}

impl Sub for Matrix {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::of(self.algebra() - other.algebra())
    }
}

impl Mul for Matrix {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::of(self.algebra() * other.algebra())
    }
}

impl Mul<Matrix> for f64 {
    type Output = Matrix;

    fn mul(self, matrix: Matrix) -> Matrix {
        Matrix::of(matrix.algebra() * self)
    }
}

impl std::iter::Sum for Matrix {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}
