//! Meshes of one period of a composite, and the periodic problem on them.

use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::fine::{Form, Frame};
use crate::homogenize::fitting::{self, fit, mesh_for};
use crate::homogenize::limit::{Effort, on_mesh};
use crate::material::{Composite, Material};
use crate::mesh::{Fineness, Fitted, Placement, Point, Room, Tiling};
use std::sync::Arc;

/// Of the first mesh, along a side of a square period.
pub(super) const SQUARES: f64 = 8.0;

/// Of the first mesh, in periods.
pub(super) fn mesh_width(composite: &Composite) -> f64 {
    composite.size()[1].sqrt().min(1.0) / SQUARES
}

/// For a mesh width of `step` periods, and edges along the interfaces that are `interface` widths long.
pub(super) fn fineness(element: ElementKind, step: f64, interface: f64) -> Fineness {
    let standard = fitting::fineness(element, step);
    let turn = if element == ElementKind::P2 { 0.4 } else { 0.55 };
    Fineness { interface, corner: interface * standard.corner, turn, ..standard }
}

pub(super) struct Meshes<'a> {
    pub composite: &'a Composite,
    pub frame: Frame,
    pub effort: Effort,
}

impl<'a> Meshes<'a> {
    pub fn new(composite: &'a Composite, x: Point, effort: Effort) -> Self {
        let step = mesh_width(composite);
        let placement = Placement { origin: [0.0; 2], unit: step };
        Self { composite, frame: Frame { placement, frozen: Some(x), phase: composite.start(), step }, effort }
    }

    /// In mesh widths.
    pub fn size(&self) -> Point {
        self.composite.size().map(|side| side / self.frame.step)
    }

    pub fn area(&self) -> f64 {
        self.size()[0] * self.size()[1]
    }

    /// With edges of at most `interface` mesh widths along the interfaces.
    pub fn mesh(&self, element: ElementKind, interface: f64) -> Result<Fitted> {
        let fineness = fineness(element, self.frame.step, interface);
        fit(Room::cell(self.size()), self.composite, &self.frame, &fineness, "material")
    }

    /// With its voids still in the mesh.
    pub fn form(&self, fitted: &Fitted, element: ElementKind, ratio: f64) -> Form {
        let material = Arc::new(Material::Composite(self.composite.clone()));
        on_mesh::form(material, Tiling::Mesh(Arc::new(mesh_for(element, fitted))), self.frame, element, ratio)
    }

    /// Each phase's share of the period, on a mesh that follows its curves.
    pub fn fractions(&self, fitted: &Fitted) -> Vec<f64> {
        let mesh = fitted.to_mesh(true);
        let mut fractions = vec![0.0; self.composite.paths().count()];
        for (index, &phase) in mesh.phases.iter().enumerate() {
            fractions[phase as usize] += mesh.triangle(index).curved_area() / self.area();
        }
        fractions
    }

    /// Spreads one number for each triangle of the solid over all triangles.
    pub fn on_all_triangles(&self, fitted: &Fitted, of_solid: Vec<f64>) -> Vec<f64> {
        let voids = self.composite.voids();
        let mut of_solid = of_solid.into_iter();
        let own = |&phase: &u32| if voids[phase as usize] { 0.0 } else { of_solid.next().unwrap_or_default() };
        fitted.mesh.phases.iter().map(own).collect()
    }
}
