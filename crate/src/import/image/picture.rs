//! An image's samples as they were stored, and the colours that they stand for.

use super::Read;

const LONGEST_SIDE: usize = 8192;

/// Left, top, width and height, in pixels.
pub type Crop = [usize; 4];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Unsigned,
    Signed,
    Float,
}

pub(super) enum Coloring {
    /// The samples that are black and white.
    Grey([f64; 2]),
    Rgb,
    /// With opacities, all from 0 to 255.
    Palette(Vec<[f64; 4]>),
}

pub struct Picture {
    /// Width and height.
    pub size: [usize; 2],
    /// By rows from the top, each of whole bytes, with the most significant bit first.
    pub(super) bytes: Vec<u8>,
    pub(super) channels: usize,
    pub(super) bits: usize,
    pub(super) number: Number,
    pub(super) coloring: Coloring,
    /// Whether the channel after the colour is its opacity.
    pub(super) alpha: bool,
    /// The samples of a colour that is transparent.
    pub(super) clear: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pixel {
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
    /// Black and opaque. Refuses a size beyond the limit.
    pub(super) fn blank(size: [usize; 2], channels: usize, bits: usize) -> Read<Self> {
        let [width, height] = size;
        if width.max(height) > LONGEST_SIDE {
            return Err(format!(
                "the image has {width} × {height} pixels, and the limit is {LONGEST_SIDE} a side; save a part of it"
            ));
        }
        if width.min(height) == 0 {
            return Err("the image has no pixels".into());
        }
        if width * height > (1 << 29) / (channels * bits).div_ceil(8) {
            return Err("the image's samples take more than the limit of 512 MiB; save a part of it".into());
        }
        let coloring = if channels < 3 { Coloring::Grey([0.0, full_scale(bits)]) } else { Coloring::Rgb };
        let bytes = vec![0; (width * channels * bits).div_ceil(8) * height];
        Ok(Self { size, bytes, channels, bits, number: Number::Unsigned, coloring, alpha: false, clear: Vec::new() })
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

    pub(super) fn stride(&self) -> usize {
        self.bytes.len() / self.size[1]
    }

    pub(super) fn samples(&self, row: usize) -> Vec<f64> {
        let (bytes, bits) = (&self.bytes[row * self.stride()..][..self.stride()], self.bits);
        if bits < 8 {
            let sample = |at: usize| bytes[at * bits / 8] >> (8 - bits - at * bits % 8) & ((1 << bits) - 1);
            return (0..self.size[0] * self.channels).map(|at| sample(at).into()).collect();
        }
        let words = bytes.chunks(bits / 8).map(|word| word.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)));
        let number = |word: u64| match self.number {
            Number::Unsigned => word as f64,
            Number::Signed => ((word << (64 - bits)) as i64 >> (64 - bits)) as f64,
            Number::Float if bits == 32 => f32::from_bits(word as u32).into(),
            Number::Float => f64::from_bits(word),
        };
        words.map(number).collect()
    }

    /// The rows of a part, from its top.
    pub(super) fn rows(&self, [left, top, width, height]: Crop) -> impl Iterator<Item = Vec<Pixel>> {
        let full = if self.number == Number::Float { 1.0 } else { full_scale(self.bits) };
        let row = move |row: usize| {
            let samples = self.samples(row);
            samples[left * self.channels..].chunks(self.channels).take(width).map(|own| self.pixel(own, full)).collect()
        };
        (top..top + height).map(row)
    }

    #[inline]
    fn pixel(&self, samples: &[f64], full: f64) -> Pixel {
        let first = samples[0];
        let (color, mut opacity, count) = match &self.coloring {
            Coloring::Grey([black, white]) => ([255.0 * (first - black) / (white - black); 3], 1.0, 1),
            Coloring::Rgb => ([0, 1, 2].map(|channel| 255.0 * samples[channel] / full), 1.0, 3),
            Coloring::Palette(colors) => {
                let [red, green, blue, opacity] = *colors.get(first as usize).unwrap_or(&[0.0, 0.0, 0.0, 255.0]);
                ([red, green, blue], opacity / 255.0, 1)
            }
        };
        if self.alpha {
            opacity = samples[count] / full;
        } else if samples == self.clear {
            opacity = 0.0;
        }
        let value = if samples[..count].iter().all(|&sample| sample == first) { first } else { f64::NAN };
        Pixel { color: color.map(|part| opacity * part + (1.0 - opacity) * 255.0), value }
    }

    /// Four bytes a pixel, as a canvas takes them.
    pub fn rgba(&self) -> Vec<u8> {
        let bytes = |Pixel { color: [red, green, blue], .. }| [red, green, blue, 255.0].map(|part| part.round() as u8);
        self.rows(self.whole()).flatten().flat_map(bytes).collect()
    }
}

pub(super) fn full_scale(bits: usize) -> f64 {
    2_f64.powi(bits as i32) - 1.0
}
