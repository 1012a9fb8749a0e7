//! JPEG's coded samples, in a file of their own or within a TIFF file.

use super::Read;
use jpeg_decoder::{Decoder, Error, PixelFormat};

/// Every square of 8 × 8 pixels takes at least one bit.
const MOST_PIXELS_IN_A_BYTE: usize = 512;
const UNFILLED: &str = "the JPEG file is damaged or cut short: its data do not fill the image";

pub(super) struct JpegStream<'a> {
    pub decoder: Decoder<&'a [u8]>,
    /// Width and height.
    pub size: [usize; 2],
    pub channels: usize,
    /// In bytes.
    length: usize,
}

impl<'a> JpegStream<'a> {
    /// Reads the header only.
    pub fn open(bytes: &'a [u8]) -> Read<Self> {
        let mut decoder = Decoder::new(bytes);
        decoder.read_info().map_err(damaged)?;
        let info = decoder.info().ok_or("the JPEG file has no picture")?;
        let channels = match info.pixel_format {
            PixelFormat::L8 => 1,
            PixelFormat::RGB24 => 3,
            _ => return Err("a JPEG file must be 8-bit grey or RGB; save it as PNG".into()),
        };
        Ok(Self { decoder, size: [info.width, info.height].map(usize::from), channels, length: bytes.len() })
    }

    /// One byte each, by rows from the top.
    pub fn samples(&mut self) -> Read<Vec<u8>> {
        let pixels = self.size[0] * self.size[1];
        if pixels / MOST_PIXELS_IN_A_BYTE > self.length {
            return Err(UNFILLED.into());
        }
        let samples = self.decoder.decode().map_err(damaged)?;
        if samples.len() == pixels * self.channels { Ok(samples) } else { Err(UNFILLED.into()) }
    }
}

fn damaged(error: Error) -> String {
    format!("the JPEG file is damaged, cut short or of a rare kind ({error})")
}
