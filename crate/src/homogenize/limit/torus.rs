//! Eliminates a periodic cell whose element matrices come from a closure.

use crate::error::{Error, Result};
use crate::linalg::Symmetry;
use crate::linalg::sparse::{Dissection, Elements, LocalMatrix, Pattern, Role};
use crate::matrix::Matrix;

pub(super) struct Torus(Dissection);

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
        Self(Dissection::analyse(&pattern).0)
    }

    /// ∫A∇v. `fill` sets an element's matrix, bordered by y₁ and y₂.
    pub fn flux(&self, symmetry: Symmetry, fill: &mut dyn FnMut(usize, &mut LocalMatrix)) -> Result<Matrix> {
        let complement = self.0.condense(&mut Assembly { symmetry, fill, matrix: LocalMatrix::default() })?.complement;
        Ok(Matrix::from_fn(|row, column| complement.get(row, column)))
    }
}
