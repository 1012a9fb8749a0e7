//! The connected parts of a solid of voxels, and the directions in which each runs on without end.

use super::layout::Ends;
use super::voxels::Voxels;
use crate::material::spatial::Labels;
use crate::physics::{Direction, Physics};
use crate::tensor::{Subspace, Tensor};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// What two voxels must share to be joined.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Contact {
    Face,
    Vertex,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Connections {
    /// The share of the solid's voxels that are in islands.
    pub(crate) isolated: f64,
    /// The islands' runs of voxels: the index of the first, and of the one after the last.
    islands: Vec<[usize; 2]>,
    /// For each kind of part that runs on, unit vectors that span the directions in which it does.
    parts: Vec<Vec<Direction>>,
}

/// In periods.
type Shift = [i32; 3];

/// The runs of solid voxels along the rows, joined into parts. Each knows in which period it lies from its part's root.
#[derive(Default)]
struct Runs {
    /// Where each row's runs start, and where the last row's end.
    starts: Vec<usize>,
    /// The first column of each, and the one after its last.
    columns: Vec<[i32; 2]>,
    parents: Vec<(u32, Shift)>,
    /// By a run, some ways in which its part leads to a copy of itself.
    loops: FxHashMap<u32, Vec<Shift>>,
}

impl Runs {
    fn of(voxels: &Voxels) -> Self {
        let is_solid: [bool; 256] =
            std::array::from_fn(|label| voxels.tensors.get(label).is_some_and(|own| !own.is_zero()));
        let mut runs = Self { starts: vec![0], ..Self::default() };
        for row in voxels.labels.values.chunks(voxels.size()[0]) {
            let mut column = 0;
            for run in row.chunk_by(|a, b| is_solid[usize::from(*a)] == is_solid[usize::from(*b)]) {
                if is_solid[usize::from(run[0])] {
                    runs.columns.push([column, column + run.len() as i32]);
                }
                column += run.len() as i32;
            }
            runs.starts.push(runs.columns.len());
        }
        runs.parents = (0..runs.columns.len() as u32).map(|run| (run, [0; 3])).collect();
        runs
    }

    fn root(&mut self, run: u32) -> (u32, Shift) {
        let (mut root, mut whole) = (run, [0; 3]);
        while self.parents[root as usize].0 != root {
            let (parent, shift) = self.parents[root as usize];
            // Skipping a generation halves the path for the next search.
            let (grandparent, further) = self.parents[parent as usize];
            self.parents[root as usize] = (grandparent, plus(shift, 1, further));
            whole = plus(whole, 1, self.parents[root as usize].1);
            root = grandparent;
        }
        (root, whole)
    }

    /// The `second` touches the `first` when it is moved by `shift`.
    fn join(&mut self, first: usize, second: usize, shift: Shift) {
        let (root, from_root) = self.root(first as u32);
        let (other, from_other) = self.root(second as u32);
        let between = plus(plus(from_root, 1, shift), -1, from_other);
        if root < other {
            self.parents[other as usize] = (root, between);
        } else if other < root {
            self.parents[root as usize] = (other, plus([0; 3], -1, between));
        } else if between != [0; 3] {
            let known = self.loops.entry(root).or_default();
            if !known.contains(&between) {
                known.push(between);
            }
        }
    }

    /// Joins the runs of two rows that overlap, or that come within `reach` of it, once the second row is shifted.
    fn join_rows(&mut self, [row, other]: [usize; 2], shift: Shift, width: i32, reach: i32) {
        let (mut first, mut second) = (self.starts[row], self.starts[other]);
        while first < self.starts[row + 1] && second < self.starts[other + 1] {
            let own = self.columns[first];
            let beside = self.columns[second].map(|column| column + shift[0] * width);
            if own[0] < beside[1] + reach && beside[0] < own[1] + reach {
                self.join(first, second, shift);
            }
            if own[1] < beside[1] { first += 1 } else { second += 1 }
        }
    }

    /// Joins the last run of a `row` to the first of the `other`, if both reach the edge of the period.
    fn join_across_edge(&mut self, [row, other]: [usize; 2], shift: Shift, width: i32) {
        let ends =
            (self.starts[row]..self.starts[row + 1]).last().zip((self.starts[other]..self.starts[other + 1]).next());
        if let Some((last, first)) =
            ends.filter(|&(last, first)| self.columns[last][1] == width && self.columns[first][0] == 0)
        {
            self.join(last, first, plus(shift, 1, [1, 0, 0]));
        }
    }
}

fn plus(first: Shift, factor: i32, second: Shift) -> Shift {
    [first[0] + factor * second[0], first[1] + factor * second[1], first[2] + factor * second[2]]
}

