//! Formulas as a flat list of nodes, each after its operands, so that no walk over them needs recursion.

use super::operation::{Binary, Unary, choose};
use super::random::RandomField;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The slow coordinates x, and the fast ones y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Variable {
    X1,
    X2,
    Y1,
    Y2,
    /// Only a material in space has it.
    Y3,
}

impl Variable {
    /// Those of the plane.
    pub const ALL: [Self; 4] = [Self::X1, Self::X2, Self::Y1, Self::Y2];

    pub(crate) const IN_SPACE: [Self; 5] = [Self::X1, Self::X2, Self::Y1, Self::Y2, Self::Y3];
    pub(crate) const FAST: [Self; 3] = [Self::Y1, Self::Y2, Self::Y3];

    pub(super) fn of(self, x: [f64; 2], y: [f64; 2]) -> f64 {
        [x[0], x[1], y[0], y[1], 0.0][self as usize]
    }
}

/// A node's place in its list.
pub(super) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Node {
    /// The number's bits, which can be hashed.
    Constant(u64),
    Variable(Variable),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    /// A field of the plane ignores its third argument.
    Random(RandomField, Id, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (ids, count) = match self {
            Self::Constant(_) | Self::Variable(_) => ([0; 3], 0),
            Self::Unary(_, a) => ([a, 0, 0], 1),
            Self::Binary(_, a, b) => ([a, b, 0], 2),
            Self::If(a, b, c) | Self::Random(_, a, b, c) => ([a, b, c], 3),
        };
        ids.into_iter().take(count)
    }

    pub fn renumbered(self, new: &[Id]) -> Self {
        match self {
            Self::Constant(_) | Self::Variable(_) => self,
            Self::Unary(operation, a) => Self::Unary(operation, new[a]),
            Self::Binary(operation, a, b) => Self::Binary(operation, new[a], new[b]),
            Self::If(a, b, c) => Self::If(new[a], new[b], new[c]),
            Self::Random(field, a, b, c) => Self::Random(field, new[a], new[b], new[c]),
        }
    }
}

/// For each node, whether it reads any of `variables`.
pub(super) fn reading<const N: usize>(nodes: &[Node], variables: [Variable; N]) -> Vec<bool> {
    let mut reads = Vec::with_capacity(nodes.len());
    for node in nodes {
        reads.push(match node {
            Node::Variable(variable) => variables.contains(variable),
            _ => node.operands().any(|id| reads[id]),
        });
    }
    reads
}

/// For each node, whether it is needed for `roots` when the values of the `given` nodes are known.
pub(super) fn needed(nodes: &[Node], roots: &[Id], given: impl Fn(Id) -> bool) -> Vec<bool> {
    let mut needed = vec![false; nodes.len()];
    roots.iter().for_each(|&root| needed[root] = true);
    for id in (0..nodes.len()).rev() {
        if needed[id] && !given(id) {
            nodes[id].operands().for_each(|operand| needed[operand] = true);
        }
    }
    needed
}

/// Builds nodes, sharing equal ones and folding constants.
#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    ids: FxHashMap<Node, Id>,
}

/// Whole powers up to this one become products, which are faster than `powf` and lose only a few roundings.
const LARGEST_EXPANDED_POWER: f64 = 16.0;

impl Graph {
    pub fn insert(&mut self, node: Node) -> Id {
        // One order for both ways of writing a sum or a product, so that they are shared.
        let node = match node {
            Node::Binary(operation @ (Binary::Add | Binary::Multiply), a, b) if a > b => Node::Binary(operation, b, a),
            _ => node,
        };
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// Copies a list of nodes in, and returns the new place of its last.
    pub fn import(&mut self, nodes: &[Node]) -> Id {
        let mut new = Vec::with_capacity(nodes.len());
        for node in nodes {
            new.push(self.insert(node.renumbered(&new)));
        }
        new[nodes.len() - 1]
    }

    /// Adds a node, or the constant that it comes to.
    pub fn folded(&mut self, node: Node) -> Id {
        match node {
            Node::Constant(_) | Node::Variable(_) => self.insert(node),
            Node::Unary(operation, a) => self.unary(operation, a),
            Node::Binary(operation, a, b) => self.binary(operation, a, b),
            Node::If(condition, then, otherwise) => self.choice(condition, then, otherwise),
            Node::Random(field, a, b, c) => match [a, b, c].map(|id| self.value(id)) {
                [Some(a), Some(b), Some(c)] => self.constant(field.apply([a, b, c])),
                _ => self.insert(node),
            },
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.insert(Node::Constant(value.to_bits()))
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn unary(&mut self, operation: Unary, a: Id) -> Id {
        match self.value(a) {
            Some(a) => self.constant(operation.apply(a)),
            None => self.insert(Node::Unary(operation, a)),
        }
    }

    /// 0·a is left as it is, because a may be NaN.
    pub fn binary(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        match (operation, self.value(a), self.value(b)) {
            (_, Some(a), Some(b)) => self.constant(operation.apply(a, b)),
            (Binary::Add, Some(0.0), _) | (Binary::Multiply, Some(1.0), _) => b,
            (Binary::Add | Binary::Subtract, _, Some(0.0)) | (Binary::Multiply | Binary::Divide, _, Some(1.0)) => a,
            (Binary::Power, _, Some(n)) if n.fract() == 0.0 && (1.0..=LARGEST_EXPANDED_POWER).contains(&n.abs()) => {
                let product = self.repeated_product(a, n.abs() as u32);
                let one = self.constant(1.0);
                if n > 0.0 { product } else { self.binary(Binary::Divide, one, product) }
            }
            _ => self.insert(Node::Binary(operation, a, b)),
        }
    }

    pub fn choice(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match self.value(condition).map(|condition| choose(condition, 1.0, 0.0)) {
            Some(1.0) => then,
            Some(0.0) => otherwise,
            Some(_) => condition,
            None => self.insert(Node::If(condition, then, otherwise)),
        }
    }

    fn repeated_product(&mut self, base: Id, count: u32) -> Id {
        if count == 1 {
            return base;
        }
        let half = self.repeated_product(base, count / 2);
        let square = self.binary(Binary::Multiply, half, half);
        if count.is_multiple_of(2) { square } else { self.binary(Binary::Multiply, square, base) }
    }
}
