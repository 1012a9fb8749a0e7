//! Fields of the problem file that can be written in more than one way.

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use std::fmt;
use std::marker::PhantomData;

/// A number, or a formula in quotes.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Scalar {
    Whole(i64),
    Number(f64),
    Formula(String),
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(ScalarVisitor)
    }
}

struct ScalarVisitor;

impl Visitor<'_> for ScalarVisitor {
    type Value = Scalar;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a number or a formula")
    }

    fn visit_i64<E>(self, number: i64) -> Result<Scalar, E> {
        Ok(Scalar::Whole(number))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Scalar, E> {
        Ok(Scalar::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Scalar, E> {
        Ok(Scalar::Formula(text.into()))
    }
}

/// A field with a short form, a number or text, and a long form in brackets.
/// The form is told from the JSON, so a fault within it keeps its own message, which `untagged` would lose.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Either<S, L> {
    Short(S),
    Long(L),
}

pub(super) trait LongForm {
    /// Both forms, in words.
    const EXPECTED: &str;
    /// The length of the list that this form is, or `None` for an object.
    const LENGTH: Option<usize> = None;
}

impl<'de, S: Deserialize<'de>, L: Deserialize<'de> + LongForm> Deserialize<'de> for Either<S, L> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(EitherVisitor(PhantomData))
    }
}

struct EitherVisitor<S, L>(PhantomData<(S, L)>);

impl<'de, S: Deserialize<'de>, L: Deserialize<'de> + LongForm> Visitor<'de> for EitherVisitor<S, L> {
    type Value = Either<S, L>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(L::EXPECTED)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        S::deserialize(number.into_deserializer()).map(Either::Short)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
        S::deserialize(number.into_deserializer()).map(Either::Short)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        S::deserialize(text.into_deserializer()).map(Either::Short)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        match items.size_hint() {
            length if length == L::LENGTH => L::deserialize(SeqAccessDeserializer::new(items)).map(Either::Long),
            length => {
                Err(de::Error::custom(format!("expected {}, but found a list of {}", L::EXPECTED, length.unwrap_or(0))))
            }
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Self::Value, A::Error> {
        match L::LENGTH {
            None => L::deserialize(MapAccessDeserializer::new(entries)).map(Either::Long),
            Some(_) => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}

pub(super) type Pair = [Scalar; 2];

pub(super) type Matrix = Either<Scalar, [Pair; 2]>;

impl LongForm for [Pair; 2] {
    const EXPECTED: &str = "one number or formula, or a 2×2 array of them such as [[2, 0], [0, 1]]";
    const LENGTH: Option<usize> = Some(2);
}
