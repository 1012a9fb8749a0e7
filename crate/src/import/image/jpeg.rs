//! JPEG, as it is stored: an orientation tag is ignored.

use super::Read;
use super::picture::Picture;
use jpeg_decoder::{Decoder, Error, PixelFormat};

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let damaged = |error: Error| format!("the JPEG file is damaged, cut short or of a rare kind ({error})");
    let mut decoder = Decoder::new(bytes);
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or("the JPEG file has no picture")?;
    let channels = match info.pixel_format {
        PixelFormat::L8 => 1,
        PixelFormat::RGB24 => 3,
        _ => return Err("a JPEG file must be 8-bit grey or RGB; save it as PNG".into()),
    };
    let picture = Picture::blank([info.width, info.height].map(usize::from), channels, 8)?;
    let bytes = decoder.decode().map_err(damaged)?;
    if bytes.len() != picture.bytes.len() {
        return Err("the JPEG file is damaged: its data do not fill the image".into());
    }
    Ok(Picture { bytes, ..picture })
}
