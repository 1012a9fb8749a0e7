//! The coefficient along the line, and its one-dimensional homogenization.

use super::hermite::{Hermite, gauss_points};
use super::nodes::{Nodes, Survey};
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::formula::Variable;
use crate::homogenize::setting::Medium;

/// Elements for a periodic coefficient that depends on x.
const SLOW_ELEMENTS: usize = 32;

/// A11 at x2 = y2 = 0, for pairs of x1 and x1/ε.
pub fn coefficient(medium: &Medium, places: impl Iterator<Item = (f64, f64)>) -> Result<Vec<f64>> {
    let material = &medium.material;
    let (x, y): (Vec<_>, Vec<_>) =
        places.map(|(x, t)| ([x, 0.0], [material.wrap(0, t), material.wrap(1, 0.0)])).unzip();
    let mut matrices = vec![[0.0; 4]; x.len()];
    material.sample(&x, &y, &mut matrices)?;
    Ok(matrices.into_iter().map(|matrix| matrix[0]).collect())
}

/// The periodic coefficient at x, on about this many elements.
pub fn effective(medium: &Medium, x: f64, elements: usize, scanned: usize) -> Result<f64> {
    let a = |t: &[f64]| coefficient(medium, t.iter().map(|&t| (x, t)));
    let nodes = Nodes::new(Survey::of(a, scanned)?, medium.ratio(), elements);
    let sampled = a(&gauss_points(&nodes.places))?;
    Ok(Hermite::new(&nodes.places, sampled.as_chunks().0, nodes.iota)?.periodic_coefficient())
}

/// The periodic coefficient at ascending points, given as `at(x)` at one. Its reciprocal is interpolated.
pub fn along(medium: &Medium, points: &[f64], at: impl Fn(f64) -> Result<f64>) -> Result<Vec<f64>> {
    if !medium.material.depends_on(Variable::X1) {
        return Ok(vec![at(0.5)?; points.len()]);
    }
    // A jump in x alone shows at any y.
    let frozen = |x: &[f64]| {
        let values = coefficient(medium, x.iter().flat_map(|&x| [0.11, 0.37, 0.63, 0.89].map(|t| (x, t))))?;
        Ok(values.chunks(4).map(|values| values.iter().sum()).collect())
    };
    let nodes = Nodes::new(Survey::of(frozen, 8 * SLOW_ELEMENTS)?, 0.0, SLOW_ELEMENTS).places;
    let known = gauss_points(&nodes).into_iter().map(at).collect::<Result<Vec<f64>>>()?;
    let interpolate = |&x: &f64| {
        let element = nodes.partition_point(|&node| node <= x).clamp(1, nodes.len() - 1) - 1;
        let (t, values) = ((x - nodes[element]) / (nodes[element + 1] - nodes[element]), &known[3 * element..][..3]);
        let factor = |q: usize, other: usize| (t - ALONG_EDGE[other].0) / (ALONG_EDGE[q].0 - ALONG_EDGE[other].0);
        let reciprocal: f64 = (0..3).map(|q| factor(q, (q + 1) % 3) * factor(q, (q + 2) % 3) / values[q]).sum();
        // A parabola through a steep change can pass below zero.
        1.0 / reciprocal.max(0.5 / values.iter().copied().fold(0.0, f64::max))
    };
    Ok(points.iter().map(interpolate).collect())
}
