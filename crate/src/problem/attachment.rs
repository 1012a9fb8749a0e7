//! The files that a problem names. The core sees them only as `data:` URLs: whoever has a file system puts them in.

use super::text;
use crate::error::{Error, Result};
use base64::Engine;
use base64::engine::DecodePaddingMode;
use base64::engine::general_purpose::{GeneralPurpose, GeneralPurposeConfig, STANDARD};
use serde_json::Value;
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

/// The keys whose text is a file.
const KEYS: [&str; 4] = ["material.image", "material.volume", "material.mesh", "domain.mesh"];
/// A problem has a material and a domain.
const REMEMBERED: usize = 2;

thread_local! {
    /// What was last made of files, the newest last. A study or a slider resolves one problem many times.
    static RECENT: RefCell<Vec<(u64, Arc<dyn Any + Send + Sync>)>> = RefCell::default();
}

/// What `parse` makes of the `file` at `path`. `settings` are all else that its outcome depends on.
pub(super) fn read<T: Send + Sync + 'static>(
    file: &str,
    path: &str,
    settings: impl Hash,
    parse: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<Arc<T>> {
    let key = BuildHasherDefault::<DefaultHasher>::new().hash_one((file, path, settings, TypeId::of::<T>()));
    let known = RECENT.with_borrow_mut(|recent| Some(recent.remove(recent.iter().position(|entry| entry.0 == key)?).1));
    let parsed = match known.and_then(|known| known.downcast().ok()) {
        Some(known) => known,
        None => Arc::new(parse(&contents(file).map_err(|message| Error::refused(path, message))?)?),
    };
    RECENT.with_borrow_mut(|recent| {
        recent.drain(..recent.len().saturating_sub(REMEMBERED - 1));
        recent.push((key, parsed.clone()));
    });
    Ok(parsed)
}

fn is_data(file: &str) -> bool {
    file.trim_start().get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

/// A file's name, which a `data:` URL has only as its parameter `name`. Any other text is its own.
pub(super) fn name_of(file: &str) -> Option<String> {
    if !is_data(file) {
        return Some(file.into());
    }
    let name = file.split(',').next()?.split(';').find_map(|parameter| parameter.strip_prefix("name="))?;
    Some(String::from_utf8_lossy(&unescaped(name.as_bytes())).into())
}

pub(super) fn data_url(name: &str, bytes: &[u8]) -> String {
    let escaped =
        |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") };
    format!("data:;name={};base64,{}", String::from_iter(name.bytes().map(escaped)), STANDARD.encode(bytes))
}

fn is_address(file: &str) -> bool {
    file.split_once("://")
        .is_some_and(|(scheme, _)| scheme.len() > 1 && scheme.bytes().all(|c| c.is_ascii_alphabetic()))
}

/// For a message.
fn quoted(file: &str) -> String {
    let shown: String = file.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if file.chars().nth(200).is_some() { "…" } else { "" })
}

fn contents(file: &str) -> std::result::Result<Vec<u8>, String> {
    if is_address(file) && !is_data(file) {
        return Err(format!(
            "{} is not fetched: nothing is taken from the network, so save it as a file",
            quoted(file)
        ));
    }
    if !is_data(file) {
        return Err(format!("the file {} is not here: add it to the problem, or give it as a data: URL", quoted(file)));
    }
    let (kind, data) = file.split_once(',').ok_or("a data: URL needs a comma before its data")?;
    let mut bytes = unescaped(data.as_bytes());
    if !kind.trim_end().to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace());
    let lenient = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, lenient).decode(bytes);
    decoded.map_err(|_| "the data: URL is not sound base64; it may have been cut short".into())
}

/// With each %XX as its byte.
fn unescaped(text: &[u8]) -> Vec<u8> {
    let mut parts = text.split(|&byte| byte == b'%');
    let mut bytes = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        let digit = |at: usize| char::from(*part.get(at)?).to_digit(16);
        let (byte, used) = digit(0).zip(digit(1)).map_or((b'%', 0), |(high, low)| ((16 * high + low) as u8, 2));
        bytes.push(byte);
        bytes.extend(&part[used..]);
    }
    bytes
}

/// The problem with a `data:` URL in the place of each file's name.
pub fn with_files(problem: String, load: impl Fn(&str) -> std::io::Result<Vec<u8>>) -> Result<String> {
    let mut json = text::parse(&problem)?;
    Ok(if attach(&mut json, "", &load)? { json.to_string() } else { problem })
}

/// At a key of a file, or among the values that a study or a sweep gives to one.
fn names_a_file(path: &str) -> bool {
    let steps = path.split('[').map(|step| step.split_once(']').map_or(step, |(_, rest)| rest));
    let keys = String::from_iter(steps);
    KEYS.iter().any(|key| keys.ends_with(&format!(".{key}")))
}

/// Says whether there was a name.
fn attach(json: &mut Value, path: &str, load: &dyn Fn(&str) -> std::io::Result<Vec<u8>>) -> Result<bool> {
    let within: Vec<(String, &mut Value)> = match json {
        Value::String(name) if names_a_file(path) && !is_data(name) && !is_address(name) => {
            return match load(name) {
                Ok(bytes) => {
                    *name = data_url(name, &bytes);
                    Ok(true)
                }
                // Of a sweep's files, one that is missing fails only its own entries.
                Err(_) if path.starts_with(".sweep.") => Ok(false),
                Err(error) => Err(Error::refused(&path[1..], format!("{} cannot be read: {error}", quoted(name)))),
            };
        }
        Value::Object(object) if path != ".parameters" => {
            object.iter_mut().map(|(key, value)| (format!("{path}.{key}"), value)).collect()
        }
        Value::Array(items) => items.iter_mut().enumerate().map(|(at, item)| (format!("{path}[{at}]"), item)).collect(),
        _ => Vec::new(),
    };
    within.into_iter().try_fold(false, |found, (path, value)| Ok(attach(value, &path, load)? || found))
}
