//! A cycle of multigrid for finite volumes. Where pores wind, it is a far better preconditioner than a uniform medium.
//!
//! A sweep relaxes a whole row at once, and the rows in turn. The sweep after the coarse correction runs backwards, which
//! makes the cycle symmetric.

use super::coarsening::{add_pairs, coarsen};
use super::finite_volumes::{FiniteVolumes, Row};
use super::vectors::blocks;
use crate::linalg::singles::{OnSingles, Singles, WIDTH, dispatch};

/// Of a sweep's changes. Whole ones would leave a zigzag along a channel that is one voxel wide, and larger ones
/// would make the cycle indefinite.
const DAMPING: f32 = 0.95;
/// On each coarser grid. A box may join pores that are apart, and one cycle would let such errors pile up from grid to grid.
const CYCLES: usize = 2;

/// What a grid needs for a cycle.
pub(super) struct Multigrid {
    /// One over the diagonal of the stiffness.
    compliances: Vec<f32>,
    /// For one row each.
    room: Vec<f32>,
    forces: Vec<f32>,
    shared: Vec<f32>,
    /// One voxel has none.
    coarser: Option<Box<Coarser>>,
}

struct Coarser {
    grid: FiniteVolumes,
    multigrid: Multigrid,
    loads: Vec<f32>,
    values: Vec<f32>,
}

impl Multigrid {
    pub fn new(grid: &FiniteVolumes) -> Self {
        let (compliances, coarse) = coarsen(grid);
        let coarser = (grid.layout.voxels != [1; 3]).then(|| {
            let [loads, values] = [0; 2].map(|_| vec![0.0; coarse.layout.length()]);
            Box::new(Coarser { multigrid: Self::new(&coarse), grid: coarse, loads, values })
        });
        let [forces, shared] = [0; 2].map(|_| vec![0.0; grid.layout.row]);
        Self { compliances, room: grid.room(), forces, shared, coarser }
    }

    /// Puts in `values` nearly the solution for these `loads`.
    pub fn solve(&mut self, grid: &FiniteVolumes, loads: &[f32], values: &mut [f32]) {
        values.fill(0.0);
        self.cycle(grid, loads, values);
    }

    fn cycle(&mut self, grid: &FiniteVolumes, loads: &[f32], values: &mut [f32]) {
        for place in grid.layout.rows() {
            self.on_row(grid, place, loads, values, Then::Relax);
        }
        if let Some(mut coarser) = self.coarser.take() {
            self.restrict(grid, loads, values, &mut coarser);
            let Coarser { grid: coarse, multigrid, loads, values: correction } = &mut *coarser;
            correction.fill(0.0);
            for _ in 0..CYCLES {
                multigrid.cycle(coarse, loads, correction);
            }
            self.correct(grid, &coarser, values);
            self.coarser = Some(coarser);
        }
        for place in grid.layout.rows().rev() {
            self.on_row(grid, place, loads, values, Then::Relax);
        }
    }

    /// Loads each box with what the `values` leave unbalanced in it.
    fn restrict(&mut self, grid: &FiniteVolumes, loads: &[f32], values: &mut [f32], coarser: &mut Coarser) {
        let coarse = coarser.grid.layout;
        coarser.loads.fill(0.0);
        for boxes in coarse.rows() {
            self.shared.fill(0.0);
            for place in rows_in(grid, boxes) {
                self.on_row(grid, place, loads, values, Then::Collect);
            }
            add_pairs(&self.shared, &mut coarser.loads[coarse.start(0, boxes[0], boxes[1])..][..coarse.voxels[0]]);
        }
    }

    /// Adds the value of each box to those of its voxels.
    fn correct(&mut self, grid: &FiniteVolumes, coarser: &Coarser, values: &mut [f32]) {
        let (fine, coarse) = (grid.layout, coarser.grid.layout);
        for boxes in coarse.rows() {
            repeat_twice(&coarser.values[coarse.start(0, boxes[0], boxes[1])..], &mut self.shared);
            for [row, plane] in rows_in(grid, boxes) {
                add(&self.shared, &mut values[fine.start(0, row, plane)..][..fine.voxels[0]]);
            }
        }
    }

    #[inline]
    fn on_row(&mut self, grid: &FiniteVolumes, place: [usize; 2], loads: &[f32], values: &mut [f32], then: Then) {
        dispatch(Residual { multigrid: self, grid, place, loads, values, then });
    }
}

/// The rows of a `grid` that make one row of its boxes.
#[inline]
fn rows_in(grid: &FiniteVolumes, [row, plane]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> + use<> {
    let [_, rows, planes] = grid.layout.voxels;
    (0..4).map(move |k| [2 * row + k % 2, 2 * plane + k / 2]).filter(move |own| own[0] < rows && own[1] < planes)
}

#[inline(never)]
fn repeat_twice(coarse: &[f32], fine: &mut [f32]) {
    fine.as_chunks_mut().0.iter_mut().zip(coarse).for_each(|(pair, &value)| *pair = [value; 2]);
}

#[inline(never)]
fn add(changes: &[f32], values: &mut [f32]) {
    values.iter_mut().zip(changes).for_each(|(value, change)| *value += change);
}

/// What is done with a row's residual.
#[derive(Clone, Copy)]
enum Then {
    /// Each voxel's value moves towards its balance.
    Relax,
    /// It is added to that of the other rows in the same boxes.
    Collect,
}

struct Residual<'a> {
    multigrid: &'a mut Multigrid,
    grid: &'a FiniteVolumes,
    place: [usize; 2],
    loads: &'a [f32],
    values: &'a mut [f32],
    then: Then,
}

impl OnSingles for Residual<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Singles>(self) {
        let Self { multigrid: Multigrid { compliances, room, forces, shared, .. }, grid, place, values, .. } = self;
        Row { grid, values, place, room }.balance::<S, false>([0.0; 3], forces);
        let (start, count) = (grid.layout.start(0, place[0], place[1]), grid.layout.row / WIDTH);
        let residuals = blocks(&self.loads[start..], count).iter().zip(blocks(forces, count));
        match self.then {
            Then::Relax => {
                let voxels = values[start..].as_chunks_mut().0.iter_mut().zip(blocks(&compliances[start..], count));
                for ((value, compliance), (load, force)) in voxels.zip(residuals) {
                    let change = S::splat(DAMPING) * S::load(compliance) * (S::load(load) - S::load(force));
                    *value = (S::load(value) + change).store();
                }
            }
            Then::Collect => {
                for (sum, (load, force)) in shared.as_chunks_mut().0.iter_mut().zip(residuals) {
                    *sum = (S::load(sum) + (S::load(load) - S::load(force))).store();
                }
            }
        }
    }
}
