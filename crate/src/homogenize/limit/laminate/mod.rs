//! A formula that is constant along parallel lines, which may be slanted: it is solved as a stack of thin layers.

mod layers;
mod stack;

pub(super) use layers::of_layers;
pub(super) use stack::of_tensor_layers;

use super::estimate::{Effort, Estimate};
use super::integrate::{Panel, across_layers, nodes};
use super::means::Survey;
use crate::error::Result;
use crate::fem::quadrature::between;
use crate::homogenize::slice::{INSET, Slice, on_line};
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::{Point, dot};
use crate::physics::Physics;
use crate::tensor::Tensor;

/// Where the line that crosses the layers lies: nowhere that a formula would single out.
const ACROSS: f64 = 0.309_017;
/// Opposite edges of the period are taken to match if their difference can change Ā by no more than this share.
const MATCHING: f64 = 1e-4;

/// In periods: how closely a jump's place is known.
const JUMP_ROUNDING: f64 = 8.0 * f64::EPSILON;

pub(super) struct Laminate<'a> {
    slice: Slice<'a>,
    /// Of unit length.
    normal: Point,
    /// That of the line which crosses the layers, and the panels on it within which A is smooth.
    axis: usize,
    panels: Vec<Panel>,
    pub survey: Survey,
}

impl<'a> Laminate<'a> {
    /// None unless the slice is one.
    pub fn find(slice: Slice<'a>, effort: Effort) -> Result<Option<Self>> {
        let Material::Formula(formulas) = slice.material else { return Ok(None) };
        let straight = (0..2).find(|&axis| !slice.reads(1 - axis)).map(|axis| on_line(axis, 1.0, 0.0));
        let Some(direction) = straight.or_else(|| formulas.one_direction()) else { return Ok(None) };
        // The line that meets the layers least often.
        let axis = usize::from(direction[0] == 0.0 || direction[1] != 0.0 && direction[1].abs() < direction[0].abs());
        let integral = across_layers(&slice, axis, ACROSS, effort)?;
        let mut survey = integral.survey(&slice, 1.0);
        // A function of p y1 + q y2 that is the same on opposite edges has the periods p and q, over a range as long as
        // both. By Fine and Wilf's theorem it then has the period 1, so the layers run on from period to period.
        if direction[0] != 0.0 && direction[1] != 0.0 {
            let mismatch =
                mismatch(&slice, direction, 0, &survey, effort)? + mismatch(&slice, direction, 1, &survey, effort)?;
            if mismatch > MATCHING {
                return Ok(None);
            }
            survey.error += mismatch;
        }
        let normal = direction.map(|part| part / dot(direction, direction).sqrt());
        Ok(Some(Self { slice, normal, axis, panels: integral.panels, survey }))
    }

    /// Takes each point of a quadrature rule for a layer as wide as its weight, which is exact if A is constant on each
    /// panel. Panels are halved until that settles.
    pub fn periodic(&self, ratio: f64, effort: Effort) -> Result<Estimate> {
        let mut coarser = self.with_parts(1, ratio)?.matrix;
        let mut parts = 2;
        loop {
            let stack = self.with_parts(parts, ratio)?;
            let change = 2.0 * coarser.error_against(stack.matrix);
            if change <= effort.tolerance() || parts * self.panels.len() > effort.pick(1 << 15, 1 << 9) {
                return Ok(Estimate::from_change(stack.matrix, change).doubted(stack.error + self.survey.error));
            }
            coarser = stack.matrix;
            parts *= 2;
        }
    }

