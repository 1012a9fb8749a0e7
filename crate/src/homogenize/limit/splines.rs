//! The fourth-order problem in quadratic splines on a grid: C¹, one unknown a cell, and sound on long thin cells.
//! The fitted triangles serve only to integrate A.

use super::sampled::Sampled;
use super::torus::Torus;
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;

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

impl Sampled {
    /// The periodic matrix at ι/ε = `ratio`. For a symmetric A that the mesh fits, it is an upper bound.
    pub fn with_bending(&self, ratio: f64) -> Result<Matrix> {
        let (fitted, [columns, rows]) = (&self.fitted, self.fitted.counts());
        let places = (0..(columns * rows) as u32).map(|cell| fitted.place(cell));
        let splines =
            |[i, j]: [usize; 2]| (0..9).map(move |k| ((j + k / 3) % rows * columns + (i + k % 3) % columns) as u32);
        let torus = Torus::new(&Vec::from_iter(places.clone().flat_map(splines)), places);
        let flux = torus.flux(self.symmetry, &mut |cell, matrix| self.fill(cell as u32, ratio, matrix))?;
        Ok(self.area.recip() * flux)
    }

    fn fill(&self, cell: u32, ratio: f64, matrix: &mut LocalMatrix) {
        let fitted = &self.fitted;
        let intervals = [0, 1].map(|axis| Interval::of(&fitted.lines[axis], fitted.place(cell)[axis]));
        let ([along, up], mut columns) = (intervals.each_ref().map(Interval::products), [[0.0; 12]; 11]);
        for (trial, column) in columns[..9].iter_mut().enumerate() {
            for (test, entry) in column[..9].iter_mut().enumerate() {
                let term = |order: usize| along[order][test % 3][trial % 3] * up[2 - order][test / 3][trial / 3];
                *entry = ratio * ratio * (term(0) + 2.0 * term(1) + term(2));
            }
        }
        let first = fitted.cells.partition_point(|&own| own < cell);
        for index in (first..fitted.cells.len()).take_while(|&index| fitted.cells[index] == cell) {
            let triangle = fitted.mesh.triangle(index);
            for (&(at, weight), a) in self.rule.iter().zip(self.on(index)) {
                let (point, [a, b, c, d]) =
                    (triangle.point(at), a.entries().map(|entry| entry * weight * triangle.area()));
                let (along, up) = (intervals[0].at(point[0]), intervals[1].at(point[1]));
                let (mut first, mut second) = ([0.0; 12], [0.0; 12]);
                (0..9).for_each(|k| {
                    (first[k], second[k]) = (along[1][k % 3] * up[0][k / 3], along[0][k % 3] * up[1][k / 3])
                });
                (first[9], second[10]) = (1.0, 1.0);
                for (trial, column) in columns.iter_mut().enumerate() {
                    let flux = [a * first[trial] + b * second[trial], c * first[trial] + d * second[trial]];
                    (0..12).for_each(|test| column[test] += flux[0] * first[test] + flux[1] * second[test]);
                }
            }
        }
        for (to, column) in matrix.0.iter_mut().zip(columns.into_iter().chain([[0.0; 12]])) {
            to[..3].copy_from_slice(&bytemuck::must_cast::<_, [_; 3]>(column));
        }
    }
}
