//! A mesh with some of its triangles taken away.

use super::{Edges, Mesh, Partition, bounding_box};

pub(crate) struct Carved {
    /// Parts that touch only at a vertex have one each. The last two vertices are in no triangle: they are the corners
    /// of the whole mesh's bounding box, which stays the same.
    pub mesh: Mesh,
    /// Each triangle's number in the whole mesh. Its corners keep their order.
    pub kept: Vec<u32>,
}

impl Mesh {
    pub(crate) fn carved(&self, is_kept: impl Fn(usize) -> bool) -> Carved {
        let kept = Vec::from_iter((0..self.triangles.len() as u32).filter(|&index| is_kept(index as usize)));
        let mut mesh = Mesh {
            vertices: Vec::new(),
            triangles: picked(&self.triangles, &kept),
            bulges: picked(&self.bulges, &kept),
            phases: picked(&self.phases, &kept),
        };
        // Corner c of triangle t has the number 3t + c. Two corners are one vertex if a chain of edges joins them.
        let edges = Edges::of(&mesh);
        let mut fans = Partition::new(3 * kept.len());
        for (triangle, own) in (0..).zip(&edges.of_triangles) {
            for (side, &edge) in (0..).zip(own) {
                let (owner, owners_side) = edges.owners[edge as usize];
                if owner != triangle {
                    // The two triangles run along their edge in opposite directions.
                    fans.join(3 * triangle + side, 3 * owner + (u32::from(owners_side) + 1) % 3);
                    fans.join(3 * triangle + (side + 1) % 3, 3 * owner + u32::from(owners_side));
                }
            }
        }
        let corners = mesh.triangles.as_flattened_mut();
        for corner in 0..corners.len() {
            let first = fans.part(corner as u32) as usize;
            if first == corner {
                mesh.vertices.push(self.vertices[corners[corner] as usize]);
                corners[corner] = mesh.vertices.len() as u32 - 1;
            } else {
                corners[corner] = corners[first];
            }
        }
        mesh.vertices.extend(bounding_box(&self.vertices));
        Carved { mesh, kept }
    }
}

/// Of a list that has an item for each triangle, or none at all.
fn picked<T: Copy>(items: &[T], kept: &[u32]) -> Vec<T> {
    kept.iter().filter_map(|&index| items.get(index as usize).copied()).collect()
}
