//! The periodic matrix of any physics on cut grids. There is no dual problem, so the error is read off three grids.

use super::Rough;
use super::sampled::{NEAREST, Sampled};
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::cell::means;
use crate::homogenize::fine::Form;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::on_mesh;
use crate::matrix::Matrix;
use crate::mesh::Tiling;
use crate::tensor::Tensor;
use std::sync::Arc;

/// In periods: the grid is no finer at a seam. Thinner cells gain little here, and magnify rounding.
const FINEST_DETAIL: f64 = 3e-5;
/// Of an edge: an element with second derivatives stands no shorter part.
const NEAREST_WITH_BENDING: f64 = 1e-2;

impl Rough<'_> {
    /// At ι/ε = `ratio`. The first two numbers are those of [`super::Lines::grid`].
    pub(super) fn by_elements(&self, [detail, closest]: [f64; 2], ratio: f64) -> Result<Estimate> {
        let (element, nearest) =
            if ratio == 0.0 { (ElementKind::P2, NEAREST) } else { (ElementKind::Specht, NEAREST_WITH_BENDING) };
        let detail = detail.max(FINEST_DETAIL);
        let material = Arc::new(self.slice.material.clone());
        let most_cells = self.effort.pick(30_000.0, 0.0) * on_mesh::affordable_share(material.physics(), element);
        let mut matrices = Vec::new();
        for parts in (0..).map(|halvings| 1 << halvings) {
            let sampled = Sampled::new(&self.slice, self.lines.grid(parts, detail, closest), nearest, self.effort)?;
            let tiling = Tiling::Mesh(Arc::new(sampled.fitted.mesh.clone()));
            let form = on_mesh::form(material.clone(), tiling, self.slice.frame(), element, ratio);
            matrices.push(on_mesh::matrix(form.clone())?);
            let Some(last_three) = matrices.last_chunk() else { continue };
            let estimate = Estimate::extrapolated(last_three);
            let size = estimate.matrix.norm();
            let rounding = f64::EPSILON * self.range[1] / size
                * (1e3 + 4.0 / detail + (ratio / nearest / detail.min(0.1)).powi(2));
            let estimate = estimate.doubted(self.defect(&form)? + hidden(&sampled, size) + rounding);
            if estimate.error <= self.effort.pick(1e-5, 1e-3)
                || (4 * parts * parts * self.lines.cells()) as f64 > most_cells
            {
                return Ok(estimate);
            }
        }
        unreachable!("the grids grow until they are too large")
    }

    /// How far the means on a mesh are from those of the survey, which knows nothing of it.
    fn defect(&self, form: &Form) -> Result<f64> {
        let [stiffness, compliance] = means(form)?;
        // Either mean may be the smaller by far.
        let apart = |own: Tensor, wanted: Tensor| (wanted - own).norm() / own.norm().min(wanted.norm());
        let of_compliance =
            if self.survey.is_symmetric { apart(compliance, self.survey.means.compliance) } else { 0.0 };
        Ok(apart(stiffness, self.survey.means.arithmetic).max(of_compliance))
    }
}

/// What the features that lie within triangles could do to an effective matrix of this `size`. Such a triangle acts as
/// anything between its arithmetic and its harmonic mean.
fn hidden(sampled: &Sampled, size: f64) -> f64 {
    /// The medians give a triangle's means only roughly, and the strain there may be several times the mean.
    const MARGIN: f64 = 4.0;
    let effect = |(&index, &softer): (&usize, &Matrix)| {
        let stiffer = sampled.on(index)[0];
        let share = sampled.fitted.mesh.triangle(index).area() / sampled.area;
        share * ((stiffer - softer).norm() / size + (softer.inverse() - stiffer.inverse()).norm() * size)
    };
    if sampled.is_examined { MARGIN * sampled.softer.iter().map(effect).sum::<f64>() } else { f64::INFINITY }
}
