//! What the page shows of a surveyed volume: the shares of its phases, and three slices through a voxel.

use super::labeller::Labeller;
use super::survey::Survey;
use crate::error::Result;
use crate::flat::Flat;
use crate::import::image::Key;
use crate::import::image::picture::Coloring;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Shares {
    fractions: Vec<f64>,
    inexact: f64,
}

/// By rows from the top. Across x1 its columns are the stored slices, and across x2 its rows are.
#[derive(Serialize)]
pub(crate) struct Slice {
    /// The stored column, row or slice that it shows.
    index: usize,
    width: usize,
    height: usize,
    /// A byte each. Values run from black to white over the histogram's range.
    grey: Flat<u8>,
    map: Flat<u8>,
}

impl Survey {
    pub fn shares(&self, keys: &[Key]) -> Result<Shares> {
        let (mut labeller, mut labels) = (Labeller::new(keys)?, Vec::new());
        for picture in &self.slices {
            labels.clear();
            labeller.label(picture.clone(), &mut labels)?;
        }
        Ok(Shares { fractions: labeller.fractions(), inexact: labeller.inexact() })
    }

    /// Across x1, x2 and x3, through the kept voxel that is nearest to this column, row and slice, or else through the
    /// crop's middle. Only the voxels that they show are sorted into phases, so that they can follow a slider.
    pub fn cut(&self, keys: &[Key], voxel: Option<[usize; 3]>) -> Result<Vec<Slice>> {
        let (mut labeller, mut labels) = (Labeller::new(keys)?, Vec::new());
        let [columns, rows] = self.slices[0].size;
        let size = [columns, rows, self.slices.len()];
        let kept = [0, 1, 2].map(|axis| {
            let offset = voxel.map_or(self.crop[axis + 3] / 2, |voxel| voxel[axis].saturating_sub(self.crop[axis]));
            (offset.saturating_add(self.step / 2) / self.step).min(size[axis] - 1)
        });
        let blank = |(axis, [across, down]): (usize, [usize; 2])| {
            let [width, height] = [size[across], size[down]];
            let [grey, map] = [(); 2].map(|()| Flat(vec![0; width * height]));
            Slice { index: self.crop[axis] + kept[axis] * self.step, width, height, grey, map }
        };
        let mut slices = Vec::from_iter([[2, 1], [0, 2], [0, 1]].into_iter().enumerate().map(blank));
        for (index, picture) in self.slices.iter().enumerate() {
            // Each of this picture's voxels that a slice shows: the slice's axis, its place there, and its place here.
            let mut shown = Vec::from_iter((0..rows).map(|row| (0, row * size[2] + index, row * columns + kept[0])));
            shown.extend((0..columns).map(|column| (1, index * columns + column, kept[1] * columns + column)));
            if index == kept[2] {
                shown.extend((0..rows * columns).map(|voxel| (2, voxel, voxel)));
            }
            let width = picture.pixel_bytes();
            let bytes_of = |voxel: usize| &picture.bytes[voxel * width..][..width];
            let mut strip = picture.clone();
            strip.size = [shown.len(), 1];
            strip.bytes = shown.iter().flat_map(|&(_, _, voxel)| bytes_of(voxel)).copied().collect();
            labels.clear();
            labeller.label(strip, &mut labels)?;
            for (&(axis, place, voxel), &label) in shown.iter().zip(&labels) {
                let pixel = picture.pixel_of(bytes_of(voxel));
                let grey = match self.sample.coloring {
                    Coloring::Grey([black, white]) => 255.0 * (pixel.value - black) / (white - black),
                    _ => pixel.grey(),
                };
                (slices[axis].grey[place], slices[axis].map[place]) = (grey.round() as u8, label);
            }
        }
        Ok(slices)
    }
}
