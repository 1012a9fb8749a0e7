//! What the unknown is, and how its gradient gives the strain that the coefficient acts on.
//!
//! Every solver is written for the form (C e(u), e(v)) + ι² Σₖ (H ∂ₖe(u), ∂ₖe(v)). In the scalar problem the "strain"
//! e is the gradient, C is A, and H is the identity. In elasticity e is the symmetric gradient, and H is C.
//!
//! Strains are in Mandel's notation, in which norms and eigenvalues mean something. Users see Voigt's.

mod constants;
mod isotropy;
mod mixtures;
mod potentials;

pub use constants::Constants;
pub(crate) use constants::von_mises;
pub(crate) use isotropy::Plane;
pub use mixtures::Moduli;
pub(crate) use mixtures::{Share, voigt};
pub(crate) use potentials::Potential;

use crate::tensor::{LARGEST, Subspace, Tensor, Vector};
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_1_SQRT_2;

/// Which equation is homogenized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Conduction or diffusion, with the coefficient A.
    #[default]
    Scalar,
    /// Linear elasticity, with the stiffness C.
    Elasticity,
}

impl Kind {
    /// The letter of the coefficient, in the problem file and in messages.
    pub fn letter(self) -> char {
        match self {
            Self::Scalar => 'A',
            Self::Elasticity => 'C',
        }
    }

