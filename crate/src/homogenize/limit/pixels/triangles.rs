//! A picture's periodic matrix in any physics, from three grids of triangles over which its pixels are integrated.

use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::fine::{Form, Frame};
use crate::homogenize::limit::estimate::{Effort, Estimate};
use crate::homogenize::limit::on_mesh;
use crate::material::{ImageMaterial, Material};
use crate::mesh::{Grid, Placement, Point, Tiling};
use crate::tensor::Tensor;
use std::f64::consts::PI;
use std::sync::Arc;

pub(super) struct Triangles<'a> {
    image: &'a ImageMaterial,
    x: Point,
    /// The columns and rows of the finest grid.
    counts: [usize; 2],
}

impl<'a> Triangles<'a> {
    pub fn new(image: &'a ImageMaterial, x: Point, effort: Effort) -> Self {
        let most_squares =
            effort.pick(70_000.0, 5000.0) * on_mesh::affordable_share(image.physics(), ElementKind::Specht);
        let period = image.period();
        let width = (period[0] * period[1] / most_squares).sqrt();
        // Where it can, the grid cuts each pixel into a power of two of parts, so that the coarser grids follow them too.
        let counts = [0, 1].map(|axis| {
            let pixels = image.map.size()[axis];
            let affordable = ((period[axis] / width) as usize).max(4);
            if affordable >= pixels { pixels << (affordable / pixels).ilog2() } else { affordable }
        });
        Self { image, x, counts }
    }

    /// Of the finest grid, in periods.
    pub fn cell_width(&self) -> f64 {
        (0..2).map(|axis| self.image.period()[axis] / self.counts[axis] as f64).fold(0.0, f64::max)
    }

    /// On the grid whose squares are `factor` times as wide as the finest's.
    fn form(&self, factor: usize, ratio: f64) -> Form {
        let [columns, rows] = self.counts.map(|count| count.div_ceil(factor));
        let material = Material::Image(self.image.clone());
        let step = (columns as f64).recip();
        let placement = Placement { origin: [0.0; 2], unit: step };
        let frame = Frame { placement, frozen: Some(self.x), phase: material.start(), step };
        let tiling = Tiling::Grid(Grid::with_rows(columns, rows, material.period()[1]));
        let element = if ratio == 0.0 { ElementKind::P2 } else { ElementKind::Specht };
        on_mesh::form(Arc::new(material), tiling, frame, element, ratio)
    }

    /// At ι/ε = `ratio`, whose layers are this wide.
    pub fn solve(&self, ratio: f64, layer: f64) -> Result<Estimate> {
        let [coarse, middle, fine] = [4, 2, 1].map(|factor| on_mesh::matrix(self.form(factor, ratio)));
        let estimate = Estimate::extrapolated(&[coarse?, middle?, fine?]);
        // The three grids say nothing of what none of them follows, and little of what only the finest does.
        let follows =
            |factor: usize| (0..2).all(|axis| self.counts[axis].is_multiple_of(factor * self.image.map.size()[axis]));
        let doubt = if follows(2) {
            0.0
        } else {
            self.within_triangles(if follows(1) { 2 } else { 1 }, layer, estimate.matrix)?
        };
        Ok(estimate.doubted(doubt))
    }

    /// What a triangle of one grid could relax by itself, summed: the way from its arithmetic to its harmonic mean, as
    /// far as the higher term allows that by Poincaré's inequality.
    fn within_triangles(&self, factor: usize, layer: f64, effective: Tensor) -> Result<f64> {
        let form = self.form(factor, 0.0);
        if form.material.has_voids() {
            // A grid that does not follow the voids may join what is apart.
            return Ok(if factor == 1 { f64::INFINITY } else { 0.0 });
        }
        let mut missed = Tensor::default();
        form.integrate(Tensor::inverse, |_, compliance| missed = missed + compliance)?;
        form.integrate(
            |own| own,
            |index, stiffness| missed = missed - form.tiling.triangle(index).area().powi(2) * stiffness.inverse(),
        )?;
        let [_, [width, height]] = form.tiling.bounds();
        let allowed = (1.0 + (PI * layer / (factor as f64 * self.cell_width())).powi(2)).recip();
        Ok(allowed * (effective * missed * effective).norm() / effective.norm() / (width * height))
    }
}
