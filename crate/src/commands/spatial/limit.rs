//! The homogenized limit of a material in three dimensions.

use super::specimen::{Specimen, VolumeReport};
use super::{loads, spectral};
use crate::commands::LimitAnswer;
use crate::commands::estimates::warnings_in_space;
use crate::error::{Error, Result};
use crate::homogenize::cell::Drawing;
use crate::homogenize::limit::estimate::{Bounds, Estimate};
use crate::homogenize::limit::{Effort, spatial};
use crate::homogenize::voxel::{Contact, Ends, Joined, Method, VoxelProblem, Voxels};
use crate::jobs::Context;
use crate::material::spatial::Geometry;
use crate::physics::Kind;
use crate::problem::SpatialProblem;
use crate::tensor::{Subspace, Tensor};
use futures::future::try_join;
use std::cell::Cell;
use std::sync::Arc;

/// What each iteration may leave, relative: far below what the voxels do.
const TOLERANCE: f64 = 2e-6;
/// An error that is not worth finer voxels.
const SMALL: f64 = 1e-3;

/// Shows the answer to `watch` as it tightens.
pub(crate) async fn limit(
    context: &Context,
    problem: &SpatialProblem,
    drawing: Option<Drawing>,
    watch: &dyn Fn(LimitAnswer),
) -> Result<LimitAnswer> {
    let drawn = |mut answer: LimitAnswer| {
        if let Some(volume) = answer.volume.as_mut().filter(|_| drawing.is_some()) {
            volume.draw(problem.material.physics, answer.effective);
        }
        answer
    };
    of_any(context, problem, drawing, &|so_far| watch(drawn(so_far))).await.map(drawn)
}

async fn of_any(
    context: &Context,
    problem: &SpatialProblem,
    drawing: Option<Drawing>,
    watch: &dyn Fn(LimitAnswer),
) -> Result<LimitAnswer> {
    if problem.is_smooth {
        let ratios = [problem.limit_ratio(), problem.ratio()];
        let found =
            spectral(&context.part(0.5), problem, &ratios[..1 + usize::from(ratios[0] != ratios[1])], Effort::Thorough)
                .await?;
        if problem.ratio() > 0.0 || found[0].error <= SMALL {
            let part = context.part(0.5);
            let specimen = Specimen::new(
                &part.part(0.1),
                problem,
                spatial::sides(&problem.material)[0],
                Contact::Face,
                Ends::Periodic,
            )
            .await?;
            let volume = match drawing.filter(|_| problem.ratio() == 0.0) {
                Some(_) => specimen.solved(&upper(&part, &specimen, &specimen.cut.voxels, drawing, &|_, _| {}).await?),
                None => specimen.undrawn(drawing),
            };
            return Ok(answer(&specimen, [found[0], found[found.len() - 1]], volume));
        }
    }
    match problem.material.geometry {
        Geometry::Volume(_) => of_volume(context, problem, drawing, watch).await,
        _ => of_cuts(context, problem, drawing, watch).await,
    }
}

/// From the limit in γ's regime, and the periodic matrix.
fn answer(specimen: &Specimen, estimates: [Estimate; 2], volume: VolumeReport) -> LimitAnswer {
    let [effective, periodic] = estimates.map(|estimate| estimate.in_voigt(specimen.material.physics));
    let error = effective.error.max(periodic.error);
    let (mixture, moduli) = specimen.mixture(estimates[0].matrix).unzip();
    let of_error = volume.unfinished_warning().or(warnings_in_space(error));
    let is_iterating = volume.unsolved.is_some_and(|unsolved| unsolved > 0.0);
    let of_bounds = (is_iterating && effective.bounds.is_some())
        .then(|| "The bounds are not yet guaranteed: what the iteration has left is only estimated.".into());
    LimitAnswer {
        effective: effective.matrix,
        periodic: periodic.matrix,
        error,
        digits: effective.digits().min(periodic.digits()),
        reading: specimen.reading(estimates[0].matrix),
        bounds: effective.bounds,
        mixture,
        moduli: moduli.flatten(),
        image: None,
        ensemble: None,
        volume: Some(volume),
        fields: None,
        peaks: Vec::new(),
        warnings: specimen.warnings().into_iter().chain(of_error).chain(of_bounds).collect(),
    }
}

