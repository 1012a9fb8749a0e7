//! From a coarse grid to a finer one: each unknown takes the coarse function's value or derivative at its own point.

use super::axis::Kinds;
use super::lattice::Lattice;
use crate::element::Meaning;
use crate::linalg::kernel::Quad;
use crate::linalg::multigrid::{Blocks, Pattern};
use std::rc::Rc;

/// The corners of the coarse square that holds a fine node.
const SQUARE: [[usize; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// A weight this small, in the unit of a square, is the rounding of a zero.
const NEGLIGIBLE: f64 = 1e-12;

pub(super) fn prolongation(coarse: &Lattice, fine: &Lattice) -> Blocks {
    // A line's coarse square, and how far into that it lies, in steps of which the square has `fine.count()`.
    let locate = |axis: usize, line: usize| {
        let [coarse, fine] = [coarse, fine].map(|lattice| lattice.axes[axis].count());
        let square = (line * coarse / fine).min(coarse - 1);
        (square, line * coarse - square * fine)
    };
    // The first line differs from others that start a square, by its boundary condition.
    let lines =
        [0, 1].map(|axis| Kinds::by(fine.axes[axis].order.iter().map(|&line| (locate(axis, line).1, line == 0))));
    let (slots, width) = (fine.slots.len(), SQUARE.len());
    let (mut pattern, mut columns) = (Pattern { slots, width, ..Pattern::default() }, Vec::new());

    let (halves, owners) = (coarse.halves(), coarse.owners());
    let mut corners_of_kind = Vec::new();
    for (&up, &across) in lines[1].firsts.iter().flat_map(|up| lines[0].firsts.iter().map(move |across| (up, across))) {
        let corner = [fine.axes[0].order[across], fine.axes[1].order[up]];
        let mut blocks = [[Quad::default(); 4]; SQUARE.len()];
        for (slot, &(offset, meaning)) in fine.slots.iter().enumerate().filter(|&(slot, _)| fine.free(corner)[slot]) {
            let in_square = [0, 1].map(|axis| {
                let steps = locate(axis, corner[axis]).1 as f64 + offset[axis] * coarse.axes[axis].count() as f64;
                steps / fine.axes[axis].count() as f64
            });
            let half = usize::from(in_square[1] > in_square[0]);
            let point = [0, 1].map(|axis| in_square[axis] * coarse.axes[axis].spacing);
            let shapes = coarse.element.shapes(&halves[half], halves[half].coordinates(point));
            for (shape, &([i, j], coarse_slot)) in shapes.iter().zip(&owners[half]) {
                let weight = if let Meaning::Derivative(axis) = meaning { shape.gradient[axis] } else { shape.value };
                blocks[2 * j + i][coarse_slot].0[slot] = weight;
            }
        }
        let is_used = |block: &[Quad; 4]| block.iter().flat_map(|column| column.0).any(|own| own.abs() > NEGLIGIBLE);
        let used = Vec::from_iter((0..width).filter(|&place| is_used(&blocks[place])));
        pattern.counts.push(used.len() as u8);
        columns.extend(used.iter().flat_map(|&place| &blocks[place][..slots]));
        columns.resize(pattern.counts.len() * width * slots, Quad::default());
        corners_of_kind.push(std::array::from_fn::<_, 4, _>(|index| SQUARE[used.get(index).copied().unwrap_or(0)]));
    }

    let squares = [0, 1].map(|axis| Vec::from_iter(fine.axes[axis].order.iter().map(|&line| locate(axis, line).0)));
    for (_, [across, up]) in fine.corners() {
        let kind = lines[1].of[up] * lines[0].count() + lines[0].of[across];
        let firsts =
            corners_of_kind[kind].map(|[i, j]| coarse.node([squares[0][across] + i, squares[1][up] + j], [0, 0]));
        for component in 0..fine.components {
            pattern.kinds.push(kind as u32);
            pattern.nodes.extend(firsts.map(|first| (first + component) as u32));
        }
    }
    Blocks { pattern: Rc::new(pattern), columns }
}
