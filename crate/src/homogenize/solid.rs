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
    /// The share of the period that islands take, which carry nothing in the plane.
    pub isolated: f64,
    /// Unit vectors that span the directions in which it connects: none, one or two.
    pub directions: Vec<Point>,
}

impl Solid {
    /// For a form that has no voids left in its mesh.
    pub(crate) fn on_mesh(form: &Form) -> Result<Self> {
        let mesh = form.tiling.mesh();
        let Connections { outline, mut windings, .. } = Connections::of(&mesh);
        let mut tables = ShapeTables::new(ElementKind::P1, form.rule(), 0.0);
        let [width, height] = outline.size();
        let mut solid =
            Self { fraction: 0.0, isolated: 0.0, directions: windings.whole_reach().directions([width, height]) };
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

    pub(crate) fn warning(&self) -> Option<String> {
        match self.directions[..] {
            [] => Some(format!(
                "The solid does not connect in any direction of the plane: all of it, {} of the period, is islands.",
                percent(self.fraction)
            )),
            [direction] => {
                let along = match direction {
                    [_, 0.0] => "x1".into(),
                    [0.0, _] => "x2".into(),
                    [first, second] => format!("({}, {})", brief(first), brief(second)),
                };
                Some(format!("The solid connects only along {along}, so it carries nothing across that direction."))
            }
            _ => None,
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
        let coefficient = material.tensor_of(phase, x, x)?;
        let conductivity = coefficient[(0, 0)];
        let along = |axis: usize| {
            let connects = axis == 2 || self.directions.iter().any(|direction| direction[axis] != 0.0);
            connects.then(|| self.fraction * conductivity / effective[(axis, axis)])
        };
        let is_isotropic = coefficient == conductivity * Tensor::identity(coefficient.size());
        Ok(is_isotropic.then(|| (0..effective.size()).map(along).collect()))
    }
}

/// The strains that a material carries: all, unless its `solid` has voids.
pub(crate) fn carried(physics: Physics, solid: Option<&Solid>) -> Subspace {
    let in_plane = solid.map_or(&[[1.0, 0.0], [0.0, 1.0]][..], |solid| &solid.directions);
    physics.carried(in_plane)
}
