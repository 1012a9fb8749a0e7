//! The formula language: text is parsed to an [`Expression`], which is compiled to a [`Program`] that runs on batches.

mod derivative;
mod direction;
mod enclose;
mod enclosure;
mod expression;
mod faults;
mod graph;
mod grid;
mod interval;
mod margins;
mod names;
mod numerals;
mod operation;
mod parse;
mod program;
mod random;
mod token;
mod unknown;

pub(crate) use direction::{gradients_in_y, waves_in_y};
pub(crate) use enclose::{Encloser, Place};
pub use expression::Expression;
pub use graph::Variable;
pub use grid::{Axis, Grid};
pub use margins::{Feature, Margin, margins};
pub use names::Scope;
pub(crate) use names::{check_parameter_name, nearest, untypeset};
pub use program::Program;
pub(crate) use token::names_in;

use crate::error::Error;

#[derive(Clone, Debug, PartialEq)]
pub struct FormulaError {
    pub message: String,
    /// How many characters precede the fault.
    pub position: usize,
}

impl FormulaError {
    fn new(position: usize, message: impl Into<String>) -> Self {
        Self { message: message.into(), position }
    }

    /// The refusal of the field that holds the formula.
    pub fn in_field(self, path: &str) -> Error {
        let message = format!("{} (at character {})", self.message, self.position + 1);
        Error::Refused { path: path.into(), message, position: Some(self.position) }
    }
}
