//! What the page shows of a surveyed volume: the shares of its phases, and three slices through a voxel.

use super::labeller::Labeller;
use super::survey::Survey;
use crate::error::Result;
use crate::flat::Flat;
use crate::import::image::Key;
use crate::import::image::picture::Coloring;
use serde::Serialize;

pub(crate) struct Views {
    pub fractions: Vec<f64>,
    pub inexact: f64,
    /// Across x1, x2 and x3.
    pub slices: Vec<Slice>,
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
    /// Through the kept voxel that is nearest to this column, row and slice, or else through the crop's middle.
    pub fn views(&self, keys: &[Key], voxel: Option<[usize; 3]>) -> Result<Views> {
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
            labels.clear();
            labeller.label(picture.clone(), &mut labels)?;
            let width = picture.pixel_bytes();
            let mut show = |axis: usize, place: usize, voxel: usize| {
                let pixel = picture.pixel_of(&picture.bytes[voxel * width..][..width]);
                let grey = match self.sample.coloring {
                    Coloring::Grey([black, white]) => 255.0 * (pixel.value - black) / (white - black),
                    _ => pixel.grey(),
                };
                (slices[axis].grey[place], slices[axis].map[place]) = (grey.round() as u8, labels[voxel]);
            };
            (0..rows).for_each(|row| show(0, row * size[2] + index, row * columns + kept[0]));
            (0..columns).for_each(|column| show(1, index * columns + column, kept[1] * columns + column));
            if index == kept[2] {
                (0..rows * columns).for_each(|voxel| show(2, voxel, voxel));
            }
        }
        Ok(Views { fractions: labeller.fractions(), inexact: labeller.inexact(), slices })
    }
}
