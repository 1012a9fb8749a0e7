//! The fine-scale problem, solved without homogenization.

use super::job::{PlanDirect, SampleDirect};
use super::{Context, large_scale, spread};
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::homogenize::direct::{self, Direct, Probes};
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::load::Source;
use crate::problem::Problem;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize)]
pub struct DirectAnswer {
    pub integral: f64,
    pub probes: Vec<f64>,
    pub unknowns: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Fields>,
    pub warnings: Vec<String>,
}

pub async fn direct(context: &Context, problem: &Problem, fields: bool) -> Result<DirectAnswer> {
    let (setting, wanted) = (problem.direct(), fields || !problem.large_scale.probes.is_empty());
    setting.check(wanted)?;
    let source = large_scale::source(&context.part(0.05), problem, None).await?;
    let (plan, places, solution) = solve(&context.part(0.9), &setting, source, wanted).await?;
    let integral = direct::integral(&plan.form, &solution);
    let (mut probes, mut sampled) = (Vec::new(), None);
    if wanted {
        let job = SampleDirect {
            form: plan.form.clone(),
            values: direct::values(&plan.form, solution),
            probes: places,
            fields,
        };
        (probes, sampled) = context.part(0.05).run(job, setting.cost(true).times(0.1)).await?;
    }
    Ok(DirectAnswer {
        integral,
        probes,
        unknowns: plan.dissection.unknowns(),
        fields: sampled,
        warnings: setting.warnings(),
    })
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
