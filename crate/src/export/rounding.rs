//! How a matrix and its bounds are rounded for print.

use crate::tensor::Tensor;

/// To a whole number.
pub type Rounding = fn(f64) -> f64;
/// Roundings that keep a bound one, and that do not move an exact value for its rounding noise.
pub const DOWN: Rounding = |value| (value + 1e-4).floor();
pub const UP: Rounding = |value| (value - 1e-4).ceil();

/// Further digits of a number are rounding.
const MOST_DIGITS: i32 = 15;

/// The diagonal, at the place that gives the largest entry its `digits`.
fn diagonal(matrix: Tensor, digits: i32, round: Rounding) -> Vec<f64> {
    let place = 10_f64.powf(matrix.largest_entry().log10().floor() + f64::from(1 - digits));
    (0..matrix.size()).map(|axis| round(matrix[(axis, axis)] / place) * place).collect()
}

/// The fewest digits, from `least` on, with which a matrix is not printed outside its printed bounds. Each pair of a
/// lower and an upper bound has `bound_digits`. `half_trace` is a pair of bounds for half the trace.
#[doc(hidden)]
pub fn digits_within(
    matrix: Tensor,
    least: i32,
    bounds: &[[Tensor; 2]],
    half_trace: Option<[f64; 2]>,
    bound_digits: i32,
) -> i32 {
    // Equal decimals can differ in their last bits.
    let is_between =
        |value: f64, lower: f64, upper: f64| lower <= value * (1.0 + 1e-14) && value <= upper * (1.0 + 1e-14);
    let printed =
        |[lower, upper]: [Tensor; 2]| [diagonal(lower, bound_digits, DOWN), diagonal(upper, bound_digits, UP)];
    let is_within = |&digits: &i32| {
        let shown = diagonal(matrix, digits, f64::round);
        let holds = |[lower, upper]: [Vec<f64>; 2]| {
            (0..shown.len()).all(|axis| is_between(shown[axis], lower[axis], upper[axis]))
        };
        let of_trace = half_trace.map(|pair| printed(pair.map(|bound| bound * Tensor::identity(2))));
        bounds.iter().copied().map(printed).all(holds)
            && of_trace.is_none_or(|[lower, upper]| is_between(shown[0].midpoint(shown[1]), lower[0], upper[0]))
    };
    (least..=MOST_DIGITS).find(is_within).unwrap_or(bound_digits)
}
