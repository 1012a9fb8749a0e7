//! The total flux through each side.
//!
//! The residual of a boundary node's equation is ∫(n·A∇u)φ, more accurately than the gradient gives it, and the residuals
//! balance the source exactly. Only where two edges share a node does the gradient decide which gets how much.

use super::assembler::Assembler;
use crate::element::Jet;
use crate::error::Result;
use crate::fem::Function;
use crate::homogenize::load::{Local, Sides, edge_points};
use crate::homogenize::setting::Macro;
use crate::matrix::Matrix;
use crate::mesh::dot;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Node {
    /// The residual, less what the edges at this node account for.
    remainder: f64,
    /// How many of those edges have a given value, and so an unknown flux.
    claims: f64,
}

pub(super) fn by_side(setting: &Macro, sides: &Sides, assembler: &mut Assembler, u: Function) -> Result<Vec<f64>> {
    let (space, mut totals) = (u.space, vec![0.0; setting.sides.len()]);
    if totals.is_empty() {
        return Ok(totals);
    }
    let mut nodes = FxHashMap::<usize, Node>::default();
    let mut claimed = Vec::new();
    for side in &sides.edges {
        let given = sides.given_flux(setting, assembler.placement, space, side)?;
        let moments = given.unwrap_or_else(|| from_gradient(side.edge, assembler.coefficients, u));
        let unknowns = space.unknowns_of(space.edges().owners[side.edge].0 as usize);
        for unknown in space.sites_of_edge(side.edge).iter().flat_map(|site| site.unknowns()) {
            let slot = unknowns.iter().position(|&own| own as usize == unknown).expect("an edge is its triangle's");
            let node = nodes.entry(unknown).or_default();
            node.remainder -= moments[slot];
            side.members.iter().for_each(|&member| totals[member] += moments[slot]);
            if given.is_none() {
                node.claims += 1.0;
                claimed.push((unknown, &side.members));
            }
        }
    }

    let touches =
        |&index: &u32| space.mesh.triangles[index as usize].iter().any(|&v| nodes.contains_key(&(v as usize)));
    let triangles: Vec<u32> = (0..space.mesh.triangles.len() as u32).filter(touches).collect();
    assembler.unconstrained(&triangles, |index, matrix, load, table| {
        let values = u.on(index as usize);
        for (row, &unknown) in space.unknowns_of(index as usize)[..table.count].iter().enumerate() {
            if let Some(node) = nodes.get_mut(&(unknown as usize)) {
                node.remainder += (0..table.count).map(|j| matrix[(row, j)] * values[j]).sum::<f64>() - load[row];
            }
        }
    })?;
    for (unknown, members) in claimed {
        members.iter().for_each(|&member| totals[member] += nodes[&unknown].remainder / nodes[&unknown].claims);
    }
    Ok(totals)
}

/// ∫(n·A_H∇u)φ along an edge, for each shape function of its triangle.
fn from_gradient(edge: usize, coefficients: &[Matrix], u: Function) -> Local {
    let triangle = u.space.edges().owners[edge].0 as usize;
    let (nodes, mut moments) = (u.space.unknowns_of(triangle), Local::default());
    for point in edge_points(u.space, edge) {
        let terms = point.shapes.iter().zip(nodes).map(|(shape, node)| shape.value * coefficients[node as usize]);
        let Jet { gradient, .. } = u.combine(triangle, &point.shapes);
        let flux = dot(point.normal, terms.sum::<Matrix>().apply(gradient));
        moments.iter_mut().zip(&point.shapes).for_each(|(sum, shape)| *sum += flux * shape.value);
    }
    moments
}
