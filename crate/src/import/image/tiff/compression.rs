//! The ways in which a TIFF file packs a strip or a tile.

use super::directory::{DAMAGED, Directory, Tag, unread};
use crate::import::image::Read;
use crate::import::image::jpeg_stream::JpegStream;
use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use jpeg_decoder::ColorTransform;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use std::io::Read as _;
use weezl::{BitOrder, LzwStatus};

/// A strip or a tile.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// Width and height.
    pub size: [usize; 2],
    /// How many of its rows lie within the picture.
    pub rows: usize,
    pub channels: usize,
    pub bits: usize,
}

impl Block {
    /// The bytes of a row.
    pub fn stride(self) -> usize {
        (self.size[0] * self.channels * self.bits).div_ceil(8)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Compression<'a> {
    None,
    /// The codes of fax machines.
    Ccitt {
        mode: EncodingMode,
        rows_start_on_bytes: bool,
    },
    Lzw,
    /// The blocks may share their `tables`.
    Jpeg {
        tables: &'a [u8],
        has_chroma: bool,
    },
    Deflate,
    PackBits,
    Zstd,
}

impl<'a> Compression<'a> {
    /// `has_chroma` if the colours are stored as YCbCr.
    pub fn of(tags: &Directory<'a>, has_chroma: bool) -> Read<Self> {
        let ccitt = |mode| Self::Ccitt { mode, rows_start_on_bytes: false };
        Ok(match tags.get(Tag::Compression, 1)? {
            1 => Self::None,
            2 => Self::Ccitt { mode: EncodingMode::Group3_1D, rows_start_on_bytes: true },
            3 if tags.get(Tag::GroupThreeOptions, 0)? & 1 == 0 => ccitt(EncodingMode::Group3_1D),
            // Each row says how it is coded, so the decoder has no use for k.
            3 => ccitt(EncodingMode::Group3_2D { k: 1 }),
            4 => ccitt(EncodingMode::Group4),
            5 => Self::Lzw,
            7 => Self::Jpeg { tables: tags.bytes(Tag::JpegTables), has_chroma },
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            34926 | 50000 => Self::Zstd,
            6 => return Err(unread("the JPEG compression of before 1995")),
            33003..=33005 | 34712 => return Err(unread("JPEG 2000 compression")),
            34887 => return Err(unread("LERC compression")),
            34925 => return Err(unread("LZMA compression")),
            34927 | 50001 => return Err(unread("WebP compression")),
            other => return Err(unread(format_args!("compression {other}"))),
        })
    }

    pub fn is_jpeg(self) -> bool {
        matches!(self, Self::Jpeg { .. })
    }

    /// The rows of a block that lie within the picture. Memory is taken only as the data yield them.
    pub fn expand(self, stored: &[u8], block: Block) -> Read<Vec<u8>> {
        let length = block.stride().checked_mul(block.rows).ok_or(DAMAGED)?;
        let mut data = match self {
            Self::None => stored.get(..length).unwrap_or_default().to_vec(),
            Self::Ccitt { mode, rows_start_on_bytes } => ccitt(stored, block, mode, rows_start_on_bytes)?,
            Self::Lzw => lzw(stored, length),
            Self::Jpeg { tables, has_chroma } => jpeg(stored, block, tables, has_chroma)?,
            Self::Deflate => deflate(stored, length),
            Self::PackBits => pack_bits(stored, length),
            Self::Zstd => zstd(stored, length).ok_or(DAMAGED)?,
        };
        data.truncate(length);
        if data.len() == length { Ok(data) } else { Err(DAMAGED.into()) }
    }
}

/// Rows of bits, in which a fax's black is 1.
#[derive(Default)]
struct BitRows {
    bytes: Vec<u8>,
    /// How many bits of the last byte are still free.
    free: u8,
}

impl hayro_ccitt::Decoder for BitRows {
    fn push_pixel(&mut self, white: bool) {
        if self.free == 0 {
            self.bytes.push(0);
            self.free = 8;
        }
        self.free -= 1;
        let last = self.bytes.len() - 1;
        self.bytes[last] |= u8::from(!white) << self.free;
    }

