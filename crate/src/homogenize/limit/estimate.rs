//! A matrix with how far it can be trusted, and how hard to try for it.

use crate::error::Result;
pub(super) use crate::error::UNKNOWN;
use crate::homogenize::cell::out_of_range;
use crate::physics::Physics;
use crate::tensor::{Subspace, Tensor};
use serde::{Deserialize, Serialize};

/// As quadratic forms, `lower` ≤ Ā ≤ `upper`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Bounds<M = Tensor> {
    pub lower: M,
    pub upper: M,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate<M = Tensor> {
    pub matrix: M,
    /// Relative, in the Frobenius norm.
    pub error: f64,
    /// Only where they are guaranteed.
    pub bounds: Option<Bounds<M>>,
}

/// Meshes whose results differ by more are too coarse to say anything of their error.
const LARGEST_TELLING_CHANGE: f64 = 0.2;

impl<M: Copy + Into<Tensor>> Estimate<M> {
    pub fn new(matrix: M, error: f64) -> Self {
        const ROUNDING: f64 = 1e-13;
        Self { matrix, error: error + ROUNDING, bounds: None }
    }

    pub fn checked(self) -> Result<Self> {
        (self.matrix.into().is_finite() && self.error.is_finite()).then_some(self).ok_or_else(out_of_range)
    }

    /// Of the largest entry, the significant digits of which only the last is in doubt.
    pub fn digits(self) -> i32 {
        let matrix: Tensor = self.matrix.into();
        let last_place = (self.error * matrix.norm()).log10().round();
        (matrix.largest_entry().log10().floor() - last_place + 1.0).max(1.0) as i32
    }
}

impl Estimate {
    /// Of a solid that connects nowhere.
    pub(super) fn zero(size: usize) -> Self {
        let zero = Tensor::zero(size);
        Self { matrix: zero, error: 0.0, bounds: Some(Bounds { lower: zero, upper: zero }) }
    }

    /// As users see it.
    pub(crate) fn in_voigt(self, physics: Physics) -> Self {
        let bounds =
            |Bounds { lower, upper }| Bounds { lower: physics.to_voigt(lower), upper: physics.to_voigt(upper) };
        let error = physics.error_in_voigt(self.matrix, self.error);
        Self { matrix: physics.to_voigt(self.matrix), error, bounds: self.bounds.map(bounds) }
    }

    /// Without the rounding that stands where the matrix is known to be zero.
    pub(crate) fn projected(self, carried: &Subspace) -> Self {
        Self { matrix: carried.projected(self.matrix), ..self }
    }

    /// With an error that is relative to `matrix` itself, and so is larger relative to a smaller true matrix.
    pub(super) fn give_or_take(matrix: Tensor, share: f64) -> Self {
        Self::new(matrix, if share < 1.0 { share / (1.0 - share) } else { f64::INFINITY })
    }

    /// With an error that is judged from how the result changes with the mesh.
    pub(super) fn from_change(matrix: Tensor, change: f64) -> Self {
        Self::give_or_take(matrix, if change <= LARGEST_TELLING_CHANGE { change } else { f64::INFINITY })
    }

    /// For a material that is solved in the place of another, whose matrix may differ by this relative `doubt`.
    pub(crate) fn doubted(self, doubt: f64) -> Self {
        let error = if doubt > 0.0 { self.error + doubt * (1.0 + self.error) } else { self.error };
        Self { error, ..self }
    }

    /// From three meshes, each twice as fine as the last, at the rate that they show.
    pub(super) fn extrapolated(&[coarse, middle, fine]: &[Tensor; 3]) -> Self {
        /// The least and the most by which an error is taken to fall from mesh to mesh: like h, and like h⁴.
        const FALLS: [f64; 2] = [2.0, 16.0];
        /// Two meshes can agree by chance, so the last change counts for at least this share of the one before.
        const BY_CHANCE: f64 = 1.0 / 8.0;
        /// Changes that hardly fall are summed as if they fell by this factor.
        const SLOWEST_FALL: f64 = 1.25;
        let before = coarse.error_against(middle);
        let last = middle.error_against(fine);
        let fall = if last > 0.0 { before / last } else { FALLS[1] };
        let matrix = fine + (fall.clamp(FALLS[0], FALLS[1]) - 1.0).recip() * (fine - middle);
        // Twice the sum of the changes that are still to come.
        let remaining = 2.0 / (fall.max(SLOWEST_FALL) - 1.0);
        let estimate = Self::from_change(matrix, last.max(BY_CHANCE * before) * remaining.max(1.0));
        if estimate.error.is_finite() { estimate } else { Self { matrix: fine, ..estimate } }
    }

