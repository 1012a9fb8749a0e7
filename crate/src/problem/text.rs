//! Bytes to text, and text to a JSON value. Faults here are placed by line and column.

use crate::error::{Error, Result};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;

/// Far more than any problem needs, and little enough for every recursive walk over a value.
const DEEPEST: usize = 32;

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let text = char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok()).collect::<Option<String>>();
        text.filter(|_| rest.is_empty()).ok_or_else(|| Error::refused("", "the file's UTF-16 text is damaged"))
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.into()).map_err(|error| {
            let sound = String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]);
            fault("", &sound, sound.len(), "the file is not text in UTF-8 or UTF-16; save it as UTF-8")
        })?,
    };
    Ok(text.trim_start_matches('\u{feff}').into())
}

pub(super) fn parse(text: &str) -> Result<Value> {
    let text = text.trim_start_matches('\u{feff}');
    let json = strict_json(text)?;
    if json.iter().all(u8::is_ascii_whitespace) {
        return Err(Error::refused("", r#"the problem is empty; the shortest is {"material": {"A": 1}}"#));
    }
    let mut path = String::new();
    let mut parser = serde_json::Deserializer::from_slice(&json);
    let value = Tree { path: &mut path, depth: 0 }.deserialize(&mut parser);
    value.and_then(|value| parser.end().map(|()| value)).map_err(|error| {
        let lines = json.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
        let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        let path = path.trim_start_matches('.');
        match text.get(offset..).unwrap_or("").chars().next() {
            _ if error.is_eof() => {
                fault(path, text, text.len(), "the text ends too soon: a bracket or quote is not closed")
            }
            _ if error.is_data() => fault(path, text, offset, message),
            _ if ["NaN", "Infinity"]
                .iter()
                .any(|word| text.get(offset..).is_some_and(|rest| rest.starts_with(word))) =>
            {
                fault(path, text, offset, "a number must be finite")
            }
            found => fault(path, text, offset, advice(message, found).unwrap_or(message)),
        }
    })
}

/// What to do about the slips that people make most.
fn advice(message: &str, found: Option<char>) -> Option<&'static str> {
    Some(match (message, found?) {
        (_, '“' | '”' | '„' | '‘' | '’') => "curly quotes are not JSON; use straight double quotes (\")",
        (_, '\'') => "single quotes are not JSON; use double quotes (\")",
        ("expected value", '#') => "a colour goes in double quotes, and a comment begins with //",
        (_, '#') => "a comment begins with //",
        (_, '\n' | '\r') if message.starts_with("control") => "a closing quote is missing before the end of the line",
        ("key must be a string", '0'..='9') => {
            "a key is expected; a number has no commas: write decimals with a point, and thousands with no mark"
        }
        ("key must be a string", _) => "a key in double quotes is expected",
        ("expected value" | "expected ident", _) => "a value is expected; formulas and names go in double quotes",
        ("expected `,` or `}`" | "expected `,` or `]`", '/' | '*' | '^' | '+' | '-') => {
            "a formula goes in double quotes"
        }
        ("number out of range", _) => "this number is too large to be finite",
        _ => return None,
    })
}

fn fault(path: &str, text: &str, offset: usize, message: &str) -> Error {
    let before = text.char_indices().take_while(|(at, _)| *at < offset);
    let (line, column) =
        before.fold((1, 1), |(line, column), (_, c)| if c == '\n' { (line + 1, 1) } else { (line, column + 1) });
    Error::refused(path, format!("{message} (line {line}, column {column})"))
}

/// Blanks comments, trailing commas, and the spaces and Markdown fences that come with pasted text.
/// Every other byte keeps its place, for the messages.
fn strict_json(text: &str) -> Result<Vec<u8>> {
    let mut json = text.as_bytes().to_vec();
    let mut blank = |from: usize, length: usize| {
        json[from..from + length].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    };
    let (mut at, mut previous, mut comma) = (0, '{', None);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let ignored = if rest.starts_with("//") || rest.starts_with("```") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            4 + comment.find("*/").ok_or_else(|| fault("", text, at, "this comment is never closed with */"))?
        } else if c.is_whitespace() {
            c.len_utf8()
        } else {
            0
        };
        if ignored > 0 {
            blank(at, ignored);
            at += ignored;
            continue;
        }
        if let (Some(comma), '}' | ']') = (comma, c) {
            blank(comma, 1);
        }
        comma = (c == ',' && !matches!(previous, '{' | '[' | ',' | ':')).then_some(at);
        previous = c;
        at += if c == '"' { string_length(rest) } else { c.len_utf8() };
    }
    Ok(json)
}

/// The bytes of the string that `text` begins with, quotes included.
fn string_length(text: &str) -> usize {
    let mut escaped = true;
    let close = text.bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    close.map_or(text.len(), |close| close + 1)
}

/// Builds a value as `serde_json` does, but refuses repeated keys. After a fault, `path` is where it lies.
struct Tree<'a> {
    path: &'a mut String,
    depth: usize,
}

impl Tree<'_> {
    fn enter<E: de::Error>(&mut self, length: usize, step: fmt::Arguments) -> std::result::Result<Tree<'_>, E> {
        self.path.truncate(length);
        if self.depth == DEEPEST {
            self.path.truncate(self.path.find('[').unwrap_or(length));
            return Err(E::custom(format!("brackets are nested too deep: the limit is {DEEPEST}")));
        }
        self.path.push_str(&step.to_string());
        Ok(Tree { path: self.path, depth: self.depth + 1 })
    }
}

impl<'de> DeserializeSeed<'de> for Tree<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> std::result::Result<Value, D::Error> {
        parser.deserialize_any(self)
    }
}

macro_rules! leaves {
    ($($visit:ident($type:ty)),+) => {
        $(fn $visit<E>(self, leaf: $type) -> std::result::Result<Value, E> {
            Ok(leaf.into())
        })+
    };
}

impl<'de> Visitor<'de> for Tree<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    leaves!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> std::result::Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> std::result::Result<Value, A::Error> {
        let (mut list, length) = (Vec::new(), self.path.len());
        while let Some(item) = items.next_element_seed(self.enter(length, format_args!("[{}]", list.len()))?)? {
            list.push(item);
        }
        self.path.truncate(length);
        Ok(list.into())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> std::result::Result<Value, A::Error> {
        let (mut object, length) = (Map::new(), self.path.len());
        while let Some(key) = entries.next_key::<String>()? {
            let inner = self.enter(length, format_args!(".{key}"))?;
            if object.contains_key(&key) {
                return Err(de::Error::custom(format!("the key `{key}` is given twice")));
            }
            object.insert(key, entries.next_value_seed(inner)?);
            self.path.truncate(length);
        }
        Ok(object.into())
    }
}
