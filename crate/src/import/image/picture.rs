//! An image's samples as they were stored, and the colours that they stand for.

use super::Read;
use super::orientation::Orientation;

pub(in crate::import) const LONGEST_SIDE: usize = 8192;
pub(in crate::import) const MOST_BYTES: usize = 1 << 29;

/// Left, top, width and height, in pixels of the picture as it is stored.
pub type Crop = [usize; 4];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::import) enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, PartialEq)]
pub(in crate::import) enum Coloring {
    /// The samples that are black and white.
    Grey([f64; 2]),
    Rgb,
    /// With opacities, all from 0 to 255.
    Palette(Vec<[f64; 4]>),
}

#[derive(Clone)]
pub struct Picture {
    /// Width and height, as stored.
    pub size: [usize; 2],
    /// By rows from the top, each of whole bytes, with the most significant bit first.
    pub(in crate::import) bytes: Vec<u8>,
    pub(super) channels: usize,
    pub(in crate::import) bits: usize,
    pub(in crate::import) number: Number,
    /// The sample of a colour at its brightest, and of full opacity.
    pub(in crate::import) full: f64,
    pub(in crate::import) coloring: Coloring,
    /// Whether the channel after the colour is its opacity.
    pub(super) alpha: bool,
    /// The samples of a colour that is transparent.
    pub(super) clear: Vec<f64>,
    pub(crate) orientation: Orientation,
    /// A stored pixel's width and height, the shorter being 1, if the file says that they differ.
    pub(crate) spacing: Option<[f64; 2]>,
    /// How many pictures the file holds, of which this is the first.
    pub(crate) slices: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::import) struct Pixel {
    /// Laid over white, from 0 to 255.
    pub color: [f64; 3],
    /// The grey sample or the palette index. Not a number for any other colour.
    pub value: f64,
}

impl Pixel {
    pub fn grey(self) -> f64 {
        self.color.iter().sum::<f64>() / 3.0
    }
}

impl Picture {
    /// Without its bytes, which a reader allocates once the file bears its header out. Refuses a size beyond the limit.
    pub(in crate::import) fn empty(size: [usize; 2], channels: usize, bits: usize, number: Number) -> Read<Self> {
        let [width, height] = size;
        if width.max(height) > LONGEST_SIDE {
            return Err(format!(
                "the image has {width} × {height} pixels, and the limit is {LONGEST_SIDE} a side; save a part of it"
            ));
        }
        if width.min(height) == 0 {
            return Err("the image has no pixels".into());
        }
        if width * height > MOST_BYTES / (channels * bits).div_ceil(8) {
            return Err("the image's samples take more than the limit of 512 MiB; save a part of it".into());
        }
        let full = if number == Number::Float { 1.0 } else { 2_f64.powi(bits as i32) - 1.0 };
        Ok(Self {
            size,
            bytes: Vec::new(),
            channels,
            bits,
            number,
            full,
            coloring: if channels < 3 { Coloring::Grey([0.0, full]) } else { Coloring::Rgb },
            alpha: false,
            clear: Vec::new(),
            orientation: Orientation::default(),
            spacing: None,
            slices: 1,
        })
    }

    pub fn whole(&self) -> Crop {
        [0, 0, self.size[0], self.size[1]]
    }

    /// Refuses a crop that is empty or sticks out.
    pub fn check(&self, [left, top, width, height]: Crop) -> Read<()> {
        let [columns, rows] = self.size;
        if width == 0 || height == 0 || left.saturating_add(width) > columns || top.saturating_add(height) > rows {
            return Err(format!("[left, top, width, height] must be a part of the image's {columns} × {rows} pixels"));
        }
        Ok(())
    }

    /// The bytes of a row.
    pub(super) fn stride(&self) -> usize {
        (self.size[0] * self.channels * self.bits).div_ceil(8)
    }

    pub(super) fn byte_count(&self) -> usize {
        self.stride() * self.size[1]
    }

    /// The number that these bits stand for.
    #[inline]
    pub(in crate::import) fn sample(&self, word: u64) -> f64 {
        let bits = self.bits;
        match self.number {
            Number::Unsigned => word as f64,
            Number::Signed => ((word << (64 - bits)) as i64 >> (64 - bits)) as f64,
            Number::Float if bits == 16 => half_precision(word as u16),
            Number::Float if bits == 32 => f32::from_bits(word as u32).into(),
            Number::Float => f64::from_bits(word),
        }
    }