    /// Layers thinner than any mesh add a power of ℓ to the classical matrix. It is read off the thinnest resolved ones,
    /// of which these are a `fraction`, and off those twice as thick.
    pub(super) fn with_thin_layers([classical, near, far]: [Self; 3], fraction: f64, greatest_power: f64) -> Self {
        let gain = near.matrix - classical.matrix;
        let power = ((far.matrix - classical.matrix).norm() / gain.norm()).log2();
        let power = if power.is_finite() { power.clamp(0.05, greatest_power) } else { 1.0 };
        let [most, likely, least] = [0.75 * power, power, (1.5 * power).max(1.0)].map(|power| fraction.powf(power));
        let unsure = (most - likely).max(likely - least) * gain.norm() + most * near.error * near.matrix.norm();
        Self::new(classical.matrix + likely * gain, 0.0)
            .doubted(classical.error)
            .doubted(unsure / classical.matrix.norm())
    }

    /// For a symmetric matrix that is known to lie between `bounds`. If it is further outside than its error allows,
    /// the method has failed, and only the bounds are left.
    pub(super) fn held_within(self, bounds: Bounds) -> Self {
        let matrix = if self.matrix.is_finite() { bounds.nearest(self.matrix) } else { bounds.meeting(None) };
        let is_possible = self.matrix.error_against(matrix) <= self.error;
        let error = if is_possible { self.error } else { f64::INFINITY };
        Self { matrix, error: error.min(bounds.largest_error(matrix)), ..self }
    }

    /// Of two methods' answers, the one with the smaller error. If they cannot both be right, it covers the other's too.
    pub(super) fn or(self, other: Option<Self>) -> Self {
        let Some(other) = other else { return self };
        let [better, worse] = if other.error < self.error { [other, self] } else { [self, other] };
        let apart = (better.matrix - worse.matrix).norm() / better.matrix.norm().min(worse.matrix.norm());
        let allowed = (1.0 + better.error) * (1.0 + worse.error) - 1.0;
        if apart > allowed { Self { error: worse.doubted(apart).error, ..better } } else { better }
    }
}

impl Bounds {
    /// Extrapolates from coarser bounds to where the two would meet. That needs no rate: both errors fall alike.
    pub(crate) fn meeting(self, coarser: Option<Self>) -> Tensor {
        let Self { lower, upper } = self;
        let moved = coarser.map(|old| [old.lower.error_against(lower), old.upper.error_against(upper)]);
        let share = moved.map(|[rise, fall]| rise / (rise + fall)).filter(|share| share.is_finite()).unwrap_or(0.5);
        // Where the bounds are far apart, it is their logarithms that err alike.
        let growth = upper.norm() / lower.norm();
        let weight =
            if growth > 1.0 + 1e-6 && growth.is_finite() { (growth.powf(share) - 1.0) / (growth - 1.0) } else { share };
        lower + weight * (upper - lower)
    }

    /// A matrix between the bounds that is near this symmetric one, and is that one if it lies between them.
    fn nearest(self, matrix: Tensor) -> Tensor {
        let raised = matrix + (self.lower - matrix).positive_part();
        let lowered = raised - (raised - self.upper).positive_part();
        // The second step can undo the first, but only if the bounds' axes differ.
        lowered + (self.lower - lowered).positive_part()
    }

    /// The largest relative distance from `matrix` to any between the bounds.
    pub(crate) fn largest_error(self, matrix: Tensor) -> f64 {
        // Half the gap reaches every such matrix from the middle.
        let middle = 0.5 * (self.lower + self.upper);
        let gap = self.upper - self.lower;
        let reach = gap.eigenvalues().into_iter().map(f64::abs).sum::<f64>().max(gap.norm()) / 2.0;
        let distance = (matrix - middle).norm() + reach;
        if distance == 0.0 { 0.0 } else { distance / self.lower.norm() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Effort {
    /// For a few matrices: up to some seconds each.
    Thorough,
    /// For each of hundreds: up to a tenth of a second or so.
    Quick,
}

impl Effort {
    pub(super) fn pick<T>(self, thorough: T, quick: T) -> T {
        if self == Self::Thorough { thorough } else { quick }
    }

    /// The error that methods of high order aim at.
    pub(super) fn tolerance(self) -> f64 {
        self.pick(2e-9, 1e-6)
    }
}
