//! Each operation of the formula language on enclosures.

use super::Expression;
use super::enclosure::{Enclosure, Stretch};
use super::graph::{Graph, Id, Node};
use super::interval::Interval;
use super::operation::{Binary, Unary};
use std::f64::consts::{LOG10_E, PI};

/// Over a gentle stretch, a wave turns by at most this many radians, and an exponential grows at most by e to this power.
/// Three samples of such a stretch already show its shape.
const GENTLE_CHANGE: f64 = 2.5;
/// A product of more factors than this can have a narrow peak, as a high power of a cosine has.
const GENTLE_DEGREE: usize = 32;

/// x1, x2, y1 and y2.
pub(crate) type Place = [f64; 4];

/// Four expressions, enclosed together.
#[derive(Clone, Debug)]
pub(crate) struct Encloser {
    nodes: Vec<Node>,
    /// How many varying factors each node is a product of.
    degrees: Vec<usize>,
    roots: [Id; 4],
}

impl Encloser {
    pub fn new(expressions: &[Expression; 4]) -> Self {
        let mut graph = Graph::default();
        let roots = expressions.each_ref().map(|expression| graph.import(&expression.nodes));
        let mut degrees: Vec<usize> = Vec::new();
        for node in &graph.nodes {
            degrees.push(match *node {
                Node::Constant(_) => 0,
                Node::Binary(Binary::Multiply, a, b) => degrees[a].saturating_add(degrees[b]),
                Node::Binary(Binary::Add | Binary::Subtract, a, b) => degrees[a].max(degrees[b]),
                _ => 1,
            });
        }
        Self { nodes: graph.nodes, degrees, roots }
    }

    /// How many operations a patch costs.
    pub fn operations(&self) -> usize {
        self.nodes.len()
    }

    /// Over the convex patch with these corners.
    pub fn over(&self, corners: [Place; 4]) -> [Enclosure; 4] {
        let mut values: Vec<Enclosure> = Vec::with_capacity(self.nodes.len());
        for (node, &degree) in self.nodes.iter().zip(&self.degrees) {
            let mut value = match *node {
                Node::Constant(bits) => Enclosure::constant(f64::from_bits(bits)),
                Node::Variable(variable) => Enclosure::affine(corners.map(|corner| corner[variable as usize])),
                Node::Unary(operation, a) => unary(operation, values[a]),
                Node::Binary(Binary::Multiply, a, b) if a == b => values[a].squared(),
                Node::Binary(operation, a, b) => binary(operation, values[a], values[b]),
                Node::Random(field, a, b, c) => field.enclose([values[a], values[b], values[c]]),
                Node::If(condition, then, otherwise) => match truth(values[condition]) {
                    Some(holds) => values[if holds { then } else { otherwise }],
                    None => Enclosure::jumping(values[then].range.hull(values[otherwise].range)),
                },
            };
            if degree > GENTLE_DEGREE && !value.range.stays_clear_of_zero() {
                value.unseen = value.range.width();
            }
            values.push(value);
        }
        self.roots.map(|root| values[root])
    }
}

/// Whether a condition holds, if that is the same all over the patch.
fn truth(condition: Enclosure) -> Option<bool> {
    if condition.range.contains(0.0) { (condition.range.width() == 0.0).then_some(false) } else { Some(true) }
}

fn verdict(holds: Option<bool>) -> Enclosure {
    holds.map_or(Enclosure::jumping(Interval::between(0.0, 1.0)), |holds| Enclosure::constant(f64::from(holds)))
}

fn unary(operation: Unary, a: Enclosure) -> Enclosure {
    let argument = a.range;
    let one = Interval::point(1.0);
    let is_short = argument.width() <= GENTLE_CHANGE;
    let smooth = |range: Interval, slope: Interval, is_gentle: bool| {
        a.through(Stretch { range, slope, middle: operation.apply(argument.middle()), is_gentle })
    };
    let image = |domain: Interval| argument.within(domain).map(|value| operation.apply(value));
    let positive = Interval::between(0.0, f64::INFINITY);
    match operation {
        Unary::Negate => a.negated(),
        Unary::Not => verdict(truth(a).map(|holds| !holds)),
        Unary::Sin => smooth(argument.sin(), argument.cos(), is_short),
        Unary::Cos => smooth(argument.cos(), -argument.sin(), is_short),
        Unary::Tan => unary(Unary::Sin, a).times(reciprocal(unary(Unary::Cos, a))),
        Unary::Asin | Unary::Acos => {
            let steepness = (one - argument.square()).within(positive).map(f64::sqrt).recip();
            let slope = if operation == Unary::Asin { steepness } else { -steepness };
            smooth(image(Interval::between(-1.0, 1.0)), slope, (one - argument.abs()).stays_clear_of_zero())
        }
        Unary::Atan => {
            smooth(image(Interval::ALL), (one + argument.square()).recip(), is_short || argument.stays_clear_of_zero())
        }
        Unary::Sinh => smooth(image(Interval::ALL), argument.abs().map(f64::cosh), is_short),
        Unary::Cosh => smooth(argument.abs().map(f64::cosh), argument.map(f64::sinh), is_short),
        Unary::Tanh => {
            let range = image(Interval::ALL);
            smooth(range, one - range.square(), is_short)
        }
        Unary::Exp => {
            let range = image(Interval::ALL);
            smooth(range, range, is_short)
        }
        Unary::Log => smooth(image(positive), argument.recip(), argument.stays_clear_of_zero()),
        Unary::Log10 => unary(Unary::Log, a).times(Enclosure::constant(LOG10_E)),
        Unary::Sqrt => {
            let range = image(positive);
            smooth(range, (range + range).recip(), argument.stays_clear_of_zero())
        }
        Unary::Abs if argument.low >= 0.0 => a,
        Unary::Abs if argument.high <= 0.0 => a.negated(),
        Unary::Abs => Enclosure::jumping(argument.abs()),
        Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => Enclosure::jumping(image(Interval::ALL)),
    }
}

