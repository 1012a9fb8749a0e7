//! Samples of one type, one after another: what raw, .npy and NRRD files hold.

use super::pile::{Pile, Volume};
use crate::import::image::npy::{self, Header, Kind};
use crate::import::image::part::{Span, gather};
use crate::import::image::picture::{Coloring, MOST_BYTES};
use crate::import::image::{Picture, Read};
use std::borrow::Cow;

/// Bytes that can be had only in their order.
pub(super) trait Stream {
    /// Appends the next `count` bytes, taking memory only as the data yield them. None if they are damaged or too few.
    fn take(&mut self, count: usize, bytes: &mut Vec<u8>) -> Option<()>;

    /// No more than this many can come.
    fn most_bytes(&self) -> u64;

    /// After the last sample. None if a checksum shows damage.
    fn finish(&mut self) -> Option<()> {
        Some(())
    }
}

pub(super) enum Samples<'a> {
    Held(Cow<'a, [u8]>),
    Streamed(Box<dyn Stream + 'a>),
}

pub(super) struct Array<'a> {
    size: [usize; 3],
    kind: Kind,
    /// Whether the slice's index runs fastest, and the column's slowest.
    is_fortran: bool,
    samples: Samples<'a>,
    /// How many slices a stream has given.
    passed: usize,
    /// What to say of damage.
    damaged: &'static str,
}

impl<'a> Array<'a> {
    pub fn open(
        size: [usize; 3],
        kind: Kind,
        is_fortran: bool,
        samples: Samples<'a>,
        damaged: &'static str,
    ) -> Read<Volume<'a>> {
        let length = size.iter().fold(kind.bytes as u64, |length, &side| length.saturating_mul(side as u64));
        let most_bytes = match &samples {
            Samples::Held(bytes) => bytes.len() as u64,
            Samples::Streamed(_) if is_fortran && length > MOST_BYTES as u64 => {
                return Err(
                    "a packed array in Fortran's order unpacks past the limit of 512 MiB; save it as .npy".into()
                );
            }
            Samples::Streamed(stream) => stream.most_bytes(),
        };
        if length > most_bytes {
            let [columns, rows, slices] = size;
            return Err(format!("{damaged}: its data do not fill {columns} × {rows} × {slices} voxels"));
        }
        Volume::new(size, kind.bytes, Box::new(Self { size, kind, is_fortran, samples, passed: 0, damaged }))
    }

    fn gathered(&mut self, index: usize, [across, down]: [Span; 2]) -> Option<Vec<u8>> {
        let ([columns, rows, slices], word) = (self.size, self.kind.bytes);
        let slice_bytes = columns * rows * word;
        let in_slice = [across.times(word), down.times(columns * word)];
        let mut bytes = Vec::new();
        match &mut self.samples {
            Samples::Held(data) if self.is_fortran => {
                let window = [across.times(rows * slices * word), down.times(slices * word)];
                Some(gather(&data[index * word..], window, word))
            }
            Samples::Held(data) => Some(gather(&data[index * slice_bytes..], in_slice, word)),
            // Each slice is spread over the whole stream.
            Samples::Streamed(stream) if self.is_fortran => {
                stream.take(slice_bytes * slices, &mut bytes)?;
                stream.finish()?;
                self.samples = Samples::Held(bytes.into());
                self.gathered(index, [across, down])
            }
            Samples::Streamed(stream) => {
                while self.passed <= index {
                    bytes.clear();
                    stream.take(slice_bytes, &mut bytes)?;
                    self.passed += 1;
                }
                if self.passed == slices {
                    stream.finish()?;
                }
                Some(gather(&bytes, in_slice, word))
            }
        }
    }
}

impl Pile for Array<'_> {
    fn slice(&mut self, index: usize, window: [Span; 2]) -> Read<Picture> {
        let kind = self.kind;
        let mut picture = Picture::empty(window.map(|span| span.count), 1, 8 * kind.bytes, kind.number)?;
        picture.bytes = self.gathered(index, window).ok_or(self.damaged)?;
        if kind.is_little_endian && kind.bytes > 1 {
            picture.bytes.chunks_exact_mut(kind.bytes).for_each(<[u8]>::reverse);
        }
        if kind.is_boolean {
            picture.bytes.iter_mut().for_each(|byte| *byte = u8::from(*byte != 0));
            (picture.full, picture.coloring) = (1.0, Coloring::Grey([0.0, 1.0]));
        }
        Ok(picture)
    }
}

/// The size of an array with these sides, the column's first. Beyond three axes, those of length one are dropped.
pub(super) fn three_sides(mut sides: Vec<usize>) -> Read<[usize; 3]> {
    let axes = sides.len();
    // No sound array has more, and the search below would take long.
    let is_sane = axes <= 64;
    while let Some(unit) = sides.iter().rposition(|&side| side == 1).filter(|_| is_sane && sides.len() > 3) {
        sides.remove(unit);
    }
    if !(1..=3).contains(&sides.len()) {
        return Err(format!("the array has {axes} axes, and a volume has three; save one number for each voxel"));
    }
    Ok([0, 1, 2].map(|axis| sides.get(axis).copied().unwrap_or(1)))
}

pub(super) fn of_npy(bytes: &[u8]) -> Read<Volume<'_>> {
    let header = Header::read(bytes)?;
    let data = &bytes[header.length..];
    with_header(header, Samples::Held(data.into()))
}

pub(super) fn with_header(Header { kind, is_fortran, mut shape, .. }: Header, samples: Samples) -> Read<Volume> {
    shape.reverse();
    Array::open(three_sides(shape)?, kind, is_fortran, samples, npy::DAMAGED)
}
