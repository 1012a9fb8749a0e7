//! The dual of the scalar problem, for a material with voids.
//!
//! No flux enters a void, so the stream function is constant on each: a void has one unknown. The corrector there is
//! that constant less the linear function, which is taken along the void's own way across the period.

use super::meshes::Meshes;
use crate::element::{ElementKind, MOST_SHAPES};
use crate::error::Result;
use crate::fem::{Constraint, Filled, Fluxes, ShapeTables, Space, System, Unknowns};
use crate::homogenize::fine::Form;
use crate::linalg::sparse::LocalMatrix;
use crate::linalg::{Dense, Symmetry};
use crate::matrix::Matrix;
use crate::mesh::{Fitted, Outline, Partition, Point, Windings, bounding_box};
use std::sync::Arc;

/// The unknowns of a P2 triangle.
const NODES: usize = 6;

/// The weights of one triangle's shape functions, in the correctors for both directions.
pub(super) type Weights = [[f64; MOST_SHAPES]; 2];

/// A node of the whole mesh, voids included.
#[derive(Clone, Copy)]
struct Node {
    unknown: u32,
    /// What the corrector adds to that unknown there, for each direction.
    shift: Point,
}

fn nodes(space: &Space, voids: &[bool]) -> Vec<Node> {
    let outline = Outline::of(&space.mesh);
    let mut windings = Windings::new(space.size());
    let mut twins = Partition::new(space.size());
    for facing in outline.facing(&space.mesh, space.edges()) {
        // Edges that face each other run in opposite directions.
        let [low, [from, to, middle]] =
            facing.edges.map(|edge| space.sites_of_edge(edge).map(|site| site.first as u32));
        for (low, high) in low.into_iter().zip([to, from, middle]) {
            windings.join(high, low, facing.shift);
            twins.join(high, low);
        }
    }
    for (index, _) in space.mesh.phases.iter().enumerate().filter(|(_, phase)| voids[**phase as usize]) {
        let own = space.unknowns_of(index);
        own[1..NODES].iter().for_each(|&node| windings.join(own[0], node, [0; 2]));
    }
    let points = Vec::from_iter(space.sites().map(|site| site.point));
    let node = |node: u32| {
        // Twins must have one shift even in a void that winds round the period, or the corrector would tear.
        let twin = twins.part(node);
        let (unknown, copy) = windings.place(twin);
        let along = |axis: usize| points[twin as usize][axis] + f64::from(copy[axis]) * outline.size()[axis];
        Node { unknown, shift: [0, 1].map(|axis| points[unknown as usize][axis] - along(axis)) }
    };
    (0..space.size() as u32).map(node).collect()
}

/// The correctors on each triangle of the `solid`, which is the form of `fitted` without its voids. In a direction in
/// which the solid does not connect, they mean nothing.
pub(super) fn solve(meshes: &Meshes, fitted: &Fitted, solid: &Form) -> Result<Vec<Weights>> {
    let space = Space::new(Arc::new(fitted.to_mesh(true)), ElementKind::P2);
    let voids = meshes.composite.voids();
    let nodes = nodes(&space, &voids);
    let kept = Vec::from_iter((0..space.mesh.phases.len()).filter(|&index| !voids[space.mesh.phases[index] as usize]));
    let nodes_of = |triangle: usize| -> [Node; NODES] {
        let own = space.unknowns_of(kept[triangle]);
        std::array::from_fn(|node| nodes[own[node] as usize])
    };
    let connectivity = Vec::from_iter((0..kept.len()).flat_map(|triangle| nodes_of(triangle).map(|node| node.unknown)));
    let corner = |&index: &usize| bounding_box(&space.mesh.triangle(index).corners)[0].map(|part| part as f32);
    let pin = [(connectivity[0] as usize, Constraint::Zero)];
    let system =
        System::new(&Unknowns::listed(space.size(), connectivity, kept.iter().map(corner).collect(), &pin), 2, false);

    let rule = solid.rule();
    let mut duals = Vec::new();
    solid.sample(&rule, |_, values| duals.extend(values.iter().map(|&a| Matrix::from_entries(a).dual().entries())))?;
    let mut tables = ShapeTables::new(ElementKind::P2, rule.clone(), 0.0);
    let mut fluxes = Fluxes::default();
    let mut fill = |triangle: usize, matrix: &mut LocalMatrix| {
        let table = tables.get(triangle, &solid.tiling.triangle(triangle));
        table.stiffness(&duals[triangle * rule.len()..][..rule.len()], &mut fluxes, matrix);
        let own = nodes_of(triangle);
        if own.iter().any(|node| node.shift != [0.0; 2]) {
            let entry =
                |i: usize, j: usize| if i < NODES && j >= NODES { own[i].shift[j - NODES] } else { f64::from(i == j) };
            let mut shifted = Dense::zero(NODES + 2, NODES + 2);
            shifted.add_form(1.0, matrix, &Dense::from_fn(NODES + 2, NODES + 2, entry));
            matrix.set(&shifted);
        }
    };
    let solution = system.solve_each(&mut Filled::new(Symmetry::Symmetric, &mut fill))?;
    let weights = |triangle: usize| {
        [0, 1].map(|load| {
            let mut weights = [0.0; MOST_SHAPES];
            for (weight, node) in weights.iter_mut().zip(nodes_of(triangle)) {
                *weight = solution.values[load][node.unknown as usize] + node.shift[load];
            }
            weights
        })
    };
    Ok((0..kept.len()).map(weights).collect())
}
