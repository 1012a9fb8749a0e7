//! A sweep: the effective matrix of one problem along rows and columns, or of each of a batch of problems.

mod entry;
mod quantities;
mod theory;

pub use quantities::Quantity;
pub use theory::{Theory, TheoryCurve};

use super::layout::{ByEntry, Layout, StudyAxis, map, places};
use crate::error::{Error, Result};
use crate::jobs::Context;
use crate::physics::{Kind, Physics};
use crate::problem::{Document, Resolved, Section, Swept};
use crate::tensor::{Subspace, Tensor};
use futures::{StreamExt, stream};
use serde::{Deserialize, Serialize};

/// Effective matrices, with what is read off them. Every table in it is by rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct SweepAnswer {
    pub physics: Kind,
    pub of: Swept,
    pub rows: StudyAxis,
    pub columns: StudyAxis,
    pub effective: ByEntry<Tensor>,
    /// Relative, in the Frobenius norm. A cell has none.
    pub errors: ByEntry<f64>,
    /// The share of each phase, where all are constant. Of a formula's two values, the softer comes first.
    pub fractions: ByEntry<Vec<f64>>,
    /// What can be drawn: the entries, the eigenvalues, the moduli of the mean over rotations, and the engineering constants.
    pub quantities: Vec<Quantity>,
    /// For two phases, the share of the one that is taken for the inclusions.
    pub shares: ByEntry<f64>,
    /// For each curve of two isotropic phases, the bounds and estimates against that share. A curve is a row, or without
    /// columns the one column.
    pub theory: Vec<Option<Theory>>,
    /// Why an entry has no matrix.
    pub failures: ByEntry<String>,
    /// Each entry's warnings.
    pub notes: Vec<Vec<Vec<String>>>,
    /// Those that all entries share, which `notes` then leaves out.
    pub warnings: Vec<String>,
    /// A hash of the problem without its title, by which a stopped sweep is known again. A batch's is empty.
    pub fingerprint: String,
}

/// A problem, and the table as far as a run had filled it, both as text.
#[derive(Deserialize)]
struct Stopped {
    problem: String,
    resume: String,
}

/// A sweep that is checked, and ready to run.
pub(crate) struct Sweep {
    answer: SweepAnswer,
    problems: ByEntry<Resolved>,
    physics: Physics,
    /// Those of a stopped run, whose matrices are not found again.
    earlier: Option<SweepAnswer>,
}

impl Sweep {
    /// From a problem, or from the JSON of a stopped run.
    pub fn read(text: &str) -> Result<Self> {
        let Ok(Stopped { problem, resume }) = serde_json::from_str(text) else {
            return Self::new(&Document::read(text)?);
        };
        let earlier = serde_json::from_str(&resume).map_err(|_| Error::refused("resume", "is no result of a sweep"))?;
        Self::new(&Document::read(&problem)?)?.resumed(earlier)
    }

    fn new(document: &Document) -> Result<Self> {
        let example = r#"this key is required, as in {"columns": {"k": [1, 2, 5]}} for a parameter k"#;
        let of = document.swept().ok_or_else(|| Error::refused("sweep", example))?;
        let mut sweep = Self::laid_out(Layout::new(document, Section::Sweep)?, of)?;
        sweep.answer.fingerprint = fingerprint(document);
        Ok(sweep)
    }

    /// With a row for each of these problems, which have names.
    pub fn batch(problems: Vec<(String, Result<String>)>, of: Swept) -> Result<Self> {
        if problems.is_empty() {
            return Err(Error::refused("", "a batch needs at least one problem"));
        }
        let (labels, texts): (Vec<_>, Vec<_>) = problems.into_iter().unzip();
        let rows = StudyAxis { key: "file".into(), numbers: vec![None; labels.len()], labels };
        let problems =
            texts.into_iter().map(|text| vec![text.and_then(|text| Document::read(&text)?.resolve_any())]).collect();
        Self::laid_out(Layout { rows, columns: StudyAxis::single(), problems }, of)
    }

    fn laid_out(mut layout: Layout, of: Swept) -> Result<Self> {
        let physics = layout.problems.iter().flatten().flatten().next().map_or(Physics::SCALAR, Resolved::physics);
        for entry in layout
            .problems
            .iter_mut()
            .flatten()
            .filter(|entry| entry.as_ref().is_ok_and(|own| own.physics() != physics))
        {
            *entry =
                Err(Error::refused("physics", "differs from the first entry's, and one table has one kind of matrix"));
        }
        let failures = layout.failures();
        let Layout { rows, columns, problems } = layout;
        let answer = SweepAnswer {
            physics: physics.kind,
            of,
            effective: map(&failures, |_| None),
            errors: map(&failures, |_| None),
            fractions: map(&failures, |_| None),
            quantities: quantities::blank(physics, &failures),
            shares: map(&failures, |_| None),
            theory: Vec::new(),
            notes: map(&failures, |_| Vec::new()),
            failures,
            warnings: Vec::new(),
            fingerprint: String::new(),
            rows,
            columns,
        };
        let problems = problems.into_iter().map(|row| row.into_iter().map(Result::ok).collect()).collect();
        Ok(Self { answer, problems, physics, earlier: None })
    }

