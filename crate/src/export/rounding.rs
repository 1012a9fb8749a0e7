//! How numbers, matrices and their bounds are rounded for print.

use crate::tensor::Tensor;
use std::ops::Range;

/// To a whole number.
pub type Rounding = fn(f64) -> f64;
/// Roundings that keep a bound one, and that do not move an exact value for its rounding noise.
pub const DOWN: Rounding = |value| (value + 1e-4).floor();
pub const UP: Rounding = |value| (value - 1e-4).ceil();

/// Further digits of a number are rounding.
const MOST_DIGITS: i32 = 15;

/// The decimals and the power of ten that give a number of some size its digits. All entries of a matrix take those of
/// the largest, so that rounding noise reads as zero.
#[derive(Clone, Copy)]
pub struct Notation {
    pub(super) exponent: i32,
    decimals: i32,
}

impl Notation {
    /// Sizes whose own exponent is among the `plain` ones are written without one.
    pub fn new(size: f64, digits: i32, plain: Range<i32>) -> Self {
        if size == 0.0 {
            return Self { exponent: 0, decimals: 0 };
        }
        let own = size.log10().floor() as i32;
        let exponent = if plain.contains(&own) { 0 } else { own };
        Self { exponent, decimals: digits - 1 - own + exponent }
    }

    pub(super) fn in_print(size: f64, digits: i32) -> Self {
        Self::new(size, digits, -2..digits)
    }

    pub(super) fn mantissa(self, value: f64, round: Rounding) -> String {
        let unit = 10_f64.powi(self.decimals);
        // Adding zero takes the sign from −0.
        let shown = round(value / 10_f64.powi(self.exponent) * unit) / unit + 0.0;
        format!("{shown:.0$}", self.decimals as usize)
    }

    pub fn with_exponent(self, value: f64, round: Rounding) -> String {
        let mantissa = self.mantissa(value, round);
        if self.exponent == 0 { mantissa } else { format!("{mantissa}e{}", self.exponent) }
    }
}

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
