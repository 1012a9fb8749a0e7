//! Finite elements on triangles, one to a file.

mod hct;
mod jet;
mod lagrange;
mod ntw;
mod powell_sabin;
mod specht;

pub use jet::Jet;

use crate::mesh::{Barycentric, Triangle};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ElementKind {
    Specht,
    Hct,
    PowellSabin,
    Ntw,
    P1,
    P2,
}

impl ElementKind {
    /// Whether it has no second derivatives, and so can follow a kink.
    pub fn is_lagrange(self) -> bool {
        matches!(self, Self::P1 | Self::P2)
    }
}

impl std::ops::Deref for ElementKind {
    type Target = dyn Element;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Specht => &specht::Specht,
            Self::Hct => &hct::ReducedHct,
            Self::PowellSabin => &powell_sabin::ReducedPowellSabin,
            Self::Ntw => &ntw::NilssenTaiWinther,
            Self::P1 => &lagrange::P1,
            Self::P2 => &lagrange::P2,
        }
    }
}

/// What an unknown stands for. Boundary conditions read this, and name no element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// At a vertex, or the middle of an edge.
    Value,
    /// Along a coordinate axis, at a vertex.
    Derivative(usize),
    /// The mean over an edge of the derivative along [`shared_normal`].
    NormalMoment,
}

const VALUE_AND_GRADIENT: &[Meaning] = &[Meaning::Value, Meaning::Derivative(0), Meaning::Derivative(1)];

/// No element has more shape functions.
pub const MOST_SHAPES: usize = 9;

/// Shape functions at one point: those of each vertex, then those of each edge, then zeros.
pub type Shapes = [Jet; MOST_SHAPES];

/// Part of a triangle, by its corners.
pub type Piece = [Barycentric; 3];

pub const CORNERS: Piece = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
pub const MIDDLES: Piece = [[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];
pub const CENTROID: Barycentric = [1.0 / 3.0; 3];

pub trait Element {
    fn on_vertices(&self) -> &'static [Meaning];

    fn on_edges(&self) -> &'static [Meaning] {
        &[]
    }

    /// The parts of the triangle on which the shape functions are polynomials.
    fn pieces(&self) -> Vec<Piece> {
        vec![CORNERS]
    }

    /// Derivatives are those on the straight triangle. Where pieces meet, either may be taken.
    fn shapes(&self, triangle: &Triangle, at: Barycentric) -> Shapes;

    fn count(&self) -> usize {
        3 * (self.on_vertices().len() + self.on_edges().len())
    }
}

/// The unit normal of an edge that both its triangles agree on, across a period too.
pub fn shared_normal(triangle: &Triangle, edge: usize) -> [f64; 2] {
    let [x, y] = triangle.edge(edge);
    // No mesh favours this direction, so rounding never decides the sign.
    let length = x.hypot(y).copysign(x + y / std::f64::consts::PI);
    [y / length, -x / length]
}