    fn push_pixel_chunk(&mut self, white: bool, bytes: u32) {
        self.bytes.extend(std::iter::repeat_n(if white { 0 } else { 0xff }, bytes as usize));
    }

    fn next_line(&mut self) {
        self.free = 0;
    }
}

fn ccitt(stored: &[u8], block: Block, mode: EncodingMode, rows_start_on_bytes: bool) -> Read<Vec<u8>> {
    /// The 24 bits with which Group 4 ends a block.
    const END: u32 = 0x001001;
    if block.channels * block.bits != 1 {
        return Err(unread("CCITT compression of more than one bit a pixel"));
    }
    let mut context = DecoderContext::new(DecodeSettings {
        columns: block.size[0] as u32,
        rows: block.rows as u32,
        end_of_block: true,
        end_of_line: false,
        rows_are_byte_aligned: rows_start_on_bytes,
        encoding: mode,
        invert_black: false,
    });
    let mut rows = BitRows::default();
    let used = hayro_ccitt::decode(stored, &mut rows, &mut context).map_err(|_| DAMAGED)?;
    // Some writers end a block early, and leave its last white rows out.
    let tail = stored.iter().take(used).fold(0_u32, |tail, &byte| tail << 8 | u32::from(byte));
    if mode == EncodingMode::Group4 && (0..8).any(|padding| tail >> padding & 0xff_ffff == END) {
        rows.bytes.resize(block.stride() * block.rows, 0);
    }
    Ok(rows.bytes)
}

fn jpeg(stored: &[u8], block: Block, tables: &[u8], has_chroma: bool) -> Read<Vec<u8>> {
    /// JPEG codes squares of up to this many rows, to which a writer may round a block up.
    const UNIT: usize = 16;
    if block.bits != 8 || !matches!(block.channels, 1 | 3) {
        return Err(unread("JPEG compression of other than 8-bit grey or RGB"));
    }
    // The tables and the block are each a stream, between markers for its start and its end.
    let joined = match (tables, stored) {
        ([tables @ .., 0xff, 0xd9], [0xff, 0xd8, stored @ ..]) => [tables, stored].concat(),
        _ => stored.to_vec(),
    };
    let mut stream = JpegStream::open(&joined)?;
    let [width, height] = stream.size;
    if stream.channels != block.channels || width != block.size[0] || height > block.size[1].next_multiple_of(UNIT) {
        return Err(DAMAGED.into());
    }
    if block.channels == 3 {
        stream.decoder.set_color_transform(if has_chroma { ColorTransform::YCbCr } else { ColorTransform::RGB });
    }
    stream.samples()
}

fn deflate(stored: &[u8], length: usize) -> Vec<u8> {
    decompress_to_vec_zlib_with_limit(stored, length).unwrap_or_else(|stopped| {
        // A tile at the bottom holds more rows than are wanted.
        if stopped.status == TINFLStatus::HasMoreOutput { stopped.output } else { Vec::new() }
    })
}

fn zstd(stored: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut data = Vec::new();
    ruzstd::decoding::StreamingDecoder::new(stored).ok()?.take(length as u64).read_to_end(&mut data).ok()?;
    Some(data)
}

fn lzw(mut stored: &[u8], length: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    let mut buffer = vec![0; length.min(1 << 16)];
    let mut data = Vec::new();
    while data.len() < length {
        let step = decoder.decode_bytes(stored, &mut buffer);
        stored = &stored[step.consumed_in..];
        data.extend_from_slice(&buffer[..step.consumed_out]);
        if !matches!(step.status, Ok(LzwStatus::Ok)) || step.consumed_in + step.consumed_out == 0 {
            break;
        }
    }
    data
}

fn pack_bits(stored: &[u8], length: usize) -> Vec<u8> {
    let mut bytes = stored.iter().copied();
    let mut data = Vec::new();
    while let Some(header) = bytes.next().filter(|_| data.len() < length) {
        match usize::from(header) {
            count @ ..128 => data.extend(bytes.by_ref().take(count + 1)),
            128 => {}
            count => data.extend(bytes.next().into_iter().cycle().take(257 - count)),
        }
    }
    data
}
