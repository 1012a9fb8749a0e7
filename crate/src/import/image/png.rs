//! PNG, at its own bit depth. Gamma and colour profiles are ignored.

use super::Read;
use super::picture::{Coloring, Number, Picture, spacing_from_densities};
use super::tiff::Directory;
use png::{ColorType, Decoder, DecodingError};
use std::io::Cursor;

/// Deflate cannot pack more bytes than this into one.
const GREATEST_COMPRESSION: usize = 1032;

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let damaged = |error: DecodingError| format!("the PNG file is damaged or cut short ({error})");
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let (kind, bits) = (header.color_type, header.bit_depth as usize);
    let size = [header.width, header.height].map(|side| side as usize);
    let mut picture = Picture::empty(size, kind.samples(), bits, Number::Unsigned)?;
    if picture.byte_count() / GREATEST_COMPRESSION > bytes.len() {
        return Err("the PNG file is damaged or cut short: its data do not fill the image".into());
    }
    let mut reader = decoder.read_info().map_err(damaged)?;
    picture.bytes = vec![0; picture.byte_count()];
    let frame = reader.next_frame(&mut picture.bytes).map_err(damaged)?;
    if frame.buffer_size() != picture.bytes.len() {
        return Err("the PNG file's first frame does not fill the image".into());
    }
    let transparency = reader.info().trns.as_deref().unwrap_or_default();
    match kind {
        ColorType::Indexed => {
            let colors = reader.info().palette.as_deref().ok_or("the PNG file has no palette")?.as_chunks().0.iter();
            let opacities = transparency.iter().chain(std::iter::repeat(&255));
            let entry = |(&[red, green, blue], &opacity): (&[u8; 3], &u8)| [red, green, blue, opacity].map(f64::from);
            picture.coloring = Coloring::Palette(colors.zip(opacities).map(entry).collect());
        }
        ColorType::GrayscaleAlpha | ColorType::Rgba => picture.alpha = true,
        ColorType::Grayscale | ColorType::Rgb => {
            let sample = |word: &[u8]| word.iter().fold(0.0, |sum, &byte| 256.0 * sum + f64::from(byte));
            picture.clear = transparency.chunks(bits.div_ceil(8)).map(sample).collect();
        }
    }
    // EXIF data may follow the picture. A fault in what follows it does no harm.
    reader.finish().ok();
    let info = reader.info();
    let exif = info.exif_metadata.as_deref().map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
    let exif = exif.and_then(|exif| Directory::first(exif).ok());
    Ok(Picture {
        orientation: exif.map(|exif| exif.orientation()).unwrap_or_default(),
        spacing: info
            .pixel_dims
            .and_then(|density| spacing_from_densities([density.xppu, density.yppu].map(f64::from))),
        slices: info.animation_control.map_or(1, |animation| animation.num_frames as usize),
        ..picture
    })
}