    pub(super) fn samples(&self, row: usize) -> Vec<f64> {
        let bytes = &self.bytes[row * self.stride()..][..self.stride()];
        let bits = self.bits;
        let number = |word: u64| self.sample(word);
        if bits.is_multiple_of(8) {
            return bytes.chunks(bits / 8).map(big_endian).map(number).collect();
        }
        let packed = |index: usize| {
            let end = (index + 1) * bits;
            let around = big_endian(&bytes[index * bits / 8..end.div_ceil(8)]);
            around >> (end.next_multiple_of(8) - end) & ((1 << bits) - 1)
        };
        (0..self.size[0] * self.channels).map(packed).map(number).collect()
    }

    /// The samples that are black and white. Those with no full scale of their own are black at zero, or at their least
    /// if that is less, and white at their greatest.
    pub(super) fn grey_range(&self) -> [f64; 2] {
        if self.number == Number::Unsigned && self.bits <= 16 {
            return [0.0, self.full];
        }
        let samples = (0..self.size[1]).flat_map(|row| self.samples(row)).filter(|sample| sample.is_finite());
        samples.fold([0.0, 1.0], |[low, high], sample| [sample.min(low), sample.max(high)])
    }

    /// The rows of a part, from its top.
    pub(in crate::import) fn rows(&self, [left, top, width, height]: Crop) -> impl Iterator<Item = Vec<Pixel>> {
        let row = move |row: usize| {
            let samples = self.samples(row);
            samples[left * self.channels..].chunks(self.channels).take(width).map(|own| self.pixel(own)).collect()
        };
        (top..top + height).map(row)
    }

    #[inline]
    pub(super) fn pixel(&self, samples: &[f64]) -> Pixel {
        let first = samples[0];
        let (color, mut opacity, count) = match &self.coloring {
            Coloring::Grey([black, white]) => ([255.0 * (first - black) / (white - black); 3], 1.0, 1),
            Coloring::Rgb => ([0, 1, 2].map(|channel| 255.0 * samples[channel] / self.full), 1.0, 3),
            Coloring::Palette(colors) => {
                let [red, green, blue, opacity] = *colors.get(first as usize).unwrap_or(&[0.0, 0.0, 0.0, 255.0]);
                ([red, green, blue], opacity / 255.0, 1)
            }
        };
        if self.alpha {
            opacity = samples[count] / self.full;
        } else if samples == self.clear {
            opacity = 0.0;
        }
        let value = if samples[..count].iter().all(|&sample| sample == first) { first } else { f64::NAN };
        Pixel { color: color.map(|part| opacity * part + (1.0 - opacity) * 255.0), value }
    }

    /// Four bytes a pixel, as a canvas takes them, in the order in which they are stored.
    pub fn rgba(&self) -> Vec<u8> {
        let bytes = |Pixel { color: [red, green, blue], .. }| [red, green, blue, 255.0].map(|part| part.round() as u8);
        self.rows(self.whole()).flatten().flat_map(bytes).collect()
    }
}

pub(in crate::import) fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

/// IEEE 754's binary16 has a sign, five bits of exponent and ten of fraction.
fn half_precision(word: u16) -> f64 {
    let sign = if word >> 15 == 0 { 1.0 } else { -1.0 };
    let fraction = f64::from(word & 0x3ff) / 1024.0;
    match i32::from(word >> 10 & 0x1f) {
        0 => sign * fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => sign * f64::INFINITY,
        31 => f64::NAN,
        exponent => sign * (1.0 + fraction) * 2_f64.powi(exponent - 15),
    }
}

/// A pixel's sides, the shorter being 1, from the pixels per unit length along each axis. None if they are equal or unsound.
pub(super) fn spacing_from_densities([across, down]: [f64; 2]) -> Option<[f64; 2]> {
    /// Files round their densities to whole numbers, so that 72 dots per inch may be 2834 or 2835 per metre.
    const ROUNDING: f64 = 1e-3;
    let densest = across.max(down);
    let sides = [densest / across, densest / down];
    let is_sound = across > 0.0 && down > 0.0 && densest.is_finite();
    (is_sound && sides[0].max(sides[1]) > 1.0 + ROUNDING).then_some(sides)
}
