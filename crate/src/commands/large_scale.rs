//! The heterogeneous multiscale method: a cell at each node of a coarse mesh, then the macro solve.

use super::answer::{Fluxes, Forces, Value, by_side};
use super::cell::{AtPoints, cells_at};
use super::limit::{Wanted, limits_at, solid};
use super::macro_errors::{HmmError, Judged};
use super::sides;
use crate::element::ElementKind;
use crate::error::{Error, Result, brief};
use crate::flat::Flat;
use crate::formula::Expression;
use crate::homogenize::coarse::{MacroSolution, Norms, nodes};
use crate::homogenize::load::{Body, LimitField, Source, Term};
use crate::homogenize::setting::{Coefficient, Load, Macro};
use crate::jobs::Context;
use crate::jobs::job::{CheckWidths, MeshDomain, SolveMacro};
use crate::matrix::Matrix;
use crate::mesh::{Point, Region};
use crate::physics::Kind;
use crate::problem::Problem;
use crate::tensor::Tensor;
use serde::Serialize;
use std::sync::Arc;

/// The large-scale solution.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct MacroAnswer<V = Value> {
    pub physics: Kind,
    /// u_H at `macro.probes`.
    pub probes: Vec<V>,
    /// In the scalar problem, ∫n·A∇u over each side in `macro.boundary`, with n outward.
    pub fluxes: Fluxes,
    /// In elasticity, the total traction on each of those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forces: Forces,
    /// Against `macro.solution`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Norms>,
    /// The paper's e(HMM): the largest error of A_H over the cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hmm: Option<HmmError>,
    /// The relative H¹ error that u_H would have with Ā in the place of A_H. Without `macro.solution` it is an estimate.
    #[serde(rename = "meshError", skip_serializing_if = "Option::is_none")]
    pub mesh_error: Option<f64>,
    /// That as a share of the whole error of u_H.
    #[serde(rename = "meshShare", skip_serializing_if = "Option::is_none")]
    pub mesh_share: Option<f64>,
    /// How many different cells were solved.
    pub cells: usize,
    pub unknowns: usize,
    pub vertices: Flat<f64>,
    pub triangles: Flat<u32>,
    /// All components of u_H at each vertex in turn.
    pub u: Flat<f64>,
    /// The effective matrix by rows, at each vertex in turn.
    pub coefficients: Flat<f64>,
    pub warnings: Vec<String>,
}

pub(super) struct Solved {
    pub region: Arc<Region>,
    pub sources: Vec<Source>,
    pub solution: MacroSolution,
    coefficients: AtPoints,
    /// Their relative error, if they are periodic matrices.
    floor: f64,
    pub warnings: Vec<String>,
}

pub(crate) async fn large_scale(context: &Context, problem: &Problem) -> Result<MacroAnswer> {
    let body = problem.body("macro")?;
    Ok(answer(problem, solve(context, problem, &body).await?))
}

/// The same, with where its error comes from.
pub(crate) async fn judged_large_scale(context: &Context, problem: &Problem) -> Result<MacroAnswer> {
    let body = problem.body("macro")?;
    let solved = solve(&context.part(0.8), problem, &body).await?;
    let Solved { region, sources, solution, coefficients, .. } = &solved;
    let judged =
        Judged { problem, body: &body, region, sources, solution, coefficients, floor_of_periodic: solved.floor };
    let (hmm, mesh_error) = judged.errors(&context.part(0.2)).await?;
    // The mesh's error is orthogonal to the macro space, in which that of the cells lies.
    let share = |of_mesh: f64| {
        let whole = solution.errors.map_or(of_mesh.hypot(hmm.error), |errors| errors.h1);
        if of_mesh < whole { of_mesh / whole } else { 1.0 }
    };
    // Where Ā is hardly known, neither is the cells' part.
    let mesh_share = mesh_error.filter(|&of_mesh| hmm.floor < 0.3 * of_mesh.max(hmm.error.min(1.0))).map(share);
    Ok(MacroAnswer { hmm: Some(hmm), mesh_error, mesh_share, ..answer(problem, solved) })
}

fn answer(problem: &Problem, Solved { region, solution, coefficients, warnings, .. }: Solved) -> MacroAnswer {
    let physics = problem.physics();
    let mesh = region.tiling.mesh();
    let (fluxes, forces) = by_side(problem, &solution.fluxes);
    let components = Vec::from_iter(solution.values.chunks(solution.values.len() / physics.components()));
    let in_voigt = Vec::from_iter(coefficients.distinct.iter().map(|&matrix| physics.to_voigt(matrix)));
    MacroAnswer {
        physics: physics.kind,
        probes: Value::list(physics, &solution.probes),
        fluxes,
        forces,
        errors: solution.errors,
        hmm: None,
        mesh_error: None,
        mesh_share: None,
        cells: in_voigt.len(),
        unknowns: solution.unknowns,
        vertices: mesh.vertices.iter().flat_map(|&vertex| region.placement.place(vertex)).collect(),
        triangles: Flat(mesh.triangles.as_flattened().to_vec()),
        u: (0..mesh.vertices.len()).flat_map(|vertex| components.iter().map(move |own| own[vertex])).collect(),
        coefficients: coefficients.places[..mesh.vertices.len()]
            .iter()
            .flat_map(|&place| in_voigt[place].entries())
            .collect(),
        warnings,
    }
}

