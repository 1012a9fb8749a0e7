//! Boundary conditions as data: each unknown is free, zero, or the same as another.

use super::Space;
use crate::linalg::sparse::{Pattern, Role};
use crate::mesh::bounding_box;
use serde::{Deserialize, Serialize};

/// What a boundary condition says of one unknown on the boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Constraint {
    Free,
    Zero,
    /// The other must not itself be tied.
    SameAs(usize),
}

/// A space's unknowns under a boundary condition, in the form that the sparse solver reads.
pub struct Unknowns {
    connectivity: Vec<u32>,
    per_element: usize,
    roles: Vec<Role>,
    corners: Vec<[f32; 2]>,
}

impl Unknowns {
    pub fn new(space: &Space, constraints: &[(usize, Constraint)]) -> Self {
        let (mesh, per_element) = (&space.mesh, space.element.count());
        let mut roles = vec![Role::Inner; space.size()];
        let mut stands_for: Vec<u32> = (0..roles.len() as u32).collect();
        for &(unknown, constraint) in constraints {
            match constraint {
                Constraint::Free => roles[unknown] = Role::Outer,
                Constraint::Zero => roles[unknown] = Role::Fixed,
                Constraint::SameAs(other) => stands_for[unknown] = other as u32,
            }
        }
        let [low, _] = bounding_box(&mesh.vertices);
        let mut connectivity = Vec::with_capacity(per_element * mesh.triangles.len());
        let mut corners = Vec::with_capacity(mesh.triangles.len());
        for (index, triangle) in mesh.triangles.iter().enumerate() {
            connectivity
                .extend(space.unknowns_of(index)[..per_element].iter().map(|&unknown| stands_for[unknown as usize]));
            let [corner, _] = bounding_box(&triangle.map(|vertex| mesh.vertices[vertex as usize]));
            corners.push([0, 1].map(|axis| (corner[axis] - low[axis]) as f32));
        }
        Self { connectivity, per_element, roles, corners }
    }

    pub fn pattern(&self, border: usize, repeats: bool) -> Pattern<'_> {
        let Self { connectivity, per_element, roles, corners } = self;
        Pattern { connectivity, per_element: *per_element, roles, corners, border, repeats }
    }
}
