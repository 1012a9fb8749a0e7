//! Images, recognised by their content, and sorted into phases.

mod jpeg;
mod phase_map;
mod picture;
mod png;
mod propose;
mod scale_bar;
mod sort;
mod tiff;
mod tiff_compression;

pub use phase_map::PhaseMap;
pub use picture::{Crop, Picture};
pub use sort::{Color, Key, Sorted};

/// Why a file cannot be read, as the end of a sentence about its field.
type Read<T> = Result<T, String>;

impl Picture {
    pub fn decode(bytes: &[u8]) -> Read<Self> {
        let other = |name: &str| Err(format!("this is a {name} file, which is not read; save it as PNG or TIFF"));
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => png::decode(bytes),
            [0xff, 0xd8, ..] => jpeg::decode(bytes),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => tiff::decode(bytes),
            [b'G', b'I', b'F', b'8', ..] => other("GIF"),
            [b'B', b'M', ..] => other("BMP"),
            [b'%', b'P', b'D', b'F', ..] => other("PDF"),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => other("WebP"),
            [] => Err("the file is empty".into()),
            _ => Err("the file is not a PNG, TIFF or JPEG image".into()),
        }
    }
}
