//! An edge of any order as a parabola, which is the only curve that the solvers' elements follow.

use crate::mesh::{Bend, Curve, Point, cross, distance, midpoint, minus};

/// An edge is straight if it leaves its chord by less than this share of its length.
const STRAIGHT: f64 = 1e-6;
/// A parabola stands for an edge whose nodes are within this share of its length. It follows a third of a circle so.
const FAITHFUL: f64 = 0.02;

/// The parabola through the ends of an edge that cuts off the same area, so that each phase keeps its share.
///
/// `nodes` are equally spaced in the edge's parameter, from one end to the other. Points within `radius` are the same.
pub(super) fn parabola(nodes: &[Point], radius: f64) -> Curve {
    let mut curve = Curve::straight(nodes[0], nodes[nodes.len() - 1]);
    let (chord, length) = (curve.chord(), curve.length());
    let mut bulge = minus(point(nodes, 0.5), midpoint(curve.ends[0], curve.ends[1]));
    if nodes.len() > 3 {
        // A parabola cuts off two thirds of the parallelogram on its chord and its bulge.
        let lacking = (1.5 * area(nodes) - cross(chord, bulge)) / (length * length);
        bulge = [bulge[0] - lacking * chord[1], bulge[1] + lacking * chord[0]];
    }
    if cross(chord, bulge).abs() > length * radius.max(STRAIGHT * length) {
        curve.bend = Bend { bulge, angle: 0.0 };
    }
    curve
}

pub(super) fn is_faithful(curve: &Curve, nodes: &[Point]) -> bool {
    const STEPS: u32 = 64;
    let tolerance = FAITHFUL * curve.length();
    // The nearest of these samples is up to half a step along the curve from a node's foot.
    let reach = tolerance.hypot(curve.length() / f64::from(STEPS));
    let samples = || (0..=STEPS).map(|step| curve.point(f64::from(step) / f64::from(STEPS)));
    let is_near = |&node: &Point| {
        curve.place_of(node, tolerance).is_some() || samples().any(|sample| distance(sample, node) <= reach)
    };
    nodes.len() <= 3 || nodes.iter().all(is_near)
}

/// Lagrange's polynomial through the nodes, for `t` from 0 to 1.
fn point(nodes: &[Point], t: f64) -> Point {
    let place = t * (nodes.len() - 1) as f64;
    let mut sum = [0.0; 2];
    for (own, node) in nodes.iter().enumerate() {
        let others = (0..nodes.len()).filter(|&other| other != own);
        let weight: f64 = others.map(|other| (place - other as f64) / (own as f64 - other as f64)).product();
        sum = [0, 1].map(|axis| sum[axis] + weight * node[axis]);
    }
    sum
}

/// Between the edge and its chord, and positive to the chord's left. Two inscribed polygons give it by extrapolation.
fn area(nodes: &[Point]) -> f64 {
    const STEPS: usize = 32;
    let corners: [Point; STEPS + 1] =
        std::array::from_fn(|step| minus(point(nodes, step as f64 / STEPS as f64), nodes[0]));
    let polygon = |stride: usize| -> f64 {
        (0..STEPS).step_by(stride).map(|step| cross(corners[step + stride], corners[step]) / 2.0).sum()
    };
    (4.0 * polygon(1) - polygon(2)) / 3.0
}
