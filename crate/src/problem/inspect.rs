//! What a page needs to show a mesh or shapes, whether or not the problem that holds them is sound.

use super::field::Scalar;
use super::file::File;
use super::numbers::{Numbers, SLOW};
use super::{reader, text};
use crate::error::Result;
use crate::flat::Flat;
use crate::import::mesh::{Group, MeshFile};
use serde::Serialize;

#[derive(Serialize)]
pub struct MeshInspection {
    vertices: Flat<f64>,
    triangles: Flat<u32>,
    /// Each triangle's place in `sets`, which are lists of groups' numbers.
    map: Flat<u32>,
    sets: Vec<Vec<i64>>,
    /// Each set's share of the area.
    fractions: Vec<f64>,
    surfaces: Vec<Group>,
    /// The groups of edges that lie wholly on the boundary, and those that lie wholly inside it.
    sides: Vec<Group>,
    curves: Vec<Group>,
}

/// A fault is laid at `path`.
pub fn inspect_mesh(bytes: &[u8], path: &str) -> Result<MeshInspection> {
    let file = MeshFile::read(bytes, path)?;
    let [sides, curves] = file.outer_and_inner_sides();
    let MeshFile { fitted, placement, sets, surfaces, .. } = file;
    let (mesh, mut areas) = (fitted.to_mesh(true), vec![0.0; sets.len()]);
    for (index, &set) in mesh.phases.iter().enumerate() {
        areas[set as usize] += mesh.triangle(index).curved_area();
    }
    let total: f64 = areas.iter().sum();
    Ok(MeshInspection {
        vertices: mesh.vertices.iter().flat_map(|&vertex| placement.place(vertex)).collect(),
        triangles: Flat(mesh.triangles.into_flattened()),
        map: Flat(mesh.phases),
        sets,
        fractions: areas.into_iter().map(|area| area / total).collect(),
        surfaces,
        sides,
        curves,
    })
}

/// Formulas in a problem's parameters and x, at its cell's centre. One that is refused gives NaN.
pub fn evaluate(problem: &str, formulas: Vec<String>) -> Result<Vec<f64>> {
    let file: File = reader::read(&text::parse(problem)?)?;
    let numbers = Numbers::new(&file)?;
    let center = file.cell.and_then(|cell| cell.center);
    let center = center.map_or(Ok([0.0; 2]), |center| numbers.point(&center, "cell.center"))?;
    let value = |formula| numbers.expression(&Scalar::Formula(formula), SLOW, "").map_or(f64::NAN, |it| it.at(center));
    Ok(formulas.into_iter().map(value).collect())
}
