//! From a file's elements to triangles: each once, counterclockwise, and with one vertex at each place.

use super::contents::{Contents, Element};
use super::cursor::Result;
use super::{conform, near};
use crate::error::brief;
use crate::mesh::{
    Bend, Fitted, Placement, Point, Triangle, Welder, bounding_box, cross, distance, midpoint, minus, undirected,
};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// Nodes closer than this share of the mesh's size are one, unless some edge is nearly as short.
const SAME_PLACE: f64 = 1e-6;
/// The mesh may be this many times as wide as high, or as high as wide.
const MOST_STRETCH: f64 = 1e6;

pub(super) fn build(contents: &mut Contents) -> Result<(Fitted, Placement)> {
    let (faces, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut contents.elements).into_iter().partition(|element| element.kind.corners > 2);
    if faces.is_empty() {
        return Err("the file has no triangles or quadrilaterals; mesh it in 2D, and put each surface in a Physical \
                    Surface, because Gmsh saves only the physical groups if there are any"
            .into());
    }
    let (placement, radius) = placement(contents, &faces)?;
    let (mut fitted, mut welder) = (Fitted::default(), Welder::new(radius));
    let place = |contents: &Contents, index: usize| {
        contents.nodes.get(&contents.connectivity[index]).map(|&[x, y, _]| placement.in_mesh([x, y]))
    };

    // Format 2.2 repeats an element for each group that it is in.
    let mut known = FxHashMap::<[u32; 4], std::ops::Range<usize>>::default();
    for face in &faces {
        let points = Vec::from_iter((0..face.kind.nodes).filter_map(|k| place(contents, face.first + k)));
        let corners = Vec::from_iter(points[..face.kind.corners].iter().map(|&point| welder.weld(point, radius)));
        for (k, &middle) in points[corners.len()..].iter().take(corners.len()).enumerate() {
            let ends = undirected([corners[k], corners[(k + 1) % corners.len()]]);
            let [from, to] = ends.map(|end| welder.points[end as usize]);
            let bulge = minus(middle, midpoint(from, to));
            if cross(minus(to, from), bulge).abs() > distance(from, to) * radius.max(1e-6 * distance(from, to)) {
                fitted.seams.entry(ends).or_default().bend = Bend { bulge, angle: 0.0 };
            }
        }
        let mut key = [0, 1, 2, 3].map(|k| corners.get(k).copied().unwrap_or(u32::MAX));
        key.sort_unstable();
        let mesh = &mut fitted.mesh;
        match known.entry(key) {
            Entry::Occupied(earlier) => {
                let phases = &mut mesh.phases[earlier.get().clone()];
                phases.iter_mut().for_each(|phase| *phase = union(contents, *phase, face.groups));
            }
            Entry::Vacant(slot) => {
                let twisted = || format!("a quadrilateral {} crosses itself", near(&placement, points[0]));
                mesh.triangles.extend(triangles(&corners, &welder.points, radius).ok_or_else(twisted)?);
                slot.insert(mesh.phases.len()..mesh.triangles.len());
                mesh.phases.resize(mesh.triangles.len(), face.groups);
            }
        }
    }
    if fitted.mesh.triangles.is_empty() {
        return Err("none of the mesh's elements has any area".into());
    }

    for line in others.iter().filter(|element| element.kind.corners == 2) {
        if let [Some(from), Some(to)] = [0, 1].map(|k| welder.find(place(contents, line.first + k)?, radius)) {
            let side = &mut fitted.seams.entry(undirected([from, to])).or_default().side;
            *side = Some(side.map_or(line.groups, |earlier| union(contents, earlier, line.groups)));
        }
    }
    fitted.mesh.vertices = welder.points;
    conform::mend(&mut fitted, radius).map_err(|point| {
        format!(
            "elements overlap {}; in Gmsh, cut each surface out of those round it, with BooleanFragments or as a hole",
            near(&placement, point)
        )
    })?;
    Ok((fitted, placement))
}

