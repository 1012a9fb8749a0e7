//! The Netpbm formats PBM, PGM, PPM and PAM, in text or in bytes.
//!
//! They are read here because the crates rescale the samples, whose stored values are the labels of a label image.

use super::Read;
use super::picture::{Coloring, Number, Picture};

const DAMAGED: &str = "the Netpbm file is damaged or cut short";

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let mut reader = Reader { rest: bytes };
    let mut picture = reader.picture()?;
    // A stack is one file after another.
    while reader.picture().is_ok() {
        picture.slices += 1;
    }
    Ok(picture)
}

struct Header {
    size: [usize; 2],
    channels: usize,
    /// The sample of white.
    greatest: usize,
}

struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    fn picture(&mut self) -> Read<Picture> {
        let &[b'P', kind @ b'1'..=b'7'] = self.word() else { return Err(DAMAGED.into()) };
        let is_bitmap = matches!(kind, b'1' | b'4');
        let Header { size, channels, greatest } = match kind {
            b'7' => self.named_header()?,
            _ => Header {
                size: [self.number()?, self.number()?],
                channels: if matches!(kind, b'3' | b'6') { 3 } else { 1 },
                greatest: if is_bitmap { 1 } else { self.number()? },
            },
        };
        let bits = match greatest {
            _ if !(1..=4).contains(&channels) => return Err(format!("a PAM file of {channels} channels is not read")),
            _ if kind == b'4' => 1,
            1..=255 => 8,
            256..=65535 => 16,
            _ => return Err(format!("the Netpbm file's greatest value must be from 1 to 65535, but is {greatest}")),
        };
        let mut picture = Picture::empty(size, channels, bits, Number::Unsigned)?;
        picture.bytes = match kind {
            b'1'..=b'3' => self.written_samples(&picture, greatest, is_bitmap)?,
            _ => self.raw_samples(picture.byte_count())?.to_vec(),
        };
        picture.full = greatest as f64;
        picture.alpha = channels.is_multiple_of(2);
        if channels < 3 {
            picture.coloring = Coloring::Grey(if is_bitmap { [1.0, 0.0] } else { [0.0, picture.full] });
        }
        Ok(picture)
    }

    /// PAM's header.
    fn named_header(&mut self) -> Read<Header> {
        let mut header = Header { size: [0; 2], channels: 0, greatest: 0 };
        loop {
            match self.word() {
                b"WIDTH" => header.size[0] = self.number()?,
                b"HEIGHT" => header.size[1] = self.number()?,
                b"DEPTH" => header.channels = self.number()?,
                b"MAXVAL" => header.greatest = self.number()?,
                b"ENDHDR" => return Ok(header),
                b"" => return Err(DAMAGED.into()),
                _ => {}
            }
        }
    }

    fn written_samples(&mut self, picture: &Picture, greatest: usize, is_bitmap: bool) -> Read<Vec<u8>> {
        let mut bytes = Vec::new();
        while bytes.len() < picture.byte_count() {
            // A bitmap's digits need no space between them.
            let sample = if is_bitmap { self.digit()? } else { self.number()? };
            if sample > greatest {
                return Err(format!("the Netpbm file has a sample of {sample}, but its greatest value is {greatest}"));
            }
            bytes.extend(&(sample as u16).to_be_bytes()[2 - picture.bits / 8..]);
        }
        Ok(bytes)
    }

    /// One character of white space ends the header, since the next may be a sample.
    fn raw_samples(&mut self, length: usize) -> Read<&'a [u8]> {
        self.skip_comment();
        // A header that was written as text on Windows ends in two, which shows in the file's length.
        let gap = if self.rest.starts_with(b"\r\n") && self.rest.len() == length + 2 { 2 } else { 1 };
        let samples = self.rest.get(gap..gap + length).ok_or(DAMAGED)?;
        self.rest = &self.rest[gap + length..];
        Ok(samples)
    }

    fn take_while(&mut self, holds: impl Fn(u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(self.rest.iter().take_while(|&&byte| holds(byte)).count());
        self.rest = rest;
        taken
    }

    fn skip_comment(&mut self) {
        if self.rest.starts_with(b"#") {
            self.take_while(|byte| byte != b'\n' && byte != b'\r');
        }
    }

    fn skip_space(&mut self) {
        self.skip_comment();
        while !self.take_while(|byte| byte.is_ascii_whitespace()).is_empty() {
            self.skip_comment();
        }
    }

    /// Empty at the end of the file.
    fn word(&mut self) -> &'a [u8] {
        self.skip_space();
        self.take_while(|byte| !byte.is_ascii_whitespace() && byte != b'#')
    }

    fn number(&mut self) -> Read<usize> {
        str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok()).ok_or_else(|| DAMAGED.into())
    }

    fn digit(&mut self) -> Read<usize> {
        self.skip_space();
        let digit = self.rest.split_off_first().and_then(|&byte| char::from(byte).to_digit(10));
        Ok(digit.ok_or(DAMAGED)? as usize)
    }
}
