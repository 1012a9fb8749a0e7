//! The homogenized limit.

use super::Reading;
use super::cell::{AtPoints, cell, distinct_points};
use super::estimates::{ON_MESHES, estimates, largest_error, warnings};
use super::image::{self, ImageReport};
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::fields::Fields;
use crate::formula::Variable;
use crate::homogenize::cell::{Drawing, Peak};
use crate::homogenize::limit::estimate::{Bounds, Estimate};
use crate::homogenize::limit::mixture::Mixture;
use crate::homogenize::limit::{Classical, Effort, Refinement};
use crate::homogenize::setting::{Averaging, Boundary, Cell, Medium, Slow};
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
    let apart = usize::from(ratios[0] == 0.0 && !matches!(Classical::of(material), Classical::Plain));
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
    let moduli = phases.moduli(material, center)?;
    let estimates = Vec::from_iter(phases.classical.into_iter().chain(others));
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

#[derive(Default)]
struct PhaseReport {
    classical: Option<Estimate>,
    mixture: Option<Mixture>,
    image: Option<ImageReport>,
}

impl PhaseReport {
    fn moduli(&self, material: &Material, x: Point) -> Result<Option<Moduli>> {
        let Some((classical, mixture)) = self.classical.zip(self.mixture.as_ref()) else { return Ok(None) };
        let phase = |(index, &share): (u32, &f64)| Ok((material.tensor_of(index, x, x)?, share));
        let phases = (0..).zip(&mixture.fractions).map(phase).collect::<Result<Vec<_>>>()?;
        // Inclusions lie in the background if there is one, and otherwise in the solid that takes the most room.
        let solids = (0..phases.len()).filter(|&index| !phases[index].0.is_zero() && phases[index].1 > 0.0);
        let has_background = material.composite().is_some_and(|composite| composite.shape_count() > 0);
        let host = solids.clone().find(|&index| index == 0 && has_background);
        let host = host.or_else(|| solids.max_by(|&a, &b| phases[a].1.total_cmp(&phases[b].1)));
        Ok(host.and_then(|host| material.physics().moduli(&phases, host, classical.matrix)))
    }
}

async fn of_phases(context: &Context, material: &Material, x: Point, classical: bool) -> Result<PhaseReport> {
    match material {
        Material::Image(picture) => {
            let solved = if classical { Some(image::classical(context, picture, x).await?) } else { None };
            let subdivisions = solved.as_ref().map(Refinement::parts);
            let mixture = image::mixture(material, picture, x, solved.as_ref())?;
            Ok(PhaseReport {
                classical: solved.as_ref().map(|solved| mixture.check(solved.result()).checked()).transpose()?,
                mixture: Some(mixture),
                image: Some(ImageReport {
                    pixels: picture.picture().map.size(),
                    mirrored: picture.is_mirrored(),
                    subdivisions,
                    quadrants: None,
                }),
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
    let read = |variable: Variable, value: f64| if material.depends_on(variable) { value.to_bits() } else { 0 };
    let (distinct, places) = distinct_points(points, |x| [read(Variable::X1, x[0]), read(Variable::X2, x[1]), 0, 0]);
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
