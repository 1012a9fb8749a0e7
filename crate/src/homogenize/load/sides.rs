//! Which condition holds on each edge of the domain's boundary, and of the named curves inside it.

use super::{finite_values, parts};
use crate::element::{MOST_SHAPES, Meaning, Shapes, shared_normal};
use crate::error::{Error, Result};
use crate::fem::quadrature::ALONG_EDGE;
use crate::fem::{Space, curved_shapes};
use crate::formula::{Expression, Program, Variable};
use crate::homogenize::setting::{Load, Macro, SideCondition};
use crate::mesh::{Placement, Point, Region, dot, undirected};
use crate::sorting::Sorting;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// One number for each of a triangle's shape functions.
pub type Local = [f64; MOST_SHAPES];

pub struct Sides {
    pub edges: Vec<SideEdge>,
    /// Of each side in `macro.boundary`, then of those not named: the formula, and for a value its gradient.
    programs: Vec<Program>,
}

pub struct SideEdge {
    pub edge: usize,
    /// The entries of `macro.boundary` that hold this edge.
    pub members: Vec<usize>,
    /// The one whose condition applies.
    pub(super) ruling: Option<usize>,
    /// One on the boundary, and two inside the domain.
    pub(super) faces: Vec<Face>,
}

/// An edge as one of its triangles has it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Face {
    pub triangle: usize,
    /// Which of the triangle's edges it is.
    pub side: usize,
}

impl Face {
    fn owning(space: &Space, edge: usize) -> Self {
        let (triangle, side) = space.edges().owners[edge];
        Self { triangle: triangle as usize, side: side.into() }
    }
}

/// A quadrature point of a boundary edge.
pub struct EdgePoint {
    pub point: Point,
    /// Outward, and as long as the point's share of the edge.
    pub normal: Point,
    /// Of the edge's triangle.
    pub shapes: Shapes,
}

pub fn edge_points(space: &Space, edge: usize) -> [EdgePoint; 3] {
    face_points(space, Face::owning(space, edge))
}

pub(super) fn face_points(space: &Space, face: Face) -> [EdgePoint; 3] {
    let triangle = space.mesh.triangle(face.triangle);
    ALONG_EDGE.map(|(t, weight)| {
        let (at, normal) = triangle.along(face.side, t);
        let shapes = curved_shapes(space.element, &triangle, at).0;
        EdgePoint { point: triangle.point(at), normal: normal.map(|part| weight * part), shapes }
    })
}

impl Sides {
    pub fn new(setting: &Macro, region: &Region, space: &Space) -> Result<Self> {
        let edges = edges(setting, region, space)?;
        let held = held(setting, &edges);
        if held.is_empty() {
            let message = "fluxes alone fix u only up to a constant; give at least one side a `value`";
            return Err(Error::refused("macro.boundary", message));
        }

        parts::check(space, region.placement, &held)?;

        let with_gradient = |u: &Expression| {
            Program::compile(&[u.clone(), u.derivative(Variable::X1), u.derivative(Variable::X2)][..value_count(space)])
        };
        let named = setting.sides.iter().map(|(_, condition)| match condition {
            SideCondition::Value(value) => with_gradient(value),
            SideCondition::Flux(flux) => Program::compile(std::slice::from_ref(flux)),
        });
        let unnamed = match &setting.load {
            Load::Solution(solution) => with_gradient(solution),
            Load::Source(_) => with_gradient(&Expression::constant(0.0)),
        };
        Ok(Self { edges, programs: named.chain([unnamed]).collect() })
    }

    pub(super) fn has_flux(setting: &Macro, side: &SideEdge) -> bool {
        side.ruling.is_some_and(|side| matches!(setting.sides[side].1, SideCondition::Flux(_)))
    }

    /// ∫gφ along the edge for each shape function of its triangle, if the flux g is given there. Inside the domain,
    /// g is the sum over both faces: a source along the curve.
    pub fn given_flux(&self, setting: &Macro, at: Placement, space: &Space, side: &SideEdge) -> Result<Option<Local>> {
        let Some(ruling) = side.ruling.filter(|_| Self::has_flux(setting, side)) else { return Ok(None) };
        let (points, mut load) = (edge_points(space, side.edge), Local::default());
        let path = format!("macro.boundary.{}.flux", setting.sides[ruling].0);
        let [fluxes] = finite_values(&self.programs[ruling], &points.each_ref().map(|p| at.place(p.point)), &path)?;
        for (point, flux) in points.iter().zip(fluxes) {
            let length = at.unit * dot(point.normal, point.normal).sqrt();
            load.iter_mut().zip(&point.shapes).for_each(|(sum, shape)| *sum += length * flux * shape.value);
        }
        Ok(Some(load))
    }

