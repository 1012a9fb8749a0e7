//! Boundary conditions as data: each unknown is free, zero, or the same as another.

use super::Space;
use crate::linalg::sparse::{Pattern, Role};
use crate::mesh::bounding_box;

/// What a boundary condition says of one unknown on the boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    ties: Vec<(usize, usize)>,
}

impl Unknowns {
    pub fn new(space: &Space, constraints: impl IntoIterator<Item = (usize, Constraint)>) -> Self {
        let (mesh, per_element) = (&space.mesh, space.element.count());
        let (mut roles, mut ties) = (vec![Role::Inner; space.size()], Vec::new());
        let mut stands_for: Vec<u32> = (0..roles.len() as u32).collect();
        for (unknown, constraint) in constraints {
            match constraint {
                Constraint::Free => roles[unknown] = Role::Outer,
                Constraint::Zero => roles[unknown] = Role::Fixed,
                Constraint::SameAs(other) => {
                    stands_for[unknown] = other as u32;
                    ties.push((unknown, other));
                }
            }
        }
        let [low, _] = bounding_box(&mesh.vertices);
        let mut connectivity = Vec::with_capacity(per_element * mesh.triangles.len());
        let mut corners = Vec::with_capacity(mesh.triangles.len());
        for (index, triangle) in mesh.triangles.iter().enumerate() {
            connectivity.extend(space.unknowns_of(index)[..per_element].iter().map(|&unknown| stands_for[unknown as usize]));
            let [corner, _] = bounding_box(&triangle.map(|vertex| mesh.vertices[vertex as usize]));
            corners.push([0, 1].map(|axis| (corner[axis] - low[axis]) as f32));
        }
        Self { connectivity, per_element, roles, corners, ties }
    }

    pub fn pattern(&self, border: usize, repeats: bool) -> Pattern<'_> {
        let Self { connectivity, per_element, roles, corners, .. } = self;
        Pattern { connectivity, per_element: *per_element, roles, corners, border, repeats }
    }

    /// Every unknown's value, from a `solution` that lists those in `order`.
    pub fn spread(&self, order: &[u32], solution: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.roles.len()];
        order.iter().zip(solution).for_each(|(&unknown, &value)| values[unknown as usize] = value);
        self.copy_to_tied(&mut values);
        values
    }

    pub fn copy_to_tied(&self, values: &mut [f64]) {
        self.ties.iter().for_each(|&(tied, other)| values[tied] = values[other]);
    }
}