pub(super) async fn solve(context: &Context, problem: &Problem, body: &Body) -> Result<Solved> {
    let setting = body.setting();
    let region = region(context, body).await?;
    let nodes = nodes(&region, setting.element());
    if let Some(solid) = solid(context, &problem.medium.material, nodes[nodes.len() / 2]).await?
        && let Some(reason) = solid.warning()
    {
        return Err(Error::refused(
            "material",
            format!("{reason} The large-scale problem needs one that connects everywhere."),
        ));
    }
    let sources = sources(&context.part(0.05), problem, body, Some(&region)).await?;
    let (coefficients, floor, mut warnings) = coefficients(&context.part(0.9), problem, setting, &nodes).await?;
    if problem.medium.material.depends_on_y() && setting.mesh_width() < problem.medium.epsilon * (1.0 - 1e-9) {
        let warning = "macro.H is below ε, so the macro mesh is finer than the structure that is averaged out: \
                       a coarser one is as accurate, or `direct` solves the fine-scale problem itself.";
        warnings.push(warning.into());
    }
    warnings.extend(sides::warnings(context, body, &sources, Some(&region)).await?);
    if body.varies_with_x(&problem.medium.material) {
        let job = CheckWidths { body: body.clone(), material: problem.medium.material.clone(), region: region.clone() };
        warnings.extend(context.part(0.0).run(job, body.cost().times(0.1)).await?);
    }
    let job = SolveMacro {
        body: body.clone(),
        region: region.clone(),
        coefficients: Arc::new(coefficients.matrices().flat_map(Tensor::entries).collect()),
        sources: sources.clone(),
    };
    let solution = context.part(0.05).run(job, body.cost()).await?;
    Ok(Solved { region, sources, solution, coefficients, floor, warnings })
}

/// The effective matrix at the `nodes`, with its error if that is known, and its warnings.
async fn coefficients(
    context: &Context,
    problem: &Problem,
    setting: &Macro,
    nodes: &[Point],
) -> Result<(AtPoints, f64, Vec<String>)> {
    /// A periodic matrix with a larger relative error draws a warning.
    const ROUGH: f64 = 1e-3;
    /// A matrix is singular if its least eigenvalue is below this share of its norm.
    const SINGULAR: f64 = 1e-13;
    let (matrices, error, warnings) = match setting.coefficient {
        Coefficient::Cells => {
            let (matrices, warnings) = cells_at(context, &problem.cell(), nodes).await?;
            (matrices, 0.0, warnings)
        }
        Coefficient::Periodic => {
            let (matrices, error) = limits_at(context, &problem.medium, nodes, Wanted::Periodic).await?;
            let rough = format!("The periodic matrix is known only to a relative error of {error:.0e}.");
            (matrices, error, Vec::from_iter((error > ROUGH).then_some(rough)))
        }
    };
    let is_singular = |matrix: &Tensor| matrix.least_eigenvalue() <= SINGULAR * matrix.norm();
    if problem.medium.material.has_voids()
        && let Some((node, _)) = nodes.iter().zip(matrices.matrices()).find(|(_, matrix)| is_singular(matrix))
    {
        let [x1, x2] = node.map(brief);
        let message = format!(
            "the solid does not connect in every direction at x = ({x1}, {x2}), as the large-scale problem needs"
        );
        return Err(Error::refused("material", message));
    }
    Ok((matrices, error, warnings))
}

async fn region(context: &Context, body: &Body) -> Result<Arc<Region>> {
    body.check()?;
    Ok(Arc::new(context.part(0.0).run(MeshDomain { body: body.clone() }, body.cost().times(0.2)).await?))
}

/// The source of each component. Deriving it from a chosen solution needs the limit, and that may need the macro mesh,
/// which is made unless it is given.
pub(super) async fn sources(
    context: &Context,
    problem: &Problem,
    body: &Body,
    meshed: Option<&Arc<Region>>,
) -> Result<Vec<Source>> {
    let formulas =
        body.components.iter().map(|Macro { load: Load::Source(own) | Load::Solution(own), .. }| own.clone());
    if body.solution().is_none() {
        return Ok(formulas.map(Source::Given).collect());
    }
    let solutions = Vec::from_iter(formulas);
    let size = body.physics.strains();
    let of_formulas = |entries: &[Expression]| {
        let field = |terms: [Term; 4]| {
            LimitField::Formulas(terms.map(|term| entries[term.row * size + term.column].times(term.factor)))
        };
        Source::derived(body.physics, &solutions, field)
    };
    if let Some(known) = problem.known_limit() {
        return Ok(of_formulas(known));
    } else if !problem.medium.material.depends_on_x() {
        let (limit, _) = limits_at(context, &problem.medium, &[problem.center], Wanted::Effective).await?;
        return Ok(of_formulas(&Vec::from_iter(limit.distinct[0].entries().map(Expression::constant))));
    }
    let region = if let Some(region) = meshed { region.clone() } else { region(context, body).await? };
    let (limits, _) = limits_at(context, &problem.medium, &nodes(&region, ElementKind::P2), Wanted::Effective).await?;
    let field = |terms: [Term; 4]| {
        let block =
            |limit: &Tensor| Matrix::from_entries(terms.map(|term| term.factor * limit[(term.row, term.column)]));
        LimitField::Interpolated {
            mesh: region.tiling.mesh(),
            placement: region.placement,
            values: limits.matrices().map(block).collect(),
        }
    };
    Ok(Source::derived(body.physics, &solutions, field))
}
