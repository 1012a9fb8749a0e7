//! The right-hand side of one component.

use super::outlets::{HeldEdge, Outlets, value_unknowns};
use super::{Density, Local, Sides, Source, edge_points};
use crate::error::Result;
use crate::fem::{ShapeTable, Space};
use crate::homogenize::setting::Macro;
use crate::mesh::{Placement, Region, dot};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The right-hand side of one component, element by element. The solution is the lifting of the boundary values plus a function that is
/// zero wherever they are given.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loading {
    pub source: Source,
    pub(super) placement: Placement,
    /// The fixed unknowns, with their values.
    pub lifting: Vec<(usize, f64)>,
    /// By triangle; most have none.
    pub(super) terms: FxHashMap<u32, BoundaryTerms>,
    pub(super) outlets: Outlets,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct BoundaryTerms {
    pub(super) lifting: Local,
    /// ∫gφ for a given flux g.
    pub(super) flux: Local,
    /// What integrating a derived source by parts leaves on the boundary.
    pub(super) by_parts: Local,
}

impl Loading {
    pub fn new(setting: &Macro, source: Source, region: &Region, space: &Space) -> Result<(Self, Sides)> {
        let (sides, placement) = (Sides::new(setting, region, space)?, region.placement);
        let lifting = sides.values(setting, placement, space)?;
        let mut terms = FxHashMap::<u32, BoundaryTerms>::default();
        let lifted: FxHashMap<u32, f64> =
            lifting.iter().filter(|given| given.1 != 0.0).map(|&(unknown, value)| (unknown as u32, value)).collect();
        for triangle in 0..if lifted.is_empty() { 0 } else { space.mesh.triangles.len() } {
            for (slot, unknown) in space.unknowns_of(triangle)[..space.element.count()].iter().enumerate() {
                if let Some(&value) = lifted.get(unknown) {
                    terms.entry(triangle as u32).or_default().lifting[slot] = value;
                }
            }
        }
        let sampler = source.sampler();
        let mut outlets = Outlets { given: vec![0.0; setting.sides.len()], held: Vec::new() };
        for side in &sides.edges {
            let flux = sides.given_flux(setting, placement, space, side)?;
            if let Some(moments) = flux {
                let total: f64 = value_unknowns(space, side.faces[0]).map(|(_, slot)| moments[slot]).sum();
                side.members.iter().for_each(|&member| outlets.given[member] += total);
            } else if !setting.sides.is_empty() {
                outlets.held.push(HeldEdge { faces: side.faces.clone(), members: side.members.clone() });
            }
            let points = edge_points(space, side.edge);
            let densities = sampler.at(&points.each_ref().map(|point| placement.place(point.point)))?;
            let mut by_parts = Local::default();
            // Inside the domain, the terms of the two faces cancel.
            for (point, density) in points.iter().zip(densities).filter(|_| side.faces.len() == 1) {
                let outflow = placement.unit * dot(density.flux, point.normal);
                by_parts.iter_mut().zip(&point.shapes).for_each(|(sum, shape)| *sum -= outflow * shape.value);
            }
            if flux.is_some() || by_parts != Local::default() {
                let terms = terms.entry(space.edges().owners[side.edge].0).or_default();
                terms.flux.iter_mut().zip(flux.unwrap_or_default()).for_each(|(sum, term)| *sum += term);
                terms.by_parts.iter_mut().zip(by_parts).for_each(|(sum, term)| *sum += term);
            }
        }
        drop(sampler);
        Ok((Self { source, placement, lifting, terms, outlets }, sides))
    }

    /// Whether triangles of one shape with the same A have the same load as this one.
    pub fn is_uniform_on(&self, triangle: u32) -> bool {
        self.source.is_constant() && !self.terms.contains_key(&triangle)
    }

    /// ∫fφ over one triangle, from the source's `densities` at the table's points.
    pub fn source_on(&self, triangle: u32, table: &ShapeTable, densities: &[Density]) -> Local {
        let unit = self.placement.unit;
        let mut load = self.terms.get(&triangle).map(|terms| terms.by_parts).unwrap_or_default();
        for ((shapes, weight), density) in table.shapes.iter().zip(&table.weights).zip(densities) {
            for (sum, shape) in load.iter_mut().zip(shapes) {
                *sum += weight * unit * (unit * density.source * shape.value + dot(density.flux, shape.gradient));
            }
        }
        load
    }
}
