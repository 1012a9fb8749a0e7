//! Joining parts that were meshed apart, and finding those that overlap.

use super::contents::Contents;
use crate::mesh::{Buckets, Curve, Edges, Fitted, Locator, Point, midpoint, undirected};
use crate::sorting::Sorting;
use rustc_hash::{FxHashMap, FxHashSet};

/// The groups of edges, by their ends in the order of their triangle.
type FaceGroups = FxHashMap<[u32; 2], u32>;

/// Points within `radius` of each other touch. The error is a place that is covered twice.
///
/// The parts of an edge that is split are added to its `groups`.
pub(super) fn mend(
    fitted: &mut Fitted,
    groups: &mut FaceGroups,
    contents: &mut Contents,
    radius: f64,
) -> Result<(), Point> {
    split_at_hanging_nodes(fitted, groups, contents, radius);
    let mut sides = FxHashSet::default();
    for ends in fitted.mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if !sides.insert(ends) {
            let [from, to] = fitted.curve(ends).ends;
            return Err(midpoint(from, to));
        }
    }
    fitted.seams.retain(|&[from, to], seam| {
        (sides.contains(&[from, to]) || sides.contains(&[to, from])) && *seam != Default::default()
    });
    fitted.straighten_overbent();

    let mesh = fitted.to_mesh(true);
    let (locator, edges) = (Locator::new(&mesh), Edges::of(&mesh));
    let mut beyond = edges.boundary().map(|edge| fitted.curve(edges.ends[edge]).flanks(4.0 * radius)[0]);
    beyond.find(|&point| locator.find(point, 0.0).is_some()).map_or(Ok(()), Err)
}

/// Splits each triangle that has other triangles' vertices along an edge which it shares with none.
fn split_at_hanging_nodes(fitted: &mut Fitted, groups: &mut FaceGroups, contents: &mut Contents, radius: f64) {
    let edges = Edges::of(&fitted.mesh);
    let free: Vec<[u32; 2]> = edges.boundary().map(|edge| edges.ends[edge]).collect();
    let curves: Vec<Curve> = free.iter().map(|&ends| fitted.curve(ends)).collect();
    let mut hanging = FxHashMap::<[u32; 2], Vec<(f64, u32)>>::default();
    for [i, j] in Buckets::pairs(&Vec::from_iter(curves.iter().map(|curve| curve.bounds(radius)))) {
        for (edge, vertex) in
            [(i, free[j][0]), (j, free[i][0])].into_iter().filter(|(edge, v)| !free[*edge].contains(v))
        {
            let place = curves[edge].place_of(fitted.mesh.vertices[vertex as usize], radius);
            if let Some(t) = place.filter(|&t| t > 0.0 && t < 1.0 && curves[edge].bend.is_straight()) {
                hanging.entry(free[edge]).or_default().push((t, vertex));
            }
        }
    }
    let (mesh, mut index) = (&mut fitted.mesh, 0);
    while index < mesh.triangles.len() && !hanging.is_empty() {
        let [a, b, c] = mesh.triangles[index];
        let mut turns = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        let found = turns.find_map(|corners| Some((corners, hanging.remove(&[corners[0], corners[1]])?)));
        let Some(([mut from, to, apex], mut nodes)) = found else {
            index += 1;
            continue;
        };
        nodes.retain(|node| node.1 != apex);
        nodes.sort_by_number(|node| node.0);
        nodes.dedup_by_key(|node| node.1);
        let side = fitted.seams.get(&undirected([from, to])).and_then(|seam| seam.side);
        let own = groups.get(&[from, to]).copied();
        for (_, node) in nodes {
            for part in [[from, node], [node, to]] {
                groups.extend(own.map(|set| (part, set)));
                if let Some(side) = side {
                    // The triangle across this part may have given it groups too.
                    let known = fitted.seams.entry(undirected(part)).or_default().side.get_or_insert(side);
                    *known = contents.union(*known, side);
                }
            }
            mesh.triangles.push([from, node, apex]);
            mesh.phases.push(mesh.phases[index]);
            from = node;
        }
        mesh.triangles[index] = [from, to, apex];
    }
}
