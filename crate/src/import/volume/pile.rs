//! A file of any format, opened as a pile of pictures.

use super::{Crop, Raw, array, nrrd, zipped};
use crate::error::{Error, Result};
use crate::import::image::part::Span;
use crate::import::image::picture::LONGEST_SIDE;
use crate::import::image::tiff::Stack;
use crate::import::image::{Picture, Read};

pub(super) trait Pile {
    /// These columns and rows of a slice. Slices must be asked for in rising order, since some files are one stream.
    fn slice(&mut self, index: usize, window: [Span; 2]) -> Read<Picture>;
}

impl Pile for Stack<'_> {
    fn slice(&mut self, index: usize, window: [Span; 2]) -> Read<Picture> {
        Stack::slice(self, index, window)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Format {
    Tiff,
    Npy,
    Nrrd,
    Zip,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Some(Self::Npy),
            [b'N', b'R', b'R', b'D', ..] => Some(Self::Nrrd),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    pub fn open(self, bytes: &[u8]) -> Read<Volume<'_>> {
        match self {
            Self::Tiff => {
                // Unless it is told otherwise, tifffile saves a stack of three or four slices so.
                let advice = "The file is one picture in colour. If its channels are meant as slices, save it as grey.";
                let stack @ Stack { size, voxel_bytes, sides, .. } = Stack::open(bytes)?;
                let warning = stack.is_one_colored_page.then(|| advice.into());
                Ok(Volume { warning, ..Volume::new(size, voxel_bytes, Box::new(stack))?.with_sides(sides) })
            }
            Self::Npy => array::of_npy(bytes),
            Self::Nrrd => nrrd::open(bytes),
            Self::Zip => zipped::open(bytes),
        }
    }
}

pub(super) struct Volume<'a> {
    /// Columns, rows and slices.
    pub size: [usize; 3],
    /// A voxel's sides, the shortest being 1, if the file says that they differ.
    pub spacing: Option<[f64; 3]>,
    pub voxel_bytes: usize,
    pub warning: Option<String>,
    pile: Box<dyn Pile + 'a>,
}

impl<'a> Volume<'a> {
    pub fn new(size: [usize; 3], voxel_bytes: usize, pile: Box<dyn Pile + 'a>) -> Read<Self> {
        check_size(size)?;
        Ok(Self { size, spacing: None, voxel_bytes, warning: None, pile })
    }

    /// Sides that are unsound, or equal but for the rounding in a file, are passed over.
    pub fn with_sides(self, sides: Option<[f64; 3]>) -> Self {
        const ROUNDING: f64 = 1e-3;
        let sides = sides.filter(|sides| sides.iter().all(|&side| side > 0.0));
        let ratios = sides.map(|sides| sides.map(|side| side / sides[0].min(sides[1]).min(sides[2])));
        let is_oblong = |ratios: &[f64; 3]| {
            ratios.iter().all(|ratio| ratio.is_finite()) && ratios.iter().any(|&ratio| ratio > 1.0 + ROUNDING)
        };
        Self { spacing: ratios.filter(is_oblong), ..self }
    }

    /// Reads no more than the header, or a zip's first slice.
    pub fn open(bytes: &'a [u8], raw: Option<Raw>) -> Result<Self> {
        let refused = |message| Error::refused("material.volume", message);
        let missized = |message| Error::refused("material.size", message);
        match (Format::of(bytes), raw) {
            _ if bytes.is_empty() => Err(refused("the file is empty".into())),
            // Samples may begin as a format does, by chance.
            (Some(_), Some(raw)) if raw.byte_count() == bytes.len() as u64 => raw.open(bytes).map_err(missized),
            (Some(format), raw) => {
                let volume = format.open(bytes).map_err(refused)?;
                if raw.is_some_and(|raw| raw.size != volume.size) {
                    let size = volume.size;
                    return Err(missized(format!("is for raw samples, and this file has its own size, {size:?}")));
                }
                Ok(volume)
            }
            (None, Some(raw)) => raw.open(bytes).map_err(missized),
            (None, None) if bytes.starts_with(b"\x89PNG\r\n") || bytes.starts_with(b"\xff\xd8\xff\xe0") => {
                Err(refused("this is one picture; give it as `image`, or put all the slices in a zip".into()))
            }
            (None, None) => Err(missized(format!(
                "the file is no TIFF stack, .npy array, NRRD file or zip of slices; if its {} bytes are raw samples, \
                 give their `size` as [n1, n2, n3], and their `type` unless it is uint8",
                bytes.len()
            ))),
        }
    }

    /// The whole, if there is no crop. Refuses one that is empty or sticks out.
    pub fn checked(&self, crop: Option<Crop>) -> Result<Crop> {
        let [columns, rows, slices] = self.size;
        let crop = crop.unwrap_or([0, 0, 0, columns, rows, slices]);
        if (0..3).any(|axis| crop[axis + 3] == 0 || crop[axis].saturating_add(crop[axis + 3]) > self.size[axis]) {
            let message = format!(
                "[left, top, front, width, height, depth] must be a part of the volume's {columns} × {rows} × {slices} voxels"
            );
            return Err(Error::refused("material.crop", message));
        }
        Ok(crop)
    }

    pub fn slice(&mut self, index: usize, window: [Span; 2]) -> Result<Picture> {
        self.pile.slice(index, window).map_err(|message| Error::refused("material.volume", message))
    }
}

fn check_size(size @ [columns, rows, slices]: [usize; 3]) -> Read<()> {
    if size.contains(&0) {
        return Err("the volume has no voxels".into());
    }
    if size.iter().any(|&side| side > LONGEST_SIDE) {
        return Err(format!(
            "the volume has {columns} × {rows} × {slices} voxels, and the limit is {LONGEST_SIDE} a side; save a part of it"
        ));
    }
    Ok(())
}
