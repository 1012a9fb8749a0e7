//! The numbers of a `macro` or `direct` solve.

use super::Report;
use super::table::{Entry, Table};
use crate::homogenize::coarse::Norms;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub struct Summary {
    integral: Option<f64>,
    #[serde(default)]
    u: Vec<f64>,
    probes: Vec<f64>,
    /// Sorted, because JavaScript does not keep the order of sides that are numbers.
    #[serde(default)]
    fluxes: BTreeMap<String, f64>,
    errors: Option<Norms>,
    unknowns: f64,
    cells: Option<f64>,
}

impl Report for Summary {
    fn records(&self) -> Table {
        let mut rows = Vec::new();
        let mut add = |name: &str, value: Option<Entry>| rows.extend(value.map(|value| vec![Entry::text(name), value]));
        add("integral of u", self.integral.map(Entry::Number));
        add("least u", self.u.iter().copied().reduce(f64::min).map(Entry::Number));
        add("greatest u", self.u.iter().copied().reduce(f64::max).map(Entry::Number));
        for (index, &value) in (1..).zip(&self.probes) {
            add(&format!("u at probe {index}"), Some(Entry::Number(value)));
        }
        for (side, &flux) in &self.fluxes {
            add(&format!("flux through {side}"), Some(Entry::Number(flux)));
        }
        add("relative H1 error", self.errors.map(|errors| Entry::Error(errors.h1)));
        add("relative L2 error", self.errors.map(|errors| Entry::Error(errors.l2)));
        add("unknowns", Some(Entry::Number(self.unknowns)));
        add("cells solved", self.cells.map(Entry::Number));
        let caption = if self.cells.is_some() { "The large-scale solution" } else { "The fine-scale solution" };
        Table::new(caption, &["quantity", "value"], rows)
    }
}
