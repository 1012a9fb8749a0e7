//! The one-dimensional problem, as one short job.

use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::homogenize::line::{ExplainedLine, Line, LineSolution};
use crate::homogenize::setting::Load;
use crate::jobs::Context;
use crate::jobs::job::{ExplainLine, SolveLineBetween};
use crate::physics::Physics;
use crate::problem::Problem;

pub async fn line(context: &Context, problem: &Problem) -> Result<LineSolution> {
    let (line, warning) = line_of(problem)?;
    let cost = line.cost();
    let mut solution = context.run(SolveLineBetween { line, sides: problem.large_scale.sides.clone() }, cost).await?;
    solution.warnings.extend(warning);
    Ok(solution)
}

pub(crate) async fn explained_line(context: &Context, problem: &Problem) -> Result<ExplainedLine> {
    /// Of the coarse mesh, where the problem has no `macro.H`: that of the unit square.
    const DEFAULT_WIDTH: f64 = 1.0 / 16.0;
    let (line, warning) = line_of(problem)?;
    let cost = line.cost();
    let width = problem.large_scale.width.unwrap_or(DEFAULT_WIDTH);
    let mut explained =
        context.run(ExplainLine { line, sides: problem.large_scale.sides.clone(), width }, cost).await?;
    explained.line.warnings.extend(warning);
    Ok(explained)
}

/// With a warning, if the line cannot take the problem's load.
fn line_of(problem: &Problem) -> Result<(Line, Option<String>)> {
    problem.body("line")?;
    let material = &problem.medium.material;
    if problem.physics() != Physics::SCALAR {
        return Err(Error::refused(
            "physics",
            "the line is for the scalar problem, with A; in elasticity, use `direct`",
        ));
    } else if let Some((path, _)) = material.paths().into_iter().zip(material.laws()).find(|(_, law)| law.is_void()) {
        return Err(Error::refused(path, "a line does not connect across a void; give this phase a small A instead"));
    }
    let (source, warning) = match &problem.large_scale.load {
        Load::Source(source) => (source.clone(), None),
        Load::Solution(_) => (Expression::constant(1.0), Some("The line has f = 1: macro.solution is for the plane.")),
    };
    Ok((Line { medium: problem.medium.clone(), source }, warning.map(String::from)))
}
