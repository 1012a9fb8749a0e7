//! The homogenized limit.

use super::Context;
use crate::error::{Error, Result};
use crate::homogenize::setting::Medium;
use crate::matrix::Matrix;
use crate::mesh::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Ā, the limit in γ's regime.
    Effective,
    /// The periodic effective matrix at this ι/ε.
    Periodic,
}

pub struct Limits {
    pub matrices: Vec<Matrix>,
    /// How many different problems that took.
    pub distinct: usize,
    /// The largest estimate of a relative error.
    pub error: f64,
}

pub async fn limits_at(_: &Context, _: &Medium, _: &[Point], _: Wanted) -> Result<Limits> {
    Err(Error::Failed("this build computes no limits".into()))
}
