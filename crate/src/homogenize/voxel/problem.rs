//! The cell problem on some voxels, and its operator under one load.

use super::finite_volumes::FiniteVolumes;
use super::fringe::Fringe;
use super::layout::{Ends, Layout, Method};
use super::multigrid::Multigrid;
use super::trilinear::Trilinear;
use super::uniform::Uniform;
use super::voxels::Voxels;
use crate::homogenize::cost::Cost;
use crate::physics::Physics;
use crate::tensor::{LARGEST, Tensor, Vector};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct VoxelProblem {
    pub(crate) voxels: Arc<Voxels>,
    pub(crate) method: Method,
    pub(crate) ends: Ends,
    /// The relative error that the iteration may leave in each load's energy.
    pub(crate) tolerance: f64,
    /// Whether finite volumes must bound that error, and not only estimate it.
    pub(crate) is_guaranteed: bool,
}

impl VoxelProblem {
    pub(super) fn layout(&self) -> Layout {
        Layout::new(self.voxels.physics, self.method, self.ends, self.voxels.size())
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.voxels.physics.components() * self.layout().unknowns.iter().product::<usize>()
    }

    /// Of one step under one load.
    pub(crate) fn cost(&self) -> Cost {
        let numbers = self.layout().length() as f64;
        let bytes_a_number = if self.takes_multigrid() { 28.0 } else { 20.0 };
        Cost { seconds: 4e-8 * numbers, bytes: bytes_a_number * numbers + self.voxels.count() as f64 }
    }

    /// For each voxel: all loads keep three vectors. The two at work have two more, or four in a conductor's multigrid.
    pub(crate) fn bytes_a_voxel(physics: Physics) -> f64 {
        let at_work = if physics.components() == 1 { 32 } else { 16 };
        (physics.components() * (12 * physics.strains() + at_work) + 3) as f64
    }

    /// A power of two near the largest coefficient, so that single precision has the range for all.
    pub(super) fn unit(&self) -> f64 {
        let largest = self.voxels.present().map(Tensor::largest_entry).fold(self.voxels.mixed.range[1], f64::max);
        largest.log2().ceil().clamp(-1000.0, 1000.0).exp2()
    }

    /// The uniform medium of the preconditioner, whose trace is that of the identity.
    pub(super) fn reference(&self) -> Tensor {
        let (physics, mean) = (self.voxels.physics, self.voxels.mean());
        let reference = match physics.components() {
            1 => Tensor::from_fn(3, |i, j| if i == j { mean[(i, i)] } else { 0.0 }),
            _ => physics.isotropic(physics.mean_moduli(mean)),
        };
        physics.strains() as f64 / reference.trace() * reference
    }

    /// Whether multigrid is the preconditioner, in the place of the uniform medium.
    pub(super) fn takes_multigrid(&self) -> bool {
        /// Up to this contrast the uniform medium is as quick, and it solves layers in a step or two.
        const MILD_CONTRAST: f64 = 10.0;
        /// On so few voxels either takes no time, and the uniform medium has the same merit.
        const FEW_VOXELS: usize = 4096;
        /// Of a voxel. Sweeps smooth ever less along its long sides.
        const MOST_ELONGATION: f64 = 4.0;
        let voxels = &self.voxels;
        let traces = voxels.present().map(|own| own.trace());
        let [least, most] = traces.fold([f64::INFINITY, 0.0], |[least, most], own| [own.min(least), own.max(most)]);
        self.method == Method::FiniteVolumes
            && most > MILD_CONTRAST * least
            && voxels.count() > FEW_VOXELS
            && voxels.spacing.iter().all(|&side| side <= MOST_ELONGATION)
    }

    /// Whether a `load` with no corrector has the energy of the mean coefficient. Finite volumes have less wherever two
    /// phases meet along it.
    pub(super) fn starts_at_the_mean(&self, load: &Vector) -> bool {
        self.method == Method::Trilinear
            || self.voxels.labels.mismatch().iter().zip(load).all(|(&unlike, &part)| part == 0.0 || unlike == [0.0; 2])
    }

    /// Whether a reflection along each axis changes the sign of a load. Across mirrors, a load is one entry of the strain.
    pub(super) fn parities(&self, load: &Vector) -> [bool; 3] {
        let entry = load.iter().position(|&part| part != 0.0).filter(|_| self.ends == Ends::Mirrored);
        entry.map_or([false; 3], |entry| Layout::parities(self.voxels.physics, entry))
    }
}

pub(super) enum Stiffness<'a> {
    Trilinear(Trilinear<'a>),
    FiniteVolumes(FiniteVolumes),
}

pub(super) struct Operator<'a> {
    problem: &'a VoxelProblem,
    pub stiffness: Stiffness<'a>,
    pub uniform: Uniform,
    multigrid: Option<Multigrid>,
    fringe: Option<Fringe>,
}

impl<'a> Operator<'a> {
    pub fn new(problem: &'a VoxelProblem, load: &Vector) -> Self {
        let (voxels, layout, parities) = (&*problem.voxels, problem.layout(), problem.parities(load));
        let stiffness = match problem.method {
            Method::Trilinear => Stiffness::Trilinear(Trilinear::new(voxels, layout, problem.unit())),
            Method::FiniteVolumes => {
                Stiffness::FiniteVolumes(FiniteVolumes::new(voxels, layout, problem.unit(), parities))
            }
        };
        let multigrid = match &stiffness {
            Stiffness::FiniteVolumes(grid) if problem.takes_multigrid() => Some(Multigrid::new(grid)),
            _ => None,
        };
        let uniform = Uniform::new(layout, voxels.spacing, problem.reference(), parities);
        // Whole voxels leave a node an eighth of its solid at least, which costs no steps to speak of.
        let has_fringe = problem.method == Method::Trilinear && voxels.has_voids() && !voxels.mixed.places.is_empty();
        let fringe = has_fringe.then(|| Fringe::new(voxels, layout, problem.reference()));
        Self { problem, stiffness, uniform, multigrid, fringe }
    }

    /// Puts in `values` the preconditioner's solution for these `forces`.
    pub fn precondition(&mut self, forces: &[f32], values: &mut [f32]) {
        match (&self.stiffness, &mut self.multigrid) {
            (Stiffness::FiniteVolumes(grid), Some(multigrid)) => multigrid.solve(grid, forces, values),
            _ => self.uniform.solve(forces, values),
        }
        if let Some(fringe) = &self.fringe {
            let length = forces.len() / self.problem.voxels.physics.components();
            forces
                .chunks(length)
                .zip(values.chunks_mut(length))
                .for_each(|(forces, values)| fringe.yield_to(forces, values));
        }
    }

    /// Puts in `forces` those of `values` plus a function of uniform `strain`, and returns its mean stress.
    pub fn apply(&mut self, values: &[f32], strain: &Vector, forces: &mut [f32]) -> Vector {
        let Voxels { physics, .. } = *self.problem.voxels;
        let mut gradient = [[0.0; 3]; 3];
        for (component, axis, entry, factor) in physics.terms() {
            gradient[component][axis] = (factor * strain[entry]) as f32;
        }
        let flux = match &mut self.stiffness {
            Stiffness::Trilinear(elements) => elements.apply(values, gradient, forces),
            Stiffness::FiniteVolumes(grid) => [grid.apply(values, gradient[0], forces); 3],
        };
        let mut stress = [0.0; LARGEST];
        for (component, axis, entry, factor) in physics.terms() {
            stress[entry] += factor * flux[component][axis] / self.problem.voxels.count() as f64;
        }
        stress
    }
}
