//! A cell's loads, their solutions by multigrid, and from those what elimination would have left of the border.

use super::lattice::Lattice;
use super::stencils::Border;
use crate::fem::{Solution, Space};
use crate::homogenize::fine::Form;
use crate::linalg::kernel::Quad;
use crate::linalg::krylov::conjugate_directions;
use crate::linalg::multigrid::{Blocks, Hierarchy};
use crate::linalg::{Dense, Panels, Symmetry};
use crate::mesh::Grid;
use crate::tensor::Tensor;
use std::ops::Range;

/// The kernels take no more loads at a time.
const MOST_LOADS: usize = 3;

pub(super) struct Equations<'a> {
    pub form: &'a Form,
    pub lattice: &'a Lattice,
    pub matrix: &'a Blocks,
    pub border: &'a Border,
    pub is_free: bool,
}

/// For some of the loads: a quad for each node and each of those.
struct Group {
    loads: Range<usize>,
    solution: Vec<Quad>,
    residual: Vec<Quad>,
}

impl Group {
    /// One load's part of a `vector` of this group, node by node.
    fn of_load<'a>(&self, vector: &'a [Quad], load: usize) -> impl Iterator<Item = &'a Quad> + use<'a> {
        vector[load - self.loads.start..].iter().step_by(self.loads.len())
    }
}

pub(super) struct Iterated {
    groups: Vec<Group>,
    /// Of the slowest group.
    pub cycles: usize,
    pub flops: f64,
}

fn dot<'a>(first: impl Iterator<Item = &'a Quad>, second: impl Iterator<Item = &'a Quad>) -> f64 {
    let add =
        |sums: [f64; 4], (Quad(a), Quad(b)): (&Quad, &Quad)| [0, 1, 2, 3].map(|slot| sums[slot] + a[slot] * b[slot]);
    first.zip(second).fold([0.0; 4], add).into_iter().sum()
}

