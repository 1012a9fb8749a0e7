//! From numbered unknowns and element matrices to a solution. Every solve by elimination goes through here.

use super::{Constraint, Unknowns};
use crate::error::{Error, Result};
use crate::linalg::sparse::{Dissection, Elements, LocalMatrix, Values, solve_refined};
use crate::linalg::{Panels, Symmetry};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// An order of elimination, which serves every matrix with the same unknowns.
pub(crate) struct System {
    pub dissection: Arc<Dissection>,
    pub numbering: Numbering,
}

/// From what the elimination gives to the values of all unknowns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Numbering {
    /// How many loads and functionals follow each element's unknowns.
    border: usize,
    /// How many unknowns there are, fixed and tied ones included.
    size: usize,
    /// Each tied unknown, with the one that stands for it.
    ties: Vec<[u32; 2]>,
    /// The unknown at each place of the dissection's solutions.
    order: Vec<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    /// The border's Schur complement.
    pub complement: Panels,
    /// By unknown, for each of the border's solutions. Empty unless they were asked for.
    pub values: Values,
}

/// Given the border's Schur complement, the border's values for each solution that is wanted.
pub(crate) type Wanted<'a> = &'a dyn Fn(&Panels) -> Vec<Vec<f64>>;

impl System {
    /// `repeats` says that many subdomains will have equal matrices.
    pub fn new(unknowns: &Unknowns, border: usize, repeats: bool) -> Self {
        let (dissection, order) = Dissection::analyse(&unknowns.pattern(border, repeats));
        let numbering = Numbering { border, size: unknowns.size(), ties: unknowns.ties.clone(), order };
        Self { dissection: Arc::new(dissection), numbering }
    }

    /// Keeps no factor, and so needs far less memory.
    pub fn condense(&self, elements: &mut impl Elements<Error = Error>) -> Result<Solution> {
        Ok(Solution { complement: self.dissection.condense(elements)?.complement, values: Vec::new() })
    }

    pub fn solve(&self, elements: &mut impl Elements<Error = Error>, wanted: Wanted) -> Result<Solution> {
        let factored = self.dissection.factor(elements)?;
        let borders = wanted(&factored.condensed.complement);
        let values = borders.iter().map(|border| self.numbering.spread(&factored.solve(border))).collect();
        Ok(Solution { complement: factored.condensed.complement, values })
    }

    /// One solution for each column of the border.
    pub fn solve_each(&self, elements: &mut impl Elements<Error = Error>) -> Result<Solution> {
        self.solve(elements, &|_| Tensor::identity(self.numbering.border).rows().map(<[f64]>::to_vec).collect())
    }

    /// With iterative refinement, for a matrix whose skew part is so large that elimination alone loses digits.
    pub fn solve_refined(
        &self,
        unknowns: &Unknowns,
        elements: &mut impl Elements<Error = Error>,
        wanted: Wanted,
    ) -> Result<Solution> {
        let (condensed, columns) = solve_refined(&unknowns.pattern(self.numbering.border, false), elements)?;
        let combine = |weights: Vec<f64>| {
            let value = |unknown: usize| weights.iter().zip(&columns).map(|(w, column)| w * column[unknown]).sum();
            self.numbering.with_ties((0..self.numbering.size).map(value).collect())
        };
        let values = wanted(&condensed.complement).into_iter().map(combine).collect();
        Ok(Solution { complement: condensed.complement, values })
    }

    /// For elements that lie on a grid at these `places`, each with its run of `connectivity`. `pinned` are zero.
    pub fn on_grid(connectivity: Vec<u32>, places: &[[usize; 2]], pinned: &[usize], border: usize) -> Self {
        let corners = places.iter().map(|place| place.map(|index| index as f32)).collect();
        let last = connectivity.iter().map(|&unknown| unknown as usize).chain(pinned.iter().copied()).max();
        let size = last.map_or(0, |last| last + 1);
        let constraints = Vec::from_iter(pinned.iter().map(|&unknown| (unknown, Constraint::Zero)));
        Self::new(&Unknowns::listed(size, connectivity, corners, &constraints), border, false)
    }
}

impl Numbering {
    /// Without what only solutions need, which makes it smaller to send to a worker.
    pub fn without_solutions(self) -> Self {
        Self { ties: Vec::new(), order: Vec::new(), ..self }
    }

    /// Every unknown's value, from a solution in the dissection's order.
    pub fn spread(&self, solution: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.size];
        self.order.iter().zip(solution).for_each(|(&unknown, &value)| values[unknown as usize] = value);
        self.with_ties(values)
    }

    fn with_ties(&self, mut values: Vec<f64>) -> Vec<f64> {
        self.ties.iter().for_each(|&[tied, other]| values[tied as usize] = values[other as usize]);
        values
    }
}

impl Solution {
    /// The square block of the complement with this `size`, from its entry (`row`, `column`) on.
    pub(crate) fn block(complement: &Panels, size: usize, [row, column]: [usize; 2]) -> Tensor {
        Tensor::from_fn(size, |i, j| complement.get(row + i, column + j))
    }
}

/// Element matrices that come from a closure, which sets that of the element whose number it is given.
pub(crate) struct Filled<'a> {
    symmetry: Symmetry,
    fill: &'a mut dyn FnMut(usize, &mut LocalMatrix),
    /// Elements of one class have the same matrix. Without any, each is a class of its own.
    classes: &'a [u32],
    matrix: LocalMatrix,
}

impl<'a> Filled<'a> {
    pub fn new(symmetry: Symmetry, fill: &'a mut dyn FnMut(usize, &mut LocalMatrix)) -> Self {
        Self { symmetry, fill, classes: &[], matrix: LocalMatrix::default() }
    }

    pub fn in_classes(self, classes: &'a [u32]) -> Self {
        Self { classes, ..self }
    }
}

impl Elements for Filled<'_> {
    type Error = Error;

    fn symmetry(&self) -> Symmetry {
        self.symmetry
    }

    fn class(&self, element: u32) -> u64 {
        self.classes.get(element as usize).copied().unwrap_or(element).into()
    }

    fn matrices(&mut self, elements: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<()> {
        for &element in elements {
            (self.fill)(element as usize, &mut self.matrix);
            each(&mut self.matrix);
        }
        Ok(())
    }
}
