//! Why the parser refuses a formula, and what to write instead. Following the advice must never change the value meant.

use super::FormulaError;
use super::names::Function;
use super::numerals::CommaNumber;
use super::operation::{Binary, Unary};
use super::token::{Kind, Source};

/// Each method takes places in the list of tokens.
impl Source<'_> {
    /// The factor `factor..end` follows the divisor or exponent that starts at `inner`, and may or may not belong to it.
    pub(super) fn loose_factor(self, [first, inner, factor, end]: [usize; 4]) -> FormulaError {
        let whole = self.text(first, end);
        let head = self.text(first, inner);
        let inner = self.text(inner, factor);
        let last = self.text(factor, end);
        let readings = format!("`{head}({inner}*{last})` or `({head}{inner})*{last}`");
        self.fault(factor, format!("`{whole}` can be read two ways: write {readings}"))
    }

    /// MATLAB takes powers from the left, and mathematics from the right. There are at least two `carets`.
    pub(super) fn matlab_tower(self, first: usize, carets: &[usize], end: usize) -> FormulaError {
        let starts = std::iter::once(first).chain(carets.iter().map(|caret| caret + 1));
        let ends = carets.iter().copied().chain([end]);
        let levels = Vec::from_iter(starts.zip(ends).map(|(start, end)| self.text(start, end)));
        let brackets = carets.len() - 1;
        let from_left = format!("{}{}.^{}", "(".repeat(brackets), levels[0], levels[1..].join(").^"));
        let from_right =
            format!("{}.^{}{}", levels[..=brackets].join(".^("), levels[brackets + 1], ")".repeat(brackets));
        let whole = self.text(first, end);
        let message =
            format!("`{whole}` can be read two ways: write `{from_left}`, as MATLAB reads it, or `{from_right}`");
        self.fault(carets[1], message)
    }

    /// The negation at `sign` is followed by arithmetic, which starts at `rest`.
    pub(super) fn loose_negation(self, [sign, rest, end]: [usize; 3]) -> FormulaError {
        let whole = self.text(sign, end);
        let tight = format!("({}){}", self.text(sign, rest), self.text(rest, end));
        let loose = format!("{}({})", self.word(sign), self.text(sign + 1, end));
        self.fault(sign, format!("`{whole}` can be read two ways: write `{tight}` or `{loose}`"))
    }

    /// Two comparisons, whose signs are at `one` and `other`, share their middle.
    pub(super) fn chained_comparison(self, [first, one, other, end]: [usize; 4]) -> FormulaError {
        let is_equality = |sign: usize| matches!(self.kind(sign), Kind::Operator(Binary::Equal | Binary::Unequal));
        let both = format!("{} and {}", self.text(first, other), self.text(one + 1, end));
        let advice = if is_equality(one) != is_equality(other) {
            "put each in brackets, or join them with `and`".into()
        } else if first > 0 && *self.kind(first - 1) == Kind::Not {
            format!("write `({both})`")
        } else {
            format!("write `{both}`")
        };
        self.fault(other, format!("comparisons do not chain: {advice}"))
    }

    pub(super) fn missing_value(self, at: usize) -> FormulaError {
        let message = match self.kind(at) {
            Kind::End if at == 0 => "the formula is empty".into(),
            Kind::End => format!("a value is missing after `{}`", self.word(at - 1)),
            Kind::Not => "a negation needs brackets here, as in `2*(not a)`".into(),
            _ => format!("a value is missing before `{}`", self.word(at)),
        };
        self.fault(at, message)
    }

    pub(super) fn missing_brackets(self, function: usize) -> FormulaError {
        let name = self.word(function);
        let message = match self.kind(function + 1) {
            Kind::Superscript(_) | Kind::Operator(Binary::Power) => {
                format!("a power goes after the argument, as in `{name}(y1)^2`; inverses have names, such as `asin`")
            }
            _ => format!("`{name}` is a function, and needs brackets round its argument, as in `{name}(y1)`"),
        };
        self.fault(function, message)
    }

    /// The function's name is `at`, and its `commas` part its arguments.
    pub(super) fn wrong_count(self, function: Function, at: usize, commas: &[usize]) -> FormulaError {
        let given = commas.len() + 1;
        let (count, wanted) = match function {
            Function::One(_) => (1, "one argument"),
            Function::Two(_) => (2, "two arguments"),
            Function::Random(_) => (2, "two arguments, or three in three dimensions"),
            Function::TwoOrMore(_) => (2, "two or more arguments"),
            Function::If => (3, "three arguments (a condition and two values)"),
        };
        let advice = match (function, given) {
            (Function::One(Unary::Log), 2) => {
                Some("for the logarithm of a to the base b, write `log(a)/log(b)`".into())
            }
            (Function::One(Unary::Atan), 2) => Some("for the angle of the point (x, y), write `atan2(y, x)`".into()),
            (Function::One(Unary::Round), 2) => Some("to round a to n places, write `round(a*10^n)/10^n`".into()),
            _ => {
                // Unless the numbers with commas in them account for the excess, there is no telling which is meant.
                let numbers = Vec::from_iter(commas.iter().filter_map(|&comma| CommaNumber::at(self, comma)));
                let excess: usize = numbers.iter().map(|number| number.commas).sum();
                numbers.into_iter().next().filter(|_| count + excess == given).map(|number| number.advice)
            }
        };
        let advice = advice.map(|advice| format!("; {advice}")).unwrap_or_default();
        self.fault(at, format!("`{}` takes {wanted}, not {given}{advice}", self.word(at)))
    }

    /// Refuses `max(0,5, y1)` and `max(1,000,y1)`, where no count of arguments gives the comma away.
    pub(super) fn check_list(self, commas: &[usize]) -> Result<(), FormulaError> {
        let has_spaced_comma = commas.iter().any(|&comma| !self.touches_next(comma));
        for &comma in commas {
            let digits = self.word(comma + 1).into_bytes();
            let has_leading_zero = matches!(digits[..], [b'0', b'0'..=b'9', ..]);
            if let Some(number) = (has_spaced_comma || has_leading_zero).then(|| CommaNumber::at(self, comma)).flatten()
            {
                let message = format!(
                    "this comma can be read two ways: put a space after it to part two values; {}",
                    number.advice
                );
                return Err(self.fault(comma, message));
            }
        }
        Ok(())
    }

    pub(super) fn unexpected(self, at: usize) -> FormulaError {
        let message = match self.kind(at) {
            Kind::Close => "this `)` closes no bracket".into(),
            Kind::Comma => {
                let advice = CommaNumber::at(self, at).map(|number| format!("; {}", number.advice));
                format!("a comma only separates a function's arguments{}", advice.unwrap_or_default())
            }
            _ => format!("`{}` is not expected here", self.word(at)),
        };
        self.fault(at, message)
    }
}
