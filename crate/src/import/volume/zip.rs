//! The members of a zip archive, stored or deflated, with the wider numbers of Zip64.

use super::array::Stream;
use super::inflate::Inflater;
use crate::import::image::Read;
use crate::import::image::picture::MOST_BYTES;
use std::borrow::Cow;

pub(super) const DAMAGED: &str = "the zip file is damaged or cut short";
/// A size or an offset that Zip64 gives elsewhere.
const WIDE: u64 = 0xffff_ffff;
const STORED: u64 = 0;
const DEFLATED: u64 = 8;

pub(super) struct Member<'a> {
    pub name: Cow<'a, str>,
    /// Once unpacked, as the archive states it.
    pub length: u64,
    packed: &'a [u8],
    method: u64,
    is_encrypted: bool,
    sum: u32,
}

pub(super) enum Contents<'a> {
    Stored(&'a [u8]),
    Deflated(Inflater<'a>),
}

impl<'a> Member<'a> {
    pub fn contents(&self) -> Read<Contents<'a>> {
        match self.method {
            _ if self.is_encrypted => Err("the zip file has a password; pack it again without one".into()),
            STORED if crc32fast::hash(self.packed) == self.sum => Ok(Contents::Stored(self.packed)),
            STORED => Err(DAMAGED.into()),
            DEFLATED => Ok(Contents::Deflated(Inflater::new(self.packed, Some(self.sum)))),
            _ => Err("the zip file's compression is not read; pack it again with the usual one, Deflate".into()),
        }
    }

    pub fn unpacked(&self) -> Read<Cow<'a, [u8]>> {
        if self.length > MOST_BYTES as u64 {
            return Err("it unpacks past the limit of 512 MiB for a slice".into());
        }
        let mut inflater = match self.contents()? {
            Contents::Stored(bytes) => return Ok(bytes.into()),
            Contents::Deflated(inflater) => inflater,
        };
        let mut bytes = Vec::new();
        inflater.take(self.length as usize, &mut bytes).ok_or(DAMAGED)?;
        inflater.finish().ok_or("it is damaged, or unpacks past the size that the zip file states")?;
        Ok(bytes.into())
    }
}

/// In the order of the archive's directory. None if that is damaged.
pub(super) fn members(file: &[u8]) -> Option<Vec<Member<'_>>> {
    /// The record that ends an archive has 22 bytes, and a comment of up to 65535.
    const LONGEST_END: usize = 22 + 0xffff;
    let mut places = (0..file.len().checked_sub(21)?).rev().take(LONGEST_END);
    let end = places.find(|&place| file[place..].starts_with(b"PK\x05\x06"))?;
    let (count, start) = match record(file, end.saturating_sub(20) as u64, b"PK\x06\x07") {
        Some(locator) => {
            let wide_end = record(file, number(locator, 8, 8)?, b"PK\x06\x06")?;
            (number(wide_end, 32, 8)?, number(wide_end, 48, 8)?)
        }
        None => (number(file, end + 10, 2)?, number(file, end + 16, 4)?),
    };
    let (mut members, mut place, mut packed) = (Vec::new(), start, 0);
    for _ in 0..count {
        let (member, length) = member(file, record(file, place, b"PK\x01\x02")?)?;
        place += length as u64;
        packed += member.packed.len() as u64;
        members.push(member);
    }
    // Sound members do not overlap.
    (packed <= file.len() as u64).then_some(members)
}

/// The member that an entry of the directory stands for, and the entry's length.
fn member<'a>(file: &'a [u8], entry: &'a [u8]) -> Option<(Member<'a>, usize)> {
    const FIXED_PART: usize = 46;
    const LOCAL_FIXED_PART: usize = 30;
    let short = |bytes, place| number(bytes, place, 2).map(|number| number as usize);
    let (name, rest) = entry.get(FIXED_PART..)?.split_at_checked(short(entry, 28)?)?;
    let extras = rest.get(..short(entry, 30)?)?;
    let mut wide = wide_numbers(extras).chunks(8);
    let mut widened = |place| match number(entry, place, 4)? {
        WIDE => number(wide.next()?, 0, 8),
        narrow => Some(narrow),
    };
    let (length, packed_length, offset) = (widened(24)?, widened(20)?, widened(42)?);
    let local = record(file, offset, b"PK\x03\x04")?;
    let data = local.get(LOCAL_FIXED_PART + short(local, 26)? + short(local, 28)?..)?;
    let member = Member {
        name: String::from_utf8_lossy(name),
        length,
        packed: data.get(..packed_length.try_into().ok()?)?,
        method: number(entry, 10, 2)?,
        is_encrypted: entry[8] & 1 != 0,
        sum: number(entry, 16, 4)? as u32,
    };
    Some((member, FIXED_PART + name.len() + extras.len() + short(entry, 32)?))
}

/// The field of Zip64 among an entry's extra ones. Empty if there is none.
fn wide_numbers(mut extras: &[u8]) -> &[u8] {
    while let [low, high, short, long, ref rest @ ..] = *extras {
        let Some((field, rest)) = rest.split_at_checked(u16::from_le_bytes([short, long]).into()) else { break };
        if [low, high] == [1, 0] {
            return field;
        }
        extras = rest;
    }
    &[]
}

/// The file from `place` on, if it has this signature there.
fn record<'a>(file: &'a [u8], place: u64, signature: &[u8; 4]) -> Option<&'a [u8]> {
    file.get(place.try_into().ok()?..).filter(|record| record.starts_with(signature))
}

fn number(bytes: &[u8], place: usize, width: usize) -> Option<u64> {
    Some(bytes.get(place..place + width)?.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}