impl Connections {
    /// Across a mirror, a part runs on along each axis at whose two faces it arrives.
    pub fn of(voxels: &Voxels, contact: Contact, ends: Ends) -> Self {
        let size = voxels.size().map(|count| count as i32);
        let wraps = ends != Ends::Mirrored;
        let mut runs = Runs::of(voxels);
        let steps: &[[i32; 2]] =
            if contact == Contact::Face { &[[1, 0], [0, 1]] } else { &[[1, 0], [-1, 1], [0, 1], [1, 1]] };
        for row in 0..runs.starts.len() - 1 {
            if wraps {
                runs.join_across_edge([row, row], [0; 3], size[0]);
            }
            for step in steps {
                let [y, z] = [row as i32 % size[1] + step[0], row as i32 / size[1] + step[1]];
                let shift = [0, y.div_euclid(size[1]), z.div_euclid(size[2])];
                let other = (z.rem_euclid(size[2]) * size[1] + y.rem_euclid(size[1])) as usize;
                if wraps || shift == [0; 3] {
                    runs.join_rows([row, other], shift, size[0], i32::from(contact == Contact::Vertex));
                }
                if wraps && contact == Contact::Vertex {
                    runs.join_across_edge([row, other], shift, size[0]);
                    runs.join_across_edge([other, row], plus([0; 3], -1, shift), size[0]);
                }
            }
        }

        // By root: its part's voxels, and as bits the faces of the box that it reaches.
        let mut parts = vec![(0_u32, 0_u8); runs.columns.len()];
        for row in 0..runs.starts.len() - 1 {
            let [y, z] = [row as i32 % size[1], row as i32 / size[1]];
            for run in runs.starts[row]..runs.starts[row + 1] {
                let [first, end] = runs.columns[run];
                let faces = [first == 0, end == size[0], y == 0, y + 1 == size[1], z == 0, z + 1 == size[2]];
                let part = &mut parts[runs.root(run as u32).0 as usize];
                part.0 += (end - first) as u32;
                part.1 |= faces.into_iter().rev().fold(0, |bits, reaches| 2 * bits + u8::from(reaches));
            }
        }
        let mut ways = FxHashMap::<u32, Vec<Shift>>::default();
        for (run, loops) in std::mem::take(&mut runs.loops) {
            ways.entry(runs.root(run).0).or_default().extend(loops);
        }
        let lengths = [0, 1, 2].map(|axis| f64::from(size[axis]) * voxels.spacing[axis]);
        let mut connections = Self { isolated: 0.0, islands: Vec::new(), parts: Vec::new() };
        let solid: f64 = parts.iter().map(|part| f64::from(part.0)).sum();
        let mut is_island = vec![false; parts.len()];
        for (root, &(count, faces)) in (0..).zip(&parts).filter(|(_, part)| part.0 > 0) {
            let through = (0..3).filter(|axis| !wraps && (faces >> (2 * axis)) & 3 == 3);
            let shifts = through
                .map(|axis| [0, 1, 2].map(|own| i32::from(own == axis)))
                .chain(ways.remove(&root).unwrap_or_default());
            let directions =
                Vec::from_iter(shifts.map(|shift| [0, 1, 2].map(|axis| f64::from(shift[axis]) * lengths[axis])));
            if directions.is_empty() {
                connections.isolated += f64::from(count) / solid;
                is_island[root as usize] = true;
                continue;
            }
            let directions = span(&directions);
            if !connections.parts.contains(&directions) {
                connections.parts.push(directions);
            }
        }
        for row in 0..runs.starts.len() - 1 {
            for run in runs.starts[row]..runs.starts[row + 1] {
                if is_island[runs.root(run as u32).0 as usize] {
                    connections.islands.push(runs.columns[run].map(|column| row * size[0] as usize + column as usize));
                }
            }
        }
        connections
    }

    /// The same `voxels`, of which none is mixed, with their islands made void. Those carry nothing, but would slow the
    /// iteration, and trilinear elements would join them to the rest by their corners.
    pub(crate) fn without_islands(&self, voxels: &Voxels) -> Option<Voxels> {
        let has_both = !self.islands.is_empty() && !self.parts.is_empty();
        let void = voxels.tensors.iter().position(Tensor::is_zero).filter(|_| has_both)?;
        let mut labels = Labels::clone(&voxels.labels);
        self.islands.iter().for_each(|&[first, end]| labels.values[first..end].fill(void as u8));
        Some(voxels.on(labels))
    }

    /// Unit vectors that span the directions in which any part runs on.
    pub(crate) fn directions(&self) -> Vec<Direction> {
        span(&self.parts.concat())
    }

    /// The strains that stretch some part.
    pub(crate) fn carried(&self, physics: Physics) -> Subspace {
        Subspace::spanned_by(physics.strains(), self.parts.iter().flat_map(|part| physics.stretching(part)))
    }
}

/// An orthonormal basis that depends on the span alone, and holds each axis that lies in it.
fn span(directions: &[Direction]) -> Vec<Direction> {
    /// Far above rounding, and far below any slope of a lattice's direction.
    const ROUNDING: f64 = 1e-9;
    let spanned = Subspace::spanned_by(3, directions.iter().map(|&[a, b, c]| [a, b, c, 0.0, 0.0, 0.0]));
    let projection = spanned.projected(Tensor::identity(3));
    let tidy = |part: f64| if (part - part.round()).abs() < ROUNDING { part.round() + 0.0 } else { part };
    let basis = Subspace::spanned_by(3, (0..3).map(|axis| projection.column(axis).map(tidy)));
    basis.to_basis_matrix().rows().take(spanned.rank).map(|row| [row[0], row[1], row[2]]).collect()
}
