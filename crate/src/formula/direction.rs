//! The affine combinations of y1 and y2 through which formulas read y. Those of slanted layers have only one.

use super::Expression;
use super::graph::{Node, Variable, reading};
use super::operation::{Binary, Unary};
use std::f64::consts::TAU;

/// The gradient in y, for a node that is affine in y with constant slopes.
type Slope = Option<[f64; 2]>;

/// The gradients of the affine functions through which an expression reads y. If they are all parallel, it is constant
/// along the lines across them.
pub(crate) fn gradients_in_y(expression: &Expression) -> Vec<[f64; 2]> {
    let slopes = slopes(&expression.nodes);
    let bending = expression.nodes.iter().zip(&slopes).filter(|(_, slope)| slope.is_none());
    let arguments = bending.flat_map(|(node, _)| node.operands()).chain([slopes.len() - 1]);
    arguments.filter_map(|id| slopes[id]).filter(|gradient| *gradient != [0.0; 2]).collect()
}

/// For each sine and cosine of an affine function, how many times it turns over a unit of y1, and of y2.
pub(crate) fn waves_in_y(expression: &Expression) -> Vec<[f64; 2]> {
    let slopes = slopes(&expression.nodes);
    let turns = |node: &Node| match *node {
        Node::Unary(Unary::Sin | Unary::Cos, angle) => Some(slopes[angle]?.map(|slope| slope.abs() / TAU)),
        _ => None,
    };
    expression.nodes.iter().filter_map(turns).collect()
}

fn slopes(nodes: &[Node]) -> Vec<Slope> {
    let reads_y = reading(nodes, [Variable::Y1, Variable::Y2]);
    let mut slopes: Vec<Slope> = Vec::new();
    for (node, reads_y) in nodes.iter().zip(reads_y) {
        let constant = |id: usize| if let Node::Constant(bits) = nodes[id] { Some(f64::from_bits(bits)) } else { None };
        let scaled = |id: usize, factor: Option<f64>| {
            slopes[id].zip(factor).map(|(slope, factor)| slope.map(|part| factor * part))
        };
        let sum = |a: usize, sign: f64, b: usize| {
            slopes[a].zip(slopes[b]).map(|(a, b)| [0, 1].map(|axis| a[axis] + sign * b[axis]))
        };
        let slope = match *node {
            _ if !reads_y => Some([0.0; 2]),
            Node::Variable(Variable::Y1) => Some([1.0, 0.0]),
            Node::Variable(_) => Some([0.0, 1.0]),
            Node::Unary(Unary::Negate, a) => scaled(a, Some(-1.0)),
            Node::Binary(Binary::Add, a, b) => sum(a, 1.0, b),
            Node::Binary(Binary::Subtract, a, b) => sum(a, -1.0, b),
            Node::Binary(Binary::Multiply, a, b) => scaled(a, constant(b)).or(scaled(b, constant(a))),
            Node::Binary(Binary::Divide, a, b) => scaled(a, constant(b).map(f64::recip)),
            _ => None,
        };
        slopes.push(slope);
    }
    slopes
}
