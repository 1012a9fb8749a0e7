//! Conjugate gradients made flexible, after Notay: each direction is made conjugate to the last by hand.
//!
//! It needs neither symmetry nor an exact preconditioner, only a skew part that is moderate, and it keeps few vectors.
//! Unlike GMRES it measures the residual by the preconditioner, which for a fourth-order problem is the only norm that
//! says how large the error is.

use super::{Ending, Operator};
use crate::linalg::kernel::Quad;

/// The rate of the first steps says little of the later ones.
const STEPS_ON_TRUST: usize = 8;

/// A vector, and its product with the matrix.
struct Direction {
    vector: Vec<Quad>,
    image: Vec<Quad>,
}

/// Improves `solution` and the `residual` that it leaves, until the error's energy norm is below `tolerance`. It gives
/// up as soon as its rate shows that `most_steps` will not do.
pub(crate) fn conjugate_directions(
    operator: &mut dyn Operator<Quad>,
    residual: &mut [Quad],
    solution: &mut [Quad],
    tolerance: f64,
    most_steps: usize,
) -> Ending {
    let zeros = || vec![Quad::default(); solution.len()];
    let [mut new, mut last] = [(); 2].map(|()| Direction { vector: zeros(), image: zeros() });
    // The first step has only zeros to be conjugate to, for which any energy will do.
    let (mut sizes, mut energy) = (Vec::new(), 1.0);
    loop {
        operator.precondition(residual, &mut new.vector);
        operator.apply(&new.vector, &mut new.image);
        let [own, last_with_new, new_with_last, work] = products(&new, &last, residual);

        // The preconditioned residual is about the error. Its energy cannot vanish by a chance cancellation.
        let size = own.abs().sqrt();
        sizes.push(size);

        let part = last_with_new / energy;
        energy = own - part * new_with_last;
        let is_positive = energy > 0.0 && energy.is_finite();
        if is_positive {
            step(&new, part, &mut last, work / energy, solution, residual);
        }
        if size <= tolerance || !is_positive || !may_reach(&sizes, tolerance, most_steps) {
            return Ending { steps: sizes.len(), residual: size, has_converged: size <= tolerance };
        }
    }
}

/// In one pass: new · A new, last · A new, new · A last, and new · residual.
#[inline(never)]
fn products(new: &Direction, last: &Direction, residual: &[Quad]) -> [f64; 4] {
    let mut sums = [[0.0; 4]; 4];
    let (news, lasts) = (new.vector.iter().zip(&new.image), last.vector.iter().zip(&last.image));
    for (((new, new_image), (last, last_image)), residual) in news.zip(lasts).zip(residual) {
        let factors = [(new, new_image), (last, new_image), (new, last_image), (new, residual)];
        for (sum, (Quad(first), Quad(second))) in sums.iter_mut().zip(factors) {
            *sum = [0, 1, 2, 3].map(|slot| sum[slot] + first[slot] * second[slot]);
        }
    }
    sums.map(|slots| slots.into_iter().sum())
}

/// In one pass: the direction becomes the `new` one less a `part` of the `last`, and the solution goes a `length` along it.
#[inline(never)]
fn step(new: &Direction, part: f64, last: &mut Direction, length: f64, solution: &mut [Quad], residual: &mut [Quad]) {
    let moves = [(&new.vector, &mut last.vector, length, solution), (&new.image, &mut last.image, -length, residual)];
    for (new, last, length, target) in moves {
        for ((Quad(new), Quad(last)), Quad(target)) in new.iter().zip(last).zip(target) {
            *last = [0, 1, 2, 3].map(|slot| new[slot] - part * last[slot]);
            *target = [0, 1, 2, 3].map(|slot| target[slot] + length * last[slot]);
        }
    }
}

/// Whether the rate over the later half of the steps would bring their `sizes` to the `tolerance` in time.
fn may_reach(sizes: &[f64], tolerance: f64, most_steps: usize) -> bool {
    let (steps, last) = (sizes.len(), sizes[sizes.len() - 1]);
    let later = steps / 2;
    let fall = last / sizes[steps - 1 - later];
    let stretches = (most_steps.saturating_sub(steps)) as f64 / later as f64;
    steps < STEPS_ON_TRUST || last * fall.powf(stretches) <= tolerance
}
