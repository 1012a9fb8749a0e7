//! The scalar problem's faster way to the matrix of `form`. Its higher term, ι²(∇²v, ∇²z), has no coefficient, so
//! the table holds that term's matrix, and the rest has a fixed size.

use super::shape_table::{ByFunction, ShapeTable, entries, weighted_sum};
use crate::linalg::kernel::{Lanes, Vectorised, dispatch};
use crate::linalg::sparse::LocalMatrix;

/// A at a point, by rows.
pub type Coefficient = [f64; 4];

/// A∇φ times the quadrature weight, two rows a point, for the triangle last assembled.
#[derive(Default)]
pub struct Fluxes(Vec<ByFunction>);

impl Fluxes {
    /// ∫ω (A∇φ)_axis for each shape and coordinate function φ, given ω at the points.
    pub fn integrals(&self, axis: usize, window: impl Fn(usize) -> f64) -> [f64; 12] {
        weighted_sum(&self.0, axis, window)
    }
}

impl ShapeTable {
    /// Sets the rows z and columns v of the shape functions, and after them those of x₁ and x₂, which are a cell's loads
    /// and mean fluxes. Rows and columns up to the next multiple of four become zero.
    pub fn stiffness(&self, coefficients: &[Coefficient], fluxes: &mut Fluxes, matrix: &mut LocalMatrix) {
        fluxes.0.resize(self.gradients.len(), Default::default());
        dispatch(Stiffness { table: self, coefficients, fluxes: &mut fluxes.0, matrix });
    }
}

struct Stiffness<'a> {
    table: &'a ShapeTable,
    coefficients: &'a [Coefficient],
    fluxes: &'a mut [ByFunction],
    matrix: &'a mut LocalMatrix,
}

impl Vectorised for Stiffness<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        let table = self.table;
        let points = self.fluxes.as_chunks_mut::<2>().0.iter_mut().zip(table.gradients.as_chunks::<2>().0);
        for ((flux, gradient), (a, weight)) in points.zip(self.coefficients.iter().zip(&table.weights)) {
            for (axis, flux) in flux.iter_mut().enumerate() {
                let (first, second) = (L::splat(weight * a[2 * axis]), L::splat(weight * a[2 * axis + 1]));
                for m in 0..3 {
                    flux[m] =
                        first.times(L::load(gradient[0][m])).plus_product(second, L::load(gradient[1][m])).store();
                }
            }
        }
        let tiles = (table.count + 2).div_ceil(4);
        for column in 0..tiles {
            if L::TILES == 3 && tiles == 3 {
                self.product::<L, 3>(0, column);
            } else {
                for row in 0..tiles {
                    self.product::<L, 1>(row, column);
                }
            }
        }
    }
}

impl Stiffness<'_> {
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "loops of fixed length keep the sums in registers")]
    fn product<L: Lanes, const M: usize>(&mut self, row: usize, column: usize) {
        assert!(row + M <= 3 && column < 3);
        let mut sums = [[L::splat(0.0); M]; 4];
        for j in 0..4 {
            for m in 0..M {
                sums[j][m] = L::load(self.table.bending[4 * column + j][row + m]);
            }
        }
        for (gradient, flux) in self.table.gradients.iter().zip(&*self.fluxes) {
            for j in 0..4 {
                let factor = L::splat(entries(flux)[4 * column + j]);
                for m in 0..M {
                    sums[j][m] = sums[j][m].plus_product(L::load(gradient[row + m]), factor);
                }
            }
        }
        for j in 0..4 {
            for m in 0..M {
                self.matrix.0[4 * column + j][row + m] = sums[j][m].store();
            }
        }
    }
}
