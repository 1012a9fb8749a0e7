//! The rows and the columns of a study or a sweep: each varies one key or parameter.

use super::attachment;
use super::file::{File, SweepEntry};
use super::reader::unknown;
use crate::error::{Error, Result};
use serde_json::Value;

/// The part of a problem that has rows and columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Section {
    Study,
    Sweep,
}

impl Section {
    pub fn name(self) -> &'static str {
        ["study", "sweep"][self as usize]
    }

    /// Of its rows, and of its columns.
    pub(super) fn paths(self) -> [String; 2] {
        ["rows", "columns"].map(|axis| format!("{}.{axis}", self.name()))
    }
}

const MOST_VALUES: usize = 256;

/// The keys that may be varied, besides the parameters.
const KEYS: &[&str] = &[
    "epsilon",
    "gamma",
    "mu",
    "iota",
    "physics",
    "plane",
    "material.A",
    "material.C",
    "material.background",
    "material.image",
    "material.volume",
    "material.mesh",
    "material.phases",
    "material.crop",
    "material.tiling",
    "material.periodic",
    "material.seed",
    "material.packing.count",
    "material.packing.fraction",
    "material.packing.seed",
    "material.origin",
    "material.effective",
    "cell.center",
    "cell.delta",
    "cell.h",
    "cell.mesh",
    "cell.boundary",
    "cell.element",
    "cell.averaging",
    "cell.slow",
    "macro.domain",
    "macro.H",
    "macro.degree",
    "macro.coefficient",
    "macro.source",
    "macro.boundary",
    "macro.solution",
    "direct.h",
];

#[derive(Clone, Debug)]
pub struct Sweep {
    /// A dotted key or a parameter's name, for `Document::with`.
    pub key: String,
    pub values: Vec<Value>,
}

impl Sweep {
    /// Its values in words. A file stands by its name.
    pub(crate) fn labels(&self) -> Vec<String> {
        let label = |(index, value): (usize, &Value)| match value.as_str() {
            Some(text) => attachment::name_of(text).unwrap_or_else(|| format!("file {}", index + 1)),
            None => value.to_string(),
        };
        self.values.iter().enumerate().map(label).collect()
    }
}

/// The rows and the columns.
pub(super) fn read(file: &File, section: Section) -> Result<[Option<Sweep>; 2]> {
    let paths = section.paths();
    let read =
        |axis: usize| file.axes()[section as usize][axis].map(|entry| sweep(file, entry, &paths[axis])).transpose();
    let rows = read(0)?;
    let columns = read(1)?;
    if let (Some(rows), Some(columns)) = (&rows, &columns) {
        // `iota` replaces `gamma` and `mu`, so a sweep over it would undo one over them.
        let keys = [rows, columns].map(|sweep| full_key(file, &sweep.key).unwrap_or_default());
        let keys = [keys[0].as_str(), keys[1].as_str()];
        if keys[0] == keys[1] || matches!(keys, ["iota", "gamma" | "mu"] | ["gamma" | "mu", "iota"]) {
            let message = format!("`{}` would undo the rows' `{}`; vary something else", columns.key, rows.key);
            return Err(Error::refused(&paths[1], message));
        }
    }
    Ok([rows, columns])
}

fn sweep(file: &File, entry: &SweepEntry, path: &str) -> Result<Sweep> {
    let Some((key, values)) = entry.first().filter(|_| entry.len() == 1) else {
        return Err(Error::refused(path, r#"give exactly one key with its values, as in {"gamma": [0.5, 1, 2]}"#));
    };
    full_key(file, key).map_err(|message| Error::refused(path, message))?;
    if !(1..=MOST_VALUES).contains(&values.len()) {
        return Err(Error::refused(path, format!("give from 1 to {MOST_VALUES} values, not {}", values.len())));
    }
    Ok(Sweep { key: key.clone(), values: values.clone() })
}

/// The dotted path of a key that can be varied: `parameters.k` for the parameter `k`.
pub(super) fn full_key(file: &File, key: &str) -> std::result::Result<String, String> {
    let name = key.strip_prefix("parameters.").unwrap_or(key);
    match (KEYS.contains(&key), file.has_parameter(name)) {
        (true, false) => Ok(key.into()),
        (false, true) => Ok(format!("parameters.{name}")),
        (true, true) => Err(format!("`{key}` is both a key and a parameter; write `parameters.{key}`, or rename it")),
        (false, false) => Err(match KEYS.iter().find(|full| full.split('.').nth(1) == Some(key)) {
            Some(full) => format!("unknown key `{key}`; did you mean `{full}`?"),
            None => {
                let parameters = file.parameters.iter().flatten().map(|(name, _)| name.as_str());
                unknown("key", name, &KEYS.iter().copied().chain(parameters).collect::<Vec<_>>())
            }
        }),
    }
}