impl Equations<'_> {
    fn strains(&self) -> usize {
        self.form.physics().strains()
    }

    /// A column of the border node by node, or beyond its size, a row.
    fn part(&self, index: usize) -> impl Iterator<Item = &Quad> {
        let kinds = &self.matrix.pattern.kinds;
        kinds.iter().map(move |&kind| &self.border.parts[2 * self.border.size * kind as usize + index])
    }

    /// The uniform stress that a free cell bears with each unit strain of its linear part. The two cancel on linear
    /// functions, so that the unknowns have little of those, whose Hessian would be rounding times ι².
    fn stresses(&self) -> Tensor {
        let Border { size, corner, .. } = self.border;
        let [width, height] = self.lattice.size;
        Tensor::from_fn(self.strains(), |i, j| corner[i * size + j] / (width * height))
    }

    /// The right sides for some `loads`, each of which is a unit strain of the linear part.
    fn right_sides(&self, loads: Range<usize>) -> Vec<Quad> {
        let mut sides = vec![Quad::default(); self.lattice.nodes() * loads.len()];
        for (place, load) in loads.clone().enumerate() {
            let mut add = |factor: f64, column: usize| {
                for (Quad(side), Quad(part)) in sides[place..].iter_mut().step_by(loads.len()).zip(self.part(column)) {
                    *side = [0, 1, 2, 3].map(|slot| side[slot] + factor * part[slot]);
                }
            };
            add(-1.0, load);
            if self.is_free {
                (0..self.strains()).for_each(|entry| add(self.stresses()[(entry, load)], self.strains() + entry));
            }
        }
        sides
    }

    /// To this `tolerance` in the energy norm, or not at all.
    pub fn iterate(&self, hierarchy: &Hierarchy, tolerance: f64, most_steps: usize) -> Option<Iterated> {
        let of_step = hierarchy.flops() + self.matrix.pattern.flops();
        let mut iterated = Iterated { groups: Vec::new(), cycles: 0, flops: 0.0 };
        for first in (0..self.strains()).step_by(MOST_LOADS) {
            let loads = first..self.strains().min(first + MOST_LOADS);
            let mut residual = self.right_sides(loads.clone());
            let mut solution = vec![Quad::default(); residual.len()];
            let operator = &mut hierarchy.operator(self.matrix, &residual);
            let ending = conjugate_directions(operator, &mut residual, &mut solution, tolerance, most_steps);
            if !ending.has_converged {
                return None;
            }
            iterated.cycles = iterated.cycles.max(ending.steps);
            iterated.flops += (ending.steps * loads.len()) as f64 * of_step;
            iterated.groups.push(Group { loads, solution, residual });
        }
        Some(iterated)
    }

    /// What each solution adds to each row of the border, as its column.
    ///
    /// The rows that are loads too are tested with the whole solutions, and not with their linear parts alone. That
    /// adds a product with the residual, and for a symmetric A leaves only the square of the iteration's error.
    fn functionals(&self, iterated: &Iterated) -> Dense {
        let (size, strains) = (self.border.size, self.strains());
        let group = |load: usize| &iterated.groups[load / MOST_LOADS];
        let solution = |load: usize| group(load).of_load(&group(load).solution, load);
        let mut sums = Dense::from_fn(size, strains, |row, load| dot(self.part(size + row), solution(load)));
        let unmet = Tensor::from_fn(strains, |test, load| {
            sums[(test, load)] - dot(solution(test), group(load).of_load(&group(load).residual, load))
        });
        // A free cell's linear rows are equations that it has met. What is left of them corrects its mean strain.
        let of_strain = self.stresses().transpose().inverse() * unmet;
        for (row, load) in (0..strains).flat_map(|row| (0..strains).map(move |load| (row, load))) {
            sums[(row, load)] = if self.is_free { 0.0 } else { unmet[(row, load)] };
            if self.is_free {
                sums[(strains + row, load)] -= of_strain[(row, load)];
            }
        }
        sums
    }

    /// As elimination gives it, with the `values` of all unknowns if they are wanted.
    pub fn solution(&self, iterated: &Iterated, grid: Grid, values: bool) -> Solution {
        let (Border { size, corner, .. }, strains) = (self.border, self.strains());
        // The block of columns whose loads were solved for, and the solutions that make up each of its columns.
        let (block, weights) = match self.is_free {
            true => (strains, -1.0 * self.stresses().inverse()),
            false => (0, Tensor::identity(strains)),
        };
        let functionals = self.functionals(iterated);
        let mut complement = Panels::dense(*size, Symmetry::General);
        for row in 0..*size {
            (0..*size).for_each(|column| complement.add(row, column, corner[row * size + column]));
            for (load, column) in (0..strains).flat_map(|load| (0..strains).map(move |column| (load, column))) {
                complement.add(row, block + column, functionals[(row, load)] * weights[(load, column)]);
            }
        }
        if !values {
            return Solution { complement, values: Vec::new() };
        }
        let places = self.places(&self.form.space(), grid);
        let combined = |border: &Vec<f64>| {
            let of_loads =
                weights.apply(&std::array::from_fn(|entry| border.get(block + entry).copied().unwrap_or(0.0)));
            let value = |&(node, slot): &(u32, u8)| {
                let of_group = |Group { loads, solution, .. }: &Group| -> f64 {
                    let own = &solution[node as usize * loads.len()..];
                    loads.clone().zip(own).map(|(load, Quad(own))| of_loads[load] * own[usize::from(slot)]).sum()
                };
                iterated.groups.iter().map(of_group).sum()
            };
            places.iter().map(value).collect()
        };
        let values = self.form.border.wanted(self.form.physics(), &complement).iter().map(combined).collect();
        Solution { complement, values }
    }

    /// The node and the slot of each unknown of the `space`, for each component in turn.
    fn places(&self, space: &Space, grid: Grid) -> Vec<(u32, u8)> {
        let (owners, size) = (self.lattice.owners(), space.size());
        let mut places = vec![(0, 0); self.lattice.components * size];
        for triangle in 0..self.form.tiling.triangles() {
            let (square, half) = grid.place(triangle);
            for (unknown, &(corner, slot)) in space.unknowns_of(triangle).into_iter().zip(&owners[half]) {
                let first = self.lattice.node(square, corner.map(|step| step as isize));
                for component in 0..self.lattice.components {
                    places[component * size + unknown as usize] = ((first + component) as u32, slot as u8);
                }
            }
        }
        places
    }
}
