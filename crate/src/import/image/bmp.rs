//! Windows bitmaps, with a palette or in colour, plain or in runs.
//!
//! They are read here because the `image` crate is slow to compile, and the small crates misread or refuse usual kinds.

use super::Read;
use super::picture::{Coloring, Number, Picture, spacing_from_densities};

const DAMAGED: &str = "the BMP file is damaged or cut short";
/// Where the picture's header starts, after the file's.
const HEADER: usize = 14;
/// The lengths of the picture's header in OS/2 and in Windows 3, and the least that has a mask for opacity.
const OLDEST_HEADER: usize = 12;
const USUAL_HEADER: usize = 40;
const HEADER_WITH_OPACITY: usize = 56;

/// The values of the header's compression field.
const PLAIN: u32 = 0;
const RUNS_OF_8_BITS: u32 = 1;
const RUNS_OF_4_BITS: u32 = 2;
const MASKS: u32 = 3;
const MASKS_WITH_OPACITY: u32 = 6;

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let header = Header::read(bytes)?;
    let data = bytes.get(header.data..).ok_or(DAMAGED)?;
    let mut picture = match (header.compression, header.bits) {
        (PLAIN, 1 | 2 | 4 | 8) => {
            let picture = Picture::empty(header.size, 1, header.bits, Number::Unsigned)?;
            let rows = header.rows(data)?.flat_map(|row| &row[..picture.stride()]);
            Picture { bytes: rows.copied().collect(), coloring: header.palette(bytes)?, ..picture }
        }
        (RUNS_OF_8_BITS, 8) | (RUNS_OF_4_BITS, 4) => {
            let picture = Picture::empty(header.size, 1, 8, Number::Unsigned)?;
            Picture { bytes: header.runs(data).ok_or(DAMAGED)?, coloring: header.palette(bytes)?, ..picture }
        }
        (PLAIN | MASKS | MASKS_WITH_OPACITY, 16 | 24 | 32) => in_color(&header, &header.masks(bytes)?, data)?,
        (method, bits) => {
            return Err(format!("a BMP file of {bits} bits with compression {method} is not read; save it as PNG"));
        }
    };
    if header.starts_at_the_bottom {
        picture.bytes = picture.bytes.rchunks(picture.stride()).flatten().copied().collect();
    }
    Ok(Picture { spacing: spacing_from_densities(header.densities), ..picture })
}

/// Each mask picks one channel's bits out of a pixel.
fn in_color(header: &Header, masks: &[u32], data: &[u8]) -> Read<Picture> {
    let mut picture = Picture::empty(header.size, masks.len(), 8, Number::Unsigned)?;
    let rows = header.rows(data)?;
    picture.bytes.reserve_exact(picture.byte_count());
    for pixel in rows.flat_map(|row| row.chunks(header.bits / 8).take(header.size[0])).map(little_endian) {
        let channel = |&mask: &u32| (255.0 * f64::from(pixel & mask) / f64::from(mask.max(1))).round() as u8;
        picture.bytes.extend(masks.iter().map(channel));
    }
    Ok(Picture { alpha: masks.len() == 4, ..picture })
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte))
}

fn field(bytes: &[u8], start: usize, length: usize) -> Read<u32> {
    Ok(little_endian(bytes.get(start..start + length).ok_or(DAMAGED)?))
}

struct Header {
    /// In bytes.
    length: usize,
    /// Where the pixels start.
    data: usize,
    size: [usize; 2],
    starts_at_the_bottom: bool,
    /// Of a pixel.
    bits: usize,
    compression: u32,
    /// Pixels per metre.
    densities: [f64; 2],
}

