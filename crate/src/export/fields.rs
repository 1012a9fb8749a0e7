//! A result's fields on their triangles.

use super::{components, read, strand};
use crate::dispatch::Command;
use crate::error::{Error, Result};
use crate::fem::fields::Samples;
use crate::flat::Flat;
use crate::physics::{Kind, Physics};
use serde::Deserialize;

#[derive(Deserialize)]
struct WithFields {
    fields: Option<Sampled>,
}

#[derive(Deserialize)]
struct Sampled {
    samples: Samples,
}

#[derive(Deserialize)]
struct Macro {
    #[serde(default)]
    physics: Kind,
    vertices: Flat<f64>,
    triangles: Flat<u32>,
    u: Vec<f64>,
    coefficients: Vec<f64>,
}

pub(super) fn samples(command: Command, result: &str) -> Result<Samples> {
    if command != Command::Macro {
        let fields = read::<WithFields>(result)?.fields;
        return Ok(fields.ok_or_else(|| Error::refused("", "this result was computed without its fields"))?.samples);
    }
    let Macro { physics, vertices, triangles, u, coefficients } = read(result)?;
    let mut samples = Samples { vertices, triangles, ..Samples::default() };
    let names = components(physics, "u");
    for (index, name) in names.iter().enumerate() {
        samples.at_vertices.insert(name.clone(), strand(&u, index, names.len()).collect());
    }
    let physics = Physics { kind: physics, dimension: 2 };
    for (entry, name) in distinct_entries(physics) {
        samples.at_vertices.insert(name, strand(&coefficients, entry, physics.strains().pow(2)).collect());
    }
    Ok(samples)
}

fn distinct_entries(physics: Physics) -> impl Iterator<Item = (usize, String)> {
    let size = physics.strains();
    physics
        .kind
        .entry_names(size)
        .into_iter()
        .enumerate()
        .filter(move |(entry, _)| physics.kind.is_distinct(size, *entry))
}

/// The fields that a command's result will have, which can be asked before it is solved.
pub fn field_names(command: Command, kind: Kind, dimension: usize) -> Vec<String> {
    let physics = Physics { kind, dimension };
    let entries = distinct_entries(physics).map(|(_, name)| name);
    match command {
        Command::Cell | Command::Limit => entries.chain(physics.cell_field_names()).collect(),
        Command::Macro => entries.chain(components(kind, "u")).collect(),
        Command::Direct => components(kind, "u"),
        Command::Compare => ["direct", "macro", "reconstructed"].map(|stem| components(kind, stem)).concat(),
        _ => Vec::new(),
    }
}
