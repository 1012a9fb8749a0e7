//! The homogenized limit.

use super::cell::distinct_points;
use super::image::{self, ImageReport};
use super::job::{SolveLimits, SolvePhases};
use super::{Context, cell};
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::formula::Variable;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::{Bounds, Effort, Estimate, Mixture, Refinement};
use crate::homogenize::setting::{Averaging, Boundary, Cell, Medium, Slow};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use futures::future::try_join;
use serde::Serialize;
use std::sync::Arc;

/// An error above this draws a warning.
const POOR: f64 = 0.01;
/// Of one thorough matrix of a material with jumps.
const ON_MESHES: Cost = Cost { seconds: 3.0, bytes: 3e8 };

#[derive(Clone, Debug, Serialize)]
pub struct LimitAnswer {
    pub effective: Matrix,
    pub periodic: Matrix,
    /// Relative, in the Frobenius norm, of both.
    pub error: f64,
    /// The significant digits that the error supports.
    pub digits: i32,
    /// Of `effective`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mixture: Option<Mixture>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub image: Option<ImageReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Fields>,
    pub warnings: Vec<String>,
}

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

pub async fn limit(context: &Context, medium: &Medium, center: Point, fields: bool) -> Result<LimitAnswer> {
    let (material, mut ratios) = (&medium.material, vec![medium.limit_ratio(), medium.ratio()]);
    ratios.dedup();
    let part = context.part(if fields { 0.7 } else { 1.0 });
    // The classical problem of a material of phases tells more than its matrix.
    let has_plain_phases = material.composite().is_some_and(|composite| composite.phase_with_jumps().is_none());
    let apart = usize::from(ratios[0] == 0.0 && (has_plain_phases || bounded_image(material).is_some()));
    let (first, rest) = ratios.split_at(apart);
    let share = |some: &[f64]| part.part(some.len() as f64 / ratios.len() as f64);
    let others = async {
        if rest.is_empty() {
            Ok(Vec::new())
        } else {
            estimates(&share(rest), material, &[center], rest, Effort::Thorough).await
        }
    };
    let (phases, others) = try_join(of_phases(&share(first), material, center, apart > 0), others).await?;
    let estimates = Vec::from_iter(phases.classical.into_iter().chain(others));
    let (effective, periodic) = (estimates[0], estimates[ratios.len() - 1]);
    let error = effective.error.max(periodic.error);
    let drawn = if fields { cell(&context.part(0.3), &one_period(medium, center), true).await?.fields } else { None };
    Ok(LimitAnswer {
        effective: effective.matrix,
        periodic: periodic.matrix,
        error,
        digits: effective.digits().min(periodic.digits()),
        bounds: effective.bounds,
        mixture: phases.mixture,
        image: phases.image,
        fields: drawn.map(|drawn| drawn.fields),
        warnings: warnings(material, error),
    })
}

/// An image whose primal and dual problems bound its classical matrix, and can be solved side by side.
fn bounded_image(material: &Material) -> Option<&ImageMaterial> {
    material.image().filter(|_| material.is_symmetric())
}

#[derive(Default)]
struct PhaseReport {
    classical: Option<Estimate>,
    mixture: Option<Mixture>,
    image: Option<ImageReport>,
}

async fn of_phases(context: &Context, material: &Material, x: Point, classical: bool) -> Result<PhaseReport> {
    match material {
        Material::Image(picture) => {
            let solved = if classical { Some(image::classical(context, picture, x).await?) } else { None };
            let subdivisions = solved.as_ref().map(Refinement::parts);
            let mixture = image::mixture(picture, x, solved.as_ref())?;
            Ok(PhaseReport {
                classical: solved.as_ref().map(|solved| mixture.check(solved.estimate()).checked()).transpose()?,
                mixture: Some(mixture),
                image: Some(ImageReport { pixels: picture.map.size(), subdivisions, quadrants: None }),
            })
        }
        Material::Composite(composite) if classical => {
            let (estimate, mixture) = context.run(SolvePhases { composite: composite.clone(), x }, ON_MESHES).await?;
            Ok(PhaseReport { classical: Some(estimate), mixture, image: None })
        }
        _ => Ok(PhaseReport::default()),
    }
}

