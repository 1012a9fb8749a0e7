//! Every job: a plain value, and the pure function that turns it into its outcome.

use crate::aside::Sealed;
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::homogenize::cell::{CellFields, Correctors, Summary, energy_error};
use crate::homogenize::coarse::MacroSolution;
use crate::homogenize::compare::{Comparison, Solutions};
use crate::homogenize::direct::{self, Direct, Probes};
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::homogenize::limit::{self, Effort, Estimate, Mixture, PixelProblem, Sample};
use crate::homogenize::line::{ExplainedLine, Line, LineSolution};
use crate::homogenize::load::{Source, side_warnings};
use crate::homogenize::setting::{Boundary, Cell, Macro, SideCondition};
use crate::linalg::sparse::{Condensed, Dissection, PivotRows, Values};
use crate::material::{Composite, Material};
use crate::matrix::Matrix;
use crate::mesh::{Point, Region};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One kind of [`Job`], with the type of its outcome.
pub trait Task: Into<Job> {
    type Output;

    fn output(outcome: Outcome) -> Option<Self::Output>;
}

macro_rules! jobs {
    ($($(#[$doc:meta])* $name:ident($($field:ident: $type:ty),*) -> $output:ty = $work:expr;)*) => {
        #[derive(Serialize, Deserialize)]
        pub enum Job { $($name(Box<$name>)),* }

        #[derive(Serialize, Deserialize)]
        pub enum Outcome { $($name(Box<$output>)),* }

        impl Job {
            pub fn run(self) -> Result<Outcome> {
                match self {
                    $(Self::$name(task) => {
                        let $name { $($field),* } = *task;
                        let output: Result<$output> = $work;
                        Ok(Outcome::$name(Box::new(output?)))
                    })*
                }
            }
        }

        $(
            $(#[$doc])*
            #[derive(Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl From<$name> for Job {
                fn from(task: $name) -> Self {
                    Self::$name(Box::new(task))
                }
            }

            impl Task for $name {
                type Output = $output;

                fn output(outcome: Outcome) -> Option<$output> {
                    if let Outcome::$name(output) = outcome { Some(*output) } else { None }
                }
            }
        )*
    };
}

jobs! {
    SolveWhole(plan: Arc<Plan>, solutions: bool) -> Solution = plan.solve(solutions);
    /// Eliminates one subtree of a dissection.
    Condense(form: Arc<Form>, subtree: Arc<Dissection>) -> Sealed<Condensed> =
        subtree.condense(&mut form.assembler()).and_then(Sealed::new);
    Join(top: Dissection, halves: [Sealed<Condensed>; 2], keep: bool) -> (Sealed<Condensed>, Option<PivotRows>) = {
        let [left, right] = halves;
        let (joined, rows) = top.join([left.open()?, right.open()?], keep)?;
        Ok((Sealed::new(joined)?, rows))
    };
    /// Eliminates a subtree again, now that the values round it are known.
    Recover(form: Arc<Form>, subtree: Arc<Dissection>, kept: Values) -> Values =
        subtree.factor(&mut form.assembler()).map(|factors| kept.iter().map(|kept| factors.solve(kept)).collect());

    PlanCell(cell: Cell, solutions: bool) -> Plan = cell.plan(solutions);
    AnswerCell(cell: Cell, fields: bool) -> (Summary, Option<CellFields>) = cell.answer(fields);
    SolveCell(cell: Cell) -> Matrix = cell.effective();
    SolveCells(cell: Cell, plan: Arc<Plan>, centers: Vec<Point>) -> Vec<Matrix> = cell.effective_at(&plan, &centers);
    SummariseCells(cell: Cell, plan: Arc<Plan>, centers: Vec<Point>) -> Vec<Summary> =
        cell.summaries_at(&plan, &centers);
    SampleCell(form: Arc<Form>, boundary: Boundary, solution: Solution) -> CellFields =
        Correctors::new(&form, boundary, &solution).fields();
    /// The energy norm of the difference between a cell's solutions on two meshes, the finer last.
    CellDistance(boundary: Boundary, cells: [(Arc<Form>, Solution); 2]) -> f64 =
        energy_error(cells.each_ref().map(|(form, solution)| Correctors::new(form, boundary, solution)));

    SolveLine(line: Line) -> LineSolution = line.solve();
    SolveLineBetween(line: Line, sides: Vec<(String, SideCondition)>) -> LineSolution = line.solve_between(&sides);
    ExplainLine(line: Line, sides: Vec<(String, SideCondition)>, width: f64) -> ExplainedLine = line.explain(&sides, width);

    SolveLimits(material: Arc<Material>, points: Vec<Point>, ratios: Vec<f64>, effort: Effort) -> Vec<Estimate> =
        limit::periodic(&material, &points, &ratios, effort);
    SolvePhases(composite: Composite, x: Point) -> (Estimate, Option<Mixture>) =
        limit::check_capacity(&composite, x, &[0.0]).and_then(|()| Sample::new(&composite, x, Effort::Thorough)?.classical());
    SolvePixels(problem: PixelProblem) -> Vec<Matrix> = problem.solve();

    MeshDomain(setting: Macro) -> Region = setting.region();
    /// Without a `region`, on the domain's default mesh.
    CheckSides(setting: Macro, source: Source, region: Option<Arc<Region>>) -> Vec<String> = {
        let by_default = || setting.domain.mesh(setting.domain.default_width(), setting.degree == 2).map(Arc::new);
        side_warnings(&setting, &source, &*region.map_or_else(by_default, Ok)?)
    };
    SolveMacro(setting: Macro, region: Arc<Region>, coefficients: Arc<Vec<Matrix>>, source: Source) -> MacroSolution =
        setting.solve(&region, &coefficients, source);

    PlanDirect(setting: Direct, source: Source, solution: bool) -> (Plan, Probes) = setting.plan(source, solution);
    SampleDirect(form: Arc<Form>, values: Vec<f64>, probes: Probes, fields: bool) -> (Vec<f64>, Option<Fields>) =
        Ok(direct::evaluate(&form, &values, &probes, fields));
    DirectFluxes(form: Arc<Form>, values: Vec<f64>) -> Vec<f64> = direct::fluxes(&form, &values);
    Compare(solutions: Solutions) -> Comparison = solutions.compare();
}
