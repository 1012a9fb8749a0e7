//! What is reported of a solved cell.

use super::{Correctors, Drawing, Drawn, matrix_of};
use crate::error::Result;
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::setting::{Boundary, Cell};
use crate::homogenize::solid::{self, Solid};
use crate::linalg::Symmetry;
use crate::mesh::Point;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved<M = Tensor> {
    /// In Mandel's notation.
    pub effective: M,
    pub unknowns: usize,
    /// Of an elimination in which nothing repeats.
    pub flops: f64,
    /// If the material has voids.
    pub solid: Option<Solid>,
    pub warnings: Vec<String>,
}

impl Cell {
    pub(crate) fn solved(&self, plan: &Plan, solution: &Solution) -> Result<Solved> {
        self.solved_with(plan, solution, self.warnings())
    }

    /// The `warnings` are those that were known before the solve.
    fn solved_with(&self, plan: &Plan, solution: &Solution, warnings: Vec<String>) -> Result<Solved> {
        let physics = plan.form.physics();
        let solid = self.medium.material.has_voids().then(|| Solid::on_mesh(&plan.form)).transpose()?;
        // Held sides carry every strain. Across a period, what is left of the others is rounding.
        let carried = solid::carried(physics, solid.as_ref().filter(|_| self.boundary == Boundary::Periodic));
        let effective = carried.projected(matrix_of(&plan.form, solution)?);
        let halves = Symmetry::when(self.medium.material.is_symmetric()).halves();
        Ok(Solved {
            effective,
            // The free cell's linear part is unknown too.
            unknowns: plan.dissection.unknowns() + if self.boundary == Boundary::Free { physics.strains() } else { 0 },
            flops: plan.dissection.flops() * halves as f64 / 2.0,
            warnings: [warnings, self.warnings_after(&plan.form, effective, solid.as_ref())?].concat(),
            solid,
        })
    }

    /// At other centres, with one analysis for all that have its mesh. Without a period, looking at what the mesh
    /// resolves takes longer than the solve, and this cell's look stands for all.
    pub(crate) fn solved_at(&self, plan: &Plan, centers: &[Point]) -> Result<Vec<Solved>> {
        let shared = (!self.medium.material.is_periodic()).then(|| self.warnings());
        let solve = |&center: &Point| {
            let cell = self.at(center);
            let plan = cell.plan_like(plan)?;
            cell.solved_with(&plan, &plan.solve(false)?, shared.clone().unwrap_or_else(|| cell.warnings()))
        };
        centers.iter().map(solve).collect()
    }

    /// C_H alone, on one thread.
    pub(crate) fn matrix(&self) -> Result<Tensor> {
        let plan = self.plan(false)?;
        matrix_of(&plan.form, &plan.solve(false)?)
    }

    /// The same at each of the `centers`.
    pub(crate) fn matrices_at(&self, centers: &[Point]) -> Result<Vec<Tensor>> {
        let mut last: Option<Plan> = None;
        let solve = |&center: &Point| {
            let cell = self.at(center);
            let plan = last.as_ref().map_or_else(|| cell.plan(false), |last| cell.plan_like(last))?;
            let plan = last.insert(plan);
            matrix_of(&plan.form, &plan.solve(false)?)
        };
        centers.iter().map(solve).collect()
    }

    /// All of it on one thread.
    pub(crate) fn solve(&self, drawing: Option<Drawing>) -> Result<(Solved, Option<Drawn>)> {
        let plan = self.plan(drawing.is_some())?;
        let solution = plan.solve(drawing.is_some())?;
        let fields = drawing.map(|drawing| Correctors::new(&plan.form, self.boundary, &solution).drawn(drawing));
        Ok((self.solved(&plan, &solution)?, fields.transpose()?))
    }
}
