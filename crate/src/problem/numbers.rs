//! The parameters and ε, and the evaluation of every other field in terms of them.

use super::field::{Either, Matrix, OneOrList, Pair, Scalar};
use super::file::{File, Slider};
use crate::error::{Error, Result};
use crate::formula::{Expression, Scope, Variable, check_parameter_name, names_in};
use crate::mesh::Point;
use indexmap::IndexMap;
use serde::Serialize;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const DEFAULT_EPSILON: Scalar = Scalar::Number(1.0 / 32.0);

const SEED: &str = "material.seed";

pub(super) const SLOW: &[Variable] = &[Variable::X1, Variable::X2];

#[derive(Clone, Debug, Default, Serialize)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub log: Option<bool>,
}

/// The values of the names that formulas may use.
#[derive(Clone)]
pub(super) struct Numbers {
    values: BTreeMap<String, f64>,
    /// Of `random` and `noise`.
    pub seed: u64,
}

/// By name, a parameter's path and formula.
type Definitions<'a> = IndexMap<&'a str, (String, &'a Scalar)>;

impl Numbers {
    pub fn new(file: &File) -> Result<Self> {
        let mut definitions = Definitions::new();
        for (name, parameter) in file.parameters.iter().flatten() {
            let path = format!("parameters.{name}");
            check_parameter_name(name).map_err(|message| Error::refused(&path, message))?;
            let definition = match parameter {
                Either::Short(value) => (path, value),
                Either::Long(slider) => (path + ".value", &slider.value),
            };
            definitions.insert(name, definition);
        }
        // A parameter may pick the seed, or be drawn by it.
        definitions.insert(SEED, (SEED.into(), file.material.seed.as_ref().unwrap_or(&Scalar::Whole(1))));
        definitions.move_index(definitions.len() - 1, 0);
        definitions.insert("epsilon", ("epsilon".into(), file.epsilon.as_ref().unwrap_or(&DEFAULT_EPSILON)));

        // Every name is there from the start, for suggestions. The order sees to it that none is read too early.
        let mut numbers =
            Self { values: definitions.keys().skip(1).map(|&name| (name.into(), f64::NAN)).collect(), seed: 1 };
        for index in order_of_evaluation(&definitions)? {
            let (name, (path, scalar)) = (definitions.keys()[index], &definitions[index]);
            if name == SEED {
                numbers.seed = numbers.whole(scalar, 0..=u32::MAX, path)?.into();
                continue;
            }
            let value = if name == "epsilon" { numbers.positive(scalar, path) } else { numbers.number(scalar, path) }?;
            numbers.values.insert(name.into(), value);
        }
        Ok(numbers)
    }

    pub fn epsilon(&self) -> f64 {
        self.values["epsilon"]
    }

    pub fn and_gamma(&self, gamma: f64) -> Self {
        let mut numbers = self.clone();
        numbers.values.insert("gamma".into(), gamma);
        numbers
    }

    pub fn parameters(&self, file: &File) -> Result<Vec<Parameter>> {
        let describe = |(name, given): (&String, &Either<Scalar, Slider>)| {
            let plain = Parameter { name: name.clone(), value: self.values[name], ..Default::default() };
            match given {
                Either::Short(_) => Ok(plain),
                Either::Long(slider) => self.slider(slider, plain),
            }
        };
        file.parameters.iter().flatten().map(describe).collect()
    }

    fn slider(&self, slider: &Slider, plain: Parameter) -> Result<Parameter> {
        let path = |key: &str| format!("parameters.{}.{key}", plain.name);
        let end = |given: &Option<Scalar>, key| given.as_ref().map(|end| self.number(end, &path(key))).transpose();
        let (min, max) = (end(&slider.min, "min")?, end(&slider.max, "max")?);
        let step = self.width(&slider.step, &path("step"))?;
        let (key, message) = match (min, max) {
            (Some(_), None) => ("max", "a slider needs `max` as well as `min`"),
            (None, Some(_)) => ("min", "a slider needs `min` as well as `max`"),
            (Some(min), Some(max)) if min >= max => ("max", "must be greater than `min`"),
            (Some(min), _) if min <= 0.0 && slider.log == Some(true) => ("min", "must be positive on a `log` slider"),
            _ => return Ok(Parameter { min, max, step, log: slider.log, ..plain }),
        };
        Err(Error::refused(path(key), message))
    }

    pub fn expression(&self, scalar: &Scalar, variables: &[Variable], path: &str) -> Result<Expression> {
        let expression = match scalar {
            Scalar::Whole(number) => Expression::constant(*number as f64),
            Scalar::Number(number) => Expression::constant(*number),
            Scalar::Formula(text) => Expression::parse_in(text, Scope { numbers: &self.values, variables })
                .map_err(|fault| fault.in_field(path))?
                .seeded(self.seed),
        };
        match expression.as_constant() {
            Some(value) if value.is_nan() => Err(Error::refused(path, "must be finite, but is not a number")),
            Some(value) if value.is_infinite() => Err(Error::refused(path, "must be finite, but is infinite")),
            _ => Ok(expression),
        }
    }

    /// The entries by rows of a matrix of this `size`. One number stands for its multiple of the identity.
    pub fn matrix(&self, matrix: &Matrix, size: usize, variables: &[Variable], path: &str) -> Result<Vec<Expression>> {
        let rows = match matrix {
            OneOrList::List(rows) => rows,
            OneOrList::One(scalar) => {
                let diagonal = self.expression(scalar, variables, path)?;
                return Ok((0..size * size).map(|k| diagonal.times(f64::from(k % (size + 1) == 0))).collect());
            }
        };
        if rows.len() != size {
            return Err(Error::refused(
                path,
                format!("expected a {size}×{size} array, but found a list of {}", rows.len()),
            ));
        }
        let rows = rows.iter().enumerate().map(|(i, row)| self.list(row, size, variables, &format!("{path}[{i}]")));
        Ok(rows.collect::<Result<Vec<_>>>()?.concat())
    }

    pub fn list(&self, list: &[Scalar], length: usize, variables: &[Variable], path: &str) -> Result<Vec<Expression>> {
        if list.len() != length {
            return Err(Error::refused(path, format!("expected a list of {length} entries, but found {}", list.len())));
        }
        list.iter().enumerate().map(|(k, entry)| self.expression(entry, variables, &format!("{path}[{k}]"))).collect()
    }

    /// A list of `N` entries, each of which is `read`.
    pub fn array<const N: usize, T>(
        list: &[Scalar],
        path: &str,
        read: &dyn Fn(&Scalar, &str) -> Result<T>,
    ) -> Result<[T; N]> {
        let wrong_length = || Error::refused(path, format!("expected a list of {N} entries, but found {}", list.len()));
        let entries = list.iter().enumerate().map(|(index, entry)| read(entry, &format!("{path}[{index}]")));
        entries.collect::<Result<Vec<T>>>()?.try_into().map_err(|_| wrong_length())
    }

    pub fn number(&self, scalar: &Scalar, path: &str) -> Result<f64> {
        Ok(self.expression(scalar, &[], path)?.at([0.0; 2]))
    }

    pub fn positive(&self, scalar: &Scalar, path: &str) -> Result<f64> {
        match self.number(scalar, path)? {
            value if value >= f64::MIN_POSITIVE => Ok(value),
            value if value > 0.0 => {
                Err(Error::refused(path, format!("{value:?} is too small: the limit is about 1e-307")))
            }
            value => Err(Error::refused(path, format!("must be positive, but is {value:?}"))),
        }
    }

    pub fn not_negative(&self, scalar: &Scalar, path: &str) -> Result<f64> {
        match self.number(scalar, path)? {
            value if value >= 0.0 => Ok(value.abs()),
            value => Err(Error::refused(path, format!("must be zero or positive, but is {value:?}"))),
        }
    }

    pub fn whole(&self, scalar: &Scalar, range: RangeInclusive<u32>, path: &str) -> Result<u32> {
        let (value, least, most) = (self.number(scalar, path)?, range.start(), range.end());
        let whole = Some(value as u32).filter(|whole| f64::from(*whole) == value && range.contains(whole));
        whole.ok_or_else(|| {
            Error::refused(path, format!("must be a whole number from {least} to {most}, but is {value:?}"))
        })
    }

    /// A length that may be left out.
    pub fn width(&self, scalar: &Option<Scalar>, path: &str) -> Result<Option<f64>> {
        scalar.as_ref().map(|scalar| self.positive(scalar, path)).transpose()
    }

    pub fn point(&self, [first, second]: &Pair, path: &str) -> Result<Point> {
        Ok([self.number(first, &format!("{path}[0]"))?, self.number(second, &format!("{path}[1]"))?])
    }

    pub fn points(&self, pairs: &[Pair], path: &str) -> Result<Vec<Point>> {
        pairs.iter().enumerate().map(|(index, pair)| self.point(pair, &format!("{path}[{index}]"))).collect()
    }
}

/// Each definition after those it mentions: a depth-first search, on its own stack because chains may be long.
fn order_of_evaluation(definitions: &Definitions) -> Result<Vec<usize>> {
    #[derive(Clone)]
    enum State {
        Unseen,
        Open,
        Done,
    }
    let mentions = |index: usize| -> Result<Vec<usize>> {
        let (path, Scalar::Formula(text)) = &definitions[index] else { return Ok(Vec::new()) };
        let names = names_in(text).map_err(|fault| fault.in_field(path))?;
        Ok(names.iter().filter_map(|name| definitions.get_index_of(name.as_str())).collect())
    };
    let mut states = vec![State::Unseen; definitions.len()];
    let mut order = Vec::new();
    let mut waiting: Vec<usize> = (0..definitions.len()).rev().collect();
    // The open definitions, each with the list that was waiting when it was opened.
    let mut open: Vec<(usize, Vec<usize>)> = Vec::new();
    loop {
        match waiting.pop().map(|index| (index, &states[index])) {
            Some((index, State::Unseen)) => {
                states[index] = State::Open;
                open.push((index, std::mem::replace(&mut waiting, mentions(index)?)));
            }
            Some((index, State::Open)) => {
                let cycle = open.iter().map(|(open, _)| *open).skip_while(|&open| open != index).chain([index]);
                let mut names: Vec<&str> = cycle.map(|index| definitions.keys()[index]).collect();
                if names.len() > 9 {
                    names.splice(4..names.len() - 4, ["…"]);
                }
                let message =
                    format!("the definition is circular: {} depends on itself ({})", names[0], names.join(" → "));
                return Err(Error::refused(&definitions[index].0, message));
            }
            Some((_, State::Done)) => {}
            None => {
                let Some((index, earlier)) = open.pop() else { return Ok(order) };
                (states[index], waiting) = (State::Done, earlier);
                order.push(index);
            }
        }
    }
}
