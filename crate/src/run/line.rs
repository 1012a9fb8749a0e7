//! The one-dimensional problem, as one short job.

use super::Context;
use super::job::SolveLine;
use crate::error::Result;
use crate::formula::Expression;
use crate::homogenize::line::{Line, LineSolution};
use crate::homogenize::setting::Load;
use crate::problem::Problem;

pub async fn line(context: &Context, problem: &Problem) -> Result<LineSolution> {
    let (source, warning) = match &problem.large_scale.load {
        Load::Source(source) => (source.clone(), None),
        Load::Solution(_) => (Expression::constant(1.0), Some("The line has f = 1: macro.solution is for the plane.")),
    };
    let line = Line { medium: problem.medium.clone(), source };
    let cost = line.cost();
    let mut solution = context.run(SolveLine { line }, cost).await?;
    solution.warnings.extend(warning.map(String::from));
    Ok(solution)
}
