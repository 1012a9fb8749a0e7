//! The loads on all components of a solution, as a border of the element matrices.

use super::{Density, Loading, Local, SourceSampler};
use crate::fem::{Constraint, ShapeTable, Space};
use crate::linalg::sparse::{LOCAL, LocalMatrix};

/// One for each component.
#[derive(Clone, Copy)]
pub(crate) struct Loads<'a>(pub &'a [Loading]);

impl<'a> Loads<'a> {
    /// The load, and the integral of each component.
    pub fn border_rows(self) -> usize {
        1 + self.0.len()
    }

    /// The border's values that select the solution.
    pub fn wanted(self) -> Vec<f64> {
        (0..self.border_rows()).map(|row| if row == 0 { -1.0 } else { 0.0 }).collect()
    }

    pub fn samplers(self) -> Vec<SourceSampler<'a>> {
        self.0.iter().map(|loading| loading.source.sampler()).collect()
    }

    pub fn are_uniform_on(self, triangle: u32) -> bool {
        self.0.iter().all(|loading| loading.is_uniform_on(triangle))
    }

    /// The fixed unknowns of all components, with their values.
    fn lifting(self, size: usize) -> impl Iterator<Item = (usize, f64)> {
        let of_component = move |(component, loading): (usize, &'a Loading)| {
            loading.lifting.iter().map(move |&(unknown, value)| (component * size + unknown, value))
        };
        self.0.iter().enumerate().flat_map(of_component)
    }

    pub fn constraints(self, space: &Space) -> Vec<(usize, Constraint)> {
        self.lifting(space.size()).map(|(unknown, _)| (unknown, Constraint::Zero)).collect()
    }

    /// Gives the fixed unknowns their values.
    pub fn lift(self, values: &mut [f64]) {
        self.lifting(values.len() / self.0.len()).for_each(|(unknown, value)| values[unknown] = value);
    }

    /// The lifting on one triangle, in the order of its matrix's rows. None if the triangle meets no side's data.
    pub(super) fn lifting_on(self, triangle: u32, count: usize) -> Option<[f64; LOCAL]> {
        let mut lifting = None;
        for (component, loading) in self.0.iter().enumerate() {
            if let Some(terms) = loading.terms.get(&triangle) {
                lifting.get_or_insert([0.0; LOCAL])[component * count..][..count]
                    .copy_from_slice(&terms.lifting[..count]);
            }
        }
        lifting
    }

    /// Sets the border of a stiffness matrix, given each component's `densities` at the table's points.
    ///
    /// After elimination, entry (1 + c, 0) of the border is minus the integral of component c, in the mesh's units.
    pub fn border<'d>(
        self,
        triangle: u32,
        table: &ShapeTable,
        densities: impl Fn(usize) -> &'d [Density],
        matrix: &mut LocalMatrix,
    ) {
        let source = |component: usize| self.0[component].source_on(triangle, table, densities(component));
        self.border_with(triangle, table, source, matrix);
    }

    /// The same, given what each component's source puts on the shape functions.
    pub(crate) fn border_with(
        self,
        triangle: u32,
        table: &ShapeTable,
        source: impl Fn(usize) -> Local,
        matrix: &mut LocalMatrix,
    ) {
        let count = table.count;
        let unknowns = count * self.0.len();
        let size = unknowns + self.border_rows();
        let integrals = table.integrals();
        let lifting = self.lifting_on(triangle, count);
        for border in unknowns..size {
            (0..size).for_each(|other| (matrix[(border, other)], matrix[(other, border)]) = (0.0, 0.0));
        }
        for (component, loading) in self.0.iter().enumerate() {
            let source = source(component);
            let flux = loading.terms.get(&triangle).map(|terms| terms.flux).unwrap_or_default();
            let integral = unknowns + 1 + component;
            for (shape, row) in (component * count..).take(count).enumerate() {
                let mut load = source[shape];
                if let Some(lifting) = &lifting {
                    load += flux[shape] - (0..unknowns).map(|j| matrix[(row, j)] * lifting[j]).sum::<f64>();
                    matrix[(integral, unknowns)] -= integrals[shape] * lifting[row];
                }
                (matrix[(unknowns, row)], matrix[(row, unknowns)]) = (load, load);
                (matrix[(integral, row)], matrix[(row, integral)]) = (integrals[shape], integrals[shape]);
            }
        }
    }
}
