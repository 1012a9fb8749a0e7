//! Where the error of u_H comes from: the cells, or the macro mesh.

use super::cell::AtPoints;
use super::estimates::{estimates, largest_error};
use super::limit::distinct_in_x;
use crate::error::Result;
use crate::homogenize::coarse::{MacroSolution, nodes};
use crate::homogenize::limit::{Effort, cost};
use crate::homogenize::load::{Body, Source};
use crate::homogenize::setting::Coefficient;
use crate::jobs::Context;
use crate::jobs::job::{JudgeMacroMesh, SolveMacro};
use crate::mesh::{Point, Region};
use crate::problem::Problem;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The limits may take this share of the time that the solve took, and this long in any case.
const SHARE_OF_TIME: f64 = 0.25;
const LEAST_SECONDS: f64 = 0.1;

/// The largest error of A_H against Ā, relative, in the Frobenius norm.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct HmmError {
    pub error: f64,
    /// The centre of the cell that has it.
    pub at: Point,
    /// The error of the Ā that it is measured against.
    pub floor: f64,
    /// At how many of the mesh's `nodes` it was looked for. Where Ā changes with x and is costly, those are not all.
    pub checked: usize,
    pub nodes: usize,
}

/// A macro solve that is done.
pub(super) struct Judged<'a> {
    pub problem: &'a Problem,
    pub body: &'a Body,
    pub region: &'a Arc<Region>,
    pub sources: &'a [Source],
    pub solution: &'a MacroSolution,
    pub coefficients: &'a AtPoints,
    /// Their error, if they are periodic matrices.
    pub floor_of_periodic: f64,
}

impl Judged<'_> {
    /// With the relative H¹ error that the macro mesh causes, unless no coarser mesh can be made to estimate it.
    pub async fn errors(&self, context: &Context) -> Result<(HmmError, Option<f64>)> {
        let physics = self.body.physics;
        let nodes = nodes(self.region, self.body.setting().element());
        let (limits, floor) = self.limits(&context.part(0.8), &nodes).await?;
        let error = |(own, limit): (&Tensor, &Option<Tensor>)| {
            Some(physics.to_voigt(*own).error_against(physics.to_voigt((*limit)?)))
        };
        let errors = self.coefficients.matrices().zip(&limits).map(error).zip(&nodes);
        let errors = Vec::from_iter(errors.filter_map(|(error, &node)| Some((error?, node))));
        let (error, at) = errors.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let hmm = HmmError { error, at, floor, checked: errors.len(), nodes: nodes.len() };

        let (body, region, sources) = (self.body.clone(), self.region.clone(), self.sources.to_vec());
        let part = context.part(0.2);
        let of_mesh = match self.solution.errors {
            Some(errors) if error == 0.0 => Some(errors.h1),
            Some(_) if hmm.checked == hmm.nodes => {
                let coefficients = Arc::new(limits.iter().flatten().flat_map(Tensor::entries).collect());
                let exact = part.run(SolveMacro { body, region, coefficients, sources }, self.body.cost()).await?;
                exact.errors.map(|errors| errors.h1)
            }
            _ => {
                let coefficients = Arc::new(self.coefficients.matrices().flat_map(Tensor::entries).collect());
                let job = JudgeMacroMesh { body, region, coefficients, sources, values: self.solution.values.clone() };
                part.run(job, self.body.cost()).await?
            }
        };
        Ok((hmm, of_mesh))
    }

    /// Ā at as many of the nodes as can be afforded, with its largest error.
    async fn limits(&self, context: &Context, nodes: &[Point]) -> Result<(Vec<Option<Tensor>>, f64)> {
        let Problem { medium, large_scale, .. } = self.problem;
        if let Some(known) = self.problem.known_limit() {
            let at = |&x: &Point| Tensor::from_entries(&Vec::from_iter(known.iter().map(|entry| entry.at(x))));
            return Ok((
                nodes.iter().map(|x| Some(at(x)).filter(|own| own.is_finite() && !own.is_zero())).collect(),
                0.0,
            ));
        } else if large_scale.coefficient == Coefficient::Periodic && medium.limit_ratio() == medium.ratio() {
            return Ok((self.coefficients.matrices().copied().map(Some).collect(), self.floor_of_periodic));
        }
        let (distinct, places) = distinct_in_x(&medium.material, nodes);
        let seconds = LEAST_SECONDS.max(SHARE_OF_TIME * large_scale.seconds_with(&self.problem.cell()));
        let affordable = ((seconds / cost(&medium.material, Effort::Quick).seconds) as usize).max(1);
        let stride = distinct.len().div_ceil(affordable);
        let chosen = Vec::from_iter(distinct.iter().copied().skip(stride / 2).step_by(stride));
        let found = estimates(context, &medium.material, &chosen, &[medium.limit_ratio()], Effort::Quick).await?;
        let at = |place: usize| (place % stride == stride / 2).then(|| found[place / stride].matrix);
        Ok((places.into_iter().map(at).collect(), largest_error(self.body.physics, &found)))
    }
}
