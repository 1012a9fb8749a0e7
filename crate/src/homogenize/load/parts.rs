//! Parts of a domain that no given value holds, on which u is fixed only up to a constant or a rigid motion.

use crate::element::CENTROID;
use crate::error::{Error, Result};
use crate::fem::Space;
use crate::import::mesh::near;
use crate::mesh::{Partition, Placement, Point, Windings, bounding_box};
use rustc_hash::{FxHashMap, FxHashSet};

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

/// A way in which a part can move without strain.
#[derive(Clone, Copy)]
enum Motion {
    Along(usize),
    Turning,
}

/// For each triangle, how its part can move, if `held` are the edges on which each component is given. Parts that touch
/// only at a point turn about it, so they do not hold each other.
fn motions(space: &Space, held: &[Vec<usize>]) -> Vec<Option<Motion>> {
    /// Points that are nearer than this share of the domain's size to one line give no lever.
    const IN_LINE: f64 = 1e-7;
    let edges = space.edges();
    let mut parts = Windings::of_triangles(edges, &[]);
    // By part and component, the least and the greatest coordinate across that component at which it is given.
    let mut levers = FxHashMap::<(u32, usize), [f64; 2]>::default();
    for (component, edge) in
        held.iter().enumerate().flat_map(|(component, own)| own.iter().map(move |&edge| (component, edge)))
    {
        let (part, _) = parts.place(edges.owners[edge].0);
        for across in edges.ends[edge].map(|end| space.mesh.vertices[end as usize][1 - component]) {
            let [least, most] = levers.entry((part, component)).or_insert([across; 2]);
            (*least, *most) = (least.min(across), most.max(across));
        }
    }
    let [low, high] = bounding_box(&space.mesh.vertices);
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    let motion = |triangle: u32| {
        let (part, _) = parts.place(triangle);
        let has_lever =
            |component: usize| levers.get(&(part, component)).map(|[least, most]| most - least > IN_LINE * size);
        let sliding = (0..held.len()).find(|&component| has_lever(component).is_none()).map(Motion::Along);
        sliding
            .or((held.len() == 2 && (0..2).all(|component| has_lever(component) == Some(false)))
                .then_some(Motion::Turning))
    };
    (0..space.mesh.triangles.len() as u32).map(motion).collect()
}

/// Whether each triangle is in a part that the `held` edges of each component keep in place.
pub(crate) fn held_triangles(space: &Space, held: &[Vec<usize>]) -> Vec<bool> {
    motions(space, held).iter().map(Option::is_none).collect()
}

/// Refuses an elastic body, or a part of one, that is free to move.
pub(super) fn check_rigid(space: &Space, placement: Placement, held: &[Vec<usize>]) -> Result<()> {
    let motions = motions(space, held);
    let Some((triangle, motion)) = motions.iter().enumerate().find_map(|(index, own)| Some((index, (*own)?))) else {
        return Ok(());
    };
    let subject = if motions.iter().all(Option::is_some) {
        "the body".into()
    } else {
        format!("the part of the body {}", near(&placement, space.mesh.triangle(triangle).point(CENTROID)))
    };
    let message = match motion {
        Motion::Along(axis) => {
            format!("{subject} is free to move along x{0}; give one of its sides a `displacement`, or `u{0}`", axis + 1)
        }
        Motion::Turning => format!("{subject} is free to turn; give one of its sides a `displacement`"),
    };
    Err(Error::refused("macro.boundary", message))
}
