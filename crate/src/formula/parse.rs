//! Tokens to nodes, by recursive descent. Only brackets recurse, so their limit also bounds the stack.
//!
//! From loosest to tightest: `or`, `and`, `not`, comparisons, `+ -`, `* /` and juxtaposition, signs, `^`, superscripts.

use super::graph::{Graph, Id, Node};
use super::names::{Function, Meaning};
use super::numerals;
use super::operation::{Binary, Unary};
use super::token::{Kind, Source, characters, tokens};
use super::{FormulaError, Scope};

const DEEPEST: usize = 200;

type Parsed<T = Id> = Result<T, FormulaError>;

pub(super) fn parse(text: &str, scope: Scope, graph: &mut Graph) -> Parsed {
    let text = characters(text)?;
    let tokens = tokens(&text)?;
    let source = Source { characters: &text, tokens: &tokens };
    numerals::check(source, scope.numbers)?;
    let mut parser = Parser { source, next: 0, depth: 0, scope, graph };
    let root = parser.disjunction()?;
    if *parser.peek() == Kind::End { Ok(root) } else { Err(source.unexpected(parser.next)) }
}

struct Parser<'a> {
    source: Source<'a>,
    next: usize,
    depth: usize,
    scope: Scope<'a>,
    graph: &'a mut Graph,
}

/// What stands in brackets, and the places of the commas between.
struct List {
    items: Vec<Id>,
    commas: Vec<usize>,
}

impl<'a> Parser<'a> {
    fn disjunction(&mut self) -> Parsed {
        self.left_to_right(&[Binary::Or], |parser| parser.left_to_right(&[Binary::And], Self::negation))
    }

    fn negation(&mut self) -> Parsed {
        let count = std::iter::from_fn(|| self.skip(Kind::Not).then_some(())).count();
        let first = self.next;
        let left = self.sum()?;
        let operand = match self.operator(Binary::compares) {
            Some(operation) => self.comparison(first, left, operation)?,
            None if count > 0 => self.check_negated(first).map(|()| left)?,
            None => left,
        };
        Ok((0..count).fold(operand, |operand, _| self.graph.unary(Unary::Not, operand)))
    }

    /// C, JavaScript and MATLAB negate only the bracket in `!(y1 < 0)*9`, where we would negate the product.
    fn check_negated(&self, first: usize) -> Parsed<()> {
        let mut depth = 0;
        let closes = |&at: &usize| {
            depth += i32::from(*self.source.kind(at) == Kind::Open) - i32::from(*self.source.kind(at) == Kind::Close);
            depth == 0 && *self.source.kind(at) == Kind::Close
        };
        let rest = (first..self.next).find(closes).map_or(self.next, |close| close + 1);
        if *self.source.kind(first) == Kind::Open && rest < self.next {
            return Err(self.source.loose_negation([first - 1, rest, self.next]));
        }
        Ok(())
    }

    /// From just after its sign. Its left side starts at `first`.
    fn comparison(&mut self, first: usize, left: Id, operation: Binary) -> Parsed {
        let sign = self.next - 1;
        let right = self.sum()?;
        let second_sign = self.next;
        if self.operator(Binary::compares).is_some() {
            self.sum()?;
            return Err(self.source.chained_comparison([first, sign, second_sign, self.next]));
        }
        Ok(self.graph.binary(operation, left, right))
    }

    fn sum(&mut self) -> Parsed {
        self.left_to_right(&[Binary::Add, Binary::Subtract], Self::product)
    }

    fn product(&mut self) -> Parsed {
        let first = self.next;
        let mut value = self.power()?;
        // Where the last factor starts, if it was a divisor.
        let mut divisor = None;
        loop {
            let operation = match self.operator(|sign| matches!(sign, Binary::Multiply | Binary::Divide)) {
                Some(operation) => operation,
                None if !self.juxtaposed()? => return Ok(value),
                None => match divisor {
                    Some(divisor) => return Err(self.two_readings(first, divisor)),
                    None => Binary::Multiply,
                },
            };
            divisor = (operation == Binary::Divide).then_some(self.next);
            let factor = self.power()?;
            value = self.graph.binary(operation, value, factor);
        }
    }

    /// A tower such as `-a^-b^c`, which is −(a^(−(b^c))).
    fn power(&mut self) -> Parsed {
        let mut below = Vec::new();
        let mut first = self.next;
        let mut carets = Vec::new();
        let (mut negative, mut value) = loop {
            let mut negative = false;
            while let Some(sign) = self.operator(|sign| matches!(sign, Binary::Add | Binary::Subtract)) {
                negative ^= sign == Binary::Subtract;
            }
            first = if below.is_empty() { self.next } else { first };
            let level = (negative, self.raised()?);
            if !self.skip(Kind::Operator(Binary::Power)) {
                break level;
            }
            below.push(level);
            carets.push(self.next - 1);
        };
        if carets.len() > 1 && carets.iter().any(|&caret| self.source.word(caret) == ".^") {
            return Err(self.source.matlab_tower(first, &carets, self.next));
        }
        if let (Some(caret), true) = (carets.last(), self.juxtaposed()?) {
            return Err(self.two_readings(first, caret + 1));
        }
        loop {
            value = if negative { self.graph.unary(Unary::Negate, value) } else { value };
            let Some((sign, base)) = below.pop() else { return Ok(value) };
            (negative, value) = (sign, self.graph.binary(Binary::Power, base, value));
        }
    }

