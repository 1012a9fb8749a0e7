//! The fourth-order problem in quadratic splines on a grid: C¹, one unknown a cell, and sound on long thin cells.

use crate::element::Jet;
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::fem::{Filled, ShapeTable, System};
use crate::linalg::Symmetry;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;
use crate::mesh::Point;
use crate::physics::Physics;
use std::f64::consts::PI;

/// How many live on one cell.
const SPLINES: usize = 9;

/// A point of a cell's quadrature rule.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub point: Point,
    /// The area that it stands for.
    pub weight: f64,
    pub a: Matrix,
}

pub(crate) struct Splines<'a> {
    /// At least three cells lie along each axis.
    pub lines: &'a [Vec<f64>; 2],
    pub symmetry: Symmetry,
    /// ι/ε.
    pub ratio: f64,
}

/// The three periodic B-splines that live on one interval.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    width: f64,
    /// The second derivatives of the first and the last.
    curvatures: [f64; 2],
}

impl Interval {
    fn of(lines: &[f64], index: usize) -> Self {
        let count = lines.len() - 1;
        let width = |index: usize| lines[index % count + 1] - lines[index % count];
        let curvatures =
            [index + count - 1, index + 1].map(|other| 2.0 / (width(index) * (width(index) + width(other))));
        Self { start: lines[index], width: width(index), curvatures }
    }

    /// The values, the slopes and the second derivatives.
    fn at(&self, t: f64) -> [[f64; 3]; 3] {
        let ([first, last], from, to) = (self.curvatures, t - self.start, t - self.start - self.width);
        let ends = [[first * to * to / 2.0, last * from * from / 2.0], [first * to, last * from], [first, last]];
        [0, 1, 2].map(|order| [ends[order][0], f64::from(order == 0) - ends[order][0] - ends[order][1], ends[order][1]])
    }

    /// The integrals of the products of their derivatives of each order.
    fn products(&self) -> [[[f64; 3]; 3]; 3] {
        let mut sums = [[[0.0; 3]; 3]; 3];
        for (t, weight) in ALONG_EDGE {
            for (sum, splines) in sums.iter_mut().zip(self.at(self.start + t * self.width)) {
                (0..9).for_each(|k| sum[k / 3][k % 3] += weight * self.width * splines[k / 3] * splines[k % 3]);
            }
        }
        sums
    }
}

