//! The lists of tags that describe a TIFF file's pictures. The EXIF data in JPEG and PNG files are such a list too.

use crate::import::image::Read;
use crate::import::image::orientation::Orientation;
use crate::import::image::picture::spacing_from_densities;
use rustc_hash::FxHashSet;

pub(super) const DAMAGED: &str = "the TIFF file is damaged or cut short";

pub(super) fn unread(what: impl std::fmt::Display) -> String {
    format!("a TIFF file with {what} is not read; save it as PNG")
}

#[derive(Clone, Copy)]
pub(super) enum Tag {
    SubfileFlags = 254,
    OldSubfileType = 255,
    Width = 256,
    Height = 257,
    Bits = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    Description = 270,
    StripOffsets = 273,
    Orientation = 274,
    Channels = 277,
    StripRows = 278,
    StripSizes = 279,
    XResolution = 282,
    YResolution = 283,
    Planar = 284,
    GroupThreeOptions = 292,
    Software = 305,
    Predictor = 317,
    ColorMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileSizes = 325,
    SubDirectories = 330,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    Depth = 32997,
}

/// The numbers by which TIFF names the types of a tag's values.
const BYTE: usize = 1;
const TEXT: usize = 2;
const SHORT: usize = 3;
const LONG: usize = 4;
const RATIONAL: usize = 5;
const RAW: usize = 7;
const OFFSET: usize = 13;
const BIG_LONG: usize = 16;
const BIG_OFFSET: usize = 18;

#[derive(Clone, Copy)]
pub(in crate::import::image) struct Directory<'a> {
    file: &'a [u8],
    /// The bytes of an offset: four, or eight in BigTIFF.
    word: usize,
    /// Where in the file the entries start.
    pub(super) start: usize,
    entries: &'a [u8],
}

impl<'a> Directory<'a> {
    pub fn first(file: &'a [u8]) -> Read<Self> {
        let word = match file {
            [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => 4,
            [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => 8,
            _ => return Err(DAMAGED.into()),
        };
        let header = Self { file, word, start: 0, entries: &[] };
        header.at(header.number(header.part(word, word)?))
    }

    /// Another directory of the same file.
    pub(super) fn at(&self, offset: usize) -> Read<Self> {
        let counter = if self.word == 8 { 8 } else { 2 };
        let count = self.number(self.part(offset, counter)?);
        let start = offset + counter;
        Ok(Self { start, entries: self.part(start, count.saturating_mul(self.entry_size()))?, ..*self })
    }

    /// None after the last.
    pub(super) fn next(&self) -> Option<Read<Self>> {
        let link = self.number(self.part(self.start + self.entries.len(), self.word).ok()?);
        (link != 0).then(|| self.at(link))
    }

    /// This directory and those that follow it, as far as their links are sound.
    pub(super) fn chain(self) -> impl Iterator<Item = Self> {
        let mut seen = FxHashSet::default();
        // Sound directories do not overlap, so together they are no longer than the file.
        let mut length = 0;
        std::iter::successors(Some(self), |last| last.next()?.ok()).take_while(move |directory| {
            length += directory.entries.len();
            seen.insert(directory.start) && length <= directory.file.len()
        })
    }

    fn entry_size(&self) -> usize {
        4 + 2 * self.word
    }

    pub(super) fn is_little_endian(&self) -> bool {
        self.file[0] == b'I'
    }

    pub(super) fn part(&self, start: usize, length: usize) -> Read<&'a [u8]> {
        self.file.get(start..start.saturating_add(length)).ok_or_else(|| DAMAGED.into())
    }

    fn number(&self, bytes: &[u8]) -> usize {
        let append = |sum: usize, &byte: &u8| sum.saturating_mul(256).saturating_add(byte.into());
        if self.is_little_endian() { bytes.iter().rev().fold(0, append) } else { bytes.iter().fold(0, append) }
    }

    /// The size of one of a tag's values, and the bytes of them all. There are none if the tag is absent.
    fn values(&self, tag: Tag) -> Read<(usize, &'a [u8])> {
        let mut entries = self.entries.chunks(self.entry_size());
        let Some(entry) = entries.find(|entry| self.number(&entry[..2]) == tag as usize) else { return Ok((1, &[])) };
        let size = match self.number(&entry[2..4]) {
            BYTE | TEXT | RAW => 1,
            SHORT => 2,
            LONG | OFFSET => 4,
            RATIONAL | BIG_LONG | BIG_OFFSET => 8,
            _ => return Err(DAMAGED.into()),
        };
        let (count, field) = entry[4..].split_at(self.word);
        let length = self.number(count).saturating_mul(size);
        Ok((size, if length <= self.word { &field[..length] } else { self.part(self.number(field), length)? }))
    }

    /// Empty if the tag is absent.
    pub(super) fn list(&self, tag: Tag) -> Read<Vec<usize>> {
        let (size, values) = self.values(tag)?;
        Ok(values.chunks(size).map(|value| self.number(value)).collect())
    }

    pub(super) fn get(&self, tag: Tag, default: usize) -> Read<usize> {
        let (size, values) = self.values(tag)?;
        Ok(values.get(..size).map_or(default, |value| self.number(value)))
    }

    /// Empty if the tag is absent or unsound.
    pub(super) fn bytes(&self, tag: Tag) -> &'a [u8] {
        self.values(tag).map_or(&[], |(_, bytes)| bytes)
    }

    pub fn orientation(&self) -> Orientation {
        self.get(Tag::Orientation, 1).map(Orientation::from_tag).unwrap_or_default()
    }

    pub fn spacing(&self) -> Option<[f64; 2]> {
        spacing_from_densities(self.densities()?)
    }

    /// The pixels in a unit of length, along a row and down a column.
    pub(super) fn densities(&self) -> Option<[f64; 2]> {
        let density = |tag: Tag| {
            let (numerator, denominator) = self.bytes(tag).get(..8)?.split_at(4);
            Some(self.number(numerator) as f64 / self.number(denominator) as f64)
        };
        Some([density(Tag::XResolution)?, density(Tag::YResolution)?])
    }
}
