//! The numbers of a `macro` or `direct` solve.

use super::table::{Entry, Table};
use super::{Report, components, strand};
use crate::commands::{HmmError, Value};
use crate::homogenize::coarse::Norms;
use crate::physics::Kind;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub struct Summary {
    #[serde(default)]
    physics: Kind,
    integral: Option<Value>,
    #[serde(default)]
    u: Vec<f64>,
    probes: Vec<Value>,
    /// Sorted, because JavaScript does not keep the order of sides that are numbers.
    #[serde(default)]
    fluxes: BTreeMap<String, f64>,
    #[serde(default)]
    forces: BTreeMap<String, [f64; 2]>,
    errors: Option<Norms>,
    hmm: Option<HmmError>,
    #[serde(rename = "meshShare")]
    mesh_share: Option<f64>,
    unknowns: f64,
    cells: Option<f64>,
}

impl Report for Summary {
    fn records(&self) -> Table {
        let mut rows = Vec::new();
        let mut add = |name: &str, value: Option<Entry>| rows.extend(value.map(|value| vec![Entry::text(name), value]));
        let names = components(self.physics, "u");
        for (component, name) in names.iter().enumerate() {
            let of = |value: Option<&Value>| value?.components().get(component).copied().map(Entry::Number);
            let extreme = |pick: fn(f64, f64) -> f64| strand(&self.u, component, names.len()).reduce(pick);
            add(&format!("integral of {name}"), of(self.integral.as_ref()));
            add(&format!("least {name}"), extreme(f64::min).map(Entry::Number));
            add(&format!("greatest {name}"), extreme(f64::max).map(Entry::Number));
            for (index, value) in (1..).zip(&self.probes) {
                add(&format!("{name} at probe {index}"), of(Some(value)));
            }
        }
        for (side, force) in &self.forces {
            for (axis, &part) in (1..).zip(force) {
                add(&format!("force on {side} along x{axis}"), Some(Entry::Number(part)));
            }
        }
        for (side, &flux) in &self.fluxes {
            add(&format!("flux through {side}"), Some(Entry::Number(flux)));
        }
        add("relative H1 error", self.errors.map(|errors| Entry::Error(errors.h1)));
        add("relative L2 error", self.errors.map(|errors| Entry::Error(errors.l2)));
        add("e(HMM)", self.hmm.map(|hmm| Entry::Error(hmm.error)));
        add("share of the macro mesh in the error", self.mesh_share.map(Entry::Number));
        add("unknowns", Some(Entry::Number(self.unknowns)));
        add("cells solved", self.cells.map(Entry::Number));
        let caption = if self.cells.is_some() { "The large-scale solution" } else { "The fine-scale solution" };
        Table::new(caption, &["quantity", "value"], rows)
    }
}
