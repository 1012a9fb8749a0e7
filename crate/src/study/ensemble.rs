//! One cell on many samples of a random medium.

use crate::commands::cell::matrix;
use crate::error::{Error, Result};
use crate::homogenize::setting::Cell;
use crate::jobs::Context;
use std::sync::Arc;

pub fn check(cell: &Cell) -> Result<()> {
    let message = "the spread needs a random material: give material.packing, or a formula with random or noise in y";
    if cell.medium.material.is_random() { cell.check(false) } else { Err(Error::refused("study.measure", message)) }
}

/// The mean and the standard deviation of the mean eigenvalue of the effective matrix, over this many seeds from the medium's own.
pub async fn statistics(context: &Context, cell: &Cell, seeds: u32) -> Result<[f64; 2]> {
    let solve = async |part: Context, step: u32| {
        let mut cell = cell.clone();
        cell.medium.material = Arc::new(cell.medium.material.resampled(step.into())?);
        matrix(&part, &cell).await.map(|effective| effective.trace() / effective.size() as f64)
    };
    let (values, count) = (context.each(0..seeds, solve).await?, f64::from(seeds));
    let mean = values.iter().sum::<f64>() / count;
    Ok([mean, values.iter().map(|value| value - mean).fold(0.0, f64::hypot) / (count - 1.0).sqrt()])
}
