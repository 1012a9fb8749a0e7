//! Cells, and their forms.

use super::{Narrow, narrowing};
use crate::element::{ElementKind, Jet, Shapes};
use crate::error::Result;
use crate::fem::curved_shapes;
use crate::homogenize::cell::{Correctors, Drawing, Drawn, Solved, matrix_of, means};
use crate::homogenize::cost::Cost;
use crate::homogenize::fine::{Averages, Border, Form, Plan, Solution};
use crate::homogenize::setting::Cell;
use crate::linalg::Panels;
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::{Barycentric, Point};
use crate::physics::Physics;
use crate::tensor::Tensor;
use std::sync::Arc;

pub type Summary = Solved<Matrix>;
pub type CellFields = Drawn<Matrix>;

narrowing! {
    Solved<Matrix> { effective; unknowns, flops, cycles, solid, warnings }
    Drawn<Matrix> { arithmetic, harmonic; fields, peaks }
}

pub fn effective(form: &Form, solution: &Solution) -> Result<Matrix> {
    matrix_of(form, solution)?.narrow()
}

pub fn means_of_coefficient(form: &Form) -> Result<[Matrix; 2]> {
    let [arithmetic, inverse] = means(form)?;
    Ok([arithmetic.narrow()?, inverse.narrow()?])
}

#[doc(hidden)]
impl Cell {
    pub fn summary(&self, plan: &Plan, solution: &Solution) -> Result<Summary> {
        self.solved(&self.eliminated(plan, solution.clone()))?.narrow()
    }

    pub fn answer(&self, fields: bool) -> Result<(Summary, Option<CellFields>)> {
        self.solve(fields.then(Drawing::default))?.narrow()
    }

    pub fn effective(&self) -> Result<Matrix> {
        self.matrix()?.narrow()
    }

    pub fn effective_at(&self, plan: &Plan, centers: &[Point]) -> Result<Vec<Matrix>> {
        self.solved_at(Some(plan), centers)?.into_iter().map(|solved| solved.effective.narrow()).collect()
    }
}

#[doc(hidden)]
impl Correctors<'_> {
    pub fn at(&self, triangle: usize, at: Barycentric) -> [Jet; 2] {
        let shape = self.space.mesh.triangle(triangle);
        self.combine(triangle, &curved_shapes(self.space.element, &shape, at).0, shape.point(at))
    }

    pub fn combine(&self, triangle: usize, shapes: &Shapes, point: Point) -> [Jet; 2] {
        [0, 1].map(|load| self.jet(load, 0, triangle, shapes, point))
    }

    pub fn fields(&self) -> Result<CellFields> {
        self.drawn(Drawing::default())?.narrow()
    }
}

#[doc(hidden)]
impl Averages {
    pub fn size(&self) -> usize {
        self.rows(Physics::SCALAR)
    }

    pub fn effective(&self, complement: &Panels) -> Matrix {
        let matrix = self.matrix(Physics::SCALAR, complement);
        Matrix::from_fn(|i, j| matrix[(i, j)])
    }

    pub fn solutions(&self, complement: &Panels) -> Vec<Vec<f64>> {
        self.wanted(Physics::SCALAR, complement)
    }
}

#[doc(hidden)]
impl Border {
    pub fn size(&self) -> usize {
        self.rows(Physics::SCALAR)
    }

    pub fn solutions(&self, complement: &Panels) -> Vec<Vec<f64>> {
        self.wanted(Physics::SCALAR, complement)
    }
}

#[doc(hidden)]
impl Form {
    pub fn integrals_over(&self, image: &ImageMaterial) -> Result<[Matrix; 2]> {
        let border = Border::Averages(Averages { free: false, weighted: false, area: 1.0 });
        means_of_coefficient(&Self { material: Arc::new(Material::Image(image.clone())), border, ..self.clone() })
    }
}

#[doc(hidden)]
impl Cost {
    pub fn of_dissection(element: ElementKind, squares: f64, solution: bool) -> Self {
        Self::of_system(Physics::SCALAR, element, squares, solution)
    }
}

pub(super) fn widened(matrices: &[Matrix]) -> Vec<Tensor> {
    matrices.iter().copied().map(Tensor::from).collect()
}