fn union(contents: &mut Contents, first: u32, second: u32) -> u32 {
    contents.set([first, second].map(|set| contents.sets[set as usize].as_slice()).concat())
}

/// Checks the faces' nodes. Also gives the distance, in the mesh's unit, within which two are the same.
fn placement(contents: &Contents, faces: &[Element]) -> Result<(Placement, f64)> {
    let (mut bounds, mut heights, mut lengths) = (bounding_box(&[]), [f64::INFINITY, f64::NEG_INFINITY], Vec::new());
    for face in faces {
        let node = |tag: &i64| match contents.nodes.get(tag) {
            None => Err(format!("an element has node {tag}, which the file does not list")),
            Some(node) if node.iter().all(|coordinate| coordinate.abs() < 1e150) => Ok(*node),
            Some(_) => Err(format!("the coordinates of node {tag} must be finite, and below 1e150")),
        };
        let nodes: Vec<_> =
            contents.connectivity[face.first..][..face.kind.nodes].iter().map(node).collect::<Result<_>>()?;
        for &[x, y, z] in &nodes {
            bounds = [[bounds[0][0].min(x), bounds[0][1].min(y)], [bounds[1][0].max(x), bounds[1][1].max(y)]];
            heights = [heights[0].min(z), heights[1].max(z)];
        }
        let corner = |k: usize| [0, 1].map(|axis| nodes[k % face.kind.corners][axis]);
        lengths
            .extend((0..face.kind.corners).map(|k| minus(corner(k), corner(k + 1))).map(|[x, y]| x.abs().max(y.abs())));
    }
    let [width, height] = minus(bounds[1], bounds[0]);
    let size = width.max(height);
    if heights[1] - heights[0] > SAME_PLACE * size {
        let [low, high] = heights.map(brief);
        return Err(format!("the mesh must be flat, in a plane of constant z, but z runs from {low} to {high}"));
    } else if size < 1e-150 || width.min(height) * MOST_STRETCH < size {
        return Err(format!(
            "the mesh is too thin to compute on: it is {} wide and {} high",
            brief(width),
            brief(height)
        ));
    }
    // A power of two scales without rounding.
    let unit = (size / (faces.len() as f64).sqrt()).log2().round().exp2();
    let shortest = lengths.into_iter().filter(|&length| length > 1e-11 * size).fold(size, f64::min);
    Ok((Placement { origin: bounds[0], unit }, (SAME_PLACE * size).min(shortest / 100.0) / unit))
}

/// Those of a face's triangles that have an area, counterclockwise. None if the face is twisted.
fn triangles(corners: &[u32], points: &[Point], radius: f64) -> Option<Vec<[u32; 3]>> {
    let point = |vertex: u32| points[vertex as usize];
    let turn = |corners: &[u32; 3]| {
        let triangle = Triangle::straight(corners.map(point));
        let longest = (0..3).map(|k| distance(triangle.edge(k), [0.0; 2])).fold(0.0, f64::max);
        if triangle.area().abs() > radius * longest / 4.0 { triangle.area().signum() } else { 0.0 }
    };
    let parts = match *corners {
        [a, b, c, d] => {
            let mut cuts = [[[a, b, c], [a, c, d]], [[b, c, d], [b, d, a]]];
            if distance(point(b), point(d)) < distance(point(a), point(c)) * (1.0 - 1e-6) {
                cuts.reverse();
            }
            let agree = |least: f64| cuts.into_iter().find(|[first, second]| turn(first) * turn(second) >= least);
            agree(1.0).or_else(|| agree(0.0))?.to_vec()
        }
        _ => vec![[corners[0], corners[1], corners[2]]],
    };
    let with_area = parts.into_iter().filter(|part| turn(part) != 0.0);
    Some(with_area.map(|part @ [a, b, c]| if turn(&part) > 0.0 { part } else { [a, c, b] }).collect())
}
