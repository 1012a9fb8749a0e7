//! A subspace of the strains, such as those that a laminate can relax, or those that a porous solid carries.

use super::{Tensor, Vector, dot};

/// What is left of a vector after its projection is rounding, if its square is below this share of the vector's own.
const DEPENDENT: f64 = 1e-20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Subspace {
    /// Its rows are orthonormal, and the first `rank` of them span the subspace.
    basis: Tensor,
    pub rank: usize,
}

impl Subspace {
    /// Within the vectors of this `size`. Unit vectors along the axes are kept to the last bit.
    pub fn spanned_by(size: usize, vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut rows = Vec::new();
        for vector in vectors {
            let rest = remainder(vector, &rows);
            if dot(&rest, &rest) > DEPENDENT * dot(&vector, &vector) {
                rows.push(normalised(rest));
            }
        }
        let rank = rows.len();
        while rows.len() < size {
            let rests = (0..size).rev().map(|axis| remainder(Tensor::identity(size).column(axis), &rows));
            let longest = rests.max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
            rows.extend(longest.map(normalised));
        }
        Self { basis: Tensor::from_fn(size, |i, j| rows[i][j]), rank }
    }

    /// On which a matrix whose symmetric part is not negative is more than rounding.
    pub fn range_of(matrix: Tensor) -> Self {
        const ROUNDING: f64 = 1e-14;
        let projection = matrix.symmetric_part().map_spectrum(|value| f64::from(value > ROUNDING * matrix.norm()));
        let columns = (0..matrix.size()).map(|column| projection.column(column));
        Self::spanned_by(matrix.size(), columns.filter(|column| dot(column, column) > ROUNDING))
    }

    pub fn is_whole(&self) -> bool {
        self.rank == self.basis.size()
    }

    /// Its rows are the vectors of the basis of [`Self::to_basis`].
    pub fn to_basis_matrix(self) -> Tensor {
        self.basis
    }

    /// `tensor` in a basis whose first `rank` vectors span the subspace.
    pub fn to_basis(self, tensor: Tensor) -> Tensor {
        self.basis * tensor * self.basis.transpose()
    }

    /// Undoes [`Self::to_basis`].
    pub fn to_standard(self, tensor: Tensor) -> Tensor {
        self.basis.transpose() * tensor * self.basis
    }

    fn leading_block(&self, tensor: Tensor) -> Tensor {
        Tensor::from_fn(tensor.size(), |i, j| if i.max(j) < self.rank { tensor[(i, j)] } else { 0.0 })
    }

    /// P `tensor` P, with P the projection on the subspace.
    pub fn projected(&self, tensor: Tensor) -> Tensor {
        if self.is_whole() { tensor } else { self.to_standard(self.leading_block(self.to_basis(tensor))) }
    }

    /// What is left of a coefficient when all strains outside the subspace are free to relax: its Schur complement.
    pub fn relaxed(&self, tensor: Tensor) -> Tensor {
        self.to_standard(self.leading_block(self.to_basis(tensor).swept(self.rank..tensor.size())))
    }

    /// The inverse of `tensor` within the subspace, and zero outside it.
    pub fn inverse(&self, tensor: Tensor) -> Tensor {
        if self.is_whole() {
            return tensor.inverse();
        }
        -1.0 * self.to_standard(self.leading_block(self.to_basis(tensor).swept(0..self.rank)))
    }
}

/// The part of `vector` that is orthogonal to the orthonormal `rows`.
fn remainder(vector: Vector, rows: &[Vector]) -> Vector {
    rows.iter().fold(vector, |rest, row| {
        let along = dot(&rest, row);
        std::array::from_fn(|k| rest[k] - along * row[k])
    })
}

fn normalised(vector: Vector) -> Vector {
    let length = dot(&vector, &vector).sqrt();
    vector.map(|part| part / length)
}
