//! A cell's averages as a border of its matrix, and A_H = ⟨A∇v⟩⟨∇v⟩⁻¹ from that border's Schur complement.
//!
//! The border is made of pairs of rows and columns, in this order:
//!
//! | pair | as a column | as a row | present |
//! | --- | --- | --- | --- |
//! | linear | the functions x₁, x₂, so that the unknowns are the corrector's | ∫A∇v | always |
//! | gradient | the loads ∫∂ᵢz of the free cell's Neumann problem | ∫∇v | free |
//! | weighted flux | none | ∫ωA∇v | weighted |
//! | weighted gradient | none | ∫ω∇v | weighted |

use super::sampler::{first_stations, offsets_in_square};
use crate::fem::quadrature::Rule;
use crate::fem::{Fluxes, ShapeTable};
use crate::linalg::Panels;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;
use crate::mesh::{Point, Tiling};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Averages {
    pub free: bool,
    pub weighted: bool,
    pub area: f64,
}

impl Averages {
    pub fn size(&self) -> usize {
        self.first_weighted() + 4 * usize::from(self.weighted)
    }

    fn first_weighted(&self) -> usize {
        2 + 2 * usize::from(self.free)
    }

    /// Adds the rows after the linear pair, which the stiffness matrix has already.
    #[inline]
    pub(super) fn extend(&self, table: &ShapeTable, fluxes: &Fluxes, window: &[f64], matrix: &mut LocalMatrix) {
        let (known, size) = (table.count + 2, table.count + self.size());
        let mut set = |row: usize, integrals: [f64; 12], is_load: bool| {
            for j in 0..size {
                let integral = if j < known { integrals[j] } else { 0.0 };
                (matrix[(j, row)], matrix[(row, j)]) = (if is_load { integral } else { 0.0 }, integral);
            }
        };
        for axis in 0..2 {
            if self.free {
                set(known + axis, table.gradient_integrals(axis, |_| 1.0), true);
            }
            if self.weighted {
                let first = table.count + self.first_weighted() + axis;
                set(first, fluxes.integrals(axis, |point| window[point]), false);
                set(first + 2, table.gradient_integrals(axis, |point| window[point]), false);
            }
        }
    }

    /// The linear and the gradient pair's values for the two solutions with ⟨∇v⟩ = I.
    fn weights(&self, complement: &Panels) -> [Matrix; 2] {
        if !self.free {
            return [Matrix::IDENTITY, Matrix::default()];
        }
        // Solve the Neumann problems a(w, z) = ∫∂ᵢz, and combine them to the wanted mean gradient.
        let linear = block(complement, 0, 0).inverse() * block(complement, 0, 2);
        let gradient = block(complement, 2, 0) * linear - block(complement, 2, 2);
        let combination = self.area * gradient.inverse();
        [linear * combination, -1.0 * combination]
    }

    pub fn effective(&self, complement: &Panels) -> Matrix {
        let [linear, load] = self.weights(complement);
        let row = |row: usize| {
            let loaded = if self.free { block(complement, row, 2) * load } else { Matrix::default() };
            block(complement, row, 0) * linear + loaded
        };
        match (self.weighted, self.free) {
            (true, _) => row(self.first_weighted()) * row(self.first_weighted() + 2).inverse(),
            // Testing the Neumann problem with a linear function says that its mean flux is its load.
            (false, true) => -1.0 * load,
            (false, false) => self.area.recip() * row(0),
        }
    }

    /// The border's values for v₁ and v₂. The first two of each are the gradient of its linear part.
    pub fn solutions(&self, complement: &Panels) -> Vec<Vec<f64>> {
        let [linear, load] = self.weights(complement).map(Matrix::transpose);
        let column = |j: usize| linear.0[j].into_iter().chain(load.0[j]).chain([0.0; 4]).take(self.size()).collect();
        vec![column(0), column(1)]
    }
}

fn block(complement: &Panels, row: usize, column: usize) -> Matrix {
    Matrix::from_fn(|i, j| complement.get(row + i, column + j))
}

/// The weight ω = ∏(1 + cos 2π(xᵢ − cᵢ)/δ), which vanishes with its gradient on the cell's boundary.
pub struct Window<'a> {
    tiling: &'a Tiling,
    bounds: [Point; 2],
    /// On a grid, each axis's factor at its stations.
    factors: [Vec<f64>; 2],
}

impl<'a> Window<'a> {
    pub fn new(tiling: &'a Tiling, rule: &Rule) -> Self {
        let mut window = Self { tiling, bounds: tiling.bounds(), factors: Default::default() };
        if let Tiling::Grid(grid) = tiling {
            window.factors = [0, 1].map(|axis| {
                let offsets = offsets_in_square(grid, rule, axis);
                let starts = (0..grid.counts()[axis]).map(|square| square as f64 * grid.spacing()[axis]);
                let stations = starts.flat_map(|start| offsets.iter().map(move |offset| start + offset));
                stations.map(|station| window.factor(axis, station)).collect()
            });
        }
        window
    }

    fn factor(&self, axis: usize, coordinate: f64) -> f64 {
        let [low, high] = self.bounds.map(|corner| corner[axis]);
        1.0 - (TAU * (coordinate - low) / (high - low)).cos()
    }

    pub fn on(&self, triangle: u32, rule: &Rule, out: &mut Vec<f64>) {
        out.clear();
        if let Tiling::Grid(grid) = self.tiling {
            let [i, j] = first_stations(grid, triangle, rule.len());
            out.extend(self.factors[0][i..][..rule.len()].iter().zip(&self.factors[1][j..]).map(|(a, b)| a * b));
        } else {
            let triangle = self.tiling.triangle(triangle as usize);
            let points = rule.iter().map(|(at, _)| triangle.point(*at));
            out.extend(points.map(|point| self.factor(0, point[0]) * self.factor(1, point[1])));
        }
    }
}
