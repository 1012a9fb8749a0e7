//! The first picture of a TIFF or BigTIFF file. The `tiff` crate reads no palettes, in which label images often come.

use super::Read;
use super::picture::{Coloring, Number, Picture, full_scale};
use super::tiff_compression::expand;

const DAMAGED: &str = "the TIFF file is damaged or cut short";

#[derive(Clone, Copy)]
enum Tag {
    Width = 256,
    Height = 257,
    Bits = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Channels = 277,
    StripRows = 278,
    StripSizes = 279,
    Planar = 284,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileSizes = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
}

struct Directory<'a> {
    file: &'a [u8],
    /// The bytes of an offset.
    word: usize,
    entries: &'a [u8],
}

impl<'a> Directory<'a> {
    fn first(file: &'a [u8]) -> Read<Self> {
        let (word, counter) = if file[2] == 43 || file[3] == 43 { (8, 8) } else { (4, 2) };
        let mut directory = Self { file, word, entries: &[] };
        let start = directory.number(directory.part(word, word)?);
        let count = directory.number(directory.part(start, counter)?);
        directory.entries = directory.part(start + counter, count.saturating_mul(4 + 2 * word))?;
        Ok(directory)
    }

    fn is_little_endian(&self) -> bool {
        self.file[0] == b'I'
    }

    fn part(&self, start: usize, length: usize) -> Read<&'a [u8]> {
        self.file.get(start..start.saturating_add(length)).ok_or_else(|| DAMAGED.into())
    }

    fn number(&self, bytes: &[u8]) -> usize {
        let append = |sum: usize, &byte: &u8| sum.saturating_mul(256).saturating_add(byte.into());
        if self.is_little_endian() { bytes.iter().rev().fold(0, append) } else { bytes.iter().fold(0, append) }
    }

    /// Empty if the tag is absent.
    fn list(&self, tag: Tag) -> Read<Vec<usize>> {
        let mut entries = self.entries.chunks(4 + 2 * self.word);
        let Some(entry) = entries.find(|entry| self.number(&entry[..2]) == tag as usize) else { return Ok(Vec::new()) };
        let size = match self.number(&entry[2..4]) {
            1 => 1,
            3 => 2,
            4 => 4,
            16 => 8,
            _ => return Err(DAMAGED.into()),
        };
        let (count, field) = entry[4..].split_at(self.word);
        let length = self.number(count).saturating_mul(size);
        let values = if length <= self.word { &field[..length] } else { self.part(self.number(field), length)? };
        Ok(values.chunks(size).map(|value| self.number(value)).collect())
    }

    fn get(&self, tag: Tag, default: usize) -> Read<usize> {
        Ok(self.list(tag)?.first().copied().unwrap_or(default))
    }
}

pub(super) fn unread(what: impl std::fmt::Display) -> String {
    format!("a TIFF file with {what} is not read; save it as PNG")
}

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let tags = Directory::first(bytes)?;
    let (channels, bits) = (tags.get(Tag::Channels, 1)?, tags.get(Tag::Bits, 1)?);
    let number = match (tags.get(Tag::SampleFormat, 1)?, bits) {
        _ if !(1..=8).contains(&channels) => return Err(unread(format_args!("{channels} channels"))),
        _ if tags.list(Tag::Bits)?.iter().any(|&own| own != bits) => return Err(unread("channels of unequal depth")),
        (1 | 4, 1 | 2 | 4 | 8 | 16 | 32 | 64) => Number::Unsigned,
        (2, 8 | 16 | 32 | 64) => Number::Signed,
        (3, 32 | 64) => Number::Float,
        _ => return Err(unread(format_args!("this kind of {bits}-bit samples"))),
    };
    let size = [tags.get(Tag::Width, 0)?, tags.get(Tag::Height, 0)?];
    let mut picture = Picture { number, ..Picture::blank(size, channels, bits)? };
    fill(&mut picture, &tags)?;
    let [low, high] = if number == Number::Unsigned && bits <= 16 { [0.0, full_scale(bits)] } else { range(&picture) };
    let (map, extra) = (tags.list(Tag::ColorMap)?, tags.get(Tag::ExtraSamples, 0)?);
    let (coloring, used) = match tags.get(Tag::Photometric, 1)? {
        0 => (Coloring::Grey([high, low]), 1),
        1 => (Coloring::Grey([low, high]), 1),
        2 if channels >= 3 => (Coloring::Rgb, 3),
        3 if bits <= 16 && map.len() == 3 << bits => {
            let part = |index: usize, channel: usize| (map[(channel << bits) + index] >> 8) as f64;
            let colors = (0..1 << bits).map(|index| [part(index, 0), part(index, 1), part(index, 2), 255.0]);
            (Coloring::Palette(colors.collect()), 1)
        }
        _ => return Err(unread("colours other than grey, RGB or a palette")),
    };
    let alpha =
        channels > used && (extra != 0 || (used, channels) == (3, 4) && tags.list(Tag::ExtraSamples)?.is_empty());
    Ok(Picture { coloring, alpha, ..picture })
}

