//! The classical problem on a sampled mesh, with P2 elements.

use super::sampled::Sampled;
use crate::element::{ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Constraint, Filled, Fluxes, ShapeTables, Solution, Space, System};
use crate::homogenize::limit::estimate::{Bounds, Estimate};
use crate::homogenize::limit::misfit::{Misfits, Trial};
use crate::homogenize::setting::Boundary;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;
use std::sync::Arc;

/// The unknowns of a P2 triangle.
const NODES: usize = 6;

/// Which of a hidden feature's two means a solve takes.
#[derive(Clone, Copy)]
enum Side {
    Stiff,
    Soft,
}

struct Quadratic<'a> {
    sampled: &'a Sampled,
    /// Each triangle's unknowns, with opposite sides of the period joined.
    connectivity: Vec<u32>,
    system: System,
}

impl<'a> Quadratic<'a> {
    fn new(sampled: &'a Sampled) -> Self {
        let fitted = &sampled.fitted;
        let space = Space::new(Arc::new(fitted.mesh.clone()), ElementKind::P2);
        let mut stands_for = Vec::from_iter(0..space.size() as u32);
        for (unknown, constraint) in Boundary::Periodic.constraints(&space) {
            if let Constraint::SameAs(other) = constraint {
                stands_for[unknown] = other as u32;
            }
        }
        let unknowns = (0..fitted.cells.len()).flat_map(|triangle| space.unknowns_of(triangle).into_iter().take(NODES));
        let connectivity = Vec::from_iter(unknowns.map(|unknown| stands_for[unknown as usize]));
        let places = Vec::from_iter(fitted.cells.iter().map(|&cell| fitted.place(cell)));
        Self { sampled, system: System::on_grid(connectivity.clone(), &places, &[0], 2), connectivity }
    }

    fn tables(&self) -> ShapeTables {
        ShapeTables::new(ElementKind::P2, self.sampled.rule.clone(), 0.0)
    }

    /// The element matrices for the coefficient `change` of A.
    fn elements(&self, side: Side, change: fn(Matrix) -> Matrix) -> impl FnMut(usize, &mut LocalMatrix) {
        let mut tables = self.tables();
        let mut fluxes = Fluxes::default();
        let mut values = Vec::new();
        move |triangle, matrix| {
            values.clear();
            match side {
                Side::Stiff => values.extend(self.sampled.on(triangle).iter().map(|&a| change(a).entries())),
                Side::Soft => values.extend(self.sampled.softer_on(triangle).map(|a| change(a).entries())),
            }
            tables.get(triangle, &self.sampled.fitted.mesh.triangle(triangle)).stiffness(&values, &mut fluxes, matrix);
        }
    }

    /// The effective matrix of the coefficient `change` of A.
    fn effective(&self, side: Side, change: fn(Matrix) -> Matrix) -> Result<Matrix> {
        let solution =
            self.system.condense(&mut Filled::new(self.sampled.symmetry, &mut self.elements(side, change)))?;
        Ok(self.mean_flux(&solution))
    }

    fn mean_flux(&self, solution: &Solution) -> Matrix {
        self.sampled.area.recip() * Matrix::from_fn(|row, column| solution.complement.get(row, column))
    }
}

impl Sampled {
    /// Ā at ι = 0 from the dual and the primal problem. For a symmetric A that the mesh fits, they are bounds.
    pub fn classical(&self) -> Result<Bounds> {
        let problem = Quadratic::new(self);
        let lower = problem.effective(Side::Soft, Matrix::dual)?.dual();
        Ok(Bounds { lower: lower.into(), upper: problem.effective(Side::Stiff, |a| a)?.into() })
    }

    /// Ā at ι = 0 for an A that is not symmetric.
    pub fn skew(&self) -> Result<Estimate> {
        let problem = Quadratic::new(self);
        let solve = |change| {
            problem.system.solve_each(&mut Filled::new(self.symmetry, &mut problem.elements(Side::Stiff, change)))
        };
        let fields = [solve(|a| a)?, solve(Matrix::dual)?, solve(Matrix::transpose)?, solve(|a| a.transpose().dual())?];
        let effective = problem.mean_flux(&fields[0]);

        let mut tables = problem.tables();
        let mut misfits = Misfits::default();
        for (triangle, unknowns) in problem.connectivity.as_chunks::<NODES>().0.iter().enumerate() {
            let table = tables.get(triangle, &self.fitted.mesh.triangle(triangle));
            let local =
                fields.each_ref().map(|both| [0, 1].map(|load| unknowns.map(|at| both.values[load][at as usize])));
            for ((shapes, weight), &a) in table.shapes.iter().zip(&table.weights).zip(self.on(triangle)) {
                let [gradient, stream, adjoint, adjoint_stream] = local.map(|both| {
                    Matrix::IDENTITY + Matrix(both.map(|values| Jet::combination(&values, shapes).gradient)).transpose()
                });
                let adjoint = Trial::new(adjoint, adjoint_stream, effective.transpose());
                misfits.add(weight / self.area, a, Trial::new(gradient, stream, effective), adjoint);
            }
        }
        let soft = (!self.softer.is_empty()).then(|| problem.effective(Side::Soft, Matrix::dual)).transpose()?;
        let hidden =
            soft.map(Matrix::dual).map_or(0.0, |soft| (effective - soft).norm() / soft.norm().min(effective.norm()));
        Ok(misfits.estimate().doubted(hidden))
    }
}