fn on_voxels(specimen: &Specimen, voxels: &Arc<Voxels>, method: Method) -> VoxelProblem {
    let ends = if specimen.report().mirrored { Ends::Mirrored } else { Ends::Periodic };
    VoxelProblem {
        voxels: voxels.clone(),
        method,
        ends,
        tolerance: TOLERANCE,
        is_guaranteed: method == Method::FiniteVolumes,
    }
}

/// By trilinear elements, on the specimen's own `voxels` or on finer ones.
async fn upper(
    context: &Context,
    specimen: &Specimen<'_>,
    voxels: &Arc<Voxels>,
    drawing: Option<Drawing>,
    watch: &dyn Fn(Tensor, f64),
) -> Result<Joined> {
    loads::solve(context, &on_voxels(specimen, voxels, Method::Trilinear), &specimen.carried, drawing, watch).await
}

/// Of shapes or a formula, on three grids.
async fn of_cuts(
    context: &Context,
    problem: &SpatialProblem,
    drawing: Option<Drawing>,
    watch: &dyn Fn(LimitAnswer),
) -> Result<LimitAnswer> {
    let sides = spatial::sides(&problem.material);
    let solve = async |level: usize, share: f64| {
        let part = context.part(share);
        let specimen = Specimen::new(&part.part(0.3), problem, sides[level], Contact::Face, Ends::Periodic).await?;
        let joined =
            upper(&part.part(0.7), &specimen, &specimen.cut.voxels, drawing.filter(|_| level == 2), &|_, _| {}).await?;
        Ok::<_, Error>((specimen, joined))
    };
    let coarser = async {
        let ((specimen, middle), (_, coarse)) = try_join(solve(1, 0.13), solve(0, 0.02)).await?;
        let so_far = spatial::from_above(&[coarse.matrix, middle.matrix], f64::INFINITY, 0.0);
        watch(answer(&specimen, [so_far; 2], VolumeReport { unsolved: Some(middle.unsolved), ..specimen.report() }));
        Ok([coarse, middle])
    };
    let ([coarse, middle], (specimen, fine)) = try_join(coarser, solve(2, 0.85)).await?;
    let volume = specimen.solved(&fine);
    let estimate = spatial::of_cuts(&problem.material, &[coarse, middle, fine]).projected(&specimen.carried);
    let of_means = if specimen.phases().is_empty() { spatial::SAMPLED } else { 0.01 };
    Ok(answer(&specimen, [spatial::checked(estimate, &specimen.cut.parts, of_means)?; 2], volume))
}

/// Both bounds of an isotropic conductor on these `voxels`, and its solve by trilinear elements.
async fn bounds(
    context: &Context,
    specimen: &Specimen<'_>,
    voxels: &Arc<Voxels>,
    drawing: Option<Drawing>,
    watch: &dyn Fn(Bounds, f64),
) -> Result<(Bounds, Joined)> {
    let carried = &specimen.carried_by(voxels.physics);
    let latest = [Cell::new(None), Cell::new(None)];
    let note = |side: usize, found: (Tensor, f64)| {
        latest[side].set(Some(found));
        if let [Some((lower, below)), Some((upper, above))] = latest.each_ref().map(Cell::get) {
            watch(Bounds { lower: (1.0 + below).recip() * lower, upper }, below.max(above));
        }
    };
    let solve = async |side: usize, method: Method, drawing: Option<Drawing>| {
        let problem = on_voxels(specimen, voxels, method);
        let joined = loads::solve(&context.part(0.5), &problem, carried, drawing, &|matrix, unsolved| {
            note(side, (matrix, unsolved))
        })
        .await?;
        note(side, (joined.matrix, joined.unsolved));
        Ok::<_, Error>(joined)
    };
    let (below, above) = try_join(solve(0, Method::FiniteVolumes, None), solve(1, Method::Trilinear, drawing)).await?;
    Ok((Bounds { lower: below.floor, upper: above.ceiling }, above))
}

