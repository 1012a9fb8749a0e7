//! An image's periodic matrix: by multigrid on its pixels at ι = 0, and in splines otherwise.

mod bending;
mod bilinear;
mod level;
mod multigrid;
mod refinement;
mod transfer;

pub use refinement::{PixelProblem, Refinement};

use super::estimate::{Effort, Estimate};
use super::layers::of_layers;
use super::lines::{Lines, MOST_SEAMS};
use super::means::Survey;
use super::rough::{FEWEST_PARTS, Rough};
use super::scales::{Bent, Meshed, Scales};
use crate::error::Result;
use crate::homogenize::slice::{Features, Slice};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use bending::Overlay;

struct Pixels<'a> {
    image: &'a ImageMaterial,
    x: Point,
    effort: Effort,
    survey: Survey,
    overlay: Overlay<'a>,
    /// For a picture with so few edges that a grid can crowd towards each.
    graded: Option<Rough<'a>>,
}

pub(super) fn at_ratios(image: &ImageMaterial, x: Point, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    // A picture that repeats a tile is solved on that, as a period of its own.
    let tile = image.smallest_tile();
    let repeats = image.map.columns as f64 / tile.map.columns as f64;
    let material = Material::Image(tile.clone());
    let features = Features::of(&material);
    let slice = Slice::period(&material, &features, x);

    let phases = tile.phases(x)?;
    let fractions = tile.fractions();
    let survey = Survey::of_phases(&phases, &fractions);
    let most_cells = effort.pick(140_000, 10_000);
    let overlay = Overlay::new(&tile, &phases, most_cells);
    let layered = (0..2).find(|&axis| !tile.map.varies()[1 - axis]);
    let is_bent = |ratio: f64| ratio > 0.0 && ratio.is_finite();
    let needs_splines = layered.is_none() && ratios.iter().copied().any(is_bent);
    let lines = if needs_splines { along_edges(&slice, &tile, most_cells)? } else { None };
    let (graded, mut scales) = match lines {
        Some(lines) => Rough::new(slice, lines, survey, effort).map(|(rough, scales)| (Some(rough), scales))?,
        None => {
            let present = phases.iter().zip(&fractions).filter(|(_, fraction)| **fraction > 0.0);
            (None, Scales::new(present.map(|(&a, _)| a), survey, overlay.cell_width()))
        }
    };
    let pixels = Pixels { image: &tile, x, effort, survey, overlay, graded };
    let solve = |&ratio: &f64| match layered {
        Some(axis) if is_bent(ratio) => Ok(survey.check(layers(&tile, &phases, axis, repeats * ratio))),
        _ => scales.periodic(&pixels, repeats * ratio),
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
fn layers(image: &ImageMaterial, phases: &[Matrix], axis: usize, ratio: f64) -> Estimate {
    let map = &image.map;
    let stack = if axis == 0 {
        Vec::from_iter(map.row(0).map(usize::from))
    } else {
        (0..map.rows()).rev().map(|row| map.at(0, row)).collect()
    };
    let layers = Vec::from_iter(stack.into_iter().map(|phase| (image.pixel()[axis], phases[phase])));
    Estimate::new(of_layers(&layers, axis, ratio), 4.0 * f64::EPSILON * layers.len() as f64)
}

impl Meshed for Pixels<'_> {
    fn classical(&self) -> Result<Estimate> {
        Refinement::of(self.image, self.x, self.effort)?.finish()
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Bent> {
        self.graded.as_ref().map_or_else(|| self.overlay.solve(ratio), |rough| rough.with_bending(ratio, layer))
    }

    fn mean(&self) -> Result<Estimate> {
        Ok(self.survey.mean())
    }
}
