//! Cracks: curves in a group along which the file has a node for each face. Welding closes them, and this reopens them.

use super::contents::Contents;
use crate::mesh::{Edges, Fitted, Partition, Seam, undirected};
use rustc_hash::{FxHashMap, FxHashSet};

/// An edge's ends in the order of its triangle, which tells the two faces of a crack apart.
type Face = [u32; 2];

/// What the file's own numbering says of the edges that are in groups.
pub(super) struct Numbering {
    /// The edges whose two triangles share both nodes.
    sewn: FxHashSet<[u32; 2]>,
    /// The vertices that stand for several nodes.
    doubled: FxHashSet<u32>,
    /// The groups of the lines that have the very nodes of a face.
    pub groups: FxHashMap<Face, u32>,
}

impl Numbering {
    /// `tags` are the nodes at each triangle's corners, and `lines` the groups of each line, by its nodes in order.
    pub fn of(fitted: &Fitted, tags: &[[i64; 3]], lines: &FxHashMap<[i64; 2], u32>) -> Self {
        let mut faces = FxHashMap::<Face, [i64; 2]>::default();
        let mut first_tags = vec![None; fitted.mesh.vertices.len()];
        let mut doubled = FxHashSet::default();
        for (corners, tags) in fitted.mesh.triangles.iter().zip(tags) {
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                if *first_tags[corners[from] as usize].get_or_insert(tags[from]) != tags[from] {
                    doubled.insert(corners[from]);
                }
                let face = [corners[from], corners[to]];
                if fitted.seams.get(&undirected(face)).is_some_and(|seam| seam.side.is_some()) {
                    faces.insert(face, [tags[from].min(tags[to]), tags[from].max(tags[to])]);
                }
            }
        }
        let is_sewn = |&[from, to]: &Face| faces.get(&[to, from]) == faces.get(&[from, to]);
        Self {
            sewn: faces.keys().copied().filter(is_sewn).map(undirected).collect(),
            doubled,
            groups: faces.iter().filter_map(|(&face, tags)| Some((face, *lines.get(tags)?))).collect(),
        }
    }

    /// The inner edges that are in a group and not sewn, where a run of them has a doubled node. A run with none has
    /// only hanging nodes.
    fn cracks(&self, fitted: &Fitted, edges: &Edges, contents: &Contents) -> FxHashSet<[u32; 2]> {
        let is_in_group = |ends: &[u32; 2]| {
            let side = fitted.seams.get(ends).and_then(|seam| seam.side);
            side.is_some_and(|set| !contents.sets[set as usize].is_empty())
        };
        let inner = (0..edges.ends.len()).filter(|&edge| !edges.on_boundary[edge]);
        let inner = inner.map(|edge| undirected(edges.ends[edge]));
        let loose = Vec::from_iter(inner.filter(|ends| is_in_group(ends) && !self.sewn.contains(ends)));
        let mut runs = Partition::new(fitted.mesh.vertices.len());
        loose.iter().for_each(|&[from, to]| runs.join(from, to));
        let open = FxHashSet::from_iter(self.doubled.iter().map(|&vertex| runs.part(vertex)));
        loose.into_iter().filter(|ends| open.contains(&runs.part(ends[0]))).collect()
    }

    /// Gives each side of a crack its own vertices. A face that no line of the file lies on has the other's groups.
    pub fn open(&self, fitted: &mut Fitted, contents: &Contents) {
        if self.doubled.is_empty() {
            return;
        }
        let cracks = self.cracks(fitted, &Edges::of(&fitted.mesh), contents);
        if cracks.is_empty() {
            return;
        }
        let closed = fitted.mesh.triangles.clone();
        split_vertices(fitted, &cracks);
        let mut seams = FxHashMap::default();
        for (before, after) in closed.iter().zip(&fitted.mesh.triangles) {
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                let face = [before[from], before[to]];
                let Some(&seam) = fitted.seams.get(&undirected(face)) else { continue };
                let is_own = |set: &u32| cracks.contains(&undirected(face)) && !contents.sets[*set as usize].is_empty();
                let side = self.groups.get(&face).copied().filter(is_own).or(seam.side);
                seams.insert(undirected([after[from], after[to]]), Seam { side, ..seam });
            }
        }
        fitted.seams = seams;
    }
}

/// The cracks cut the triangles round a vertex into fans, and each fan gets a vertex. A crack's tip has only one.
fn split_vertices(fitted: &mut Fitted, cracks: &FxHashSet<[u32; 2]>) {
    let mesh = &mut fitted.mesh;
    let on_crack = FxHashSet::from_iter(cracks.iter().flatten().copied());
    let mut fans = Partition::new(3 * mesh.triangles.len());
    // For a vertex and a neighbour, the first corner at that vertex of a triangle that has them both.
    let mut spokes = FxHashMap::default();
    for (triangle, corners) in mesh.triangles.iter().enumerate() {
        for k in (0..3).filter(|&k| on_crack.contains(&corners[k])) {
            let corner = (3 * triangle + k) as u32;
            for spoke in [1, 2].map(|step| [corners[k], corners[(k + step) % 3]]) {
                if !cracks.contains(&undirected(spoke)) {
                    fans.join(*spokes.entry(spoke).or_insert(corner), corner);
                }
            }
        }
    }
    let mut vertex_of_fan = FxHashMap::default();
    for (corner, vertex) in (0..).zip(mesh.triangles.as_flattened_mut()) {
        if on_crack.contains(vertex) {
            *vertex = *vertex_of_fan.entry(fans.part(corner)).or_insert_with(|| {
                mesh.vertices.push(mesh.vertices[*vertex as usize]);
                mesh.vertices.len() as u32 - 1
            });
        }
    }
}
