//! The commands as functions.

pub mod job;

use super::Narrow;
use crate::commands::cell::cells_at;
use crate::error::Result;
use crate::homogenize::cell::Drawing;
use crate::homogenize::setting::{Cell, Medium};
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::problem::Problem;
use crate::{commands, study};

pub use crate::commands::cell::energy_error;
pub use crate::commands::limit::Wanted;
pub use crate::commands::{CompareAnswer, compare, line};
pub use crate::jobs::{Context, Session, Ticket};

pub type CellAnswer = commands::CellAnswer<Matrix>;
pub type LimitAnswer = commands::LimitAnswer<Matrix>;
pub type ImageReport = commands::ImageReport<Matrix>;
pub type SizeEffectAnswer = commands::SizeEffectAnswer<Matrix>;
pub type MacroAnswer = commands::MacroAnswer<f64>;
pub type DirectAnswer = commands::DirectAnswer<f64>;
pub type BudgetAnswer = study::Budget<Matrix>;

pub struct Limits {
    pub matrices: Vec<Matrix>,
    pub distinct: usize,
    pub error: f64,
}

pub async fn cell(context: &Context, cell: &Cell, fields: bool) -> Result<CellAnswer> {
    commands::cell::cell(context, cell, fields.then(Drawing::default)).await?.narrow()
}

pub async fn effective(context: &Context, cell: &Cell) -> Result<Matrix> {
    commands::cell::matrix(context, cell).await?.narrow()
}

pub async fn effective_at(context: &Context, cell: &Cell, centers: &[Point]) -> Result<(Vec<Matrix>, usize)> {
    let (cells, _) = cells_at(context, cell, centers).await?;
    Ok((Vec::from_iter(cells.matrices().copied()).narrow()?, cells.distinct.len()))
}

pub async fn limit(context: &Context, medium: &Medium, center: Point, fields: bool) -> Result<LimitAnswer> {
    commands::limit::limit(context, medium, center, fields.then(Drawing::default)).await?.narrow()
}

pub async fn surveyed_limit(context: &Context, medium: &Medium, center: Point, fields: bool) -> Result<LimitAnswer> {
    commands::limit::surveyed_limit(context, medium, center, fields.then(Drawing::default)).await?.narrow()
}

pub async fn limits_at(context: &Context, medium: &Medium, points: &[Point], wanted: Wanted) -> Result<Limits> {
    let (limits, error) = commands::limit::limits_at(context, medium, points, wanted).await?;
    Ok(Limits {
        matrices: Vec::from_iter(limits.matrices().copied()).narrow()?,
        distinct: limits.distinct.len(),
        error,
    })
}

pub async fn size_effect(context: &Context, medium: &Medium, center: Point) -> Result<SizeEffectAnswer> {
    commands::size_effect(context, medium, center).await?.narrow()
}

pub async fn large_scale(context: &Context, problem: &Problem) -> Result<MacroAnswer> {
    commands::large_scale(context, problem).await?.narrow()
}

pub async fn direct(context: &Context, problem: &Problem, fields: bool) -> Result<DirectAnswer> {
    commands::direct(context, problem, fields).await?.narrow()
}

pub async fn budget(context: &Context, cell: &Cell) -> Result<BudgetAnswer> {
    study::split(context, cell).await?.narrow()
}
