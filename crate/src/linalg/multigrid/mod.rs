//! The multigrid cycle: an approximate inverse whose work is proportional to the number of unknowns.
//!
//! Gauss–Seidel quickly removes the part of an error that changes from node to node. What it leaves is smooth, and so
//! can be found on a coarser grid, in the same way. The grids and their matrices are the caller's to make.

mod blocks;
mod coarsest;
mod level;
mod passes;
mod system;

pub(crate) use blocks::{Blocks, Pattern};
pub(crate) use level::Level;
pub(crate) use system::{Free, System};

use super::kernel::Quad;
use super::krylov::Operator;
use super::singles::Half;
use super::{NotPositive, Symmetry};
use bytemuck::{must_cast_slice, must_cast_slice_mut};
use coarsest::Coarsest;
use level::rounded;
use passes::Pair;

/// A cycle scales the first load to this size, which leaves single precision room for a residual that is 1e-30 of it,
/// and for a solution that is 1e29 times it.
const SIZE_OF_LOAD: f64 = 1e9;

pub(crate) struct Hierarchy {
    levels: Vec<Level>,
    coarsest: Coarsest,
    /// By which all their matrices are divided.
    unit: f64,
}

impl Hierarchy {
    /// The `levels` are in this `unit`, from the finest on. The `pinned` unknowns of the `coarsest` system are zero:
    /// they take out what has no energy, and so is not wanted from any grid.
    pub fn new(
        levels: Vec<Level>,
        unit: f64,
        coarsest: &System,
        pinned: &[(usize, usize)],
        symmetry: Symmetry,
    ) -> Result<Self, NotPositive> {
        Ok(Self { levels, coarsest: Coarsest::new(coarsest, unit, pinned, symmetry)?, unit })
    }

    /// The operations of one cycle, for one load.
    pub fn flops(&self) -> f64 {
        self.levels.iter().map(Level::flops).sum()
    }

    /// The finest `matrix` with a cycle as its approximate inverse, for residuals that start as this `load`.
    pub fn operator<'a>(&'a self, matrix: &'a Blocks, load: &[Quad]) -> Cycle<'a> {
        let loads = load.len() / matrix.pattern.rows();
        let nodes = self.levels.iter().map(Level::nodes).chain([self.coarsest.nodes]);
        let zeros = |nodes: usize| vec![Pair::default(); nodes * loads.div_ceil(2)];
        let largest = load.iter().flat_map(|quad| quad.0).fold(0.0, |most: f64, entry| most.max(entry.abs()));
        let scale = if largest > 0.0 { SIZE_OF_LOAD / largest } else { 1.0 };
        let rooms = nodes.map(|nodes| Room { load: zeros(nodes), solution: zeros(nodes) }).collect();
        Cycle { hierarchy: self, matrix, loads, scale, rooms }
    }

    /// Sets the first room's solution to about that for its load, which is on the grid at this `depth`.
    fn cycle(&self, depth: usize, rooms: &mut [Room]) {
        let (Room { load, solution }, deeper) = rooms.split_first_mut().expect("each grid has a room");
        solution.fill(Pair::default());
        let Some(level) = self.levels.get(depth) else { return self.coarsest.solve(load, solution) };
        deeper[0].load.fill(Pair::default());
        level.descend(load, solution, &mut deeper[0].load);
        self.cycle(depth + 1, deeper);
        level.ascend(load, solution, &deeper[0].solution);
    }
}

/// The vectors that a cycle needs on one grid.
struct Room {
    load: Vec<Pair>,
    solution: Vec<Pair>,
}

pub(crate) struct Cycle<'a> {
    hierarchy: &'a Hierarchy,
    matrix: &'a Blocks,
    loads: usize,
    /// By which a residual is multiplied.
    scale: f64,
    rooms: Vec<Room>,
}

impl Operator<Quad> for Cycle<'_> {
    fn apply(&mut self, vector: &[Quad], image: &mut [Quad]) {
        self.matrix.multiply(vector, image);
    }

    fn precondition(&mut self, residual: &[Quad], correction: &mut [Quad]) {
        let (loads, halves) = (self.loads, self.loads.next_multiple_of(2));
        let load: &mut [Half] = must_cast_slice_mut(&mut self.rooms[0].load);
        for (singles, quads) in load.chunks_exact_mut(halves).zip(residual.chunks_exact(loads)) {
            singles.iter_mut().zip(quads).for_each(|(single, quad)| *single = rounded(quad, self.scale));
        }
        self.hierarchy.cycle(0, &mut self.rooms);
        let solution: &[Half] = must_cast_slice(&self.rooms[0].solution);
        let back = (self.scale * self.hierarchy.unit).recip();
        for (singles, quads) in solution.chunks_exact(halves).zip(correction.chunks_exact_mut(loads)) {
            singles.iter().zip(quads).for_each(|(single, quad)| quad.0 = single.map(|entry| back * f64::from(entry)));
        }
    }
}
