//! The classical matrix of an A that is not symmetric, with an error that holds however poor the fields are.
//!
//! Take any compatible gradient ∇u and any flux σ in equilibrium, and their misfit r = A∇u − σ. With S the symmetric part
//! of A, the error e of ∇u obeys ∫e·Se = ∫e·r, so it lies on the sphere of radius ½‖r‖ round ½S⁻¹r. Do the same for Aᵀ.
//! Then Ā is ⟨∇u*·A∇u⟩ − ⟨e*·r⟩, which is ⟨∇u*·A∇u − ½r*·S⁻¹r⟩ to within ½‖r*‖‖r‖.

use super::estimate::Estimate;
use crate::matrix::Matrix;

/// By a right angle.
const TURN: Matrix = Matrix([[0.0, -1.0], [1.0, 0.0]]);

/// At one point. Column j answers a mean gradient eⱼ.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub gradient: Matrix,
    pub flux: Matrix,
}

impl Trial {
    /// From the gradients of the primal and the dual problem's solutions. The flux is given the mean `effective`.
    pub fn new(gradient: Matrix, stream: Matrix, effective: Matrix) -> Self {
        Self { gradient, flux: TURN * stream * TURN.transpose() * effective }
    }

    pub fn misfit(self, a: Matrix) -> Matrix {
        a * self.gradient - self.flux
    }
}

/// Integrals over the period.
#[derive(Clone, Copy, Default)]
pub(super) struct Misfits {
    centre: Matrix,
    /// ⟨r·S⁻¹r⟩ and ⟨r*·S⁻¹r*⟩, for each pair of directions.
    squares: [Matrix; 2],
}

impl Misfits {
    /// Adds a point with this share of the period. `adjoint` belongs to Aᵀ.
    pub fn add(&mut self, weight: f64, a: Matrix, direct: Trial, adjoint: Trial) {
        let compliance = a.symmetric_part().inverse();
        let product = |left: Matrix, law: Matrix, right: Matrix| weight * (left.transpose() * (law * right));
        let misfits = [direct.misfit(a), adjoint.misfit(a.transpose())];
        let energy = product(adjoint.gradient, a, direct.gradient);
        self.centre = self.centre + energy - 0.5 * product(misfits[1], compliance, misfits[0]);
        for (square, misfit) in self.squares.iter_mut().zip(misfits) {
            *square = *square + product(misfit, compliance, misfit);
        }
    }

    /// See [`Matrix::squeezed`].
    pub fn squeezed(self, aspect: f64) -> Self {
        Self { centre: self.centre.squeezed(aspect), squares: self.squares.map(|square| square.squeezed(aspect)) }
    }

    pub fn estimate(&self) -> Estimate {
        let radius = 0.5 * self.squares.iter().map(|square| square.trace().abs().sqrt()).product::<f64>();
        Estimate::give_or_take(self.centre.into(), radius / self.centre.norm())
    }
}
