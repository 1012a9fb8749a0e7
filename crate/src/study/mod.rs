//! How far to trust a number: its error budget, convergence studies, and the paper's tables.

mod budget;
mod ensemble;
mod measure;
mod theorem;

mod notes;
mod table;

pub mod paper;

pub use budget::{BudgetAnswer, budget};
pub use table::{StudyAnswer, StudyAxis, Table};
