//! Periodic matrices with their errors, in batches of jobs.

use super::aperiodic::grown;
use crate::error::{Result, UNKNOWN};
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::{Effort, cost};
use crate::jobs::Context;
use crate::jobs::job::SolveLimits;
use crate::material::Material;
use crate::mesh::Point;
use crate::physics::Physics;
use std::sync::Arc;

/// An error above this draws a warning.
const POOR: f64 = 0.01;

/// For each x in turn, the periodic matrix at each value of ι/ε. An infinite one stands for the mean of A.
pub(super) async fn estimates(
    context: &Context,
    material: &Arc<Material>,
    points: &[Point],
    ratios: &[f64],
    effort: Effort,
) -> Result<Vec<Estimate>> {
    if let Some(formulas) = material.aperiodic().filter(|_| material.depends_on_y() && effort == Effort::Thorough) {
        let pairs = Vec::from_iter(points.iter().flat_map(|&x| ratios.iter().map(move |&ratio| (x, ratio))));
        return context.each(pairs, async |part, (x, ratio)| Ok(grown(&part, formulas, x, ratio).await?.0)).await;
    }
    let seconds_each = cost(material, effort).seconds;
    let size = ((0.1 / seconds_each) as usize).min(points.len() / (4 * context.workers())).max(1);
    let batch = async |part: Context, points: &[Point]| {
        let job = SolveLimits { material: material.clone(), points: points.to_vec(), ratios: ratios.to_vec(), effort };
        let seconds = seconds_each * (points.len() * ratios.len()) as f64;
        part.run(job, Cost { seconds, ..cost(material, effort) }).await
    };
    Ok(context.each(points.chunks(size), batch).await?.concat())
}

/// In Voigt's notation.
pub(super) fn largest_error(physics: Physics, estimates: &[Estimate]) -> f64 {
    estimates.iter().map(|estimate| estimate.in_voigt(physics).error).fold(0.0, f64::max)
}

fn verdict(error: f64) -> Option<String> {
    (error > POOR).then(|| match error < 1.0 {
        true => format!("The result is known only to a relative error of {error:.1e}"),
        false if error >= UNKNOWN => "The material is not resolved, and the result's error is not known".into(),
        false => format!(
            "The material is not resolved, and the result is known only to within a factor of {:.2e}",
            1.0 + error
        ),
    })
}

/// For a result in three dimensions with this relative error.
pub(super) fn warnings_in_space(error: f64) -> Option<String> {
    let cause = "the material has finer features, sharper corners or a higher contrast than the voxels that can be afforded resolve.";
    verdict(error).map(|verdict| format!("{verdict}: {cause}"))
}

/// For a result with this relative error.
pub(super) fn warnings(material: &Material, error: f64) -> Vec<String> {
    let Some(verdict) = verdict(error) else { return Vec::new() };
    let cause = match material.composite().and_then(|composite| composite.phase_with_jumps()) {
        Some(path) => {
            format!("the formula in {path} jumps. Meshes fit the material best if each part is a phase of its own.")
        }
        None if !material.is_periodic() => {
            "the medium has more scatter, more scales or a higher contrast than the cells that can be afforded resolve."
                .into()
        }
        None if material.physics().has_rotations() => {
            "C has finer features, sharper corners, a higher contrast or a more \
            nearly incompressible phase than the finest mesh resolves."
                .into()
        }
        None => "A has finer features, sharper corners or a higher contrast than the finest mesh resolves.".into(),
    };
    vec![format!("{verdict}: {cause}")]
}
