//! The commands by name: what the command line and the library both call.

use crate::error::{Error, Result};
use crate::homogenize::line::{ExplainedLine, LineSolution};
use crate::problem::Document;
use crate::run::{self, Context, Session};
use crate::study::{self, paper};
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Options {
    /// Whether to give meshes and solutions too.
    pub fields: bool,
    /// Whether a study finds the largest part of each entry's error budget.
    pub leading: bool,
    pub workers: usize,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Answer {
    Line(Box<LineSolution>),
    ExplainedLine(Box<ExplainedLine>),
    Cell(Box<run::CellAnswer>),
    Limit(Box<run::LimitAnswer>),
    SizeEffect(Box<run::SizeEffectAnswer>),
    Macro(Box<run::MacroAnswer>),
    Direct(Box<run::DirectAnswer>),
    Compare(Box<run::CompareAnswer>),
    Budget(Box<study::BudgetAnswer>),
    Study(Box<study::StudyAnswer>),
    Paper(Box<paper::PaperAnswer>),
}

impl Answer {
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
        }
    }
}

/// Holds a table as far as it is filled, until someone takes it.
pub type Partial = Rc<Cell<Option<Answer>>>;

/// Starts a command on a problem's text, or for `paper` on a table's number. Every refusal comes as the session's result.
pub fn start(command: &str, text: &str, options: Options, partial: Partial) -> Session<Answer> {
    let (command, text) = (command.to_string(), text.to_string());
    Session::new(options.workers, async move |context| answer(&context, &command, &text, options, &partial).await)
}

async fn answer(context: &Context, command: &str, text: &str, options: Options, partial: &Partial) -> Result<Answer> {
    if command == "paper" {
        let watch = |table: &paper::PaperAnswer| partial.set(Some(Answer::Paper(table.clone().into())));
        return Ok(Answer::Paper(paper::recompute(context, text, watch).await?.into()));
    }
    let document = Document::read(text)?;
    let problem = document.resolve()?;
    let mut answer = match command {
        "line" => Answer::Line(run::line(context, &problem).await?.into()),
        "explained-line" => Answer::ExplainedLine(run::explained_line(context, &problem).await?.into()),
        "cell" => Answer::Cell(run::cell(context, &problem.cell(), options.fields).await?.into()),
        "limit" => {
            Answer::Limit(run::surveyed_limit(context, &problem.medium, problem.center, options.fields).await?.into())
        }
        "size-effect" => Answer::SizeEffect(run::size_effect(context, &problem.medium, problem.center).await?.into()),
        "macro" => Answer::Macro(run::large_scale(context, &problem).await?.into()),
        "direct" => Answer::Direct(run::direct(context, &problem, options.fields).await?.into()),
        "compare" => Answer::Compare(run::compare(context, &problem).await?.into()),
        "budget" => Answer::Budget(study::budget(context, &problem.cell()).await?.into()),
        "study" => {
            let watch = |table: &study::StudyAnswer| partial.set(Some(Answer::Study(table.clone().into())));
            Answer::Study(study::Table::new(&document, options.leading)?.fill(context, watch).await?.into())
        }
        _ => return Err(Error::Failed(format!("there is no command `{command}`"))),
    };
    answer.warnings().splice(..0, problem.warnings);
    Ok(answer)
}
