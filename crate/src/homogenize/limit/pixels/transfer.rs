//! From a grid to the one of every other node. Interpolation follows the operator, as in Dendy's black box multigrid, so
//! that it bends where A jumps. The coarse cells are the Galerkin products.

use super::level::{Both, Cells, LINKS, Level, Star, Weights, after};

/// How the fine nodes of a coarse cell follow its corners.
#[derive(Clone, Copy, Default)]
struct Shares {
    /// Of the lower left corner, in the middle of the bottom and of the left side.
    sides: [f64; 2],
    center: [f64; 4],
}

pub(super) struct Transfer {
    fine: [usize; 2],
    coarse: [usize; 2],
    shares: Vec<Shares>,
}

/// Of the first of two ends that pull this hard.
fn share(first: f64, second: f64) -> f64 {
    let (first, second) = (first.max(0.0), second.max(0.0));
    if first + second > 0.0 { first / (first + second) } else { 0.5 }
}

impl Transfer {
    /// Along an axis with an odd number of cells, the last coarse cell is a single fine one.
    pub fn new(level: &Level) -> (Self, Level) {
        let (fine, coarse) = (level.size, level.size.map(|count| count.div_ceil(2)));
        let places = || (0..coarse[1]).flat_map(|j| (0..coarse[0]).map(move |i| [i, j]));
        let sides = |[i, j]: [usize; 2]| {
            let (along, up) = (level.star(after(2 * i, fine[0]), 2 * j), level.star(2 * i, after(2 * j, fine[1])));
            let column = |k: usize, middle: f64| along.below[k] + middle + along.above[k];
            let sides = [
                share(column(0, along.left), column(2, along.right)),
                share(up.below.iter().sum(), up.above.iter().sum()),
            ];
            Shares { sides, center: [0.0; 4] }
        };
        let mut transfer = Self { fine, coarse, shares: places().map(sides).collect() };
        let cells = places().map(|place| transfer.coarsen(level, place)).collect();
        (transfer, Level { size: coarse, cells: Cells::Own(cells) })
    }

    fn coarsen(&mut self, level: &Level, [i, j]: [usize; 2]) -> Weights {
        let (index, [columns, rows]) =
            (j * self.coarse[0] + i, [0, 1].map(|axis| (self.fine[axis] - 2 * [i, j][axis]).min(2)));
        let [bottom, left] = self.shares[index].sides;
        let top = self.shares[after(j, self.coarse[1]) * self.coarse[0] + i].sides[0];
        let right = self.shares[j * self.coarse[0] + after(i, self.coarse[0])].sides[1];
        // Each of the nine fine nodes in terms of the four corners, by rows.
        let mut nodes = [
            [[1.0, 0.0, 0.0, 0.0], [bottom, 1.0 - bottom, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]],
            [[left, 0.0, 1.0 - left, 0.0], [0.0; 4], [0.0, right, 0.0, 1.0 - right]],
            [[0.0, 0.0, 1.0, 0.0], [0.0, 0.0, top, 1.0 - top], [0.0, 0.0, 0.0, 1.0]],
        ];
        if columns == 2 && rows == 2 {
            let star @ Star { below, above, left, right } = level.star(2 * i + 1, 2 * j + 1);
            let (weights, scale) = ([below, [left, 0.0, right], above], star.total().recip());
            let pull = |corner: usize| (0..9).map(|k| weights[k / 3][k % 3] * nodes[k / 3][k % 3][corner]).sum::<f64>();
            nodes[1][1] = [0, 1, 2, 3].map(|corner| scale * pull(corner));
            self.shares[index].center = nodes[1][1];
        }
        let mut coarse = Weights::default();
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let corner = |k: usize| &nodes[(row + k / 2) * (3 - rows)][(column + k % 2) * (3 - columns)];
            for (weight, [from, to]) in level.cell((2 * j + row) * self.fine[0] + 2 * i + column).iter().zip(LINKS) {
                let difference = [0, 1, 2, 3].map(|k| corner(from)[k] - corner(to)[k]);
                coarse.iter_mut().zip(LINKS).for_each(|(sum, [a, b])| *sum -= weight * difference[a] * difference[b]);
            }
        }
        coarse
    }

    /// Gives `each` fine node of a row, by its column, with each coarse node that it follows and by how much.
    #[inline(always)]
    fn visit(&self, row: usize, mut each: impl FnMut(usize, usize, f64)) {
        let [below, above] = [row / 2, after(row / 2, self.coarse[1])].map(|j| j * self.coarse[0]);
        for (i, Shares { sides: [bottom, left], center }) in self.shares[below..][..self.coarse[0]].iter().enumerate() {
            let (next, is_whole) = (after(i, self.coarse[0]), 2 * i + 1 < self.fine[0]);
            if row.is_multiple_of(2) {
                each(2 * i, below + i, 1.0);
                if is_whole {
                    each(2 * i + 1, below + i, *bottom);
                    each(2 * i + 1, below + next, 1.0 - bottom);
                }
            } else {
                each(2 * i, below + i, *left);
                each(2 * i, above + i, 1.0 - left);
                if is_whole {
                    let corners = [below + i, below + next, above + i, above + next];
                    (0..4).for_each(|k| each(2 * i + 1, corners[k], center[k]));
                }
            }
        }
    }

    #[inline(never)]
    pub fn restrict(&self, row: usize, fine: &[Both], coarse: &mut [Both]) {
        self.visit(row, |column, node, share| coarse[node] = coarse[node] + share * fine[column]);
    }

    #[inline(never)]
    pub fn interpolate(&self, row: usize, coarse: &[Both], fine: &mut [Both]) {
        self.visit(row, |column, node, share| fine[column] = fine[column] + share * coarse[node]);
    }
}
