//! The periodic matrix of any physics on cut grids: in P2 on their triangles at ι = 0, and otherwise in splines on their
//! cells. There is no dual problem, so the error is read off three grids.

use super::Rough;
use super::sampled::Sampled;
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::{Filled, Kernel, Solution};
use crate::homogenize::cell::means;
use crate::homogenize::fine::Form;
use crate::homogenize::limit::estimate::Estimate;
use crate::homogenize::limit::on_mesh;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;
use crate::mesh::{Point, Tiling};
use crate::tensor::Tensor;
use std::f64::consts::PI;
use std::sync::Arc;

/// In periods: the grid is no finer at a seam. Thinner cells gain little here, and magnify rounding.
const FINEST_DETAIL: f64 = 3e-5;

impl Rough<'_> {
    /// At ι/ε = `ratio`. The first two numbers are those of [`super::Lines::grid`].
    pub(super) fn by_elements(&self, [detail, closest]: [f64; 2], ratio: f64) -> Result<Estimate> {
        let detail = detail.max(FINEST_DETAIL);
        let material = Arc::new(self.slice.material.clone());
        let most_cells =
            self.effort.pick(50_000.0, 0.0) * on_mesh::affordable_share(material.physics(), ElementKind::P2);
        let mut matrices = Vec::new();
        let mut parts = 1;
        loop {
            let sampled = Sampled::new(&self.slice, self.lines.grid(parts, detail, closest), self.effort)?;
            parts *= 2;
            let tiling = Tiling::Mesh(Arc::new(sampled.fitted.mesh.clone()));
            let form = on_mesh::form(material.clone(), tiling, self.slice.frame(), ElementKind::P2, 0.0);
            let matrix =
                if ratio == 0.0 { on_mesh::matrix(form.clone())? } else { in_splines(&sampled, &form, ratio, false)? };
            matrices.push(matrix);
            let Some(last_three) = matrices.last_chunk() else { continue };
            let estimate = Estimate::extrapolated(last_three);
            let size = estimate.matrix.norm();
            let is_mixed = |&cell: &u32| sampled.is_mixed(sampled.fitted.place(cell));
            let of_method = match ratio {
                0.0 => f64::EPSILON * self.range[1] / size * (1e3 + 4.0 / detail),
                _ if !sampled.fitted.cells.iter().any(is_mixed) => super::THIN_CELLS_ROUNDING,
                _ => super::THIN_CELLS_ROUNDING + matrix.error_against(in_splines(&sampled, &form, ratio, true)?),
            };
            let estimate = estimate.doubted(self.defect(&form)? + hidden(&sampled, size) + of_method);
            if estimate.error <= self.effort.pick(1e-5, 1e-3)
                || (parts * parts * self.lines.cells()) as f64 > most_cells
            {
                return Ok(estimate);
            }
        }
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

/// The periodic matrix, with the coefficient of a `form` on the same mesh. If `yielding`, each cell that holds a mixture
/// is as soft as it can act.
fn in_splines(sampled: &Sampled, form: &Form, ratio: f64, yielding: bool) -> Result<Tensor> {
    let physics = form.physics();
    let of_triangle = sampled.rule.len() * form.stride();
    let mut coefficients = Vec::new();
    form.sample_law(&sampled.rule, |_, values| coefficients.extend_from_slice(values))?;
    let splines = sampled.splines(ratio);
    let places = splines.places();
    let mut kernel = Kernel::general(physics, ratio * ratio);
    let mut fill = |cell: usize, matrix: &mut LocalMatrix| {
        let triangles = sampled.fitted.triangles_of(places[cell]);
        let own = &coefficients[triangles.start * of_triangle..triangles.end * of_triangle];
        let nodes = |index: usize| {
            let triangle = sampled.fitted.mesh.triangle(index);
            sampled.rule.iter().map(move |&(at, share)| (triangle.point(at), share * triangle.area()))
        };
        let points: Vec<(Point, f64)> = triangles.flat_map(nodes).collect();
        let table = splines.table(places[cell], &points);
        if !(yielding && sampled.is_mixed(places[cell])) {
            return kernel.stiffness(&table, own, matrix);
        }
        let mixture =
            Vec::from_iter(table.weights.iter().copied().zip(own.chunks(form.stride()).map(Tensor::from_entries)));
        let of_higher_term = if physics.higher_term_has_coefficient() { least_eigenvalue(&mixture) } else { 1.0 };
        let bending = (PI * ratio / splines.width(places[cell])).powi(2) * of_higher_term;
        let [lower, higher] =
            [bending, 0.0].map(|bending| Vec::from_iter(softest(&mixture, bending).entries()).repeat(points.len()));
        kernel.with_two_laws(&table, [&lower, &higher], matrix);
    };
    let solution = splines.system(physics, &places).condense(&mut Filled::new(sampled.symmetry, &mut fill))?;
    Ok(splines.area().recip() * Solution::block(&solution.complement, physics.strains(), [0, 0]))
}

/// Nearly: the reciprocal of the largest compliance's norm.
fn least_eigenvalue(mixture: &[(f64, Tensor)]) -> f64 {
    mixture.iter().map(|(_, own)| own.inverse().norm()).fold(0.0, f64::max).recip()
}

/// ⟨(C + b)⁻¹⟩⁻¹ − b for a `mixture` of weights and coefficients, as in [`super::Splines::softest`].
fn softest(mixture: &[(f64, Tensor)], bending: f64) -> Tensor {
    let weights =
        || mixture.iter().map(|&(share, own)| (share * (own + bending * Tensor::identity(own.size())).inverse(), own));
    let total: Tensor = weights().map(|(weight, _)| weight).sum();
    (total.inverse() * weights().map(|(weight, own)| weight * own).sum()).symmetric_part()
}
