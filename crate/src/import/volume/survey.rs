//! A volume of any size, thinned until it is small enough to keep and to look at again and again.

use super::pile::Volume;
use super::{Crop, Raw};
use crate::error::{Error, Result};
use crate::import::image::part::Span;
use crate::import::image::picture::{Coloring, Number, Pixel};
use crate::import::image::{FEW, Key, Picture};

/// What 256³ voxels of eight bits take.
const MOST_BYTES: u64 = 1 << 24;
/// Enough for a smooth histogram of 256 bins.
const MOST_SAMPLES: usize = 1 << 18;

/// Only the page looks at more than its phases.
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code))]
pub(crate) struct Survey {
    /// Of the whole volume.
    pub size: [usize; 3],
    pub spacing: Option<[f64; 3]>,
    pub crop: Crop,
    /// One in so many of the crop's voxels is kept along each axis, from its first.
    pub step: usize,
    pub warning: Option<String>,
    pub(super) slices: Vec<Picture>,
    /// Some of the voxels as one row of pixels: their values if the volume is grey, and else their colours.
    pub sample: Picture,
}

impl Survey {
    pub fn of(bytes: &[u8], raw: Option<Raw>, crop: Option<Crop>) -> Result<Self> {
        let refused = |message: &str| Error::refused("material.volume", message);
        let mut volume = Volume::open(bytes, raw)?;
        let crop = volume.checked(crop)?;
        let spans =
            |step: usize| [0, 1, 2].map(|axis| Span { start: crop[axis], count: crop[axis + 3].div_ceil(step), step });
        let voxels = |step| spans(step).iter().map(|span| span.count as u64).product::<u64>();
        let step = (1..).find(|&step| voxels(step) * volume.voxel_bytes as u64 <= MOST_BYTES).expect("a voxel fits");
        let [across, down, deep] = spans(step);
        let mut slices = Vec::new();
        for index in deep.places() {
            let slice = volume.slice(index, [across, down])?;
            // A program may save some slices as grey, and others as colours with an opacity.
            if slice.pixel_bytes() > 4 * volume.voxel_bytes {
                return Err(refused("the slices store their samples in different ways; save them all alike"));
            }
            slices.push(slice);
        }
        let sample = sample(&slices).ok_or_else(|| refused("the volume has no voxel that is finite"))?;
        Ok(Self { size: volume.size, spacing: volume.spacing, crop, step, warning: volume.warning, slices, sample })
    }

    pub fn likely_phases(&self, count: Option<usize>) -> Vec<Key> {
        self.sample.likely_phases(self.sample.whole(), count)
    }
}

/// None if no voxel is finite.
fn sample(slices: &[Picture]) -> Option<Picture> {
    let first = &slices[0];
    let is_grey = slices.iter().all(|slice| matches!(slice.coloring, Coloring::Grey(_)) && slice.is_valued_like(first));
    let number = if first.number == Number::Float { Number::Float } else { Number::Signed };
    let (channels, bits, number) = if is_grey { (1, 64, number) } else { (3, 8, Number::Unsigned) };
    let mut sample = Picture::empty([1, 1], channels, bits, number).ok()?;
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for pixel in chosen(slices, is_grey) {
        match number {
            Number::Float => sample.bytes.extend(pixel.value.to_be_bytes()),
            Number::Signed => sample.bytes.extend((pixel.value as i64).to_be_bytes()),
            Number::Unsigned => sample.bytes.extend(pixel.color.map(|part| part.round() as u8)),
        }
        (least, most) = (least.min(pixel.value), most.max(pixel.value));
    }
    if is_grey {
        // A volume of one value has a range all the same.
        sample.coloring = Coloring::Grey([least, if most > least { most } else { least + least.abs().max(1.0) }]);
    }
    sample.size[0] = sample.bytes.len() / sample.pixel_bytes();
    (sample.size[0] > 0).then_some(sample)
}

/// Finite voxels from all over the volume, with each of its labels if they are few, however rare.
fn chosen(slices: &[Picture], is_grey: bool) -> Vec<Pixel> {
    /// Its multiples never fall in step with a pattern.
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    // Floats so large that their differences overflow are no measurements.
    let is_sound = |pixel: &Pixel| if is_grey { pixel.value.abs() < 1e300 } else { pixel.grey().is_finite() };
    let are_alike =
        |one: &Pixel, other: &Pixel| if is_grey { one.value == other.value } else { one.color == other.color };
    let area = slices[0].size[0] * slices[0].size[1];
    let run = (area * slices.len()).div_ceil(MOST_SAMPLES);
    let mut chosen = Vec::new();
    for index in 0..area * slices.len() / run {
        let voxel = index * run + ((index as f64 * GOLDEN_RATIO).fract() * run as f64) as usize;
        let (slice, width) = (&slices[voxel / area], slices[voxel / area].pixel_bytes());
        chosen.extend(Some(slice.pixel_of(&slice.bytes[voxel % area * width..][..width])).filter(is_sound));
    }
    let mut distinct = Vec::<Pixel>::new();
    for slice in slices {
        let mut met = Vec::<&[u8]>::new();
        for bytes in slice.bytes.chunks_exact(slice.pixel_bytes()) {
            if met.iter().any(|&other| other.iter().zip(bytes).all(|(one, other)| one == other)) {
                continue;
            }
            met.push(bytes);
            let pixel = slice.pixel_of(bytes);
            if is_sound(&pixel) && !distinct.iter().any(|known| are_alike(known, &pixel)) {
                distinct.push(pixel);
            }
            if met.len() > FEW {
                break;
            }
        }
        if distinct.len() > FEW {
            break;
        }
    }
    distinct.retain(|pixel| !chosen.iter().any(|known| are_alike(known, pixel)));
    chosen.extend(distinct);
    chosen
}
