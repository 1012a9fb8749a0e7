//! The paper's seven tables, recomputed beside the published values. Each block of a table is an ordinary study.

mod remarks;
mod settings;

use super::{StudyAnswer, Table};
use crate::error::{Error, Result};
use crate::jobs::Context;
use crate::problem::Document;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use settings::{Line, length};
use std::cell::RefCell;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct PaperAnswer {
    pub table: u8,
    pub caption: String,
    /// By block, then by row.
    pub entries: Vec<Entry>,
    pub blocks: Vec<Block>,
    /// How many entries are recomputed, and how many of them are near the published ones.
    pub agreement: String,
    pub remarks: Vec<&'static str>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Entry {
    pub boundary: &'static str,
    pub averaging: &'static str,
    pub gamma: f64,
    pub epsilon: Option<f64>,
    pub delta: Option<f64>,
    pub h: Option<f64>,
    #[serde(rename = "H")]
    pub macro_width: Option<f64>,
    pub published: f64,
    pub computed: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Block {
    pub title: String,
    /// It runs as a study.
    pub problem: Value,
    pub study: StudyAnswer,
    /// By rows.
    pub published: Vec<Vec<f64>>,
}

/// A table with nothing computed yet, and the study of each block.
pub fn blank(number: &str) -> Result<(PaperAnswer, Vec<Table>)> {
    on_meshes(number, false)
}

fn on_meshes(number: &str, is_unstructured: bool) -> Result<(PaperAnswer, Vec<Table>)> {
    let table = number.trim().parse().ok().filter(|table| (1..=7).contains(table));
    let table = table.ok_or_else(|| Error::refused("table", "the paper's tables are numbered from 1 to 7"))?;
    let (lines, mut blocks, mut studies) = (settings::lines(table), Vec::new(), Vec::new());
    for block in lines.chunk_by(|a, b| (a.boundary, a.averaging) == (b.boundary, b.averaging)) {
        let rows: Vec<_> = block.chunk_by(|a, b| a.gamma == b.gamma).collect();
        let title = format!("{} cell, {} averaging", block[0].boundary, block[0].averaging);
        let mut problem = settings::problem(table, &title, &rows);
        if is_unstructured {
            problem["cell"]["mesh"] = "unstructured".into();
        }
        let study = Table::new(&Document::read(&problem.to_string())?, false)?;
        let published = rows.iter().map(|row| row.iter().map(|line| line.published).collect()).collect();
        blocks.push(Block { title, problem, study: study.answer.clone(), published });
        studies.push(study);
    }
    let entry = |&Line { boundary, averaging, gamma, epsilon, delta, h, macro_width, published }: &Line| {
        let [epsilon, delta, h, macro_width] = [epsilon, delta, h, macro_width].map(length);
        Entry { boundary, averaging, gamma, epsilon, delta, h, macro_width, published, computed: None, failure: None }
    };
    let entries = Vec::from_iter(lines.iter().map(entry));
    let (caption, remarks, agreement) =
        (remarks::caption(table), remarks::remarks(table, is_unstructured), agreement(&entries));
    Ok((PaperAnswer { table, caption, entries, blocks, agreement, remarks, warnings: Vec::new() }, studies))
}

fn agreement(entries: &[Entry]) -> String {
    let quotients = Vec::from_iter(entries.iter().filter_map(|entry| Some(entry.computed? / entry.published)));
    let done = format!("{} of {} entries are recomputed", quotients.len(), entries.len());
    if quotients.is_empty() {
        return done + ".";
    }
    let within = |least: f64, most: f64| quotients.iter().filter(|&quotient| (least..=most).contains(quotient)).count();
    let (near, far) = (within(0.99, 1.01), within(0.5, 2.0));
    format!("{done}: {near} within 1% of the published value, and {far} within a factor of 2.")
}

/// A table by its number, with each entry's value as far as a stopped run had found it.
#[derive(Deserialize)]
struct Request {
    table: Value,
    /// As `cell.mesh`.
    mesh: Option<String>,
    #[serde(default)]
    computed: Vec<Option<f64>>,
}

fn requested(Request { table, mesh, computed }: Request) -> Result<(PaperAnswer, Vec<Table>)> {
    let is_unstructured = match mesh.as_deref() {
        None | Some("grid") => false,
        Some("unstructured") => true,
        Some(_) => return Err(Error::refused("mesh", "must be `grid` or `unstructured`")),
    };
    let (mut answer, mut studies) = on_meshes(table.to_string().trim_matches('"'), is_unstructured)?;
    let mut found = computed.into_iter();
    for (block, study) in studies.iter_mut().enumerate() {
        study.resume(&mut found);
        answer.set(block, &study.answer);
    }
    Ok((answer, studies))
}

/// Shows the table to `watch` whenever it has changed. In place of its number, there may be a request as JSON.
pub async fn recompute(context: &Context, number: &str, watch: impl Fn(&PaperAnswer)) -> Result<PaperAnswer> {
    let (answer, studies) = serde_json::from_str(number).map_or_else(|_| blank(number), requested)?;
    let (answer, total) = (RefCell::new(answer), studies.iter().map(Table::seconds).sum::<f64>());
    for (block, study) in studies.into_iter().enumerate() {
        let update = |study: &StudyAnswer| {
            answer.borrow_mut().set(block, study);
            watch(&answer.borrow());
        };
        let part = context.part(if total > 0.0 { study.seconds() / total } else { 0.0 });
        study.fill(&part, update).await?;
    }
    Ok(answer.into_inner())
}

impl PaperAnswer {
    fn set(&mut self, block: usize, study: &StudyAnswer) {
        self.blocks[block].study = study.clone();
        let studies = self.blocks.iter().map(|block| &block.study);
        let outcomes = studies.flat_map(|study| study.values.iter().flatten().zip(study.failures.iter().flatten()));
        for (entry, (value, failure)) in self.entries.iter_mut().zip(outcomes) {
            (entry.computed, entry.failure) = (*value, failure.clone());
        }
        self.agreement = agreement(&self.entries);
    }
}
