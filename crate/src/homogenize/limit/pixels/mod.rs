//! An image's periodic matrix.
//!
//! At ι = 0 two problems on its pixels bound it: by multigrid for the scalar problem without voids, and otherwise by
//! elimination. At ι > 0 that scalar problem is solved in splines, and every other one on grids of triangles.

mod bending;
mod bilinear;
mod cells;
mod displacements;
mod level;
mod multigrid;
mod potentials;
mod refinement;
mod transfer;
mod triangles;

pub use refinement::{PixelProblem, Refinement};

use super::cut_grid::{FEWEST_PARTS, Lines, MOST_SEAMS, Rough};
use super::estimate::{Effort, Estimate};
use super::laminate::{of_layers, of_tensor_layers};
use super::means::Survey;
use super::scales::{Bent, Meshed, Scales};
use crate::error::Result;
use crate::homogenize::slice::{Features, Slice, on_line};
use crate::homogenize::solid::{self, Solid};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;
use bending::Overlay;
use cells::Cells;
use triangles::Triangles;

struct Pixels<'a> {
    image: &'a ImageMaterial,
    x: Point,
    effort: Effort,
    survey: Survey,
    bending: Bending<'a>,
}

/// How the problem with a higher term is solved.
enum Bending<'a> {
    /// For a picture with so few edges that a grid can crowd towards each.
    Graded(Box<Rough<'a>>),
    Splines(Overlay<'a>),
    Triangles(Triangles<'a>),
}

/// Of an image that has voids.
pub(super) fn solid(image: &ImageMaterial, x: Point) -> Result<Solid> {
    Ok(Cells::of(image, x)?.solid())
}

pub(super) fn at_ratios(image: &ImageMaterial, x: Point, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    // A picture that repeats a tile is solved on that, as a period of its own.
    let tile = image.smallest_tile();
    let repeats = image.map.columns as f64 / tile.map.columns as f64;
    let material = Material::Image(tile.clone());
    let features = Features::of(&material);
    let slice = Slice::period(&material, &features, x);

    let physics = material.physics();
    let phases = tile.tensors(x)?;
    let gauges = tile.phases(x)?;
    let fractions = tile.fractions();
    let survey = Survey::of_phases(&phases, &fractions);
    let carried = solid::carried(physics, survey.has_voids.then(|| solid(&tile, x)).transpose()?.as_ref());
    if carried.rank == 0 {
        return Ok(vec![Estimate::zero(physics.strains()); ratios.len()]);
    }
    let layered = (0..2).find(|&axis| !tile.map.varies()[1 - axis] && !survey.has_voids);
    let is_bent = |ratio: f64| ratio > 0.0 && ratio.is_finite();
    let present = gauges.iter().zip(&fractions).filter(|(_, fraction)| **fraction > 0.0).map(|(&gauge, _)| gauge);
    let most_cells = effort.pick(140_000, 10_000);
    let (bending, mut scales) = if physics != Physics::SCALAR || survey.has_voids {
        let triangles = Triangles::new(&tile, x, effort);
        let scales = Scales::new(physics, present, survey, triangles.cell_width());
        (Bending::Triangles(triangles), scales)
    } else if layered.is_none()
        && ratios.iter().copied().any(is_bent)
        && let Some(lines) = along_edges(&slice, &tile, most_cells)?
    {
        Rough::new(slice, lines, survey, effort).map(|(rough, scales)| (Bending::Graded(Box::new(rough)), scales))?
    } else {
        let overlay = Overlay::new(&tile, &gauges, most_cells);
        let scales = Scales::new(physics, present, survey, overlay.cell_width());
        (Bending::Splines(overlay), scales)
    };
    let pixels = Pixels { image: &tile, x, effort, survey, bending };
    let solve = |&ratio: &f64| match layered {
        Some(axis) if is_bent(ratio) => Ok(survey.check(layers(&tile, physics, &phases, axis, repeats * ratio))),
        _ => Ok(scales.periodic(&pixels, repeats * ratio)?.projected(&carried)),
    };
    ratios.iter().map(solve).collect()
}

/// Grid lines on every edge between phases, if that takes at most `most_cells`.
fn along_edges(slice: &Slice, image: &ImageMaterial, most_cells: usize) -> Result<Option<Lines>> {
    /// Of a period. The coarsest grid on a flatter one may have fewer than the three rows that splines need.
    const LEAST_HEIGHT: f64 = 0.3;
    let edges = image.edges();
    if slice.size()[1] < LEAST_HEIGHT || edges.iter().any(|edges| edges.len() > MOST_SEAMS) {
        return Ok(None);
    }
    Ok(Some(Lines::new(slice, &edges)?).filter(|lines| lines.cells() * FEWEST_PARTS.pow(2) <= most_cells))
}

/// For a picture whose phase changes only along `axis`.
fn layers(image: &ImageMaterial, physics: Physics, phases: &[Tensor], axis: usize, ratio: f64) -> Estimate {
    let map = &image.map;
    let stack = if axis == 0 {
        Vec::from_iter(map.row(0).map(usize::from))
    } else {
        (0..map.rows()).rev().map(|row| map.at(0, row)).collect()
    };
    let layers = Vec::from_iter(stack.into_iter().map(|phase| (image.pixel()[axis], phases[phase])));
    let scalar: Option<Vec<(f64, Matrix)>> = layers.iter().map(|&(width, a)| Some((width, a.as_matrix()?))).collect();
    let matrix = match scalar {
        Some(layers) => of_layers(&layers, axis, ratio).into(),
        None => of_tensor_layers(physics, on_line(axis, 1.0, 0.0), &layers, ratio),
    };
    Estimate::new(matrix, 4.0 * f64::EPSILON * layers.len() as f64)
}

impl Meshed for Pixels<'_> {
    fn classical(&self) -> Result<Estimate> {
        match &self.bending {
            // Elimination bounds only a symmetric matrix.
            Bending::Triangles(triangles) if !self.survey.is_symmetric => triangles.solve(0.0, 0.0),
            _ => Refinement::of(self.image, self.x, self.effort)?.finish(),
        }
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Bent> {
        match &self.bending {
            Bending::Graded(rough) => rough.with_bending(ratio, layer),
            Bending::Splines(overlay) => overlay.solve(ratio),
            Bending::Triangles(triangles) => Ok(Bent { estimate: triangles.solve(ratio, layer)?, ceiling: None }),
        }
    }

    fn mean(&self) -> Result<Estimate> {
        if self.survey.has_voids {
            Ok(Estimate::new(Cells::of(self.image, self.x)?.rigid_mean(), 0.0))
        } else {
            Ok(self.survey.mean())
        }
    }
}
