//! What is certain of a function over a whole patch, without sampling it: its range, and how much of it samples can miss.
//!
//! Beside its range, each value is known as an affine function with a bounded remainder. That keeps y1 + y2 tight along
//! a slanted edge, where intervals alone know only a box.

use super::interval::{Interval, product};

/// Of a function on a convex patch with four corners, some of which may coincide.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    pub range: Interval,
    /// The function is within this of one that changes slowly enough for a few samples to show it.
    pub unseen: f64,
    /// Whether it may jump or kink in the patch.
    pub breaks: bool,
    /// The values at the corners of an affine function, from which it differs by at most `slack`.
    affine: [f64; 4],
    slack: f64,
}

/// What a differentiable function of one variable does over the range of its argument.
pub(super) struct Stretch {
    pub range: Interval,
    pub slope: Interval,
    /// Its value in the middle of the argument's range.
    pub middle: f64,
    /// Whether the argument's range is too short for a wave, a peak or a steep step.
    pub is_gentle: bool,
}

impl Enclosure {
    pub(super) fn affine(corners: [f64; 4]) -> Self {
        Self { range: Interval::around(corners), unseen: 0.0, breaks: false, affine: corners, slack: 0.0 }
    }

    pub(super) fn constant(value: f64) -> Self {
        Self::affine([value; 4])
    }

    /// Of a function of which only the range is known.
    pub(super) fn somewhere_in(range: Interval, unseen: f64, breaks: bool) -> Self {
        Self { range, unseen, breaks, affine: [range.middle(); 4], slack: range.width() / 2.0 }.tightened()
    }

    /// Of a function that may jump anywhere within its range.
    pub(super) fn jumping(range: Interval) -> Self {
        Self::somewhere_in(range, range.width(), true)
    }

    /// Lets each description correct the other.
    fn tightened(mut self) -> Self {
        // The affine part is a sum of a few rounded terms.
        const ROUNDING: f64 = 4.0 * f64::EPSILON;
        let corners = Interval::around(self.affine);
        let slack = self.slack + ROUNDING * corners.abs().high;
        if slack.is_finite() {
            self.range = self.range.within(corners + Interval::between(-slack, slack));
        } else {
            self.affine = [self.range.middle(); 4];
            self.slack = self.range.width() / 2.0;
        }
        self.unseen = self.unseen.min(self.range.width());
        self.breaks &= self.range.width() > 0.0;
        self
    }

    pub(super) fn negated(self) -> Self {
        Self { range: -self.range, affine: self.affine.map(|value| -value), ..self }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let sum = Self {
            range: self.range + other.range,
            unseen: self.unseen + other.unseen,
            breaks: self.breaks || other.breaks,
            affine: std::array::from_fn(|corner| self.affine[corner] + other.affine[corner]),
            slack: self.slack + other.slack,
        };
        sum.tightened()
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    /// With middles m and n, ab = mb + na − mn + (a − m)(b − n).
    pub(super) fn times(self, other: Self) -> Self {
        let [m, n] = [self, other].map(|factor| factor.range.middle());
        let result = Self {
            range: self.range * other.range,
            unseen: product(self.unseen, other.range.abs().high) + product(other.unseen, self.range.abs().high),
            breaks: self.breaks || other.breaks,
            affine: std::array::from_fn(|corner| m * (other.affine[corner] - n) + n * self.affine[corner]),
            slack: m.abs() * other.slack + n.abs() * self.slack + self.range.width() * other.range.width() / 4.0,
        };
        result.tightened()
    }

    pub(super) fn squared(self) -> Self {
        Self { range: self.range.square(), ..self.times(self) }.tightened()
    }

    /// A function of this one, by the mean value theorem.
    pub(super) fn through(self, Stretch { range, slope, middle, is_gentle }: Stretch) -> Self {
        let (center, typical_slope) = (self.range.middle(), slope.middle());
        let result = Self {
            range,
            unseen: if is_gentle { product(self.unseen, slope.abs().high) } else { range.width() },
            breaks: self.breaks,
            affine: self.affine.map(|value| middle + typical_slope * (value - center)),
            slack: typical_slope.abs() * self.slack + slope.width() * self.range.width() / 4.0,
        };
        result.tightened()
    }
}
