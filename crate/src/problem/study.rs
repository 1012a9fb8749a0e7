//! The `study` section.

use super::choice::Measure;
use super::file::{File, SweepEntry};
use super::numbers::Numbers;
use super::reader::unknown;
use crate::error::{Error, Result};
use crate::mesh::Point;
use serde_json::Value;

pub(super) const PATHS: [&str; 2] = ["study.rows", "study.columns"];

const MOST_VALUES: usize = 256;

/// The keys that a study may vary, besides the parameters.
const KEYS: &[&str] = &[
    "epsilon",
    "gamma",
    "mu",
    "iota",
    "material.A",
    "material.origin",
    "material.effective",
    "cell.center",
    "cell.delta",
    "cell.h",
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

#[derive(Clone, Debug)]
pub struct Study {
    pub rows: Option<Sweep>,
    pub columns: Option<Sweep>,
    pub measure: Measure,
    /// Never empty.
    pub centers: Vec<Point>,
    pub seeds: u32,
}

pub(super) fn resolve(file: &File, numbers: &Numbers, center: Point) -> Result<Study> {
    let [rows, columns] = sweeps(file)?;
    let section = file.study.as_ref();
    let centers = match section.and_then(|section| section.centers.as_deref()) {
        None => vec![center],
        Some([]) => return Err(Error::refused("study.centers", "needs at least one point")),
        Some(centers) => numbers.points(centers, "study.centers")?,
    };
    let measure = section.and_then(|section| section.measure).map_or(Measure::Effective, |choice| choice.0);
    let seeds = section.and_then(|section| section.seeds.as_ref());
    let seeds = seeds.map_or(Ok(10), |seeds| numbers.whole(seeds, 2..=1000, "study.seeds"))?;
    Ok(Study { rows, columns, measure, centers, seeds })
}

/// The rows and the columns.
pub(super) fn sweeps(file: &File) -> Result<[Option<Sweep>; 2]> {
    let Some(section) = &file.study else { return Ok([None, None]) };
    let read = |entry: &Option<SweepEntry>, path| entry.as_ref().map(|entry| sweep(file, entry, path)).transpose();
    let (rows, columns) = (read(&section.rows, PATHS[0])?, read(&section.columns, PATHS[1])?);
    if let (Some(rows), Some(columns)) = (&rows, &columns) {
        // `iota` replaces `gamma` and `mu`, so a sweep over it would undo one over them.
        let keys = [rows, columns].map(|sweep| full_key(file, &sweep.key).unwrap_or_default());
        let keys = [keys[0].as_str(), keys[1].as_str()];
        if keys[0] == keys[1] || matches!(keys, ["iota", "gamma" | "mu"] | ["gamma" | "mu", "iota"]) {
            let message = format!("`{}` would undo the rows' `{}`; vary something else", columns.key, rows.key);
            return Err(Error::refused(PATHS[1], message));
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
