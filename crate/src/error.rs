//! The one error type: a refused input, or a computation that could not be finished.

use serde::{Deserialize, Serialize};
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Error {
    /// The user can mend this by changing the field at `path`.
    Refused {
        /// Such as `cell.h` or `material.A[0][1]`; empty for the file as a whole.
        path: String,
        message: String,
        /// For a formula, how many characters precede the fault.
        position: Option<usize>,
    },
    /// The input is sound, but the machine let us down: a worker died, or memory ran out.
    Failed(String),
}

impl Error {
    pub fn refused(path: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Refused { path: path.into(), message: message.into(), position: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Refused { path, message, .. } if !path.is_empty() => write!(out, "{path}: {message}"),
            Self::Refused { message, .. } | Self::Failed(message) => out.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

/// A number for a message, to six digits.
pub fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// A relative error that stands for no bound at all, and keeps numbers finite.
pub(crate) const UNKNOWN: f64 = 1e12;

/// A relative error for a message, to two digits.
#[doc(hidden)]
pub fn stated(error: f64) -> String {
    if error < UNKNOWN { format!("{error:.1e}") } else { "not known".into() }
}

/// A share for a message, to three digits.
pub fn percent(share: f64) -> String {
    format!("{}%", brief(format!("{:.2e}", 100.0 * share).parse().unwrap_or(f64::NAN)))
}
