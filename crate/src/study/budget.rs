//! A_H − Ā, split by cause. Each part is the difference of two matrices that differ in one respect:
//!
//! A_H → (slow) → the cell with x frozen → (mesh) → that cell as h → 0 → (cell) → the periodic matrix → (regime) → Ā.

use crate::commands::{cell::matrix, limit::limit};
use crate::error::{Result, brief};
use crate::homogenize::setting::{Averaging, Boundary, Cell, Slow};
use crate::jobs::Context;
use crate::physics::Kind;
use crate::tensor::Tensor;
use futures::future::try_join3;
use serde::Serialize;

/// The mesh is refined only as far as this allows; beyond, coarser ones give the trend.
const LONGEST_SECONDS: f64 = 6.0;

/// The error of a cell's matrix, by cause: `mesh`, `slow`, `cell` and `regime` sum to `effective` − `limit`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Budget<M = Tensor> {
    pub physics: Kind,
    pub mesh: M,
    pub slow: M,
    pub cell: M,
    pub regime: M,
    /// A_H.
    pub effective: M,
    /// Ā.
    pub limit: M,
    /// The name of the largest part.
    pub leading: &'static str,
    pub advice: String,
    pub warnings: Vec<String>,
}

pub(crate) async fn split(context: &Context, cell: &Cell) -> Result<Budget> {
    cell.check(false)?;
    let frozen = Cell { slow: Slow::Frozen, ..cell.clone() };
    let varies = cell.slow == Slow::Varying && cell.medium.material.depends_on_x();
    let part = context.part(0.1);
    let varying = async { if varies { matrix(&part, cell).await.map(Some) } else { Ok(None) } };
    let (varying, on_mesh, limit) =
        try_join3(varying, matrix(&part, &frozen), limit(&part, &cell.medium, cell.center, None)).await?;
    let physics = cell.medium.material.physics();
    let varying = varying.map(|own| physics.to_voigt(own));
    let on_mesh = physics.to_voigt(on_mesh);
    let mut warnings = [cell.warnings(), limit.warnings].concat();

    let is_periodic =
        cell.boundary == Boundary::Periodic && cell.averaging == Averaging::Plain && cell.has_whole_periods();
    let converged = if is_periodic {
        limit.periodic
    } else {
        extrapolated(&context.part(0.7), &frozen, on_mesh, &mut warnings).await?
    };
    let effective = varying.unwrap_or(on_mesh);
    let parts = [
        ("mesh", on_mesh - converged),
        ("slow", effective - on_mesh),
        ("cell", converged - limit.periodic),
        ("regime", limit.periodic - limit.effective),
    ];
    let (leading, largest) =
        parts.into_iter().reduce(|a, b| if b.1.norm() > a.1.norm() { b } else { a }).expect("four parts");
    let known = limit.error.max(1e-12);
    let advice = if largest.norm() <= known * limit.effective.norm() {
        format!("A_H and Ā agree as closely as Ā is known, to {known:.0e}, so no setting need change.")
    } else {
        advice(leading, cell)
    };
    // The sentences are written with the scalar problem's letters.
    let advice = match physics.kind {
        Kind::Scalar => advice,
        Kind::Elasticity => advice.replace("A_H", "C_H").replace('Ā', "C̄").replace(" A ", " C "),
    };
    let [mesh, slow, cell, regime] = parts.map(|(_, part)| part);
    Ok(Budget {
        physics: physics.kind,
        mesh,
        slow,
        cell,
        regime,
        effective,
        limit: limit.effective,
        leading,
        advice,
        warnings,
    })
}

/// A_H as h → 0, from three meshes and the rate that they show. `own` is its value on the cell's own mesh.
async fn extrapolated(context: &Context, cell: &Cell, own: Tensor, warnings: &mut Vec<String>) -> Result<Tensor> {
    let on = |squares: usize| Cell { squares, ..cell.clone() };
    let affordable = |&squares: &usize| on(squares).cost(false).seconds <= LONGEST_SECONDS;
    let finest = [4, 2].map(|factor| factor * cell.squares).into_iter().find(affordable).unwrap_or(cell.squares);
    let solve = async |part: Context, squares: usize| {
        if squares == cell.squares {
            Ok(own)
        } else {
            matrix(&part, &on(squares)).await.map(|found| cell.medium.material.physics().to_voigt(found))
        }
    };
    let matrices = context.each([finest.div_ceil(4), finest.div_ceil(2), finest], solve).await?;
    let (before, last) = (matrices[1] - matrices[0], matrices[2] - matrices[1]);
    let shrinking = before.norm() / last.norm();
    if last.norm() <= 1e-12 * own.norm() {
        return Ok(matrices[2]);
    }
    if shrinking < 1.4 {
        warnings
            .push("A_H does not settle as the mesh is refined, so the split between mesh and cell is rough.".into());
    }
    Ok(matrices[2] + (shrinking.clamp(2.0, 16.0) - 1.0).recip() * last)
}

fn advice(leading: &str, cell: &Cell) -> String {
    match leading {
        "mesh" => "The cell's mesh leads: reduce cell.h.".into(),
        "slow" => "The change of A with x across the cell leads: reduce cell.delta, or set cell.slow to frozen.".into(),
        "cell" if !cell.medium.material.is_periodic() => {
            let chance = if cell.medium.material.is_random() { ", and so does the chance of its sample" } else { "" };
            let weights = if cell.averaging == Averaging::Plain { ", and set cell.averaging to weighted" } else { "" };
            format!("The cell's size leads{chance}: increase cell.delta{weights}.")
        }
        "cell" if cell.boundary == Boundary::Periodic && cell.averaging == Averaging::Plain => {
            "The cell's size leads, because it cuts a period: make cell.delta a multiple of ε.".into()
        }
        "cell" if cell.averaging == Averaging::Plain => "The cell's size and boundary lead: increase cell.delta, set \
             cell.averaging to weighted, or set cell.boundary to periodic on whole periods."
            .into(),
        "cell" => "The cell's size and boundary lead: increase cell.delta.".into(),
        _ => format!(
            "The regime leads: at ι/ε = {} the material is not yet at its limit. No cell mends that, only a smaller \
             epsilon; for this ε, A_H is nearer the truth than Ā is.",
            brief(format!("{:.2e}", cell.medium.ratio()).parse().unwrap_or_default())
        ),
    }
}
