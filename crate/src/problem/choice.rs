//! The names that the problem file gives to the method's choices.

use crate::element::ElementKind;
use crate::formula::untypeset;
use crate::homogenize::setting::{Averaging, Boundary, Coefficient, Domain, Regime, Slow};
use crate::homogenize::voxel::Method;
use crate::material::Origin;
use crate::physics::{Kind, Plane};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// How an image fills the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tiling {
    Repeat,
    Mirror,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ShapeKind {
    Disc,
    Ellipse,
    Rectangle,
    Polygon,
    Sphere,
    Box,
    Cylinder,
    Region,
}

impl ShapeKind {
    pub fn is_solid(self) -> bool {
        self as usize >= Self::Sphere as usize
    }
}

/// What `cell.element` names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Element {
    OnTriangles(ElementKind),
    OnVoxels(Method),
}

impl Named for Element {
    const NAMES: &[&str] = &["specht", "hct", "powell-sabin", "ntw", "p1", "p2", "q1", "fv"];
    const VALUES: &[Self] = &[
        Self::OnTriangles(ElementKind::Specht),
        Self::OnTriangles(ElementKind::Hct),
        Self::OnTriangles(ElementKind::PowellSabin),
        Self::OnTriangles(ElementKind::Ntw),
        Self::OnTriangles(ElementKind::P1),
        Self::OnTriangles(ElementKind::P2),
        Self::OnVoxels(Method::Trilinear),
        Self::OnVoxels(Method::FiniteVolumes),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CellMesh {
    Grid,
    Unstructured,
}

/// The command that gives each matrix of a sweep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Swept {
    #[default]
    Limit,
    Cell,
}

/// The error that a study measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// Of A_H against Ā, relative, in the Frobenius norm.
    Effective,
    /// Of u_H, in the H¹ seminorm.
    H1,
    /// Of u_H, in the L² norm.
    L2,
    /// Of the cell's solution, against a finer mesh.
    Energy,
    /// The standard deviation of ½ tr A_H over seeds, relative to its mean.
    Spread,
    /// Of u_H against the fine-scale solution, in the L² norm.
    Direct,
    /// Of the reconstruction against the fine-scale solution, in the H¹ seminorm.
    Reconstruction,
    /// Of the cell's solution against that at ι = 0, in the H¹ seminorm.
    Classical,
}

pub(super) trait Named: Clone + PartialEq + 'static {
    const NAMES: &[&str];
    const VALUES: &[Self];

    fn name(&self) -> &'static str {
        Self::VALUES.iter().position(|value| value == self).map_or("", |place| Self::NAMES[place])
    }
}

macro_rules! names {
    ($($type:ident { $($name:literal: $variant:ident),+ })+) => {
        $(impl Named for $type {
            const NAMES: &[&str] = &[$($name),+];
            const VALUES: &[Self] = &[$(Self::$variant),+];
        })+
    };
}

names! {
    Kind { "scalar": Scalar, "elasticity": Elasticity }
    Plane { "strain": Strain, "stress": Stress }
    Tiling { "repeat": Repeat, "mirror": Mirror }
    Origin { "center": Center, "corner": Corner }
    ShapeKind {
        "disc": Disc, "ellipse": Ellipse, "rectangle": Rectangle, "polygon": Polygon,
        "sphere": Sphere, "box": Box, "cylinder": Cylinder, "region": Region
    }
    Boundary { "essential": Essential, "natural": Natural, "free": Free, "periodic": Periodic }
    Averaging { "plain": Plain, "weighted": Weighted }
    Slow { "varying": Varying, "frozen": Frozen }
    Domain { "square": Square, "l-shape": LShape, "disc": Disc }
    Coefficient { "cells": Cells, "periodic": Periodic }
    CellMesh { "grid": Grid, "unstructured": Unstructured }
    Swept { "limit": Limit, "cell": Cell }
    Measure {
        "effective": Effective, "h1": H1, "l2": L2, "energy": Energy, "spread": Spread,
        "direct": Direct, "reconstruction": Reconstruction, "classical": Classical
    }
    Regime { "mean": Mean, "balanced": Balanced, "classical": Classical }
}

/// A choice by its name, which is read in any letter case and written in lower case.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice<T>(pub T);

impl<T: Named> Serialize for Choice<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.0.name())
    }
}

impl<'de, T: Named> Deserialize<'de> for Choice<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let given = serde_json::Value::deserialize(input)?;
        let word = given.as_str().map_or_else(|| given.to_string(), |word| word.chars().map(untypeset).collect());
        let place = T::NAMES.iter().position(|name| name.eq_ignore_ascii_case(word.trim()));
        place.map(|place| Self(T::VALUES[place].clone())).ok_or_else(|| de::Error::unknown_variant(&word, T::NAMES))
    }
}
