//! An array that NumPy saved. Its last index runs along a row, and the one before it down the picture.
//!
//! The header is three entries of a Python dictionary, for which the crates bring a whole parser of Python's literals.

use super::Read;
use super::picture::{Coloring, Number, Picture};

pub(in crate::import) const DAMAGED: &str = "the .npy file is damaged or cut short";
/// An array whose last axis has 1, 3 or 4 entries holds colours if its other two have at least this many.
const SMALLEST_PHOTOGRAPH: usize = 16;

pub(in crate::import) struct Header {
    pub kind: Kind,
    pub is_fortran: bool,
    pub shape: Vec<usize>,
    /// In bytes. The data follow.
    pub length: usize,
}

impl Header {
    pub fn read(bytes: &[u8]) -> Read<Self> {
        let (header, data) = split(bytes).ok_or(DAMAGED)?;
        Ok(Self {
            kind: Kind::named(entry(&header, "descr").ok_or(DAMAGED)?)?,
            is_fortran: entry(&header, "fortran_order").ok_or(DAMAGED)?.starts_with("True"),
            shape: entry(&header, "shape").and_then(shape).ok_or(DAMAGED)?,
            length: bytes.len() - data.len(),
        })
    }

    /// Whether the array seems to be one picture, whose last axis has its colours.
    pub fn is_photograph(&self) -> bool {
        let axes = Axis::all(&self.shape, self.is_fortran, self.kind.bytes);
        axes.try_into().is_ok_and(|axes| is_photograph(axes, &self.kind))
    }
}

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let Header { kind, is_fortran, shape, length } = Header::read(bytes)?;
    let data = &bytes[length..];
    let axes = Axis::all(&shape, is_fortran, kind.bytes);
    let unit = Axis { count: 1, step: 0 };
    let (pile, [down, across, channel]) = match axes[..] {
        [] => return Err("the .npy file holds one number, and not an array of pixels".into()),
        [across] => (&[][..], [unit, across, unit]),
        [down, across, channel] if is_photograph([down, across, channel], &kind) => (&[][..], [down, across, channel]),
        [ref pile @ .., down, across] => (pile, [down, across, unit]),
    };
    let mut picture = Picture::empty([across.count, down.count], channel.count, 8 * kind.bytes, kind.number)?;
    picture.slices = pile.iter().fold(1, |count, axis| count.saturating_mul(axis.count));
    if picture.slices == 0 {
        return Err("the image has no pixels".into());
    }
    if picture.byte_count().saturating_mul(picture.slices) > data.len() {
        return Err(DAMAGED.into());
    }

    picture.bytes.reserve_exact(picture.byte_count());
    for pixel in down.offsets().flat_map(|row| across.offsets().map(move |column| row + column)) {
        channel.offsets().for_each(|sample| picture.bytes.extend(&data[pixel + sample..][..kind.bytes]));
    }
    if kind.is_little_endian {
        picture.bytes.chunks_mut(kind.bytes).for_each(<[u8]>::reverse);
    }
    if kind.is_boolean {
        // Any byte but zero is true, and arrays from Pillow have 255.
        picture.bytes.iter_mut().for_each(|byte| *byte = u8::from(*byte != 0));
        picture.full = 1.0;
    }
    picture.alpha = channel.count == 4;
    if channel.count == 1 {
        picture.coloring = Coloring::Grey(picture.grey_range());
    } else if kind.number != Number::Unsigned || kind.bytes > 2 {
        // Colours in a type with no full scale of its own run to 1 or to 255.
        picture.full = if picture.grey_range()[1] > 1.0 { 255.0 } else { 1.0 };
    }
    Ok(picture)
}

fn is_photograph([down, across, channel]: [Axis; 3], kind: &Kind) -> bool {
    let has_colors = channel.count == 1 || matches!(channel.count, 3 | 4) && !kind.is_boolean;
    has_colors && down.count.min(across.count) >= SMALLEST_PHOTOGRAPH
}

/// The header's text, and the data.
fn split(bytes: &[u8]) -> Option<(String, &[u8])> {
    let (length, rest) = match *bytes.get(6..)? {
        [1, _, a, b, ref rest @ ..] => (u16::from_le_bytes([a, b]).into(), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((String::from_utf8_lossy(header).replace('"', "'"), data))
}

/// The header from a key's value on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(&format!("'{key}'"))?.1.trim_start().strip_prefix(':')?.trim_start())
}

/// Python 2 wrote an L after each number.
fn shape(text: &str) -> Option<Vec<usize>> {
    let counts = text.strip_prefix('(')?.split_once(')')?.0.split(',').map(str::trim);
    counts.filter(|count| !count.is_empty()).map(|count| count.trim_end_matches('L').parse().ok()).collect()
}

/// What NumPy calls a dtype.
#[derive(Clone, Copy)]
pub(in crate::import) struct Kind {
    pub number: Number,
    pub bytes: usize,
    pub is_little_endian: bool,
    pub is_boolean: bool,
}

impl Kind {
    /// From text that begins as `'<f8'` does.
    fn named(text: &str) -> Read<Self> {
        let name = text.strip_prefix('\'').and_then(|text| text.split('\'').next()).unwrap_or_default();
        let code = name.trim_start_matches(['<', '>', '|', '=']);
        let unread =
            |what: &str| Err(format!("the .npy file holds {what}; save an array of integers, floats or booleans"));
        let (number, bytes) = match *code.as_bytes() {
            [b'b', b'1'] => (Number::Unsigned, b'1'),
            [b'u', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Number::Unsigned, bytes),
            [b'i', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Number::Signed, bytes),
            [b'f', bytes @ (b'2' | b'4' | b'8')] => (Number::Float, bytes),
            [b'f', ..] => return unread("floats of more than 64 bits"),
            [b'c', ..] => return unread("complex numbers"),
            [b'O', ..] => return unread("Python objects"),
            [b'U' | b'S', ..] => return unread("text"),
            _ => return unread("records or values that are not numbers"),
        };
        let bytes = usize::from(bytes - b'0');
        Ok(Self { number, bytes, is_little_endian: !name.starts_with('>'), is_boolean: code == "b1" })
    }
}

#[derive(Clone, Copy)]
struct Axis {
    count: usize,
    /// The bytes from one entry to the next.
    step: usize,
}

impl Axis {
    /// The first index runs fastest in Fortran's order, and the last in C's.
    fn all(shape: &[usize], is_fortran: bool, bytes: usize) -> Vec<Self> {
        let mut axes = Vec::from_iter(shape.iter().map(|&count| Self { count, step: 0 }));
        let mut step = bytes;
        for rank in 0..shape.len() {
            let axis = &mut axes[if is_fortran { rank } else { shape.len() - 1 - rank }];
            axis.step = step;
            step = step.saturating_mul(axis.count);
        }
        axes
    }

    fn offsets(self) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |index| index * self.step)
    }
}
