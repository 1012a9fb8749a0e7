//! The ways in which a TIFF file packs a strip or a tile.

use super::Read;
use super::tiff::unread;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use weezl::{BitOrder, LzwStatus};

/// The first `rows` of a block that is `columns` pixels or `line` bytes wide. None if there are fewer.
pub(super) fn expand(
    method: usize,
    stored: Vec<u8>,
    [line, rows]: [usize; 2],
    columns: usize,
) -> Read<Option<Vec<u8>>> {
    let length = line * rows;
    let mut data = match method {
        1 => stored,
        4 => group_four(&stored, columns, rows),
        5 => lzw(&stored, length),
        8 | 32946 => decompress_to_vec_zlib_with_limit(&stored, length).unwrap_or_else(|stopped| {
            // A tile at the bottom holds more rows than are wanted.
            if stopped.status == miniz_oxide::inflate::TINFLStatus::HasMoreOutput { stopped.output } else { Vec::new() }
        }),
        32773 => pack_bits(&stored, length),
        6 | 7 => return Err(unread("JPEG compression")),
        _ => return Err(unread(format_args!("compression {method}"))),
    };
    data.truncate(length);
    Ok((data.len() == length).then_some(data))
}

fn group_four(stored: &[u8], columns: usize, rows: usize) -> Vec<u8> {
    let mut data = Vec::new();
    fax::decoder::decode_g4(stored.iter().copied(), columns as u32, Some(rows as u32), |changes| {
        let black = Vec::from_iter(fax::decoder::pels(changes, columns as u32).map(|pel| pel == fax::Color::Black));
        data.extend(
            black.chunks(8).map(|bits| bits.iter().zip(0..).map(|(&bit, at)| u8::from(bit) << (7 - at)).sum::<u8>()),
        );
    });
    data
}

fn lzw(mut stored: &[u8], length: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    let (mut data, mut filled) = (vec![0; length], 0);
    while filled < length {
        let step = decoder.decode_bytes(stored, &mut data[filled..]);
        (stored, filled) = (&stored[step.consumed_in..], filled + step.consumed_out);
        if !matches!(step.status, Ok(LzwStatus::Ok)) || step.consumed_in + step.consumed_out == 0 {
            break;
        }
    }
    data.truncate(filled);
    data
}

fn pack_bits(stored: &[u8], length: usize) -> Vec<u8> {
    let (mut bytes, mut data) = (stored.iter().copied(), Vec::new());
    while let Some(header) = bytes.next().filter(|_| data.len() < length) {
        match usize::from(header) {
            count @ ..128 => data.extend(bytes.by_ref().take(count + 1)),
            128 => {}
            count => data.extend(bytes.next().into_iter().cycle().take(257 - count)),
        }
    }
    data
}
