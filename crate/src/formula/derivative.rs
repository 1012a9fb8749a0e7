//! Symbolic differentiation.

use super::graph::{Graph, Id, Node, Variable};
use super::operation::Binary::{self, *};
use super::operation::Unary::{self, *};

/// `None` is a derivative known to be zero. Its terms are dropped, because their other factor may be infinite.
type Slope = Option<Id>;

pub(super) fn derivative(graph: &mut Graph, root: Id, variable: Variable) -> Id {
    let mut slopes: Vec<Slope> = Vec::with_capacity(root + 1);
    for id in 0..=root {
        slopes.push(match graph.nodes[id] {
            Node::Constant(_) => None,
            Node::Variable(other) => (other == variable).then(|| graph.constant(1.0)),
            Node::Unary(operation, a) => chain(graph, slopes[a], |graph| of_unary(graph, operation, a, id)),
            Node::Binary(operation @ (Min | Max), a, b) => {
                let first = graph.binary(if operation == Min { Less } else { Greater }, a, b);
                either(graph, first, slopes[a], slopes[b])
            }
            Node::Binary(operation, a, b) => {
                let left = chain(graph, slopes[a], |graph| by_left(graph, operation, a, b));
                let right = chain(graph, slopes[b], |graph| by_right(graph, operation, a, b, id));
                left.into_iter().chain(right).reduce(|left, right| graph.binary(Add, left, right))
            }
            Node::Random(field, a, b, c) => {
                let by = |graph: &mut Graph, place| Some(graph.insert(Node::Random(field.derivative(place)?, a, b, c)));
                let terms = [0, 1, 2].map(|place| chain(graph, slopes[[a, b, c][place]], |graph| by(graph, place)));
                terms.into_iter().flatten().reduce(|left, right| graph.binary(Add, left, right))
            }
            Node::If(condition, a, b) => either(graph, condition, slopes[a], slopes[b]),
        });
    }
    slopes[root].unwrap_or_else(|| graph.constant(0.0))
}

fn chain(graph: &mut Graph, inner: Slope, outer: impl FnOnce(&mut Graph) -> Slope) -> Slope {
    let (inner, outer) = (inner?, outer(graph)?);
    Some(graph.binary(Multiply, outer, inner))
}

fn either(graph: &mut Graph, condition: Id, then: Slope, otherwise: Slope) -> Slope {
    then.or(otherwise)?;
    let zero = graph.constant(0.0);
    Some(graph.choice(condition, then.unwrap_or(zero), otherwise.unwrap_or(zero)))
}

/// f′(a), where `value` is f(a).
fn of_unary(graph: &mut Graph, operation: Unary, a: Id, value: Id) -> Slope {
    let one = graph.constant(1.0);
    let over = |graph: &mut Graph, numerator: f64, denominator: Id| {
        let numerator = graph.constant(numerator);
        graph.binary(Divide, numerator, denominator)
    };
    let one_and_square = |graph: &mut Graph, sign: Binary, a: Id| {
        let square = graph.binary(Multiply, a, a);
        graph.binary(sign, one, square)
    };
    Some(match operation {
        Not | Sign | Floor | Ceil | Round => return None,
        Negate => graph.constant(-1.0),
        Sin => graph.unary(Cos, a),
        Cos => {
            let sine = graph.unary(Sin, a);
            graph.unary(Negate, sine)
        }
        Tan => one_and_square(graph, Add, value),
        Asin | Acos => {
            let rest = one_and_square(graph, Subtract, a);
            let root = graph.unary(Sqrt, rest);
            over(graph, if operation == Asin { 1.0 } else { -1.0 }, root)
        }
        Atan => {
            let sum = one_and_square(graph, Add, a);
            over(graph, 1.0, sum)
        }
        Sinh => graph.unary(Cosh, a),
        Cosh => graph.unary(Sinh, a),
        Tanh => one_and_square(graph, Subtract, value),
        Exp => value,
        Log => over(graph, 1.0, a),
        Log10 => over(graph, std::f64::consts::LOG10_E, a),
        Sqrt => over(graph, 0.5, value),
        Abs => graph.unary(Sign, a),
    })
}

/// ∂f/∂a of f(a, b).
fn by_left(graph: &mut Graph, operation: Binary, a: Id, b: Id) -> Slope {
    let one = graph.constant(1.0);
    Some(match operation {
        Add | Subtract | Mod => one,
        Multiply => b,
        Divide => graph.binary(Divide, one, b),
        Power if graph.value(b) != Some(0.0) => {
            let lower = graph.binary(Subtract, b, one);
            let power = graph.binary(Power, a, lower);
            graph.binary(Multiply, b, power)
        }
        Atan2 => over_squared_length(graph, b, a),
        _ => return None,
    })
}

/// ∂f/∂b, where `value` is f(a, b).
fn by_right(graph: &mut Graph, operation: Binary, a: Id, b: Id, value: Id) -> Slope {
    let negative = match operation {
        Add => return Some(graph.constant(1.0)),
        Multiply => return Some(a),
        Power => {
            let logarithm = graph.unary(Log, a);
            return Some(graph.binary(Multiply, value, logarithm));
        }
        Subtract => graph.constant(1.0),
        Divide => graph.binary(Divide, value, b),
        Atan2 => over_squared_length(graph, a, b),
        Mod => {
            let quotient = graph.binary(Divide, a, b);
            graph.unary(Floor, quotient)
        }
        _ => return None,
    };
    Some(graph.unary(Negate, negative))
}

/// a/(a² + b²).
fn over_squared_length(graph: &mut Graph, a: Id, b: Id) -> Id {
    let [first, second] = [a, b].map(|id| graph.binary(Multiply, id, id));
    let sum = graph.binary(Add, first, second);
    graph.binary(Divide, a, sum)
}
