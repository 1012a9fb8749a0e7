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

/// Unknowns under a boundary condition, in the form that the sparse solver reads.
pub struct Unknowns {
    connectivity: Vec<u32>,
    per_element: usize,
    roles: Vec<Role>,
    corners: Vec<[f32; 2]>,
    /// Each tied unknown, with the one that stands for it.
    pub(super) ties: Vec<[u32; 2]>,
}

impl Unknowns {
    /// Those of a function with one component.
    pub fn new(space: &Space, constraints: &[(usize, Constraint)]) -> Self {
        Self::of_components(space, 1, constraints)
    }

    /// Each component has all the space's unknowns, and follows the one before. So it does within an element.
    pub(crate) fn of_components(space: &Space, components: usize, constraints: &[(usize, Constraint)]) -> Self {
        let mesh = &space.mesh;
        let [size, count] = [space.size(), space.element.count()];
        let [low, _] = bounding_box(&mesh.vertices);
        let mut connectivity = Vec::with_capacity(components * count * mesh.triangles.len());
        let mut corners = Vec::with_capacity(mesh.triangles.len());
        for (index, triangle) in mesh.triangles.iter().enumerate() {
            let own = space.unknowns_of(index);
            for component in 0..components {
                connectivity.extend(own[..count].iter().map(|unknown| unknown + (component * size) as u32));
            }
            let [corner, _] = bounding_box(&triangle.map(|vertex| mesh.vertices[vertex as usize]));
            corners.push([0, 1].map(|axis| (corner[axis] - low[axis]) as f32));
        }
        Self::listed(components * size, connectivity, corners, constraints)
    }

    /// For elements with these lower left `corners`, each with an equal run of `connectivity`.
    pub(crate) fn listed(
        size: usize,
        mut connectivity: Vec<u32>,
        corners: Vec<[f32; 2]>,
        constraints: &[(usize, Constraint)],
    ) -> Self {
        let mut roles = vec![Role::Inner; size];
        let mut ties = Vec::new();
        for &(unknown, constraint) in constraints {
            match constraint {
                Constraint::Free => roles[unknown] = Role::Outer,
                Constraint::Zero => roles[unknown] = Role::Fixed,
                Constraint::SameAs(other) => ties.push([unknown as u32, other as u32]),
            }
        }
        if !ties.is_empty() {
            let mut stands_for = Vec::from_iter(0..size as u32);
            ties.iter().for_each(|&[tied, other]| stands_for[tied as usize] = other);
            connectivity.iter_mut().for_each(|unknown| *unknown = stands_for[*unknown as usize]);
        }
        Self { per_element: connectivity.len() / corners.len().max(1), connectivity, roles, corners, ties }
    }

    pub(super) fn size(&self) -> usize {
        self.roles.len()
    }

    pub fn pattern(&self, border: usize, repeats: bool) -> Pattern<'_> {
        let Self { connectivity, per_element, roles, corners, .. } = self;
        Pattern { connectivity, per_element: *per_element, roles, corners, border, repeats }
    }
}
