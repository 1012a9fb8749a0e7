//! Volumes, recognised by their content, and sorted into phases. Every format is a pile of pictures, read one by one.

mod array;
mod inflate;
mod labeller;
mod nrrd;
mod pile;
mod raw;
mod survey;
#[cfg(target_arch = "wasm32")]
mod views;
mod zip;
mod zipped;

pub(crate) use raw::{Raw, SampleType};
#[cfg(target_arch = "wasm32")]
pub(crate) use {survey::Survey, views::Shares, views::Slice};

use super::image::part::Span;
use super::image::{Key, npy, tiff};
use crate::error::{Error, Result};
use labeller::Labeller;
use pile::{Format, Volume};

/// Left, top, front, width, height and depth, in voxels of the volume as it is stored.
pub(crate) type Crop = [usize; 6];

pub(crate) struct Request<'a> {
    pub raw: Option<Raw>,
    pub crop: Option<Crop>,
    pub keys: &'a [Key],
    pub most_voxels: usize,
}

pub(crate) struct Labelled {
    pub size: [usize; 3],
    /// Indices into the keys. x1 runs fastest, and then x2, which counts upward from the last row stored.
    pub labels: Vec<u8>,
    /// The file's own, the shortest side being 1, if its voxels are oblong.
    pub spacing: Option<[f64; 3]>,
    pub warnings: Vec<String>,
}

pub(crate) fn read(bytes: &[u8], request: &Request) -> Result<Labelled> {
    let mut volume = Volume::open(bytes, request.raw)?;
    let crop @ [left, top, front, width, height, depth] = volume.checked(request.crop)?;
    refuse_too_large(crop, request)?;
    let mut labeller = Labeller::new(request.keys)?;
    let (mut labels, mut of_slice) = (Vec::new(), Vec::new());
    for index in front..front + depth {
        of_slice.clear();
        labeller.label(volume.slice(index, [Span::of(left, width), Span::of(top, height)])?, &mut of_slice)?;
        // Only now has the file shown that its header is no lie.
        if index == front && labels.try_reserve_exact(width * height * depth).is_err() {
            return Err(Error::Failed("there is not enough memory to read the volume".into()));
        }
        of_slice.rchunks(width).for_each(|row| labels.extend_from_slice(row));
    }
    let warnings = Vec::from_iter(volume.warning.into_iter().chain(labeller.warnings()));
    Ok(Labelled { size: [width, height, depth], labels, spacing: volume.spacing, warnings })
}

/// The phases that the volume seems to have, or `count` of them.
pub(crate) fn likely_phases(bytes: &[u8], raw: Option<Raw>, count: Option<usize>) -> Result<Vec<Key>> {
    Ok(survey::Survey::of(bytes, raw, None)?.likely_phases(count))
}

/// From the header alone. None if the file is of no format that holds volumes, and zero if its header is unsound.
/// An array that seems to be one picture in colour counts as one slice.
pub(crate) fn slices(bytes: &[u8]) -> Option<usize> {
    let count = match Format::of(bytes)? {
        Format::Tiff => tiff::count(bytes),
        Format::Npy if npy::Header::read(bytes).is_ok_and(|header| header.is_photograph()) => Ok(1),
        format => format.open(bytes).map(|volume| volume.size[2]),
    };
    Some(count.unwrap_or(0))
}

/// The largest middle of a crop that has no more than `most` voxels. None if the crop itself has no more.
pub(crate) fn crop_that_fits([left, top, front, width, height, depth]: Crop, most: usize) -> Option<Crop> {
    let size = [width, height, depth];
    let cut_to = |longest: usize| size.map(|side| side.min(longest));
    let fits = |size: [usize; 3]| size.iter().map(|&side| side as u64).product::<u64>() <= most as u64;
    if fits(size) {
        return None;
    }
    // The middle is taken, because a scan's edges often lie outside the specimen.
    let kept = cut_to((1..).take_while(|&longest| fits(cut_to(longest))).last().unwrap_or(1));
    let corner = [0, 1, 2].map(|axis| [left, top, front][axis] + (size[axis] - kept[axis]) / 2);
    Some([corner[0], corner[1], corner[2], kept[0], kept[1], kept[2]])
}

fn refuse_too_large(crop @ [.., width, height, depth]: Crop, request: &Request) -> Result<()> {
    let most = request.most_voxels;
    let Some(fitting) = crop_that_fits(crop, most) else { return Ok(()) };
    let (path, what) = if request.crop.is_some() { ("material.crop", "crop") } else { ("material.volume", "volume") };
    let message = format!(
        "the {what} has {width} × {height} × {depth} voxels, and there is room for {most}; \"crop\": {fitting:?} would fit"
    );
    Err(Error::refused(path, message))
}
