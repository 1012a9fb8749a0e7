//! One large solve on many workers, which share no memory: the top subtrees of its dissection are independent jobs.
//!
//! Only the fronts above them keep their factors. For the solution, each subtree is eliminated a second time.

use super::Context;
use super::job::{Condense, Join, Recover, SolveWhole};
use crate::aside::Sealed;
use crate::error::Result;
use crate::homogenize::cost::Cost;
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::linalg::sparse::{Condensed, Dissection, PivotRows, Values};
use futures::future::{FutureExt, LocalBoxFuture, try_join};
use std::sync::Arc;

/// A job shorter than this is not worth halving.
const SHORTEST_SECONDS: f64 = 0.025;
/// One job keeps the whole factor of no more triangles than this, in the scalar problem.
const MOST_FACTORED: usize = 40_000;

enum Tree {
    Subtree(Arc<Dissection>),
    Top { top: Dissection, rows: Option<PivotRows>, halves: Box<[Tree; 2]> },
}

/// Whether a solve of this cost would gain nothing from more than one worker.
pub(crate) fn is_short(cost: Cost) -> bool {
    cost.seconds <= SHORTEST_SECONDS
}

pub(crate) async fn solve(context: &Context, plan: &Arc<Plan>, cost: Cost, solutions: bool) -> Result<Solution> {
    let halvings = |ratio: f64| ratio.log2().ceil().max(0.0) as usize;
    let for_speed = halvings(context.workers() as f64).min(halvings(cost.seconds / SHORTEST_SECONDS));
    let factored = plan.form.tiling.triangles() * plan.form.physics().components().pow(2);
    let for_memory = if solutions { halvings(factored as f64 / MOST_FACTORED as f64) } else { 0 };
    // Two workers only just pay for eliminating twice.
    let depth = if solutions && for_speed < 2 { for_memory } else { for_speed.max(for_memory) };
    if depth == 0 || plan.refine {
        return context.run(SolveWhole { plan: plan.clone(), solutions }, cost).await;
    }
    let context = context.part(if solutions { 0.5 } else { 1.0 });
    let (root, tree) = condense(&context, &plan.form, &plan.dissection, depth, cost, solutions).await?;
    let complement = root.open()?.complement;
    let mut values = Vec::new();
    if solutions {
        let ordered =
            recover(&context, &plan.form, tree, plan.form.border.wanted(plan.form.physics(), &complement), cost)
                .await?;
        values = ordered.into_iter().map(|solution| plan.spread(&solution)).collect();
    }
    Ok(Solution { complement, values })
}

fn condense<'a>(
    context: &'a Context,
    form: &'a Arc<Form>,
    dissection: &'a Arc<Dissection>,
    depth: usize,
    cost: Cost,
    keep: bool,
) -> LocalBoxFuture<'a, Result<(Sealed<Condensed>, Tree)>> {
    async move {
        let Some(halves) = dissection.halves().filter(|_| depth > 0) else {
            let condensed = context.run(Condense { form: form.clone(), subtree: dissection.clone() }, cost).await?;
            return Ok((condensed, Tree::Subtree(dissection.clone())));
        };
        let (halves, part) = (halves.map(Arc::new), context.part(0.45));
        let half = |side: usize| condense(&part, form, &halves[side], depth - 1, cost.times(0.5), keep);
        let (left, right) = try_join(half(0), half(1)).await?;
        let join = Join { top: dissection.top(), halves: [left.0, right.0], keep };
        let (condensed, rows) = context.part(0.1).run(join, Cost { seconds: 0.1 * cost.seconds, ..cost }).await?;
        Ok((condensed, Tree::Top { top: dissection.top(), rows, halves: Box::new([left.1, right.1]) }))
    }
    .boxed_local()
}

/// The solutions within a tree, in the dissection's order, from their values on what it `kept`.
fn recover<'a>(
    context: &'a Context,
    form: &'a Arc<Form>,
    tree: Tree,
    kept: Values,
    cost: Cost,
) -> LocalBoxFuture<'a, Result<Values>> {
    async move {
        let (top, rows, [left, right]) = match tree {
            Tree::Subtree(subtree) => return context.run(Recover { form: form.clone(), subtree, kept }, cost).await,
            Tree::Top { top, rows, halves } => (top, rows.expect("the rows were kept"), *halves),
        };
        let (handed, pivots): (Vec<_>, Vec<_>) = kept.iter().map(|kept| top.descend(&rows, kept)).unzip();
        let part = context.part(0.5);
        let half = |side: usize, tree| {
            recover(&part, form, tree, handed.iter().map(|handed| handed[side].clone()).collect(), cost.times(0.5))
        };
        let (left, right) = try_join(half(0, left), half(1, right)).await?;
        Ok(left.into_iter().zip(right).zip(pivots).map(|((left, right), own)| [left, right, own].concat()).collect())
    }
    .boxed_local()
}
