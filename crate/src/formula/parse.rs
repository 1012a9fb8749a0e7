//! Tokens to nodes, by recursive descent. Only brackets recurse, so their limit also bounds the stack.
//!
//! From loosest to tightest: `or`, `and`, `not`, comparisons, `+ -`, `* /` and juxtaposition, signs, `^`, superscripts.

use super::graph::{Graph, Id, Node};
use super::names::{Function, Meaning};
use super::operation::{Binary, Unary};
use super::token::{Kind, Token, characters, tokens};
use super::{FormulaError, Scope};

const DEEPEST: usize = 200;

type Parsed<T = Id> = Result<T, FormulaError>;

pub(super) fn parse(text: &str, scope: Scope, graph: &mut Graph) -> Parsed {
    let text = characters(text)?;
    let tokens = tokens(&text)?;
    let mut parser = Parser { text: &text, tokens: &tokens, next: 0, depth: 0, scope, graph };
    let root = parser.disjunction()?;
    if *parser.peek() == Kind::End { Ok(root) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    text: &'a [char],
    tokens: &'a [Token],
    next: usize,
    depth: usize,
    scope: Scope<'a>,
    graph: &'a mut Graph,
}

impl<'a> Parser<'a> {
    fn disjunction(&mut self) -> Parsed {
        self.left_to_right(&[Binary::Or], |parser| parser.left_to_right(&[Binary::And], Self::negation))
    }

    fn negation(&mut self) -> Parsed {
        let count = std::iter::from_fn(|| self.skip(Kind::Not).then_some(())).count();
        let operand = self.comparison()?;
        Ok((0..count).fold(operand, |operand, _| self.graph.unary(Unary::Not, operand)))
    }

    fn comparison(&mut self) -> Parsed {
        let first = self.next;
        let left = self.sum()?;
        let Some(operation) = self.operator(Binary::compares) else { return Ok(left) };
        let middle = self.next;
        let right = self.sum()?;
        let second_sign = self.next;
        if self.operator(Binary::compares).is_some() {
            self.sum()?;
            let (one, other) = (self.source(first, second_sign), self.source(middle, self.next));
            return Err(self.fault(second_sign, format!("comparisons do not chain: write `{one} and {other}`")));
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
        let mut exponent = None;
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
            exponent = Some(self.next);
        };
        if let (Some(exponent), true) = (exponent, self.juxtaposed()?) {
            return Err(self.two_readings(first, exponent));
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
            return Err(self.fault(self.next, "a power of a power needs brackets: write `(a^b)^c` or `a^(b^c)`"));
        }
        let exponent = self.graph.constant(exponent);
        Ok(self.graph.binary(Binary::Power, base, exponent))
    }

    fn atom(&mut self) -> Parsed {
        let at = self.next;
        let meaning = match self.peek() {
            Kind::Number(value) => Meaning::Number(*value),
            Kind::Name(name) => self.scope.meaning(name).map_err(|message| self.fault(at, message))?,
            Kind::Open => return Ok(self.bracketed(false)?[0]),
            _ => return Err(self.missing_value()),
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
            return Err(self.missing_brackets(at));
        }
        let arguments = self.bracketed(true)?;
        Ok(match (function, &arguments[..]) {
            (Function::One(operation), &[a]) => self.graph.unary(operation, a),
            (Function::Two(operation), &[a, b]) => self.graph.binary(operation, a, b),
            (Function::TwoOrMore(operation), &[first, ref rest @ ..]) if !rest.is_empty() => {
                rest.iter().fold(first, |a, &b| self.graph.binary(operation, a, b))
            }
            (Function::If, &[condition, then, otherwise]) => self.graph.choice(condition, then, otherwise),
            _ => return Err(self.wrong_count(function, at, arguments.len())),
        })
    }

    /// What stands between the next token, an opening bracket, and its partner.
    fn bracketed(&mut self, list: bool) -> Parsed<Vec<Id>> {
        let open = self.next;
        if self.depth == DEEPEST {
            return Err(self.fault(open, format!("brackets are nested too deep: the limit is {DEEPEST}")));
        }
        self.next += 1;
        self.depth += 1;
        let mut items = vec![self.disjunction()?];
        while list && self.skip(Kind::Comma) {
            items.push(self.disjunction()?);
        }
        self.depth -= 1;
        match self.peek() {
            Kind::End => Err(self.fault(open, "this bracket is never closed: a `)` is missing")),
            _ if self.skip(Kind::Close) => Ok(items),
            _ => Err(self.unexpected()),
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
        match (&self.tokens[self.next - 1].kind, self.peek()) {
            // `1 000`, `1.2.3` and `y1.5` are slips, not products.
            (Kind::Number(_) | Kind::Name(_), Kind::Number(_)) => {
                let [before, after] = [self.next - 1, self.next].map(|at| self.source(at, at + 1));
                Err(self.fault(self.next, format!("an operator is missing between `{before}` and `{after}`")))
            }
            (_, next) => Ok(matches!(next, Kind::Number(_) | Kind::Name(_) | Kind::Open)),
        }
    }

    fn peek(&self) -> &'a Kind {
        &self.tokens[self.next].kind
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

/// The messages.
impl Parser<'_> {
    fn fault(&self, token: usize, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.tokens[token].start, message)
    }

    /// The text of the tokens `from..to`, as it was typed.
    fn source(&self, from: usize, to: usize) -> String {
        self.text[self.tokens[from].start..self.tokens[to - 1].end].iter().collect()
    }

    /// A factor follows the divisor or exponent that starts at `inner`, and may or may not belong to it.
    fn two_readings(&mut self, first: usize, inner: usize) -> FormulaError {
        let at = self.next;
        if let Err(error) = self.power() {
            return error;
        }
        let [whole, head, inner, factor] =
            [(first, self.next), (first, inner), (inner, at), (at, self.next)].map(|(from, to)| self.source(from, to));
        let readings = format!("`{head}({inner}*{factor})` or `({head}{inner})*{factor}`");
        self.fault(at, format!("`{whole}` can be read two ways: write {readings}"))
    }

    fn missing_value(&self) -> FormulaError {
        let message = match self.peek() {
            Kind::End if self.next == 0 => "the formula is empty".into(),
            Kind::End => format!("a value is missing after `{}`", self.source(self.next - 1, self.next)),
            Kind::Not => "a negation needs brackets here, as in `2*(not a)`".into(),
            _ => format!("a value is missing before `{}`", self.source(self.next, self.next + 1)),
        };
        self.fault(self.next, message)
    }

    fn missing_brackets(&self, at: usize) -> FormulaError {
        let name = self.source(at, at + 1);
        let message = match self.peek() {
            Kind::Superscript(_) | Kind::Operator(Binary::Power) => {
                format!("a power goes after the argument, as in `{name}(y1)^2`; inverses have names, such as `asin`")
            }
            _ => format!("`{name}` is a function, and needs brackets round its argument, as in `{name}(y1)`"),
        };
        self.fault(at, message)
    }

    fn wrong_count(&self, function: Function, at: usize, given: usize) -> FormulaError {
        let wanted = match function {
            Function::One(_) => "one argument",
            Function::Two(_) => "two arguments",
            Function::TwoOrMore(_) => "two or more arguments",
            Function::If => "three arguments (a condition and two values)",
        };
        let advice = (at + 1..self.next).find_map(|token| self.decimal_comma(token)).unwrap_or_default();
        self.fault(at, format!("`{}` takes {wanted}, not {given}{advice}", self.source(at, at + 1)))
    }

    fn unexpected(&self) -> FormulaError {
        let message = match self.peek() {
            Kind::Close => "this `)` closes no bracket".into(),
            Kind::Comma => {
                format!(
                    "a comma only separates a function's arguments{}",
                    self.decimal_comma(self.next).unwrap_or_default()
                )
            }
            _ => format!("`{}` is not expected here", self.source(self.next, self.next + 1)),
        };
        self.fault(self.next, message)
    }

    /// Advice, if this token is a comma between two numbers.
    fn decimal_comma(&self, at: usize) -> Option<String> {
        let [before, comma, after] = self.tokens.get(at - 1..at + 2)? else { return None };
        let between_numbers =
            matches!([&before.kind, &comma.kind, &after.kind], [Kind::Number(_), Kind::Comma, Kind::Number(_)]);
        (between_numbers && comma.end == after.start).then(|| {
            format!("; write a decimal with a point, as `{}.{}`", self.source(at - 1, at), self.source(at + 1, at + 2))
        })
    }
}
