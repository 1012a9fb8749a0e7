//! The limit of a medium without a period, as rounds of windows.

use crate::error::Result;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::Effort;
use crate::homogenize::limit::aperiodic::{Ensemble, Growth, Seconds, Windows};
use crate::homogenize::limit::estimate::Estimate;
use crate::jobs::Context;
use crate::jobs::job::{Examine, SolveWindows};
use crate::material::FormulaMaterial;
use crate::mesh::Point;

/// At ι/ε = `ratio`, with how it was found.
pub(super) async fn grown(
    context: &Context,
    formulas: &FormulaMaterial,
    x: Point,
    ratio: f64,
) -> Result<(Estimate, Ensemble)> {
    let examine = Examine { formulas: formulas.clone(), x };
    let specimen = context.part(0.0).run(examine, Cost { seconds: 0.05, bytes: 1e7 }).await?;
    let mut growth = Growth::new(specimen, ratio, Seconds::of(Effort::Thorough));
    let mut done = 0.0;
    while let Some(round) = growth.next_round() {
        let part = context.part(growth.progress() - std::mem::replace(&mut done, growth.progress()));
        let solve = async |part: Context, windows: &Windows| {
            part.run(SolveWindows { windows: windows.clone() }, windows.cost()).await
        };
        for (windows, findings) in round.iter().zip(part.each(&round, solve).await?) {
            growth.take(windows, findings);
        }
    }
    growth.result()
}
