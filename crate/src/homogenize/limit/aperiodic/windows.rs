//! The matrices of windows on a medium. They lie so far apart that each is a sample of its own, as another seed's is.

use super::grain;
use crate::chance::Chance;
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::laminate::stack_across;
use crate::homogenize::setting::{Averaging, Boundary, Cell, Medium, Regime, Slow};
use crate::homogenize::slice::Features;
use crate::material::{FormulaMaterial, Material, Meshing};
use crate::matrix::Matrix;
use crate::mesh::{Point, dot};
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// In grains, the width of a cell's coarsest mesh.
const MESH_WIDTH: f64 = 0.5;
/// The same for the slices of a stack of layers. It is no simple fraction, so that they meet a period in all its phases.
const SLICE_WIDTH: f64 = 0.154_508;
/// A stack is this many times as long as the side of a cell that costs as much.
const STACK_LENGTH: f64 = 32.0;
/// The level of a window is taken on a grid of this many points a side, if nothing else is wanted of it.
const SPARSE_POINTS: usize = 8;

/// In seconds. Following jumps takes hundreds of samples a square, so where they are as dear as `noise`, finer grids do more.
const DEAR_SAMPLE: f64 = 2.5e-7;

/// A medium at one x, in units of ε, with what a first look at it shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Specimen {
    pub(super) material: Arc<Material>,
    /// The unit of its windows and their meshes.
    pub(super) grain: f64,
    /// How many times the length over which the medium changes that is.
    pub(super) coarseness: f64,
    /// The relative error from layers that no sample meets.
    pub(super) hidden: f64,
    /// Of unit length, if the medium is one of layers.
    normal: Option<Point>,
}

/// What is done with a window, whose `side` is in grains.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Trial {
    /// Its matrix is found, on the coarsest mesh after so many `halvings`.
    Solve { side: usize, halvings: u32 },
    /// Only its level is found, from few samples.
    Level { side: usize },
}

/// One trial, of several windows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Windows {
    pub(super) specimen: Specimen,
    /// ι/ε. An infinite one asks for the mean of the coefficient.
    pub(super) ratio: f64,
    pub(super) trial: Trial,
    pub(super) numbers: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Finding {
    pub(super) matrix: Tensor,
    /// The window's weighted mean of [`grain::level`]. Most of the matrix's scatter goes with it.
    pub(super) level: f64,
}

/// The weight of weighted averaging, at a `share` of the way across a window.
fn weight(share: f64) -> f64 {
    1.0 - (TAU * share).cos()
}

impl Specimen {
    /// Of formulas that have no period.
    pub fn new(formulas: &FormulaMaterial, x: Point) -> Result<Self> {
        let mut formulas = formulas.frozen(x);
        formulas.meshing = Meshing::Following;
        let normal = formulas.normal().map(|normal| normal.map(|part| part / dot(normal, normal).sqrt()));
        let material = Arc::new(Material::Formula(formulas.clone()));
        let features = Features::of(&material);
        let length = grain::length(&material, &features)?;
        let hidden = grain::hidden(&material, &features, SLICE_WIDTH * length)?;
        // In a smooth random medium the scatter is far above the mesh's error, so larger, coarser windows do more.
        let is_smoothly_random = material.is_random() && !material.may_jump() && normal.is_none();
        let coarseness = if is_smoothly_random { 2.0 } else { 1.0 };
        let grain = coarseness * length;
        formulas.grain = grain;
        let mut specimen =
            Self { material: Arc::new(Material::Formula(formulas.clone())), grain, coarseness, hidden, normal };
        // Looking for jumps takes longer than a small cell does, so it is done again only if the first needs it.
        if normal.is_some() || formulas.seconds() > DEAR_SAMPLE || !specimen.cell(0.0, 16, 0).follows_jumps() {
            formulas.meshing = Meshing::Grid;
            specimen.material = Arc::new(Material::Formula(formulas));
        }
        Ok(specimen)
    }

