//! An axis's range and ticks. A *coordinate* is a value on a linear axis, and its logarithm on a log axis.

use std::ops::{Range, RangeInclusive};

/// Room at each end, as a share of the data's range.
const PADDING: f64 = 0.05;

pub struct Scale {
    pub range: Range<f64>,
    spacing: Spacing,
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    Decades,
    /// For a log axis whose values are all powers of two, as mesh widths are.
    Octaves,
}

#[derive(Debug, PartialEq)]
pub struct Tick {
    pub coordinate: f64,
    pub text: String,
    /// Raised after the text; often empty.
    pub exponent: String,
}

/// None for a value that the axis cannot show.
pub fn coordinate(value: Option<f64>, log: bool) -> Option<f64> {
    // The bound keeps differences of coordinates finite.
    value.map(|value| if log { value.log10() } else { value }).filter(|coordinate| coordinate.abs() < 1e300)
}

impl Scale {
    pub fn covering(coordinates: &[f64], log: bool) -> Self {
        let low = coordinates.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = coordinates.iter().copied().reduce(f64::max).unwrap_or(1.0);
        let magnitude = if log { 1.0 } else { low.abs().max(high.abs()) };
        // A spread as small as this is rounding, and must look flat.
        let flat = high - low <= (1e-9 * magnitude).max(1e-290);
        let padding = match flat {
            false => PADDING * (high - low),
            true if log || magnitude < 1e-280 => 1.0,
            true => 0.1 * magnitude,
        };
        let is_octave = |coordinate: &f64| {
            let octaves = coordinate / 2f64.log10();
            (octaves - octaves.round()).abs() < 1e-9
        };
        let spacing = match log {
            false => Spacing::Linear,
            true if !flat && !coordinates.is_empty() && coordinates.iter().all(is_octave) => Spacing::Octaves,
            true => Spacing::Decades,
        };
        Self { range: low - padding..high + padding, spacing }
    }

    /// At most `most` labelled ticks, or three.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let most = most.max(3);
        let Range { start, end } = self.range;
        match self.spacing {
            Spacing::Linear => round_numbers(start, end, most),
            Spacing::Octaves => self.powers(2, most),
            Spacing::Decades => {
                let candidates = [self.powers(10, most), self.within_decades(&[1, 2, 5]), self.within_decades(&[1, 3])];
                let enough = if end - start > 2.0 { 1 } else { 3 };
                candidates.into_iter().find(|ticks| (enough..=most).contains(&ticks.len())).unwrap_or_else(|| {
                    let ticks = round_numbers(
                        10f64.powf(start.clamp(-300.0, 300.0)),
                        10f64.powf(end.clamp(-299.0, 301.0)),
                        most,
                    );
                    let ticks = ticks.into_iter().map(|tick| Tick { coordinate: tick.coordinate.log10(), ..tick });
                    ticks.filter(|tick| self.range.contains(&tick.coordinate)).collect()
                })
            }
        }
    }

    /// The unlabelled lines of log paper, if an axis of this many pixels has room for them.
    pub fn minor_ticks(&self, pixels: f64) -> Vec<f64> {
        if self.spacing != Spacing::Decades || pixels / (self.range.end - self.range.start) < 45.0 {
            return Vec::new();
        }
        self.within_decades(&[1, 2, 3, 4, 5, 6, 7, 8, 9]).into_iter().map(|tick| tick.coordinate).collect()
    }

    fn powers(&self, base: u32, most: usize) -> Vec<Tick> {
        let unit = f64::from(base).log10();
        let exponents = whole_numbers(self.range.start / unit, self.range.end / unit);
        let stride = exponents.clone().count().div_ceil(most).max(1) as i64;
        let tick = |exponent: i64| Tick {
            coordinate: exponent as f64 * unit,
            text: base.to_string(),
            exponent: with_minus(exponent.to_string()),
        };
        exponents.filter(|exponent| exponent % stride == 0).map(tick).collect()
    }

    fn within_decades(&self, digits: &[i64]) -> Vec<Tick> {
        let tick = |digit: i64, exponent: i64| {
            let coordinate = (digit as f64).log10() + exponent as f64;
            self.range.contains(&coordinate).then(|| written(coordinate, digit, exponent, exponent))
        };
        let decades = whole_numbers(self.range.start - 1.0, self.range.end);
        decades.flat_map(|exponent| digits.iter().filter_map(move |&digit| tick(digit, exponent))).collect()
    }
}

fn whole_numbers(low: f64, high: f64) -> RangeInclusive<i64> {
    low.ceil() as i64..=high.floor() as i64
}

/// Multiples of the smallest step of 1, 2 or 5 times a power of ten that gives at most `most` ticks.
fn round_numbers(low: f64, high: f64, most: usize) -> Vec<Tick> {
    let exponent = ((high - low) / most as f64).log10().floor();
    let unit = 10f64.powf(exponent);
    let multiples = |step: i64| whole_numbers(low / unit / step as f64, high / unit / step as f64);
    let step = [1, 2, 5, 10].into_iter().find(|&step| multiples(step).count() <= most).unwrap_or(20);
    let (step_digit, shift) = if step >= 10 { (step / 10, 1) } else { (step, 0) };
    let magnitude = low.abs().max(high.abs()).log10().floor() as i64;
    let tick = |k: i64| written((k * step) as f64 * unit, k * step_digit, exponent as i64 + shift, magnitude);
    multiples(step).map(tick).collect()
}

/// The tick for `digits` × 10^`exponent`, with a power of ten split off if the axis's `magnitude` is far from 1.
fn written(coordinate: f64, digits: i64, exponent: i64, magnitude: i64) -> Tick {
    let plain = (-3..5).contains(&magnitude);
    let shift = if plain { exponent } else { exponent - magnitude };
    let decimals = (-shift).max(0) as usize;
    let mantissa = with_minus(format!("{:.decimals$}", digits as f64 * 10f64.powi(shift as i32)));
    match (plain, digits) {
        (_, 0) => Tick { coordinate, text: "0".into(), exponent: String::new() },
        (true, _) => Tick { coordinate, text: mantissa, exponent: String::new() },
        (false, _) => Tick { coordinate, text: mantissa + "×10", exponent: with_minus(magnitude.to_string()) },
    }
}

fn with_minus(number: String) -> String {
    number.replace('-', "−")
}
