//! Deflated data, unpacked piece by piece and held against their checksum.

use super::array::Stream;
use crc32fast::Hasher;
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

/// Deflate cannot pack more bytes than this into one.
const GREATEST_COMPRESSION: u64 = 1032;
/// The most bytes that are unpacked at once.
const PIECE: usize = 1 << 16;

pub(super) struct Inflater<'a> {
    packed: &'a [u8],
    most_bytes: u64,
    state: Box<InflateState>,
    sum: Hasher,
    /// That of a zip's member. In gzip it follows the data.
    stated_sum: Option<u32>,
    has_ended: bool,
}

impl<'a> Inflater<'a> {
    pub fn new(packed: &'a [u8], stated_sum: Option<u32>) -> Self {
        let (state, most_bytes) =
            (InflateState::new_boxed(DataFormat::Raw), GREATEST_COMPRESSION * packed.len() as u64);
        Self { packed, most_bytes, state, sum: Hasher::new(), stated_sum, has_ended: false }
    }

    pub fn of_gzip(file: &'a [u8]) -> Option<Self> {
        Some(Self::new(after_gzip_header(file)?, None))
    }

    /// Fills some of `room`, and says how much.
    fn advance(&mut self, room: &mut [u8]) -> Option<usize> {
        if self.has_ended {
            // One gzip file may follow another, after its checksum and its length.
            *self = Self::of_gzip(self.packed.get(8..).filter(|_| self.stated_sum.is_none())?)?;
        }
        let step = inflate(&mut self.state, self.packed, room, MZFlush::None);
        self.packed = &self.packed[step.bytes_consumed..];
        self.sum.update(&room[..step.bytes_written]);
        self.has_ended = step.status.ok()? == MZStatus::StreamEnd;
        let is_sound = if self.has_ended {
            let stated = self.stated_sum.or(self.packed.first_chunk().copied().map(u32::from_le_bytes));
            stated == Some(self.sum.clone().finalize())
        } else {
            step.bytes_consumed + step.bytes_written > 0
        };
        is_sound.then_some(step.bytes_written)
    }
}

impl Stream for Inflater<'_> {
    fn take(&mut self, count: usize, bytes: &mut Vec<u8>) -> Option<()> {
        let end = bytes.len() + count;
        while bytes.len() < end {
            let start = bytes.len();
            bytes.resize(end.min(start + PIECE), 0);
            let written = self.advance(&mut bytes[start..])?;
            bytes.truncate(start + written);
        }
        Some(())
    }

    fn most_bytes(&self) -> u64 {
        self.most_bytes
    }

    /// Data that go on past their stated size are damaged too.
    fn finish(&mut self) -> Option<()> {
        while !self.has_ended {
            self.advance(&mut [0]).filter(|&written| written == 0)?;
        }
        Some(())
    }
}

fn after_gzip_header(file: &[u8]) -> Option<&[u8]> {
    /// The flags of the fields that a header may have.
    const CHECKSUM: u8 = 2;
    const EXTRA: u8 = 4;
    const NAME: u8 = 8;
    const COMMENT: u8 = 16;
    let &[0x1f, 0x8b, 8, flags, ..] = file else { return None };
    let mut rest = file.get(10..)?;
    if flags & EXTRA != 0 {
        rest = rest.get(2 + usize::from(u16::from_le_bytes(*rest.first_chunk()?))..)?;
    }
    for _ in 0..(flags & (NAME | COMMENT)).count_ones() {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    rest.get(if flags & CHECKSUM == 0 { 0 } else { 2 }..)
}
