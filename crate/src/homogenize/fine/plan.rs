//! A form under a boundary condition, analysed, and its solution on one thread.

use super::Form;
use crate::error::Result;
use crate::fem::{Constraint, Numbering, Solution, Space, System, Unknowns};
use crate::linalg::Panels;
use crate::linalg::sparse::Dissection;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub form: Arc<Form>,
    pub dissection: Arc<Dissection>,
    /// Whether the skew part of A calls for iterative refinement, which is not split into subtrees.
    pub refine: bool,
    constraints: Vec<(usize, Constraint)>,
    numbering: Numbering,
}

impl Plan {
    /// The `constraints` are on the unknowns of all components. Only with `solutions` can the plan give those.
    pub fn new(form: Form, space: &Space, constraints: Vec<(usize, Constraint)>, solutions: bool) -> Result<Self> {
        // Deferring the boundary makes more subdomains equal, but each free unknown on it enlarges the top fronts.
        let free = constraints.iter().filter(|(_, constraint)| *constraint == Constraint::Free).count();
        let repeats = 2 * free < constraints.len() && form.assembler().repeats();
        let physics = form.physics();
        let unknowns = Unknowns::of_components(space, physics.components(), &constraints);
        let System { dissection, numbering } = System::new(&unknowns, form.border.rows(physics), repeats);
        Ok(Self {
            refine: form.is_very_skew()?,
            form: Arc::new(form),
            dissection,
            constraints,
            numbering: if solutions { numbering } else { numbering.without_solutions() },
        })
    }

    /// The same analysis for another form on the same mesh.
    pub fn with(&self, form: Form) -> Result<Self> {
        Ok(Self { refine: form.is_very_skew()?, form: Arc::new(form), ..self.clone() })
    }

    pub fn solve(&self, solutions: bool) -> Result<Solution> {
        let physics = self.form.physics();
        let mut assembler = self.form.assembler();
        let wanted =
            |complement: &Panels| if solutions { self.form.border.wanted(physics, complement) } else { Vec::new() };
        let system = System { dissection: self.dissection.clone(), numbering: self.numbering.clone() };
        if self.refine {
            let unknowns = Unknowns::of_components(&self.form.space(), physics.components(), &self.constraints);
            system.solve_refined(&unknowns, &mut assembler, &wanted)
        } else if solutions {
            system.solve(&mut assembler, &wanted)
        } else {
            system.condense(&mut assembler)
        }
    }

    /// Every unknown's value, from a solution in the dissection's order.
    pub fn spread(&self, solution: &[f64]) -> Vec<f64> {
        self.numbering.spread(solution)
    }
}
