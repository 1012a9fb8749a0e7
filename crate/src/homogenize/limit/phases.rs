//! The phases of a material and their shares, without any solve.

use super::choose::at_ratios;
use super::estimate::Effort;
use super::fitted;
use crate::chance::Chance;
use crate::error::Result;
use crate::material::Material;
use crate::mesh::Point;
use crate::tensor::Tensor;

/// Each phase's coefficient at `x`, with its share. None if one is not constant, or a formula has more than two values.
pub(crate) fn phases(material: &Material, x: Point) -> Result<Option<Vec<(Tensor, f64)>>> {
    match material {
        Material::Image(image) => Ok(Some(image.tensors(x)?.into_iter().zip(image.fractions()).collect())),
        Material::Composite(composite) if composite.is_piecewise_constant() => fitted::phases(composite, x).map(Some),
        Material::Composite(_) => Ok(None),
        Material::Formula(_) => of_formula(material, x),
    }
}

/// The softer comes first. Their shares follow from the mean of the coefficient.
fn of_formula(material: &Material, x: Point) -> Result<Option<Vec<(Tensor, f64)>>> {
    const SAMPLES: usize = 1 << 13;
    /// In units of ε, of the square that is sampled.
    const SIDE: f64 = 1000.0;
    let mut chance = Chance::new(0);
    let y = Vec::from_iter((0..SAMPLES).map(|_| [0, 1].map(|axis| material.wrap(axis, SIDE * chance.uniform()))));
    let mut values = Vec::new();
    for value in material.tensors(&vec![x; SAMPLES], &y)? {
        if !values.contains(&value) {
            values.push(value);
        }
        if values.len() > 2 {
            return Ok(None);
        }
    }
    let [first, second] = [values[0], values[values.len() - 1]];
    let [soft, stiff] = if first.norm() <= second.norm() { [first, second] } else { [second, first] };
    let mean = at_ratios(material, &[x], &[f64::INFINITY], Effort::Quick)?[0];
    let share = if soft == stiff { 0.0 } else { (mean.matrix - soft).norm() / (stiff - soft).norm() };
    // A phase that no sample met shows in the mean.
    let is_whole = (soft + share * (stiff - soft)).error_against(mean.matrix) <= 2.0 * mean.error;
    Ok(is_whole.then(|| if soft == stiff { vec![(soft, 1.0)] } else { vec![(soft, 1.0 - share), (stiff, share)] }))
}
