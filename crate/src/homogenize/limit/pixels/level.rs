//! One periodic grid of a multigrid hierarchy. Each node carries both correctors, which share all coefficients.

use std::ops::{Add, Mul, Sub};

/// A value for each of the two directions.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Both(pub [f64; 2]);

impl Add for Both {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Sub for Both {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
    }
}

impl Mul for Both {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self([self.0[0] * other.0[0], self.0[1] * other.0[1]])
    }
}

impl Mul<Both> for f64 {
    type Output = Both;

    #[inline(always)]
    fn mul(self, both: Both) -> Both {
        Both([self; 2]) * both
    }
}

/// A cell's corners are numbered by rows from the lower left. Its energy is a weighted sum of the squared differences
/// along these links: bottom, top, left, right, and the two diagonals.
pub(super) const LINKS: [[usize; 2]; 6] = [[0, 1], [2, 3], [0, 2], [1, 3], [0, 3], [1, 2]];

pub(super) type Weights = [f64; 6];

pub(super) enum Cells {
    /// The finest grid stores no matrix: only each cell's place in a table.
    Phases(Vec<u8>, Box<[Weights; 256]>),
    Own(Vec<Weights>),
}

/// Cells and nodes lie by rows. A cell has its lower left node's index.
pub(super) struct Level {
    pub size: [usize; 2],
    pub cells: Cells,
}

/// The weights of a node's links to its neighbours.
#[derive(Clone, Copy, Default)]
pub(super) struct Star {
    /// From left to right.
    pub below: [f64; 3],
    pub above: [f64; 3],
    pub left: f64,
    pub right: f64,
}

impl Star {
    /// From the cells to the node's lower left, lower right, upper left and upper right.
    #[inline(always)]
    fn of([a, b, c, d]: [&Weights; 4]) -> Self {
        Self {
            below: [a[4], a[3] + b[2], b[5]],
            above: [c[5], c[3] + d[2], d[4]],
            left: a[1] + c[0],
            right: b[1] + d[0],
        }
    }

    #[inline(always)]
    pub fn total(&self) -> f64 {
        let sum = |row: [f64; 3]| row[0] + row[1] + row[2];
        sum(self.below) + sum(self.above) + (self.left + self.right)
    }
}

#[inline(always)]
pub(super) fn before(index: usize, count: usize) -> usize {
    if index == 0 { count - 1 } else { index - 1 }
}

#[inline(always)]
pub(super) fn after(index: usize, count: usize) -> usize {
    if index + 1 == count { 0 } else { index + 1 }
}

/// A node's index, with the columns left of, at and right of it, and the starts of the rows below, at and above it.
#[derive(Clone, Copy)]
pub(super) struct Node {
    columns: [usize; 3],
    rows: [usize; 3],
}

impl Node {
    #[inline(always)]
    pub fn index(&self) -> usize {
        self.rows[1] + self.columns[1]
    }

    #[inline(always)]
    fn cells(&self) -> [usize; 4] {
        let ([left, column, _], [below, row, _]) = (self.columns, self.rows);
        [below + left, below + column, row + left, row + column]
    }

    /// The weighted sums over the neighbours of `u` less `own`: in the other rows, on the left and on the right.
    #[inline(always)]
    fn pull(&self, star: &Star, u: &[Both], own: Both) -> [Both; 3] {
        let (Self { columns, rows }, Star { below, above, .. }) = (self, star);
        let at = |row: usize, column: usize| u[rows[row] + columns[column]] - own;
        let line = |row: usize, weights: &[f64; 3]| {
            weights[0] * at(row, 0) + weights[1] * at(row, 1) + weights[2] * at(row, 2)
        };
        [line(0, below) + line(2, above), star.left * at(1, 0), star.right * at(1, 2)]
    }
}

impl Level {
    pub fn nodes(&self) -> usize {
        self.size[0] * self.size[1]
    }

    #[inline(always)]
    pub fn cell(&self, index: usize) -> &Weights {
        match &self.cells {
            Cells::Phases(phases, table) => &table[usize::from(phases[index])],
            Cells::Own(weights) => &weights[index],
        }
    }

    /// Of the cell in this column and row.
    #[inline(always)]
    pub fn corners(&self, column: usize, row: usize) -> [usize; 4] {
        let (right, [below, above]) =
            (after(column, self.size[0]), [row, after(row, self.size[1])].map(|row| row * self.size[0]));
        [below + column, below + right, above + column, above + right]
    }

    #[inline(always)]
    fn node(&self, column: usize, row: usize) -> Node {
        let [width, height] = self.size;
        let rows = [before(row, height) * width, row * width, after(row, height) * width];
        Node { columns: [before(column, width), column, after(column, width)], rows }
    }

    #[inline(always)]
    fn star_of(&self, node: &Node) -> Star {
        let [a, b, c, d] = node.cells();
        Star::of([self.cell(a), self.cell(b), self.cell(c), self.cell(d)])
    }

    pub fn star(&self, column: usize, row: usize) -> Star {
        self.star_of(&self.node(column, row))
    }

    /// One row of the operator's value at `u`.
    // V8 optimises a function only between calls, so each row is one.
    #[inline(never)]
    pub fn apply(&self, row: usize, u: &[Both], out: &mut [Both]) {
        for (column, out) in out.iter_mut().enumerate() {
            let node = self.node(column, row);
            let [others, left, right] = node.pull(&self.star_of(&node), u, u[node.index()]);
            *out = Both::default() - (others + left + right);
        }
    }

    /// Gauss–Seidel along one row.
    #[inline(never)]
    pub fn relax<const FORWARD: bool>(&self, row: usize, load: &[Both], u: &mut [Both]) {
        for step in 0..self.size[0] {
            let node = self.node(if FORWARD { step } else { self.size[0] - 1 - step }, row);
            let star = self.star_of(&node);
            let [others, left, right] = node.pull(&star, u, Both::default());
            // The neighbour that has only just changed comes last.
            let (old, new) = if FORWARD { (right, left) } else { (left, right) };
            u[node.index()] = star.total().recip() * (load[node.index()] + others + old + new);
        }
    }
}
