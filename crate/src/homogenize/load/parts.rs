//! Parts of a domain that no given value holds, on which u is fixed only up to a constant.

use crate::element::CENTROID;
use crate::error::{Error, Result};
use crate::fem::Space;
use crate::import::mesh::near;
use crate::mesh::{Partition, Placement, Point};
use rustc_hash::FxHashSet;

/// Refuses a part that shares no vertex with the `held` edges, or with a part that does.
pub(super) fn check(space: &Space, placement: Placement, held: &[usize]) -> Result<()> {
    let held = held.iter().map(|&edge| space.edges().ends[edge][0]);
    let Some(point) = loose(space, &space.mesh.triangles, space.mesh.vertices.len(), held) else { return Ok(()) };
    let message = format!(
        "the part of the domain {} is joined to no side that has a `value`, so u is not fixed there; give one of its \
         sides a value, or join it to the rest",
        near(&placement, point)
    );
    Err(Error::refused("macro.boundary", message))
}

/// If a part is held only through a vertex. The equations can be solved then, but their solution does not converge.
pub(super) fn warning(space: &Space, placement: Placement, held: &[usize]) -> Option<String> {
    let edges = space.edges();
    let point = loose(space, &edges.of_triangles, edges.ends.len(), held.iter().map(|&edge| edge as u32))?;
    Some(format!(
        "The part of the domain {} has no side with a value, and touches the rest only at points. A point passes no \
         flux, so u there depends on the mesh: give one of its sides a value, or join it along an edge.",
        near(&placement, point)
    ))
}

/// A point of a triangle from which no chain of shared links leads to a `held` one. The links are vertices or edges.
fn loose(space: &Space, links: &[[u32; 3]], count: usize, held: impl Iterator<Item = u32>) -> Option<Point> {
    let mut parts = Partition::new(count);
    for &[first, second, third] in links {
        parts.join(first, second);
        parts.join(first, third);
    }
    let held = FxHashSet::from_iter(held.map(|link| parts.part(link)));
    let triangle = links.iter().position(|own| !held.contains(&parts.part(own[0])))?;
    Some(space.mesh.triangle(triangle).point(CENTROID))
}
