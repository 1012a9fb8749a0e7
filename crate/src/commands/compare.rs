//! The method beside the truth.

use super::cell::{self, distinct_points};
use super::{direct, large_scale};
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::coarse::nodes;
use crate::homogenize::compare::{Comparison, Solutions, TwoScale};
use crate::homogenize::direct::values;
use crate::homogenize::load::Body;
use crate::homogenize::setting::{Averaging, Boundary, Cell, Macro, Slow};
use crate::jobs::Context;
use crate::jobs::job::{Compare, MeshDomain};
use crate::mesh::Point;
use crate::physics::Kind;
use crate::problem::Problem;
use serde::Serialize;
use std::sync::Arc;

/// A period's mesh for the corrector, and the mesh on which it is interpolated in x, are enough for a picture.
const CORRECTOR_SQUARES: usize = 24;
const STATION_WIDTHS: f64 = 2.0;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct CompareAnswer {
    pub physics: Kind,
    #[serde(flatten)]
    pub comparison: Comparison,
    pub unknowns: Unknowns,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Unknowns {
    pub direct: usize,
    #[serde(rename = "macro")]
    pub large_scale: usize,
}

pub async fn compare(context: &Context, problem: &Problem) -> Result<CompareAnswer> {
    let body = problem.body("compare")?;
    let setting = problem.direct();
    setting.check(true)?;
    let coarse = large_scale::solve(&context.part(0.3), problem, &body).await?;
    let (plan, _, solution) = direct::solve(&context.part(0.4), &setting, body.clone(), coarse.sources, true).await?;
    let unknowns = Unknowns { direct: plan.dissection.unknowns(), large_scale: coarse.solution.unknowns };

    let period = Cell {
        delta: problem.medium.epsilon,
        squares: CORRECTOR_SQUARES,
        boundary: Boundary::Periodic,
        averaging: Averaging::Plain,
        slow: Slow::Frozen,
        ..problem.cell()
    };
    let (mut centers, mut stations) = (vec![[0.0; 2]], None);
    if problem.medium.material.depends_on_x() {
        let width = Some(STATION_WIDTHS * problem.large_scale.domain.default_width());
        let coarser = |own: &Macro| Macro { width, degree: 1, probes: Vec::new(), ..own.clone() };
        let body = Body { components: body.components.iter().map(coarser).collect(), ..body };
        let cost = body.cost();
        let region = context.part(0.0).run(MeshDomain { body }, cost).await?;
        let by_slow_variable = |x: Point| [period.signature(x)[0], period.signature(x)[1], 0, 0];
        let (distinct, places) = distinct_points(&nodes(&region, ElementKind::P1), by_slow_variable);
        (centers, stations) = (distinct, Some((Arc::new(region), places)));
    }
    let corrector = async |part: Context, center: Point| {
        let (plan, solution) = cell::solve(&part, &period.at(center), true).await?;
        Ok((plan.form.clone(), solution))
    };
    let two_scale = TwoScale {
        epsilon: problem.medium.epsilon,
        region: coarse.region,
        element: problem.large_scale.element(),
        values: coarse.solution.values,
        cells: context.part(0.1).each(centers, corrector).await?,
        stations,
    };
    let through = problem.large_scale.probes.first().copied();
    let solutions = Solutions { form: plan.form.clone(), values: values(&plan.form, solution), two_scale, through };
    let comparison = context.part(0.2).run(Compare { solutions }, setting.cost(true).times(0.5)).await?;
    Ok(CompareAnswer {
        physics: problem.physics().kind,
        comparison,
        unknowns,
        warnings: [coarse.warnings, setting.warnings_on(&plan.form)?].concat(),
    })
}
