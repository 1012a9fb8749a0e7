//! A cell's correctors χ = (v − V)/ε, where V is the function of uniform strain that loads it.

use super::averages;
use crate::element::{Jet, Shapes};
use crate::fem::{Function, Functions, ShapeTables, Space};
use crate::homogenize::fine::{Form, Solution};
use crate::homogenize::setting::Boundary;
use crate::mesh::{Point, dot};
use crate::physics::Physics;
use crate::tensor::Vector;

/// v − V for each load, in the mesh's unit: a member of the space, plus an affine function.
pub struct Correctors<'a> {
    pub form: &'a Form,
    pub space: Space,
    pub(super) physics: Physics,
    values: &'a [Vec<f64>],
    /// By load, the strain of the affine part. Only a free cell has any.
    slopes: Vec<Vector>,
    /// By load and component, the affine part at the mesh's origin.
    shifts: Vec<Vec<f64>>,
}

impl<'a> Correctors<'a> {
    /// Where the boundary condition leaves a constant open, the mean is made zero.
    pub fn new(form: &'a Form, boundary: Boundary, solution: &'a Solution) -> Self {
        let physics = form.physics();
        let borders = averages(form).wanted(physics, &solution.complement);
        let slope = |(load, border): (usize, &Vec<f64>)| {
            std::array::from_fn(
                |entry| if entry < physics.strains() { border[entry] - f64::from(entry == load) } else { 0.0 },
            )
        };
        let slopes = borders.iter().enumerate().map(slope).collect();
        let shifts = vec![vec![0.0; physics.components()]; physics.strains()];
        let mut correctors = Self { form, space: form.space(), physics, values: &solution.values, slopes, shifts };
        if matches!(boundary, Boundary::Free | Boundary::Periodic) {
            correctors.shifts = correctors.negated_means();
        }
        correctors
    }

    /// The part that is a member of the space.
    pub(super) fn function(&self, load: usize, component: usize) -> Function<'_> {
        Functions { space: &self.space, physics: self.physics, values: &self.values[load] }.component(component)
    }

    pub(super) fn affine(&self, load: usize, component: usize, point: Point) -> Jet {
        let gradient = self.physics.row(&self.slopes[load], component);
        Jet { value: self.shifts[load][component] + dot(gradient, point), gradient, hessian: [0.0; 3] }
    }

    /// At a `point` of a triangle, where the shape functions are `shapes`.
    pub(crate) fn jet(&self, load: usize, component: usize, triangle: usize, shapes: &Shapes, point: Point) -> Jet {
        self.function(load, component).combine(triangle, shapes) + self.affine(load, component, point)
    }

    /// The strain of the affine part, with that of the load.
    pub(super) fn uniform_strain(&self, load: usize) -> Vector {
        std::array::from_fn(|entry| self.slopes[load][entry] + f64::from(entry == load))
    }

    /// Each load with each component.
    pub(crate) fn indices(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let components = self.physics.components();
        (0..self.physics.strains()).flat_map(move |load| (0..components).map(move |component| (load, component)))
    }

    fn negated_means(&self) -> Vec<Vec<f64>> {
        let mut tables = ShapeTables::new(self.form.element, self.form.rule(), 0.0);
        let mut sums = self.shifts.clone();
        let mut area = 0.0;
        let mut moment = [0.0; 2];
        for index in 0..self.space.mesh.triangles.len() {
            let triangle = self.space.mesh.triangle(index);
            let table = tables.get(index, &triangle);
            for (weight, offset) in table.weights.iter().zip(&table.offsets) {
                area += weight;
                (0..2).for_each(|axis| moment[axis] += weight * (triangle.corners[0][axis] + offset[axis]));
            }
            let integrals = table.integrals();
            for (load, component) in self.indices() {
                let weights = self.function(load, component).on(index);
                sums[load][component] +=
                    integrals.iter().zip(weights).map(|(integral, weight)| weight * integral).sum::<f64>();
            }
        }
        let centroid = moment.map(|part| part / area);
        for (load, component) in self.indices() {
            sums[load][component] = -sums[load][component] / area - self.affine(load, component, centroid).value;
        }
        sums
    }
}
