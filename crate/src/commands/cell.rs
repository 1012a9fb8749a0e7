//! One cell, or many that differ only in their centres.

use super::{Reading, VolumeReport};
use crate::error::Result;
use crate::homogenize::cell::{Drawing, Drawn, Found, Solved};
use crate::homogenize::cost::Cost;
use crate::homogenize::setting::{Boundary, Cell};
use crate::homogenize::voxel::Means;
use crate::jobs::job::{AnswerCell, CellDistance, IterateCell, PlanCell, SampleCell, SolveCell, SolveCells};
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
/// So many keep every worker of a tab busy. The number of workers must not decide, since it would change the last digits.
const MANY_CELLS: usize = 16;

/// One cell's effective matrix.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct CellAnswer<M = Tensor> {
    /// A_H or C_H.
    pub effective: M,
    #[serde(flatten)]
    pub reading: Reading,
    pub unknowns: usize,
    /// The floating-point operations of the multigrid cycles, or of an elimination in which nothing repeats. Voxels
    /// have none.
    pub flops: f64,
    /// How many multigrid cycles it took, unless it was solved by elimination.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles: Option<usize>,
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

/// By multigrid on one worker, or else by elimination on all.
pub(super) async fn solve(context: &Context, cell: &Cell, solutions: bool) -> Result<Found> {
    cell.check(solutions)?;
    if cell.iterates() {
        let job = IterateCell { cell: cell.clone(), solutions };
        if let Some(found) = context.part(0.0).run(job, cell.cost(solutions)).await? {
            context.count(1.0);
            return Ok(found);
        }
    }
    let cost = cell.cost_of_elimination(solutions);
    let plan = Arc::new(context.part(0.05).run(PlanCell { cell: cell.clone(), solutions }, cost.times(0.1)).await?);
    let solution = spread::solve(&context.part(0.95), &plan, cost, solutions).await?;
    Ok(cell.eliminated(&plan, solution))
}

/// With its fields, if a `drawing` is asked for.
pub(crate) async fn cell(context: &Context, cell: &Cell, drawing: Option<Drawing>) -> Result<CellAnswer> {
    let (Solved { effective, unknowns, flops, cycles, solid, warnings }, fields) =
        answer(context, cell, drawing).await?;
    let material = &cell.medium.material;
    let reading = Reading::new(material, cell.center, effective, solid, cell.boundary == Boundary::Periodic)?;
    Ok(CellAnswer {
        effective: material.physics().to_voigt(effective),
        reading,
        unknowns,
        flops,
        cycles,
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
    let found = solve(&context.part(if fields { 0.9 } else { 1.0 }), cell, fields).await?;
    let solved = cell.solved(&found)?;
    let Some(drawing) = drawing else { return Ok((solved, None)) };
    let sample = SampleCell { form: found.form, boundary: cell.boundary, solution: found.solution, drawing };
    Ok((solved, Some(context.part(0.1).run(sample, cost.times(0.2)).await?)))
}

/// The effective matrix alone, in Mandel's notation.
pub(crate) async fn matrix(context: &Context, cell: &Cell) -> Result<Tensor> {
    cell.check(false)?;
    if context.workers() == 1 || spread::is_short(cell.cost(false)) {
        return context.run(SolveCell { cell: cell.clone() }, cell.cost(false)).await;
    }
    solve(context, cell, false).await?.matrix()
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
    let iterates = if distinct.len() < MANY_CELLS { cell.iterates() } else { cell.iterates_among_many() };
    let (known, bits) = (context.known_cells(cell, iterates), |center: &Point| center.map(f64::to_bits));
    let new = Vec::from_iter(distinct.iter().copied().filter(|center| !known.borrow().contains_key(&bits(center))));
    let solved = solve_each(context, cell, iterates, &new).await?;
    let mut known = known.borrow_mut();
    known.extend(new.iter().map(bits).zip(solved));
    let all = distinct.iter().map(|center| &known[&bits(center)]);
    let warnings = IndexSet::<&String>::from_iter(all.clone().flat_map(|own| &own.warnings));
    Ok((AtPoints { distinct: all.map(|own| own.effective).collect(), places }, warnings.into_iter().cloned().collect()))
}

/// A few cells share the workers. Of many, each worker takes a batch at a time. Either way, multigrid is tried first
/// just if it `iterates`.
async fn solve_each(context: &Context, cell: &Cell, iterates: bool, centers: &[Point]) -> Result<Vec<Solved>> {
    let Some(&first) = centers.first() else {
        context.count(1.0);
        return Ok(Vec::new());
    };
    if centers.len() < 2 * context.workers() && iterates == cell.iterates() && cell.medium.material.is_periodic() {
        return context.each(centers, async |part, &center| Ok(answer(&part, &cell.at(center), None).await?.0)).await;
    }
    let (cell, cost) = (cell.at(first), cell.cost(false));
    let plan = match iterates {
        true => None,
        false => Some(context.part(0.0).run(PlanCell { cell: cell.clone(), solutions: false }, cost.times(0.1)).await?),
    };
    let plan = plan.map(Arc::new);
    let size = ((BATCH_SECONDS / cost.seconds) as usize).min(centers.len() / (4 * context.workers())).max(1);
    let batch = async |part: Context, centers: &[Point]| {
        let job = SolveCells { cell: cell.clone(), plan: plan.clone(), centers: centers.to_vec() };
        part.run(job, Cost { seconds: cost.seconds * centers.len() as f64, ..cost }).await
    };
    Ok(context.each(centers.chunks(size), batch).await?.concat())
}

/// The error of a cell's solution in the energy norm, against a `finer` mesh.
pub async fn energy_error(context: &Context, cell: &Cell, finer: &Cell) -> Result<f64> {
    let solved = try_join(solve(&context.part(0.05), cell, true), solve(&context.part(0.75), finer, true)).await?;
    let cells = [solved.0, solved.1].map(|found| (found.form, found.solution));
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
