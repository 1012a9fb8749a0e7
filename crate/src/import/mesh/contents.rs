//! A mesh file's nodes, elements and groups, as they are written, whatever its format.

use super::cursor::{Cursor, Result};
use crate::error::brief;
use crate::mesh::{Placement, Point};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) const THREE_DIMENSIONAL: &str = "the mesh is three-dimensional; it must be flat, in a plane of constant z";
/// Gmsh numbers no type of element above this order.
pub(super) const HIGHEST_ORDER: usize = 10;

/// An element's nodes are its corners, then those within each edge in turn, then any inside it.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// 1 for a point, 2 for a line, 3 for a triangle, 4 for a quadrilateral.
    pub corners: usize,
    /// The degree of its edges.
    pub order: usize,
    pub nodes: usize,
}

impl Kind {
    /// With all the nodes of a Lagrange element.
    pub fn complete(corners: usize, order: usize) -> Self {
        let nodes = match corners {
            1 => 1,
            2 => order + 1,
            3 => (order + 1) * (order + 2) / 2,
            _ => (order + 1) * (order + 1),
        };
        Self { corners, order, nodes }
    }

    /// A triangle or quadrilateral with no nodes inside it.
    pub fn incomplete(corners: usize, order: usize) -> Self {
        Self { corners, order, nodes: corners * order }
    }
}

pub(super) struct Element {
    pub kind: Kind,
    /// Where its nodes start in [`Contents::connectivity`].
    pub first: usize,
    /// Its place in [`Contents::sets`].
    pub groups: u32,
}

#[derive(Default)]
pub(super) struct Contents {
    /// By tag.
    pub nodes: FxHashMap<i64, [f64; 3]>,
    pub elements: Vec<Element>,
    pub connectivity: Vec<i64>,
    /// The sets of groups that occur, as ascending numbers.
    pub sets: IndexSet<Vec<i64>, FxBuildHasher>,
    /// By dimension and number.
    pub names: FxHashMap<(i64, i64), String>,
    /// The tags of each node that is a periodic copy, and of its original.
    pub links: Vec<[i64; 2]>,
}

/// What a mesh is read for. Only a domain can have cracks, and only a period's links are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Domain,
    Period,
}

/// Says where a point of the mesh is in the file's coordinates.
pub fn near(placement: &Placement, point: Point) -> String {
    let [x, y] = placement.place(point).map(brief);
    format!("near ({x}, {y})")
}

impl Contents {
    /// The place in [`Contents::sets`] of the groups with these numbers.
    pub fn set(&mut self, numbers: impl IntoIterator<Item = i64>) -> u32 {
        let mut set = Vec::from_iter(numbers);
        set.sort_unstable();
        set.dedup();
        self.sets.insert_full(set).0 as u32
    }

    pub fn union(&mut self, first: u32, second: u32) -> u32 {
        self.set([first, second].map(|set| self.sets[set as usize].as_slice()).concat())
    }

    pub fn tags(&self, element: &Element) -> &[i64] {
        &self.connectivity[element.first..][..element.kind.nodes]
    }

    /// Reads nodes as FreeFEM and Medit list them: numbered from 1, each as its coordinates and a label.
    pub fn read_labelled_nodes(&mut self, file: &mut Cursor, count: i64, dimension: usize) -> Result<()> {
        for tag in 1..=file.count(count, dimension + 1, "vertices")? {
            let mut point = [0.0; 3];
            for coordinate in &mut point[..dimension] {
                *coordinate = file.real()?;
            }
            let _label = file.size()?;
            if self.nodes.insert(tag as i64, point).is_some() {
                return Err(file.fault("the vertices are listed twice"));
            }
        }
        Ok(())
    }

    /// Reads elements as FreeFEM and Medit list them: each as its nodes and a label.
    pub fn read_labelled_elements(&mut self, file: &mut Cursor, count: i64, kind: Kind) -> Result<()> {
        for _ in 0..file.count(count, kind.nodes + 1, "elements")? {
            let first = self.connectivity.len();
            for _ in 0..kind.nodes {
                self.connectivity.push(file.size()?);
            }
            // FreeFEM numbers its regions from 0, but an edge with the label 0 has none.
            let label = file.label()?;
            let groups = self.set((label != 0 || kind.corners > 2).then_some(label));
            self.elements.push(Element { kind, first, groups });
        }
        Ok(())
    }
}
