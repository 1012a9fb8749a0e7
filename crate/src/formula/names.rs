//! The names that a formula may use.

use super::graph::Variable;
use super::operation::{Binary, Unary};
use super::random::RandomField;
use super::unknown::{self, Known};
use std::collections::BTreeMap;

/// What a formula may mention besides the built-in constants and functions.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// The parameters, and `epsilon` and `gamma` where they are allowed.
    pub numbers: &'a BTreeMap<String, f64>,
    pub variables: &'a [Variable],
}

#[derive(Clone, Copy)]
pub(super) enum Function {
    One(Unary),
    Two(Binary),
    TwoOrMore(Binary),
    If,
    Random(RandomField),
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Number(f64),
    Variable(Variable),
    Function(Function),
}

const fn one(operation: Unary) -> Meaning {
    Meaning::Function(Function::One(operation))
}

const BUILT_IN: &[(&str, Meaning)] = &[
    ("y1", Meaning::Variable(Variable::Y1)),
    ("y2", Meaning::Variable(Variable::Y2)),
    ("x1", Meaning::Variable(Variable::X1)),
    ("x2", Meaning::Variable(Variable::X2)),
    ("pi", Meaning::Number(std::f64::consts::PI)),
    ("e", Meaning::Number(std::f64::consts::E)),
    ("sin", one(Unary::Sin)),
    ("cos", one(Unary::Cos)),
    ("tan", one(Unary::Tan)),
    ("asin", one(Unary::Asin)),
    ("acos", one(Unary::Acos)),
    ("atan", one(Unary::Atan)),
    ("sinh", one(Unary::Sinh)),
    ("cosh", one(Unary::Cosh)),
    ("tanh", one(Unary::Tanh)),
    ("exp", one(Unary::Exp)),
    ("log", one(Unary::Log)),
    ("ln", one(Unary::Log)),
    ("log10", one(Unary::Log10)),
    ("sqrt", one(Unary::Sqrt)),
    ("abs", one(Unary::Abs)),
    ("sign", one(Unary::Sign)),
    ("floor", one(Unary::Floor)),
    ("ceil", one(Unary::Ceil)),
    ("round", one(Unary::Round)),
    ("atan2", Meaning::Function(Function::Two(Binary::Atan2))),
    ("mod", Meaning::Function(Function::Two(Binary::Mod))),
    ("pow", Meaning::Function(Function::Two(Binary::Power))),
    ("min", Meaning::Function(Function::TwoOrMore(Binary::Min))),
    ("max", Meaning::Function(Function::TwoOrMore(Binary::Max))),
    ("if", Meaning::Function(Function::If)),
];

/// Names that are not reserved, since problems have long been free to give them to parameters. A parameter wins.
const YIELDING: &[(&str, Meaning)] = &[
    ("y3", Meaning::Variable(Variable::Y3)),
    ("random", Meaning::Function(Function::Random(RandomField::RANDOM))),
    ("noise", Meaning::Function(Function::Random(RandomField::NOISE))),
];

const OTHER_WORDS: [&str; 5] = ["epsilon", "gamma", "and", "or", "not"];

/// The usual spelling of a word of the language, or `None` for any other name.
pub(super) fn reserved(name: &str) -> Option<&'static str> {
    // A capital E is far more often Young's modulus than Euler's number.
    if name == "E" {
        return None;
    }
    let lower = name.to_ascii_lowercase();
    let plain = match lower.as_str() {
        "π" => "pi",
        "ε" | "ϵ" => "epsilon",
        "γ" => "gamma",
        "x_1" => "x1",
        "x_2" => "x2",
        "y_1" => "y1",
        "y_2" => "y2",
        "arcsin" => "asin",
        "arccos" => "acos",
        "arctan" => "atan",
        "arctan2" => "atan2",
        other => other,
    };
    BUILT_IN.iter().map(|(word, _)| *word).chain(OTHER_WORDS).find(|word| *word == plain)
}

/// The plain form of a full-width character, or of the slanted letters that equation editors and PDF files hold.
pub(crate) fn untypeset(c: char) -> char {
    let shifted = |first: char, plain: char| char::from_u32(c as u32 - first as u32 + plain as u32).unwrap_or(c);
    match c {
        '！'..='～' => shifted('！', '!'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        'ℎ' => 'h',
        '𝜖' => 'ε',
        _ => c,
    }
}

/// Letters that are a whole name even with no space around them, as in `2πy1`.
pub(super) fn stands_alone(letter: char) -> bool {
    matches!(letter, 'π' | 'ε' | 'ϵ' | 'γ')
}

pub(super) fn is_letter(letter: char) -> bool {
    (letter.is_alphabetic() || letter == '_') && !stands_alone(letter)
}

pub(crate) fn check_parameter_name(name: &str) -> Result<(), String> {
    if reserved(name).is_some() || matches!(name, "x" | "y") {
        Err(format!("`{name}` is reserved for a built-in name of formulas; give the parameter another name"))
    } else if name.chars().any(|c| untypeset(c) != c) {
        Err(format!("write this name in plain letters, as `{}`", String::from_iter(name.chars().map(untypeset))))
    } else if name.starts_with(is_letter) && name.chars().all(|c| is_letter(c) || c.is_ascii_digit()) {
        Ok(())
    } else {
        Err("a parameter's name begins with a letter, and has only letters, the digits 0 to 9 and `_`".into())
    }
}

impl Scope<'_> {
    /// `is_called` if a bracket follows the name.
    pub(super) fn meaning(&self, name: &str, is_called: bool) -> Result<Meaning, String> {
        let yielding = YIELDING.iter().filter(|_| !self.numbers.contains_key(name));
        match BUILT_IN.iter().chain(yielding).find(|(word, _)| *word == name) {
            Some((_, Meaning::Variable(variable))) if !self.variables.contains(variable) => {
                let allowed = match self.variables.len() {
                    0 => "is one number",
                    2 => "depends on x1 and x2 only",
                    _ => "is in two dimensions",
                };
                Err(format!("`{name}` cannot be used here: this field {allowed}"))
            }
            Some((_, meaning)) => Ok(*meaning),
            None => match self.numbers.get(name) {
                Some(&value) => Ok(Meaning::Number(value)),
                None => Err(unknown::message(name, is_called, &self.known())),
            },
        }
    }

    fn known(&self) -> Known<'_> {
        let mut known = Known { values: self.numbers.keys().map(String::as_str).collect(), functions: Vec::new() };
        let is_usable = |(name, _): &&(&str, Meaning)| *name != "y3" || self.variables.contains(&Variable::Y3);
        for (name, meaning) in BUILT_IN.iter().chain(YIELDING).filter(is_usable) {
            let list = if let Meaning::Function(_) = meaning { &mut known.functions } else { &mut known.values };
            list.push(name);
        }
        known
    }
}

/// The candidate that `word` is most likely a misspelling of, if any is close.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (word, length) = (word.to_lowercase(), word.chars().count());
    let allowed = if length < 2 { 0 } else { (length / 3).clamp(1, 3) };
    let similar_length = candidates.into_iter().filter(|other| other.chars().count().abs_diff(length) <= allowed);
    let scored = similar_length.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    scored.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, other)| other)
}
