//! Where formulas jump, kink or peak in y, as the places where other formulas change sign.

use super::Expression;
use super::derivative::derivative;
use super::graph::{Graph, Id, Node, Variable, reading};
use super::operation::{Binary, Unary};
use std::f64::consts::PI;

/// The margins of a formula together have at most this many nodes, which bounds the time spent on them.
const MOST_NODES: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// A jump or a kink.
    Break,
    /// Where the margin of a break turns: the middle of a strip or a disc, however thin.
    Ridge,
    /// Where a smooth function may be steep or have a narrow peak.
    Peak,
}

/// Changes sign at a feature.
#[derive(Clone, Debug)]
pub struct Margin {
    pub expression: Expression,
    pub feature: Feature,
}

/// Inner ones come first, so each is smooth between the zeros of those before it.
pub fn margins(expressions: &[Expression]) -> Vec<Margin> {
    let mut graph = Graph::default();
    expressions.iter().for_each(|expression| _ = graph.import(&expression.nodes));
    let fast = reading(&graph.nodes, Variable::FAST);
    let (mut margins, mut nodes) = (Vec::<Margin>::new(), 0);
    for id in (0..fast.len()).filter(|&id| fast[id]) {
        for (root, feature) in of_node(&mut graph, id) {
            let expression = Expression::extract(&graph.nodes, root);
            if let Some(known) = margins.iter_mut().find(|known| known.expression == expression) {
                if feature == Feature::Break || known.feature == Feature::Peak {
                    known.feature = feature;
                }
            } else if Variable::FAST.into_iter().any(|variable| expression.depends_on(variable)) {
                nodes += expression.nodes.len();
                margins.push(Margin { expression, feature });
            }
        }
        if nodes > MOST_NODES {
            break;
        }
    }
    margins
}

fn of_node(graph: &mut Graph, id: Id) -> Vec<(Id, Feature)> {
    use {Binary::*, Feature::*, Unary::*};
    let turns = |graph: &mut Graph, of: Id, feature: Feature| {
        Vec::from(Variable::FAST.map(|variable| (derivative(graph, of, variable), feature)))
    };
    let zero = |graph: &mut Graph, of: Id| [turns(graph, of, Ridge), vec![(of, Break)]].concat();
    let steps = |graph: &mut Graph, wave: Unary, of: Id| {
        let pi = graph.constant(PI);
        let angle = graph.binary(Multiply, pi, of);
        [turns(graph, of, Ridge), vec![(graph.unary(wave, angle), Break)]].concat()
    };
    match graph.nodes[id] {
        Node::Binary(operation, a, b) if operation.compares() || matches!(operation, Min | Max) => {
            let difference = graph.binary(Subtract, a, b);
            zero(graph, difference)
        }
        Node::Unary(Abs | Sign, a) | Node::Binary(Atan2, a, _) => zero(graph, a),
        Node::Unary(Floor | Ceil, a) => steps(graph, Sin, a),
        Node::Random(field, a, b, c) if field.jumps() => [a, b, c].map(|argument| steps(graph, Sin, argument)).concat(),
        Node::Unary(Round, a) => steps(graph, Cos, a),
        Node::Binary(Mod, a, b) => {
            let quotient = graph.binary(Divide, a, b);
            steps(graph, Sin, quotient)
        }
        Node::Unary(Tanh | Atan, a) => [turns(graph, a, Peak), vec![(a, Peak)]].concat(),
        Node::Unary(Exp | Cosh | Sqrt | Log, a) | Node::Binary(Power, a, _) | Node::Binary(Divide, _, a) => {
            turns(graph, a, Peak)
        }
        _ => Vec::new(),
    }
}
