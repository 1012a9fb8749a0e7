//! A problem whose keys and types are checked, but whose formulas are still text.

use super::axes::{self, Section, Sweep};
use super::choice::Swept;
use super::file::File;
use super::law::is_spatial;
use super::spatial::SpatialProblem;
use super::{Problem, reader, setting, text};
use crate::error::{Error, Result};
use crate::physics::Physics;
use serde_json::Value;

const NEWEST_FORMAT: f64 = 1.0;

#[derive(Clone, Debug)]
pub struct Document {
    file: File,
}

impl Document {
    pub fn read(text: &str) -> Result<Self> {
        let document = Self::from_json(&text::parse(text)?)?;
        // The values of rows and columns are tried now, so that a misspelt one is refused before any solve.
        let mut single = None;
        for section in [Section::Study, Section::Sweep] {
            for (path, sweep) in section.paths().iter().zip(document.axes(section)?) {
                let Some(Sweep { key, values }) = sweep else { continue };
                for (index, value) in values.iter().enumerate() {
                    single.get_or_insert_with(|| document.without_sweep()).with(&key, value).map_err(|error| {
                        match error {
                            Error::Refused { message, .. } => Error::refused(format!("{path}.{key}[{index}]"), message),
                            failure => failure,
                        }
                    })?;
                }
            }
        }
        Ok(document)
    }

    /// The rows and the columns of its study or its sweep.
    pub(crate) fn axes(&self, section: Section) -> Result<[Option<Sweep>; 2]> {
        axes::read(&self.file, section)
    }

    /// What its sweep solves, if it has one.
    pub(crate) fn swept(&self) -> Option<Swept> {
        Some(self.file.sweep.as_ref()?.of.map_or(Swept::Limit, |choice| choice.0))
    }

    /// A sweep may hold many files, which each of its entries would otherwise copy.
    pub(crate) fn without_sweep(&self) -> Self {
        Self { file: File { sweep: None, ..self.file.clone() } }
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
        let path = axes::full_key(&self.file, key).map_err(|message| Error::refused(key, message))?;
        let mut json = self.to_json();
        setting::set(&mut json, &path, value.clone())?;
        Self::from_json(&json)
    }

    /// Evaluates and checks every number and formula. Whether the meshes fit in memory is for the solvers to say.
    /// It refuses a material that changes along all three axes.
    pub fn resolve(&self) -> Result<Problem> {
        if is_spatial(&self.file) {
            return Err(Error::refused("material", "changes along all three axes, and this is for two dimensions"));
        }
        Problem::new(&self.file)
    }

    /// The same for any material.
    pub(crate) fn resolve_any(&self) -> Result<Resolved> {
        match is_spatial(&self.file) {
            true => SpatialProblem::new(&self.file).map(|problem| Resolved::Spatial(Box::new(problem))),
            false => Problem::new(&self.file).map(|problem| Resolved::Flat(Box::new(problem))),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Resolved {
    Flat(Box<Problem>),
    Spatial(Box<SpatialProblem>),
}

impl Resolved {
    pub fn physics(&self) -> Physics {
        match self {
            Self::Flat(problem) => problem.physics(),
            Self::Spatial(problem) => problem.material.physics,
        }
    }

    /// The value of a numeric dotted key or of a parameter.
    pub fn number(&self, key: &str) -> Option<f64> {
        match self {
            Self::Flat(problem) => problem.number(key),
            Self::Spatial(problem) => problem.number(key),
        }
    }

    pub fn warnings(&self) -> &[String] {
        match self {
            Self::Flat(problem) => &problem.warnings,
            Self::Spatial(problem) => &problem.warnings,
        }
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
