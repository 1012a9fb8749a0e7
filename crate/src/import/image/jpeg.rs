//! JPEG files, with what their JFIF and EXIF headers say of the pixels.

use super::Read;
use super::jpeg_stream::JpegStream;
use super::picture::{Number, Picture, spacing_from_densities};
use super::tiff::Directory;

pub(super) fn decode(bytes: &[u8]) -> Read<Picture> {
    let mut stream = JpegStream::open(bytes)?;
    let picture = Picture::empty(stream.size, stream.channels, 8, Number::Unsigned)?;
    let samples = stream.samples()?;
    let exif = stream.decoder.exif_data().and_then(|exif| Directory::first(exif).ok());
    Ok(Picture {
        bytes: samples,
        orientation: exif.map(|exif| exif.orientation()).unwrap_or_default(),
        spacing: jfif_spacing(bytes).or_else(|| exif?.spacing()),
        ..picture
    })
}

/// The JFIF header comes first, and has the densities after its name, its version and their unit.
fn jfif_spacing(bytes: &[u8]) -> Option<[f64; 2]> {
    let [_, _, 0xff, 0xe0, _, _, header @ ..] = bytes else { return None };
    let (densities, _) = header.strip_prefix(b"JFIF\0")?.get(3..7)?.as_chunks();
    spacing_from_densities([0, 1].map(|axis| u16::from_be_bytes(densities[axis]).into()))
}
