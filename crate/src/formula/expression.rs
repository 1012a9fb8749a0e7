//! A parsed formula, and the questions that can be asked of it.

use super::graph::{Graph, Id, Node, Variable, needed, reading};
use super::operation::{Binary, choose};
use super::random::RandomField;
use super::{FormulaError, Scope, derivative, parse};
use serde::{Deserialize, Serialize};

/// A function of x and y. Parameters are already substituted, and constants folded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Expression {
    /// The last node is the value, and it needs all the others.
    pub(super) nodes: Vec<Node>,
}

impl Expression {
    pub fn constant(value: f64) -> Self {
        Self { nodes: vec![Node::Constant(value.to_bits())] }
    }

    /// Reads a formula in x and y that has no parameters.
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        Self::parse_in(text, Scope { numbers: &Default::default(), variables: &Variable::ALL })
    }

    pub fn parse_in(text: &str, scope: Scope) -> Result<Self, FormulaError> {
        let mut graph = Graph::default();
        let root = parse::parse(text, scope, &mut graph)?;
        Ok(Self::extract(&graph.nodes, root))
    }

    pub(super) fn extract(all: &[Node], root: Id) -> Self {
        let mut new = vec![0; all.len()];
        let mut nodes = Vec::new();
        for (id, _) in needed(all, &[root], |_| false).into_iter().enumerate().filter(|(_, needed)| *needed) {
            new[id] = nodes.len();
            nodes.push(all[id].renumbered(&new));
        }
        Self { nodes }
    }

    /// `if(self, then, otherwise)`.
    pub(crate) fn choosing(&self, then: &Self, otherwise: &Self) -> Self {
        let mut graph = Graph::default();
        let [condition, then, otherwise] = [self, then, otherwise].map(|part| graph.import(&part.nodes));
        let root = if then == otherwise { then } else { graph.choice(condition, then, otherwise) };
        Self::extract(&graph.nodes, root)
    }

    pub fn as_constant(&self) -> Option<f64> {
        match self.nodes[..] {
            [Node::Constant(bits)] => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn depends_on(&self, variable: Variable) -> bool {
        self.nodes.contains(&Node::Variable(variable))
    }

    /// Whether both are the same computation, up to the order of two terms or factors.
    pub fn same_as(&self, other: &Self) -> bool {
        let mut graph = Graph::default();
        graph.import(&self.nodes) == graph.import(&other.nodes)
    }

    pub(crate) fn plus(&self, constant: f64) -> Self {
        self + &Self::constant(constant)
    }

    pub(crate) fn times(&self, factor: f64) -> Self {
        if factor == 0.0 { Self::constant(0.0) } else { self * &Self::constant(factor) }
    }

    fn combined(&self, operation: Binary, other: &Self) -> Self {
        let mut graph = Graph::default();
        let [first, second] = [self, other].map(|operand| graph.import(&operand.nodes));
        let root = graph.binary(operation, first, second);
        Self::extract(&graph.nodes, root)
    }

    /// With each node changed, and the constants that this gives folded.
    fn rewritten(&self, change: impl Fn(Id, Node) -> Node) -> Self {
        let mut graph = Graph::default();
        let mut new = Vec::with_capacity(self.nodes.len());
        for (id, &node) in self.nodes.iter().enumerate() {
            new.push(graph.folded(change(id, node).renumbered(&new)));
        }
        Self::extract(&graph.nodes, new[new.len() - 1])
    }

    /// With those variables fixed that have a `value`.
    pub(crate) fn substituted(&self, value: impl Fn(Variable) -> Option<f64>) -> Self {
        self.rewritten(|_, node| match node {
            Node::Variable(variable) => value(variable).map_or(node, |value| Node::Constant(value.to_bits())),
            _ => node,
        })
    }

    /// With the sample of `random` and `noise` that this seed picks.
    pub(crate) fn seeded(self, seed: u64) -> Self {
        if !self.nodes.iter().any(|node| matches!(node, Node::Random(..))) {
            return self;
        }
        self.rewritten(|_, node| match node {
            Node::Random(field, a, b, c) => Node::Random(RandomField { seed, ..field }, a, b, c),
            _ => node,
        })
    }

    /// With a seed that is larger by `step`, for the fields that read y.
    pub(crate) fn resampled(&self, step: u64) -> Self {
        let fast = reading(&self.nodes, Variable::FAST);
        self.rewritten(|id, node| match node {
            Node::Random(field, a, b, c) if fast[id] => {
                Node::Random(RandomField { seed: field.seed + step, ..field }, a, b, c)
            }
            _ => node,
        })
    }

    /// Whether `random` or `noise` is applied to something that depends on y.
    pub(crate) fn is_random_in_y(&self) -> bool {
        let fast = reading(&self.nodes, Variable::FAST);
        self.nodes.iter().zip(fast).any(|(node, is_fast)| is_fast && matches!(node, Node::Random(..)))
    }

    /// Its largest parts that read x and not y.
    pub(crate) fn parts_in_x(&self) -> Vec<Self> {
        let slow = reading(&self.nodes, [Variable::X1, Variable::X2]);
        let fast = reading(&self.nodes, Variable::FAST);
        let operands = (0..self.nodes.len()).filter(|&id| fast[id]).flat_map(|id| self.nodes[id].operands());
        let parts = operands.chain([self.nodes.len() - 1]).filter(|&id| slow[id] && !fast[id]);
        std::collections::BTreeSet::from_iter(parts).into_iter().map(|id| Self::extract(&self.nodes, id)).collect()
    }

    /// The partial derivative, wherever there is one: a jump contributes nothing.
    pub fn derivative(&self, variable: Variable) -> Self {
        let mut graph = Graph::default();
        let root = graph.import(&self.nodes);
        let slope = derivative::derivative(&mut graph, root, variable);
        Self::extract(&graph.nodes, slope)
    }

    /// The value of a formula in x alone.
    pub fn at(&self, x: [f64; 2]) -> f64 {
        self.value(x, [0.0; 2])
    }

    /// The value at one point. For many points, a [`super::Program`] is much faster.
    pub fn value(&self, x: [f64; 2], y: [f64; 2]) -> f64 {
        let mut values: Vec<f64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            values.push(match *node {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Variable(variable) => variable.of(x, y),
                Node::Unary(operation, a) => operation.apply(values[a]),
                Node::Binary(operation, a, b) => operation.apply(values[a], values[b]),
                Node::If(a, b, c) => choose(values[a], values[b], values[c]),
                Node::Random(field, a, b, c) => field.apply([values[a], values[b], values[c]]),
            });
        }
        values[values.len() - 1]
    }

    /// Whether an operation that can jump is applied to something that depends on y.
    pub fn may_jump_in_y(&self) -> bool {
        let fast = reading(&self.nodes, Variable::FAST);
        self.nodes.iter().enumerate().any(|(id, node)| match *node {
            Node::Unary(operation, _) => operation.jumps() && fast[id],
            Node::Binary(operation, ..) => operation.jumps() && fast[id],
            Node::If(condition, ..) => fast[condition],
            Node::Random(field, ..) => field.jumps() && fast[id],
            Node::Constant(_) | Node::Variable(_) => false,
        })
    }

    /// For each comparison in y alone, its left side minus its right.
    pub fn margins_in_y(&self) -> impl Iterator<Item = Self> {
        let slow = reading(&self.nodes, [Variable::X1, Variable::X2]);
        self.nodes.iter().enumerate().filter_map(move |(id, node)| match *node {
            Node::Binary(operation, a, b) if operation.compares() && !slow[id] => {
                let mut nodes = self.nodes[..=id].to_vec();
                nodes[id] = Node::Binary(Binary::Subtract, a, b);
                Some(Self::extract(&nodes, id))
            }
            _ => None,
        })
    }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $operation:ident),+) => {
        $(impl std::ops::$trait for &Expression {
            type Output = Expression;

            fn $method(self, other: Self) -> Expression {
                self.combined(Binary::$operation, other)
            }
        })+
    };
}

arithmetic!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);
