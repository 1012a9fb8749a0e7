//! Fields of the problem file that can be written in more than one way.

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, IntoDeserializer, MapAccess, SeqAccess, Visitor};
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

/// A field with a short form, and a long form in curly brackets.
/// The form is told from the JSON, so a fault within it keeps its own message, which `untagged` would lose.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Either<S, L> {
    Short(S),
    Long(L),
}

/// An object.
pub(super) trait LongForm {
    /// All forms of its field, in words.
    const EXPECTED: &str;
    /// Whether the short form may be a list.
    const HAS_LIST: bool = false;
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
        if !L::HAS_LIST {
            let length = items.size_hint().unwrap_or(0);
            return Err(de::Error::custom(format!("expected {}, but found a list of {length}", L::EXPECTED)));
        }
        S::deserialize(SeqAccessDeserializer::new(items)).map(Either::Short)
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Self::Value, A::Error> {
        L::deserialize(MapAccessDeserializer::new(entries)).map(Either::Long)
    }
}

pub(super) type Pair = [Scalar; 2];

/// One number or formula, or a list of a length that only the physics tells.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum OneOrList<T> {
    One(Scalar),
    List(Vec<T>),
}

pub(super) trait Listed {
    /// Both forms of the field, in words.
    const EXPECTED: &str;
}

impl<'de, T: Deserialize<'de> + Listed> Deserialize<'de> for OneOrList<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(OneOrListVisitor(PhantomData))
    }
}

struct OneOrListVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + Listed> Visitor<'de> for OneOrListVisitor<T> {
    type Value = OneOrList<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(T::EXPECTED)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        ScalarVisitor.visit_i64(number).map(OneOrList::One)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Self::Value, E> {
        ScalarVisitor.visit_f64(number).map(OneOrList::One)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        ScalarVisitor.visit_str(text).map(OneOrList::One)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items)).map(OneOrList::List)
    }
}

/// By rows.
pub(super) type Matrix = OneOrList<Vec<Scalar>>;

impl Listed for Vec<Scalar> {
    const EXPECTED: &str = "one number or formula, or a 2×2 array of them such as [[2, 0], [0, 1]]";
}

/// A function with one component, or with several.
pub(super) type Components = OneOrList<Scalar>;

impl Listed for Scalar {
    const EXPECTED: &str = "a number or a formula, or in elasticity a pair of them";
}
