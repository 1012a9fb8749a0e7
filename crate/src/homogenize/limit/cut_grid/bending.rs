//! The fourth-order problem on a sampled mesh. The splines live on its grid, and its triangles serve to integrate A.

use super::sampled::Sampled;
use super::splines::{Node, Splines};
use crate::error::Result;
use crate::matrix::Matrix;

/// If A changes by more than this share within a cell, the splines are not trusted to follow what that does.
const STEEP: f64 = 0.05;

impl Sampled {
    pub(super) fn splines(&self, ratio: f64) -> Splines<'_> {
        Splines { lines: &self.fitted.lines, symmetry: self.symmetry, ratio }
    }

    fn add_nodes(&self, index: usize, values: impl Iterator<Item = Matrix>, nodes: &mut Vec<Node>) {
        let triangle = self.fitted.mesh.triangle(index);
        let area = triangle.area();
        let node = |(&(at, share), a)| Node { point: triangle.point(at), weight: area * share, a };
        nodes.extend(self.rule.iter().zip(values).map(node));
    }

    /// The periodic matrix at ι/ε = `ratio`. For a symmetric A that the mesh fits, it is an upper bound.
    pub fn with_bending(&self, ratio: f64) -> Result<Matrix> {
        self.splines(ratio).periodic(|place, nodes| {
            for index in self.fitted.triangles_of(place) {
                self.add_nodes(index, self.on(index).iter().copied(), nodes);
            }
        })
    }

    pub(super) fn is_mixed(&self, place: [usize; 2]) -> bool {
        let triangles = self.fitted.triangles_of(place);
        let first = self.on(triangles.start)[0];
        let change = |index: usize| self.on(index)[0].error_against(first);
        let is_cut = triangles.len() > 2;
        let is_uneven =
            |index: usize| self.softer.contains_key(&index) || change(index) > if is_cut { 0.0 } else { STEEP };
        triangles.into_iter().any(is_uneven)
    }

    /// The same with each cell that holds a mixture as soft as it can act, if there are such cells.
    pub fn yielding(&self, ratio: f64) -> Result<Option<Matrix>> {
        if !self.fitted.cells.iter().any(|&cell| self.is_mixed(self.fitted.place(cell))) {
            return Ok(None);
        }
        let splines = self.splines(ratio);
        let matrix = splines.periodic(|place, nodes| {
            for index in self.fitted.triangles_of(place) {
                self.add_nodes(index, self.softer_on(index), nodes);
            }
            if self.is_mixed(place) {
                let area: f64 = nodes.iter().map(|node| node.weight).sum();
                let mixture = nodes.iter().map(|node| (node.weight / area, node.a));
                let mean: Matrix = mixture.clone().map(|(share, a)| share * a).sum();
                let softest = splines.softest(place, mixture);
                // The cell gets that mean, and keeps as much of its variation as leaves A positive.
                let kept = softest.ratios_to(mean)[0].clamp(0.0, 1.0);
                nodes.iter_mut().for_each(|node| node.a = softest + kept * (node.a - mean));
            }
        });
        matrix.map(Some)
    }
}
