//! An image's periodic matrix: by multigrid on its pixels at ι = 0, and from periodic cells that integrate them otherwise.

mod bilinear;
mod level;
mod multigrid;
mod refinement;
mod transfer;

pub use refinement::{PixelProblem, Refinement};

use super::estimate::{Effort, Estimate};
use super::laminate::of_layers;
use super::scales::{Meshed, Scales};
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::setting::{Averaging, Boundary, Cell, Medium, Regime, Slow};
use crate::material::{ImageMaterial, Material};
use crate::matrix::Matrix;
use crate::mesh::Point;
use std::sync::Arc;

struct Pixels<'a> {
    material: &'a Arc<Material>,
    image: &'a ImageMaterial,
    x: Point,
    phases: Vec<Matrix>,
    effort: Effort,
    /// Along the width of the coarsest cell.
    squares: usize,
}

pub(super) fn at_ratios(
    material: &Arc<Material>,
    image: &ImageMaterial,
    x: Point,
    ratios: &[f64],
    effort: Effort,
) -> Result<Vec<Estimate>> {
    let (phases, fractions, [columns, rows]) = (image.phases(x)?, image.fractions(), image.map.size());
    let present = || phases.iter().zip(&fractions).filter(|(_, fraction)| **fraction > 0.0);
    let mean = Estimate::new(present().map(|(&a, &fraction)| fraction * a).sum(), 0.0);
    // Meshes follow the pixels where they can.
    let wanted = (effort.pick(32.0, 16.0) * (columns as f64 / rows as f64).sqrt()).ceil() as usize;
    let fitting = (wanted * 3 / 4..=wanted * 5 / 4).filter(|squares| (4 * squares).is_multiple_of(columns));
    let squares = fitting.min_by_key(|squares| squares.abs_diff(wanted)).unwrap_or(wanted).max(1);
    let mut scales = Scales::new(present().map(|(&a, _)| a), mean, 0.25 / squares as f64);
    let pixels = Pixels { material, image, x, phases: phases.clone(), effort, squares };
    let layered = (0..2).find(|&axis| !image.map.varies()[1 - axis]);
    let solve = |&ratio: &f64| match layered {
        Some(axis) if ratio > 0.0 && ratio.is_finite() => Ok(pixels.layers(axis, ratio)),
        _ => scales.periodic(&pixels, ratio),
    };
    ratios.iter().map(solve).collect()
}

impl Pixels<'_> {
    fn layers(&self, axis: usize, ratio: f64) -> Estimate {
        let map = &self.image.map;
        let phases = if axis == 0 {
            Vec::from_iter(map.row(0).map(usize::from))
        } else {
            (0..map.rows()).rev().map(|row| map.at(0, row)).collect()
        };
        let layers = Vec::from_iter(phases.into_iter().map(|phase| ((map.columns as f64).recip(), self.phases[phase])));
        Estimate::new(of_layers(&layers, axis, ratio), 4.0 * f64::EPSILON * layers.len() as f64)
    }
}

impl Meshed for Pixels<'_> {
    fn classical(&self) -> Result<Estimate> {
        let mut refinement = Refinement::new(self.image.map.clone(), self.phases.clone(), self.effort)?;
        while let Some([dual, primal]) = refinement.next_problems() {
            refinement.record([dual.solve()?, primal.solve()?]);
        }
        Ok(refinement.estimate())
    }

    fn with_bending(&self, ratio: f64, _: f64) -> Result<Estimate> {
        // With so short a period, the cell lies at y = 0 for any x.
        let epsilon = 2_f64.powi(-200);
        let cell = |parts: usize| Cell {
            medium: Medium {
                material: self.material.clone(),
                epsilon,
                iota: ratio * epsilon,
                regime: Regime::Balanced,
            },
            center: self.x,
            delta: epsilon,
            squares: self.squares * parts,
            boundary: Boundary::Periodic,
            element: ElementKind::Specht,
            averaging: Averaging::Plain,
            slow: Slow::Frozen,
        };
        Ok(Estimate::extrapolated(&[cell(1).effective()?, cell(2).effective()?, cell(4).effective()?]))
    }
}