fn binary(operation: Binary, a: Enclosure, b: Enclosure) -> Enclosure {
    let difference = || a.minus(b).range;
    let decided = |holds: bool, fails: bool| verdict((holds || fails).then_some(holds));
    match operation {
        Binary::Add => a.plus(b),
        Binary::Subtract => a.minus(b),
        Binary::Multiply => a.times(b),
        Binary::Divide => a.times(reciprocal(b)),
        Binary::Power => power(a, b),
        Binary::Atan2 => angle(a, b),
        Binary::Min => binary(Binary::Max, a.negated(), b.negated()).negated(),
        Binary::Max => match difference() {
            Interval { low: 0.0.., .. } => a,
            Interval { high: ..=0.0, .. } => b,
            _ => Enclosure::jumping(Interval::between(a.range.low.max(b.range.low), a.range.high.max(b.range.high))),
        },
        Binary::Mod => {
            let quotient = unary(Unary::Floor, a.times(reciprocal(b)));
            if quotient.breaks {
                Enclosure::jumping(b.range.hull(Interval::point(0.0)))
            } else {
                a.minus(quotient.times(b))
            }
        }
        Binary::Less => {
            let Interval { low, high } = difference();
            decided(high < 0.0, low >= 0.0)
        }
        Binary::Greater => binary(Binary::Less, b, a),
        Binary::LessOrEqual => unary(Unary::Not, binary(Binary::Less, b, a)),
        Binary::GreaterOrEqual => unary(Unary::Not, binary(Binary::Less, a, b)),
        Binary::Unequal => verdict(truth(a.minus(b))),
        Binary::Equal => unary(Unary::Not, a.minus(b)),
        Binary::And => {
            let both = [a, b].map(truth);
            decided(both == [Some(true); 2], both.contains(&Some(false)))
        }
        Binary::Or => {
            let both = [a, b].map(truth);
            decided(both.contains(&Some(true)), both == [Some(false); 2])
        }
    }
}

fn reciprocal(a: Enclosure) -> Enclosure {
    let range = a.range.recip();
    let is_gentle = a.range.stays_clear_of_zero();
    a.through(Stretch { range, slope: -range.square(), middle: a.range.middle().recip(), is_gentle })
}

fn power(base: Enclosure, exponent: Enclosure) -> Enclosure {
    let n = exponent.range.low;
    if exponent.range.width() > 0.0 {
        return unary(Unary::Exp, exponent.times(unary(Unary::Log, base)));
    } else if base.range.low < 0.0 && n.fract() == 0.0 && n != 0.0 {
        // A negative base has only whole powers, which are powers of its square.
        let even = power(base.squared(), Enclosure::constant((n / 2.0).floor()));
        return if n % 2.0 == 0.0 { even } else { even.times(base) };
    }
    let argument = base.range.within(Interval::between(0.0, f64::INFINITY));
    base.through(Stretch {
        range: argument.map(|value| value.powf(n)),
        slope: argument.map(|value| n * value.powf(n - 1.0)),
        middle: base.range.middle().powf(n),
        is_gentle: argument.stays_clear_of_zero() && n.abs() * (argument.high / argument.low).ln() <= GENTLE_CHANGE,
    })
}

/// The angle of the point (`along`, `up`), which jumps across the negative half of the first axis.
fn angle(up: Enclosure, along: Enclosure) -> Enclosure {
    if along.range.low <= 0.0 && up.range.low < 0.0 && up.range.high >= 0.0 {
        return Enclosure::jumping(Interval::between(-PI, PI));
    }
    let at = |along: f64| up.range.map(|up| up.atan2(along));
    let range = at(along.range.low).hull(at(along.range.high));
    // The origin is a singularity, and a patch that it sees under more than a radian is close to it.
    let is_gentle = range.width() <= 1.0 && up.unseen + along.unseen == 0.0;
    Enclosure::somewhere_in(range, if is_gentle { 0.0 } else { range.width() }, up.breaks || along.breaks)
}
