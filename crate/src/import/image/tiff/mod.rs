//! The pictures of a TIFF or BigTIFF file.
//!
//! The `tiff` crate would not do: it reads neither the palettes in which label images often come, nor the CCITT codes
//! in which MATLAB saves masks, and its zstd is in C. So the layout is read here, and crates do the unpacking.

mod blocks;
mod compression;
mod directory;
mod predictor;
mod stack;

pub(super) use directory::Directory;
pub(in crate::import) use stack::Stack;

use super::Read;
use super::picture::{Coloring, Number, Picture};
use directory::{Tag, unread};
use serde_json::Value;

/// The values of the photometric tag.
const WHITE_IS_ZERO: usize = 0;
const BLACK_IS_ZERO: usize = 1;
const RGB: usize = 2;
const PALETTE: usize = 3;
const LUMA_AND_CHROMA: usize = 6;

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let (tags, pages) = first_full_picture(bytes)?;
    let picture = page(&tags, 0)?;
    Ok(Picture { slices: slices(&tags, pages)?, ..picture })
}

/// How many pictures a file holds, by its tags alone.
pub(in crate::import) fn count(bytes: &[u8]) -> Read<usize> {
    let (tags, pages) = first_full_picture(bytes)?;
    slices(&tags, pages)
}

/// A directory's picture, without its bytes and its colours.
fn blank(tags: &Directory) -> Read<Picture> {
    let channels = tags.get(Tag::Channels, 1)?;
    let bits = tags.get(Tag::Bits, 1)?;
    let number = match (tags.get(Tag::SampleFormat, 1)?, bits) {
        _ if !(1..=8).contains(&channels) => return Err(unread(format_args!("{channels} channels"))),
        _ if tags.list(Tag::Bits)?.iter().any(|&own| own != bits) => return Err(unread("channels of unequal depth")),
        // Programs disagree on the order of the bytes in other depths.
        (1 | 4, 1..=16 | 32 | 64) => Number::Unsigned,
        (2, 8..=16 | 32 | 64) => Number::Signed,
        (3, 16 | 32 | 64) => Number::Float,
        _ => return Err(unread(format_args!("this kind of {bits}-bit samples"))),
    };
    let size = [tags.get(Tag::Width, 0)?, tags.get(Tag::Height, 0)?];
    Picture::empty(size, channels, bits, number)
}

/// A directory's picture, or the like one that lies `shift` bytes further on.
fn page(tags: &Directory, shift: usize) -> Read<Picture> {
    let mut picture = blank(tags)?;
    let Picture { channels, bits, .. } = picture;
    let photometric = tags.get(Tag::Photometric, BLACK_IS_ZERO)?;
    let compression = compression::Compression::of(tags, photometric == LUMA_AND_CHROMA)?;
    blocks::fill(&mut picture, tags, compression, shift)?;

    let [low, high] = picture.grey_range();
    let (coloring, color_channels) = match photometric {
        WHITE_IS_ZERO => (Coloring::Grey([high, low]), 1),
        BLACK_IS_ZERO => (Coloring::Grey([low, high]), 1),
        RGB if channels >= 3 => (Coloring::Rgb, 3),
        LUMA_AND_CHROMA if channels == 3 && compression.is_jpeg() && tags.get(Tag::Planar, 1)? == 1 => {
            (Coloring::Rgb, 3)
        }
        PALETTE => (palette(tags, bits)?, 1),
        _ => return Err(unread("colours other than grey, RGB or a palette")),
    };
    let alpha = match tags.list(Tag::ExtraSamples)?.first() {
        Some(&kind) => kind != 0 && channels > color_channels,
        None => color_channels == 3 && channels == 4,
    };
    Ok(Picture { coloring, alpha, orientation: tags.orientation(), spacing: tags.spacing(), ..picture })
}

/// Of a file with so many `pages`, whose first has these tags.
fn slices(tags: &Directory, pages: usize) -> Read<usize> {
    let Picture { size, channels, .. } = blank(tags)?;
    Ok((pages * slices_in_page(tags)?).max(declared_slices(tags, size[0] * size[1] * channels)))
}

/// Separate planes that are neither colours nor an opacity are slices.
fn slices_in_page(tags: &Directory) -> Read<usize> {
    let is_colored = matches!(tags.get(Tag::Photometric, BLACK_IS_ZERO)?, RGB | LUMA_AND_CHROMA);
    let are_slices = !is_colored && tags.get(Tag::ExtraSamples, 0)? == 0 && tags.get(Tag::Planar, 1)? == 2;
    if are_slices { tags.get(Tag::Channels, 1) } else { Ok(1) }
}

/// Whether it is neither a thumbnail nor a mask.
fn is_full(tags: &Directory) -> bool {
    const REDUCED_OR_MASK: usize = 0b101;
    const OLD_REDUCED: usize = 2;
    tags.get(Tag::SubfileFlags, 0).unwrap_or(0) & REDUCED_OR_MASK == 0
        && tags.get(Tag::OldSubfileType, 1) != Ok(OLD_REDUCED)
}

/// The first directory that is neither a thumbnail nor a mask, and how many such there are.
fn first_full_picture(bytes: &[u8]) -> Read<(Directory<'_>, usize)> {
    let first = Directory::first(bytes)?;
    let mut full = first.chain().filter(is_full);
    if let Some(tags) = full.next() {
        return Ok((tags, 1 + full.count()));
    }
    // Cameras hang the picture beneath its thumbnail.
    let below = first.list(Tag::SubDirectories)?.first().map(|&offset| first.at(offset)).transpose()?;
    if let Some(tags) = below.filter(is_full) {
        return Ok((tags, 1));
    }
    // A level that was taken out of a pyramid is still marked as reduced. A thumbnail whose picture is lost is not read.
    first.next().transpose()?;
    Ok((first, first.chain().count()))
}

/// A large stack may have only one directory, which says how many pictures of this many `samples` follow.
fn declared_slices(tags: &Directory, samples: usize) -> usize {
    let description = String::from_utf8_lossy(tags.bytes(Tag::Description));
    let description = description.trim_end_matches('\0');
    let by_imagej = || {
        let mut lines = description.strip_prefix("ImageJ=")?.lines();
        lines.find_map(|line| line.strip_prefix("images=")?.trim().parse().ok())
    };
    let by_tifffile = || {
        let array: Value = serde_json::from_str(description).ok().filter(|array: &Value| array["truncated"] == true)?;
        let total =
            array["shape"].as_array()?.iter().try_fold(1_u64, |total, count| total.checked_mul(count.as_u64()?))?;
        usize::try_from(total / samples as u64).ok()
    };
    by_imagej().or_else(by_tifffile).or_else(|| tags.get(Tag::Depth, 1).ok()).unwrap_or(1)
}

fn palette(tags: &Directory, bits: usize) -> Read<Coloring> {
    let map = tags.list(Tag::ColorMap)?;
    if bits > 16 || map.len() < 3 << bits || map.len() % 3 != 0 {
        return Err("the TIFF file's palette is missing or too short".into());
    }
    // The entries should have sixteen bits, but some programs write eight.
    let shift = if map.iter().all(|&entry| entry < 256) { 0 } else { 8 };
    let count = map.len() / 3;
    let part = |index: usize, channel: usize| (map[channel * count + index] >> shift) as f64;
    Ok(Coloring::Palette((0..1 << bits).map(|index| [part(index, 0), part(index, 1), part(index, 2), 255.0]).collect()))
}
