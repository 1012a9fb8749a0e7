//! A fitted mesh with A at its quadrature points, and with allowance for what those points miss.

use crate::element::{CORNERS, ElementKind, MIDDLES};
use crate::error::Result;
use crate::fem::quadrature::{Rule, degree_six};
use crate::formula::Place;
use crate::homogenize::cut_grid::CutGrid;
use crate::homogenize::limit::estimate::Effort;
use crate::homogenize::limit::hidden::{Averaged, Inspector, place_in, without_rim};
use crate::homogenize::limit::means::{Means, Survey};
use crate::homogenize::slice::Slice;
use crate::linalg::Symmetry;
use crate::material::magnifier::Magnifier;
use crate::matrix::Matrix;
use crate::mesh::{Triangle, distance};
use crate::tensor::Tensor;
use rustc_hash::FxHashMap;

/// An edge is not cut nearer to an end than this part of its length.
const NEAREST: f64 = 1e-4;
/// The most of a triangle that a layer along one of its edges can take without being cut out.
const LOST_SHARE: f64 = 4.0 * NEAREST;
/// Of a triangle, in barycentric coordinates: the rim that rounding may put across a straight jump.
const ROUNDED_RIM: f64 = 1e-9;
/// The rim that may reach across a curved jump, of which an edge is a chord. No quadrature point lies in it.
const CURVED_RIM: f64 = 0.05;

pub(super) struct Sampled {
    pub fitted: CutGrid,
    pub rule: Rule,
    /// At the rule's points in each triangle. Where something is hidden, all are the triangle's arithmetic mean.
    pub values: Vec<Matrix>,
    /// The harmonic means of the triangles in which something is hidden.
    pub softer: FxHashMap<usize, Matrix>,
    pub symmetry: Symmetry,
    pub area: f64,
    /// Whether every triangle has been examined.
    pub is_examined: bool,
}

