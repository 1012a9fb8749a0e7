//! A bound on what an unconverged solution of finite volumes has too much of energy, by Prager and Synge's theorem.
//!
//! Any flux that carries off the residual has at least that energy. This one runs along a tree of the best conducting faces.

use super::finite_volumes::FiniteVolumes;
use std::collections::VecDeque;

/// Faces are sorted by the exponent of their conductance alone.
const CLASSES: usize = 256;
/// Stands for the parent of a voxel whose flux leaves the box, or that is the first of its part.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    voxel: u32,
    parent: u32,
    conductance: f32,
}

/// Prim's algorithm, with a queue for each class of faces.
struct Tree<'a> {
    grid: &'a FiniteVolumes,
    queues: Vec<VecDeque<Link>>,
    /// No class above this one has a link.
    best: usize,
    /// By voxel, one more than the best class in which it is waiting, and the most there is once it is in the tree.
    offered: Vec<u8>,
    /// Each after its parent.
    links: Vec<Link>,
}

impl Tree<'_> {
    fn offer(&mut self, link: Link) {
        let class = ((link.conductance.to_bits() >> 23) as usize).min(CLASSES - 3);
        if link.conductance > 0.0 && usize::from(self.offered[link.voxel as usize]) <= class {
            self.offered[link.voxel as usize] = class as u8 + 1;
            self.queues[class].push_back(link);
            self.best = self.best.max(class);
        }
    }

    /// Offers each neighbour of a voxel, or the voxel itself if its potential is held at a face of the box.
    fn offer_round(&mut self, voxel: usize, only_held: bool) {
        let FiniteVolumes { layout, resistances, slopes, .. } = self.grid;
        let place = [voxel % layout.plane % layout.row, voxel % layout.plane / layout.row, voxel / layout.plane];
        for (axis, step) in [1, layout.row, layout.plane].into_iter().enumerate() {
            for neighbour in self.grid.neighbours(axis, place[axis]) {
                let other = voxel - place[axis] * step + neighbour.index * step;
                let conductance = slopes[axis].powi(2) / (resistances.halves[voxel] + resistances.halves[other]);
                match (only_held, neighbour.sign < 0.0) {
                    (true, true) => {
                        self.offer(Link { voxel: voxel as u32, parent: OUTSIDE, conductance: 2.0 * conductance })
                    }
                    (false, false) => self.offer(Link { voxel: other as u32, parent: voxel as u32, conductance }),
                    _ => {}
                }
            }
        }
    }

    fn grow(&mut self) {
        loop {
            match self.queues[self.best].pop_front() {
                Some(link) if self.offered[link.voxel as usize] != u8::MAX => {
                    self.offered[link.voxel as usize] = u8::MAX;
                    self.links.push(link);
                    self.offer_round(link.voxel as usize, false);
                }
                Some(_) => {}
                None if self.best == 0 => return,
                None => self.best -= 1,
            }
        }
    }
}

/// Summed over the voxels, for the solution that leaves this `residual`.
pub(super) fn excess(grid: &FiniteVolumes, residual: &[f32]) -> f64 {
    let length = grid.layout.length();
    let mut tree =
        Tree { grid, queues: vec![VecDeque::new(); CLASSES], best: 0, offered: vec![0; length], links: Vec::new() };
    let solid = || (0..length).filter(|&voxel| grid.resistances.halves[voxel].is_finite());
    if grid.signs.contains(&-1.0) {
        solid().for_each(|voxel| tree.offer_round(voxel, true));
        tree.grow();
    }
    // The residual of a part that is held nowhere sums to zero, so nothing is left for its first voxel to get rid of.
    for voxel in solid() {
        if tree.offered[voxel] == 0 {
            tree.offer(Link { voxel: voxel as u32, parent: OUTSIDE, conductance: f32::INFINITY });
            tree.grow();
        }
    }
    let mut carried = residual.to_vec();
    let mut energy = 0.0;
    for link in tree.links.iter().rev() {
        let flux = carried[link.voxel as usize];
        energy += f64::from(flux).powi(2) / f64::from(link.conductance);
        if link.parent != OUTSIDE {
            carried[link.parent as usize] += flux;
        }
    }
    energy
}
