//! Finds the features of a formula that are too small for lines across the period to meet, by quartering the squares in
//! which samples may miss something.

use super::slice::Slice;
use crate::material::magnifier::Unseen;
use crate::mesh::Point;
use crate::sorting::{Sorting, pair_key};
use rustc_hash::FxHashMap;

/// A square that is halved this often is 1e-9 of a period wide, and nothing in it counts.
const DEEPEST: u32 = 30;

/// The squares of one grid on the period in which samples may miss something.
pub(super) struct Suspects {
    /// The grid has two to this power squares along each axis that A reads.
    depth: u32,
    /// By column and row.
    squares: FxHashMap<[u32; 2], Unseen>,
}

impl Suspects {
    /// The period itself, before anything is known of it.
    pub fn whole() -> Self {
        Self {
            depth: 0,
            squares: FxHashMap::from_iter([(
                [0, 0],
                Unseen { breaks: false, change: f64::INFINITY, size: f64::INFINITY },
            )]),
        }
    }

    /// Goes on to a grid of two to the power `depth` squares a side.
    pub fn refine(&mut self, slice: &Slice, depth: u32) {
        while self.depth < depth.min(DEEPEST) {
            *self = self.quartered(slice);
        }
    }

    /// The largest relative change of A that samples may miss.
    pub fn largest(&self) -> f64 {
        self.squares.values().map(|unseen| unseen.change).fold(0.0, f64::max)
    }

    /// The corners of the squares in which A is smooth, but too quick for the grid.
    pub fn smooth(&self, slice: &Slice) -> Vec<[Point; 4]> {
        let mut squares = Vec::from_iter(self.squares.iter().filter(|own| !own.1.breaks).map(|own| *own.0));
        squares.sort_by_count(|&square| pair_key(square));
        squares.into_iter().map(|square| self.corners(slice, square)).collect()
    }

    /// Counterclockwise from the lower left.
    fn corners(&self, slice: &Slice, [column, row]: [u32; 2]) -> [Point; 4] {
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[right, up]| self.point(slice, [column + right, row + up].map(f64::from)))
    }

    fn point(&self, slice: &Slice, place: Point) -> Point {
        let count = |axis: usize| if slice.reads(axis) { f64::from(1 << self.depth) } else { 1.0 };
        [0, 1].map(|axis| place[axis] / count(axis) * slice.size()[axis])
    }

    fn quartered(&self, slice: &Slice) -> Self {
        let mut finer = Self { depth: self.depth + 1, squares: FxHashMap::default() };
        let Some(magnifier) = &slice.features.magnifier else { return finer };
        let [columns, rows] = [0, 1].map(|axis| 1 + u32::from(slice.reads(axis)));
        for &[column, row] in self.squares.keys() {
            for part in 0..columns * rows {
                let square = [columns * column + part % columns, rows * row + part / columns];
                let unseen = magnifier.over(slice.places(finer.corners(slice, square)));
                if !unseen.is_nothing() {
                    finer.squares.insert(square, unseen);
                }
            }
        }
        finer
    }

    /// The groups of squares that touch, and in which A either breaks or does not. So a speck on a slope stands alone.
    fn clusters(mut self) -> Vec<Self> {
        let mut seeds = Vec::from_iter(self.squares.keys().copied());
        seeds.sort_by_count(|&square| pair_key(square));
        let grow = |seed: [u32; 2]| {
            let mut cluster = Self { depth: self.depth, squares: FxHashMap::default() };
            let mut open = vec![seed];
            let breaks = self.squares.get(&seed).map(|unseen| unseen.breaks);
            while let Some(square @ [column, row]) = open.pop() {
                if let Some(&unseen) = self.squares.get(&square).filter(|unseen| Some(unseen.breaks) == breaks) {
                    self.squares.remove(&square);
                    cluster.squares.insert(square, unseen);
                    open.extend((0..9).map(|k| [(column + k % 3).wrapping_sub(1), (row + k / 3).wrapping_sub(1)]));
                }
            }
            cluster
        };
        seeds.into_iter().map(grow).filter(|cluster| !cluster.squares.is_empty()).collect()
    }

    /// The middles of a few squares, from the lowest to the highest.
    fn marks(&self, slice: &Slice) -> Vec<Point> {
        const GAPS: usize = 4;
        let mut squares = Vec::from_iter(self.squares.keys().copied());
        squares.sort_by_count(|&[column, row]| pair_key([row, column]));
        let mark = |index: usize| squares[index * (squares.len() - 1) / GAPS].map(|side| f64::from(side) + 0.5);
        (0..=GAPS).map(|index| self.point(slice, mark(index))).collect()
    }

    /// Keeps the squares in which far more may be missed than in most, as in a peak that lies on a jump.
    fn outstanding(mut self) -> Self {
        const FAR_MORE: f64 = 4.0;
        let mut changes = Vec::from_iter(self.squares.values().map(|unseen| unseen.change));
        changes.sort_by(f64::total_cmp);
        let usual = changes[changes.len() * 9 / 10];
        self.squares.retain(|_, unseen| unseen.change > FAR_MORE * usual);
        self
    }
}

/// A few points on each feature. A curve is followed until it takes `most` squares, and about 16 curves are afforded.
pub(super) fn spots(slice: &Slice, most: usize) -> Vec<Point> {
    let mut spots = Vec::new();
    let mut budget = 16 * most;
    let mut open = std::collections::VecDeque::from([Suspects::whole()]);
    while let Some(cluster) = open.pop_front() {
        budget = budget.saturating_sub(cluster.squares.len());
        if budget == 0 || cluster.depth == DEEPEST {
            spots.extend(cluster.marks(slice));
        } else if cluster.squares.len() > most {
            spots.extend(cluster.marks(slice));
            open.extend(cluster.outstanding().clusters());
        } else {
            let finer = cluster.quartered(slice).clusters();
            if finer.is_empty() && cluster.depth > 0 {
                spots.extend(cluster.marks(slice));
            }
            open.extend(finer);
        }
    }
    spots
}
