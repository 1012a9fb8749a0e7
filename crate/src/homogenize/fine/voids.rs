//! Voids, which are no part of the mesh, and how the solid that is left connects across the period.

use super::sampler::fitted_phases;
use super::{Averages, Border, Form};
use crate::error::{Error, Result};
use crate::mesh::{Carved, Edges, Facing, Mesh, Outline, Point, Reach, Tiling, Windings};
use crate::tensor::{Subspace, Tensor};
use std::collections::BTreeMap;
use std::sync::Arc;

/// On pixels, which are integrated exactly, a triangle with a smaller share of solid has a nearly singular matrix.
const LEAST_OF_PIXELS: f64 = 0.05;
/// Elsewhere it takes half of the quadrature points to fix a triangle's unknowns.
const LEAST_OF_POINTS: f64 = 0.5;

impl Form {
    /// The phase at each of the `points`, of which every triangle in turn has the same number.
    pub(crate) fn phases_at(&self, points: &[Point]) -> Result<Vec<u32>> {
        if let Some(phases) = fitted_phases(&self.material, &self.tiling) {
            return Ok(phases
                .iter()
                .flat_map(|&phase| std::iter::repeat_n(phase, points.len() / phases.len()))
                .collect());
        }
        let (x, y): (Vec<_>, Vec<_>) =
            points.iter().map(|&p| (self.frame.slow(p), self.frame.fast(p, &self.material))).unzip();
        self.material.phases_at(&x, &y)
    }

    /// The share of each triangle that is solid.
    pub(crate) fn solid_shares(&self) -> Result<Vec<f64>> {
        if let Some(phases) = fitted_phases(&self.material, &self.tiling) {
            let laws = self.material.laws();
            return Ok(phases.iter().map(|&phase| f64::from(!laws[phase as usize].is_void())).collect());
        }
        let material = Arc::new(self.material.solid_indicator());
        let border = Border::Averages(Averages { free: false, weighted: false, area: 1.0 });
        let indicator = Self { material, border, tiling: self.tiling.clone(), ..*self };
        let mut shares = Vec::new();
        indicator
            .integrate(|one| one, |index, solid| shares.push(solid[(0, 0)] / self.tiling.triangle(index).area()))?;
        Ok(shares)
    }

    /// The mesh of the solid alone. None if the material has no voids.
    pub(crate) fn solid_mesh(&self) -> Result<Option<Carved>> {
        if !self.material.has_voids() {
            return Ok(None);
        }
        let least = if self.material.image().is_some() { LEAST_OF_PIXELS } else { LEAST_OF_POINTS };
        let shares = self.solid_shares()?;
        let carved = self.tiling.mesh().carved(|index| shares[index] >= least);
        if carved.kept.is_empty() {
            return Err(Error::refused("material", "there is nothing but void, so nothing connects"));
        }
        Ok(Some(carved))
    }

    pub(crate) fn without_voids(self) -> Result<Self> {
        Ok(match self.solid_mesh()? {
            Some(carved) => Self { tiling: Tiling::Mesh(Arc::new(carved.mesh)), ..self },
            None => self,
        })
    }

    /// The strains that a period on this mesh carries. Its effective matrix is zero on all others.
    pub(crate) fn carried(&self) -> Subspace {
        let physics = self.physics();
        if !self.material.has_voids() {
            return physics.carried(&Reach::Everywhere.directions([1.0; 2]));
        }
        let Connections { outline, windings, .. } = Connections::of(&self.tiling.mesh());
        physics.carried(&windings.whole_reach().directions(outline.size()))
    }

    /// The periodic matrix at an infinite ι/ε, times the period's area. Each connected part has one strain then, which
    /// is the mean strain only in the directions in which that part runs on.
    pub(crate) fn rigid_integral(&self) -> Result<Tensor> {
        if !self.material.has_voids() {
            let mut sum = Tensor::default();
            return self.integrate(|own| own, |_, integral| sum = sum + integral).map(|()| sum);
        }
        let Connections { outline, mut windings, .. } = Connections::of(&self.tiling.mesh());
        let mut by_part = BTreeMap::<u32, Tensor>::new();
        self.integrate(
            |own| own,
            |index, integral| {
                let sum = by_part.entry(windings.place(index as u32).0).or_default();
                *sum = *sum + integral;
            },
        )?;
        let mut carried = |part: u32| self.physics().carried(&windings.reach(part).directions(outline.size()));
        Ok(by_part.into_iter().map(|(part, integral)| carried(part).relaxed(integral)).sum())
    }
}

/// A mesh of a period's solid, with opposite sides joined.
pub(crate) struct Connections {
    pub outline: Outline,
    pub facing: Vec<Facing>,
    /// Of the triangles.
    pub windings: Windings,
}

impl Connections {
    pub fn of(mesh: &Mesh) -> Self {
        Self::with_edges(mesh, &Edges::of(mesh))
    }

    pub fn with_edges(mesh: &Mesh, edges: &Edges) -> Self {
        let outline = Outline::of(mesh);
        let facing = outline.facing(mesh, edges);
        Self { windings: Windings::of_triangles(edges, &facing), outline, facing }
    }
}
