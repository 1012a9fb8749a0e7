//! Many solves of one problem: its error budget, convergence studies, sweeps of values, and the paper's tables.

mod budget;
mod ensemble;
mod measure;
mod theorem;

mod layout;
mod notes;
mod table;

pub(crate) mod sweep;

pub mod paper;

#[doc(hidden)]
pub use crate::released::run::{BudgetAnswer, budget};
pub use budget::Budget;
pub(crate) use budget::split;
pub use layout::StudyAxis;
pub use table::{StudyAnswer, Table};
