//! Parts of a picture, each pixel in whole bytes, as the slices of a volume are taken.

use super::picture::{Coloring, Number, Picture, Pixel, big_endian};

/// Evenly spaced places along an axis.
#[derive(Clone, Copy)]
pub(in crate::import) struct Span {
    pub start: usize,
    pub count: usize,
    pub step: usize,
}

impl Span {
    pub fn of(start: usize, count: usize) -> Self {
        Self { start, count, step: 1 }
    }

    pub fn places(self) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |index| self.start + index * self.step)
    }

    /// In bytes, if so many lie between one place and the next.
    pub fn times(self, bytes: usize) -> Self {
        Self { start: self.start * bytes, count: self.count, step: self.step * bytes }
    }
}

/// The `width` bytes at each of these offsets, by rows.
pub(in crate::import) fn gather(data: &[u8], [across, down]: [Span; 2], width: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(across.count * down.count * width);
    for row in down.places().map(|start| &data[start..]) {
        if across.step == width {
            bytes.extend_from_slice(&row[across.start..][..across.count * width]);
        } else if width == 1 {
            bytes.extend(across.places().map(|place| row[place]));
        } else {
            across.places().for_each(|place| bytes.extend_from_slice(&row[place..][..width]));
        }
    }
    bytes
}

impl Picture {
    /// The bytes of a pixel in a part.
    #[inline]
    pub(in crate::import) fn pixel_bytes(&self) -> usize {
        self.channels * self.bits.div_ceil(8)
    }

    /// The pixels in these columns and rows.
    pub(in crate::import) fn part(&self, [across, down]: [Span; 2]) -> Self {
        let (word, width) = (self.bits.div_ceil(8), self.pixel_bytes());
        let mut bytes = Vec::new();
        if self.bits.is_multiple_of(8) {
            bytes = gather(&self.bytes, [across.times(width), down.times(self.stride())], width);
        } else {
            for samples in down.places().map(|row| self.samples(row)) {
                for &sample in across.places().flat_map(|column| &samples[column * self.channels..][..self.channels]) {
                    (0..word).rev().for_each(|place| bytes.push((sample as i32 >> (8 * place)) as u8));
                }
            }
        }
        let (coloring, clear) = (self.coloring.clone(), self.clear.clone());
        Self { size: [across.count, down.count], bytes, bits: 8 * word, coloring, clear, ..*self }
    }

    /// One channel of a part.
    pub(super) fn channel(self, channel: usize) -> Self {
        let word = self.bits / 8;
        let samples = Span { start: channel, count: self.size[0] * self.size[1], step: self.channels };
        Self { bytes: gather(&self.bytes, [samples.times(word), Span::of(0, 1)], word), channels: 1, ..self }
    }

    /// The pixel of a part that these bytes stand for.
    pub(in crate::import) fn pixel_of(&self, bytes: &[u8]) -> Pixel {
        /// No reader takes more.
        const MOST_CHANNELS: usize = 8;
        let mut samples = [0.0; MOST_CHANNELS];
        for (sample, word) in samples.iter_mut().zip(bytes.chunks(self.bits / 8)) {
            *sample = self.sample(big_endian(word));
        }
        self.pixel(&samples[..self.channels])
    }

    /// Whether the same bytes stand for the same pixel in both.
    pub(in crate::import) fn is_coded_like(&self, other: &Self) -> bool {
        let layout = |picture: &Self| (picture.channels, picture.bits, picture.number, picture.full, picture.alpha);
        layout(self) == layout(other) && self.coloring == other.coloring && self.clear == other.clear
    }

    /// Whether a `value` means the same in both.
    pub(in crate::import) fn is_valued_like(&self, other: &Self) -> bool {
        let scale = |picture: &Self| (!matches!(picture.coloring, Coloring::Palette(_))).then_some(picture.full);
        scale(self) == scale(other)
    }

    /// Whether a sample's colour is fixed by its type. If not, it depends on the other samples.
    pub(in crate::import) fn has_fixed_colors(&self) -> bool {
        !matches!(self.coloring, Coloring::Grey(_)) || self.number == Number::Unsigned && self.bits <= 16
    }
}