/// Of the voxels as exact boxes, which are cut finer while that is needed and can be afforded.
async fn of_volume(
    context: &Context,
    problem: &SpatialProblem,
    drawing: Option<Drawing>,
    watch: &dyn Fn(LimitAnswer),
) -> Result<LimitAnswer> {
    let ends = if problem.ends == Ends::Mirrored { Ends::Mirrored } else { Ends::Periodic };
    let specimen = Specimen::new(&context.part(0.02), problem, 0, Contact::Face, ends).await?;
    let voxels = &specimen.carrying();
    let has_bounds = voxels.physics.kind == Kind::Scalar && voxels.is_isotropic();
    let finished = |estimate: Estimate, volume: VolumeReport| {
        Ok(answer(
            &specimen,
            [spatial::checked(estimate.projected(&specimen.carried), &specimen.cut.parts, 0.0)?; 2],
            volume,
        ))
    };
    let show = |estimate: Estimate, unsolved: f64| {
        let report = VolumeReport { unsolved: Some(unsolved), ..specimen.report() };
        finished(estimate, report).into_iter().for_each(watch);
    };
    let subdivisions = spatial::subdivisions(voxels);
    let whole: usize = subdivisions.iter().map(|parts| parts.pow(3)).sum();
    let (mut uppers, mut coarser) = (Vec::new(), None);
    let mut volume = specimen.report();
    for (level, &parts) in subdivisions.iter().enumerate() {
        let part = context.part(0.98 * parts.pow(3) as f64 / whole as f64);
        let own = if parts == 1 {
            voxels.clone()
        } else {
            Arc::new(voxels.on(voxels.labels.part([0; 3], voxels.size(), parts)))
        };
        let drawing = drawing.filter(|_| level == 0);
        let first_only = |estimate: Estimate, unsolved: f64| {
            if level == 0 {
                show(estimate, unsolved);
            }
        };
        let (estimate, joined) = if has_bounds {
            let (found, joined) = bounds(&part, &specimen, &own, drawing, &|so_far, unsolved| {
                first_only(spatial::between(so_far, None), unsolved)
            })
            .await?;
            (spatial::between(found, coarser.replace(found)), joined)
        } else {
            let watch = |matrix, unsolved| first_only(Estimate::new(matrix, f64::INFINITY), unsolved);
            let conductor = Arc::new(own.as_conductor());
            let (joined, (found, _)) = try_join(
                upper(&part.part(0.7), &specimen, &own, drawing, &watch),
                bounds(&part.part(0.3), &specimen, &conductor, None, &|_, _| {}),
            )
            .await?;
            uppers.push(joined.matrix);
            let change = if subdivisions.len() == 1 {
                change_in_a_part(&context.part(0.0), voxels).await?
            } else {
                f64::INFINITY
            };
            (spatial::from_above(&uppers, change, spatial::gap(found)).doubted(2.0 * joined.unsolved), joined)
        };
        volume = VolumeReport {
            subdivisions: Some(parts),
            steps: Some(joined.steps),
            voxels: volume.voxels.or(joined.fields.map(|fields| fields.over(&specimen.cut.voxels))),
            ..specimen.report()
        };
        if estimate.error <= SMALL || level + 1 == subdivisions.len() {
            return finished(estimate, volume);
        }
        show(estimate, 0.0);
    }
    unreachable!("the voxels themselves are the first subdivision")
}

/// By how much halving the voxels lowers the matrix of a small part of them, relative to that.
async fn change_in_a_part(context: &Context, voxels: &Voxels) -> Result<f64> {
    let labels = spatial::roughest_part(&voxels.labels);
    let whole = Subspace::range_of(Tensor::identity(voxels.physics.strains()));
    let solve = async |parts: usize| {
        let voxels = Arc::new(voxels.on(labels.part([0; 3], labels.size, parts)));
        if voxels.mean().is_zero() {
            return Ok::<_, Error>(voxels.mean());
        }
        let problem = VoxelProblem {
            voxels,
            method: Method::Trilinear,
            ends: Ends::Mirrored,
            tolerance: 1e-4,
            is_guaranteed: false,
        };
        Ok(loads::solve(context, &problem, &whole, None, &|_, _| {}).await?.matrix)
    };
    let (coarse, fine) = try_join(solve(1), solve(2)).await?;
    // A small part may fall apart where the whole does not.
    Ok(if coarse.is_zero() { 0.0 } else { (coarse - fine).norm() / fine.norm().max(1e-3 * voxels.mean().norm()) })
}
