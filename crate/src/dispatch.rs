//! The commands by name: what the command line, the library and Rust programs all call.

use crate::commands::{
    self, CellAnswer, CompareAnswer, DirectAnswer, LimitAnswer, MacroAnswer, SizeEffectAnswer, Value, spatial,
};
use crate::error::{Error, Result};
use crate::homogenize::line::{ExplainedLine, LineSolution};
use crate::jobs::{Context, Session};
use crate::problem::{Document, Resolved, SpatialProblem, Swept};
use crate::study::sweep::{Sweep, SweepAnswer};
use crate::study::{self, Budget, StudyAnswer, paper};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// What can be asked of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// The one-dimensional problem, beside its homogenized solution.
    Line,
    /// The same, with what a lecture sets beside it.
    ExplainedLine,
    /// The effective matrix of one cell.
    Cell,
    /// The homogenized matrix, with its error.
    Limit,
    /// The periodic matrix against ι/ε.
    SizeEffect,
    /// The large-scale solution.
    Macro,
    /// The fine-scale solution.
    Direct,
    /// Those two side by side.
    Compare,
    /// The error of a cell's matrix, by cause.
    Budget,
    /// A table of errors, as the problem's `study` varies it.
    Study,
    /// A table of the paper. Its "problem" is the table's number.
    Paper,
    /// A table of effective matrices, as the problem's `sweep` varies it.
    Sweep,
}

const NAMES: [(Command, &str); 12] = [
    (Command::Line, "line"),
    (Command::ExplainedLine, "explained-line"),
    (Command::Cell, "cell"),
    (Command::Limit, "limit"),
    (Command::SizeEffect, "size-effect"),
    (Command::Macro, "macro"),
    (Command::Direct, "direct"),
    (Command::Compare, "compare"),
    (Command::Budget, "budget"),
    (Command::Study, "study"),
    (Command::Paper, "paper"),
    (Command::Sweep, "sweep"),
];

/// How a command is run. No option changes a number.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Options {
    /// Whether to give meshes and solutions too.
    pub fields: bool,
    /// Whether a study finds the largest part of each entry's error budget.
    pub leading: bool,
    /// Among how many threads or workers the jobs are shared. Zero counts as one.
    pub workers: usize,
}

/// What a [`Command`] of the same name gives.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Answer<M = Tensor, V = Value> {
    Line(Box<LineSolution>),
    ExplainedLine(Box<ExplainedLine>),
    Cell(Box<CellAnswer<M>>),
    Limit(Box<LimitAnswer<M>>),
    SizeEffect(Box<SizeEffectAnswer<M>>),
    Macro(Box<MacroAnswer<V>>),
    Direct(Box<DirectAnswer<V>>),
    Compare(Box<CompareAnswer>),
    Budget(Box<Budget<M>>),
    Study(Box<StudyAnswer>),
    Paper(Box<paper::PaperAnswer>),
    Sweep(Box<SweepAnswer>),
}

impl<M, V> Answer<M, V> {
    /// Sentences on what makes the answer less trustworthy than it looks.
    pub fn warnings(&mut self) -> &mut Vec<String> {
        match self {
            Self::Line(answer) => &mut answer.warnings,
            Self::ExplainedLine(answer) => &mut answer.line.warnings,
            Self::Cell(answer) => &mut answer.warnings,
            Self::Limit(answer) => &mut answer.warnings,
            Self::SizeEffect(answer) => &mut answer.warnings,
            Self::Macro(answer) => &mut answer.warnings,
            Self::Direct(answer) => &mut answer.warnings,
            Self::Compare(answer) => &mut answer.warnings,
            Self::Budget(answer) => &mut answer.warnings,
            Self::Study(answer) => &mut answer.warnings,
            Self::Paper(answer) => &mut answer.warnings,
            Self::Sweep(answer) => &mut answer.warnings,
        }
    }
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = NAMES.iter().find(|(_, own)| *own == name);
        known.map(|(command, _)| *command).ok_or_else(|| Error::Failed(format!("there is no command `{name}`")))
    }
}

impl Command {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Runs it on the text of a problem file, on the calling thread.
    pub fn run(self, problem: &str, options: Options) -> Result<Answer> {
        self.start(problem, options, drop).finish()
    }

