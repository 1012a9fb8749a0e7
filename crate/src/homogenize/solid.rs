//! What is said of a porous material's solid: its share, where it connects, and its tortuosity.

use super::fine::{Connections, Form};
use crate::element::ElementKind;
use crate::error::{Result, brief, percent};
use crate::fem::ShapeTables;
use crate::formula::Variable;
use crate::material::Material;
use crate::mesh::{Point, Reach};
use crate::physics::{Kind, Physics};
use crate::tensor::{Subspace, Tensor};
use serde::{Deserialize, Serialize};

/// The part of a period that is no void.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Solid {
    /// Its share of the period.
    pub fraction: f64,
    /// The share of the period that islands take, which carry nothing. Those of a flat material carry along x3.
    pub isolated: f64,
    /// Unit vectors that span the directions in which it connects. Those of a flat material lie in its plane.
    pub directions: Vec<Vec<f64>>,
}

impl Solid {
    /// With no piece yet.
    pub(crate) fn empty<const D: usize>(directions: &[[f64; D]]) -> Self {
        Self { fraction: 0.0, isolated: 0.0, directions: directions.iter().map(|own| own.to_vec()).collect() }
    }

    /// For a form that has no voids left in its mesh.
    pub(crate) fn on_mesh(form: &Form) -> Result<Self> {
        let mesh = form.tiling.mesh();
        let Connections { outline, mut windings, .. } = Connections::of(&mesh);
        let mut tables = ShapeTables::new(ElementKind::P1, form.rule(), 0.0);
        let [width, height] = outline.size();
        let mut solid = Self::empty(&windings.whole_reach().directions([width, height]));
        for (index, share) in form.solid_shares()?.into_iter().enumerate() {
            let area: f64 = tables.get(index, &mesh.triangle(index)).weights.iter().sum();
            solid.add(share * area / (width * height), windings.reach(index as u32));
        }
        Ok(solid)
    }

    /// Adds a piece with this share of the period, whose part has this reach.
    pub(crate) fn add(&mut self, share: f64, reach: Reach) {
        self.fraction += share;
        if reach == Reach::Nowhere {
            self.isolated += share;
        }
    }

    /// For a flat material.
    pub(crate) fn warning(&self) -> Option<String> {
        self.warning_among(2)
    }

    /// For one that changes along so many `axes`.
    pub(crate) fn warning_among(&self, axes: usize) -> Option<String> {
        let in_words = |direction: &Vec<f64>| match direction.iter().position(|part| part.abs() == 1.0) {
            Some(axis) => format!("x{}", axis + 1),
            None => format!("({})", Vec::from_iter(direction.iter().copied().map(brief)).join(", ")),
        };
        let along = Vec::from_iter(self.directions.iter().map(in_words)).join(" and ");
        let of_plane = if axes == 2 { " of the plane" } else { "" };
        match self.directions.len() {
            0 => Some(format!(
                "The solid does not connect in any direction{of_plane}: all of it, {} of the period, is islands.",
                percent(self.fraction)
            )),
            count if count == axes => None,
            1 => Some(format!("The solid connects only along {along}, so it carries nothing across that direction.")),
            _ => Some(format!("The solid connects only along {along}, so it carries nothing across their plane.")),
        }
    }

    /// φa/Āᵢᵢ for each axis, if the solid is one isotropic conductor. There is none where nothing connects.
    pub(crate) fn tortuosity(
        &self,
        material: &Material,
        x: Point,
        effective: Tensor,
    ) -> Result<Option<Vec<Option<f64>>>> {
        let laws = material.laws();
        let mut conductors = (0..).zip(&laws).filter(|(_, law)| !law.is_void());
        let (Some((phase, law)), Kind::Scalar) = (conductors.next(), material.physics().kind) else { return Ok(None) };
        let varies =
            law.coefficient().iter().any(|entry| entry.depends_on(Variable::Y1) || entry.depends_on(Variable::Y2));
        if varies || conductors.any(|(_, other)| other.coefficient() != law.coefficient()) {
            return Ok(None);
        }
        Ok(self.tortuosity_of(material.tensor_of(phase, x, x)?, effective))
    }

    /// The same, for a solid that has this one `coefficient`.
    pub(crate) fn tortuosity_of(&self, coefficient: Tensor, effective: Tensor) -> Option<Vec<Option<f64>>> {
        let conductivity = coefficient[(0, 0)];
        let along = |axis: usize| {
            (effective[(axis, axis)] > 0.0).then(|| self.fraction * conductivity / effective[(axis, axis)])
        };
        let is_isotropic = coefficient == conductivity * Tensor::identity(coefficient.size());
        is_isotropic.then(|| (0..effective.size()).map(along).collect())
    }
}

/// The strains that a material carries: all, unless its `solid` has voids.
pub(crate) fn carried(physics: Physics, solid: Option<&Solid>) -> Subspace {
    let in_plane = |solid: &Solid| solid.directions.iter().map(|own| [own[0], own[1]]).collect();
    physics.carried(&solid.map_or(vec![[1.0, 0.0], [0.0, 1.0]], in_plane))
}
