//! The coarsest grid, which is solved by dense elimination.

use super::passes::Pair;
use super::system::System;
use crate::linalg::kernel::Quad;
use crate::linalg::singles::Half;
use crate::linalg::{Factors, NotPositive, Panels, Symmetry};
use bytemuck::{must_cast_slice, must_cast_slice_mut};

pub(super) struct Coarsest {
    /// Each as its node and its slot.
    unknowns: Vec<(usize, usize)>,
    pub nodes: usize,
    factors: Factors,
}

impl Coarsest {
    /// With the matrix divided by a `unit`. The `pinned` unknowns are zero.
    pub fn new(system: &System, unit: f64, pinned: &[(usize, usize)], symmetry: Symmetry) -> Result<Self, NotPositive> {
        let unknowns = Vec::from_iter(system.unknowns().filter(|unknown| !pinned.contains(unknown)));
        let nodes = system.matrix.pattern.rows();
        let mut places = vec![[None; 4]; nodes];
        unknowns.iter().enumerate().for_each(|(place, &(node, slot))| places[node][slot] = Some(place));
        let mut matrix = Panels::dense(unknowns.len(), symmetry);
        for (row, &(node, slot)) in unknowns.iter().enumerate() {
            for (other, block) in system.matrix.row(node) {
                for (place, Quad(column)) in places[other].iter().zip(block) {
                    place.iter().for_each(|&place| matrix.add(row, place, column[slot] / unit));
                }
            }
        }
        Ok(Self { factors: Factors::new(matrix, unknowns.len())?, unknowns, nodes })
    }

    pub fn solve(&self, load: &[Pair], x: &mut [Pair]) {
        let (load, x): (&[Half], &mut [Half]) = (must_cast_slice(load), must_cast_slice_mut(x));
        let loads = load.len() / self.nodes;
        for which in 0..loads {
            let own = self.unknowns.iter().map(|&(node, slot)| f64::from(load[node * loads + which][slot]));
            for (&(node, slot), value) in self.unknowns.iter().zip(self.factors.solve(&Vec::from_iter(own))) {
                x[node * loads + which][slot] = value as f32;
            }
        }
    }
}
