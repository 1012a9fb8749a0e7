//! Eigenvalues of a tensor's symmetric part, and what follows from them.

use super::Tensor;

/// Jacobi's method converges quadratically, and needs fewer than ten sweeps at this size.
const MOST_SWEEPS: usize = 30;

impl Tensor {
    /// The eigenvalues of the symmetric part, in ascending order.
    pub fn eigenvalues(self) -> Vec<f64> {
        if let Some(matrix) = self.as_matrix() {
            return matrix.eigenvalues().to_vec();
        }
        let (diagonal, _) = self.diagonalised();
        let mut values = Vec::from_iter((0..self.size).map(|i| diagonal[(i, i)]));
        values.sort_by(f64::total_cmp);
        values
    }

    /// Of the symmetric part, by the pivots of its elimination.
    pub(crate) fn is_positive_definite(self) -> bool {
        let eliminate = |matrix: Self, pivot: usize| (matrix[(pivot, pivot)] > 0.0).then(|| matrix.pivoted(pivot, 1.0));
        (0..self.size).try_fold(self.symmetric_part(), eliminate).is_some()
    }

    pub(crate) fn least_eigenvalue(self) -> f64 {
        self.eigenvalues()[0]
    }

    pub(crate) fn greatest_eigenvalue(self) -> f64 {
        self.eigenvalues()[self.size - 1]
    }

    /// D and Q with Q D Qᵀ the symmetric part, by Jacobi's rotations.
    fn diagonalised(self) -> (Self, Self) {
        let mut diagonal = self.symmetric_part();
        let mut vectors = Self::identity(self.size);
        for _ in 0..MOST_SWEEPS {
            let mut has_turned = false;
            for (p, q) in (0..self.size).flat_map(|q| (0..q).map(move |p| (p, q))) {
                let [first, coupling, second] = [(p, p), (p, q), (q, q)].map(|place| diagonal[place]);
                if coupling.abs() > f64::EPSILON * first.abs().sqrt() * second.abs().sqrt() {
                    let (sine, cosine) = (0.5 * (2.0 * coupling / (second - first)).atan()).sin_cos();
                    let mut rotation = Self::identity(self.size);
                    (rotation[(p, p)], rotation[(p, q)]) = (cosine, sine);
                    (rotation[(q, p)], rotation[(q, q)]) = (-sine, cosine);
                    diagonal = rotation.transpose() * diagonal * rotation;
                    (diagonal[(p, q)], diagonal[(q, p)]) = (0.0, 0.0);
                    vectors = vectors * rotation;
                    has_turned = true;
                }
            }
            if !has_turned {
                break;
            }
        }
        (diagonal, vectors)
    }

    /// The symmetric part, with `function` applied to its eigenvalues.
    pub(crate) fn map_spectrum(self, function: impl Fn(f64) -> f64) -> Self {
        let (diagonal, vectors) = self.diagonalised();
        let mapped = Self::from_fn(self.size, |i, j| if i == j { function(diagonal[(i, i)]) } else { 0.0 });
        (vectors * mapped * vectors.transpose()).symmetric_part()
    }

    /// The symmetric part, with its negative eigenvalues made zero.
    pub(crate) fn positive_part(self) -> Self {
        self.as_matrix()
            .map_or_else(|| self.map_spectrum(|value| value.max(0.0)), |matrix| matrix.positive_part().into())
    }

    /// The least and the greatest of ξ·`self` ξ over ξ·`reference` ξ, for a positive definite `reference`.
    pub(crate) fn ratios_to(self, reference: Self) -> [f64; 2] {
        if let Some((own, reference)) = self.as_matrix().zip(reference.as_matrix()) {
            return own.ratios_to(reference);
        }
        let scaling = reference.map_spectrum(|value| value.sqrt().recip());
        let ratios = (scaling * self * scaling).eigenvalues();
        [ratios[0], ratios[self.size - 1]]
    }
}
