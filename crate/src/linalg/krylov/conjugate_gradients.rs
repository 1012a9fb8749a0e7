//! Hestenes and Stiefel's method, for a symmetric operator. It may be singular, if the load is in its range.

use super::vectors::{Lanes, combine, dot_by_lane};
use super::{Ending, Operator};
use std::array::from_fn;

/// When to stop.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// When the residual's norm is below this.
    Residual(f64),
    /// For two problems whose entries take turns in each vector, and whose energies are at first the `initial` ones.
    /// Each stops when two steps have lowered its energy by less than the share `tolerance`.
    Energies { initial: [f64; 2], tolerance: f64 },
}

impl Goal {
    /// A scalar product of each problem, in each of that problem's lanes.
    fn product(self, first: &[f64], second: &[f64]) -> Lanes {
        let sums = dot_by_lane(first, second);
        match self {
            Self::Residual(_) => [sums.into_iter().sum(); 4],
            Self::Energies { .. } => from_fn(|lane| sums[lane % 2] + sums[lane % 2 + 2]),
        }
    }
}

/// Improves `solution`, which leaves this `residual`.
pub(crate) fn conjugate_gradients(
    operator: &mut dyn Operator,
    mut residual: Vec<f64>,
    solution: &mut [f64],
    goal: Goal,
    most_steps: usize,
) -> Ending {
    const WHOLE: Lanes = [1.0; 4];
    let mut direction = vec![0.0; solution.len()];
    // It holds the preconditioned residual, and then the image of the direction.
    let mut work = vec![0.0; solution.len()];
    let mut square = [0.0; 4];
    let mut is_open = [true; 4];
    // By how much the energy fell in the last step, and in all.
    let mut last_fall = [f64::INFINITY; 4];
    let mut whole_fall = [0.0; 4];
    let mut steps = 0;
    loop {
        operator.precondition(&residual, &mut work);
        let square_before = std::mem::replace(&mut square, goal.product(&residual, &work));
        let size = square[0].max(square[1]).sqrt();
        let has_converged = matches!(goal, Goal::Residual(tolerance) if size <= tolerance);
        if has_converged || steps == most_steps || !size.is_finite() {
            return Ending { steps, residual: size, has_converged };
        }
        steps += 1;
        let open = is_open.map(f64::from);
        let kept = quotient(square, square_before);
        combine(from_fn(|lane| open[lane] * kept[lane]), &mut direction, open, &work);
        operator.apply(&direction, &mut work);
        let length = quotient(square, goal.product(&direction, &work));
        combine(WHOLE, solution, length, &direction);
        combine(WHOLE, &mut residual, length.map(|length| -length), &work);

        if let Goal::Energies { initial, tolerance } = goal {
            for lane in 0..4 {
                let fall = length[lane] * square[lane];
                whole_fall[lane] += fall;
                is_open[lane] = last_fall[lane] + fall > tolerance * (initial[lane % 2] - whole_fall[lane]).abs();
                last_fall[lane] = fall;
            }
            if is_open == [false; 4] {
                return Ending { steps, residual: size, has_converged: true };
            }
        }
    }
}

/// Zero unless both are positive: where the load is only rounding, steps would go along the null space without end.
fn quotient(above: Lanes, below: Lanes) -> Lanes {
    from_fn(|lane| if above[lane] > 0.0 && below[lane] > 0.0 { above[lane] / below[lane] } else { 0.0 })
}
