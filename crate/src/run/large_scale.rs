//! The heterogeneous multiscale method: a cell at each node of a coarse mesh, then the macro solve.

use super::cell::cells_at;
use super::job::{MeshDomain, SolveMacro};
use super::limit::{Wanted, limits_at};
use super::{Context, sides};
use crate::element::ElementKind;
use crate::error::Result;
use crate::flat::Flat;
use crate::formula::Expression;
use crate::homogenize::coarse::{MacroSolution, Norms, nodes};
use crate::homogenize::load::{LimitField, Source};
use crate::homogenize::setting::{Coefficient, Load};
use crate::matrix::Matrix;
use crate::mesh::Region;
use crate::problem::Problem;
use indexmap::IndexMap;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize)]
pub struct MacroAnswer {
    pub probes: Vec<f64>,
    pub fluxes: IndexMap<String, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Norms>,
    /// How many different cells were solved.
    pub cells: usize,
    pub unknowns: usize,
    pub vertices: Flat<f64>,
    pub triangles: Flat<u32>,
    /// u_H and A_H at the vertices.
    pub u: Flat<f64>,
    pub coefficients: Flat<f64>,
    pub warnings: Vec<String>,
}

pub(super) struct Solved {
    pub region: Arc<Region>,
    pub source: Source,
    pub solution: MacroSolution,
    coefficients: Arc<Vec<Matrix>>,
    cells: usize,
    pub warnings: Vec<String>,
}

pub async fn large_scale(context: &Context, problem: &Problem) -> Result<MacroAnswer> {
    let Solved { region, solution, coefficients, cells, warnings, .. } = solve(context, problem).await?;
    let mesh = region.tiling.mesh();
    Ok(MacroAnswer {
        probes: solution.probes,
        fluxes: problem.large_scale.sides.iter().map(|side| side.0.clone()).zip(solution.fluxes).collect(),
        errors: solution.errors,
        cells,
        unknowns: solution.unknowns,
        vertices: mesh.vertices.iter().flat_map(|&vertex| region.placement.place(vertex)).collect(),
        triangles: Flat(mesh.triangles.as_flattened().to_vec()),
        u: Flat(solution.values[..mesh.vertices.len()].to_vec()),
        coefficients: coefficients[..mesh.vertices.len()].iter().flat_map(|matrix| matrix.entries()).collect(),
        warnings,
    })
}

pub(super) async fn solve(context: &Context, problem: &Problem) -> Result<Solved> {
    let (setting, cell) = (&problem.large_scale, problem.cell());
    let region = region(context, problem).await?;
    let source = source(&context.part(0.05), problem, Some(&region)).await?;
    let (nodes, part) = (nodes(&region, setting.element()), context.part(0.9));
    let (coefficients, cells, mut warnings) = match setting.coefficient {
        Coefficient::Cells => {
            let cells = cells_at(&part, &cell, &nodes).await?;
            (cells.matrices, cells.distinct, cells.warnings)
        }
        Coefficient::Periodic => {
            let limits = limits_at(&part, &problem.medium, &nodes, Wanted::Periodic).await?;
            let rough = format!("The periodic matrix is known only to a relative error of {:.0e}.", limits.error);
            (limits.matrices, limits.distinct, Vec::from_iter((limits.error > 1e-3).then_some(rough)))
        }
    };
    if problem.medium.material.depends_on_y() && setting.mesh_width() < problem.medium.epsilon * (1.0 - 1e-9) {
        let warning = "macro.H is below ε, so the macro mesh is finer than the structure that is averaged out: \
                       a coarser one is as accurate, or `direct` solves the fine-scale problem itself.";
        warnings.push(warning.into());
    }
    warnings.extend(sides::warnings(context, setting, &source, Some(&region)).await?);
    let coefficients = Arc::new(coefficients);
    let job = SolveMacro {
        setting: setting.clone(),
        region: region.clone(),
        coefficients: coefficients.clone(),
        source: source.clone(),
    };
    let solution = context.part(0.05).run(job, setting.cost()).await?;
    Ok(Solved { region, source, solution, coefficients, cells, warnings })
}

async fn region(context: &Context, problem: &Problem) -> Result<Arc<Region>> {
    let setting = &problem.large_scale;
    setting.check()?;
    Ok(Arc::new(context.part(0.0).run(MeshDomain { setting: setting.clone() }, setting.cost().times(0.2)).await?))
}

/// The source, with the Ā that deriving it from a chosen solution needs. The macro mesh is made if needed and not given.
pub(super) async fn source(context: &Context, problem: &Problem, meshed: Option<&Arc<Region>>) -> Result<Source> {
    let solution = match &problem.large_scale.load {
        Load::Source(source) => return Ok(Source::Given(source.clone())),
        Load::Solution(solution) => solution.clone(),
    };
    let limit = if let Some(known) = &problem.effective {
        LimitField::Formulas(known.clone())
    } else if problem.medium.material.depends_on_x() {
        let region = if let Some(region) = meshed { region.clone() } else { region(context, problem).await? };
        let limits = limits_at(context, &problem.medium, &nodes(&region, ElementKind::P2), Wanted::Effective).await?;
        LimitField::Interpolated { mesh: region.tiling.mesh(), placement: region.placement, values: limits.matrices }
    } else {
        let limits = limits_at(context, &problem.medium, &[problem.center], Wanted::Effective).await?;
        LimitField::Formulas(limits.matrices[0].entries().map(Expression::constant))
    };
    Ok(Source::Derived { solution, limit })
}