    /// Starts it, for a caller who carries its jobs to workers. Every refusal comes as the session's result. A table is
    /// shown to `watch` whenever it has grown, and a volume's matrix as it tightens.
    pub fn start(self, problem: &str, options: Options, watch: impl Fn(Answer) + 'static) -> Session<Answer> {
        let problem = problem.to_string();
        Session::new(options.workers, async move |context| self.answer(&context, &problem, options, &watch).await)
    }

    pub(crate) async fn answer(
        self,
        context: &Context,
        text: &str,
        options: Options,
        watch: &dyn Fn(Answer),
    ) -> Result<Answer> {
        if self == Self::Paper {
            let watch = |table: &paper::PaperAnswer| watch(Answer::Paper(table.clone().into()));
            return Ok(Answer::Paper(paper::recompute(context, text, watch).await?.into()));
        }
        if self == Self::Sweep {
            let watch = |table: &SweepAnswer| watch(Answer::Sweep(table.clone().into()));
            return Ok(Answer::Sweep(Sweep::read(text)?.fill(context, watch).await.into()));
        }
        let document = Document::read(text)?;
        let problem = match document.resolve_any()? {
            Resolved::Flat(problem) => *problem,
            Resolved::Spatial(problem) => return self.in_space(context, &problem, options, watch).await,
        };
        let drawing = options.fields.then_some(problem.drawing);
        let mut answer = match self {
            Self::Line => Answer::Line(commands::line(context, &problem).await?.into()),
            Self::ExplainedLine => Answer::ExplainedLine(commands::explained_line(context, &problem).await?.into()),
            Self::Cell => Answer::Cell(commands::cell::cell(context, &problem.cell(), drawing).await?.into()),
            Self::Limit => Answer::Limit(
                commands::limit::surveyed_limit(context, &problem.medium, problem.center, drawing).await?.into(),
            ),
            Self::SizeEffect => {
                Answer::SizeEffect(commands::size_effect(context, &problem.medium, problem.center).await?.into())
            }
            Self::Macro => Answer::Macro(commands::judged_large_scale(context, &problem).await?.into()),
            Self::Direct => Answer::Direct(commands::direct(context, &problem, options.fields).await?.into()),
            Self::Compare => Answer::Compare(commands::compare(context, &problem).await?.into()),
            Self::Budget => Answer::Budget(study::split(context, &problem.cell()).await?.into()),
            Self::Study => {
                let watch = |table: &StudyAnswer| watch(Answer::Study(table.clone().into()));
                Answer::Study(study::Table::new(&document, options.leading)?.fill(context, watch).await?.into())
            }
            Self::Paper | Self::Sweep => unreachable!("these have no one problem"),
        };
        answer.warnings().splice(..0, problem.warnings);
        Ok(answer)
    }

    async fn in_space(
        self,
        context: &Context,
        problem: &SpatialProblem,
        options: Options,
        watch: &dyn Fn(Answer),
    ) -> Result<Answer> {
        let drawing = options.fields.then_some(problem.drawing);
        let with_warnings = |mut answer: Answer| {
            answer.warnings().splice(..0, problem.warnings.iter().cloned());
            answer
        };
        Ok(with_warnings(match self {
            Self::Cell => {
                let watch = |so_far: CellAnswer| watch(with_warnings(Answer::Cell(so_far.into())));
                Answer::Cell(spatial::cell(context, problem, drawing, &watch).await?.into())
            }
            Self::Limit => {
                let watch = |so_far: LimitAnswer| watch(with_warnings(Answer::Limit(so_far.into())));
                Answer::Limit(spatial::limit(context, problem, drawing, &watch).await?.into())
            }
            Self::SizeEffect => Answer::SizeEffect(spatial::size_effect(context, problem).await?.into()),
            _ => {
                let name = if self == Self::ExplainedLine { Self::Line } else { self }.name();
                let message =
                    format!("has three dimensions, and `{name}` is for two; `cell`, `limit` and `sweep` take it");
                return Err(Error::refused("material", message));
            }
        }))
    }
}

/// Starts a sweep with a row for each of these problems, which have names. One that is an error fails its own row.
pub fn batch(problems: Vec<(String, Result<String>)>, of: Swept, options: Options) -> Session<Answer> {
    Session::new(options.workers, async move |context| {
        Ok(Answer::Sweep(Sweep::batch(problems, of)?.fill(&context, |_| {}).await.into()))
    })
}
