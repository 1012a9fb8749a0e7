//! One entry of a study: an error, and on request what leads it.

use super::{budget, ensemble};
use crate::commands::cell::{cells_at, energy_error};
use crate::commands::limit::{Wanted, limits_at};
use crate::commands::{compare, large_scale};
use crate::element::ElementKind;
use crate::error::{Error, Result};
use crate::homogenize::setting::{Cell, Coefficient, Load, Medium, Regime};
use crate::jobs::Context;
use crate::mesh::Point;
use crate::problem::{Measure, Problem};
use crate::tensor::Tensor;
use futures::future::{FutureExt, LocalBoxFuture, Shared};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// The energy norm is measured against a mesh this many times finer.
const FINER: usize = 4;

#[derive(Default)]
pub struct Measured {
    pub value: f64,
    /// What a spread is relative to.
    pub mean: Option<f64>,
    /// The relative error of the Ā that it is measured against.
    pub floor: f64,
    pub leading: Option<&'static str>,
    pub warnings: Vec<String>,
}

/// Ā at the centres with its error, for each material and regime met so far. Most entries share one.
#[derive(Default)]
pub struct KnownLimits(RefCell<FxHashMap<String, Shared<LocalBoxFuture<'static, Result<Reference>>>>>);

/// In Mandel's notation.
type Reference = (Vec<Tensor>, f64);

impl KnownLimits {
    async fn of(&self, context: &Context, problem: &Problem) -> Result<Reference> {
        let (medium, centers) = (problem.medium.clone(), problem.study.centers.clone());
        if let Some(known) = problem.known_limit() {
            let matrices: Vec<_> =
                centers.iter().map(|&x| Tensor::from_entries(&Vec::from_iter(known.iter().map(|a| a.at(x))))).collect();
            let is_usable = matrices.iter().all(|matrix| matrix.is_finite() && matrix.norm() > 0.0);
            let unusable =
                || Error::refused("material.effective", "must be finite and not zero at each of the study's centres");
            return is_usable.then_some((matrices, 0.0)).ok_or_else(unusable);
        }
        let ratio = (medium.regime == Regime::Balanced).then(|| medium.ratio());
        let places: Vec<_> = centers.iter().map(|&x| medium.material.depends_on_x().then_some(x)).collect();
        let key = serde_json::to_string(&(&medium.material, medium.regime, ratio, places));
        let context = context.part(0.0);
        let compute = async move {
            let (limits, error) = limits_at(&context, &medium, &centers, Wanted::Effective).await?;
            Ok((limits.matrices().copied().collect(), error))
        };
        let key = key.map_err(|error| Error::Failed(error.to_string()))?;
        let limit = self.0.borrow_mut().entry(key).or_insert_with(|| compute.boxed_local().shared()).clone();
        limit.await
    }
}

fn finer(cell: &Cell) -> Cell {
    Cell { squares: cell.squares.saturating_mul(FINER), ..cell.clone() }
}

/// The same cell at ι = 0. Against its solution, the energy norm is the H¹ seminorm.
fn classical(cell: &Cell) -> Cell {
    let medium = Medium { iota: 0.0, regime: Regime::Classical, ..cell.medium.clone() };
    Cell { medium, element: ElementKind::P2, ..cell.clone() }
}

/// Refuses an entry that cannot be measured or would not fit in memory, and otherwise says roughly how long it takes.
pub fn seconds(problem: &Problem) -> Result<f64> {
    let (cell, setting, centers) = (problem.cell(), &problem.large_scale, problem.study.centers.len() as f64);
    match problem.study.measure {
        Measure::Effective => cell.check(false).map(|()| centers * cell.cost(false).seconds),
        Measure::Energy => {
            let cost = finer(&cell).cost(true);
            cost.check("cell.h", cell.width()).map(|()| centers * cost.seconds)
        }
        Measure::Spread => ensemble::check(&cell).map(|()| f64::from(problem.study.seeds) * cell.cost(false).seconds),
        Measure::Classical if problem.medium.iota == 0.0 => {
            Err(Error::refused("study.measure", "`classical` compares with ι = 0, so it needs gamma or iota"))
        }
        Measure::Classical => cell.check(true).map(|()| 2.0 * centers * cell.cost(true).seconds),
        Measure::Direct | Measure::Reconstruction => {
            problem.body("study")?.check()?;
            problem
                .direct()
                .check(true)
                .map(|()| 2.0 * problem.direct().cost(true).seconds + setting.seconds_with(&cell))
        }
        _ if matches!(setting.load, Load::Source(_)) => {
            Err(Error::refused("study.measure", "the error of u_H needs a known solution: give macro.solution"))
        }
        Measure::H1 | Measure::L2 => {
            problem.body("study")?.check()?;
            if setting.coefficient == Coefficient::Cells {
                cell.check(false)?;
            }
            Ok(setting.seconds_with(&cell))
        }
    }
}

pub async fn measure(context: &Context, problem: &Problem, limits: &KnownLimits, leading: bool) -> Result<Measured> {
    let (cell, centers) = (problem.cell(), &problem.study.centers);
    let (context, for_budget) = (context.part(if leading { 0.3 } else { 1.0 }), context.part(0.7));
    let budget_at = async |center: Point| budget::split(&for_budget, &cell.at(center)).await;
    let largest =
        |errors: Vec<f64>| errors.into_iter().zip(centers).max_by(|a, b| a.0.total_cmp(&b.0)).expect("a centre");
    match problem.study.measure {
        Measure::Effective => {
            let (exact, floor) = limits.of(&context, problem).await?;
            let (cells, _) = cells_at(&context, &cell, centers).await?;
            let physics = problem.physics();
            let error = |(&own, exact): (&Tensor, Tensor)| physics.to_voigt(own).error_against(physics.to_voigt(exact));
            let (value, &center) = largest(cells.matrices().zip(exact).map(error).collect());
            let leading = if leading { Some(budget_at(center).await?.leading) } else { None };
            Ok(Measured { value, mean: None, floor, leading, warnings: cell.warnings() })
        }
        Measure::Energy => {
            let error = async |part: Context, &x: &Point| energy_error(&part, &cell.at(x), &finer(&cell.at(x))).await;
            let (value, _) = largest(context.each(centers, error).await?);
            Ok(Measured {
                value,
                mean: None,
                floor: 0.0,
                leading: leading.then_some("mesh"),
                warnings: cell.warnings(),
            })
        }
        Measure::Classical => {
            let error =
                async |part: Context, &x: &Point| energy_error(&part, &cell.at(x), &classical(&cell.at(x))).await;
            let (value, _) = largest(context.each(centers, error).await?);
            Ok(Measured { value, warnings: cell.warnings(), ..Measured::default() })
        }
        which @ (Measure::Direct | Measure::Reconstruction) => {
            let answer = compare(&context, problem).await?;
            let differences = answer.comparison.differences;
            let value =
                if which == Measure::Direct { differences.large_scale.l2 } else { differences.reconstructed.h1 };
            Ok(Measured { value, warnings: answer.warnings, ..Measured::default() })
        }
        Measure::Spread => {
            let [mean, deviation] = ensemble::statistics(&context, &cell, problem.study.seeds).await?;
            Ok(Measured { value: deviation / mean, mean: Some(mean), warnings: cell.warnings(), ..Measured::default() })
        }
        norm @ (Measure::H1 | Measure::L2) => {
            let answer = large_scale(&context, problem).await?;
            let errors =
                answer.errors.ok_or_else(|| Error::refused("macro.solution", "is needed for the error of u_H"))?;
            let value = if norm == Measure::H1 { errors.h1 } else { errors.l2 };
            let mut leader = None;
            if leading {
                // The error of u_H is the macro mesh's plus about that of A_H, which is sampled at one vertex.
                let middle = answer.vertices.len() / 4 * 2;
                let parts = budget_at([answer.vertices[middle], answer.vertices[middle + 1]]).await?;
                let (name, size) = match problem.large_scale.coefficient {
                    Coefficient::Cells => (parts.leading, (parts.effective - parts.limit).norm()),
                    Coefficient::Periodic => ("regime", parts.regime.norm()),
                };
                leader = Some(if size > 0.7 * value * parts.limit.norm() { name } else { "macro mesh" });
            }
            Ok(Measured { value, mean: None, floor: 0.0, leading: leader, warnings: answer.warnings })
        }
    }
}
