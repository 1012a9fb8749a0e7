//! Gmsh's .msh files, formats 2.2 and 4.1, as text or binary.

mod conform;
mod contents;
mod cursor;
mod surface;

use crate::error::{Error, Result, brief};
use crate::mesh::{Fitted, Placement, Point};
use contents::Contents;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gmsh {
    /// Conforming and counterclockwise. A triangle's phase and a boundary edge's side are places in `sets`.
    pub fitted: Fitted,
    pub placement: Placement,
    /// The numbers of the physical groups that an element is in.
    pub sets: Vec<Vec<i64>>,
    /// The physical groups that hold triangles, and those that hold edges of the boundary.
    pub surfaces: Vec<Group>,
    pub sides: Vec<Group>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub number: i64,
    pub name: Option<String>,
}

impl std::fmt::Display for Group {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.name {
            Some(name) => write!(out, "`{name}` ({})", self.number),
            None => write!(out, "{}", self.number),
        }
    }
}

impl Gmsh {
    /// Refuses a file that is no flat mesh, as the field at `path`.
    pub fn read(bytes: &[u8], path: &str) -> Result<Self> {
        let read = || {
            let mut contents = Contents::read(&as_utf8(bytes))?;
            let (fitted, placement) = surface::build(&mut contents)?;
            let groups = |dimension: i64, sets: &mut dyn Iterator<Item = u32>| {
                let sets = std::collections::BTreeSet::from_iter(sets);
                let numbers =
                    std::collections::BTreeSet::from_iter(sets.iter().flat_map(|&set| &contents.sets[set as usize]));
                let group = |&number| Group { number, name: contents.names.get(&(dimension, number)).cloned() };
                numbers.into_iter().map(group).collect()
            };
            let surfaces = groups(2, &mut fitted.mesh.phases.iter().copied());
            let sides = groups(1, &mut fitted.seams.values().filter_map(|seam| seam.side));
            Ok(Self { fitted, placement, sets: contents.sets.into_iter().collect(), surfaces, sides })
        };
        read().map_err(|message: String| Error::refused(path, message))
    }

    /// If the geometry had to be changed.
    pub fn warning(&self, path: &str) -> Option<String> {
        let place = near(&self.placement, self.fitted.straightened.first()?.point(0.5));
        Some(format!(
            "In {path}, a curved edge {place} folds its element, or nearly so, and was made straight. That changes the \
             geometry, and no error or bound allows for it: in Gmsh, mesh more finely there."
        ))
    }
}

/// Says where a point of the mesh is in the file's coordinates.
pub fn near(placement: &Placement, point: Point) -> String {
    let [x, y] = placement.place(point).map(brief);
    format!("near ({x}, {y})")
}

/// Editors add a byte-order mark, and PowerShell writes UTF-16.
fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [b'$', 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, b'$', ..] => u16::from_be_bytes,
        _ => return bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).trim_start_matches('\u{feff}').as_bytes().to_vec().into()
}
