//! An image as levels of grey, in its own range: their histogram, and the phases on either side of a threshold.
//! A pixel's level is its stored sample if the image is grey and deeper than eight bits, and else its grey from 0 to 255.

use super::picture::{Coloring, Crop, Number, Picture, Pixel};
use super::{Color, Key};
use serde::Serialize;

/// As many as an image of eight bits has greys.
const MOST_BINS: usize = 256;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Histogram {
    /// The least and the greatest level.
    pub range: [f64; 2],
    /// Whether a threshold is a whole number.
    pub is_whole: bool,
    /// Of pixels, in equal bins over the range.
    pub counts: Vec<u32>,
}

impl Picture {
    fn level(&self, pixel: Pixel) -> f64 {
        if self.is_deep_grey() { pixel.value } else { pixel.grey().round() }
    }

    fn has_whole_levels(&self) -> bool {
        !self.is_deep_grey() || self.number != Number::Float
    }

    fn levels(&self, crop: Crop) -> impl Iterator<Item = f64> {
        self.rows(crop).flatten().map(|pixel| self.level(pixel)).filter(|level| level.is_finite())
    }

    fn range_of_levels(&self, crop: Crop) -> [f64; 2] {
        let widen = |[least, most]: [f64; 2], level: f64| [least.min(level), most.max(level)];
        self.levels(crop).fold([f64::INFINITY, f64::NEG_INFINITY], widen)
    }

    #[doc(hidden)]
    pub fn histogram(&self, crop: Crop) -> Histogram {
        let [least, most] = self.range_of_levels(crop);
        let is_whole = self.has_whole_levels();
        // A whole level stands for an interval of width one.
        let span = most - least + if is_whole { 1.0 } else { 0.0 };
        let bins = if is_whole { (span as usize).clamp(1, MOST_BINS) } else { MOST_BINS };
        let mut counts = vec![0; bins];
        for level in self.levels(crop) {
            let bin = ((level - least) * bins as f64 / span) as usize;
            counts[bin.min(bins - 1)] += 1;
        }
        Histogram { range: [least, most], is_whole, counts }
    }

    /// Two phases, the darker first, that part the levels up to `threshold` from those above it.
    #[doc(hidden)]
    pub fn split_at_level(&self, threshold: f64) -> Vec<Key> {
        if !self.is_deep_grey() {
            return neighbours(threshold.clamp(0.0, 254.0) as u8).map(|grey| Key::Color(Color(grey))).to_vec();
        }
        let mut levels = if self.has_whole_levels() {
            [threshold.floor(), threshold.floor() + 1.0]
        } else {
            let reach = self.step() / 2.0;
            [threshold - reach, threshold + reach]
        };
        if matches!(self.coloring, Coloring::Grey([black, white]) if white < black) {
            levels.reverse();
        }
        levels.map(Key::Value).to_vec()
    }

    /// Like `rgba`, but a deep grey image runs from black to white, since its data may fill little of its type's range.
    #[doc(hidden)]
    pub fn stretched_rgba(&self) -> Vec<u8> {
        let (true, Coloring::Grey([black, white])) = (self.is_deep_grey(), &self.coloring) else {
            return self.rgba();
        };
        let [least, most] = self.range_of_levels(self.whole());
        let [darkest, lightest] = if black < white { [least, most] } else { [most, least] };
        let grey = |pixel: Pixel| (255.0 * (pixel.value - darkest) / (lightest - darkest)).round() as u8;
        self.rows(self.whole()).flatten().map(grey).flat_map(|grey| [grey, grey, grey, 255]).collect()
    }

    /// The threshold between two proposed greys, unless the picture is segmented already and they are its own.
    #[doc(hidden)]
    pub fn threshold_between(&self, crop: Crop, keys: &[Key]) -> Option<f64> {
        let level = |key: &Key| match *key {
            Key::Value(value) => Some(value),
            Key::Color(Color([red, green, blue])) => (red == green && green == blue).then_some(red.into()),
        };
        let [dark, light] = keys else { return None };
        let middle = (level(dark)? + level(light)?) / 2.0;
        (!self.is_segmented(crop)).then_some(middle)
    }

    /// The gap between two levels that count as neighbours. For floating-point samples it is a power of two, so that
    /// adding it hardly ever rounds.
    fn step(&self) -> f64 {
        /// About a millionth of the range.
        const BITS: f64 = 20.0;
        if self.has_whole_levels() {
            return 1.0;
        }
        let [least, most] = self.range_of_levels(self.whole());
        ((most - least).log2().floor() - BITS).exp2()
    }

    /// Whether `keys` are two neighbouring levels. They then stand for a threshold, and no pixel is expected to match.
    pub(crate) fn is_thresholded(&self, crop: Crop, keys: &[Key]) -> bool {
        match *keys {
            [Key::Color(Color(dark)), Key::Color(Color(light))] => [dark, light] == neighbours(dark[0]),
            // In a picture of a few labels, neighbouring values are two of those.
            [Key::Value(one), Key::Value(other)] if self.is_deep_grey() && !self.is_segmented(crop) => {
                (one - other).abs() < 1.5 * self.step()
            }
            _ => false,
        }
    }
}

/// A grey and the next lighter one.
fn neighbours(grey: u8) -> [[u8; 3]; 2] {
    [[grey; 3], [grey.saturating_add(1); 3]]
}
