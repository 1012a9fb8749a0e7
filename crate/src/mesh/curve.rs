//! Straight lines, and arcs of ellipses and parabolas, in one form.

use super::{Point, bounding_box, cross, distance, dot, midpoint, minus, toward};
use crate::sorting::Sorting;
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_PI_4;

/// How a curve leaves its chord. It is the same in both directions, and zero for a straight line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bend {
    /// From the middle of the chord to the middle of the curve.
    pub bulge: Point,
    /// The curve is an affine image of a circle's arc of this angle. Zero makes it a parabola.
    pub angle: f64,
}

impl Bend {
    pub fn is_straight(&self) -> bool {
        self.bulge == [0.0; 2]
    }

    /// The bulge of the parabola that encloses the same area, so that a curved mesh has exact volume fractions.
    pub fn of_parabola(&self) -> Point {
        let square = self.angle * self.angle;
        self.bulge.map(|part| part * (1.0 + square / 80.0 + square * square * 11.0 / 26880.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub ends: [Point; 2],
    pub bend: Bend,
}

impl Curve {
    pub fn straight(from: Point, to: Point) -> Self {
        Self { ends: [from, to], bend: Bend::default() }
    }

    pub fn polygon(corners: &[Point]) -> impl Iterator<Item = Self> {
        (0..corners.len()).map(|index| Self::straight(corners[index], corners[(index + 1) % corners.len()]))
    }

    /// An ellipse in eight arcs, from the end of its first semi-axis towards that of its second.
    pub fn ellipse(center: Point, [first, second]: [Point; 2]) -> impl Iterator<Item = Self> {
        let at = move |eighths: f64| {
            let (sine, cosine) = (eighths % 8.0 * FRAC_PI_4).sin_cos();
            [0, 1].map(|axis| center[axis] + cosine * first[axis] + sine * second[axis])
        };
        (0..8).map(f64::from).map(move |start| {
            let ends = [at(start), at(start + 1.0)];
            Self { ends, bend: Bend { bulge: minus(at(start + 0.5), midpoint(ends[0], ends[1])), angle: FRAC_PI_4 } }
        })
    }

    /// Scaled about the origin, then shifted.
    pub fn moved(&self, scale: f64, shift: Point) -> Self {
        Self {
            ends: self.ends.map(|end| [0, 1].map(|axis| scale * end[axis] + shift[axis])),
            bend: Bend { bulge: self.bend.bulge.map(|part| scale * part), ..self.bend },
        }
    }

    pub fn chord(&self) -> Point {
        minus(self.ends[1], self.ends[0])
    }

    /// Of the chord.
    pub fn length(&self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }

    /// For `t` from 0 to 1.
    pub fn point(&self, t: f64) -> Point {
        let Bend { bulge, angle } = self.bend;
        let ratio = |part: f64, angle: f64| if angle == 0.0 { part } else { (part * angle).sin() / angle.sin() };
        let base = toward(self.ends[0], self.ends[1], (1.0 + ratio(2.0 * t - 1.0, angle / 2.0)) / 2.0);
        let out = ratio(2.0 * t, angle / 4.0) * ratio(2.0 - 2.0 * t, angle / 4.0);
        [0, 1].map(|axis| base[axis] + out * bulge[axis])
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        let ends = [from, to].map(|t| self.point(t));
        if self.bend.is_straight() {
            return Self { ends, bend: self.bend };
        }
        let bulge = minus(self.point((from + to) / 2.0), midpoint(ends[0], ends[1]));
        Self { ends, bend: Bend { bulge, angle: self.bend.angle * (to - from) } }
    }

    /// Nearly the direction in which the curve leaves one of its ends.
    pub fn heading(&self, end: usize) -> Point {
        [0, 1].map(|axis| self.ends[1 - end][axis] - self.ends[end][axis] + 4.0 * self.bend.bulge[axis])
    }

    /// Nearly the angle through which the tangent turns.
    pub fn turn(&self) -> f64 {
        let (first, second) = (self.heading(0), self.heading(1));
        cross(first, second).abs().atan2(-dot(first, second))
    }

    /// The points at this distance to the right and to the left of its middle.
    pub fn flanks(&self, distance: f64) -> [Point; 2] {
        let (middle, along) = (self.point(0.5), self.chord().map(|part| part * distance / self.length()));
        [-1.0, 1.0].map(|sign| [middle[0] - sign * along[1], middle[1] + sign * along[0]])
    }

    /// A box that holds the curve and all within `margin` of it.
    pub fn bounds(&self, margin: f64) -> [Point; 2] {
        let [from, to] = self.ends;
        let raised = |end: Point| [0, 1].map(|axis| end[axis] + self.bend.bulge[axis]);
        let [low, high] = bounding_box(&[from, to, raised(from), raised(to)]);
        [low.map(|least| least - margin), high.map(|most| most + margin)]
    }

    /// `point` from the middle of the chord, in half chords and bulges, and the length of a bulge across the chord.
    fn coordinates(&self, point: Point) -> ([f64; 2], f64) {
        let (half, offset) = (self.chord().map(|part| part / 2.0), minus(point, midpoint(self.ends[0], self.ends[1])));
        let across = if self.bend.is_straight() { [-half[1], half[0]] } else { self.bend.bulge };
        let area = cross(half, across);
        ([cross(offset, across) / area, cross(half, offset) / area], area / (self.length() / 2.0))
    }

    /// Close to the curve, or its continuation, about the distance to its left.
    fn offset(&self, point: Point) -> f64 {
        let (([along, out], height), cosine) = (self.coordinates(point), (self.bend.angle / 2.0).cos());
        if self.bend.is_straight() {
            return height * out;
        }
        height * ((along * along - 1.0) * (1.0 + cosine) + out * (2.0 * cosine + out * (1.0 - cosine))) / 2.0
    }

    /// The `t` of `point`, if it is within `tolerance` of the curve.
    pub fn place_of(&self, point: Point, tolerance: f64) -> Option<f64> {
        let (along, half) = (self.coordinates(point).0[0].clamp(-1.0, 1.0), self.bend.angle / 2.0);
        let t = (1.0 + if half == 0.0 { along } else { (along * half.sin()).asin() / half }) / 2.0;
        (distance(self.point(t), point) <= tolerance).then_some(t)
    }

    /// Where this curve crosses or touches the other's continuation. None if it runs along it.
    pub fn meetings(&self, other: &Self, tolerance: f64) -> Vec<Point> {
        let offset = |t: f64| other.offset(self.point(t));
        let steps = if self.bend.is_straight() && other.bend.is_straight() { 1 } else { 8 };
        let mut samples: Vec<_> =
            (0..=steps).map(|k| f64::from(k) / f64::from(steps)).map(|t| (t, offset(t))).collect();
        if samples.iter().all(|sample| sample.1.abs() <= tolerance) {
            return Vec::new();
        }
        // Between two samples a curve may dip across and come back, so the turning points are samples too.
        let slope = |t: f64| offset(t + 1e-5) - offset(t - 1e-5);
        let turns = samples.windows(2).filter_map(|pair| root(slope, pair[0].0, pair[1].0).filter(|_| steps > 1));
        let turns: Vec<_> = turns.map(|t| (t, offset(t))).collect();
        let mut found: Vec<f64> = turns.iter().filter(|turn| turn.1.abs() <= tolerance).map(|turn| turn.0).collect();
        samples.extend(turns);
        samples.retain(|sample| sample.1.abs() > tolerance);
        samples.sort_by_number(|sample| sample.0);
        found.extend(samples.windows(2).filter_map(|pair| root(offset, pair[0].0, pair[1].0)));
        found.into_iter().map(|t| self.point(t)).collect()
    }
}

/// By bisection, if `function` has other signs at the two ends.
fn root(function: impl Fn(f64) -> f64, mut from: f64, mut to: f64) -> Option<f64> {
    let starts_below = function(from) < 0.0;
    if starts_below == (function(to) < 0.0) {
        return None;
    }
    for _ in 0..52 {
        let middle = (from + to) / 2.0;
        *(if (function(middle) < 0.0) == starts_below { &mut from } else { &mut to }) = middle;
    }
    Some(from)
}
