//! Conjugate gradients for one load, some steps at a time, so that workers can take turns and the answer can be watched.
//!
//! These are the steps of `linalg::krylov`, but in single precision, and with their whole state as a value.

use super::layout::Ends;
use super::problem::{Operator, Stiffness, VoxelProblem};
use super::routing;
use super::vectors::{combine, dot};
use crate::tensor::{self, LARGEST, Vector};
use serde::{Deserialize, Serialize};

const MOST_STEPS: usize = 3000;
/// Single precision follows the energy down to about this share of its last true value. It is then taken afresh.
const FOLLOWED: f64 = 1e-3;
/// So often, which reaches far beyond any contrast that single precision can solve for.
const MOST_RESTARTS: usize = 8;
/// Relative: what single precision does to an energy.
pub(super) const ROUNDING: f64 = 2e-7;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Iterate {
    /// The corrector.
    #[serde(with = "crate::aside")]
    pub(super) values: Vec<f32>,
    /// Those that it leaves unbalanced: minus the residual. At the end they are the true ones.
    #[serde(with = "crate::aside")]
    pub(super) forces: Vec<f32>,
    #[serde(with = "crate::aside")]
    direction: Vec<f32>,
    /// The forces' square in the preconditioner's norm, at the last step. It is zero at a fresh start.
    square: f64,
    /// By how much the energy fell in each step since the last start.
    falls: Vec<f64>,
    /// The energy at that start.
    checked: f64,
    restarts: usize,
    pub(super) progress: Progress,
}

/// How far a load has come. Energies and stresses are means over the voxels, in the problem's unit.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Progress {
    /// The mean strain.
    pub(crate) load: Vector,
    pub(crate) stress: Vector,
    pub(crate) energy: f64,
    /// By how much the energy is thought to be too high.
    pub(crate) excess: f64,
    /// The same for certain, if that was asked for.
    pub(crate) most_excess: f64,
    pub(crate) steps: usize,
    pub(crate) has_ended: bool,
}

/// Which vectors of a load are wanted once it has ended.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Kept {
    pub(super) values: bool,
    pub(super) forces: bool,
}

/// What is known of a problem's spectrum.
struct Scales {
    /// The least ratio of the stiffness to the preconditioner's. With voids or multigrid, only zero is certain.
    least: f64,
    /// The same to the uniform medium's, which bounds the error whatever the preconditioner was.
    least_to_uniform: f64,
    /// The load's energy in the preconditioner's medium, which for multigrid is the material itself.
    reference: f64,
    /// An energy that counts as nothing.
    floor: f64,
}

impl Scales {
    fn of(problem: &VoxelProblem, load: &Vector) -> Self {
        /// A solid that is this much softer than its softest phase is a mechanism.
        const SLACK: f64 = 1e-5;
        let (voxels, reference) = (&problem.voxels, problem.reference());
        let of_mixed =
            (!voxels.mixed.places.is_empty()).then(|| voxels.mixed.range[0] / reference.greatest_eigenvalue());
        let solids = voxels.present().filter(|tensor| !tensor.is_zero());
        let softest = solids.map(|tensor| tensor.ratios_to(reference)[0]).chain(of_mixed).fold(f64::INFINITY, f64::min);
        let least = softest / problem.unit();
        let reference = tensor::dot(load, &reference.apply(load));
        let floor = SLACK * least * reference;
        // Korn's inequality costs up to a factor of three where the preconditioner leaves the components apart.
        let is_apart = voxels.physics.has_rotations() && problem.ends == Ends::Essential;
        let bound = if voxels.has_voids() {
            0.0
        } else if is_apart {
            least / 3.0
        } else {
            least
        };
        if problem.takes_multigrid() {
            let mean = tensor::dot(load, &voxels.mean().apply(load)) / problem.unit();
            return Self { least: 0.0, least_to_uniform: bound, reference: mean, floor };
        }
        Self { least: bound, least_to_uniform: bound, reference, floor }
    }
}

impl Iterate {
    /// Goes on from an `earlier` iterate, or starts, for at most so many `steps`.
    pub fn advance(problem: &VoxelProblem, load: Vector, earlier: Option<Self>, steps: usize) -> Self {
        let mut operator = Operator::new(problem, &load);
        let count = problem.voxels.count() as f64;
        let scales = Scales::of(problem, &load);
        let mut own = earlier.unwrap_or_else(|| Self::start(problem, &mut operator, load));
        // It holds the preconditioned forces, and then the forces of the direction.
        let mut work = vec![0.0; own.values.len()];
        let last_step = own.progress.steps + steps;
        while own.progress.steps < last_step && !own.progress.has_ended {
            operator.precondition(&own.forces, &mut work);
            let square = dot(&own.forces, &work) / count;
            own.progress.excess = own.excess(square, &scales);
            let allowed = problem.tolerance * own.progress.energy.max(scales.floor);
            let is_lost = own.progress.energy < FOLLOWED * own.checked && own.restarts < MOST_RESTARTS;
            if own.progress.excess > allowed && !is_lost && own.progress.steps < MOST_STEPS {
                own.step(&mut operator, square, &mut work, count);
                continue;
            }
            let followed = own.progress.energy;
            own.check(&mut operator, count);
            let drift = (own.progress.energy - followed).abs();
            if (is_lost || drift > allowed + ROUNDING * followed)
                && own.restarts < MOST_RESTARTS
                && own.progress.steps < MOST_STEPS
            {
                own.restarts += 1;
            } else {
                own.progress.excess += drift;
                own.end(problem, &mut operator, &mut work, &scales);
            }
        }
        own
    }

