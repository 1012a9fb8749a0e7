//! A box of voxels, each with its coefficient.

use crate::material::spatial::{Labels, Volume};
use crate::physics::{Kind, Physics};
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Voxels {
    pub(crate) physics: Physics,
    pub(crate) labels: Arc<Labels>,
    /// The sides of a voxel. The shortest is 1.
    pub(crate) spacing: [f64; 3],
    /// Each label's coefficient, in Mandel's notation.
    pub(crate) tensors: Vec<Tensor>,
    /// The share of the voxels that each label has, without the mixed ones.
    pub(super) shares: Vec<f64>,
    pub(super) mixed: Mixed,
}

/// The voxels that have a coefficient of their own, in their order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Mixed {
    #[serde(with = "crate::aside")]
    pub places: Vec<u32>,
    /// For each in turn, the upper triangle by rows, in Voigt's notation and over `unit`.
    #[serde(with = "crate::aside")]
    pub entries: Vec<f32>,
    /// A power of two.
    pub unit: f64,
    /// What they add to the mean coefficient of all voxels.
    pub mean: Tensor,
    /// The least eigenvalue among them, and the greatest.
    pub range: [f64; 2],
    /// Whether any of them is not isotropic. Beside a void, a cut voxel is only a softer solid.
    pub has_anisotropy: bool,
}

/// The row and the column of each entry of an upper triangle.
pub(super) fn upper_triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |row| (row..size).map(move |column| (row, column)))
}

impl Mixed {
    /// Those among these `voxels`, by their place in this list.
    pub fn within(&self, voxels: Range<usize>) -> Range<usize> {
        let [first, end] =
            [voxels.start, voxels.end].map(|bound| self.places.partition_point(|&own| (own as usize) < bound));
        first..end
    }
}

impl Voxels {
    pub(crate) fn new(physics: Physics, volume: &Volume, tensors: Vec<Tensor>) -> Self {
        let shares = volume.labels.fractions(tensors.len());
        Self {
            physics,
            labels: volume.labels.clone(),
            spacing: volume.spacing,
            tensors,
            shares,
            mixed: Mixed::default(),
        }
    }

    pub(crate) fn size(&self) -> [usize; 3] {
        self.labels.size
    }

    pub(crate) fn count(&self) -> usize {
        self.labels.values.len()
    }

    /// The coefficients of the labels that some voxel has whole.
    pub(crate) fn present(&self) -> impl Iterator<Item = Tensor> {
        self.tensors.iter().zip(&self.shares).filter(|(_, share)| **share > 0.0).map(|(&tensor, _)| tensor)
    }

    pub(crate) fn has_voids(&self) -> bool {
        self.present().any(|tensor| tensor.is_zero())
    }

    pub(crate) fn is_isotropic(&self) -> bool {
        self.mixed.places.is_empty() && self.present().all(|tensor| self.physics.moduli_of(tensor).is_some())
    }

    pub(crate) fn mean(&self) -> Tensor {
        self.tensors.iter().zip(&self.shares).map(|(&tensor, &share)| share * tensor).sum::<Tensor>() + self.mixed.mean
    }

    /// Of one voxel.
    pub(super) fn tensor(&self, voxel: usize) -> Tensor {
        let Ok(place) = self.mixed.places.binary_search(&(voxel as u32)) else {
            return self.tensors[usize::from(self.labels.values[voxel])];
        };
        let size = self.physics.strains();
        let mut voigt = Tensor::zero(size);
        for ((i, j), &entry) in upper_triangle(size).zip(&self.mixed.entries[place * size * (size + 1) / 2..]) {
            voigt[(i, j)] = self.mixed.unit * f64::from(entry);
            voigt[(j, i)] = voigt[(i, j)];
        }
        self.physics.to_mandel(voigt)
    }

    /// For each voxel of a `plane`, from 0 to 1: 0 in a void, 1 in a phase, and less where a cut has left it softer than any.
    pub(super) fn solidity(&self, plane: usize) -> Vec<f32> {
        let area = self.size()[0] * self.size()[1];
        let of_label: [f32; 256] =
            std::array::from_fn(|label| f32::from(self.tensors.get(label).is_some_and(|own| !own.is_zero())));
        let labels = &self.labels.values[plane * area..][..area];
        let mut solidity = Vec::from_iter(labels.iter().map(|&label| of_label[usize::from(label)]));
        let softest = self.tensors.iter().map(|own| own[(0, 0)]).filter(|&own| own > 0.0).fold(f64::INFINITY, f64::min);
        let entries = upper_triangle(self.physics.strains()).count();
        for index in self.mixed.within(plane * area..(plane + 1) * area) {
            let first_entry = self.mixed.unit * f64::from(self.mixed.entries[index * entries]);
            solidity[self.mixed.places[index] as usize - plane * area] = (first_entry / softest).min(1.0) as f32;
        }
        solidity
    }

    /// For voxels of which none is mixed: the same phases on other `labels`.
    pub(crate) fn on(&self, labels: Labels) -> Self {
        Self { shares: labels.fractions(self.tensors.len()), labels: Arc::new(labels), ..self.clone() }
    }

    /// For the same: the isotropic conductor whose phases are as stiff as these.
    pub(crate) fn as_conductor(&self) -> Self {
        let physics = Physics::in_space(Kind::Scalar);
        let tensors = self.tensors.iter().map(|own| own.trace() * Tensor::identity(3)).collect();
        Self { physics, tensors, ..self.clone() }
    }
}
