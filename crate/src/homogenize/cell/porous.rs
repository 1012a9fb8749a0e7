//! A cell's constraints when its mesh is of the solid alone, and so may be in several parts.

use super::held::is_held;
use crate::fem::{Constraint, Site, Space};
use crate::homogenize::fine::Connections;
use crate::homogenize::setting::Boundary;
use crate::mesh::{Facing, Outline, Partition, Reach, Windings, distance, minus};
use crate::physics::Physics;
use std::collections::{BTreeMap, BTreeSet};

/// For the periodic, the essential and the natural cell.
pub(super) fn constraints(boundary: Boundary, space: &Space, physics: Physics) -> Vec<(usize, Constraint)> {
    let mut ties = Partition::new(space.size());
    let mut held = BTreeSet::new();
    let (mut windings, held_parts) = if boundary == Boundary::Periodic {
        let connections = Connections::with_edges(&space.mesh, space.edges());
        connections.facing.iter().for_each(|facing| tie(space, facing, &mut ties));
        (connections.windings, BTreeSet::new())
    } else {
        let mut windings = Windings::of_triangles(space.edges(), &[]);
        let triangles = hold_sides(boundary, space, &mut held);
        let parts = triangles.into_iter().map(|triangle| windings.place(triangle).0).collect();
        (windings, parts)
    };

    let mut constraints = Vec::new();
    for component in 0..physics.components() {
        let first = component * space.size();
        constraints.extend(held.iter().map(|unknown| (first + unknown, Constraint::Zero)));
        let stand_ins = (0..space.size()).map(|unknown| (unknown, ties.part(unknown as u32) as usize));
        let tied = stand_ins.filter(|(unknown, stand_in)| unknown != stand_in);
        constraints.extend(tied.map(|(unknown, stand_in)| (first + unknown, Constraint::SameAs(first + stand_in))));
    }
    let mut pin = |vertex: u32, component: usize| {
        let value = ties.part(space.vertex_site(vertex as usize).first as u32) as usize;
        constraints.push((component * space.size() + value, Constraint::Zero));
    };
    for (part, [anchor, far]) in levers(space, &mut windings).into_iter().filter(|(part, _)| !held_parts.contains(part))
    {
        (0..physics.components()).for_each(|component| pin(anchor, component));
        // A part that winds round the period cannot turn.
        if physics.has_rotations() && windings.reach(part) == Reach::Nowhere {
            let [along, up] = minus(space.mesh.vertices[far as usize], space.mesh.vertices[anchor as usize]);
            pin(far, usize::from(along.abs() >= up.abs()));
        }
    }
    constraints
}

fn tie(space: &Space, facing: &Facing, ties: &mut Partition) {
    // Boundary edges run counterclockwise, so those that face each other run in opposite directions.
    let [low, [from, to, middle]] = facing.edges.map(|edge| space.sites_of_edge(edge));
    let unknowns = |sites: [Site; 3]| sites.into_iter().flat_map(|site| site.unknowns());
    unknowns(low).zip(unknowns([to, from, middle])).for_each(|(low, high)| ties.join(low as u32, high as u32));
}

/// Adds the unknowns that are zero on the cell's sides to `held`, and gives the triangles along those.
fn hold_sides(boundary: Boundary, space: &Space, held: &mut BTreeSet<usize>) -> Vec<u32> {
    let edges = space.edges();
    let outline = Outline::of(&space.mesh);
    let on_sides = Vec::from_iter(edges.boundary().filter(|&edge| outline.side_of(&space.mesh, edges, edge).is_some()));
    for site in on_sides.iter().flat_map(|&edge| space.sites_of_edge(edge)) {
        let unknowns = site.unknowns().zip(site.meanings);
        held.extend(
            unknowns.filter(|(_, meaning)| is_held(boundary, &outline, site.point, **meaning)).map(|own| own.0),
        );
    }
    on_sides.into_iter().map(|edge| edges.owners[edge].0).collect()
}

/// For each part, one of its vertices and the one that is farthest from it within the same copy of the period.
fn levers(space: &Space, windings: &mut Windings) -> BTreeMap<u32, [u32; 2]> {
    let mesh = &space.mesh;
    let mut levers = BTreeMap::new();
    for (triangle, corners) in (0..).zip(&mesh.triangles) {
        let (part, copy) = windings.place(triangle);
        let [anchor, far] = levers.entry(part).or_insert([corners[0]; 2]);
        let length = |vertex: u32| distance(mesh.vertices[*anchor as usize], mesh.vertices[vertex as usize]);
        for &vertex in corners.iter().filter(|_| copy == [0; 2]) {
            if length(vertex) > length(*far) {
                *far = vertex;
            }
        }
    }
    levers
}