    /// That letter with a bar, which stands for the homogenized limit.
    pub fn barred_letter(self) -> &'static str {
        match self {
            Self::Scalar => "Ā",
            Self::Elasticity => "C̄",
        }
    }

    /// The names of the entries of a coefficient of this size, by rows: `A11`, `A12` and so on.
    pub fn entry_names(self, size: usize) -> Vec<String> {
        (0..size * size).map(|entry| format!("{}{}{}", self.letter(), entry / size + 1, entry % size + 1)).collect()
    }

    /// Whether an entry, counted by rows, is more than the mirror image of another. A stiffness is symmetric.
    pub fn is_distinct(self, size: usize, entry: usize) -> bool {
        self == Self::Scalar || entry / size <= entry % size
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Physics {
    pub kind: Kind,
    /// Of the strains: 2 or 3. A flat material in three dimensions has fields that do not change along x₃.
    pub dimension: usize,
}

/// A point or a direction in space.
pub(crate) type Direction = [f64; 3];

impl Physics {
    pub const SCALAR: Self = Self { kind: Kind::Scalar, dimension: 2 };

    pub fn in_space(kind: Kind) -> Self {
        Self { kind, dimension: 3 }
    }

    /// Of the unknown function.
    pub fn components(self) -> usize {
        match self.kind {
            Kind::Scalar => 1,
            Kind::Elasticity => self.dimension,
        }
    }

    /// How many numbers a strain has. A cell has as many loads.
    pub fn strains(self) -> usize {
        match self.kind {
            Kind::Scalar => self.dimension,
            Kind::Elasticity => self.dimension * (self.dimension + 1) / 2,
        }
    }

    /// The entry of the strain that a `component`'s derivative along `axis` adds to, and with what factor.
    #[inline]
    pub fn strain_entry(self, component: usize, axis: usize) -> (usize, f64) {
        match self.kind {
            Kind::Elasticity if component != axis => {
                // Voigt's order ends with 23, 13 and 12.
                (self.strains() - component - axis, FRAC_1_SQRT_2)
            }
            _ => (axis, 1.0),
        }
    }

    /// Each component with each axis, and with its [`Self::strain_entry`].
    pub fn terms(self) -> impl Iterator<Item = (usize, usize, usize, f64)> {
        (0..self.components() * self.dimension).map(move |index| {
            let (component, axis) = (index / self.dimension, index % self.dimension);
            let (entry, factor) = self.strain_entry(component, axis);
            (component, axis, entry, factor)
        })
    }

    /// Whether H is C. If so, ι is a true length.
    pub fn higher_term_has_coefficient(self) -> bool {
        self.kind == Kind::Elasticity
    }

    /// Whether a rotation, besides a constant, has no strain.
    pub fn has_rotations(self) -> bool {
        self.kind == Kind::Elasticity
    }

    pub fn letter(self) -> char {
        self.kind.letter()
    }

    /// The name of one component of a field: its `stem` alone, if there is only one.
    pub fn field_name(self, stem: &str, component: usize) -> String {
        if self.components() == 1 { stem.into() } else { format!("{stem}{}", component + 1) }
    }

    /// The entries of a stress that are given: each one's place in Voigt's order for three dimensions, and its name.
    pub fn stress_names(self) -> impl Iterator<Item = (usize, String)> {
        let indices = ["11", "22", "33", "23", "13", "12"].into_iter().enumerate();
        let given = indices.filter(move |(_, indices)| self.dimension == 3 || !matches!(*indices, "23" | "13"));
        given.map(|(entry, indices)| (entry, format!("stress{indices}")))
    }

    /// What is drawn of a cell beside its coefficient.
    pub fn cell_field_names(self) -> Vec<String> {
        let numbered = |stem: String| (1..=self.dimension).map(move |number| format!("{stem}{number}"));
        match self.kind {
            Kind::Scalar => numbered("flux".into()).flat_map(numbered).chain(numbered("chi".into())).collect(),
            Kind::Elasticity => {
                let stresses = self.stress_names().map(|(_, name)| name);
                stresses.chain(["vonMises".into()]).chain(numbered("u".into())).collect()
            }
        }
    }

    /// Over what length the higher term rounds off a kink, in a phase whose coefficient has this size.
    pub fn layer_width(self, iota: f64, coefficient: f64) -> f64 {
        if self.higher_term_has_coefficient() { iota } else { iota / coefficient.sqrt() }
    }

    /// The strain of a function whose components have these gradients.
    #[inline]
    pub fn strain(self, gradient: impl Fn(usize) -> [f64; 2]) -> Vector {
        let mut strain = [0.0; LARGEST];
        for component in 0..self.components() {
            for (axis, derivative) in gradient(component).into_iter().enumerate() {
                let (entry, factor) = self.strain_entry(component, axis);
                strain[entry] += factor * derivative;
            }
        }
        strain
    }

    /// The transpose of [`Self::strain`]. Of a stress it gives one component's flux, and of a strain that component's
    /// gradient in the function that has this strain and no rotation.
    #[inline]
    pub fn row(self, tensor: &Vector, component: usize) -> [f64; 2] {
        [0, 1].map(|axis| {
            let (entry, factor) = self.strain_entry(component, axis);
            factor * tensor[entry]
        })
    }

    /// The strain of `amplitude` times a function whose gradient is `direction`.
    pub fn dyad(self, amplitude: Direction, direction: Direction) -> Vector {
        let mut strain = [0.0; LARGEST];
        for (component, axis, entry, factor) in self.terms() {
            strain[entry] += factor * amplitude[component] * direction[axis];
        }
        strain
    }

    /// The strains by which two layers with this normal can differ.
    pub fn jumps_across(self, [first, second]: [f64; 2]) -> Subspace {
        self.jumps_in_space([first, second, 0.0])
    }

    pub fn jumps_in_space(self, normal: Direction) -> Subspace {
        Subspace::spanned_by(self.strains(), AXES.map(|amplitude| self.dyad(amplitude, normal)))
    }

    /// The strains that stretch a solid which runs on without end along these directions of the plane, and along x₃ if
    /// there is one.
    pub fn carried(self, in_plane: &[[f64; 2]]) -> Subspace {
        let in_plane = in_plane.iter().map(|&[first, second]| [first, second, 0.0]);
        let directions = Vec::from_iter(in_plane.chain((self.dimension == 3).then_some(AXES[2])));
        Subspace::spanned_by(self.strains(), self.stretching(&directions))
    }

    /// Strains that span those which stretch a connected solid that runs on along these `directions`.
    pub fn stretching(self, directions: &[Direction]) -> Vec<Vector> {
        let amplitudes = if self.has_rotations() { directions } else { &AXES[..1] };
        amplitudes.iter().flat_map(|&amplitude| directions.iter().map(move |&to| self.dyad(amplitude, to))).collect()
    }

    /// By what factor each entry of a strain changes when the material is reflected along the flipped axes.
    pub fn reflection(self, [first, second]: [bool; 2]) -> Vector {
        self.reflection_in_space([first, second, false])
    }

    pub fn reflection_in_space(self, flipped: [bool; 3]) -> Vector {
        let sign = |axis: usize| if flipped[axis] { -1.0 } else { 1.0 };
        let mut signs = [1.0; LARGEST];
        for (component, axis, entry, _) in self.terms() {
            signs[entry] = sign(axis) * if self.has_rotations() { sign(component) } else { 1.0 };
        }
        signs
    }

    /// An entry of a strain in Mandel's notation over the same in Voigt's, whose shears are engineering ones. For a
    /// stress it is the other way round.
    pub fn voigt_factor(self, entry: usize) -> f64 {
        if entry < self.dimension { 1.0 } else { FRAC_1_SQRT_2 }
    }

    /// The same for an entry of a coefficient: Voigt's over Mandel's.
    pub fn voigt_factor_at(self, row: usize, column: usize) -> f64 {
        // The square of the rounded factor is not exactly a half.
        if row.min(column) >= self.dimension { 0.5 } else { self.voigt_factor(row) * self.voigt_factor(column) }
    }

    /// A coefficient as users see it.
    pub fn to_voigt(self, mandel: Tensor) -> Tensor {
        Tensor::from_fn(mandel.size(), |i, j| self.voigt_factor_at(i, j) * mandel[(i, j)])
    }

    /// Undoes [`Self::to_voigt`].
    pub fn to_mandel(self, voigt: Tensor) -> Tensor {
        Tensor::from_fn(voigt.size(), |i, j| voigt[(i, j)] / self.voigt_factor_at(i, j))
    }

    /// The relative error in Voigt's notation, of a matrix with this relative `error` in Mandel's.
    pub fn error_in_voigt(self, mandel: Tensor, error: f64) -> f64 {
        let voigt = self.to_voigt(mandel);
        // No entry grows on the way, and none shrinks by more than half.
        if voigt == mandel { error } else { error * ((1.0 + 3.0 * error) * mandel.norm() / voigt.norm()).min(2.0) }
    }
}

pub(crate) const AXES: [Direction; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