    /// If it has ended, with only the vectors that are `kept`.
    pub fn keeping(mut self, kept: Kept) -> Self {
        for (vector, is_kept) in [(&mut self.values, kept.values), (&mut self.forces, kept.forces)] {
            if self.progress.has_ended && !is_kept {
                *vector = Vec::new();
            }
        }
        self
    }

    pub fn progress(&self) -> Progress {
        self.progress
    }

    fn start(problem: &VoxelProblem, operator: &mut Operator, load: Vector) -> Self {
        let [values, forces, direction] = [0; 3].map(|_| vec![0.0; problem.layout().length()]);
        let progress = Progress { load, ..Progress::default() };
        let mut own =
            Self { values, forces, direction, square: 0.0, falls: Vec::new(), checked: 0.0, restarts: 0, progress };
        own.check(operator, problem.voxels.count() as f64);
        own
    }

    /// Takes the true forces, stress and energy in the place of those that the steps have carried along.
    fn check(&mut self, operator: &mut Operator, count: f64) {
        let Progress { load, stress, energy, .. } = &mut self.progress;
        *stress = operator.apply(&self.values, load, &mut self.forces);
        *energy = tensor::dot(load, stress) + dot(&self.values, &self.forces) / count;
        self.checked = *energy;
        self.square = 0.0;
        self.falls.clear();
    }

    /// `work` holds the preconditioned forces, whose product with the forces is `square`.
    fn step(&mut self, operator: &mut Operator, square: f64, work: &mut [f32], count: f64) {
        combine(if self.square > 0.0 { square / self.square } else { 0.0 }, &mut self.direction, -1.0, work);
        let stress = operator.apply(&self.direction, &[0.0; LARGEST], work);
        let curvature = dot(&self.direction, work) / count;
        // Where the forces are only rounding, a step would go along the null space without end.
        let length = if curvature > 0.0 { square / curvature } else { 0.0 };
        combine(1.0, &mut self.values, length, &self.direction);
        combine(1.0, &mut self.forces, length, work);
        self.square = square;
        self.falls.push(length * square);
        self.progress.energy -= length * square;
        self.progress.stress.iter_mut().zip(stress).for_each(|(sum, own)| *sum += length * own);
        self.progress.steps += 1;
    }

    /// An estimate of the energy that is still to fall, if the forces have this `square`.
    fn excess(&self, square: f64, scales: &Scales) -> f64 {
        /// The slowest errors are taken to be no softer than this share of the medium as a whole.
        const SOFTEST: f64 = 0.3;
        /// The falls are summed as if they shrank by at least this factor, from one stretch of steps to the next.
        const SLOWEST: f64 = 0.9;
        if square <= 0.0 {
            return 0.0;
        }
        let by_forces = square * scales.reference / (SOFTEST * self.progress.energy.max(scales.floor));
        let stretch = (self.falls.len() / 4).max(1);
        let mut stretches = self.falls.rchunks_exact(stretch).map(|falls| falls.iter().sum::<f64>());
        let by_falls = stretches.next().zip(stretches.next()).map_or(10.0 * by_forces, |(last, before)| {
            let shrinking = (last / before).min(SLOWEST);
            // An iteration on few distinct eigenvalues ends at once, whatever its last falls were.
            (2.0 * last * shrinking / (1.0 - shrinking)).min(1e3 * by_forces)
        });
        by_forces.max(by_falls).min(square / scales.least)
    }

    fn end(&mut self, problem: &VoxelProblem, operator: &mut Operator, work: &mut [f32], scales: &Scales) {
        /// A bound below this share of the energy is not worth bettering.
        const CLOSE: f64 = 1e-4;
        let count = problem.voxels.count() as f64;
        self.direction = Vec::new();
        self.progress.has_ended = true;
        if let (Stiffness::FiniteVolumes(grid), true) = (&operator.stiffness, problem.is_guaranteed) {
            let mut by_spectrum = f64::INFINITY;
            if scales.least_to_uniform > 0.0 {
                operator.uniform.solve(&self.forces, work);
                by_spectrum = (dot(&self.forces, work) / count).abs() / scales.least_to_uniform;
            }
            self.progress.most_excess = match by_spectrum <= CLOSE * self.progress.energy {
                true => by_spectrum,
                false => by_spectrum.min(routing::excess(grid, &self.forces) / count),
            };
        }
        if self.progress.steps > 0 || !problem.starts_at_the_mean(&self.progress.load) {
            self.progress.excess += ROUNDING * self.progress.energy;
            self.progress.most_excess += ROUNDING * self.progress.energy;
        }
    }
}
