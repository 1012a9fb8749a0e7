//! The jobs. Those whose inputs or outcomes have changed are turned into today's, and back.

use crate::homogenize::cell::{CellFields, Drawing, Summary};
use crate::homogenize::coarse::MacroSolution;
use crate::homogenize::direct::{Direct, Probes};
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::homogenize::limit::{Effort, Estimate, Mixture, PixelProblem};
use crate::homogenize::load::{Body, Source};
use crate::homogenize::setting::{Boundary, Cell, Macro};
use crate::jobs::job as today;
use crate::material::{Composite, Material};
use crate::matrix::Matrix;
use crate::mesh::{Point, Region};
use crate::released::Narrow;
use crate::released::large_scale::entries;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub use today::{
    CellDistance, Compare, Condense, Job, Join, Outcome, PlanCell, Recover, SampleDirect, SolveLine, SolveWhole, Task,
};

macro_rules! jobs {
    ($($name:ident($($field:ident: $type:ty),*) -> $output:ty = { $($today:tt)* } => $back:expr;)*) => {
        $(
            #[derive(Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl From<$name> for Job {
                fn from($name { $($field),* }: $name) -> Self {
                    today::$name { $($today)* }.into()
                }
            }

            impl Task for $name {
                type Output = $output;

                fn output(outcome: Outcome) -> Option<$output> {
                    today::$name::output(outcome).and_then($back)
                }
            }
        )*
    };
}

fn narrowed<T: Narrow>(outcome: T) -> Option<T::Narrowed> {
    outcome.narrow().ok()
}

jobs! {
    AnswerCell(cell: Cell, fields: bool) -> (Summary, Option<CellFields>) =
        { cell, drawing: fields.then(Drawing::default) } => narrowed;
    SolveCell(cell: Cell) -> Matrix = { cell } => narrowed;
    SolveCells(cell: Cell, plan: Arc<Plan>, centers: Vec<Point>) -> Vec<Matrix> =
        { cell, plan: Some(plan), centers } => |cells| cells.into_iter().map(|own| narrowed(own.effective)).collect();
    SampleCell(form: Arc<Form>, boundary: Boundary, solution: Solution) -> CellFields =
        { form, boundary, solution, drawing: Drawing::default() } => narrowed;
    SolveLimits(material: Arc<Material>, points: Vec<Point>, ratios: Vec<f64>, effort: Effort) -> Vec<Estimate> =
        { material, points, ratios, effort } => narrowed;
    SolvePhases(composite: Composite, x: Point) -> (Estimate, Option<Mixture>) = { composite, x } => narrowed;
    SolvePixels(problem: PixelProblem) -> Vec<Matrix> = { problem } => narrowed;
    MeshDomain(setting: Macro) -> Region = { body: Body::scalar(setting) } => Some;
    SolveMacro(setting: Macro, region: Arc<Region>, coefficients: Arc<Vec<Matrix>>, source: Source) -> MacroSolution =
        { body: Body::scalar(setting), region, coefficients: Arc::new(entries(&coefficients)), sources: vec![source] } => Some;
    PlanDirect(setting: Direct, source: Source, solution: bool) -> (Plan, Probes) =
        { body: Body::scalar(setting.large_scale.clone()), setting, sources: vec![source], solution } => Some;
}
