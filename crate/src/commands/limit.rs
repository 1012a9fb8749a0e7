//! The homogenized limit.

use super::aperiodic::grown;
use super::cell::{AtPoints, cell, distinct_points};
use super::estimates::{estimates, largest_error, warnings};
use super::image::{self, ImageReport};
use super::{Reading, VolumeReport};
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::formula::Variable;
use crate::homogenize::cell::{Drawing, Peak};
use crate::homogenize::limit::aperiodic::Ensemble;
use crate::homogenize::limit::estimate::{Bounds, Estimate};
use crate::homogenize::limit::mixture::Mixture;
use crate::homogenize::limit::{Classical, Effort, ON_MESHES, Refinement};
use crate::homogenize::setting::{Cell, Medium, Slow};
use crate::homogenize::solid::Solid;
use crate::jobs::Context;
use crate::jobs::job::{FindSolid, SolvePhases};
use crate::material::Material;
use crate::mesh::Point;
use crate::physics::Moduli;
use crate::tensor::Tensor;
use futures::future::try_join;
use serde::Serialize;
use std::sync::Arc;

/// The homogenized matrix, with how far it can be trusted.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct LimitAnswer<M = Tensor> {
    /// The limit in γ's regime.
    pub effective: M,
    /// The periodic effective matrix at this ι/ε.
    pub periodic: M,
    /// An estimate of the relative error of both, in the Frobenius norm.
    pub error: f64,
    /// The significant digits that the error supports.
    pub digits: i32,
    /// Of `effective`.
    #[serde(flatten)]
    pub reading: Reading,
    /// Of `effective`, where they are guaranteed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds<M>>,
    /// For an image, and with the classical limit for shapes and meshes whose phases are constant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mixture: Option<Mixture<M>>,
    /// For isotropic elastic phases, with the classical matrix.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moduli: Option<Moduli>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub image: Option<ImageReport<M>>,
    /// For a medium without a period: how `effective` was found, and the parts of its error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ensemble: Option<Ensemble>,
    /// For a material that changes along all three axes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<VolumeReport>,
    /// One period, with the names of a cell's fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Fields>,
    /// With the fields of an elastic material.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub peaks: Vec<Peak>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Ā, the limit in γ's regime.
    Effective,
    /// The periodic effective matrix at this ι/ε.
    Periodic,
}

/// With the fields of one period, if a `drawing` is asked for.
pub(crate) async fn limit(
    context: &Context,
    medium: &Medium,
    center: Point,
    drawing: Option<Drawing>,
) -> Result<LimitAnswer> {
    let material = &medium.material;
    let physics = material.physics();
    let mut ratios = vec![medium.limit_ratio(), medium.ratio()];
    ratios.dedup();
    let solid = solid(context, material, center).await?;
    let part = context.part(if drawing.is_some() { 0.7 } else { 1.0 });
    // The classical problem of a material of phases tells more than its matrix.
    let has_phases = ratios[0] == 0.0 && !matches!(Classical::of(material), Classical::Plain);
    // So does a medium without a period.
    let apart = usize::from(has_phases || !material.is_periodic() && material.depends_on_y());
    let (first, rest) = ratios.split_at(apart);
    let share = |some: &[f64]| part.part(some.len() as f64 / ratios.len() as f64);
    let others = async {
        if rest.is_empty() {
            Ok(Vec::new())
        } else {
            estimates(&share(rest), material, &[center], rest, Effort::Thorough).await
        }
    };
    let (phases, others) = try_join(report(&share(first), material, center, first.first().copied()), others).await?;
    let moduli = phases.moduli(material, center)?;
    let estimates = Vec::from_iter(phases.estimate.into_iter().chain(others));
    let [effective, periodic] = [0, ratios.len() - 1].map(|index| estimates[index].in_voigt(physics));
    let error = effective.error.max(periodic.error);
    let drawn = match drawing {
        Some(_) => cell(&context.part(0.3), &one_period(medium, center), drawing).await?.fields,
        None => None,
    };
    let (fields, peaks) = drawn.map(|drawn| (drawn.fields, drawn.peaks)).unzip();
    Ok(LimitAnswer {
        effective: effective.matrix,
        periodic: periodic.matrix,
        error,
        digits: effective.digits().min(periodic.digits()),
        warnings: solid.iter().filter_map(Solid::warning).chain(warnings(material, error)).collect(),
        reading: Reading::new(material, center, estimates[0].matrix, solid, true)?,
        bounds: effective.bounds,
        mixture: phases.mixture.map(|mixture| mixture.into_shown(material)),
        moduli,
        image: phases.image,
        ensemble: phases.ensemble,
        volume: None,
        fields,
        peaks: peaks.unwrap_or_default(),
    })
}

/// Of one period at `x`, if the material has voids.
pub(super) async fn solid(context: &Context, material: &Arc<Material>, x: Point) -> Result<Option<Solid>> {
    if !material.has_voids() {
        return Ok(None);
    }
    context.part(0.0).run(FindSolid { material: material.clone(), x }, ON_MESHES.times(0.1)).await
}

/// What a method tells besides its estimate.
#[derive(Default)]
struct Report {
    estimate: Option<Estimate>,
    ensemble: Option<Ensemble>,
    mixture: Option<Mixture>,
    image: Option<ImageReport>,
}

