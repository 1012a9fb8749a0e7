//! What is reported of a solved cell.

use super::{CellFields, Correctors, effective};
use crate::error::Result;
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::setting::{Boundary, Cell};
use crate::linalg::Symmetry;
use crate::matrix::Matrix;
use crate::mesh::Point;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Summary {
    pub effective: Matrix,
    pub unknowns: usize,
    /// Of an elimination in which nothing repeats.
    pub flops: f64,
    pub warnings: Vec<String>,
}

impl Cell {
    pub fn summary(&self, plan: &Plan, solution: &Solution) -> Result<Summary> {
        let effective = effective(&plan.form, solution)?;
        let halves = Symmetry::when(self.medium.material.is_symmetric()).halves();
        Ok(Summary {
            effective,
            // The free cell's linear part is unknown too.
            unknowns: plan.dissection.unknowns() + if self.boundary == Boundary::Free { 2 } else { 0 },
            flops: plan.dissection.flops() * halves as f64 / 2.0,
            warnings: self.warnings_after(&plan.form, effective)?,
        })
    }

    /// At other centres, with one analysis for all that have its mesh.
    pub(crate) fn summaries_at(&self, plan: &Plan, centers: &[Point]) -> Result<Vec<Summary>> {
        let solve = |&center: &Point| {
            let cell = self.at(center);
            let plan = cell.plan_like(plan)?;
            cell.summary(&plan, &plan.solve(false)?)
        };
        centers.iter().map(solve).collect()
    }

    /// All of it on one thread.
    pub fn answer(&self, fields: bool) -> Result<(Summary, Option<CellFields>)> {
        let plan = self.plan(fields)?;
        let solution = plan.solve(fields)?;
        let summary = self.summary(&plan, &solution)?;
        Ok((summary, fields.then(|| Correctors::new(&plan.form, self.boundary, &solution).fields()).transpose()?))
    }
}