impl Sampled {
    pub fn new(slice: &Slice, lines: [Vec<f64>; 2], effort: Effort) -> Result<Self> {
        let fitted = CutGrid::new(slice, lines, NEAREST);
        let rule = degree_six(&ElementKind::P2.pieces(), 1);
        let mut values = Vec::with_capacity(rule.len() * fitted.cells.len());
        for batch in Vec::from_iter(0..fitted.cells.len()).chunks(256) {
            let triangles = batch.iter().map(|&index| fitted.mesh.triangle(index));
            let points = triangles.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at)));
            values.extend(slice.sample(&Vec::from_iter(points))?);
        }
        let [width, height] = slice.size();
        let symmetry = Symmetry::when(slice.material.is_symmetric());
        let softer = FxHashMap::default();
        let mut sampled = Self { fitted, rule, values, softer, symmetry, area: width * height, is_examined: true };
        if let Some(magnifier) = &slice.features.magnifier {
            sampled.allow_for_hidden(slice, magnifier, effort)?;
        }
        Ok(sampled)
    }

    pub fn on(&self, triangle: usize) -> &[Matrix] {
        &self.values[triangle * self.rule.len()..][..self.rule.len()]
    }

    /// The same with the harmonic mean where something is hidden.
    pub fn softer_on(&self, triangle: usize) -> impl Iterator<Item = Matrix> {
        let softer = self.softer.get(&triangle).copied();
        self.on(triangle).iter().map(move |&a| softer.unwrap_or(a))
    }

    fn allow_for_hidden(&mut self, slice: &Slice, magnifier: &Magnifier, effort: Effort) -> Result<()> {
        let mut inspector = Inspector::new(effort.pick(1 << 25, 1 << 22));
        let ranges = self.ranges_at_vertices();
        let mut found = Vec::new();
        // A curve may well cross the core of a needle beside it. That matters only if the mesh hides something else too.
        let mut needles = Vec::new();
        for index in 0..self.fitted.cells.len() {
            let triangle = self.fitted.mesh.triangle(index);
            let whole = without_rim(slice.places(triangle.corners), ROUNDED_RIM);
            let unseen = magnifier.over([whole[0], whole[1], whole[2], whole[2]]);
            if unseen.is_nothing() {
                continue;
            }
            // One jump in the rim is the curve that the edge follows. Two are a layer that bulges out of its triangles.
            let core = without_rim(whole, CURVED_RIM);
            let mut has_a_layer =
                |middle| inspector.finds_a_layer(magnifier, [whole, core].map(|own| place_in(own, middle)));
            let spares_the_rim = unseen.breaks && !MIDDLES.into_iter().any(&mut has_a_layer);
            let lost = if unseen.breaks { self.lost_layer(index, magnifier, whole, &ranges)? } else { None };
            if spares_the_rim && lost.is_none() && is_needle(&triangle) {
                needles.push((index, core));
                continue;
            }
            let mut hidden = inspector.inspect(magnifier, if spares_the_rim { core } else { whole })?;
            if let Some(layer) = lost {
                let own = Averaged::of(self.rule.iter().map(|point| point.1).zip(self.on(index).iter().copied()));
                hidden = Some(hidden.unwrap_or(own).mixed(LOST_SHARE, Averaged::of([(1.0, layer)].into_iter())));
            }
            found.extend(hidden.map(|means| (index, means)));
        }
        for (index, core) in if found.is_empty() { Vec::new() } else { needles } {
            found.extend(inspector.inspect(magnifier, core)?.map(|means| (index, means)));
        }
        for (index, Averaged { direct, inverse }) in found {
            self.values[index * self.rule.len()..][..self.rule.len()].fill(direct);
            self.softer.insert(index, inverse.inverse());
        }
        self.is_examined = !inspector.has_given_up();
        Ok(())
    }

    /// A layer that was too thin to cut out lies along an edge. It shows there as an A that no neighbour has.
    fn lost_layer(
        &self,
        index: usize,
        magnifier: &Magnifier,
        whole: [Place; 3],
        ranges: &[[f64; 2]],
    ) -> Result<Option<Matrix>> {
        let corners = self.fitted.mesh.triangles[index].map(|vertex| ranges[vertex as usize]);
        let [least, most] = corners.into_iter().fold(NO_RANGE, hull);
        let on_edges = Vec::from_iter(CORNERS.into_iter().chain(MIDDLES).map(|at| place_in(whole, at)));
        Ok(magnifier.sample(&on_edges)?.into_iter().find(|a| a.eigenvalues()[0] < least / 2.0 || a.norm() > 2.0 * most))
    }

    /// For each vertex, the least eigenvalue and the largest norm of A in the triangles round it.
    fn ranges_at_vertices(&self) -> Vec<[f64; 2]> {
        let mut ranges = vec![NO_RANGE; self.fitted.mesh.vertices.len()];
        for (index, corners) in self.fitted.mesh.triangles.iter().enumerate() {
            // The second three of the rule's points lie near the corners.
            let own = self.on(index)[3..6].iter().map(|a| [a.eigenvalues()[0], a.norm()]).fold(NO_RANGE, hull);
            corners.iter().for_each(|&vertex| ranges[vertex as usize] = hull(ranges[vertex as usize], own));
        }
        ranges
    }

    /// How far the mesh's means are from those of the `survey`, which knows nothing of it. Where the mesh has allowed
    /// for something hidden, its own means are meant to be too large, and only a shortfall counts.
    pub fn defect(&self, survey: &Survey) -> f64 {
        if !self.is_examined {
            return f64::INFINITY;
        }
        let mut own = Means::<Matrix>::default();
        for triangle in 0..self.fitted.cells.len() {
            let share = self.fitted.mesh.triangle(triangle).area() / self.area;
            let mut means: Means<Matrix> =
                self.on(triangle).iter().zip(&self.rule).map(|(&a, at)| Means::of(a).times(at.1)).sum();
            if let Some(&softer) = self.softer.get(&triangle) {
                means.compliance = Means::of(softer).compliance;
            }
            own = own + means.times(share);
        }
        let apart = |own: Matrix, wanted: Tensor| {
            let own = Tensor::from(own);
            let difference = if self.softer.is_empty() { wanted - own } else { (wanted - own).positive_part() };
            // Either mean may be the smaller by far.
            difference.norm() / own.norm().min(wanted.norm())
        };
        apart(own.stiffness, survey.means.stiffness).max(apart(own.compliance, survey.means.compliance))
    }
}

/// Whether its height is below a tenth of its longest side.
fn is_needle(triangle: &Triangle) -> bool {
    let [a, b, c] = triangle.corners;
    let longest = distance(a, b).max(distance(b, c)).max(distance(c, a));
    2.0 * triangle.area() < 0.1 * longest * longest
}

const NO_RANGE: [f64; 2] = [f64::INFINITY, 0.0];

fn hull([least, most]: [f64; 2], other: [f64; 2]) -> [f64; 2] {
    [least.min(other[0]), most.max(other[1])]
}