    /// Takes over what a stopped run of the same sweep had found.
    fn resumed(self, earlier: SweepAnswer) -> Result<Self> {
        let own = &self.answer;
        if earlier.fingerprint != own.fingerprint {
            return Err(Error::refused("resume", "is the result of another problem"));
        }
        let fits = |table: Vec<Vec<()>>| table == map(&own.errors, |_| ());
        let is_same = (&earlier.rows, &earlier.columns, earlier.of) == (&own.rows, &own.columns, own.of)
            && [map(&earlier.effective, |_| ()), map(&earlier.errors, |_| ()), map(&earlier.notes, |_| ())]
                .into_iter()
                .all(fits)
            && earlier.effective.iter().flatten().flatten().all(|matrix| matrix.size() == self.physics.strains());
        is_same
            .then_some(Self { earlier: Some(earlier), ..self })
            .ok_or_else(|| Error::refused("resume", "is the result of another sweep"))
    }

    /// Runs every entry, and shows the table to `watch` whenever it has changed. A failed entry is marked.
    pub async fn fill(self, context: &Context, watch: impl Fn(&SweepAnswer)) -> SweepAnswer {
        let Self { mut answer, problems, physics, earlier } = self;
        let entries =
            places(&problems).filter_map(|(row, column)| Some((row, column, problems[row][column].as_ref()?)));
        let is_known =
            |row: usize, column: usize| earlier.as_ref().is_some_and(|own| own.effective[row][column].is_some());
        let (mut entries, unknown): (Vec<_>, Vec<_>) = entries.partition(|&(row, column, _)| is_known(row, column));
        // Whoever kept a table that lacks some of a stopped run's entries would lose them, so none such is shown.
        let mut lacking = entries.len();
        entries.extend(unknown);
        let (of, part) = (answer.of, context.part(1.0 / entries.len() as f64));
        let run = async |(row, column, problem): (usize, usize, &Resolved)| {
            let known = earlier.as_ref().and_then(|earlier| {
                let warnings = [&earlier.warnings[..], &earlier.notes[row][column]].concat();
                Some((earlier.effective[row][column]?, earlier.errors[row][column], warnings))
            });
            (row, column, entry::find(&part, problem, of, known).await)
        };
        if lacking == 0 {
            watch(&answer);
        }
        let mut phases = map(&problems, |_| None);
        let mut outcomes = stream::iter(entries).map(run).buffer_unordered(context.workers() + 1);
        while let Some((row, column, outcome)) = outcomes.next().await {
            match outcome {
                Ok(found) => {
                    let carried = Subspace::range_of(physics.to_mandel(found.effective));
                    quantities::set(
                        &mut answer.quantities,
                        (row, column),
                        physics,
                        found.effective,
                        found.error,
                        &carried,
                    );
                    answer.effective[row][column] = Some(found.effective);
                    answer.errors[row][column] = found.error;
                    answer.fractions[row][column] =
                        found.phases.as_ref().map(|all| all.iter().map(|own| own.1).collect());
                    answer.notes[row][column] = found.warnings;
                    phases[row][column] = found.phases;
                    theory::update(&mut answer, &problems, &phases);
                }
                Err(error) => answer.failures[row][column] = Some(error.to_string()),
            }
            lacking -= usize::from(is_known(row, column));
            if lacking == 0 {
                watch(&answer);
            }
        }
        answer.gather_warnings();
        answer
    }
}

/// By the FNV-1a hash, which is the same on every platform.
fn fingerprint(document: &Document) -> String {
    const OFFSET: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    let mut problem = document.to_json();
    problem["title"] = serde_json::Value::Null;
    problem.sort_all_objects();
    let hash = problem.to_string().bytes().fold(OFFSET, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    format!("{hash:016x}")
}

impl SweepAnswer {
    /// The entries of each curve in turn.
    pub fn curves(&self) -> Vec<Vec<(usize, usize)>> {
        let entries = Vec::from_iter(places(&self.errors));
        let length = if self.columns.key.is_empty() { entries.len() } else { self.errors[0].len() };
        entries.chunks(length).map(<[_]>::to_vec).collect()
    }

    fn gather_warnings(&mut self) {
        let solved = Vec::from_iter(places(&self.notes).filter(|&(row, column)| self.effective[row][column].is_some()));
        let Some(&(row, column)) = solved.first() else { return };
        let is_shared =
            |warning: &&String| solved.iter().all(|&(row, column)| self.notes[row][column].contains(warning));
        self.warnings = self.notes[row][column].iter().filter(is_shared).cloned().collect();
        self.notes.iter_mut().flatten().for_each(|notes| notes.retain(|note| !self.warnings.contains(note)));
    }
}
