//! A volume: which phase each voxel is.

use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Volume {
    pub labels: Arc<Labels>,
    /// The sides of a voxel. The shortest is 1.
    pub spacing: [f64; 3],
    /// Whether the period is the volume with its reflections.
    pub is_mirrored: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels {
    pub size: [usize; 3],
    /// x₁ runs fastest, then x₂, then x₃.
    #[serde(with = "crate::aside")]
    pub values: Vec<u8>,
}

impl Labels {
    #[inline]
    pub fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        (z * self.size[1] + y) * self.size[0] + x
    }

    /// The share of the voxels that each of the phases has.
    pub fn fractions(&self, phases: usize) -> Vec<f64> {
        // Four tallies, since one would wait for itself along a run of equal labels.
        let mut counts = [[0_u32; 256]; 4];
        for labels in self.values.chunks(4) {
            counts.iter_mut().zip(labels).for_each(|(tally, &label)| tally[usize::from(label)] += 1);
        }
        (0..phases)
            .map(|label| counts.iter().map(|tally| f64::from(tally[label])).sum::<f64>() / self.values.len() as f64)
            .collect()
    }

    /// The box of this `size` from a `corner`, with each voxel cut into so many `parts` along each axis.
    pub fn part(&self, corner: [usize; 3], size: [usize; 3], parts: usize) -> Self {
        let mut values = Vec::with_capacity(size.iter().product::<usize>() * parts.pow(3));
        for z in 0..size[2] * parts {
            for y in 0..size[1] * parts {
                let row =
                    &self.values[self.index([corner[0], corner[1] + y / parts, corner[2] + z / parts])..][..size[0]];
                row.iter().for_each(|&label| values.extend(std::iter::repeat_n(label, parts)));
            }
        }
        Self { size: size.map(|count| count * parts), values }
    }

    /// Along each axis, the share of the voxels that differ from the one before: across the period's faces, and within.
    pub fn mismatch(&self) -> [[f64; 2]; 3] {
        let count = self.values.len();
        [0, 1, 2].map(|axis| {
            let step: usize = self.size[..axis].iter().product();
            let span = step * self.size[axis];
            let differing =
                |first: &[u8], second: &[u8]| first.iter().zip(second).filter(|(a, b)| a != b).count() as f64;
            let across: f64 = self.values.chunks(span).map(|own| differing(own, &own[span - step..])).sum();
            let within: f64 = self.values.chunks(span).map(|own| differing(own, &own[step..])).sum();
            let face = count / self.size[axis];
            [across / face as f64, within / (count - face).max(1) as f64]
        })
    }
}
