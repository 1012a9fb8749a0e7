//! Eliminates a periodic cell whose element matrices come from a closure.

use crate::error::{Error, Result};
use crate::linalg::Symmetry;
use crate::linalg::sparse::{Dissection, Elements, LocalMatrix, Pattern, Role};
use crate::matrix::Matrix;

pub(super) struct Torus {
    dissection: Dissection,
    /// The unknown at each place of the dissection's solutions.
    order: Vec<u32>,
    unknowns: usize,
}

struct Assembly<'a> {
    symmetry: Symmetry,
    fill: &'a mut dyn FnMut(usize, &mut LocalMatrix),
    matrix: LocalMatrix,
}

impl Elements for Assembly<'_> {
    type Error = Error;

    fn symmetry(&self) -> Symmetry {
        self.symmetry
    }

    fn matrices(&mut self, elements: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<()> {
        for &element in elements {
            (self.fill)(element as usize, &mut self.matrix);
            each(&mut self.matrix);
        }
        Ok(())
    }
}

impl Torus {
    /// `places` are the elements' columns and rows in a grid. The first unknown is made zero.
    pub fn new(connectivity: &[u32], places: impl Iterator<Item = [usize; 2]>) -> Self {
        let corners = Vec::from_iter(places.map(|place| place.map(|index| index as f32)));
        let mut roles = vec![Role::Inner; connectivity.iter().max().map_or(1, |&last| last as usize + 1)];
        roles[0] = Role::Fixed;
        let per_element = connectivity.len() / corners.len();
        let pattern =
            Pattern { connectivity, per_element, roles: &roles, corners: &corners, border: 2, repeats: false };
        let (dissection, order) = Dissection::analyse(&pattern);
        Self { dissection, order, unknowns: roles.len() }
    }

    /// ∫A∇v. `fill` sets an element's matrix, bordered by y₁ and y₂.
    pub fn flux(&self, symmetry: Symmetry, fill: &mut dyn FnMut(usize, &mut LocalMatrix)) -> Result<Matrix> {
        let mut assembly = Assembly { symmetry, fill, matrix: LocalMatrix::default() };
        let complement = self.dissection.condense(&mut assembly)?.complement;
        Ok(Matrix::from_fn(|row, column| complement.get(row, column)))
    }

    /// The same, with both correctors by unknown.
    pub fn correctors(
        &self,
        symmetry: Symmetry,
        fill: &mut dyn FnMut(usize, &mut LocalMatrix),
    ) -> Result<(Matrix, [Vec<f64>; 2])> {
        let factored = self.dissection.factor(&mut Assembly { symmetry, fill, matrix: LocalMatrix::default() })?;
        let correctors = Matrix::IDENTITY.0.map(|slope| {
            let mut values = vec![0.0; self.unknowns];
            self.order
                .iter()
                .zip(factored.solve(&slope))
                .for_each(|(&unknown, value)| values[unknown as usize] = value);
            values
        });
        Ok((Matrix::from_fn(|row, column| factored.condensed.complement.get(row, column)), correctors))
    }
}