    /// In units of ε, the side of a window of so many grains.
    pub(super) fn extent(&self, side: usize) -> f64 {
        self.grain * side as f64 * if self.normal.is_some() { STACK_LENGTH } else { 1.0 }
    }

    /// Whether the windows' matrices at this ratio are those of a mesh, which errs by more than chance.
    pub(super) fn has_mesh(&self, ratio: f64) -> bool {
        ratio.is_finite() && (ratio > 0.0 || self.normal.is_none())
    }

    /// Whether a window's level is much quicker to find than its matrix.
    pub(super) fn has_levels(&self, ratio: f64) -> bool {
        ratio.is_finite() && self.normal.is_none()
    }

    /// Picks a window's centre, and then the offsets of its samples.
    fn chance(number: usize) -> Chance {
        Chance::new(0).branch(number as i64)
    }

    /// A whole number of grains from the origin, so that a grid keeps to the lines of a checkerboard.
    fn center(&self, chance: &mut Chance) -> Point {
        // In grains. Further out, sines are slow and rounding blurs a jump. But random layers are soon all sampled.
        let reach = if self.normal.is_some() && self.material.is_random() { 1e8 } else { 4e5 };
        [0; 2].map(|_| self.grain * (reach * (chance.uniform() - 0.5)).round())
    }

    /// The free cell with weighted averaging, whose boundary changes the matrix least.
    fn cell(&self, ratio: f64, side: usize, halvings: u32) -> Cell {
        Cell {
            medium: Medium { material: self.material.clone(), epsilon: 1.0, iota: ratio, regime: Regime::Balanced },
            center: self.center(&mut Self::chance(0)),
            delta: self.extent(side),
            squares: ((side as f64 / MESH_WIDTH) as usize) << halvings,
            boundary: Boundary::Free,
            element: if ratio > 0.0 { ElementKind::Specht } else { ElementKind::P2 },
            averaging: Averaging::Weighted,
            slow: Slow::Frozen,
        }
    }

    /// A shifted grid of `count` points a side across a window, or a row of them across its layers, with their weights.
    fn samples(&self, side: usize, count: usize, number: usize) -> (Vec<Point>, Vec<f64>) {
        let mut chance = Self::chance(number);
        let center = self.center(&mut chance);
        let offsets = [chance.uniform(), chance.uniform()];
        let [along, up] = offsets.map(|offset| {
            let shares = (0..count).map(|index| (index as f64 + offset) / count as f64);
            Vec::from_iter(shares.map(|share| (self.extent(side) * (share - 0.5), weight(share) / count as f64)))
        });
        if let Some(normal) = self.normal {
            let place = |distance: f64| [0, 1].map(|axis| center[axis] + distance * normal[axis]);
            return along.into_iter().map(|(distance, weight)| (place(distance), weight)).unzip();
        }
        let place =
            |first: &(f64, f64), second: &(f64, f64)| ([center[0] + first.0, center[1] + second.0], first.1 * second.1);
        up.iter().flat_map(|second| along.iter().map(move |first| place(first, second))).unzip()
    }

    /// How many samples a window's side has, where no cell is solved.
    fn points_a_side(&self, side: usize, halvings: u32) -> usize {
        let width = if self.normal.is_some() { SLICE_WIDTH } else { 2.0 * SLICE_WIDTH };
        ((self.extent(side) / self.grain / width) as usize) << halvings
    }

    /// Weights change the level of one window, but not the mean over all, which even ones give more accurately.
    fn level(&self, side: usize, count: usize, number: usize, is_weighted: bool) -> Result<f64> {
        let (y, weights) = self.samples(side, count, number);
        let mut gauges = vec![[0.0; 4]; y.len()];
        self.material.sample(&y, &y, &mut gauges)?;
        let weights = weights.into_iter().map(|weight| if is_weighted { weight } else { (y.len() as f64).recip() });
        Ok(gauges
            .into_iter()
            .zip(weights)
            .map(|(gauge, weight)| weight * grain::level(Matrix::from_entries(gauge)))
            .sum())
    }

