//! The fine-scale problem, solved without homogenization.

use super::answer::{Fluxes, Forces, Value, by_side};
use super::{large_scale, sides};
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::homogenize::direct::{self, Direct, Probes};
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::load::{Body, Source};
use crate::jobs::job::{DirectFluxes, PlanDirect, SampleDirect};
use crate::jobs::{Context, spread};
use crate::physics::Kind;
use crate::problem::Problem;
use serde::Serialize;
use std::sync::Arc;

/// The fine-scale solution.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct DirectAnswer<V = Value> {
    pub physics: Kind,
    /// Of u over the domain.
    pub integral: V,
    /// u at `macro.probes`.
    pub probes: Vec<V>,
    /// ∫n·A∇u over each side in `macro.boundary`, with n outward, and with the fourth-order term's share.
    pub fluxes: Fluxes,
    /// In elasticity, the total traction on each of those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forces: Forces,
    pub unknowns: usize,
    /// At vertices: u, or in elasticity u1 and u2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Fields>,
    pub warnings: Vec<String>,
}

pub(crate) async fn direct(context: &Context, problem: &Problem, fields: bool) -> Result<DirectAnswer> {
    let body = problem.body("direct")?;
    let physics = body.physics;
    let setting = problem.direct();
    let sides = &problem.large_scale.sides;
    let wants_samples = fields || !problem.large_scale.probes.is_empty();
    setting.check(wants_samples)?;
    // The fluxes need u itself, which takes more memory than its integral does.
    let wants_fluxes = !sides.is_empty() && setting.check(true).is_ok();
    let wants_values = wants_samples || wants_fluxes;

    let sources = large_scale::sources(&context.part(0.05), problem, &body, None).await?;
    let of_sides = sides::warnings(context, &body, &sources, None).await?;
    let (plan, places, solution) = solve(&context.part(0.9), &setting, body, sources, wants_values).await?;
    let mut answer = DirectAnswer {
        physics: physics.kind,
        integral: Value::list(physics, &direct::integrals(&plan.form, &solution))[0],
        probes: Vec::new(),
        fluxes: Fluxes::new(),
        forces: (physics.kind == Kind::Elasticity).then(Default::default),
        unknowns: plan.dissection.unknowns(),
        fields: None,
        warnings: [setting.warnings_on(&plan.form)?, of_sides].concat(),
    };
    let values = if wants_values { direct::values(&plan.form, solution) } else { Vec::new() };
    let cost = setting.cost(true).times(0.1);
    if wants_fluxes {
        let job = DirectFluxes { form: plan.form.clone(), values: values.clone() };
        let fluxes = context.part(0.0).run(job, cost).await?;
        (answer.fluxes, answer.forces) = by_side(problem, &fluxes);
    } else if !sides.is_empty() {
        answer.warnings.push("The fluxes are left out, as they would not fit in memory: raise direct.h.".into());
    }
    if wants_samples {
        let job = SampleDirect { form: plan.form.clone(), values, probes: places, fields };
        let (probes, fields) = context.part(0.05).run(job, cost).await?;
        answer.probes = Value::list(physics, &probes);
        answer.fields = fields;
    }
    Ok(answer)
}

pub(super) async fn solve(
    context: &Context,
    setting: &Direct,
    body: Body,
    sources: Vec<Source>,
    wanted: bool,
) -> Result<(Arc<Plan>, Probes, Solution)> {
    let (job, cost) = (PlanDirect { setting: setting.clone(), body, sources, solution: wanted }, setting.cost(wanted));
    let (plan, probes) = context.part(0.05).run(job, cost.times(0.1)).await?;
    let plan = Arc::new(plan);
    let solution = spread::solve(&context.part(0.95), &plan, cost, wanted).await?;
    direct::check_size(&plan.form, &solution)?;
    Ok((plan, probes, solution))
}
