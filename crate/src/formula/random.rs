//! The random fields of formulas. Each is a pure function of its seed and its arguments, and so needs no storage.

use super::enclosure::Enclosure;
use super::interval::Interval;
use crate::chance::Chance;
use serde::{Deserialize, Serialize};
use std::f64::consts::{E, FRAC_2_SQRT_PI};
use std::ops::Range;

/// `noise` is white noise on a lattice, smoothed by the kernel exp(−2r²), which makes its covariance exp(−r²). At this
/// spacing the lattice changes the variance from place to place by 2e-4.
const SPACING: f64 = 0.5;
/// The lattice points that count along each axis. At the first that is left out, the kernel is below 2e-8.
const REACH: usize = 12;
/// One over the sum of the squares of the weights along an axis.
const NORMALISER: f64 = SPACING * FRAC_2_SQRT_PI;
/// Bounds on `noise` and on its second derivatives, at eight standard deviations.
const LARGEST: f64 = 8.0;
const LARGEST_CURVATURE: f64 = 28.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Distribution {
    /// `random`: uniform on (0, 1), and constant on each unit square.
    Uniform,
    /// `noise`, differentiated so many times by each argument.
    Gaussian([u8; 3]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct RandomField {
    pub distribution: Distribution,
    pub seed: u64,
    /// Whether it has a third argument.
    pub is_spatial: bool,
}

/// The white noise round one square of the lattice.
#[derive(Clone, Copy)]
struct Patch {
    square: [i64; 2],
    rows: [[f64; REACH]; REACH],
}

impl RandomField {
    pub const RANDOM: Self = Self { distribution: Distribution::Uniform, seed: 1, is_spatial: false };
    pub const NOISE: Self = Self { distribution: Distribution::Gaussian([0; 3]), ..Self::RANDOM };

    pub fn in_space(self) -> Self {
        Self { is_spatial: true, ..self }
    }

    pub fn jumps(self) -> bool {
        self.distribution == Distribution::Uniform
    }

    /// By one of its arguments, wherever there is a derivative. None stands for zero.
    pub fn derivative(self, argument: usize) -> Option<Self> {
        let Distribution::Gaussian(mut orders) = self.distribution else { return None };
        orders[argument] += 1;
        Some(Self { distribution: Distribution::Gaussian(orders), ..self })
    }

    pub fn apply(self, [a, b, c]: [f64; 3]) -> f64 {
        let mut value = [0.0];
        self.apply_all(&mut value, [&[a], &[b], &[c]]);
        value[0]
    }

    pub fn apply_all(self, out: &mut [f64], [a, b, c]: [&[f64]; 3]) {
        let chance = Chance::new(self.seed).branch(self.jumps().into());
        let mut sheet = Sheet::new(chance);
        // A field of space is made of fields of the plane, one for each layer of its lattice.
        let mut sheets: Vec<Option<(i64, Sheet)>> = vec![None; if self.is_spatial { REACH } else { 0 }];
        for (out, ((&a, &b), &c)) in out.iter_mut().zip(a.iter().zip(b).zip(c)) {
            *out = match self.distribution {
                _ if !(a.is_finite() && b.is_finite() && c.is_finite()) => f64::NAN,
                Distribution::Uniform => {
                    let of_layer = if self.is_spatial { chance.branch(c.floor() as i64) } else { chance };
                    of_layer.branch(b.floor() as i64).branch(a.floor() as i64).uniform().max(f64::MIN_POSITIVE)
                }
                Distribution::Gaussian(orders) if !self.is_spatial => sheet.smoothed([a, b], orders),
                Distribution::Gaussian(orders) => {
                    let first = first_in_reach((c / SPACING).floor() as i64);
                    let of_layer = |(offset, weight): (i64, f64)| {
                        let layer = first.wrapping_add(offset);
                        let slot = &mut sheets[layer.rem_euclid(REACH as i64) as usize];
                        slot.take_if(|(held, _)| *held != layer);
                        weight
                            * slot
                                .get_or_insert_with(|| (layer, Sheet::new(chance.branch(layer))))
                                .1
                                .smoothed([a, b], orders)
                    };
                    (0..).zip(kernel(c, orders[2])).map(of_layer).sum::<f64>() * NORMALISER.sqrt()
                }
            };
        }
    }

    pub fn enclose(self, arguments: [Enclosure; 3]) -> Enclosure {
        let middle = arguments.map(|argument| argument.range.middle());
        let at_middle = |field: Option<Self>| field.map_or(0.0, |field| field.apply(middle));
        let Distribution::Gaussian(orders) = self.distribution else {
            let is_within_a_square = arguments.iter().all(|argument| argument.range.map(f64::floor).width() == 0.0);
            return match is_within_a_square {
                true => Enclosure::constant(at_middle(Some(self))),
                false => Enclosure::jumping(Interval::between(0.0, 1.0)),
            };
        };
        // No derivative that a formula can hold is more than four times as large as the one before it.
        let growth = 4_f64.powi(orders.into_iter().map(i32::from).sum());
        let whole = Interval::between(-growth * LARGEST, growth * LARGEST);
        let breaks = arguments.iter().any(|argument| argument.breaks);
        let radius = arguments.iter().map(|argument| argument.range.width()).sum::<f64>() / 2.0;
        if radius > SPACING {
            return Enclosure::somewhere_in(whole, whole.width(), breaks);
        }
        // Taylor's formula about the middle.
        let remainder = growth * LARGEST_CURVATURE * radius * radius / 2.0;
        let value = at_middle(Some(self));
        let mut sum = Enclosure::somewhere_in(Interval::between(value - remainder, value + remainder), 0.0, breaks);
        for (index, argument) in arguments.into_iter().enumerate().filter(|(_, own)| own.range.width() > 0.0) {
            let slope = Enclosure::constant(at_middle(self.derivative(index)));
            sum = sum.plus(argument.minus(Enclosure::constant(middle[index])).times(slope));
        }
        if arguments.iter().any(|argument| argument.unseen > 0.0) {
            sum.unseen = sum.range.width();
        }
        sum
    }
}

/// White noise on the lattice of a plane.
#[derive(Clone)]
struct Sheet {
    chance: Chance,
    /// Neighbouring squares have different places here, so that the points of a triangle draw each patch once.
    patches: [Option<Patch>; 4],
}

impl Sheet {
    fn new(chance: Chance) -> Self {
        Self { chance, patches: [None; 4] }
    }

    fn smoothed(&mut self, point: [f64; 2], orders: [u8; 3]) -> f64 {
        let square = point.map(|argument| (argument / SPACING).floor() as i64);
        let place = (2 * (square[1] & 1) + (square[0] & 1)) as usize;
        if self.patches[place].as_ref().is_none_or(|patch| patch.square != square) {
            let nearest = self
                .patches
                .iter()
                .flatten()
                .max_by_key(|patch| patch.shared_with(square).iter().map(Range::len).product::<usize>());
            self.patches[place] = Some(Patch::new(self.chance, square, nearest));
        }
        self.patches[place].as_ref().expect("it was just drawn").smoothed(point, orders)
    }
}

/// Along one axis, of the lattice points that count in this square.
fn first_in_reach(square: i64) -> i64 {
    square.wrapping_sub(REACH as i64 / 2 - 1)
}

impl Patch {
    /// It takes over what a `near` one has drawn already.
    fn new(chance: Chance, square: [i64; 2], near: Option<&Self>) -> Self {
        let first = square.map(first_in_reach);
        let mut patch = Self { square, rows: [[0.0; REACH]; REACH] };
        let [columns, rows] = near.map_or([0..0, 0..0], |near| patch.shared_with(near.square));
        if let Some(near) = near {
            let [its_columns, its_rows] = near.shared_with(square);
            for (own, its) in patch.rows[rows.clone()].iter_mut().zip(&near.rows[its_rows]) {
                own[columns.clone()].copy_from_slice(&its[its_columns.clone()]);
            }
        }
        for (row, values) in patch.rows.iter_mut().enumerate() {
            let known = if rows.contains(&row) { columns.clone() } else { 0..0 };
            let of_row = chance.branch(first[1].wrapping_add(row as i64));
            for missing in [0..known.start, known.end..REACH] {
                let mut pair = [0.0; 2];
                for offset in missing.clone() {
                    let column = first[0].wrapping_add(offset as i64);
                    if offset == missing.start || column & 1 == 0 {
                        pair = of_row.branch(column >> 1).remembered_normals();
                    }
                    values[offset] = pair[(column & 1) as usize];
                }
            }
        }
        patch
    }

    /// Those of its columns, and of its rows, that the patch of an `other` square has too.
    fn shared_with(&self, other: [i64; 2]) -> [Range<usize>; 2] {
        [0, 1].map(|axis| {
            let shift = other[axis].saturating_sub(self.square[axis]).clamp(-(REACH as i64), REACH as i64);
            shift.max(0) as usize..(REACH as i64 + shift.min(0)) as usize
        })
    }

    /// At a point of its square.
    fn smoothed(&self, point: [f64; 2], orders: [u8; 3]) -> f64 {
        let along = kernel(point[0], orders[0]);
        let up = kernel(point[1], orders[1]);
        let mut columns = [0.0; REACH];
        for (row, weight) in self.rows.iter().zip(up) {
            columns.iter_mut().zip(row).for_each(|(sum, value)| *sum += weight * value);
        }
        columns.iter().zip(along).map(|(sum, weight)| sum * weight).sum::<f64>() * NORMALISER
    }
}

/// The derivative of exp(−2t²) of this `order`, at the distances t of a `coordinate` from the lattice points round it.
fn kernel(coordinate: f64, order: u8) -> [f64; REACH] {
    let farthest = coordinate - SPACING * (coordinate / SPACING).floor() + SPACING * (REACH / 2 - 1) as f64;
    // Each weight follows from the one before, by a factor that itself falls by exp(4 SPACING²), which is e.
    let mut weight = (-2.0 * farthest * farthest).exp();
    let mut factor = (4.0 * SPACING * farthest - 2.0 * SPACING * SPACING).exp();
    let mut weights = [0.0; REACH];
    for own in &mut weights {
        *own = weight;
        weight *= factor;
        factor *= 1.0 / E;
    }
    // Hermite's recurrence.
    let mut before = [0.0; REACH];
    for lower in 0..order {
        for (index, (own, before)) in weights.iter_mut().zip(&mut before).enumerate() {
            let distance = farthest - SPACING * index as f64;
            (*before, *own) = (*own, -4.0 * (distance * *own + f64::from(lower) * *before));
        }
    }
    weights
}
