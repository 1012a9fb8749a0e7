//! What is reported of a solved cell.

use super::{Correctors, Drawing, Drawn, Found};
use crate::error::Result;
use crate::homogenize::fine::Plan;
use crate::homogenize::setting::{Boundary, Cell};
use crate::homogenize::solid::{self, Solid};
use crate::mesh::Point;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved<M = Tensor> {
    /// In Mandel's notation.
    pub effective: M,
    pub unknowns: usize,
    /// Of the iteration, or of an elimination in which nothing repeats.
    pub flops: f64,
    /// Of multigrid, if that found it.
    pub cycles: Option<usize>,
    /// If the material has voids.
    pub solid: Option<Solid>,
    pub warnings: Vec<String>,
}

impl Cell {
    pub(crate) fn solved(&self, found: &Found) -> Result<Solved> {
        self.solved_with(found, self.warnings())
    }

    /// The `warnings` are those that were known before the solve.
    fn solved_with(&self, found: &Found, warnings: Vec<String>) -> Result<Solved> {
        let &Found { ref form, unknowns, flops, cycles, .. } = found;
        let solid = self.medium.material.has_voids().then(|| Solid::on_mesh(form)).transpose()?;
        // Held sides carry every strain. Across a period, what is left of the others is rounding.
        let carried = solid::carried(form.physics(), solid.as_ref().filter(|_| self.boundary == Boundary::Periodic));
        let effective = carried.projected(found.matrix()?);
        let warnings = [warnings, self.warnings_after(form, effective, solid.as_ref())?].concat();
        Ok(Solved { effective, unknowns, flops, cycles, warnings, solid })
    }

    /// At other centres, with one analysis for all that have the mesh of a `plan`, or without a plan by multigrid.
    /// Without a period, looking at what the mesh resolves takes longer than the solve, and this cell's look stands for all.
    pub(crate) fn solved_at(&self, plan: Option<&Plan>, centers: &[Point]) -> Result<Vec<Solved>> {
        let shared = (!self.medium.material.is_periodic()).then(|| self.warnings());
        let mut last = plan.cloned();
        let solve = |&center: &Point| {
            let cell = self.at(center);
            let found = if plan.is_some() { cell.find(false, &mut last) } else { cell.find_by_multigrid(&mut last) };
            cell.solved_with(&found?, shared.clone().unwrap_or_else(|| cell.warnings()))
        };
        centers.iter().map(solve).collect()
    }

    /// C_H alone, on one thread.
    pub(crate) fn matrix(&self) -> Result<Tensor> {
        self.find(false, &mut None)?.matrix()
    }

    /// The same at each of the `centers`.
    pub(crate) fn matrices_at(&self, centers: &[Point]) -> Result<Vec<Tensor>> {
        let mut last = None;
        centers.iter().map(|&center| self.at(center).find(false, &mut last)?.matrix()).collect()
    }

    /// All of it on one thread.
    pub(crate) fn solve(&self, drawing: Option<Drawing>) -> Result<(Solved, Option<Drawn>)> {
        let found = self.find(drawing.is_some(), &mut None)?;
        let fields = drawing.map(|drawing| Correctors::new(&found.form, self.boundary, &found.solution).drawn(drawing));
        Ok((self.solved(&found)?, fields.transpose()?))
    }
}
