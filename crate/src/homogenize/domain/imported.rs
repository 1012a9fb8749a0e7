//! A mesh file as the domain. It is used as it is, but for edges that are too long for the width asked.

use crate::import::mesh::MeshFile;
use crate::mesh::{Locator, Mesh, Point, Region, distance};
use std::f64::consts::SQRT_2;

/// In mesh widths: a square's diagonal.
const LONGEST: f64 = SQRT_2 * (1.0 + 1e-9);

fn longest_edges(file: &MeshFile) -> impl Iterator<Item = f64> {
    let triangles = (0..file.fitted.mesh.triangles.len()).map(|index| file.fitted.mesh.triangle(index));
    triangles.map(|triangle| (0..3).map(|k| distance(triangle.edge(k), [0.0; 2])).fold(0.0, f64::max))
}

/// The least at which no edge is halved.
pub(super) fn own_width(file: &MeshFile) -> f64 {
    file.placement.unit * longest_edges(file).fold(0.0, f64::max) / SQRT_2
}

pub(super) fn squares(file: &MeshFile, width: f64) -> f64 {
    let limit = LONGEST * width / file.placement.unit;
    longest_edges(file).map(|length| if length > limit { (length / limit).powi(2) } else { 0.5 }).sum()
}

/// Each line group by its name and by its number.
pub(super) fn sides(file: &MeshFile) -> impl Iterator<Item = (String, i64)> {
    let names = file.sides.iter().filter_map(|group| Some((group.name.clone()?, group.number)));
    names.chain(file.sides.iter().map(|group| (group.number.to_string(), group.number)))
}

pub(super) fn region(file: &MeshFile, width: f64, curved: bool) -> Region {
    let (mut fitted, limit) = (file.fitted.clone(), LONGEST * width / file.placement.unit);
    while fitted.bisect(|_, length| length > limit) {}
    let (outline, mut named) = (fitted.outline(), Vec::<(String, Vec<_>)>::new());
    for (name, number) in sides(file) {
        let edges = outline.iter().filter(|edge| file.sets[edge.0 as usize].contains(&number)).map(|edge| edge.1);
        match named.iter_mut().find(|side| side.0 == name) {
            Some(side) => side.1.extend(edges),
            None => named.push((name, edges.collect())),
        }
    }
    Region::new(Mesh { phases: Vec::new(), ..fitted.to_mesh(curved) }, file.placement, named)
}

/// With curved edges, and forgiving the digits that a user leaves off.
pub(super) fn holds(file: &MeshFile, x: Point) -> bool {
    Locator::new(&file.fitted.to_mesh(true)).find(file.placement.in_mesh(x), 1e-5).is_some()
}
