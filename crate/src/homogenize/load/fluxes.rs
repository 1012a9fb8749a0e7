//! The total flux through each named side. In elasticity, that of each component is a component of the force.
//!
//! Where u is given, the residual of a node's equation is ∫(n·A∇u)φ, more accurately than the gradient gives it, and
//! with the share of the fourth-order term. The shape functions of the values sum to one, so their residuals balance
//! the source exactly. Only where two edges share a node does the gradient decide which gets how much.

use super::Loads;
use super::outlets::{HeldEdge, value_unknowns};
use super::sides::{EdgePoint, Face, face_points};
use crate::error::{Error, Result};
use crate::fem::Functions;
use crate::linalg::sparse::Elements;
use crate::mesh::dot;
use crate::tensor::Tensor;
use rustc_hash::FxHashMap;

/// Element matrices are made for this many triangles at a time, which bounds the samples of A that are kept.
const BATCH: usize = 64;

#[derive(Default)]
struct Node {
    /// The residual, less what the gradient gives on the faces at this node.
    remainder: f64,
    /// How many faces share that remainder.
    claims: f64,
}

impl Loads<'_> {
    /// ∫n·A∇u over each entry of `macro.boundary`, with n outward. Each entry has all its components in turn.
    ///
    /// `elements` gives the bordered matrices that `u` was solved with, and `coefficient` that at a point of a face.
    pub(crate) fn fluxes(
        self,
        u: Functions,
        elements: &mut impl Elements<Error = Error>,
        coefficient: impl Fn(Face, &EdgePoint) -> Result<Tensor>,
    ) -> Result<Vec<f64>> {
        let of_component = |component| self.fluxes_of(component, u, elements, &coefficient);
        let totals = (0..self.0.len()).map(of_component).collect::<Result<Vec<_>>>()?;
        Ok((0..totals[0].len()).flat_map(|side| totals.iter().map(move |own| own[side])).collect())
    }

    fn fluxes_of(
        self,
        component: usize,
        u: Functions,
        elements: &mut impl Elements<Error = Error>,
        coefficient: &dyn Fn(Face, &EdgePoint) -> Result<Tensor>,
    ) -> Result<Vec<f64>> {
        let outlets = &self.0[component].outlets;
        let mut totals = outlets.given.clone();
        let mut nodes = FxHashMap::<usize, Node>::default();
        let mut claimed = Vec::new();
        for HeldEdge { faces, members } in &outlets.held {
            for &face in faces {
                let points = face_points(u.space, face);
                let mut outflows = Vec::new();
                for point in &points {
                    let stress = coefficient(face, point)?.apply(&u.strain(face.triangle, &point.shapes));
                    outflows.push(dot(point.normal, u.physics.row(&stress, component)));
                }
                for (unknown, slot) in value_unknowns(u.space, face) {
                    let terms = points.iter().zip(&outflows).map(|(point, flow)| flow * point.shapes[slot].value);
                    let moment: f64 = terms.sum();
                    let node = nodes.entry(unknown).or_default();
                    node.remainder -= moment;
                    node.claims += 1.0;
                    claimed.push((unknown, moment, members));
                }
            }
        }
        self.add_residuals(component, u, elements, &mut nodes)?;
        for (unknown, moment, members) in claimed {
            let node = &nodes[&unknown];
            members.iter().for_each(|&member| totals[member] += moment + node.remainder / node.claims);
        }
        Ok(totals)
    }

    fn add_residuals(
        self,
        component: usize,
        u: Functions,
        elements: &mut impl Elements<Error = Error>,
        nodes: &mut FxHashMap<usize, Node>,
    ) -> Result<()> {
        let space = u.space;
        let count = space.element.count();
        let is_held = |&vertex: &u32| nodes.contains_key(&space.vertex_site(vertex as usize).first);
        let touches = |&index: &u32| space.mesh.triangles[index as usize].iter().any(is_held);
        let triangles: Vec<u32> = (0..space.mesh.triangles.len() as u32).filter(touches).collect();
        for batch in triangles.chunks(BATCH) {
            let mut indices = batch.iter();
            elements.matrices(batch, |matrix| {
                let index = *indices.next().expect("there is one matrix for each triangle");
                // The load, in the border's first column, already allows for the lifting and the given fluxes.
                let mut values =
                    Vec::from_iter(u.components().flat_map(|own| own.on(index as usize).into_iter().take(count)));
                values
                    .iter_mut()
                    .zip(self.lifting_on(index, count).into_iter().flatten())
                    .for_each(|(value, given)| *value -= given);
                for (row, &unknown) in (component * count..).zip(&space.unknowns_of(index as usize)[..count]) {
                    if let Some(node) = nodes.get_mut(&(unknown as usize)) {
                        let applied: f64 = values.iter().enumerate().map(|(j, value)| matrix[(row, j)] * value).sum();
                        node.remainder += applied - matrix[(row, values.len())];
                    }
                }
            })?;
        }
        Ok(())
    }
}
