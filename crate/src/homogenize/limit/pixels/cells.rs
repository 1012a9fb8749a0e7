//! A picture as a grid of equal cells on a torus, each of one phase, and how its solid cells connect.

use crate::error::Result;
use crate::homogenize::solid::Solid;
use crate::import::image::PhaseMap;
use crate::material::ImageMaterial;
use crate::mesh::{Point, Shift, Windings};
use crate::physics::Physics;
use crate::tensor::{Subspace, Tensor};
use std::collections::BTreeMap;

pub(super) struct Cells {
    pub physics: Physics,
    /// Columns and rows. Rows count from the bottom.
    pub counts: [usize; 2],
    /// A cell's width, which is 1, and its height.
    pub sides: Point,
    /// The coefficient of each phase.
    pub laws: Vec<Tensor>,
    is_void: Vec<bool>,
    /// Of each cell, by rows.
    phases: Vec<u8>,
}

impl Cells {
    /// With each side of a pixel cut into `parts`.
    pub fn new(map: &PhaseMap, physics: Physics, laws: Vec<Tensor>, aspect: f64, parts: usize) -> Self {
        let row = |row: usize| map.row(row / parts).flat_map(|phase| std::iter::repeat_n(phase, parts));
        let phases = (0..map.rows() * parts).rev().flat_map(row).collect();
        let is_void = laws.iter().map(Tensor::is_zero).collect();
        Self { physics, counts: map.size().map(|pixels| pixels * parts), sides: [1.0, aspect], laws, is_void, phases }
    }

    /// One for each pixel.
    pub fn of(image: &ImageMaterial, x: Point) -> Result<Self> {
        let [width, height] = image.pixel();
        Ok(Self::new(&image.map, image.physics(), image.tensors(x)?, height / width, 1))
    }

    pub fn count(&self) -> usize {
        self.phases.len()
    }

    /// The period's width and height.
    pub fn size(&self) -> Point {
        [0, 1].map(|axis| self.counts[axis] as f64 * self.sides[axis])
    }

    /// Column and row.
    pub fn place(&self, cell: usize) -> [usize; 2] {
        [cell % self.counts[0], cell / self.counts[0]]
    }

    /// The cell that is so many `steps` to the right of and above another, and the copy of the period that it is in.
    pub fn beside(&self, cell: usize, steps: [usize; 2]) -> (usize, Shift) {
        let place = self.place(cell);
        let [column, row] = [0, 1].map(|axis| (place[axis] + steps[axis]) % self.counts[axis]);
        (row * self.counts[0] + column, [0, 1].map(|axis| ((place[axis] + steps[axis]) / self.counts[axis]) as i32))
    }

    pub fn phase(&self, cell: usize) -> usize {
        self.phases[cell].into()
    }

    pub fn is_solid(&self, cell: usize) -> bool {
        !self.is_void[self.phase(cell)]
    }

    pub fn solid_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&cell| self.is_solid(cell))
    }

    /// The largest eigenvalue of the solid's coefficients over the least.
    pub fn contrast(&self) -> f64 {
        let solid = || self.laws.iter().filter(|law| !law.is_zero());
        let least = solid().map(|law| law.least_eigenvalue()).fold(f64::INFINITY, f64::min);
        solid().map(|law| law.greatest_eigenvalue()).fold(0.0, f64::max) / least
    }

    /// Solid cells are joined across their sides, and not at their corners.
    pub fn windings(&self) -> Windings {
        let mut windings = Windings::new(self.count());
        for cell in self.solid_cells() {
            for (next, shift) in [[1, 0], [0, 1]].map(|steps| self.beside(cell, steps)) {
                if self.is_solid(next) {
                    windings.join(cell as u32, next as u32, shift);
                }
            }
        }
        windings
    }

    /// The strains that something with the reach of these `windings` carries.
    pub fn carried(&self, windings: &Windings) -> Subspace {
        self.physics.carried(&windings.whole_reach().directions(self.size()))
    }

    pub fn solid(&self) -> Solid {
        let mut windings = self.windings();
        let mut solid = Solid::empty(&windings.whole_reach().directions(self.size()));
        self.solid_cells().for_each(|cell| solid.add(1.0, windings.reach(cell as u32)));
        Solid {
            fraction: solid.fraction / self.count() as f64,
            isolated: solid.isolated / self.count() as f64,
            ..solid
        }
    }

    /// The periodic matrix at an infinite ι/ε, where each connected part has one strain.
    pub fn rigid_mean(&self) -> Tensor {
        let mut windings = self.windings();
        let mut counts = BTreeMap::<(u32, usize), f64>::new();
        self.solid_cells()
            .for_each(|cell| *counts.entry((windings.place(cell as u32).0, self.phase(cell))).or_default() += 1.0);
        let counts = Vec::from_iter(counts);
        let relaxed = |part: &[((u32, usize), f64)]| {
            let integral = part.iter().map(|&((_, phase), count)| count / self.count() as f64 * self.laws[phase]).sum();
            self.physics.carried(&windings.reach(part[0].0.0).directions(self.size())).relaxed(integral)
        };
        counts.chunk_by(|first, second| first.0.0 == second.0.0).map(relaxed).sum()
    }
}
