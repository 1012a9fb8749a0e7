//! The strips or tiles in which a TIFF file stores its samples.

use super::compression::{Block, Compression};
use super::directory::{DAMAGED, Directory, Tag, unread};
use super::predictor::Predictor;
use crate::import::image::Read;
use crate::import::image::picture::Picture;
use std::borrow::Cow;

/// Gives the picture its bytes, which lie `shift` bytes beyond where the tags say.
pub(super) fn fill(picture: &mut Picture, tags: &Directory, compression: Compression, shift: usize) -> Read<()> {
    let [width, height] = picture.size;
    let bits = picture.bits;
    let planes = if tags.get(Tag::Planar, 1)? == 2 { picture.channels } else { 1 };
    if planes > 1 && !bits.is_multiple_of(8) {
        return Err(unread(format_args!("separate planes of {bits}-bit samples")));
    }
    let (size, [offsets, lengths]) = layout(tags, picture.size)?;
    let across = width.div_ceil(size[0]);
    let down = height.div_ceil(size[1]);
    let count = across * down * planes;
    if offsets.len().min(lengths.len()) < count {
        return Err(DAMAGED.into());
    }
    let places = offsets.iter().zip(&lengths).take(count);
    let blocks =
        places.map(|(&offset, &length)| tags.part(offset.saturating_add(shift), length)).collect::<Read<Vec<_>>>()?;

    let predictor = Predictor::of(tags, compression, picture, offsets[0])?;
    let is_reversed = tags.get(Tag::FillOrder, 1)? == 2 && !compression.is_jpeg();
    let channels = picture.channels / planes;
    // Samples that are not whole bytes are one stream of bits in either byte order, and are copied byte by byte.
    let word = if bits.is_multiple_of(8) { bits / 8 } else { 1 };
    let stride = picture.stride();
    for (index, stored) in blocks.into_iter().enumerate() {
        let left = index % across * size[0];
        let top = index / across % down * size[1];
        let plane = index / (across * down);
        let block = Block { size, rows: size[1].min(height - top), channels, bits };
        let stored: Cow<[u8]> =
            if is_reversed { stored.iter().map(|byte| byte.reverse_bits()).collect() } else { stored.into() };
        let mut data = compression.expand(&stored, block)?;
        // Only now has the file shown that its header is no lie.
        if index == 0 {
            picture.bytes = vec![0; picture.byte_count()];
        }
        for (from, to) in data.chunks_mut(block.stride()).zip(picture.bytes[top * stride..].chunks_mut(stride)) {
            predictor.restore(from, word, channels, tags.is_little_endian());
            let to = &mut to[left * picture.channels * bits / 8 + plane * word..];
            if planes == 1 {
                let length = to.len().min(from.len());
                to[..length].copy_from_slice(&from[..length]);
            } else {
                let places = to.chunks_mut(word * planes).zip(from.chunks(word));
                places.for_each(|(to, from)| to[..word].copy_from_slice(from));
            }
        }
    }
    Ok(())
}

/// The width and height of a block, and the blocks' offsets and lengths in the file.
pub(super) fn layout(tags: &Directory, [width, height]: [usize; 2]) -> Read<([usize; 2], [Vec<usize>; 2])> {
    /// Writers keep their usual tile even for a small picture, but no usual tile is larger than twice this.
    const TILE: usize = 1024;
    let ([columns, rows], [offsets, lengths]) = match tags.get(Tag::TileWidth, 0)? {
        0 => ([width, tags.get(Tag::StripRows, height)?.min(height)], [Tag::StripOffsets, Tag::StripSizes]),
        columns => ([columns, tags.get(Tag::TileHeight, 0)?], [Tag::TileOffsets, Tag::TileSizes]),
    };
    let is_too_large = columns > width.max(TILE) + TILE || rows > height.max(TILE) + TILE;
    let starts_within_a_byte = columns < width && !columns.is_multiple_of(8);
    if rows == 0 || is_too_large || starts_within_a_byte {
        return Err(DAMAGED.into());
    }
    Ok(([columns, rows], [tags.list(offsets)?, tags.list(lengths)?]))
}
