//! The sides through which a flux leaves the domain.

use super::sides::Face;
use crate::element::Meaning;
use crate::fem::Space;
use serde::{Deserialize, Serialize};

/// What the fluxes need to know of the sides, once u is known.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Outlets {
    /// For each entry of `macro.boundary`, the total over its edges on which the flux is given.
    pub given: Vec<f64>,
    pub held: Vec<HeldEdge>,
}

/// An edge on which u is given, so that its flux is unknown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct HeldEdge {
    pub faces: Vec<Face>,
    /// The entries of `macro.boundary` that hold it.
    pub members: Vec<usize>,
}

/// The unknowns along a face that are values of u, each with its place among the triangle's shape functions.
pub(super) fn value_unknowns(space: &Space, face: Face) -> impl Iterator<Item = (usize, usize)> {
    let own = space.unknowns_of(face.triangle);
    let sites = space.sites_of_edge(space.edges().of_triangles[face.triangle][face.side] as usize);
    let unknowns = sites.into_iter().flat_map(|site| site.unknowns().zip(site.meanings));
    unknowns.filter(|(_, meaning)| **meaning == Meaning::Value).map(move |(unknown, _)| {
        let slot = own.iter().position(|&candidate| candidate as usize == unknown);
        (unknown, slot.expect("a face's unknowns are its triangle's"))
    })
}
