//! From the loads' solutions to the effective matrix.

use super::fields::VoxelFields;
use super::iteration::{Iterate, Kept, Progress, ROUNDING};
use super::problem::VoxelProblem;
use super::vectors;
use crate::error::Result;
use crate::homogenize::cell::Drawing;
use crate::tensor::{Tensor, Vector, dot};
use serde::{Deserialize, Serialize};

/// All in Mandel's notation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Joined {
    /// The energies of the solutions. They are at least those of the converged ones, as a quadratic form.
    pub(crate) matrix: Tensor,
    /// The relative error that the iteration is thought to have left.
    pub(crate) unsolved: f64,
    /// If that was to be guaranteed, a matrix below the converged one.
    pub(crate) floor: Tensor,
    /// The energies, with what rounding may have taken off them.
    pub(crate) ceiling: Tensor,
    /// Of the slowest load.
    pub(crate) steps: usize,
    pub(crate) fields: Option<VoxelFields>,
}

impl VoxelProblem {
    /// Whether two loads do work on each other. Across mirrors, those of unlike parities do none.
    fn couples(&self, first: &Vector, second: &Vector) -> bool {
        self.parities(first) == self.parities(second)
    }

    /// What [`join`] needs of one of the `loads`. It takes the work of each one's forces on the values of those before it.
    pub(crate) fn kept(&self, loads: &[Vector], index: usize, is_drawn: bool) -> Kept {
        let couples = |others: &[Vector]| others.iter().any(|other| self.couples(&loads[index], other));
        Kept { values: is_drawn || couples(&loads[index + 1..]), forces: couples(&loads[..index]) }
    }

    /// The matrix that has these `entries` in the basis of the loads.
    fn in_standard_basis(&self, loads: &[Progress], entries: &dyn Fn(usize, usize) -> f64) -> Tensor {
        let size = self.voxels.physics.strains();
        let is_load = |i: usize, j: usize| i.max(j) < loads.len() && self.couples(&loads[i].load, &loads[j].load);
        let in_basis = Tensor::from_fn(size, |i, j| if is_load(i, j) { entries(i, j) } else { 0.0 }).symmetric_part();
        let basis = Tensor::from_fn(size, |i, j| loads.get(i).map_or(0.0, |own| own.load[j]));
        self.unit() * (basis.transpose() * in_basis * basis)
    }

    /// The matrix as far as the `loads` have come, with the relative error that is thought to be left.
    pub(crate) fn so_far(&self, loads: &[Progress]) -> (Tensor, f64) {
        let entry = |i: usize, j: usize| if i == j { loads[i].energy } else { dot(&loads[i].load, &loads[j].stress) };
        let matrix = self.in_standard_basis(loads, &entry);
        let excess = self.unit() * loads.iter().map(|own| own.excess).sum::<f64>();
        (matrix, if excess > 0.0 { excess / matrix.norm() } else { 0.0 })
    }
}

/// For `iterates` that have ended, whose loads are orthonormal. They come one by one, so that only one's forces are held.
pub fn join(
    problem: &VoxelProblem,
    ended: impl Iterator<Item = Result<Iterate>>,
    drawing: Option<Drawing>,
) -> Result<Joined> {
    let mut iterates = Vec::<Iterate>::new();
    let mut works = Tensor::zero(problem.voxels.physics.strains());
    for (second, iterate) in ended.enumerate() {
        let mut iterate = iterate?;
        let forces = std::mem::take(&mut iterate.forces);
        for (first, earlier) in iterates.iter().enumerate() {
            if problem.couples(&earlier.progress.load, &iterate.progress.load) {
                works[(first, second)] = vectors::dot(&earlier.values, &forces) / problem.voxels.count() as f64;
            }
        }
        iterates.push(iterate);
    }
    let loads = Vec::from_iter(iterates.iter().map(Iterate::progress));
    let mean = problem.unit().recip() * problem.voxels.mean();
    let energy = |i: usize, j: usize| {
        let [first, second] = [i.min(j), i.max(j)];
        // A load that is in equilibrium as it stands has the mean stress to the last digit, and no forces.
        match [first, second].into_iter().find(|&own| loads[own].steps == 0 && loads[own].excess == 0.0) {
            Some(_) => dot(&loads[first].load, &mean.apply(&loads[second].load)),
            None if i == j => loads[i].energy,
            None if i < j => 0.0,
            // The matrix is made symmetric by a mean, and this entry stands for both.
            None => 2.0 * (dot(&loads[first].load, &loads[second].stress) + works[(first, second)]),
        }
    };
    let matrix = problem.in_standard_basis(&loads, &energy);
    // The errors' own matrix of energies is at most its diagonal, times the number of loads that couple.
    let coupled = |own: &Progress| loads.iter().filter(|other| problem.couples(&own.load, &other.load)).count() as f64;
    let most_excess = |i: usize, j: usize| if i == j { coupled(&loads[i]) * loads[i].most_excess } else { 0.0 };
    Ok(Joined {
        matrix,
        unsolved: problem.so_far(&loads).1,
        floor: (matrix - problem.in_standard_basis(&loads, &most_excess)).positive_part(),
        ceiling: if loads.iter().all(|own| own.steps == 0) { matrix } else { (1.0 + ROUNDING) * matrix },
        steps: loads.iter().map(|own| own.steps).max().unwrap_or(0),
        fields: drawing.map(|drawing| VoxelFields::new(problem, &iterates, &drawing.strain)),
    })
}
