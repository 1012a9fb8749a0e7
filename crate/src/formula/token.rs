//! Text to tokens. The many ways in which people type or paste a sign end here.

use super::FormulaError;
use super::names::{is_letter, reserved, stands_alone, untypeset};
use super::operation::Binary;

const MOST_CHARACTERS: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// A raised integer, as in `y1²`.
    Superscript(f64),
    Name(String),
    Operator(Binary),
    Not,
    Open,
    Close,
    Comma,
    End,
}

/// `start` and `end` count characters.
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

/// A formula as it was typed, and its tokens.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub characters: &'a [char],
    pub tokens: &'a [Token],
}

impl<'a> Source<'a> {
    /// Every place past the last token is the end too.
    fn token(self, at: usize) -> &'a Token {
        &self.tokens[at.min(self.tokens.len() - 1)]
    }

    pub fn kind(self, at: usize) -> &'a Kind {
        &self.token(at).kind
    }

    /// The text of the tokens `from..to`.
    pub fn text(self, from: usize, to: usize) -> String {
        self.characters[self.token(from).start..self.token(to - 1).end].iter().collect()
    }

    /// The text of one token.
    pub fn word(self, at: usize) -> String {
        self.text(at, at + 1)
    }

    /// Whether no space follows a token.
    pub fn touches_next(self, at: usize) -> bool {
        self.token(at).end == self.token(at + 1).start
    }

    pub fn fault(self, at: usize, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.token(at).start, message)
    }
}

/// The hyphens, dashes and minus signs that word processors and PDF files put for `-`.
const MINUSES: &[&str] = &["-", "−", "‐", "‑", "‒", "–", "—", "―", "⁃", "˗", "﹘", "﹣", "➖"];

/// Spellings, each before any that it begins with.
const SIGNS: &[(&[&str], Kind)] = &[
    (&["^", "**", ".^"], Kind::Operator(Binary::Power)),
    (&["*", ".*", "×", "·", "⋅", "∙", "∗"], Kind::Operator(Binary::Multiply)),
    (&["/", "./", "÷", "∕", "⁄"], Kind::Operator(Binary::Divide)),
    (&["+"], Kind::Operator(Binary::Add)),
    (MINUSES, Kind::Operator(Binary::Subtract)),
    (&["<=", "≤", "⩽"], Kind::Operator(Binary::LessOrEqual)),
    (&[">=", "≥", "⩾"], Kind::Operator(Binary::GreaterOrEqual)),
    (&["<"], Kind::Operator(Binary::Less)),
    (&[">"], Kind::Operator(Binary::Greater)),
    (&["=="], Kind::Operator(Binary::Equal)),
    (&["!=", "~=", "≠"], Kind::Operator(Binary::Unequal)),
    (&["&&"], Kind::Operator(Binary::And)),
    (&["||"], Kind::Operator(Binary::Or)),
    (&["!"], Kind::Not),
    (&["("], Kind::Open),
    (&[")"], Kind::Close),
    (&[","], Kind::Comma),
];

const LIBRARY_PREFIXES: [&str; 4] = ["np.", "numpy.", "math.", "Math."];
/// It cannot be seen, so a message gives its code.
const SOFT_HYPHEN: char = '\u{ad}';
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

pub(super) fn characters(text: &str) -> Result<Vec<char>, FormulaError> {
    match text.chars().count() {
        0..=MOST_CHARACTERS => Ok(text.chars().map(untypeset).collect()),
        count => Err(FormulaError::new(
            MOST_CHARACTERS,
            format!("the formula is too long: it has {count} characters, and the limit is 10,000"),
        )),
    }
}

/// The last token is always `End`.
pub(super) fn tokens(text: &[char]) -> Result<Vec<Token>, FormulaError> {
    let mut scanner = Scanner { text, at: 0 };
    let mut tokens = Vec::new();
    loop {
        while scanner.take(|c| is_space(c).then_some(c)).is_some() {}
        let start = scanner.at;
        let kind = scanner.token().map_err(|message| FormulaError::new(start, message))?;
        let done = kind == Kind::End;
        tokens.push(Token { kind, start, end: scanner.at });
        if done {
            return Ok(tokens);
        }
    }
}

/// The names that a formula mentions, built-in ones in their usual spelling.
pub(crate) fn names_in(text: &str) -> Result<Vec<String>, FormulaError> {
    let name = |token: Token| if let Kind::Name(name) = token.kind { Some(name) } else { None };
    Ok(tokens(&characters(text)?)?.into_iter().filter_map(name).collect())
}

/// Typeset text also carries characters of no width, which Unicode does not count as white space.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}

fn digit_among(digits: &str, c: char) -> Option<char> {
    digits.chars().zip('0'..='9').find(|(digit, _)| *digit == c).map(|(_, plain)| plain)
}

