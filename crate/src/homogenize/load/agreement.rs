//! Whether the sides' conditions are those of the chosen solution ū. If not, u is not ū, and its "errors" are none.

use super::sides::{SideEdge, Sides, face_points};
use super::source::{Source, SourceSampler};
use crate::error::{Result, brief};
use crate::fem::Space;
use crate::formula::{Expression, Variable};
use crate::homogenize::setting::{Load, Macro, SideCondition};
use crate::mesh::{Barycentric, Placement, Point, cross, distance, dot, minus};
use rustc_hash::FxHashMap;

/// Values agree within this share of ū's range, or but for rounding.
const SAME_VALUE: f64 = 1e-6;
const ROUNDING: f64 = 1e-12;
/// Fluxes agree within this share of the largest one. It is looser, because Ā is computed and users copy few digits.
const SAME_FLUX: f64 = 1e-3;
/// The middle of a curved edge is off the true boundary by less than this share of its bulge.
const OFF_CURVE: f64 = 0.02;
/// A boundary that turns by more than this at a vertex has a corner there. Meshes follow a curve in turns of π/4.
const CORNER: f64 = 0.8;
/// ū's range and its largest flux are taken from about this many points.
const SAMPLES: usize = 2000;
/// Where in a triangle they lie: off the centroid, where a singularity is likelier to be.
const SAMPLED_AT: Barycentric = [0.34, 0.35, 0.31];

/// A place at which a side's condition is not ū's.
#[derive(Clone, Copy)]
struct Contradiction {
    x: Point,
    given: f64,
    chosen: f64,
}

impl Contradiction {
    fn size(&self) -> f64 {
        (self.given - self.chosen).abs()
    }
}

/// One for each side that contradicts ū, with the place where it does so most.
pub(super) fn warnings(
    setting: &Macro,
    source: &Source,
    sides: &Sides,
    space: &Space,
    placement: Placement,
) -> Result<Vec<String>> {
    let Load::Solution(solution) = &setting.load else { return Ok(Vec::new()) };
    let chosen = Chosen::new(solution, source.sampler(), space, placement)?;
    let mut worst: Vec<Option<Contradiction>> = vec![None; setting.sides.len()];
    for side in &sides.edges {
        let Some(ruling) = side.ruling else { continue };
        let found = match &setting.sides[ruling].1 {
            SideCondition::Value(value) => chosen.against_value(value, side),
            SideCondition::Flux(flux) => chosen.against_flux(flux, side)?,
        };
        worst[ruling] = worst[ruling].into_iter().chain(found).max_by(|a, b| a.size().total_cmp(&b.size()));
    }
    let warning = |((name, condition), found): (&(String, SideCondition), Option<Contradiction>)| {
        let Contradiction { x, given, chosen } = found?;
        let quantity = if matches!(condition, SideCondition::Value(_)) { "value" } else { "flux" };
        let [x1, x2, size, given, chosen] = [x[0], x[1], found?.size(), given, chosen].map(brief);
        Some(format!(
            "macro.boundary.{name} contradicts macro.solution: at x = ({x1}, {x2}) it gives the {quantity} {given} and \
             the solution has {chosen}, which differ by {size}. So u is not that solution, and errors against it say \
             nothing of the method. A side that is not named, nor under `rest`, takes the solution's values."
        ))
    };
    Ok(setting.sides.iter().zip(worst).filter_map(warning).collect())
}

struct Chosen<'a> {
    solution: &'a Expression,
    gradient: [Expression; 2],
    /// It gives Ā∇ū.
    sampler: SourceSampler<'a>,
    space: &'a Space,
    placement: Placement,
    value_tolerance: f64,
    largest_flux: f64,
    /// The angle through which the boundary turns at each of its vertices, but for corners.
    turns: FxHashMap<u32, f64>,
}

