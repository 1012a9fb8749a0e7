//! Mesh files: Gmsh's, FreeFEM's and Medit's. Each format's reader gives `contents`, of which `surface` makes a mesh.

mod conform;
mod contents;
mod cracks;
mod cursor;
mod curved;
mod freefem;
mod gmsh;
mod medit;
mod periodic;
mod surface;

use crate::error::{Error, Result};
use crate::mesh::{Edges, Fitted, Placement, undirected};
use contents::{Contents, Role};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::BTreeSet;

#[doc(hidden)]
pub use MeshFile as Gmsh;
pub use contents::near;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MeshFile {
    /// Conforming and counterclockwise. A triangle's phase and an edge's side are places in `sets`.
    pub fitted: Fitted,
    pub placement: Placement,
    /// The numbers of the physical groups that an element is in.
    pub sets: Vec<Vec<i64>>,
    /// The physical groups that hold triangles, and those that hold edges, on the boundary or inside it.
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

impl MeshFile {
    /// Reads a domain, with its cracks open. Refuses a file that is no flat mesh, as the field at `path`.
    pub fn read(bytes: &[u8], path: &str) -> Result<Self> {
        Self::read_as(Role::Domain, bytes).map_err(|message| Error::refused(path, message))
    }

    /// The same with all doubled nodes joined. Refuses a mesh that repeats otherwise than by its bounding box.
    pub(crate) fn read_period(bytes: &[u8], path: &str) -> Result<Self> {
        Self::read_as(Role::Period, bytes).map_err(|message| Error::refused(path, message))
    }

    fn read_as(role: Role, bytes: &[u8]) -> cursor::Result<Self> {
        let mut contents = contents(bytes, role)?;
        let (fitted, placement) = surface::build(&mut contents, role)?;
        periodic::check(&contents, &fitted.mesh, &placement)?;
        let groups = |dimension: i64, sets: BTreeSet<u32>| {
            let numbers = BTreeSet::from_iter(sets.iter().flat_map(|&set| &contents.sets[set as usize]));
            let group = |&number| Group { number, name: contents.names.get(&(dimension, number)).cloned() };
            numbers.into_iter().map(group).collect()
        };
        let surfaces = groups(2, fitted.mesh.phases.iter().copied().collect());
        let sides = groups(1, fitted.seams.values().filter_map(|seam| seam.side).collect());
        Ok(Self { fitted, placement, sets: contents.sets.into_iter().collect(), surfaces, sides })
    }

    /// Those of `sides` that lie wholly on the boundary, and those that lie wholly inside it.
    pub(crate) fn outer_and_inner_sides(&self) -> [Vec<Group>; 2] {
        let edges = Edges::of(&self.fitted.mesh);
        [true, false].map(|outer| {
            let others = (0..edges.ends.len()).filter(|&edge| edges.on_boundary[edge] != outer);
            let sets = others.filter_map(|edge| self.fitted.seams.get(&undirected(edges.ends[edge]))?.side);
            let elsewhere = FxHashSet::from_iter(sets.flat_map(|set| &self.sets[set as usize]));
            self.sides.iter().filter(|group| !elsewhere.contains(&group.number)).cloned().collect()
        })
    }

    /// If the geometry had to be changed.
    pub fn warning(&self, path: &str) -> Option<String> {
        let place = near(&self.placement, self.fitted.straightened.first()?.point(0.5));
        Some(format!(
            "In {path}, a curved edge {place} folds its element, or nearly so, or is far from a parabola, and was made \
             straight or simpler. That changes the geometry, and no error or bound allows for it: mesh more finely there."
        ))
    }
}

/// Tells the format by content, since Gmsh and FreeFEM give their files the same ending.
fn contents(bytes: &[u8], role: Role) -> cursor::Result<Contents> {
    let bytes = &*as_utf8(bytes);
    if bytes.is_empty() {
        Err("the file is empty".into())
    } else if medit::recognises(bytes) {
        medit::read(bytes)
    } else if let Some(contents) = gmsh::read(bytes, role)? {
        Ok(contents)
    } else if freefem::recognises(bytes) {
        freefem::read(bytes)
    } else {
        Err("this is not a Gmsh mesh, as it has no $MeshFormat, nor a mesh of FreeFEM or Medit; in Gmsh, export a .msh \
             file of version 4 or 2"
            .into())
    }
}

/// Editors add a byte-order mark, and PowerShell writes UTF-16.
fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [b'\t'..=b'~', 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, b'\t'..=b'~', ..] => u16::from_be_bytes,
        _ => return bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units).trim_start_matches('\u{feff}').as_bytes().to_vec().into()
}
