//! A cell's averages as a border of its matrix, and C_H = ⟨C e(v)⟩⟨e(v)⟩⁻¹ from that border's Schur complement.
//!
//! The border is made of blocks, each with a row and a column for every entry of the strain, in this order:
//!
//! | block | as a column | as a row | present |
//! | --- | --- | --- | --- |
//! | linear | the functions of uniform strain, so that the unknowns are the corrector's | ∫C e(v) | always |
//! | strain | the loads ∫e(z) of the free cell, which bears a uniform stress | ∫e(v) | free |
//! | weighted stress | none | ∫ωC e(v) | weighted |
//! | weighted strain | none | ∫ωe(v) | weighted |

use super::sampler::{first_stations, offsets_in_square};
use crate::fem::quadrature::Rule;
use crate::fem::{ByRow, Kernel, ShapeTable, Solution};
use crate::linalg::Panels;
use crate::linalg::sparse::LocalMatrix;
use crate::mesh::{Point, Tiling};
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Averages {
    pub free: bool,
    pub weighted: bool,
    pub area: f64,
}

/// The places of the first two blocks.
const LINEAR: usize = 0;
const STRAIN: usize = 1;

impl Averages {
    /// Of the border.
    pub(crate) fn rows(&self, physics: Physics) -> usize {
        physics.strains() * (self.first_weighted() + 2 * usize::from(self.weighted))
    }

    fn first_weighted(&self) -> usize {
        1 + usize::from(self.free)
    }

    /// Adds the blocks after the linear one, which the stiffness matrix has already.
    #[inline]
    pub(super) fn extend(&self, kernel: &Kernel, table: &ShapeTable, window: &[f64], matrix: &mut LocalMatrix) {
        let strains = kernel.physics.strains();
        let first_row = |block: usize| kernel.unknowns(table) + block * strains;
        let known = first_row(STRAIN);
        let size = first_row(LINEAR) + self.rows(kernel.physics);
        let mut set = |row: usize, integrals: ByRow, is_load: bool| {
            for j in 0..size {
                let integral = if j < known { integrals[j] } else { 0.0 };
                (matrix[(j, row)], matrix[(row, j)]) = (if is_load { integral } else { 0.0 }, integral);
            }
        };
        for entry in 0..strains {
            if self.free {
                set(first_row(STRAIN) + entry, kernel.strain_integrals(table, entry, |_| 1.0), true);
            }
            if self.weighted {
                let row = first_row(self.first_weighted()) + entry;
                set(row, kernel.stress_integrals(entry, |point| window[point]), false);
                set(row + strains, kernel.strain_integrals(table, entry, |point| window[point]), false);
            }
        }
    }

    /// The values of the linear and of the strain block, by columns, for the solutions with ⟨e(v)⟩ = I.
    fn weights(&self, physics: Physics, complement: &Panels) -> [Tensor; 2] {
        let block = blocks(physics, complement);
        if !self.free {
            return [Tensor::identity(physics.strains()), Tensor::zero(physics.strains())];
        }
        // Solve for each uniform stress, and combine the solutions to the wanted mean strain.
        let linear = block(LINEAR, LINEAR).inverse() * block(LINEAR, STRAIN);
        let strain = block(STRAIN, LINEAR) * linear - block(STRAIN, STRAIN);
        let combination = self.area * strain.inverse();
        [linear * combination, -1.0 * combination]
    }

    /// C_H.
    pub(crate) fn matrix(&self, physics: Physics, complement: &Panels) -> Tensor {
        let block = blocks(physics, complement);
        let [linear, load] = self.weights(physics, complement);
        let integral = |row: usize| {
            let loaded = if self.free { block(row, STRAIN) * load } else { Tensor::default() };
            block(row, LINEAR) * linear + loaded
        };
        match (self.weighted, self.free) {
            (true, _) => integral(self.first_weighted()) * integral(self.first_weighted() + 1).inverse(),
            // Testing the free cell with a linear function says that its mean stress is its load.
            (false, true) => -1.0 * load,
            (false, false) => self.area.recip() * integral(LINEAR),
        }
    }

    /// The border's values for the solution of each load. The first block of each is the strain of its linear part.
    pub(crate) fn wanted(&self, physics: Physics, complement: &Panels) -> Vec<Vec<f64>> {
        let [linear, load] = self.weights(physics, complement).map(Tensor::transpose);
        let border = |(linear, load): (&[f64], &[f64])| {
            let mut values = [linear, load].concat();
            values.resize(self.rows(physics), 0.0);
            values
        };
        linear.rows().zip(load.rows()).map(border).collect()
    }
}

/// Gives the complement's block in a row and a column of blocks.
fn blocks(physics: Physics, complement: &Panels) -> impl Fn(usize, usize) -> Tensor {
    let size = physics.strains();
    move |row, column| Solution::block(complement, size, [row * size, column * size])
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
