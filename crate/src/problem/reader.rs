//! A JSON value to the types of the problem file.
//!
//! Unlike `serde_json`'s own reader, this one gives each fault its path, suggests the nearest key or choice, and takes
//! neither a list for an object nor `null` (which JavaScript makes of NaN) for an absent key.

use crate::error::Error;
use crate::formula::nearest;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Expected, IntoDeserializer, Unexpected, Visitor};
use serde_json::Value;
use std::fmt;

pub(super) fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Error> {
    T::deserialize(Reader(value)).map_err(|fault| Error::refused(fault.path.trim_start_matches('.'), fault.message))
}

/// Says that `word` is no known `kind` of word, and what is.
pub(super) fn unknown(kind: &str, word: &str, known: &[&str]) -> String {
    let guess = nearest(word, known.iter().copied()).map_or(".".into(), |guess| format!("; did you mean `{guess}`?"));
    let more = if known.len() > 40 { ", …" } else { "" };
    format!("unknown {kind} `{word}`{guess} The {kind}s here are: {}{more}", known[..known.len().min(40)].join(", "))
}

#[derive(Debug)]
struct Fault {
    path: String,
    message: String,
}

impl Fault {
    fn within(self, step: fmt::Arguments) -> Self {
        Self { path: format!("{step}{}", self.path), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { path: String::new(), message: message.to_string() }
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Unit => "null",
            Unexpected::Bool(_) => "true or false",
            Unexpected::Str(_) => "text",
            Unexpected::Seq => "a list",
            Unexpected::Map => "an object",
            _ => "a number",
        };
        Self::custom(format!("expected {expected}, but found {found}"))
    }

    fn unknown_variant(choice: &str, known: &'static [&'static str]) -> Self {
        Self::custom(unknown("choice", choice, known))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::custom(unknown("key", key, known))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom("this key is required").within(format_args!(".{key}"))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Value);

impl Reader<'_> {
    fn only<'de, V: Visitor<'de>>(self, fits: bool, expected: &str, visitor: V) -> Result<V::Value, Fault> {
        let found = match self.0 {
            _ if fits => return de::Deserializer::deserialize_any(self, visitor),
            Value::Null => Unexpected::Unit,
            Value::Bool(truth) => Unexpected::Bool(*truth),
            Value::Number(_) => Unexpected::Other("number"),
            Value::String(text) => Unexpected::Str(text),
            Value::Array(_) => Unexpected::Seq,
            Value::Object(_) => Unexpected::Map,
        };
        Err(de::Error::invalid_type(found, &expected))
    }
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(truth) => visitor.visit_bool(*truth),
            Value::Number(number) => match number.as_i64() {
                Some(whole) => visitor.visit_i64(whole),
                None => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Value::String(text) => visitor.visit_str(text),
            Value::Array(items) => visitor.visit_seq(Items(items.iter().enumerate())),
            Value::Object(object) => visitor.visit_map(Entries { rest: object.iter(), current: ("", &Value::Null) }),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.only(self.0.is_array(), "a list in square brackets", visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        let expected = format!("a list of {length} entries");
        match self.0.as_array().map(Vec::len) {
            Some(found) if found != length => Err(de::Error::custom(format!("expected {expected}, but found {found}"))),
            found => self.only(found.is_some(), &expected, visitor),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.only(self.0.is_object(), "an object in curly brackets", visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: &[&str], visitor: V) -> Result<V::Value, Fault> {
        self.only(self.0.is_object(), &format!("an object with keys from: {}", keys.join(", ")), visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf
        unit unit_struct newtype_struct tuple_struct enum identifier ignored_any
    }
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, Value>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        let Some((index, item)) = self.0.next() else { return Ok(None) };
        seed.deserialize(Reader(item)).map(Some).map_err(|fault| fault.within(format_args!("[{index}]")))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Entries<'a> {
    rest: serde_json::map::Iter<'a>,
    current: (&'a str, &'a Value),
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.current = (key, value);
        seed.deserialize(key.as_str().into_deserializer())
            .map(Some)
            .map_err(|fault: Fault| fault.within(format_args!(".{key}")))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (key, value) = self.current;
        seed.deserialize(Reader(value)).map_err(|fault| fault.within(format_args!(".{key}")))
    }
}
