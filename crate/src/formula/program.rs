//! Expressions compiled to steps on registers, where a register holds one value for each point of a batch.

use super::Expression;
use super::graph::{Graph, Id, Node, Variable, needed};
use super::operation::choose;
use serde::{Deserialize, Serialize};

/// Points a batch: enough to hide the cost of choosing a step, and few enough to keep the registers in the first cache.
pub(super) const BATCH: usize = 256;

pub(super) type Registers = Vec<Vec<f64>>;

/// Several expressions, evaluated together so that what they share is computed once.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    /// Each step's target register, and its operation with registers for operands.
    steps: Vec<(usize, Node)>,
    /// What each register holds at the start. The inputs come first, and constants are never overwritten.
    initial: Vec<f64>,
    /// The variables that are read, with their registers.
    variables: Vec<(Variable, usize)>,
    pub(super) outputs: Vec<usize>,
}

impl Program {
    pub fn compile(expressions: &[Expression]) -> Self {
        let mut graph = Graph::default();
        let roots: Vec<Id> = expressions.iter().map(|expression| graph.import(&expression.nodes)).collect();
        Self::between(&graph.nodes, &[], &roots)
    }

    /// The steps from `inputs`, which the caller puts in the first registers, to `roots`.
    pub(super) fn between(nodes: &[Node], inputs: &[Id], roots: &[Id]) -> Self {
        const NONE: usize = usize::MAX;
        let mut register = vec![NONE; nodes.len()];
        inputs.iter().enumerate().for_each(|(place, &id)| register[id] = place);
        let needed = needed(nodes, roots, |id| register[id] != NONE);
        let order: Vec<Id> = (0..nodes.len()).filter(|&id| needed[id] && register[id] == NONE).collect();

        let mut last_use = vec![NONE; nodes.len()];
        order.iter().for_each(|&id| nodes[id].operands().for_each(|operand| last_use[operand] = id));
        roots.iter().for_each(|&root| last_use[root] = NONE);

        let (mut steps, mut variables, mut free) = (Vec::new(), Vec::new(), Vec::new());
        let mut initial = vec![0.0; inputs.len()];
        for id in order {
            let mut fresh = |value| {
                initial.push(value);
                initial.len() - 1
            };
            match nodes[id] {
                Node::Constant(bits) => (register[id], last_use[id]) = (fresh(f64::from_bits(bits)), NONE),
                Node::Variable(variable) => {
                    register[id] = fresh(0.0);
                    variables.push((variable, register[id]));
                }
                node => {
                    register[id] = free.pop().unwrap_or_else(|| fresh(0.0));
                    steps.push((register[id], node.renumbered(&register)));
                    for operand in node.operands() {
                        if last_use[operand] == id {
                            last_use[operand] = NONE;
                            free.push(register[operand]);
                        }
                    }
                }
            }
        }
        Self { steps, initial, variables, outputs: roots.iter().map(|&root| register[root]).collect() }
    }

    /// Puts the value of expression k at point p of n in `outputs[k * n + p]`. `y` may be empty if no expression reads it.
    pub fn evaluate(&self, x: &[[f64; 2]], y: &[[f64; 2]], outputs: &mut [f64]) {
        self.evaluate_with(x.len(), outputs, |variable, start, register| {
            let points = if matches!(variable, Variable::X1 | Variable::X2) { x } else { y };
            let (points, axis) = (&points[start..start + register.len()], variable as usize % 2);
            register.iter_mut().zip(points).for_each(|(value, point)| *value = point[axis]);
        });
    }

    /// The same at one x, for points y of space.
    pub(crate) fn evaluate_in_space(&self, x: [f64; 2], y: &[[f64; 3]], outputs: &mut [f64]) {
        self.evaluate_with(y.len(), outputs, |variable, start, register| match (variable as usize).checked_sub(2) {
            Some(axis) => register.iter_mut().zip(&y[start..]).for_each(|(value, point)| *value = point[axis]),
            None => register.fill(x[variable as usize]),
        });
    }

    /// `load` fills a register with a variable's values, from a given point on.
    pub(super) fn evaluate_with(&self, points: usize, outputs: &mut [f64], load: impl Fn(Variable, usize, &mut [f64])) {
        let mut registers = self.registers(points.min(BATCH));
        for start in (0..points).step_by(BATCH) {
            let count = BATCH.min(points - start);
            for &(variable, register) in &self.variables {
                load(variable, start, &mut registers[register][..count]);
            }
            self.run(&mut registers, count);
            for (k, &register) in self.outputs.iter().enumerate() {
                outputs[k * points + start..][..count].copy_from_slice(&registers[register][..count]);
            }
        }
    }

    /// How many operations a point costs.
    pub fn operations(&self) -> usize {
        self.steps.len()
    }

    /// Roughly how long a point takes in wasm, among others near it.
    pub(crate) fn seconds(&self) -> f64 {
        let of_step = |(_, node): &(usize, Node)| match node {
            Node::Random(field, ..) if !field.jumps() => 3e-7,
            Node::Unary(..) | Node::Random(..) => 2e-8,
            _ => 2e-9,
        };
        self.steps.iter().map(of_step).sum()
    }

    pub(super) fn registers(&self, width: usize) -> Registers {
        self.initial.iter().map(|&value| vec![value; width]).collect()
    }

    pub(super) fn run(&self, registers: &mut Registers, count: usize) {
        for &(target, node) in &self.steps {
            // A target is never one of its own operands, so it can be lifted out while they are read.
            let mut lifted = std::mem::take(&mut registers[target]);
            let out = &mut lifted[..count];
            match node {
                Node::Unary(operation, a) => operation.apply_all(out, &registers[a]),
                Node::Binary(operation, a, b) => operation.apply_all(out, &registers[a], &registers[b]),
                Node::Random(field, a, b, c) => field.apply_all(out, [&registers[a], &registers[b], &registers[c]]),
                Node::If(a, b, c) => {
                    for (((out, &a), &b), &c) in out.iter_mut().zip(&registers[a]).zip(&registers[b]).zip(&registers[c])
                    {
                        *out = choose(a, b, c);
                    }
                }
                Node::Constant(_) | Node::Variable(_) => unreachable!("a leaf is a register, not a step"),
            }
            registers[target] = lifted;
        }
    }
}