/// Samples with no full scale of their own are black at zero, or at their least if that is less, and white at their greatest.
fn range(picture: &Picture) -> [f64; 2] {
    let samples = (0..picture.size[1]).flat_map(|row| picture.samples(row)).filter(|sample| sample.is_finite());
    samples.fold([0.0, 1.0], |[low, high], sample| [sample.min(low), sample.max(high)])
}

/// Copies the strips or tiles in.
fn fill(picture: &mut Picture, tags: &Directory) -> Read<()> {
    let ([width, height], bits, stride) = (picture.size, picture.bits, picture.stride());
    let planes = if tags.get(Tag::Planar, 1)? == 2 { picture.channels } else { 1 };
    let (channels, word) = (picture.channels / planes, bits.div_ceil(8));
    let ([columns, rows], [offsets, sizes]) = match tags.get(Tag::TileWidth, 0)? {
        0 => ([width, tags.get(Tag::StripRows, height)?.min(height)], [Tag::StripOffsets, Tag::StripSizes]),
        columns => ([columns, tags.get(Tag::TileHeight, 0)?], [Tag::TileOffsets, Tag::TileSizes]),
    };
    let (offsets, sizes, predictor) = (tags.list(offsets)?, tags.list(sizes)?, tags.get(Tag::Predictor, 1)?);
    if rows == 0
        || columns > width.max(1024) + 1024
        || rows > height.max(1024) + 1024
        || columns < width && columns % 8 != 0
    {
        return Err(DAMAGED.into());
    }
    if predictor > 2 || bits < 8 && (predictor == 2 || planes > 1) {
        return Err(unread("this layout of its samples"));
    }
    let (across, down, line) =
        (width.div_ceil(columns), height.div_ceil(rows), (columns * channels * bits).div_ceil(8));
    if offsets.len().min(sizes.len()) < across * down * planes {
        return Err(DAMAGED.into());
    }
    let (compression, reversed) = (tags.get(Tag::Compression, 1)?, tags.get(Tag::FillOrder, 1)? == 2);
    for block in 0..across * down * planes {
        let (left, top, plane) = (block % across * columns, block / across % down * rows, block / (across * down));
        let stored = tags.part(offsets[block], sizes[block])?.iter();
        let stored = Vec::from_iter(stored.map(|&byte| if reversed { byte.reverse_bits() } else { byte }));
        let mut data = expand(compression, stored, [line, rows.min(height - top)], columns)?.ok_or(DAMAGED)?;
        if tags.is_little_endian() {
            data.chunks_mut(word).for_each(<[u8]>::reverse);
        }
        for (from, to) in data.chunks_mut(line).zip(picture.bytes[top * stride..].chunks_mut(stride)) {
            if predictor == 2 {
                accumulate(from, word, channels * word);
            }
            let to = &mut to[left * picture.channels * bits / 8 + plane * word..];
            let places = to.chunks_mut(word * planes).zip(from.chunks(word));
            places.for_each(|(to, from)| to[..word].copy_from_slice(from));
        }
    }
    Ok(())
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
