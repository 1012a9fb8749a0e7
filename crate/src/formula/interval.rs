//! Interval arithmetic: from the ranges of the operands, a range that holds the result.
//!
//! Ends are rounded to nearest, as the formula's own values are, so a range may be short by a rounding error.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::{Add, Mul, Neg, Sub};

/// All numbers from `low` to `high`. Neither is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// The ends may come in either order. If one is NaN, nothing is known.
    pub fn between(a: f64, b: f64) -> Self {
        if a.is_nan() || b.is_nan() { Self::ALL } else { Self { low: a.min(b), high: a.max(b) } }
    }

    pub fn point(value: f64) -> Self {
        Self::between(value, value)
    }

    pub fn around([a, b, c, d]: [f64; 4]) -> Self {
        Self::between(a, b).hull(Self::between(c, d))
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part that lies in `other`. If there is none, which only rounding brings about, the whole.
    pub fn within(self, other: Self) -> Self {
        let common = Self { low: self.low.max(other.low), high: self.high.min(other.high) };
        if common.low <= common.high { common } else { self }
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn width(self) -> f64 {
        if self.low == self.high { 0.0 } else { self.high - self.low }
    }

    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// Whether a singularity at zero is too far away to make a function steep here.
    pub fn stays_clear_of_zero(self) -> bool {
        /// Three Gauss points integrate a reciprocal over such a range to 0.2%.
        const LARGEST_RATIO: f64 = 4.0;
        let size = self.abs();
        size.high <= LARGEST_RATIO * size.low
    }

    /// The image under a function that only rises or only falls.
    pub fn map(self, monotone: impl Fn(f64) -> f64) -> Self {
        Self::between(monotone(self.low), monotone(self.high))
    }

    pub fn abs(self) -> Self {
        let ends = self.map(f64::abs);
        if self.contains(0.0) { Self { low: 0.0, ..ends } } else { ends }
    }

    pub fn square(self) -> Self {
        self.abs().map(|value| value * value)
    }

    pub fn recip(self) -> Self {
        if self.low == 0.0 && self.high > 0.0 {
            Self { low: self.high.recip(), high: f64::INFINITY }
        } else if self.contains(0.0) {
            Self::ALL
        } else {
            self.map(f64::recip)
        }
    }

    pub fn sin(self) -> Self {
        self.wave(f64::sin, FRAC_PI_2)
    }

    pub fn cos(self) -> Self {
        self.wave(f64::cos, 0.0)
    }

    /// The image under a sine wave that has a crest at `crest`.
    fn wave(self, function: fn(f64) -> f64, crest: f64) -> Self {
        if self.width() >= TAU {
            return Self { low: -1.0, high: 1.0 };
        }
        let meets = |angle: f64| ((self.low - angle) / TAU).ceil() <= (self.high - angle) / TAU;
        let ends = self.map(function);
        Self { low: if meets(crest + PI) { -1.0 } else { ends.low }, high: if meets(crest) { 1.0 } else { ends.high } }
    }
}

/// A product of bounds, in which zero times an infinite bound is zero.
pub(super) fn product(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::between(self.low + other.low, self.high + other.high)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let with = |end: f64| other.map(|other| product(end, other));
        with(self.low).hull(with(self.high))
    }
}
