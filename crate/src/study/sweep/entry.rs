//! One entry of a sweep, in two dimensions or in three.

use crate::commands::cell::cell;
use crate::commands::limit::limit;
use crate::commands::spatial;
use crate::error::Result;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::{Effort, cost, spatial::sides};
use crate::homogenize::setting::Regime;
use crate::jobs::Context;
use crate::jobs::job::{CutVoxels, FindPhases};
use crate::material::spatial::Geometry;
use crate::problem::{Resolved, Swept};
use crate::tensor::Tensor;

/// Each phase's coefficient, with its share.
pub(super) type Phases = Vec<(Tensor, f64)>;

/// A matrix in Voigt's notation, with its error and its warnings.
pub(super) type Solved = (Tensor, Option<f64>, Vec<String>);

pub(super) struct Found {
    pub effective: Tensor,
    pub error: Option<f64>,
    pub phases: Option<Phases>,
    pub warnings: Vec<String>,
}

/// The matrix may be `known` already.
pub(super) async fn find(context: &Context, problem: &Resolved, of: Swept, known: Option<Solved>) -> Result<Found> {
    let (effective, error, warnings) = match known {
        Some(known) => known,
        None => {
            let (effective, error, warnings) = solve(&context.part(0.9), problem, of).await?;
            (effective, error, [problem.warnings(), &warnings].concat())
        }
    };
    Ok(Found { effective, error, phases: phases(&context.part(0.1), problem).await?, warnings })
}

async fn solve(context: &Context, problem: &Resolved, of: Swept) -> Result<Solved> {
    if of == Swept::Limit {
        let answer = match problem {
            Resolved::Flat(own) => limit(context, &own.medium, own.center, None).await?,
            Resolved::Spatial(own) => spatial::limit(context, own, None, &|_| {}).await?,
        };
        return Ok((answer.effective, Some(answer.error), answer.warnings));
    }
    let answer = match problem {
        Resolved::Flat(own) => cell(context, &own.cell(), None).await?,
        Resolved::Spatial(own) => spatial::cell(context, own, None, &|_| {}).await?,
    };
    Ok((answer.effective, None, answer.warnings))
}

async fn phases(context: &Context, problem: &Resolved) -> Result<Option<Phases>> {
    match problem {
        Resolved::Flat(own) => {
            let cost = Cost { seconds: 0.1, ..cost(&own.medium.material, Effort::Quick) };
            context.run(FindPhases { material: own.medium.material.clone(), x: own.center }, cost).await
        }
        Resolved::Spatial(own) if matches!(own.material.geometry, Geometry::Formula) => Ok(None),
        Resolved::Spatial(own) => {
            let job = CutVoxels { material: own.material.clone(), side: sides(&own.material)[1] };
            Ok(Some(context.run(job, Cost { seconds: 0.2, bytes: 1e8 }).await?.parts))
        }
    }
}

impl Resolved {
    pub(super) fn is_classical(&self) -> bool {
        match self {
            Self::Flat(own) => own.medium.regime == Regime::Classical,
            Self::Spatial(own) => own.is_classical(),
        }
    }

    /// Whether it is of shapes, beneath which its first phase lies.
    pub(super) fn has_background(&self) -> bool {
        match self {
            Self::Flat(own) => own.medium.material.composite().is_some_and(|composite| composite.shape_count() > 0),
            Self::Spatial(own) => matches!(own.material.geometry, Geometry::Shapes(_)),
        }
    }
}
