//! Saad and Schultz's GMRES, preconditioned on the right, for an operator that is not symmetric.

use super::Operator;
use super::vectors::{add, dot, norm};

/// It starts afresh when its basis has this many numbers, but after no fewer than 12 steps and no more than 40.
const MOST_STORED: usize = 1 << 23;

/// Improves `solution`, which leaves this `residual`, up to the next restart. Returns the number of steps.
pub(super) fn cycle(
    operator: &mut dyn Operator,
    residual: Vec<f64>,
    solution: &mut [f64],
    tolerance: f64,
    most_steps: usize,
) -> usize {
    let most_steps = most_steps.min((MOST_STORED / solution.len()).clamp(12, 40));
    let mut basis: Vec<Vec<f64>> = Vec::new();
    // Of the Hessenberg matrix, which Givens rotations keep triangular.
    let mut columns = Vec::new();
    let mut rotations: Vec<[f64; 2]> = Vec::new();
    let mut next = residual;
    let mut length = norm(&next);
    // The right side of the least-squares problem. Its last entry is the residual's norm.
    let mut right = vec![length];
    let mut correction = vec![0.0; solution.len()];
    while basis.len() < most_steps && right[basis.len()].abs() > tolerance {
        let last = basis.len();
        basis.push(next.iter().map(|entry| entry / length).collect());
        operator.precondition(&basis[last], &mut correction);
        operator.apply(&correction, &mut next);
        let orthogonalise = |earlier: &Vec<f64>| {
            let part = dot(earlier, &next);
            add(&mut next, -part, earlier);
            part
        };
        let mut column: Vec<f64> = basis.iter().map(orthogonalise).collect();
        length = norm(&next);
        for (i, [cos, sin]) in rotations.iter().enumerate() {
            (column[i], column[i + 1]) = (cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]);
        }
        let pivot = column[last].hypot(length);
        let [cos, sin] = [column[last] / pivot, length / pivot];
        column[last] = pivot;
        right.push(-sin * right[last]);
        right[last] *= cos;
        rotations.push([cos, sin]);
        columns.push(column);
    }
    let mut combination = next;
    combination.fill(0.0);
    for (j, column) in columns.iter().enumerate().rev() {
        let weight = right[j] / column[j];
        add(&mut right[..j], -weight, column);
        add(&mut combination, weight, &basis[j]);
    }
    operator.precondition(&combination, &mut correction);
    add(solution, 1.0, &correction);
    basis.len()
}
