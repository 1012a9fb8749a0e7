//! The fine-scale problem on the solid alone.
//!
//! The large-scale problem has its source on every unit of the material, and its fluxes on every unit of a side, voids
//! included. The solid must bear the same totals, so they are divided by its share.

use crate::element::ElementKind;
use crate::error::{Error, Result};
use crate::fem::Space;
use crate::formula::Expression;
use crate::homogenize::load::{Body, Source, held_triangles};
use crate::homogenize::setting::SideCondition;
use crate::mesh::{Carved, Edges, Mesh, Region, Tiling, distance, undirected};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The side that the voids' walls are. No user can give this name to another.
const WALLS: &str = "\0walls";

pub(super) const WARNING: &str = "Voids bear no load, so the solid takes the source and the loads on the sides divided by \
    its share of the domain and of each side. Parts of it that no side holds are left out.";

pub(super) struct OnSolid {
    pub region: Region,
    pub body: Body,
    pub sources: Vec<Source>,
}

/// `solid` is carved from the mesh of the `whole` region.
pub(super) fn on_solid(whole: &Region, solid: Carved, body: &Body, sources: Vec<Source>) -> Result<OnSolid> {
    let mut body = body.clone();
    for setting in &mut body.components {
        setting.sides.push((WALLS.into(), SideCondition::Flux(Expression::constant(0.0))));
    }
    let mesh = whole.tiling.mesh();
    let region = carved_region(whole, &mesh, &solid);
    let space = Space::new(region.tiling.mesh(), ElementKind::P1);
    let is_held = held_triangles(&space, &only_present(&body, &region).held(&region, &space)?);
    let mut is_kept = vec![false; mesh.triangles.len()];
    solid.kept.iter().zip(is_held).for_each(|(&triangle, is_held)| is_kept[triangle as usize] = is_held);
    let solid = mesh.carved(|triangle| is_kept[triangle]);
    if solid.kept.is_empty() {
        return Err(Error::refused("macro.boundary", "no part of the solid connects to sides that hold it in place"));
    }
    let region = carved_region(whole, &mesh, &solid);

    let area = |mesh: &Mesh| (0..mesh.triangles.len()).map(|index| mesh.triangle(index).curved_area()).sum::<f64>();
    let share = area(&solid.mesh) / area(&mesh);
    let scaled = |source: Source| match source {
        Source::Given(source) => Ok(Source::Given(source.times(share.recip()))),
        _ => Err(Error::refused(
            "macro.solution",
            "`direct` cannot derive a source for a material with voids; give `source`",
        )),
    };
    let sources = sources.into_iter().map(scaled).collect::<Result<_>>()?;
    let names = Vec::from_iter(body.setting().sides.iter().map(|side| side.0.clone()));
    for (name, condition) in body.components.iter_mut().flat_map(|setting| &mut setting.sides) {
        let [of_solid, of_whole] = [&region, whole].map(|region| length(region, name, &names));
        if of_solid == 0.0 && name != WALLS && name != "rest" {
            return Err(Error::refused(
                format!("macro.boundary.{name}"),
                "no solid that is held connects to this side",
            ));
        } else if let (SideCondition::Flux(flux), true) = (condition, of_solid > 0.0) {
            *flux = flux.times(of_whole / of_solid);
        }
    }
    Ok(OnSolid { body: only_present(&body, &region), region, sources })
}

/// Without the sides that have no edge in the solid. `rest` may well have none.
fn only_present(body: &Body, region: &Region) -> Body {
    let mut body = body.clone();
    let is_present =
        |name: &str| name == "rest" || region.sides.iter().any(|side| side.0 == name && !side.1.is_empty());
    body.components.iter_mut().for_each(|setting| setting.sides.retain(|side| is_present(&side.0)));
    body
}

/// Of one of the sides with these `names`, in the mesh's unit.
fn length(region: &Region, name: &str, names: &[String]) -> f64 {
    let mesh = region.tiling.mesh();
    let length = |ends: &[u32; 2]| distance(mesh.vertices[ends[0] as usize], mesh.vertices[ends[1] as usize]);
    let edges_of = |is_wanted: &dyn Fn(&String) -> bool| {
        let sides = region.sides.iter().filter(|side| is_wanted(&side.0));
        BTreeSet::from_iter(sides.flat_map(|side| side.1.iter().copied().map(undirected)))
    };
    if name != "rest" {
        return edges_of(&|own| own == name).iter().map(length).sum();
    }
    let named = edges_of(&|own| names.contains(own));
    let edges = Edges::of(&mesh);
    edges
        .boundary()
        .map(|edge| undirected(edges.ends[edge]))
        .filter(|ends| !named.contains(ends))
        .map(|ends| length(&ends))
        .sum()
}

/// The `whole` region's sides as far as they are solid, and the walls.
fn carved_region(whole: &Region, mesh: &Mesh, solid: &Carved) -> Region {
    let [whole_edges, edges] = [mesh, &solid.mesh].map(Edges::of);
    let mut by_old_ends = FxHashMap::default();
    let mut walls = Vec::new();
    for (edge, &(triangle, side)) in edges.owners.iter().enumerate() {
        let old = whole_edges.of_triangles[solid.kept[triangle as usize] as usize][usize::from(side)] as usize;
        by_old_ends.insert(undirected(whole_edges.ends[old]), edges.ends[edge]);
        if edges.on_boundary[edge] && !whole_edges.on_boundary[old] {
            walls.push(edges.ends[edge]);
        }
    }
    let solid_part = |(name, ends): &(String, Vec<[u32; 2]>)| {
        (name.clone(), ends.iter().filter_map(|&ends| by_old_ends.get(&undirected(ends)).copied()).collect())
    };
    let sides = whole.sides.iter().map(solid_part).chain([(WALLS.into(), walls)]).collect();
    Region { tiling: Tiling::Mesh(Arc::new(solid.mesh.clone())), placement: whole.placement, sides }
}