/// The limit, and for an image its quadrants too.
pub async fn surveyed_limit(context: &Context, medium: &Medium, center: Point, fields: bool) -> Result<LimitAnswer> {
    let Some(picture) = medium.material.image() else { return limit(context, medium, center, fields).await };
    let answer = limit(&context.part(0.7), medium, center, fields).await?;
    let quadrants =
        image::quadrants(&context.part(0.3), picture, center, medium.limit_ratio(), answer.effective).await?;
    Ok(LimitAnswer { image: answer.image.map(|report| ImageReport { quadrants, ..report }), ..answer })
}

pub async fn limits_at(context: &Context, medium: &Medium, points: &[Point], wanted: Wanted) -> Result<Limits> {
    let material = &medium.material;
    let read = |variable: Variable, value: f64| if material.depends_on(variable) { value.to_bits() } else { 0 };
    let (distinct, places) = distinct_points(points, |x| [read(Variable::X1, x[0]), read(Variable::X2, x[1]), 0, 0]);
    let ratio = if wanted == Wanted::Effective { medium.limit_ratio() } else { medium.ratio() };
    let effort = if distinct.len() > 4 { Effort::Quick } else { Effort::Thorough };
    let estimates = match (bounded_image(material), &distinct[..]) {
        (Some(image), &[x]) if ratio == 0.0 => vec![image::classical(context, image, x).await?.estimate().checked()?],
        _ => estimates(context, material, &distinct, &[ratio], effort).await?,
    };
    Ok(Limits {
        matrices: places.into_iter().map(|place| estimates[place].matrix).collect(),
        distinct: distinct.len(),
        error: largest_error(&estimates),
    })
}

/// For each x in turn, the periodic matrix at each value of ι/ε. An infinite one stands for the mean of A.
pub(super) async fn estimates(
    context: &Context,
    material: &Arc<Material>,
    points: &[Point],
    ratios: &[f64],
    effort: Effort,
) -> Result<Vec<Estimate>> {
    let is_rough = material.may_jump() && material.depends_on(Variable::Y1) && material.depends_on(Variable::Y2);
    let Cost { seconds, bytes } = match (is_rough, effort) {
        (false, _) => Cost { seconds: 0.003, bytes: 1e8 },
        (true, Effort::Quick) => Cost { seconds: 0.2, bytes: 1e8 },
        (true, Effort::Thorough) => ON_MESHES,
    };
    let pixels = material.image().map_or(0.0, |image| (image.map.columns * image.map.rows()) as f64);
    let (seconds, bytes) = (seconds + 2e-6 * pixels, bytes + 112.0 * pixels);
    let size = ((0.1 / seconds) as usize).min(points.len() / (4 * context.workers())).max(1);
    let batch = async |part: Context, points: &[Point]| {
        let job = SolveLimits { material: material.clone(), points: points.to_vec(), ratios: ratios.to_vec(), effort };
        part.run(job, Cost { seconds: seconds * (points.len() * ratios.len()) as f64, bytes }).await
    };
    Ok(context.each(points.chunks(size), batch).await?.concat())
}

pub(super) fn largest_error(estimates: &[Estimate]) -> f64 {
    estimates.iter().map(|estimate| estimate.error).fold(0.0, f64::max)
}

/// For a result with this relative error.
pub(super) fn warnings(material: &Material, error: f64) -> Vec<String> {
    if error <= POOR {
        return Vec::new();
    }
    let verdict = if error < 1.0 {
        format!("The result is known only to a relative error of {error:.1e}")
    } else {
        format!("The material is not resolved, and the result is known only to within a factor of {:.2e}", 1.0 + error)
    };
    let cause = match material.composite().and_then(|composite| composite.phase_with_jumps()) {
        Some(path) => {
            format!("the formula in {path} jumps. Meshes fit the material best if each part is a phase of its own.")
        }
        None => "A has finer features, sharper corners or a higher contrast than the finest mesh resolves.".into(),
    };
    vec![format!("{verdict}: {cause}")]
}

/// The cell whose fields are drawn.
fn one_period(medium: &Medium, center: Point) -> Cell {
    Cell {
        medium: medium.clone(),
        center,
        delta: medium.epsilon,
        // With 60, halves, thirds, quarters, fifths and tenths are grid lines.
        squares: if medium.material.image().is_some() { medium.material.usual_squares(1.0) } else { 60 },
        boundary: Boundary::Periodic,
        element: if medium.iota > 0.0 { ElementKind::Specht } else { ElementKind::P2 },
        averaging: Averaging::Plain,
        slow: Slow::Frozen,
    }
}
