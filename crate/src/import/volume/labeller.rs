//! Gives each voxel the nearest phase, and remembers that for the voxels that are stored alike.

use crate::error::{Error, Result, percent};
use crate::import::image::picture::{Number, Pixel, big_endian};
use crate::import::image::{Color, FEW, Key, Picture};

/// What is known of the voxels whose bytes are `word`.
#[derive(Clone, Copy)]
struct Known {
    word: u64,
    phase: u8,
    is_exact: bool,
}

pub(super) struct Labeller<'a> {
    keys: &'a [Key],
    /// Each word of up to sixteen bits has a place of its own, and longer ones share places.
    table: Vec<Option<Known>>,
    /// The slice before, without its bytes.
    last: Option<Picture>,
    /// Of the voxels of each phase.
    counts: [u64; 256],
    inexact: u64,
    /// The least and the greatest value.
    range: [f64; 2],
    /// The values that were met, until they are more than a few.
    distinct: Vec<f64>,
}

fn refused(message: &str) -> Error {
    Error::refused("material.phases", message)
}

impl<'a> Labeller<'a> {
    pub fn new(keys: &'a [Key]) -> Result<Self> {
        if !(1..=256).contains(&keys.len()) {
            return Err(refused("a volume needs from 1 to 256 phases"));
        }
        let range = [f64::INFINITY, f64::NEG_INFINITY];
        Ok(Self { keys, table: Vec::new(), last: None, counts: [0; 256], inexact: 0, range, distinct: Vec::new() })
    }

    /// Appends the phases of a slice's voxels, as they are stored.
    pub fn label(&mut self, mut slice: Picture, labels: &mut Vec<u8>) -> Result<()> {
        /// The odd number nearest to 2⁶⁴ over the golden ratio, which spreads words evenly over the table.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        self.prepare(&slice)?;
        let width = slice.pixel_bytes();
        let start = labels.len();
        labels.resize(start + slice.bytes.len() / width, 0);
        for (label, bytes) in labels[start..].iter_mut().zip(slice.bytes.chunks_exact(width)) {
            let word = match *bytes {
                [byte] => byte.into(),
                [high, low] => u16::from_be_bytes([high, low]).into(),
                _ => big_endian(bytes),
            };
            let place = if width <= 2 { word } else { word.wrapping_mul(SPREAD) >> 48 } as usize;
            let known = match self.table[place] {
                // A word holds only eight bytes.
                Some(known) if known.word == word && width <= 8 => known,
                _ => {
                    let known = self.nearest(&slice, bytes, word)?;
                    *self.table[place].insert(known)
                }
            };
            *label = known.phase;
            self.counts[usize::from(known.phase)] += 1;
            self.inexact += u64::from(!known.is_exact);
        }
        slice.bytes = Vec::new();
        self.last = Some(slice);
        Ok(())
    }

    /// Refuses keys that would mean one thing in this slice and another in the next, and forgets what no longer holds.
    fn prepare(&mut self, slice: &Picture) -> Result<()> {
        let by_color = matches!(self.keys[0], Key::Color(_));
        if by_color && !slice.has_fixed_colors() {
            return Err(refused("the volume's samples have no fixed black and white, so give each phase a `value`"));
        }
        if !by_color && self.last.as_ref().is_some_and(|last| !last.is_valued_like(slice)) {
            return Err(refused("the slices store their samples in different ways, so give each phase a `color`"));
        }
        if !self.last.as_ref().is_some_and(|last| last.is_coded_like(slice)) {
            self.table = vec![None; 1 << (8 * slice.pixel_bytes().min(2))];
        }
        Ok(())
    }

    /// Of two equally near phases, a voxel takes the first.
    #[inline(never)]
    fn nearest(&mut self, slice: &Picture, bytes: &[u8], word: u64) -> Result<Known> {
        // Floats seldom repeat, so their colours, which no key asks for, would take most of the time.
        let pixel = match self.keys[0] {
            Key::Value(_) if slice.pixel_bytes() * 8 == slice.bits => {
                Pixel { value: slice.sample(word), color: [f64::NAN; 3] }
            }
            _ => slice.pixel_of(bytes),
        };
        let (mut phase, mut distance) = (0, self.keys[0].distance(pixel));
        for (index, key) in self.keys.iter().enumerate().skip(1) {
            let own = key.distance(pixel);
            (phase, distance) = if own < distance { (index, own) } else { (phase, distance) };
        }
        if !pixel.value.is_finite() && !pixel.grey().is_finite() {
            return Err(Error::refused("material.volume", "the volume has voxels that are not finite"));
        }
        if distance.is_nan() {
            return Err(refused("the volume is in colour, so give each phase a `color`"));
        }
        self.range = [self.range[0].min(pixel.value), self.range[1].max(pixel.value)];
        if self.distinct.len() <= FEW && !self.distinct.contains(&pixel.value) {
            self.distinct.push(pixel.value);
        }
        Ok(Known { word, phase: phase as u8, is_exact: self.keys[phase].matches(pixel) })
    }

    /// Whether the keys are two neighbouring levels. They then stand for a threshold, and no voxel is expected to match.
    fn is_thresholded(&self) -> bool {
        /// Of the range. A threshold's floats are a millionth apart, but of the range of a sample or of another crop.
        const NEAR: f64 = 1e-4;
        let is_float = self.last.as_ref().is_some_and(|last| last.number == Number::Float);
        let (levels, gap) = match *self.keys {
            [Key::Value(one), Key::Value(other)] if is_float => ([one, other], NEAR * (self.range[1] - self.range[0])),
            [Key::Value(one), Key::Value(other)] => ([one, other], 1.0),
            [Key::Color(Color(one)), Key::Color(Color(other))] if [one, other] == [[one[0]; 3], [other[0]; 3]] => {
                ([one[0].into(), other[0].into()], 1.0)
            }
            _ => return false,
        };
        // In a volume of a few labels, neighbouring values may be two of those.
        let are_labels = self.distinct.len() <= FEW && levels.iter().all(|level| self.distinct.contains(level));
        (levels[0] - levels[1]).abs() <= gap && !are_labels
    }

    fn share(&self, count: u64) -> f64 {
        count as f64 / self.counts.iter().sum::<u64>() as f64
    }

    pub fn fractions(&self) -> Vec<f64> {
        self.counts[..self.keys.len()].iter().map(|&count| self.share(count)).collect()
    }

    /// The share of the voxels that are not exactly their phase's value, unless a threshold parts them.
    pub fn inexact(&self) -> f64 {
        if self.is_thresholded() { 0.0 } else { self.share(self.inexact) }
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.inexact() > 0.0 {
            let share = percent(self.inexact());
            let what = if matches!(self.keys[0], Key::Color(_)) { "colour" } else { "value" };
            warnings
                .push(format!("{share} of the voxels are not exactly a phase's {what}, and took the nearest phase."));
        }
        let absent = self.fractions().into_iter().enumerate().filter(|&(_, fraction)| fraction == 0.0);
        let absent = Vec::from_iter(absent.map(|(index, _)| format!("material.phases[{index}]")));
        warnings.extend((!absent.is_empty()).then(|| format!("No voxel took {}.", absent.join(" or "))));
        warnings
    }
}
