//! A cell's solution by whichever solver suits it, on one thread.

use super::matrix_of;
use crate::error::Result;
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::homogenize::setting::{Boundary, Cell};
use crate::linalg::Symmetry;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Found {
    pub form: Arc<Form>,
    pub solution: Solution,
    pub unknowns: usize,
    /// Of the iteration, or of an elimination in which nothing repeats.
    pub flops: f64,
    /// Of multigrid, if that found it.
    pub cycles: Option<usize>,
}

impl Found {
    /// C_H, in Mandel's notation.
    pub fn matrix(&self) -> Result<Tensor> {
        matrix_of(&self.form, &self.solution)
    }
}

impl Cell {
    /// For the `solution` that a `plan` of this cell has given.
    pub(crate) fn eliminated(&self, plan: &Plan, solution: Solution) -> Found {
        let halves = Symmetry::when(self.medium.material.is_symmetric()).halves();
        // The free cell's linear part is unknown too.
        let linear = if self.boundary == Boundary::Free { plan.form.physics().strains() } else { 0 };
        Found {
            form: plan.form.clone(),
            solution,
            unknowns: plan.dissection.unknowns() + linear,
            flops: plan.dissection.flops() * halves as f64 / 2.0,
            cycles: None,
        }
    }

    /// An elimination takes over what it can of the `last` one's plan, for another centre, and leaves its own there.
    pub(super) fn find(&self, solutions: bool, last: &mut Option<Plan>) -> Result<Found> {
        self.check(solutions)?;
        if self.iterates()
            && let Some(found) = self.iterate(solutions)?
        {
            return Ok(found);
        }
        self.eliminate(solutions, last)
    }

    /// C_H alone, by multigrid whatever the size, unless that stalls.
    pub(super) fn find_by_multigrid(&self, last: &mut Option<Plan>) -> Result<Found> {
        self.iterate(false)?.map_or_else(|| self.eliminate(false, last), Ok)
    }

    fn eliminate(&self, solutions: bool, last: &mut Option<Plan>) -> Result<Found> {
        let plan = last.as_ref().map_or_else(|| self.plan(solutions), |last| self.plan_like(last))?;
        let plan = last.insert(plan);
        Ok(self.eliminated(plan, plan.solve(solutions)?))
    }

    /// C_H by elimination, and by multigrid at any size, if that converges. It is public for the tests.
    #[doc(hidden)]
    pub fn by_both_solvers(&self) -> Result<(Tensor, Option<Tensor>)> {
        let plan = self.plan(false)?;
        let found = if self.suits_multigrid() { self.iterate(false)? } else { None };
        let iterated = found.map(|found| found.matrix()).transpose()?;
        Ok((matrix_of(&plan.form, &plan.solve(false)?)?, iterated))
    }
}
