//! What the method is asked to solve, in plain numbers. Lengths are in the user's unit.

use crate::element::ElementKind;
use crate::formula::Expression;
use crate::import::mesh::MeshFile;
use crate::material::Material;
use crate::mesh::Point;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Which limit the effective matrix has as ε → 0, for ι = με^γ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Regime {
    /// γ < 1: the mean of A.
    Mean,
    /// γ = 1, or ι given as a number: the periodic matrix at this ι/ε.
    Balanced,
    /// γ > 1, or ι = 0: the classical homogenized matrix.
    Classical,
}

/// A material with its two small lengths.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Medium {
    pub material: Arc<Material>,
    pub epsilon: f64,
    pub iota: f64,
    pub regime: Regime,
}

impl Medium {
    /// ℓ = ι/ε, the only way in which ι enters a problem written in periods.
    pub fn ratio(&self) -> f64 {
        self.iota / self.epsilon
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Boundary {
    Essential,
    Natural,
    Free,
    Periodic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Averaging {
    Plain,
    Weighted,
}

/// Whether a cell sees A(x, x/ε) or A(centre, x/ε).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Slow {
    Varying,
    Frozen,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cell {
    pub medium: Medium,
    pub center: Point,
    pub delta: f64,
    /// δ/h, rounded up.
    pub squares: usize,
    pub boundary: Boundary,
    pub element: ElementKind,
    pub averaging: Averaging,
    pub slow: Slow,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Domain {
    Square,
    LShape,
    Disc,
    Polygon(Vec<Point>),
    Mesh(Arc<MeshFile>),
}

/// Where the macro solve takes its coefficient from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Coefficient {
    Cells,
    Periodic,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum SideCondition {
    Value(Expression),
    Flux(Expression),
}

/// What drives the large-scale problem. The expressions are in x alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Load {
    Source(Expression),
    /// A chosen ū, from which the source is derived.
    Solution(Expression),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Macro {
    pub domain: Domain,
    /// H. Without it, a sixteenth of the domain's width.
    pub width: Option<f64>,
    pub degree: usize,
    pub coefficient: Coefficient,
    pub load: Load,
    /// By side, under the name and in the order that the user gave.
    pub sides: Vec<(String, SideCondition)>,
    pub probes: Vec<Point>,
}
