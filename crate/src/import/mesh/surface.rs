//! From a file's elements to triangles: each once, counterclockwise, and with one vertex at each place but on a crack.

use super::contents::{Contents, Element, Role, near};
use super::cracks::Numbering;
use super::cursor::Result;
use super::{conform, curved};
use crate::error::brief;
use crate::mesh::{Fitted, Placement, Point, Triangle, Welder, bounding_box, distance, minus, undirected};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

/// Nodes closer than this share of the mesh's size are one, unless some edge is nearly as short.
const SAME_PLACE: f64 = 1e-6;
/// The mesh may be this many times as wide as high, or as high as wide.
const MOST_STRETCH: f64 = 1e6;

pub(super) fn build(contents: &mut Contents, role: Role) -> Result<(Fitted, Placement)> {
    let (faces, others): (Vec<_>, Vec<_>) =
        std::mem::take(&mut contents.elements).into_iter().partition(|element| element.kind.corners > 2);
    if faces.is_empty() {
        return Err("the file has no triangles or quadrilaterals; mesh it in 2D, and put each surface in a Physical \
                    Surface, because Gmsh saves only the physical groups if there are any"
            .into());
    }
    let (placement, radius) = placement(contents, &faces)?;
    let mut builder = Builder {
        contents,
        placement,
        radius,
        welder: Welder::new(radius),
        fitted: Fitted::default(),
        tags: Vec::new(),
        known: FxHashMap::default(),
        lines: FxHashMap::default(),
    };
    faces.iter().try_for_each(|face| builder.add_face(face))?;
    if builder.fitted.mesh.triangles.is_empty() {
        return Err("none of the mesh's elements has any area".into());
    }
    others.iter().filter(|element| element.kind.corners == 2).for_each(|line| builder.add_line(line));

    let Builder { mut fitted, welder, tags, lines, .. } = builder;
    fitted.mesh.vertices = welder.points;
    let mut numbering = Numbering::of(&fitted, &tags, &lines);
    conform::mend(&mut fitted, &mut numbering.groups, contents, radius).map_err(|point| {
        format!(
            "elements overlap {}; in Gmsh, cut each surface out of those round it, with BooleanFragments or as a hole",
            near(&placement, point)
        )
    })?;
    if role == Role::Domain {
        numbering.open(&mut fitted, contents);
    }
    fitted.drop_unused_vertices();
    Ok((fitted, placement))
}

struct Builder<'a> {
    contents: &'a mut Contents,
    placement: Placement,
    /// Points within this distance of each other are one vertex.
    radius: f64,
    welder: Welder,
    /// Its vertices are the welder's points.
    fitted: Fitted,
    /// The nodes at each triangle's corners.
    tags: Vec<[i64; 3]>,
    /// Each face's triangles, by its sorted corners. Gmsh's format 2.2 repeats an element for each group that it is in.
    known: FxHashMap<[u32; 4], Range<usize>>,
    /// Each line's groups, by its sorted nodes.
    lines: FxHashMap<[i64; 2], u32>,
}

impl Builder<'_> {
    fn place(&self, tag: i64) -> Option<Point> {
        self.contents.nodes.get(&tag).map(|&[x, y, _]| self.placement.in_mesh([x, y]))
    }

    fn add_face(&mut self, face: &Element) -> Result<()> {
        let points = Vec::from_iter(self.contents.tags(face).iter().filter_map(|&tag| self.place(tag)));
        let (at_corners, others) = points.split_at(face.kind.corners);
        let corners = Vec::from_iter(at_corners.iter().map(|&point| self.welder.weld(point, self.radius)));
        if face.kind.order > 1 {
            for (k, within) in others.chunks(face.kind.order - 1).take(corners.len()).enumerate() {
                self.bend([corners[k], corners[(k + 1) % corners.len()]], within);
            }
        }
        let mut key = [0, 1, 2, 3].map(|k| corners.get(k).copied().unwrap_or(u32::MAX));
        key.sort_unstable();
        let mesh = &mut self.fitted.mesh;
        match self.known.entry(key) {
            Entry::Occupied(earlier) => {
                for phase in &mut mesh.phases[earlier.get().clone()] {
                    *phase = self.contents.union(*phase, face.groups);
                }
            }
            Entry::Vacant(slot) => {
                let twisted = || format!("a quadrilateral {} crosses itself", near(&self.placement, points[0]));
                let parts = triangles(&corners, &self.welder.points, self.radius).ok_or_else(twisted)?;
                let corner = |vertex: u32| corners.iter().position(|&own| own == vertex).unwrap_or_default();
                self.tags.extend(parts.iter().map(|part| part.map(|vertex| self.contents.tags(face)[corner(vertex)])));
                mesh.triangles.extend(parts);
                slot.insert(mesh.phases.len()..mesh.triangles.len());
                mesh.phases.resize(mesh.triangles.len(), face.groups);
            }
        }
        Ok(())
    }

    /// Curves the edge between two vertices so that it follows the nodes `within` it.
    fn bend(&mut self, ends: [u32; 2], within: &[Point]) {
        let [from, to] = ends.map(|end| self.welder.points[end as usize]);
        let nodes = [&[from], within, &[to]].concat();
        let curve = curved::parabola(&nodes, self.radius);
        if !curve.bend.is_straight() {
            self.fitted.seams.entry(undirected(ends)).or_default().bend = curve.bend;
        }
        if ends[0] != ends[1] && !curved::is_faithful(&curve, &nodes) {
            self.fitted.straightened.push(curve);
        }
    }

    fn add_line(&mut self, line: &Element) {
        let mut tags = [0, 1].map(|end| self.contents.tags(line)[end]);
        let [Some(from), Some(to)] = tags.map(|tag| self.welder.find(self.place(tag)?, self.radius)) else { return };
        let side = self.fitted.seams.entry(undirected([from, to])).or_default().side.get_or_insert(line.groups);
        *side = self.contents.union(*side, line.groups);
        tags.sort_unstable();
        let own = self.lines.entry(tags).or_insert(line.groups);
        *own = self.contents.union(*own, line.groups);
    }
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
        let nodes: Vec<_> = contents.tags(face).iter().map(node).collect::<Result<_>>()?;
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
