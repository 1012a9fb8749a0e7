//! What the answers of several commands share.

use crate::error::Result;
use crate::homogenize::solid::{self, Solid};
use crate::material::Material;
use crate::mesh::Point;
use crate::physics::{Constants, Kind, Physics};
use crate::problem::Problem;
use crate::tensor::Tensor;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// What is read off an effective matrix.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Reading {
    /// Which equation the matrix belongs to.
    pub physics: Kind,
    /// In elasticity.
    #[serde(flatten)]
    pub constants: Option<Constants>,
    /// If the material has voids.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solid: Option<Solid>,
    /// Along each axis, if that solid is one isotropic conductor. There is none where nothing connects.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tortuosity: Option<Vec<Option<f64>>>,
}

impl Reading {
    /// For an `effective` matrix at `x`, in Mandel's notation. Unless it is `periodic`, it carries every strain.
    pub(super) fn new(
        material: &Material,
        x: Point,
        effective: Tensor,
        solid: Option<Solid>,
        periodic: bool,
    ) -> Result<Self> {
        let physics = material.physics();
        let carried = solid::carried(physics, solid.as_ref().filter(|_| periodic));
        let tortuosity = solid.as_ref().map_or(Ok(None), |solid| solid.tortuosity(material, x, effective))?;
        Ok(Self { physics: physics.kind, constants: physics.constants(effective, &carried), solid, tortuosity })
    }
}

/// The solution at one place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Value {
    /// In the scalar problem.
    Number(f64),
    /// A displacement.
    Pair([f64; 2]),
}

impl Value {
    /// The one number, or the two.
    pub fn components(&self) -> &[f64] {
        match self {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Pair(pair) => pair,
        }
    }

    /// From all components at each place in turn.
    pub(super) fn list(physics: Physics, numbers: &[f64]) -> Vec<Self> {
        let value =
            |own: &[f64]| if let &[first, second] = own { Self::Pair([first, second]) } else { Self::Number(own[0]) };
        numbers.chunks(physics.components()).map(value).collect()
    }
}

/// By side.
pub(super) type Fluxes = IndexMap<String, f64>;
pub(super) type Forces = Option<IndexMap<String, [f64; 2]>>;

/// The `totals` over the sides that the user named: fluxes in the scalar problem, and forces in elasticity.
pub(super) fn by_side(problem: &Problem, totals: &[f64]) -> (Fluxes, Forces) {
    let names = problem.large_scale.sides.iter().map(|side| side.0.clone());
    match problem.physics().kind {
        Kind::Scalar => (names.zip(totals.iter().copied()).collect(), None),
        Kind::Elasticity => {
            (Fluxes::new(), Some(names.take(problem.named_sides).zip(totals.as_chunks().0.iter().copied()).collect()))
        }
    }
}