    fn matrices(&self, ratio: f64, side: usize, halvings: u32, numbers: Range<usize>) -> Result<Vec<Tensor>> {
        if !self.has_levels(ratio) {
            return numbers.map(|number| self.without_a_cell(ratio, side, halvings, number)).collect();
        }
        let centers = Vec::from_iter(numbers.map(|number| self.center(&mut Self::chance(number))));
        self.cell(ratio, side, halvings).matrices_at(&centers)
    }

    /// The mean of the coefficient, or the matrix of a stack of layers.
    fn without_a_cell(&self, ratio: f64, side: usize, halvings: u32, number: usize) -> Result<Tensor> {
        let (y, weights) = self.samples(side, self.points_a_side(side, halvings), number);
        let stride = self.material.physics().strains().pow(2);
        let mut entries = vec![0.0; stride * y.len()];
        self.material.sample_law(&y, &y, &mut entries)?;
        let Some(normal) = self.normal.filter(|_| ratio.is_finite()) else {
            let mean =
                |entry: usize| entries.chunks(stride).zip(&weights).map(|(own, weight)| weight * own[entry]).sum();
            return Ok(Tensor::from_entries(&Vec::from_iter((0..stride).map(mean))));
        };
        // Without a higher term the order of the layers does not matter, and so their widths can carry the weights.
        let even = self.extent(side) / y.len() as f64;
        let widths =
            Vec::from_iter(weights.into_iter().map(|weight| if ratio > 0.0 { even } else { weight + f64::EPSILON }));
        Ok(stack_across(self.material.physics(), normal, &widths, &entries, ratio))
    }

    /// Of one window.
    pub(super) fn cost(&self, ratio: f64, trial: Trial) -> Cost {
        /// Points that are far apart share none of the work of a random field.
        const APART: f64 = 10.0;
        let sample = 5e-8 + self.material.laws()[0].seconds();
        let Trial::Solve { side, halvings } = trial else {
            return Cost { seconds: APART * sample * SPARSE_POINTS.pow(2) as f64, bytes: 0.0 };
        };
        let points = (self.points_a_side(side, halvings) as f64).powi(if self.normal.is_some() { 1 } else { 2 });
        let of_stack = match self.material.physics() {
            _ if self.normal.is_none() || ratio.is_infinite() => 0.0,
            Physics::SCALAR => 1e-7,
            _ if ratio == 0.0 => 2e-6,
            _ => 2e-5,
        };
        let sampling = Cost { seconds: (2.0 * sample + of_stack) * points, bytes: 800.0 * points };
        if !self.has_levels(ratio) {
            return sampling;
        }
        let solve = self.cell(ratio, side, halvings).cost(false);
        Cost { seconds: solve.seconds + sampling.seconds, ..solve }
    }
}

impl Windows {
    pub fn cost(&self) -> Cost {
        let each = self.specimen.cost(self.ratio, self.trial);
        Cost { seconds: each.seconds * self.numbers.len() as f64, ..each }
    }

    pub fn findings(&self) -> Result<Vec<Finding>> {
        let Self { specimen, ratio, numbers, .. } = self;
        let (side, halvings) = match self.trial {
            Trial::Solve { side, halvings } => (side, halvings),
            Trial::Level { side } => {
                let levels = numbers.clone().map(|number| specimen.level(side, SPARSE_POINTS, number, false));
                return levels.map(|level| Ok(Finding { level: level?, ..Finding::default() })).collect();
            }
        };
        let find = |(number, matrix): (usize, Tensor)| {
            let matrix = if specimen.material.is_symmetric() { matrix.symmetric_part() } else { matrix };
            let wants_level = halvings == 0 && specimen.has_levels(*ratio);
            let level = wants_level.then(|| specimen.level(side, specimen.points_a_side(side, 0), number, true));
            Ok(Finding { matrix, level: level.transpose()?.unwrap_or_default() })
        };
        numbers.clone().zip(specimen.matrices(*ratio, side, halvings, numbers.clone())?).map(find).collect()
    }
}
