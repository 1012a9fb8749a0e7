//! The differences that a TIFF file may store in place of its samples, because they compress better.

use super::compression::Compression;
use super::directory::{Directory, Tag, unread};
use crate::import::image::Read;
use crate::import::image::picture::{Number, Picture};

#[derive(Clone, Copy)]
pub(super) enum Predictor {
    None,
    /// Each sample less its left neighbour.
    Horizontal,
    /// A row's bytes are grouped by their significance, and then each is less its left neighbour.
    FloatingPoint,
}

impl Predictor {
    /// A program that saves a file again may keep the tag, though the new compression has no use for it.
    /// `data` is where the first block lies.
    pub fn of(tags: &Directory, compression: Compression, picture: &Picture, data: usize) -> Read<Self> {
        let applies = match compression {
            Compression::Lzw | Compression::Deflate | Compression::Zstd => picture.bits > 1,
            // Only tifffile predicts here. Its name too survives in a copy, but libtiff puts a copy's tags after the data.
            Compression::PackBits => tags.bytes(Tag::Software).starts_with(b"tifffile") && tags.start < data,
            _ => false,
        };
        match if applies { tags.get(Tag::Predictor, 1)? } else { 1 } {
            0 | 1 => Ok(Self::None),
            2 if picture.bits.is_multiple_of(8) => Ok(Self::Horizontal),
            3 if picture.number == Number::Float => Ok(Self::FloatingPoint),
            other => Err(unread(format_args!("predictor {other} for this kind of {}-bit samples", picture.bits))),
        }
    }

    /// Turns a stored row into big-endian samples of `word` bytes.
    pub fn restore(self, row: &mut [u8], word: usize, channels: usize, is_little_endian: bool) {
        if let Self::FloatingPoint = self {
            accumulate(row, 1, channels);
            let grouped = row.to_vec();
            let samples = row.len() / word;
            for (at, byte) in row.iter_mut().enumerate() {
                *byte = grouped[at % word * samples + at / word];
            }
            return;
        }
        if is_little_endian && word > 1 {
            row.chunks_mut(word).for_each(<[u8]>::reverse);
        }
        if let Self::Horizontal = self {
            accumulate(row, word, channels * word);
        }
    }
}

/// Adds to each big-endian word the one `distance` bytes before it.
fn accumulate(row: &mut [u8], word: usize, distance: usize) {
    for start in (distance..row.len()).step_by(word) {
        (start..start + word).rev().fold(0, |carry, at| {
            let sum = u16::from(row[at]) + u16::from(row[at - distance]) + carry;
            row[at] = sum as u8;
            sum >> 8
        });
    }
}
