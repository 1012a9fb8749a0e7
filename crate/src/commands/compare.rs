//! The method beside the truth.

use super::limit::distinct_in_x;
use super::{cell, direct, large_scale};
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
/// Each corrector then costs as much as the fine-scale solution does.
const STATION_WIDTHS_WITHOUT_PERIOD: f64 = 8.0;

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

    let is_periodic = problem.medium.material.is_periodic();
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
        let widths = if is_periodic { STATION_WIDTHS } else { STATION_WIDTHS_WITHOUT_PERIOD };
        let width = Some(widths * problem.large_scale.domain.default_width());
        let coarser = |own: &Macro| Macro { width, degree: 1, probes: Vec::new(), ..own.clone() };
        let body = Body { components: body.components.iter().map(coarser).collect(), ..body };
        let cost = body.cost();
        let region = context.part(0.0).run(MeshDomain { body }, cost).await?;
        let (distinct, places) = distinct_in_x(&problem.medium.material, &nodes(&region, ElementKind::P1));
        (centers, stations) = (distinct, Some((Arc::new(region), places)));
    }
    let corrector = async |part: Context, center: Point| {
        let own = period.at(center);
        let own = if is_periodic { own } else { own.covering(&coarse.region, setting.width) };
        let found = cell::solve(&part, &own, true).await?;
        Ok((found.form, found.solution))
    };
    let two_scale = TwoScale {
        epsilon: problem.medium.epsilon,
        region: coarse.region.clone(),
        element: problem.large_scale.element(),
        values: coarse.solution.values,
        cells: context.part(0.1).each(centers, corrector).await?,
        stations,
    };
    let through = problem.large_scale.probes.first().copied();
    let solutions = Solutions { form: plan.form.clone(), values: values(&plan.form, solution), two_scale, through };
    let comparison = context.part(0.2).run(Compare { solutions }, setting.cost(true).times(0.5)).await?;
    let mut warnings = [coarse.warnings, setting.warnings_on(&plan.form)?].concat();
    let differences = comparison.differences;
    if !is_periodic && differences.reconstructed.l2 > differences.large_scale.l2 {
        let warning = "The reconstruction is further from u^ε in L² than u_H is. Without a period its corrector is solved on \
                       the whole domain, and repeats the scales above cell.delta, which A_H carries already.";
        warnings.push(warning.into());
    }
    Ok(CompareAnswer { physics: problem.physics().kind, comparison, unknowns, warnings })
}
