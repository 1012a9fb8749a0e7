//! Images, recognised by their content, and sorted into phases.

mod bmp;
mod jpeg;
mod jpeg_stream;
mod levels;
mod netpbm;
pub(super) mod npy;
mod orientation;
pub(super) mod part;
mod phase_map;
pub(super) mod picture;
mod png;
mod propose;
mod scale_bar;
mod sort;
pub(super) mod tiff;

#[doc(hidden)]
pub use levels::Histogram;
pub(crate) use orientation::Orientation;
pub use phase_map::PhaseMap;
pub use picture::{Crop, Picture};
pub(super) use propose::FEW;
pub use sort::{Color, Key, Sorted};

/// Why a file cannot be read, as the end of a sentence about its field.
pub(super) type Read<T> = Result<T, String>;

impl Picture {
    pub fn decode(bytes: &[u8]) -> Read<Self> {
        let other = |name: &str| Err(format!("this is a {name} file, which is not read; save it as PNG or TIFF"));
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => png::decode(bytes),
            [0xff, 0xd8, ..] => jpeg::decode(bytes),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => tiff::decode(bytes),
            [b'B', b'M', ..] => bmp::decode(bytes),
            [b'P', b'1'..=b'7', b' ' | b'\t' | b'\n' | b'\r' | b'#', ..] => netpbm::decode(bytes),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => npy::decode(bytes),
            [b'P', b'K', 3, 4, ..] => {
                Err("this is a zip or .npz archive; take one image or .npy array out of it".into())
            }
            [b'G', b'I', b'F', b'8', ..] => other("GIF"),
            [b'%', b'P', b'D', b'F', ..] => other("PDF"),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => other("WebP"),
            [] => Err("the file is empty".into()),
            _ => Err("the file is not a PNG, TIFF, JPEG, BMP or Netpbm image, nor a .npy array".into()),
        }
    }
}
