//! The surfaces in space on which formulas jump or kink, as the zeros of other formulas.

use super::SpatialPoint;
use crate::formula::{Expression, Feature, Program, margins};
use crate::mesh::Point;
use crate::physics::Direction;
use crate::tensor::{LARGEST, Tensor};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Implicit {
    x: Point,
    /// Its first outputs change sign where the formulas break, and the others in the middle of any sheet, however thin.
    program: Program,
    breaks: Program,
    counts: [usize; 2],
}

impl Implicit {
    pub(crate) fn new(formulas: &[Expression], x: Point) -> Self {
        let margins = margins(formulas);
        let of = |feature: Feature| {
            Vec::from_iter(margins.iter().filter(|own| own.feature == feature).map(|own| own.expression.clone()))
        };
        let breaks = of(Feature::Break);
        let all = [breaks.clone(), of(Feature::Ridge)].concat();
        Self {
            x,
            program: Program::compile(&all),
            breaks: Program::compile(&breaks),
            counts: [breaks.len(), all.len()],
        }
    }

    fn values(&self, program: &Program, count: usize, points: &[SpatialPoint]) -> Vec<f64> {
        let mut values = vec![0.0; count * points.len()];
        program.evaluate_in_space(self.x, points, &mut values);
        values
    }

    /// Equal for points between the same breaks, and on the same side of every sheet.
    pub(crate) fn features(&self, points: &[SpatialPoint]) -> Vec<u64> {
        signatures(&self.values(&self.program, self.counts[1], points), points.len())
    }

    /// The same for the breaks alone, with the normal of the outermost break that parts the points.
    pub(crate) fn pieces(&self, points: &[SpatialPoint]) -> (Vec<u64>, Option<Direction>) {
        let values = self.values(&self.breaks, self.counts[0], points);
        let parts = |margin: &&[f64]| margin.iter().any(|&value| (value > 0.0) != (margin[0] > 0.0));
        (
            signatures(&values, points.len()),
            values.chunks(points.len()).rfind(parts).and_then(|margin| slope(points, margin)),
        )
    }
}

fn signatures(margins: &[f64], count: usize) -> Vec<u64> {
    let mut signatures = vec![0_u64; count];
    for margin in margins.chunks(count) {
        signatures
            .iter_mut()
            .zip(margin)
            .for_each(|(sum, &value)| *sum = sum.wrapping_mul(3).wrapping_add((value > 0.0).into()));
    }
    signatures
}

/// The direction in which `values` rise, by least squares. It is not of unit length.
fn slope(points: &[SpatialPoint], values: &[f64]) -> Option<Direction> {
    let middle = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let (mut products, mut moments) = ([[0.0; 3]; 3], [0.0; LARGEST]);
    for (point, value) in points.iter().zip(values) {
        let offset = [0, 1, 2].map(|axis| point[axis] - middle[axis]);
        for (axis, row) in products.iter_mut().enumerate() {
            moments[axis] += offset[axis] * value;
            row.iter_mut().zip(offset).for_each(|(sum, other)| *sum += offset[axis] * other);
        }
    }
    let [first, second, third, ..] = Tensor::from_entries(products.as_flattened()).inverse().apply(&moments);
    let direction = [first, second, third];
    let largest = direction.iter().fold(0.0_f64, |most, part| most.max(part.abs()));
    largest.is_normal().then(|| direction.map(|part| part / largest))
}
