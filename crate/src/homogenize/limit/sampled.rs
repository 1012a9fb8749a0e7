//! A fitted mesh with A at its quadrature points, and the classical problem on it with P2 elements.

use super::estimate::{Bounds, Estimate};
use super::fitted::Fitted;
use super::torus::Torus;
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::quadrature::{Rule, degree_six};
use crate::fem::{Constraint, Fluxes, ShapeTables, Space};
use crate::homogenize::setting::Boundary;
use crate::homogenize::slice::Slice;
use crate::linalg::Symmetry;
use crate::matrix::Matrix;
use std::sync::Arc;

pub(super) struct Sampled {
    pub fitted: Fitted,
    pub rule: Rule,
    /// At the rule's points in each triangle.
    pub values: Vec<Matrix>,
    pub symmetry: Symmetry,
    pub area: f64,
}

impl Sampled {
    pub fn new(slice: &Slice, lines: [Vec<f64>; 2]) -> Result<Self> {
        let (fitted, rule) = (Fitted::new(slice, lines), degree_six(&ElementKind::P2.pieces(), 1));
        let mut values = Vec::with_capacity(rule.len() * fitted.cells.len());
        for batch in Vec::from_iter(0..fitted.cells.len()).chunks(256) {
            let triangles = batch.iter().map(|&index| fitted.mesh.triangle(index));
            let points = triangles.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at)));
            values.extend(slice.sample(&Vec::from_iter(points))?);
        }
        let [width, height] = slice.size();
        Ok(Self { fitted, rule, values, symmetry: Symmetry::when(slice.material.is_symmetric()), area: width * height })
    }

    pub fn on(&self, triangle: usize) -> &[Matrix] {
        &self.values[triangle * self.rule.len()..][..self.rule.len()]
    }

    /// How far the mesh's ⟨A⟩ and ⟨A⁻¹⟩ may be from the true ones. That shows what the mesh has missed altogether.
    pub fn defect(&self, means: &[Estimate; 2]) -> f64 {
        let mut sums = [Matrix::default(); 2];
        for triangle in 0..self.fitted.cells.len() {
            let share = self.fitted.mesh.triangle(triangle).area() / self.area;
            for (&a, (_, weight)) in self.on(triangle).iter().zip(&self.rule) {
                sums = [sums[0] + share * weight * a, sums[1] + share * weight * a.inverse()];
            }
        }
        // Either mean may be the smaller by far.
        let apart = |k: usize| (sums[k] - means[k].matrix).norm() / sums[k].norm().min(means[k].matrix.norm());
        apart(0).max(apart(1))
    }

    /// Ā at ι = 0 from the dual and the primal problem. For a symmetric A that the mesh fits, they are bounds.
    pub fn classical(&self) -> Result<Bounds> {
        let Fitted { mesh, cells, .. } = &self.fitted;
        let space = Space::new(Arc::new(mesh.clone()), ElementKind::P2);
        let mut stands_for = Vec::from_iter(0..space.size() as u32);
        for (unknown, constraint) in Boundary::Periodic.constraints(&space) {
            if let Constraint::SameAs(other) = constraint {
                stands_for[unknown] = other as u32;
            }
        }
        let unknowns = (0..cells.len()).flat_map(|triangle| space.unknowns_of(triangle).into_iter().take(6));
        let connectivity = Vec::from_iter(unknowns.map(|unknown| stands_for[unknown as usize]));
        let torus = Torus::new(&connectivity, cells.iter().map(|&cell| self.fitted.place(cell)));
        let (mut tables, mut fluxes) = (ShapeTables::new(ElementKind::P2, self.rule.clone(), 0.0), Fluxes::default());
        let mut solve = |change: fn(Matrix) -> Matrix| -> Result<Matrix> {
            let mut values = Vec::new();
            let flux = torus.flux(self.symmetry, &mut |triangle, matrix| {
                values.clear();
                values.extend(self.on(triangle).iter().map(|&a| change(a).entries()));
                tables.get(triangle, &mesh.triangle(triangle)).stiffness(&values, &mut fluxes, matrix);
            })?;
            Ok(change(self.area.recip() * flux))
        };
        Ok(Bounds { lower: solve(Matrix::dual)?, upper: solve(|a| a)? })
    }
}
