//! The edges of a mesh.

use super::Mesh;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub struct Edges {
    /// In the direction of the first triangle to have the edge: counterclockwise round the domain, on its boundary.
    pub ends: Vec<[u32; 2]>,
    /// That triangle, and which of its edges this is.
    pub owners: Vec<(u32, u8)>,
    pub on_boundary: Vec<bool>,
    pub of_triangles: Vec<[u32; 3]>,
}

impl Edges {
    pub fn of(mesh: &Mesh) -> Self {
        let mut edges = Self::default();
        // An edge leaves the map when its second triangle comes, so the map stays small.
        let mut open = FxHashMap::default();
        for (triangle, corners) in (0..).zip(&mesh.triangles) {
            let own = [0, 1, 2].map(|side: u8| {
                let (from, to) = (corners[usize::from(side)], corners[usize::from(side + 1) % 3]);
                let key = (from.min(to), from.max(to));
                if let Some(edge) = open.remove(&key) {
                    edges.on_boundary[edge as usize] = false;
                    return edge;
                }
                let edge = edges.ends.len() as u32;
                open.insert(key, edge);
                edges.ends.push([from, to]);
                edges.owners.push((triangle, side));
                edges.on_boundary.push(true);
                edge
            });
            edges.of_triangles.push(own);
        }
        edges
    }

    pub fn boundary(&self) -> impl Iterator<Item = usize> {
        (0..self.ends.len()).filter(|&edge| self.on_boundary[edge])
    }
}