impl<'a> Chosen<'a> {
    fn new(solution: &'a Expression, sampler: SourceSampler<'a>, space: &'a Space, at: Placement) -> Result<Self> {
        let count = space.mesh.triangles.len();
        let triangles = (0..count).step_by(count.div_ceil(SAMPLES)).map(|index| space.mesh.triangle(index));
        let points = Vec::from_iter(triangles.map(|triangle| at.place(triangle.point(SAMPLED_AT))));
        let values = Vec::from_iter(points.iter().map(|&x| solution.at(x)));
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let fluxes = sampler.at(&points)?.into_iter().map(|density| density.flux[0].hypot(density.flux[1]));
        Ok(Self {
            solution,
            gradient: [Variable::X1, Variable::X2].map(|x| solution.derivative(x)),
            space,
            placement: at,
            value_tolerance: SAME_VALUE * (most - least) + ROUNDING * most.abs().max(least.abs()),
            largest_flux: fluxes.fold(0.0, f64::max),
            sampler,
            turns: turns(space),
        })
    }

    /// Compares at the nodes, for between them a mesh's edges may leave the true boundary.
    fn against_value(&self, value: &Expression, side: &SideEdge) -> Option<Contradiction> {
        let face = side.faces[0];
        let bulge = self.space.mesh.triangle(face.triangle).bulges[face.side];
        let off_curve = OFF_CURVE * self.placement.unit * distance(bulge, [0.0; 2]);
        let nodes = self.space.sites_of_edge(side.edge).into_iter().filter(|site| !site.meanings.is_empty());
        let compared = nodes.map(|site| self.placement.place(site.point)).map(|x| Contradiction {
            x,
            given: value.at(x),
            chosen: self.solution.at(x),
        });
        let is_real = |found: &Contradiction| {
            let slope = self.gradient[0].at(found.x).hypot(self.gradient[1].at(found.x));
            // Where the slope is not a number, as at the tip of a crack, nothing is allowed for it.
            found.size() > self.value_tolerance + (slope * off_curve).max(0.0)
        };
        compared.filter(is_real).max_by(|a, b| a.size().total_cmp(&b.size()))
    }

    /// Compares the means over the edge. For a chord of a curve they differ by about the square of its turn.
    fn against_flux(&self, flux: &Expression, side: &SideEdge) -> Result<Option<Contradiction>> {
        let points = face_points(self.space, side.faces[0]);
        let x = points.each_ref().map(|point| self.placement.place(point.point));
        let weights = points.each_ref().map(|point| distance(point.normal, [0.0; 2]));
        let length: f64 = weights.iter().sum();
        let given: f64 = x.iter().zip(weights).map(|(&x, weight)| weight * flux.at(x)).sum();
        let outflows = self.sampler.at(&x)?.into_iter().zip(&points).map(|(at, point)| dot(at.flux, point.normal));
        // The derived source has no part along a curve inside the domain.
        let chosen: f64 = if side.faces.len() == 1 { outflows.sum() } else { 0.0 };
        let found = Contradiction { x: x[1], given: given / length, chosen: chosen / length };

        let turns = self.space.edges().ends[side.edge].map(|end| self.turns.get(&end).copied().unwrap_or(0.0));
        let tolerance = (SAME_FLUX + turns[0].max(turns[1]).powi(2) / 2.0) * self.largest_flux;
        Ok((found.size() > tolerance).then_some(found))
    }
}

fn turns(space: &Space) -> FxHashMap<u32, f64> {
    let edges = space.edges();
    let along = |[from, to]: [u32; 2]| minus(space.mesh.vertices[to as usize], space.mesh.vertices[from as usize]);
    let boundary = || edges.boundary().map(|edge| edges.ends[edge]);
    let arriving = FxHashMap::from_iter(boundary().map(|ends| (ends[1], along(ends))));
    let turn = |ends: [u32; 2]| {
        let before = *arriving.get(&ends[0])?;
        let angle = cross(before, along(ends)).abs().atan2(dot(before, along(ends)));
        (angle < CORNER).then_some((ends[0], angle))
    };
    boundary().filter_map(turn).collect()
}
