//! One cell, or many that differ only in their centres.

use super::job::{AnswerCell, CellDistance, PlanCell, SampleCell, SolveCell, SummariseCells};
use super::{Context, spread};
use crate::error::Result;
use crate::homogenize::cell::{self, CellFields, Summary};
use crate::homogenize::cost::Cost;
use crate::homogenize::fine::{Plan, Solution};
use crate::homogenize::setting::Cell;
use crate::matrix::Matrix;
use crate::mesh::Point;
use futures::future::try_join;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::sync::Arc;

/// Small cells travel in batches of about this long.
const BATCH_SECONDS: f64 = 0.1;

#[derive(Clone, Debug, Serialize)]
pub struct CellAnswer {
    pub effective: Matrix,
    pub unknowns: usize,
    pub flops: f64,
    #[serde(flatten)]
    pub fields: Option<CellFields>,
    pub warnings: Vec<String>,
}

pub(super) async fn solve(context: &Context, cell: &Cell, solutions: bool) -> Result<(Arc<Plan>, Solution)> {
    cell.check(solutions)?;
    let cost = cell.cost(solutions);
    let plan = Arc::new(context.part(0.05).run(PlanCell { cell: cell.clone(), solutions }, cost.times(0.1)).await?);
    let solution = spread::solve(&context.part(0.95), &plan, cost, solutions).await?;
    Ok((plan, solution))
}

pub async fn cell(context: &Context, cell: &Cell, fields: bool) -> Result<CellAnswer> {
    let (Summary { effective, unknowns, flops, warnings }, fields) = answer(context, cell, fields).await?;
    Ok(CellAnswer { effective, unknowns, flops, fields, warnings })
}

async fn answer(context: &Context, cell: &Cell, fields: bool) -> Result<(Summary, Option<CellFields>)> {
    cell.check(fields)?;
    let cost = cell.cost(fields);
    // A small cell would spend longer between its jobs than in them.
    if spread::is_short(cost) {
        return context.run(AnswerCell { cell: cell.clone(), fields }, cost).await;
    }
    let (plan, solution) = solve(&context.part(if fields { 0.9 } else { 1.0 }), cell, fields).await?;
    let summary = cell.summary(&plan, &solution)?;
    let sample = SampleCell { form: plan.form.clone(), boundary: cell.boundary, solution };
    Ok((summary, if fields { Some(context.part(0.1).run(sample, cost.times(0.2)).await?) } else { None }))
}

/// A_H.
pub async fn effective(context: &Context, cell: &Cell) -> Result<Matrix> {
    cell.check(false)?;
    if context.workers() == 1 || spread::is_short(cell.cost(false)) {
        return context.run(SolveCell { cell: cell.clone() }, cell.cost(false)).await;
    }
    let (plan, solution) = solve(context, cell, false).await?;
    cell::effective(&plan.form, &solution)
}

/// A_H at each centre, and how many different cells that took.
pub async fn effective_at(context: &Context, cell: &Cell, centers: &[Point]) -> Result<(Vec<Matrix>, usize)> {
    cells_at(context, cell, centers).await.map(|cells| (cells.matrices, cells.distinct))
}

pub(super) struct Cells {
    /// A_H at each centre.
    pub matrices: Vec<Matrix>,
    /// How many different cells that took.
    pub distinct: usize,
    /// Of any of them, each once.
    pub warnings: Vec<String>,
}

pub(super) async fn cells_at(context: &Context, cell: &Cell, centers: &[Point]) -> Result<Cells> {
    cell.check(false)?;
    let (distinct, places) = distinct_points(centers, |center| cell.signature(center));
    let cost = cell.cost(false);
    let summaries = if distinct.len() < 2 * context.workers() {
        context.each(&distinct, async |part, &center| Ok(answer(&part, &cell.at(center), false).await?.0)).await?
    } else {
        let plan = PlanCell { cell: cell.at(distinct[0]), solutions: false };
        let plan = Arc::new(context.part(0.0).run(plan, cost.times(0.1)).await?);
        let size = ((BATCH_SECONDS / cost.seconds) as usize).min(distinct.len() / (4 * context.workers())).max(1);
        let batch = async |part: Context, centers: &[Point]| {
            let job = SummariseCells { cell: cell.clone(), plan: plan.clone(), centers: centers.to_vec() };
            part.run(job, Cost { seconds: cost.seconds * centers.len() as f64, ..cost }).await
        };
        context.each(distinct.chunks(size), batch).await?.concat()
    };
    Ok(Cells {
        matrices: places.into_iter().map(|place| summaries[place].effective).collect(),
        distinct: distinct.len(),
        warnings: Vec::from_iter(IndexSet::<String>::from_iter(summaries.into_iter().flat_map(|own| own.warnings))),
    })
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