impl Splines<'_> {
    /// The periodic matrix. `rule` adds the nodes of the cell in a column and a row. For a symmetric A that they
    /// integrate exactly, it is an upper bound.
    pub fn periodic(&self, rule: impl Fn([usize; 2], &mut Vec<Node>)) -> Result<Matrix> {
        let places = self.places();
        let system = self.system(Physics::SCALAR, &places);
        let mut nodes = Vec::new();
        let mut fill = |cell: usize, matrix: &mut LocalMatrix| {
            nodes.clear();
            rule(places[cell], &mut nodes);
            self.fill(places[cell], &nodes, matrix);
        };
        let complement = system.condense(&mut Filled::new(self.symmetry, &mut fill))?.complement;
        let flux = Matrix::from_fn(|row, column| complement.get(row, column));
        Ok(self.area().recip() * flux)
    }

    fn counts(&self) -> [usize; 2] {
        self.lines.each_ref().map(|lines| lines.len() - 1)
    }

    pub(super) fn area(&self) -> f64 {
        (0..2).map(|axis| self.lines[axis][self.counts()[axis]]).product()
    }

    /// The column and the row of each cell.
    pub(super) fn places(&self) -> Vec<[usize; 2]> {
        let [columns, rows] = self.counts();
        (0..columns * rows).map(|cell| [cell % columns, cell / columns]).collect()
    }

    /// With the first spline of each component pinned.
    pub(super) fn system(&self, physics: Physics, places: &[[usize; 2]]) -> System {
        let [columns, rows] = self.counts();
        let spline = |[i, j]: [usize; 2], k: usize| (j + k / 3) % rows * columns + (i + k % 3) % columns;
        let firsts = Vec::from_iter((0..physics.components()).map(|component| component * places.len()));
        let unknowns = |&place: &[usize; 2]| {
            firsts.iter().flat_map(move |first| (0..SPLINES).map(move |k| (first + spline(place, k)) as u32))
        };
        System::on_grid(places.iter().flat_map(unknowns).collect(), places, &firsts, physics.strains())
    }

    /// The longer side of a cell.
    pub(super) fn width(&self, place: [usize; 2]) -> f64 {
        (0..2).map(|axis| self.lines[axis][place[axis] + 1] - self.lines[axis][place[axis]]).fold(0.0, f64::max)
    }

    /// The splines of a cell at some of its `points`, each with its weight.
    pub(super) fn table(&self, place: [usize; 2], points: &[(Point, f64)]) -> ShapeTable {
        let intervals = [0, 1].map(|axis| Interval::of(&self.lines[axis], place[axis]));
        let jets = |&(point, _): &(Point, f64)| {
            let [along, up] = [0, 1].map(|axis| intervals[axis].at(point[axis]));
            std::array::from_fn(|k| {
                let derivative = |first: usize, second: usize| along[first][k % 3] * up[second][k / 3];
                let hessian = [derivative(2, 0), derivative(1, 1), derivative(0, 2)];
                Jet { value: derivative(0, 0), gradient: [derivative(1, 0), derivative(0, 1)], hessian }
            })
        };
        ShapeTable::of_jets(SPLINES, points.iter().map(jets).collect(), points.iter().map(|point| point.1).collect())
    }

    /// The least that a cell which holds this mixture can act as, given each value's share of it.
    ///
    /// A spline cannot bend within a cell, but the true solution can. By Poincaré's inequality, that costs it at least
    /// b = (πℓ/h)² times the variance of its gradient there. So the cell is no softer than ⟨(A + b)⁻¹⟩⁻¹ − b.
    pub fn softest(&self, place: [usize; 2], mixture: impl Iterator<Item = (f64, Matrix)> + Clone) -> Matrix {
        let bending = (PI * self.ratio / self.width(place)).powi(2) * Matrix::IDENTITY;
        // Written as a weighted mean of A, it takes no difference of large numbers.
        let weighted = mixture.map(|(share, a)| (share * (a + bending).inverse(), a));
        let total: Matrix = weighted.clone().map(|(weight, _)| weight).sum();
        let softest = total.inverse() * weighted.map(|(weight, a)| weight * a).sum();
        if self.symmetry == Symmetry::when(true) { softest.symmetric_part() } else { softest }
    }

    fn fill(&self, place: [usize; 2], nodes: &[Node], matrix: &mut LocalMatrix) {
        let ratio = self.ratio;
        let intervals = [0, 1].map(|axis| Interval::of(&self.lines[axis], place[axis]));
        let ([along, up], mut columns) = (intervals.each_ref().map(Interval::products), [[0.0; 12]; 11]);
        for (trial, column) in columns[..9].iter_mut().enumerate() {
            for (test, entry) in column[..9].iter_mut().enumerate() {
                let term = |order: usize| along[order][test % 3][trial % 3] * up[2 - order][test / 3][trial / 3];
                *entry = ratio * ratio * (term(0) + 2.0 * term(1) + term(2));
            }
        }
        for &Node { point, weight, a } in nodes {
            let [a11, a12, a21, a22] = (weight * a).entries();
            let [along, up] = [0, 1].map(|axis| intervals[axis].at(point[axis]));
            // The two derivatives of the nine splines, and then of y₁ and y₂.
            let [mut first, mut second] = [[0.0; 12]; 2];
            for k in 0..9 {
                first[k] = along[1][k % 3] * up[0][k / 3];
                second[k] = along[0][k % 3] * up[1][k / 3];
            }
            first[9] = 1.0;
            second[10] = 1.0;
            for (trial, column) in columns.iter_mut().enumerate() {
                let flux = [a11 * first[trial] + a12 * second[trial], a21 * first[trial] + a22 * second[trial]];
                (0..12).for_each(|test| column[test] += flux[0] * first[test] + flux[1] * second[test]);
            }
        }
        for (to, column) in matrix.0.iter_mut().zip(columns.into_iter().chain([[0.0; 12]])) {
            to[..3].copy_from_slice(&bytemuck::must_cast::<_, [_; 3]>(column));
        }
    }
}