impl Header {
    fn read(bytes: &[u8]) -> Read<Self> {
        let length = field(bytes, HEADER, 4)? as usize;
        if !(OLDEST_HEADER..=bytes.len()).contains(&length) {
            return Err(DAMAGED.into());
        }
        let side = if length == OLDEST_HEADER { 2 } else { 4 };
        let height = field(bytes, HEADER + 4 + side, side)? as i32;
        let later = |at: usize| if length < USUAL_HEADER { Ok(0) } else { field(bytes, HEADER + at, 4) };
        Ok(Self {
            length,
            data: field(bytes, 10, 4)? as usize,
            size: [field(bytes, HEADER + 4, side)? as usize, height.unsigned_abs() as usize],
            starts_at_the_bottom: height > 0,
            bits: field(bytes, HEADER + 6 + 2 * side, 2)? as usize,
            compression: later(16)?,
            densities: [later(24)?, later(28)?].map(f64::from),
        })
    }

    /// It lies between the header and the pixels.
    fn palette(&self, bytes: &[u8]) -> Read<Coloring> {
        let table = bytes.get(HEADER + self.length..self.data).ok_or(DAMAGED)?;
        let entries = table.chunks_exact(if self.length == OLDEST_HEADER { 3 } else { 4 }).take(1 << self.bits);
        let colors = Vec::from_iter(entries.map(|entry| [entry[2], entry[1], entry[0], 255].map(f64::from)));
        if colors.is_empty() { Err("the BMP file has no palette".into()) } else { Ok(Coloring::Palette(colors)) }
    }

    /// For red, green and blue, and for the opacity if there is one.
    fn masks(&self, bytes: &[u8]) -> Read<Vec<u32>> {
        if self.compression == PLAIN {
            return Ok(if self.bits == 16 { vec![0x7c00, 0x3e0, 0x1f] } else { vec![0xff_0000, 0xff00, 0xff] });
        }
        let mask = |index: usize| field(bytes, HEADER + USUAL_HEADER + 4 * index, 4);
        let has_four = self.length >= HEADER_WITH_OPACITY || self.compression == MASKS_WITH_OPACITY;
        let count = if has_four && mask(3)? != 0 { 4 } else { 3 };
        (0..count).map(mask).collect()
    }

    /// Each is padded to a multiple of four bytes, though some programs leave the last one short.
    fn rows<'a>(&self, data: &'a [u8]) -> Read<impl Iterator<Item = &'a [u8]>> {
        let [width, height] = self.size;
        let used = (width * self.bits).div_ceil(8);
        let padded = used.next_multiple_of(4);
        Ok(data.get(..padded * (height - 1) + used).ok_or(DAMAGED)?.chunks(padded))
    }

    /// One palette index a byte. Pixels that the runs skip have the first colour.
    fn runs(&self, mut data: &[u8]) -> Option<Vec<u8>> {
        let [width, height] = self.size;
        let per_byte = 8 / self.bits;
        let index = |byte: u8, place: usize| if self.bits == 8 { byte } else { [byte >> 4, byte & 0xf][place % 2] };
        let mut pixels = Vec::new();
        let [mut column, mut row] = [0, 0];
        while row < height {
            let run: Vec<u8> = match *data.split_off(..2)? {
                // The end of a row, the end of the picture, and a jump.
                [0, 0] => {
                    [column, row] = [0, row + 1];
                    continue;
                }
                [0, 1] => break,
                [0, 2] => {
                    let jump = data.split_off(..2)?;
                    column = width.min(column + usize::from(jump[0]));
                    row += usize::from(jump[1]);
                    continue;
                }
                [0, count] => {
                    let listed = data.split_off(..usize::from(count).div_ceil(per_byte).next_multiple_of(2))?;
                    (0..count.into()).map(|place| index(listed[place / per_byte], place)).collect()
                }
                [count, byte] => (0..count.into()).map(|place| index(byte, place)).collect(),
                _ => return None,
            };
            // Some programs code a row's padding too.
            let kept = run.len().min(width - column);
            pixels.resize(row * width + column, 0);
            pixels.extend(&run[..kept]);
            column += kept;
        }
        pixels.resize(width * height, 0);
        Some(pixels)
    }
}
