//! Changes one key of a problem's JSON.

use super::text;
use crate::error::{Error, Result};
use serde_json::Value;

/// The problem with a `value` at a dotted `key`, such as `cell.h` or `material.phases[1].A`, or for a parameter. A value
/// that is not JSON is taken as text, and `null` removes the key.
pub fn with_setting(problem: &str, key: &str, value: &str) -> Result<String> {
    let mut json = text::parse(problem)?;
    let path = if json["parameters"].get(key).is_some() { format!("parameters.{key}") } else { key.into() };
    set(&mut json, &path, serde_json::from_str(value).unwrap_or_else(|_| value.into()))?;
    Ok(json.to_string())
}

/// A slider keeps its range, and ι is then given in the way of this `path` alone.
pub(super) fn set(json: &mut Value, path: &str, value: Value) -> Result<()> {
    let replaced: &[&str] = match path {
        "iota" => &["gamma", "mu"],
        "gamma" | "mu" => &["iota"],
        _ => &[],
    };
    if let Some(object) = json.as_object_mut() {
        object.retain(|key, _| !replaced.contains(&key.as_str()));
    }
    let mut steps = path.split(['.', '[']).peekable();
    let mut place = json;
    while let Some(step) = steps.next() {
        let missing = |what: &str| Error::refused(path, format!("cannot be set, because there is no {what} there"));
        if let Some(index) = step.strip_suffix(']') {
            let entry = index.parse().ok().and_then(|index: usize| place.get_mut(index));
            place = entry.ok_or_else(|| missing(&format!("entry [{index}]")))?;
            continue;
        } else if place.is_null() {
            *place = Value::Object(Default::default());
        }
        let object = place.as_object_mut().ok_or_else(|| missing(&format!("object with the key `{step}`")))?;
        if value.is_null() && steps.peek().is_none() {
            object.shift_remove(step);
            return Ok(());
        }
        place = object.entry(step).or_insert(Value::Null);
    }
    if path.starts_with("parameters.") && place.is_object() && !value.is_object() {
        place = &mut place["value"];
    }
    *place = value;
    Ok(())
}