    fn raised(&mut self) -> Parsed {
        let base = self.atom()?;
        let Kind::Superscript(exponent) = *self.peek() else { return Ok(base) };
        self.next += 1;
        if matches!(self.peek(), Kind::Superscript(_) | Kind::Operator(Binary::Power)) {
            return Err(self
                .source
                .fault(self.next, "a power of a power needs brackets: write `(a^b)^c` or `a^(b^c)`"));
        }
        let exponent = self.graph.constant(exponent);
        Ok(self.graph.binary(Binary::Power, base, exponent))
    }

    fn atom(&mut self) -> Parsed {
        let at = self.next;
        let meaning = match self.peek() {
            Kind::Number(value) => Meaning::Number(*value),
            Kind::Name(name) => {
                let is_called = *self.source.kind(at + 1) == Kind::Open;
                self.scope.meaning(name, is_called).map_err(|message| self.source.fault(at, message))?
            }
            Kind::Open => return Ok(self.bracketed(false)?.items[0]),
            _ => return Err(self.source.missing_value(at)),
        };
        self.next += 1;
        match meaning {
            Meaning::Number(value) => Ok(self.graph.constant(value)),
            Meaning::Variable(variable) => Ok(self.graph.insert(Node::Variable(variable))),
            Meaning::Function(function) => self.call(function, at),
        }
    }

    fn call(&mut self, function: Function, at: usize) -> Parsed {
        if *self.peek() != Kind::Open {
            return Err(self.source.missing_brackets(at));
        }
        let List { items, commas } = self.bracketed(true)?;
        Ok(match (function, &items[..]) {
            (Function::One(operation), &[a]) => self.graph.unary(operation, a),
            (Function::Two(operation), &[a, b]) => self.graph.binary(operation, a, b),
            // It is folded only once its seed is known.
            (Function::Random(field), &[a, b]) => {
                let unused = self.graph.constant(0.0);
                self.graph.insert(Node::Random(field, a, b, unused))
            }
            (Function::Random(field), &[a, b, c]) => self.graph.insert(Node::Random(field.in_space(), a, b, c)),
            (Function::TwoOrMore(operation), &[first, ref rest @ ..]) if !rest.is_empty() => {
                self.source.check_list(&commas)?;
                rest.iter().fold(first, |a, &b| self.graph.binary(operation, a, b))
            }
            (Function::If, &[condition, then, otherwise]) => self.graph.choice(condition, then, otherwise),
            _ => return Err(self.source.wrong_count(function, at, &commas)),
        })
    }

    /// What stands between the next token, an opening bracket, and its partner.
    fn bracketed(&mut self, list: bool) -> Parsed<List> {
        let open = self.next;
        if self.depth == DEEPEST {
            return Err(self.source.fault(open, format!("brackets are nested too deep: the limit is {DEEPEST}")));
        }
        self.next += 1;
        self.depth += 1;
        let mut items = vec![self.disjunction()?];
        let mut commas = Vec::new();
        while list && self.skip(Kind::Comma) {
            commas.push(self.next - 1);
            items.push(self.disjunction()?);
        }
        self.depth -= 1;
        match self.peek() {
            Kind::End => Err(self.source.fault(open, "this bracket is never closed: a `)` is missing")),
            _ if self.skip(Kind::Close) => Ok(List { items, commas }),
            _ => Err(self.source.unexpected(self.next)),
        }
    }

    fn left_to_right(&mut self, signs: &[Binary], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut value = operand(self)?;
        while let Some(operation) = self.operator(|sign| signs.contains(&sign)) {
            let right = operand(self)?;
            value = self.graph.binary(operation, value, right);
        }
        Ok(value)
    }

    /// Whether another factor follows with no sign before it.
    fn juxtaposed(&self) -> Parsed<bool> {
        match (self.source.kind(self.next - 1), self.peek()) {
            // `1 2`, `1.2.3` and `y1.5` are slips, not products.
            (Kind::Number(_) | Kind::Name(_), Kind::Number(_)) => {
                let [before, after] = [self.next - 1, self.next].map(|at| self.source.word(at));
                Err(self.source.fault(self.next, format!("an operator is missing between `{before}` and `{after}`")))
            }
            (_, next) => Ok(matches!(next, Kind::Number(_) | Kind::Name(_) | Kind::Open)),
        }
    }

    /// A factor follows the divisor or exponent that starts at `inner`.
    fn two_readings(&mut self, first: usize, inner: usize) -> FormulaError {
        let factor = self.next;
        self.power().err().unwrap_or_else(|| self.source.loose_factor([first, inner, factor, self.next]))
    }

    fn peek(&self) -> &'a Kind {
        self.source.kind(self.next)
    }

    fn skip(&mut self, kind: Kind) -> bool {
        let found = *self.peek() == kind;
        self.next += usize::from(found);
        found
    }

    fn operator(&mut self, wanted: impl Fn(Binary) -> bool) -> Option<Binary> {
        let Kind::Operator(operation) = *self.peek() else { return None };
        wanted(operation).then(|| {
            self.next += 1;
            operation
        })
    }
}
