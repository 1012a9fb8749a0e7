//! A problem whose keys and types are checked, but whose formulas are still text.

use super::file::File;
use super::{Problem, reader, study, text};
use crate::error::{Error, Result};
use serde_json::Value;

const NEWEST_FORMAT: f64 = 1.0;

#[derive(Clone, Debug)]
pub struct Document {
    file: File,
}

impl Document {
    pub fn read(text: &str) -> Result<Self> {
        let document = Self::from_json(&text::parse(text)?)?;
        // A study's values are tried now, so that a misspelt one is refused before any solve.
        let sweeps = study::sweeps(&document.file)?;
        for (path, sweep) in study::PATHS.iter().zip(&sweeps).filter_map(|(path, sweep)| Some((path, sweep.as_ref()?)))
        {
            for (index, value) in sweep.values.iter().enumerate() {
                document.with(&sweep.key, value).map_err(|error| match error {
                    Error::Refused { message, .. } => Error::refused(format!("{path}.{}[{index}]", sweep.key), message),
                    failure => failure,
                })?;
            }
        }
        Ok(document)
    }

    fn from_json(json: &Value) -> Result<Self> {
        // The format comes first, because a newer one explains any unknown key.
        json.get("format").map_or(Ok(()), check_format)?;
        Ok(Self { file: reader::read(json)? })
    }

    /// The problem as plain JSON, with its choices in lower case.
    pub fn to_json(&self) -> Value {
        let mut json = serde_json::to_value(&self.file).expect("a problem file has only text keys");
        remove_absent(&mut json);
        json
    }

    /// This problem with another value for a dotted key or a parameter. ι is then given in that key's way alone.
    pub fn with(&self, key: &str, value: &Value) -> Result<Self> {
        let path = study::full_key(&self.file, key).map_err(|message| Error::refused(key, message))?;
        let mut file = self.file.clone();
        match path.as_str() {
            "iota" => (file.gamma, file.mu) = (None, None),
            "gamma" | "mu" => file.iota = None,
            _ => {}
        }
        let mut json = Self { file }.to_json();
        let mut place = path.split('.').fold(&mut json, |json, key| &mut json[key]);
        if path.starts_with("parameters.") && place.is_object() {
            place = &mut place["value"];
        }
        *place = value.clone();
        Self::from_json(&json)
    }

    /// Evaluates and checks every number and formula. Whether the meshes fit in memory is for the solvers to say.
    pub fn resolve(&self) -> Result<Problem> {
        Problem::new(&self.file)
    }
}

fn check_format(format: &Value) -> Result<()> {
    let message = match format.as_f64().or_else(|| format.as_str()?.trim().parse().ok()) {
        Some(NEWEST_FORMAT) => return Ok(()),
        Some(format) if format > NEWEST_FORMAT => {
            format!("format {format} needs a newer release of twoscale; this one reads format {NEWEST_FORMAT}")
        }
        _ => format!("must be {NEWEST_FORMAT}"),
    };
    Err(Error::refused("format", message))
}

fn remove_absent(json: &mut Value) {
    if let Value::Object(object) = json {
        object.retain(|_, value| !value.is_null());
        object.values_mut().for_each(remove_absent);
    } else if let Value::Array(items) = json {
        items.iter_mut().for_each(remove_absent);
    }
}
