//! Back substitution, from the root down.

use super::dissection::{Dissection, Parts, Shape};
use super::factor::Factored;
use crate::linalg::factors::PivotRows;

/// Values of some unknowns, for each of several solutions.
pub type Values = Vec<Vec<f64>>;

impl Factored<'_> {
    /// The eliminated unknowns, given those handed on and the border. A border value of −1 under a load's column gives
    /// the solution for that load.
    pub fn solve(&self, kept: &[f64]) -> Vec<f64> {
        let mut solution = Vec::with_capacity(self.dissection.unknowns());
        self.solve_front(self.fronts.len() - 1, kept, &mut solution);
        solution
    }

    fn solve_front(&self, index: usize, kept: &[f64], solution: &mut Vec<f64>) {
        let front = &self.fronts[index];
        let shape = &self.dissection.shapes[front.shape];
        let values = shape.recover(front.rows.as_ref().expect("`factor` keeps the rows"), kept);
        for (side, half) in front.halves.into_iter().flatten().enumerate() {
            self.solve_front(half, &shape.hand_down(side, &values), solution);
        }
        solution.extend_from_slice(&values[..shape.pivots]);
    }
}

impl Dissection {
    /// One step of [`Factored::solve`] for a root made by [`Dissection::join`]: what each half keeps, and the root's
    /// pivots, which follow both halves' unknowns in a solution.
    pub fn descend(&self, rows: &PivotRows, kept: &[f64]) -> ([Vec<f64>; 2], Vec<f64>) {
        let shape = self.root();
        let values = shape.recover(rows, kept);
        ([0, 1].map(|side| shape.hand_down(side, &values)), values[..shape.pivots].to_vec())
    }
}

impl Shape {
    /// The values in all slots.
    fn recover(&self, rows: &PivotRows, kept: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.size.next_multiple_of(4)];
        values[self.pivots.next_multiple_of(4)..][..self.kept].copy_from_slice(&kept[..self.kept]);
        rows.recover(&mut values);
        values
    }

    fn hand_down(&self, side: usize, values: &[f64]) -> Vec<f64> {
        let Parts::Halves(halves) = &self.parts else { unreachable!("a leaf hands nothing down") };
        halves[side].1.iter().map(|&slot| values[slot as usize]).collect()
    }
}
