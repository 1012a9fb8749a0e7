//! The fine-scale problem, solved without homogenization.

use super::job::{DirectFluxes, PlanDirect, SampleDirect};
use super::{Context, large_scale, sides, spread};
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::homogenize::direct::{self, Direct, Probes};
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::load::Source;
use crate::problem::Problem;
use indexmap::IndexMap;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize)]
pub struct DirectAnswer {
    pub integral: f64,
    pub probes: Vec<f64>,
    /// ∫n·A∇u over each side in `macro.boundary`, with n outward, and with the fourth-order term's share.
    pub fluxes: IndexMap<String, f64>,
    pub unknowns: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Fields>,
    pub warnings: Vec<String>,
}

pub async fn direct(context: &Context, problem: &Problem, fields: bool) -> Result<DirectAnswer> {
    let setting = problem.direct();
    let sides = &problem.large_scale.sides;
    let wants_samples = fields || !problem.large_scale.probes.is_empty();
    setting.check(wants_samples)?;
    // The fluxes need u itself, which takes more memory than its integral does.
    let wants_fluxes = !sides.is_empty() && setting.check(true).is_ok();
    let wants_values = wants_samples || wants_fluxes;

    let source = large_scale::source(&context.part(0.05), problem, None).await?;
    let of_sides = sides::warnings(context, &problem.large_scale, &source, None).await?;
    let (plan, places, solution) = solve(&context.part(0.9), &setting, source, wants_values).await?;
    let mut answer = DirectAnswer {
        integral: direct::integral(&plan.form, &solution),
        probes: Vec::new(),
        fluxes: IndexMap::new(),
        unknowns: plan.dissection.unknowns(),
        fields: None,
        warnings: [setting.warnings_on(&plan.form)?, of_sides].concat(),
    };
    let values = if wants_values { direct::values(&plan.form, solution) } else { Vec::new() };
    let cost = setting.cost(true).times(0.1);
    if wants_fluxes {
        let job = DirectFluxes { form: plan.form.clone(), values: values.clone() };
        let fluxes = context.part(0.0).run(job, cost).await?;
        answer.fluxes = sides.iter().map(|side| side.0.clone()).zip(fluxes).collect();
    } else if !sides.is_empty() {
        answer.warnings.push("The fluxes are left out, as they would not fit in memory: raise direct.h.".into());
    }
    if wants_samples {
        let job = SampleDirect { form: plan.form.clone(), values, probes: places, fields };
        (answer.probes, answer.fields) = context.part(0.05).run(job, cost).await?;
    }
    Ok(answer)
}

pub(super) async fn solve(
    context: &Context,
    setting: &Direct,
    source: Source,
    wanted: bool,
) -> Result<(Arc<Plan>, Probes, Solution)> {
    let (job, cost) = (PlanDirect { setting: setting.clone(), source, solution: wanted }, setting.cost(wanted));
    let (plan, probes) = context.part(0.05).run(job, cost.times(0.1)).await?;
    let plan = Arc::new(plan);
    let solution = spread::solve(&context.part(0.95), &plan, cost, wanted).await?;
    direct::check_size(&plan.form, &solution)?;
    Ok((plan, probes, solution))
}
