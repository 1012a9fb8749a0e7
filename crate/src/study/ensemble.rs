//! One cell on many random packings.

use crate::commands::cell::matrix;
use crate::error::{Error, Result};
use crate::homogenize::setting::Cell;
use crate::jobs::Context;
use crate::material::{Composite, Material, Packing};
use std::sync::Arc;

pub fn packing(cell: &Cell) -> Result<(&Composite, Packing)> {
    let random = cell.medium.material.composite().and_then(|composite| Some((composite, composite.packing()?)));
    random.ok_or_else(|| Error::refused("study.measure", "the spread needs a random material: give material.packing"))
}

/// The mean and the standard deviation of the mean eigenvalue of the effective matrix, over this many seeds from the packing's own.
pub async fn statistics(context: &Context, cell: &Cell, seeds: u32) -> Result<[f64; 2]> {
    let (composite, packing) = packing(cell)?;
    let solve = async |part: Context, step: u32| {
        let (mut cell, seed) = (cell.clone(), packing.seed + u64::from(step));
        cell.medium.material = Arc::new(Material::Composite(composite.packed(Packing { seed, ..packing })?));
        matrix(&part, &cell).await.map(|effective| effective.trace() / effective.size() as f64)
    };
    let (values, count) = (context.each(0..seeds, solve).await?, f64::from(seeds));
    let mean = values.iter().sum::<f64>() / count;
    Ok([mean, values.iter().map(|value| value - mean).fold(0.0, f64::hypot) / (count - 1.0).sqrt()])
}
