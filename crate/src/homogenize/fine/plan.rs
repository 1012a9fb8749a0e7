//! A form under a boundary condition, analysed, and its solution on one thread.

use super::Form;
use crate::error::Result;
use crate::fem::{Constraint, Space, Unknowns};
use crate::linalg::Panels;
use crate::linalg::sparse::{Dissection, Values, solve_refined};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub form: Arc<Form>,
    pub dissection: Arc<Dissection>,
    /// Whether the skew part of A calls for iterative refinement, which is not split into subtrees.
    pub refine: bool,
    constraints: Vec<(usize, Constraint)>,
    /// How many unknowns the space has, fixed and tied ones included.
    size: usize,
    /// The unknown at each place of the dissection's solutions. Empty unless the plan is for solutions.
    order: Vec<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    /// The border's Schur complement.
    pub complement: Panels,
    /// By unknown of the space, for each of the border's solutions. Empty unless the plan is for solutions.
    pub values: Values,
}

impl Plan {
    pub fn new(form: Form, space: &Space, constraints: Vec<(usize, Constraint)>, solutions: bool) -> Result<Self> {
        // Deferring the boundary makes more subdomains equal, but each free unknown on it enlarges the top fronts.
        let free = constraints.iter().filter(|(_, constraint)| *constraint == Constraint::Free).count();
        let repeats = 2 * free < constraints.len() && form.assembler().repeats();
        let (dissection, order) =
            Dissection::analyse(&Unknowns::new(space, &constraints).pattern(form.border.size(), repeats));
        Ok(Self {
            refine: form.is_very_skew()?,
            form: Arc::new(form),
            dissection: Arc::new(dissection),
            constraints,
            size: space.size(),
            order: if solutions { order } else { Vec::new() },
        })
    }

    /// The same analysis for another form on the same mesh.
    pub fn with(&self, form: Form) -> Result<Self> {
        Ok(Self { refine: form.is_very_skew()?, form: Arc::new(form), ..self.clone() })
    }

    pub fn solve(&self, solutions: bool) -> Result<Solution> {
        let mut assembler = self.form.assembler();
        if self.refine {
            let unknowns = Unknowns::new(&self.form.space(), &self.constraints);
            let (condensed, columns) =
                solve_refined(&unknowns.pattern(self.form.border.size(), false), &mut assembler)?;
            let combine = |weights: Vec<f64>| {
                let value = |unknown: usize| weights.iter().zip(&columns).map(|(w, column)| w * column[unknown]).sum();
                self.with_ties((0..self.size).map(value).collect())
            };
            let wanted = self.form.border.solutions(&condensed.complement).into_iter().filter(|_| solutions);
            return Ok(Solution { values: wanted.map(combine).collect(), complement: condensed.complement });
        }
        if !solutions {
            let complement = self.dissection.condense(&mut assembler)?.complement;
            return Ok(Solution { complement, values: Vec::new() });
        }
        let factored = self.dissection.factor(&mut assembler)?;
        let borders = self.form.border.solutions(&factored.condensed.complement);
        let values = borders.iter().map(|border| self.spread(&factored.solve(border))).collect();
        Ok(Solution { complement: factored.condensed.complement, values })
    }

    /// Every unknown's value, from a solution in the dissection's order.
    pub fn spread(&self, solution: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.size];
        self.order.iter().zip(solution).for_each(|(&unknown, &value)| values[unknown as usize] = value);
        self.with_ties(values)
    }

    fn with_ties(&self, mut values: Vec<f64>) -> Vec<f64> {
        for &(unknown, constraint) in &self.constraints {
            if let Constraint::SameAs(other) = constraint {
                values[unknown] = values[other];
            }
        }
        values
    }
}