impl Report {
    fn moduli(&self, material: &Material, x: Point) -> Result<Option<Moduli>> {
        let Some((classical, mixture)) = self.estimate.zip(self.mixture.as_ref()) else { return Ok(None) };
        let phase = |(index, &share): (u32, &f64)| Ok((material.tensor_of(index, x, x)?, share));
        let phases = (0..).zip(&mixture.fractions).map(phase).collect::<Result<Vec<_>>>()?;
        // Inclusions lie in the background if there is one, and otherwise in the solid that takes the most room.
        let solids = (0..phases.len()).filter(|&index| !phases[index].0.is_zero() && phases[index].1 > 0.0);
        let has_background = material.composite().is_some_and(|composite| composite.shape_count() > 0);
        let host = solids.clone().find(|&index| index == 0 && has_background);
        let host = host.or_else(|| solids.max_by(|&a, &b| phases[a].1.total_cmp(&phases[b].1)));
        // Fibres along x₃ are no spheres, and have no moduli of the plane.
        Ok(host
            .filter(|_| material.physics().dimension == 2)
            .and_then(|host| material.physics().moduli(&phases, host, classical.matrix)))
    }
}

/// It has an estimate if a `ratio` is given, which for a material of phases is zero.
async fn report(context: &Context, material: &Material, x: Point, ratio: Option<f64>) -> Result<Report> {
    match (material, ratio) {
        (Material::Formula(formulas), Some(ratio)) => {
            let (estimate, ensemble) = grown(context, formulas, x, ratio).await?;
            Ok(Report { estimate: Some(estimate), ensemble: Some(ensemble), ..Report::default() })
        }
        (Material::Image(picture), _) => {
            let solved = if ratio.is_some() { Some(image::classical(context, picture, x).await?) } else { None };
            let subdivisions = solved.as_ref().map(Refinement::parts);
            let mixture = image::mixture(material, picture, x, solved.as_ref())?;
            Ok(Report {
                ensemble: None,
                estimate: solved.as_ref().map(|solved| mixture.check(solved.result()).checked()).transpose()?,
                mixture: Some(mixture),
                image: Some(ImageReport {
                    pixels: picture.picture().map.size(),
                    mirrored: picture.is_mirrored(),
                    subdivisions,
                    quadrants: None,
                }),
            })
        }
        (Material::Composite(composite), Some(_)) => {
            let (estimate, mixture) = context.run(SolvePhases { composite: composite.clone(), x }, ON_MESHES).await?;
            Ok(Report { estimate: Some(estimate), mixture, ..Report::default() })
        }
        _ => Ok(Report::default()),
    }
}

/// The limit, and for an image its quadrants too.
pub(crate) async fn surveyed_limit(
    context: &Context,
    medium: &Medium,
    center: Point,
    drawing: Option<Drawing>,
) -> Result<LimitAnswer> {
    let Some(picture) = medium.material.image() else { return limit(context, medium, center, drawing).await };
    let answer = limit(&context.part(0.7), medium, center, drawing).await?;
    let quadrants =
        image::quadrants(&context.part(0.3), picture, center, medium.limit_ratio(), answer.effective).await?;
    Ok(LimitAnswer { image: answer.image.map(|report| ImageReport { quadrants, ..report }), ..answer })
}

/// The matrix at each point, and the largest estimate of a relative error.
pub(crate) async fn limits_at(
    context: &Context,
    medium: &Medium,
    points: &[Point],
    wanted: Wanted,
) -> Result<(AtPoints, f64)> {
    let material = &medium.material;
    let (distinct, places) = distinct_in_x(material, points);
    let ratio = if wanted == Wanted::Effective { medium.limit_ratio() } else { medium.ratio() };
    let effort = if distinct.len() > 4 { Effort::Quick } else { Effort::Thorough };
    let estimates = match (Classical::of(material), &distinct[..]) {
        (Classical::OfPixels(image), &[x]) if ratio == 0.0 => {
            vec![image::classical(context, image, x).await?.result().checked()?]
        }
        _ => estimates(context, material, &distinct, &[ratio], effort).await?,
    };
    let matrices = AtPoints { distinct: estimates.iter().map(|estimate| estimate.matrix).collect(), places };
    Ok((matrices, largest_error(material.physics(), &estimates)))
}

/// As [`distinct_points`], for the slow variables that the material reads.
pub(super) fn distinct_in_x(material: &Material, points: &[Point]) -> (Vec<Point>, Vec<usize>) {
    let read = |variable: Variable, value: f64| if material.depends_on(variable) { value.to_bits() } else { 0 };
    distinct_points(points, |x| [read(Variable::X1, x[0]), read(Variable::X2, x[1]), 0, 0])
}

/// The cell whose fields are drawn.
fn one_period(medium: &Medium, center: Point) -> Cell {
    let usual = Cell { slow: Slow::Frozen, ..Cell::usual(medium, center) };
    let keeps_its_mesh = medium.material.image().is_some() || !medium.material.is_periodic();
    // With 60, halves, thirds, quarters, fifths and tenths are grid lines.
    if keeps_its_mesh { usual } else { Cell { squares: 60, ..usual } }
}
