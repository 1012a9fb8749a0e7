//! Every job: a plain value, and the pure function that turns it into its outcome.

use crate::aside::Sealed;
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::homogenize::cell::{Correctors, Drawing, Drawn, Found, Solved, energy_error};
use crate::homogenize::coarse::MacroSolution;
use crate::homogenize::compare::{Comparison, Solutions};
use crate::homogenize::direct::{self, Direct, Probes};
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::homogenize::limit::aperiodic::{Finding, Specimen, Windows};
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::mixture::Mixture;
use crate::homogenize::limit::{self, Effort, PixelProblem};
use crate::homogenize::line::{ExplainedLine, Line, LineSolution};
use crate::homogenize::load::{Body, Source};
use crate::homogenize::setting::{Boundary, Cell, SideCondition};
use crate::homogenize::solid::Solid;
use crate::homogenize::voxel::{
    self, Connections, Contact, Cut, Ends, Iterate, Joined, Kept, Progress, VoxelProblem, Voxels,
};
use crate::linalg::sparse::{Condensed, Dissection, PivotRows, Values};
use crate::material::spatial::Spatial;
use crate::material::{Composite, FormulaMaterial, Material};
use crate::mesh::{Point, Region};
use crate::tensor::{Tensor, Vector};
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
    IterateCell(cell: Cell, solutions: bool) -> Option<Found> = cell.iterate(solutions);
    AnswerCell(cell: Cell, drawing: Option<Drawing>) -> (Solved, Option<Drawn>) = cell.solve(drawing);
    SolveCell(cell: Cell) -> Tensor = cell.matrix();
    SolveCells(cell: Cell, plan: Option<Arc<Plan>>, centers: Vec<Point>) -> Vec<Solved> =
        cell.solved_at(plan.as_deref(), &centers);
    SampleCell(form: Arc<Form>, boundary: Boundary, solution: Solution, drawing: Drawing) -> Drawn =
        Correctors::new(&form, boundary, &solution).drawn(drawing);
    /// The energy norm of the difference between a cell's solutions on two meshes, the finer last.
    CellDistance(boundary: Boundary, cells: [(Arc<Form>, Solution); 2]) -> f64 =
        energy_error(cells.each_ref().map(|(form, solution)| Correctors::new(form, boundary, solution)));

    SolveLine(line: Line) -> LineSolution = line.solve();
    SolveLineBetween(line: Line, sides: Vec<(String, SideCondition)>) -> LineSolution = line.solve_between(&sides);
    ExplainLine(line: Line, sides: Vec<(String, SideCondition)>, width: f64) -> ExplainedLine = line.explain(&sides, width);

    SolveLimits(material: Arc<Material>, points: Vec<Point>, ratios: Vec<f64>, effort: Effort) -> Vec<Estimate> =
        limit::at_ratios(&material, &points, &ratios, effort);
    SolvePhases(composite: Composite, x: Point) -> (Estimate, Option<Mixture>) = limit::of_phases(&composite, x);
    SolvePixels(problem: PixelProblem) -> Vec<Tensor> = problem.terms();
    Examine(formulas: FormulaMaterial, x: Point) -> Specimen = Specimen::new(&formulas, x);
    SolveWindows(windows: Windows) -> Vec<Finding> = windows.findings();
    FindPhases(material: Arc<Material>, x: Point) -> Option<Vec<(Tensor, f64)>> = limit::phases(&material, x);
    FindSolid(material: Arc<Material>, x: Point) -> Option<Solid> = limit::solid(&material, x);

    CutVoxels(material: Arc<Spatial>, side: usize) -> Cut = voxel::cut(&material, side);
    Connect(voxels: Arc<Voxels>, contact: Contact, ends: Ends) -> Connections = Ok(Connections::of(&voxels, contact, ends));
    Advance(problem: VoxelProblem, load: Vector, earlier: Option<Sealed<Iterate>>, steps: usize, kept: Kept) -> (Sealed<Iterate>, Progress) = {
        let mut progress = Progress::default();
        let iterate = Sealed::revised(earlier, |earlier| {
            let iterate = Iterate::advance(&problem, load, earlier, steps).keeping(kept);
            progress = iterate.progress();
            iterate
        });
        Ok((iterate?, progress))
    };
    JoinLoads(problem: VoxelProblem, iterates: Vec<Sealed<Iterate>>, drawing: Option<Drawing>) -> Joined =
        voxel::join(&problem, iterates.into_iter().map(Sealed::open), drawing);
    SolveSpectral(material: Arc<Spatial>, ratios: Vec<f64>, effort: Effort) -> Vec<Estimate> =
        limit::spatial::spectral(&material, &ratios, effort);

    MeshDomain(body: Body) -> Region = body.region();
    /// Without a `region`, on the domain's default mesh.
    CheckSides(body: Body, sources: Vec<Source>, region: Option<Arc<Region>>) -> Vec<String> = {
        let setting = body.setting();
        let by_default = || setting.domain.mesh(setting.domain.default_width(), setting.degree == 2).map(Arc::new);
        body.warnings(&sources, &*region.map_or_else(by_default, Ok)?)
    };
    CheckWidths(body: Body, material: Arc<Material>, region: Arc<Region>) -> Vec<String> =
        body.narrow_features(&material, &region);
    SolveMacro(body: Body, region: Arc<Region>, coefficients: Arc<Vec<f64>>, sources: Vec<Source>) -> MacroSolution =
        body.solve(&region, &coefficients, sources);

    /// The relative error that the macro mesh causes in a solution with these `values`.
    JudgeMacroMesh(body: Body, region: Arc<Region>, coefficients: Arc<Vec<f64>>, sources: Vec<Source>, values: Vec<f64>) -> Option<f64> =
        Ok(body.mesh_error(&region, &coefficients, sources, &values));

    PlanDirect(setting: Direct, body: Body, sources: Vec<Source>, solution: bool) -> (Plan, Probes) =
        setting.plan_for(&body, sources, solution);
    SampleDirect(form: Arc<Form>, values: Vec<f64>, probes: Probes, fields: bool) -> (Vec<f64>, Option<Fields>) =
        Ok(direct::evaluate(&form, &values, &probes, fields));
    DirectFluxes(form: Arc<Form>, values: Vec<f64>) -> Vec<f64> = direct::fluxes(&form, &values);
    Compare(solutions: Solutions) -> Comparison = solutions.compare();
}