struct Scanner<'a> {
    text: &'a [char],
    at: usize,
}

impl Scanner<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.text.get(self.at + ahead).copied().unwrap_or('\0')
    }

    /// Moves past the next character if `plain` gives a plain form for it.
    fn take(&mut self, plain: impl Fn(char) -> Option<char>) -> Option<char> {
        plain(*self.text.get(self.at)?).inspect(|_| self.at += 1)
    }

    fn take_all(&mut self, plain: impl Fn(char) -> Option<char>) -> String {
        std::iter::from_fn(|| self.take(&plain)).collect()
    }

    fn skip(&mut self, word: &str) -> bool {
        let found = word.chars().enumerate().all(|(ahead, c)| self.peek(ahead) == c);
        self.at += if found { word.chars().count() } else { 0 };
        found
    }

    fn token(&mut self) -> Result<Kind, String> {
        let Some(&first) = self.text.get(self.at) else { return Ok(Kind::End) };
        if first.is_ascii_digit() || first == '.' && self.peek(1).is_ascii_digit() {
            self.number()
        } else if SUPERSCRIPTS.contains(first) || matches!(first, '⁻' | '⁺') {
            self.superscript()
        } else if is_letter(first) || stands_alone(first) {
            self.word()
        } else {
            let sign = SIGNS.iter().find(|(spellings, _)| spellings.iter().any(|spelling| self.skip(spelling)));
            sign.map(|(_, kind)| kind.clone()).ok_or_else(|| stray(first))
        }
    }

    fn number(&mut self) -> Result<Kind, String> {
        let digit = |c: char| c.is_ascii_digit().then_some(c);
        let mut number = self.take_all(digit);
        // In MATLAB's `2.^3`, the point belongs to the sign.
        if self.peek(1) != '^' && self.skip(".") {
            number = format!("{number}.{}", self.take_all(digit));
        }
        let is_negative = MINUSES.iter().any(|minus| minus.starts_with(self.peek(1)));
        let before_digits = if is_negative || self.peek(1) == '+' { 2 } else { 1 };
        if matches!(self.peek(0), 'e' | 'E') && self.peek(before_digits).is_ascii_digit() {
            self.at += before_digits;
            number = format!("{number}e{}{}", if is_negative { "-" } else { "" }, self.take_all(digit));
        }
        finite(&number).map(Kind::Number)
    }

    fn superscript(&mut self) -> Result<Kind, String> {
        let sign = self.take(|c| (c == '⁻').then_some('-').or((c == '⁺').then_some('+'))).unwrap_or('+');
        match self.take_all(|c| digit_among(SUPERSCRIPTS, c)) {
            digits if digits.is_empty() => Err("a raised sign needs raised digits after it, as in `2⁻⁵`".into()),
            digits => finite(&format!("{sign}{digits}")).map(Kind::Superscript),
        }
    }

    fn word(&mut self) -> Result<Kind, String> {
        let from_library = LIBRARY_PREFIXES.iter().any(|prefix| self.skip(prefix));
        let word = match self.take(|c| stands_alone(c).then_some(c)) {
            Some(letter) => letter.into(),
            None => {
                self.take_all(|c| if is_letter(c) || c.is_ascii_digit() { Some(c) } else { digit_among(SUBSCRIPTS, c) })
            }
        };
        let word = match (from_library, word.as_str()) {
            (true, "") => return Err("a name is missing after the dot".into()),
            (true, "E") => "e",
            (true, "where") => "if",
            (true, "minimum") => "min",
            (true, "maximum") => "max",
            (true, "power") => "pow",
            (_, word) => reserved(word).unwrap_or(word),
        };
        Ok(match word {
            "and" => Kind::Operator(Binary::And),
            "or" => Kind::Operator(Binary::Or),
            "not" => Kind::Not,
            _ => Kind::Name(word.into()),
        })
    }
}

fn finite(number: &str) -> Result<f64, String> {
    let value = number.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| "this number is too large to be finite: the limit is about 1e308".into())
}

fn stray(c: char) -> String {
    let advice = match c {
        '=' => "; write only the right-hand side, or `==`, `<=` or `>=` to compare",
        '[' | ']' | '{' | '}' => "; group with round brackets",
        '%' => "; write `a/100` for a percentage, or `mod(a, b)` for a remainder with the sign of b",
        '&' => "; write `and`",
        '|' => "; write `abs(a)` for |a|, or `or` between conditions",
        '√' => "; write `sqrt(a)`",
        '?' | ':' => "; write `if(condition, a, b)`",
        '\\' => "; write names without TeX's backslash",
        _ => "",
    };
    let shown = if c.is_control() || c == SOFT_HYPHEN { c.escape_unicode().to_string() } else { c.to_string() };
    format!("`{shown}` has no meaning in a formula{advice}")
}