    /// The fixed unknowns. Where a value g is given, u − g is zero, and so is its gradient if the element has one.
    pub(super) fn values(&self, setting: &Macro, at: Placement, space: &Space) -> Result<Vec<(usize, f64)>> {
        let mut edges: Vec<_> = self.edges.iter().filter(|side| !Self::has_flux(setting, side)).collect();
        // Where two values meet, the one named first wins.
        edges.sort_by_count(|side| side.ruling.map_or(u64::MAX, |ruling| ruling as u64));
        let mut values = BTreeMap::new();
        for side in edges {
            let name = side.ruling.map(|side| &setting.sides[side].0);
            let path = name.map_or("macro.solution".into(), |name| format!("macro.boundary.{name}.value"));
            let program = &self.programs[side.ruling.unwrap_or(setting.sides.len())];
            let sites = space.sites_of_edge(side.edge);
            let x = sites.map(|site| at.place(site.point));
            let given = match value_count(space) {
                1 => Vec::from(finite_values::<1>(program, &x, &path)?),
                _ => Vec::from(finite_values::<3>(program, &x, &path)?),
            };
            let (triangle, edge) = space.edges().owners[side.edge];
            let normal = shared_normal(&space.mesh.triangle(triangle as usize), edge.into());
            for (p, site) in sites.iter().enumerate() {
                for (unknown, meaning) in site.unknowns().zip(site.meanings) {
                    values.entry(unknown).or_insert(match *meaning {
                        Meaning::Value => given[0][p],
                        Meaning::Derivative(axis) => at.unit * given[1 + axis][p],
                        Meaning::NormalMoment => at.unit * dot([given[1][p], given[2][p]], normal),
                    });
                }
            }
        }
        Ok(values.into_iter().collect())
    }
}

/// Every edge of the boundary, and the named ones inside it, with the condition that holds there.
pub(super) fn edges(setting: &Macro, region: &Region, space: &Space) -> Result<Vec<SideEdge>> {
    let mut members = FxHashMap::<_, Vec<usize>>::default();
    for (index, (name, _)) in setting.sides.iter().enumerate().filter(|(_, side)| side.0 != "rest") {
        let Some((_, edges)) = region.sides.iter().find(|side| side.0 == *name && !side.1.is_empty()) else {
            let known: Vec<_> = region.sides.iter().filter(|side| !side.1.is_empty()).map(|side| &*side.0).collect();
            let message = format!("the domain has no such side; it has {}, rest", known.join(", "));
            return Err(Error::refused(format!("macro.boundary.{name}"), message));
        };
        for &ends in edges {
            // Groups that share a name may share an edge too.
            let own = members.entry(undirected(ends)).or_default();
            if !own.contains(&index) {
                own.push(index);
            }
        }
    }
    let rest = setting.sides.iter().position(|side| side.0 == "rest");
    let is_value = |side: &usize| matches!(setting.sides[*side].1, SideCondition::Value(_));
    let side_edge = |edge: usize, members: Vec<usize>, faces: Vec<Face>| {
        let ruling = members.iter().copied().find(is_value).or(members.first().copied());
        SideEdge { edge, members, ruling, faces }
    };
    let mut edges = Vec::new();
    for edge in space.edges().boundary() {
        let own = members.remove(&undirected(space.edges().ends[edge])).unwrap_or_else(|| Vec::from_iter(rest));
        edges.push(side_edge(edge, own, vec![Face::owning(space, edge)]));
    }
    // The named edges that are left lie inside the domain. Each is met here from its second triangle.
    for (triangle, own) in space.edges().of_triangles.iter().enumerate() {
        if members.is_empty() {
            break;
        }
        for (side, edge) in own.iter().map(|&edge| edge as usize).enumerate() {
            let first = Face::owning(space, edge);
            if first.triangle != triangle
                && let Some(own) = members.remove(&undirected(space.edges().ends[edge]))
            {
                edges.push(side_edge(edge, own, vec![first, Face { triangle, side }]));
            }
        }
    }
    Ok(edges)
}

/// The edges on which u is given.
pub(super) fn held(setting: &Macro, edges: &[SideEdge]) -> Vec<usize> {
    edges.iter().filter(|side| !Sides::has_flux(setting, side)).map(|side| side.edge).collect()
}

/// 1 if the element has only values for unknowns, else 3 for a value and its gradient.
fn value_count(space: &Space) -> usize {
    let mut meanings = space.element.on_vertices().iter().chain(space.element.on_edges());
    if meanings.all(|&meaning| meaning == Meaning::Value) { 1 } else { 3 }
}
