//! One cell, or many that differ only in their centres.

use super::{Reading, VolumeReport};
use crate::error::Result;
use crate::homogenize::cell::{self, Drawing, Drawn, Solved};
use crate::homogenize::cost::Cost;
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::setting::{Boundary, Cell};
use crate::homogenize::voxel::Means;
use crate::jobs::job::{AnswerCell, CellDistance, PlanCell, SampleCell, SolveCell, SolveCells};
use crate::jobs::{Context, spread};
use crate::mesh::Point;
use crate::tensor::Tensor;
use futures::future::try_join;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::sync::Arc;

/// Small cells travel in batches of about this long.
const BATCH_SECONDS: f64 = 0.1;

/// One cell's effective matrix.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct CellAnswer<M = Tensor> {
    /// A_H or C_H.
    pub effective: M,
    #[serde(flatten)]
    pub reading: Reading,
    pub unknowns: usize,
    /// The floating-point operations of an elimination in which nothing repeats. Voxels have none.
    pub flops: f64,
    #[serde(flatten)]
    pub fields: Option<Drawn<M>>,
    /// In the place of those of `fields`, for a material that changes along all three axes.
    #[serde(flatten)]
    pub means: Option<Means>,
    /// For a material that changes along all three axes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<VolumeReport>,
    pub warnings: Vec<String>,
}

pub(super) async fn solve(context: &Context, cell: &Cell, solutions: bool) -> Result<(Arc<Plan>, Solution)> {
    cell.check(solutions)?;
    let cost = cell.cost(solutions);
    let plan = Arc::new(context.part(0.05).run(PlanCell { cell: cell.clone(), solutions }, cost.times(0.1)).await?);
    let solution = spread::solve(&context.part(0.95), &plan, cost, solutions).await?;
    Ok((plan, solution))
}

/// With its fields, if a `drawing` is asked for.
pub(crate) async fn cell(context: &Context, cell: &Cell, drawing: Option<Drawing>) -> Result<CellAnswer> {
    let (Solved { effective, unknowns, flops, solid, warnings }, fields) = answer(context, cell, drawing).await?;
    let material = &cell.medium.material;
    let reading = Reading::new(material, cell.center, effective, solid, cell.boundary == Boundary::Periodic)?;
    Ok(CellAnswer {
        effective: material.physics().to_voigt(effective),
        reading,
        unknowns,
        flops,
        fields,
        means: None,
        volume: None,
        warnings,
    })
}

async fn answer(context: &Context, cell: &Cell, drawing: Option<Drawing>) -> Result<(Solved, Option<Drawn>)> {
    let fields = drawing.is_some();
    cell.check(fields)?;
    let cost = cell.cost(fields);
    // A small cell would spend longer between its jobs than in them.
    if spread::is_short(cost) {
        return context.run(AnswerCell { cell: cell.clone(), drawing }, cost).await;
    }
    let (plan, solution) = solve(&context.part(if fields { 0.9 } else { 1.0 }), cell, fields).await?;
    let solved = cell.solved(&plan, &solution)?;
    let Some(drawing) = drawing else { return Ok((solved, None)) };
    let sample = SampleCell { form: plan.form.clone(), boundary: cell.boundary, solution, drawing };
    Ok((solved, Some(context.part(0.1).run(sample, cost.times(0.2)).await?)))
}

/// The effective matrix alone, in Mandel's notation.
pub(crate) async fn matrix(context: &Context, cell: &Cell) -> Result<Tensor> {
    cell.check(false)?;
    if context.workers() == 1 || spread::is_short(cell.cost(false)) {
        return context.run(SolveCell { cell: cell.clone() }, cell.cost(false)).await;
    }
    let (plan, solution) = solve(context, cell, false).await?;
    cell::matrix_of(&plan.form, &solution)
}

/// Effective matrices at many points, in Mandel's notation.
pub(crate) struct AtPoints {
    /// Each problem that was solved, once.
    pub distinct: Vec<Tensor>,
    /// For each point, its place among those.
    pub places: Vec<usize>,
}

impl AtPoints {
    pub fn matrices(&self) -> impl Iterator<Item = &Tensor> {
        self.places.iter().map(|&place| &self.distinct[place])
    }
}

/// The cell at each centre, and the warnings of any of them, each once.
pub(crate) async fn cells_at(context: &Context, cell: &Cell, centers: &[Point]) -> Result<(AtPoints, Vec<String>)> {
    cell.check(false)?;
    let (distinct, places) = distinct_points(centers, |center| cell.signature(center));
    let cost = cell.cost(false);
    let summaries = if distinct.len() < 2 * context.workers() && cell.medium.material.is_periodic() {
        context.each(&distinct, async |part, &center| Ok(answer(&part, &cell.at(center), None).await?.0)).await?
    } else {
        let plan = PlanCell { cell: cell.at(distinct[0]), solutions: false };
        let plan = Arc::new(context.part(0.0).run(plan, cost.times(0.1)).await?);
        let size = ((BATCH_SECONDS / cost.seconds) as usize).min(distinct.len() / (4 * context.workers())).max(1);
        let batch = async |part: Context, centers: &[Point]| {
            let job = SolveCells { cell: cell.at(distinct[0]), plan: plan.clone(), centers: centers.to_vec() };
            part.run(job, Cost { seconds: cost.seconds * centers.len() as f64, ..cost }).await
        };
        context.each(distinct.chunks(size), batch).await?.concat()
    };
    let matrices = AtPoints { distinct: summaries.iter().map(|own| own.effective).collect(), places };
    Ok((matrices, Vec::from_iter(IndexSet::<String>::from_iter(summaries.into_iter().flat_map(|own| own.warnings)))))
}

/// The error of a cell's solution in the energy norm, against a `finer` mesh.
pub async fn energy_error(context: &Context, cell: &Cell, finer: &Cell) -> Result<f64> {
    let solved = try_join(solve(&context.part(0.05), cell, true), solve(&context.part(0.75), finer, true)).await?;
    let cells = [solved.0, solved.1].map(|(plan, solution)| (plan.form.clone(), solution));
    context.part(0.2).run(CellDistance { boundary: cell.boundary, cells }, finer.cost(true).times(0.2)).await
}

/// The first point with each signature, and for every point the place of its stand-in among those.
pub(super) fn distinct_points(points: &[Point], signature: impl Fn(Point) -> [u64; 4]) -> (Vec<Point>, Vec<usize>) {
    let (mut known, mut distinct) = (FxHashMap::default(), Vec::new());
    let place = |&point: &Point| {
        *known.entry(signature(point)).or_insert_with(|| {
            distinct.push(point);
            distinct.len() - 1
        })
    };
    let places = points.iter().map(place).collect();
    (distinct, places)
}
