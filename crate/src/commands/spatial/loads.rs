//! One problem on voxels: its loads take turns on the workers, some steps at a time.

use crate::error::{Error, Result};
use crate::homogenize::cell::Drawing;
use crate::homogenize::cost::Cost;
use crate::homogenize::voxel::{Joined, Progress, VoxelProblem};
use crate::jobs::Context;
use crate::jobs::job::{Advance, JoinLoads};
use crate::tensor::{Subspace, Tensor};
use futures::future::try_join_all;
use std::cell::RefCell;

/// A turn takes about this long, but has at least so many steps, since its vectors are copied to the worker and back.
const TURN_SECONDS: f64 = 0.25;
const FEWEST_STEPS: usize = 6;

/// Under the `carried` strains. Once each has had a turn, `watch` is shown the matrix, and the relative error that is left.
pub(super) async fn solve(
    context: &Context,
    problem: &VoxelProblem,
    carried: &Subspace,
    drawing: Option<Drawing>,
    watch: &dyn Fn(Tensor, f64),
) -> Result<Joined> {
    let step = problem.cost();
    let steps = ((TURN_SECONDS / step.seconds) as usize).max(FEWEST_STEPS);
    let turn = Cost { seconds: step.seconds * steps as f64, ..step };
    let latest = RefCell::new(vec![None; carried.rank]);
    let loads = Vec::from_iter((0..carried.rank).map(|index| carried.to_basis_matrix().transpose().column(index)));
    let run = async |index: usize| {
        let (load, kept) = (loads[index], problem.kept(&loads, index, drawing.is_some()));
        let (mut earlier, mut done) = (None, 0.0);
        loop {
            let job = Advance { problem: problem.clone(), load, earlier, steps, kept };
            let (iterate, progress): (_, Progress) = context.part(0.0).run(job, turn).await?;
            // The error falls about geometrically, so its logarithm measures the work.
            let share = if progress.has_ended {
                1.0
            } else {
                (progress.excess / progress.energy).log(problem.tolerance).clamp(done, 0.99)
            };
            context.part(0.95 / carried.rank as f64).count(share.max(done) - done);
            done = share.max(done);
            latest.borrow_mut()[index] = Some(progress);
            if progress.has_ended {
                return Ok::<_, Error>(iterate);
            } else if let Some(loads) = latest.borrow().iter().copied().collect::<Option<Vec<_>>>() {
                let (matrix, unsolved) = problem.so_far(&loads);
                watch(matrix, unsolved);
            }
            earlier = Some(iterate);
        }
    };
    let iterates = try_join_all((0..carried.rank).map(run)).await?;
    context
        .part(0.05)
        .run(JoinLoads { problem: problem.clone(), iterates, drawing }, step.times(carried.rank as f64 / 2.0))
        .await
}

/// Refuses the result of an iteration that got nowhere, and warns of one that stopped short of this `tolerance`.
pub(super) fn check(joined: &Joined, tolerance: f64) -> Result<Option<String>> {
    const USELESS: f64 = 0.01;
    let advice = "the contrast is too high, or a phase too nearly incompressible. Give a very soft phase as a void, or a very stiff one a contrast of 1e6";
    let unsolved = joined.unsolved;
    if unsolved <= USELESS && joined.matrix.is_finite() {
        // Each load has its own tolerance, and there are up to six.
        return Ok((unsolved > 6.0 * tolerance)
            .then(|| format!("The iteration stopped at a relative error of {unsolved:.0e}: {advice}.")));
    }
    Err(Error::refused("material", format!("the iteration does not converge: {advice}")))
}
