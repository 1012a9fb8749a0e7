//! The commands, by names in text.

use super::{Narrow, narrowing, too_wide};
use crate::commands::{
    CellAnswer, Current, DirectAnswer, ImageReport, LimitAnswer, MacroAnswer, Quadrants, SizeEffectAnswer, Value,
};
use crate::dispatch::{self, Command};
use crate::error::Result;
use crate::jobs::Session;
use crate::matrix::Matrix;
use crate::study::Budget;
use std::cell::Cell;
use std::rc::Rc;

pub use crate::dispatch::Options;

pub type Answer = dispatch::Answer<Matrix, f64>;

/// Holds a table as far as it is filled, until someone takes it.
pub type Partial = Rc<Cell<Option<Answer>>>;

pub fn start(command: &str, text: &str, options: Options, partial: Partial) -> Session<Answer> {
    let command = command.parse::<Command>();
    let text = text.to_string();
    let watch = move |table: dispatch::Answer| partial.set(table.narrow().ok());
    Session::new(options.workers, async move |context| {
        command?.answer(&context, &text, options, &watch).await?.narrow()
    })
}

narrowing! {
    CellAnswer<Matrix> { effective, fields; reading, unknowns, flops, cycles, means, volume, warnings }
    LimitAnswer<Matrix> { effective, periodic, bounds, mixture, image; error, digits, reading, moduli, ensemble, volume, fields, peaks, warnings }
    ImageReport<Matrix> { quadrants; pixels, mirrored, subdivisions }
    Quadrants<Matrix> { matrices; spread, departure }
    SizeEffectAnswer<Matrix> { periodic, classical, mean, current; physics, ratios, error, warnings }
    Current<Matrix> { periodic; ratio }
    Budget<Matrix> { mesh, slow, cell, regime, effective, limit; physics, leading, advice, warnings }
    MacroAnswer<f64> { probes; physics, fluxes, forces, errors, hmm, mesh_error, mesh_share, cells, unknowns, vertices, triangles, u, coefficients, warnings }
    DirectAnswer<f64> { integral, probes; physics, fluxes, forces, unknowns, fields, warnings }
}

impl Narrow for Value {
    type Narrowed = f64;

    fn narrow(self) -> Result<f64> {
        if let Self::Number(number) = self { Ok(number) } else { Err(too_wide()) }
    }
}

impl Narrow for dispatch::Answer {
    type Narrowed = Answer;

    fn narrow(self) -> Result<Answer> {
        Ok(match self {
            Self::Line(answer) => Answer::Line(answer),
            Self::ExplainedLine(answer) => Answer::ExplainedLine(answer),
            Self::Cell(answer) => Answer::Cell(answer.narrow()?.into()),
            Self::Limit(answer) => Answer::Limit(answer.narrow()?.into()),
            Self::SizeEffect(answer) => Answer::SizeEffect(answer.narrow()?.into()),
            Self::Macro(answer) => Answer::Macro(answer.narrow()?.into()),
            Self::Direct(answer) => Answer::Direct(answer.narrow()?.into()),
            Self::Compare(answer) => Answer::Compare(answer),
            Self::Budget(answer) => Answer::Budget(answer.narrow()?.into()),
            Self::Study(answer) => Answer::Study(answer),
            Self::Sweep(answer) => Answer::Sweep(answer),
            Self::Paper(answer) => Answer::Paper(answer),
        })
    }
}