    /// With each panel cut into `parts`. The error is that of rounding alone.
    fn with_parts(&self, parts: usize, ratio: f64) -> Result<Estimate> {
        let at = |[from, to]: Panel, part: usize| from + (to - from) * part as f64 / parts as f64;
        let pieces =
            self.panels.iter().flat_map(|&panel| (0..parts).map(move |part| [at(panel, part), at(panel, part + 1)]));
        let rule = Vec::from_iter(pieces.filter(|[from, to]| from < to).flat_map(nodes));
        let points = Vec::from_iter(rule.iter().map(|node| on_line(self.axis, node.0, ACROSS)));
        let thickness = self.normal[self.axis].abs();
        let widths = Vec::from_iter(rule.iter().map(|node| thickness * node.1));
        let physics = self.slice.material.physics();
        let matrix = stack_across(physics, self.normal, &widths, &self.slice.by_rows(&points)?, ratio);
        let gauges = self.slice.sample(&points)?;
        let misplacement = match matrix.as_matrix() {
            Some(matrix) => misplacement(&gauges, matrix, self.normal),
            None => {
                // The same as for the scalar problem, with the whole matrix in the place of its entry across the layers.
                let size = matrix.norm();
                let effect = |gauge: Matrix| (gauge.norm() / size).max(size / gauge.eigenvalues()[0]);
                JUMP_ROUNDING * gauges.into_iter().map(effect).fold(0.0, f64::max)
            }
        };
        let rounding = misplacement / thickness + f64::EPSILON * rule.len() as f64;
        Ok(Estimate::new(if self.survey.is_symmetric { matrix.symmetric_part() } else { matrix }, rounding))
    }
}

/// The effective matrix of layers with these `widths`, which follow each other along `normal`. `entries` are each one's
/// coefficient in turn, by rows.
pub(super) fn stack_across(physics: Physics, normal: Point, widths: &[f64], entries: &[f64], ratio: f64) -> Tensor {
    if physics != Physics::SCALAR {
        let tensors = entries.chunks(physics.strains().pow(2)).map(Tensor::from_entries);
        return of_tensor_layers(physics, normal, &Vec::from_iter(widths.iter().copied().zip(tensors)), ratio);
    }
    let turned = entries.as_chunks().0.iter().map(|&a| reflected(Matrix::from_entries(a), normal));
    reflected(of_layers(&Vec::from_iter(widths.iter().copied().zip(turned)), 0, ratio), normal).into()
}

/// By the reflection that takes the `normal` to the first axis, and back.
fn reflected(a: Matrix, [first, second]: Point) -> Matrix {
    let reflection = Matrix([[first, second], [second, -first]]);
    reflection * a * reflection
}

/// The relative error from knowing a jump's place only to rounding. A thin barrier or channel magnifies it.
fn misplacement(layers: &[Matrix], effective: Matrix, normal: Point) -> f64 {
    let across = |a: Matrix| reflected(a, normal).0[0][0];
    let effect = |&a: &Matrix| a.norm().max(across(effective).powi(2) / across(a));
    JUMP_ROUNDING * layers.iter().map(effect).fold(0.0, f64::max) / effective.norm()
}

/// The most by which Ā could change, relatively, for the difference between the period's two edges along `axis`.
fn mismatch(slice: &Slice, direction: Point, axis: usize, survey: &Survey, effort: Effort) -> Result<f64> {
    /// The edges are probed a little inside, so their jumps differ by up to this.
    const SHIFT: f64 = 1e3 * INSET;
    let edges = [INSET, 1.0 - INSET];
    let mut ends = vec![1.0];
    let mut doubt = 0.0;
    for edge in edges {
        let integral = across_layers(slice, axis, edge, effort)?;
        doubt += integral.survey(slice, 1.0).error;
        ends.extend(integral.panels.iter().map(|panel| panel[0]));
    }
    ends.sort_by(f64::total_cmp);
    let rule = Vec::from_iter(ends.windows(2).filter(|pair| pair[1] - pair[0] > SHIFT).flat_map(between));
    // The far edge is probed where the layers of the near one's points would meet it.
    let shifts = [0.0, 2.0 * INSET * direction[1 - axis] / direction[axis]];
    let probe = |side: usize| rule.iter().map(move |at| on_line(axis, at.0 + shifts[side], edges[side]));
    let [near, far] = [0, 1].map(|side| slice.sample(&Vec::from_iter(probe(side))));
    let effect = |(a, b): (Matrix, Matrix)| {
        (a - b).norm() * survey.means.compliance.norm()
            + (a.inverse() - b.inverse()).norm() * survey.means.stiffness.norm()
    };
    Ok(doubt + near?.into_iter().zip(far?).map(effect).zip(&rule).map(|(effect, at)| at.1 * effect).sum::<f64>())
}
