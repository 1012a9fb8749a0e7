//! How far to trust a number: its error budget, convergence studies, and the paper's tables.

mod budget;
mod ensemble;
mod measure;
mod theorem;

mod notes;
mod table;

pub mod paper;

#[doc(hidden)]
pub use crate::released::run::{BudgetAnswer, budget};
pub use budget::Budget;
pub(crate) use budget::split;
pub use table::{StudyAnswer, StudyAxis, Table};
