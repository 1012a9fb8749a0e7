//! A cell's correctors χ = (v − x)/ε, and what is drawn of them.

use super::averages;
use crate::element::{Jet, Shapes};
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::fem::{Coefficient, Function, ShapeTables, Space, curved_shapes};
use crate::flat::Flat;
use crate::homogenize::fine::{Form, Solution};
use crate::homogenize::setting::Boundary;
use crate::matrix::Matrix;
use crate::mesh::{Barycentric, Point, dot, midpoint};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CellFields {
    /// The means of A over the cell, between which a symmetric A_H lies.
    pub arithmetic: Matrix,
    pub harmonic: Matrix,
    pub fields: Fields,
}

/// vⱼ − xⱼ for both directions, in the mesh's unit: a member of the space, plus an affine function.
pub struct Correctors<'a> {
    pub form: &'a Form,
    pub space: Space,
    values: &'a [Vec<f64>],
    slopes: [Point; 2],
    shifts: [f64; 2],
}

impl<'a> Correctors<'a> {
    /// Where the boundary condition leaves a constant open, the mean is made zero.
    pub fn new(form: &'a Form, boundary: Boundary, solution: &'a Solution) -> Self {
        let borders = averages(form).solutions(&solution.complement);
        let slopes = [0, 1].map(|j| [0, 1].map(|axis| borders[j][axis] - f64::from(axis == j)));
        let mut correctors = Self { form, space: form.space(), values: &solution.values, slopes, shifts: [0.0; 2] };
        if matches!(boundary, Boundary::Free | Boundary::Periodic) {
            correctors.shifts = correctors.means().map(|mean| -mean);
        }
        correctors
    }

    fn function(&self, direction: usize) -> Function<'_> {
        Function { space: &self.space, values: &self.values[direction] }
    }

    fn affine(&self, direction: usize, point: Point) -> Jet {
        let gradient = self.slopes[direction];
        Jet { value: self.shifts[direction] + dot(gradient, point), gradient, hessian: [0.0; 3] }
    }

    pub fn at(&self, triangle: usize, at: Barycentric) -> [Jet; 2] {
        let shape = self.space.mesh.triangle(triangle);
        self.combine(triangle, &curved_shapes(self.space.element, &shape, at).0, shape.point(at))
    }

    /// The same from the shape functions at `point`.
    pub fn combine(&self, triangle: usize, shapes: &Shapes, point: Point) -> [Jet; 2] {
        [0, 1].map(|j| self.function(j).combine(triangle, shapes) + self.affine(j, point))
    }

    fn means(&self) -> [f64; 2] {
        let [low, high] = self.form.tiling.bounds();
        let mut tables = ShapeTables::new(self.form.element, self.form.rule(), 0.0);
        let mut sums = [0.0; 2];
        for index in 0..self.space.mesh.triangles.len() {
            let table = tables.get(index, &self.space.mesh.triangle(index));
            for (direction, sum) in sums.iter_mut().enumerate() {
                let weights = self.function(direction).on(index);
                let value = |shapes: &[Jet]| shapes.iter().zip(weights).map(|(shape, w)| w * shape.value).sum::<f64>();
                *sum += table.shapes.iter().zip(&table.weights).map(|(shapes, w)| w * value(shapes)).sum::<f64>();
            }
        }
        [0, 1].map(|j| sums[j] / averages(self.form).area + self.affine(j, midpoint(low, high)).value)
    }

    pub fn fields(&self) -> Result<CellFields> {
        let (form, sampling) = (self.form, Sampling::new(&self.space));
        let mut fields = sampling.fields(|point| form.frame.placement.place(point));
        let mut coefficients: Vec<Coefficient> = Vec::new();
        form.sample(sampling.centroid_rule(), |_, values| coefficients.extend_from_slice(values))?;
        for (k, name) in ["A11", "A12", "A21", "A22"].into_iter().enumerate() {
            fields.samples.on_triangles.insert(name.into(), coefficients.iter().map(|a| a[k]).collect());
        }
        let vertices = sampling.vertices();
        for (j, values) in self.values.iter().enumerate() {
            let chi = sampling.values_at_vertices(values).into_iter().zip(&vertices);
            let chi = chi.map(|(value, &point)| form.frame.step * (value + self.affine(j, point).value));
            fields.samples.at_vertices.insert(format!("chi{}", j + 1), chi.collect());
            let gradients = sampling.gradients_at_centroids(values);
            let whole =
                |gradient: &Point| [0, 1].map(|axis| gradient[axis] + self.slopes[j][axis] + f64::from(axis == j));
            for i in 0..2 {
                let flux = gradients.iter().zip(&coefficients).map(|(g, a)| dot([a[2 * i], a[2 * i + 1]], whole(g)));
                fields.samples.on_triangles.insert(format!("flux{}{}", i + 1, j + 1), Flat(flux.collect()));
            }
        }
        let [arithmetic, inverse] = means_of_coefficient(form)?;
        Ok(CellFields { arithmetic, harmonic: inverse.inverse(), fields })
    }
}

/// ⟨A⟩ and ⟨A⁻¹⟩.
pub fn means_of_coefficient(form: &Form) -> Result<[Matrix; 2]> {
    if let Some(image) = form.material.image() {
        return Ok(form.integrals_over(image)?.map(|sum| averages(form).area.recip() * sum));
    }
    let (rule, mut sums) = (form.rule(), [Matrix::default(); 2]);
    let mut tables = ShapeTables::new(form.element, rule.clone(), 0.0);
    form.sample(&rule, |index, values| {
        for (&a, weight) in values.iter().zip(&tables.get(index, &form.tiling.triangle(index)).weights) {
            let a = Matrix::from_entries(a);
            sums = [sums[0] + *weight * a, sums[1] + *weight * a.inverse()];
        }
    })?;
    Ok(sums.map(|sum| averages(form).area.recip() * sum))
}
