//! The numbers that are read off each matrix of a sweep, with their error bars.

use crate::physics::{Kind, Physics};
use crate::study::layout::{ByEntry, map};
use crate::tensor::{Subspace, Tensor};
use serde::{Deserialize, Serialize};

/// One number of each matrix.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Quantity {
    /// Such as `A11`, `eigenvalue1` (the least), `mean`, `bulk`, `shear`, `E1` or `nu12`.
    pub name: String,
    pub values: ByEntry<f64>,
    /// The most by which the matrix's error changes each, to first order.
    pub bars: ByEntry<f64>,
}

/// The moduli of a matrix's mean over rotations.
pub(super) fn moduli_names(kind: Kind) -> &'static [&'static str] {
    if kind == Kind::Scalar { &["mean"] } else { &["bulk", "shear"] }
}

/// Each quantity of a matrix in Mandel's notation, by name.
fn read(physics: Physics, mandel: Tensor, carried: &Subspace) -> Vec<(String, Option<f64>)> {
    let (kind, size) = (physics.kind, physics.strains());
    let voigt = physics.to_voigt(mandel);
    let entries = kind.entry_names(size).into_iter().zip(voigt.entries()).enumerate();
    let entries = entries.filter(|(entry, _)| kind.is_distinct(size, *entry)).map(|(_, named)| named);
    let eigenvalues = (1..).zip(mandel.eigenvalues()).map(|(rank, value)| (format!("eigenvalue{rank}"), value));
    let moduli = moduli_names(kind).iter().map(|&name| name.into()).zip(physics.mean_moduli(mandel));
    let numbers = entries.chain(eigenvalues).chain(moduli).map(|(name, value)| (name, Some(value)));
    numbers.chain(physics.constants(mandel, carried).into_iter().flat_map(|own| own.constants)).collect()
}

/// With no values, for a table of this `shape`.
pub(super) fn blank<T>(physics: Physics, shape: &[Vec<T>]) -> Vec<Quantity> {
    let named = read(physics, Tensor::identity(physics.strains()), &physics.carried(&[[1.0, 0.0], [0.0, 1.0]]));
    named
        .into_iter()
        .map(|(name, _)| Quantity { name, values: map(shape, |_| None), bars: map(shape, |_| None) })
        .collect()
}

/// Enters those of a matrix in Voigt's notation, which has this relative `error`.
pub(super) fn set(
    quantities: &mut [Quantity],
    (row, column): (usize, usize),
    physics: Physics,
    effective: Tensor,
    error: Option<f64>,
    carried: &Subspace,
) {
    /// Of a difference quotient, relative to the matrix.
    const STEP: f64 = 1e-7;
    let size = physics.strains();
    let values = read(physics, physics.to_mandel(effective), carried);
    // Each quantity's change, as the matrix moves by its own norm along each entry, or along each symmetric pair.
    let mut changes = vec![0.0_f64; values.len()];
    for entry in (0..size * size).filter(|&entry| error.is_some() && physics.kind.is_distinct(size, entry)) {
        let unit = Tensor::from_fn(size, |i, j| f64::from(i * size + j == entry));
        let way = if physics.kind == Kind::Scalar { unit } else { unit.symmetric_part() };
        let moved = effective + STEP * effective.norm() / way.norm() * way;
        for ((change, before), after) in
            changes.iter_mut().zip(&values).zip(read(physics, physics.to_mandel(moved), carried))
        {
            *change = change.hypot(before.1.zip(after.1).map_or(0.0, |(before, after)| (after - before) / STEP));
        }
    }
    for ((quantity, (name, value)), change) in quantities.iter_mut().zip(values).zip(changes) {
        // An eigenvalue has no derivative where it meets another. Weyl's inequality bounds its change.
        let weyl = effective.norm() / physics.voigt_factor_at(size - 1, size - 1);
        let change = if name.starts_with("eigenvalue") { weyl } else { change };
        quantity.values[row][column] = value.filter(|value| value.is_finite());
        quantity.bars[row][column] = value.and(error).map(|error| error * change).filter(|bar| bar.is_finite());
    }
}
