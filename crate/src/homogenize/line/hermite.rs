//! Cubic Hermite elements for ι²u⁗ − (a u′)′ = f.
//!
//! The unknowns are the slopes at the nodes and, in place of the values, each element's mean slope. The space is the
//! same, but the matrix is then that of −ι²w″ + a w for w = u′: its condition number grows as h⁻², not as h⁻⁴.

use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::linalg::band::Band;
use crate::linalg::{Factors, Symmetry};
use std::array::from_fn;

/// A function's values at each element's three Gauss points.
pub type Sampled = [[f64; 3]];

/// On [0, 1], the cubics that start at zero and have unit slope at 0, unit rise, and unit slope at 1.
fn shapes(t: f64) -> [f64; 3] {
    [t * (1.0 - t) * (1.0 - t), t * t * (3.0 - 2.0 * t), t * t * (t - 1.0)]
}

fn slopes(t: f64) -> [f64; 3] {
    [(1.0 - t) * (1.0 - 3.0 * t), 6.0 * t * (1.0 - t), t * (3.0 * t - 2.0)]
}

/// The integrals of the products of their second derivatives.
const BENDING: [[f64; 3]; 3] = [[4.0, -6.0, 2.0], [-6.0, 12.0, -6.0], [2.0, -6.0, 4.0]];

pub fn gauss_points(nodes: &[f64]) -> Vec<f64> {
    nodes.windows(2).flat_map(|ends| ALONG_EDGE.map(|(t, _)| ends[0] + t * (ends[1] - ends[0]))).collect()
}

/// Over one element.
pub fn mean(values: [f64; 3]) -> f64 {
    ALONG_EDGE.iter().zip(values).map(|((_, weight), value)| weight * value).sum()
}

pub struct Solution {
    /// At the nodes.
    pub values: Vec<f64>,
    /// At each element's two ends.
    pub slopes: Vec<[f64; 2]>,
}

/// The factored stiffness matrix, with the slope clamped at both ends.
///
/// At ι = 0 nothing is clamped and neighbours share no slope, so that u can have a kink where a jumps.
pub struct Hermite<'a> {
    widths: Vec<f64>,
    coefficient: &'a Sampled,
    smooth: bool,
    factors: Factors,
}

/// An element's three unknowns, of which a clamped one is `None`.
fn unknowns(element: usize, elements: usize, smooth: bool) -> [Option<usize>; 3] {
    from_fn(|k| match smooth {
        true => (2 * element + k).checked_sub(1).filter(|&unknown| unknown < 2 * elements - 1),
        false => Some(3 * element + k),
    })
}

fn size(elements: usize, smooth: bool) -> usize {
    if smooth { 2 * elements - 1 } else { 3 * elements }
}

impl<'a> Hermite<'a> {
    pub fn new(nodes: &[f64], coefficient: &'a Sampled, iota: f64) -> Result<Self> {
        let widths: Vec<f64> = nodes.windows(2).map(|ends| ends[1] - ends[0]).collect();
        let (elements, smooth) = (widths.len(), iota > 0.0);
        let band = Band { size: size(elements, smooth), width: 2 };
        let mut matrix = band.matrix(Symmetry::Symmetric);
        let table = ALONG_EDGE.map(|(t, _)| slopes(t));
        for (element, (h, a)) in widths.iter().zip(coefficient).enumerate() {
            let slots = unknowns(element, elements, smooth);
            for i in 0..3 {
                for j in 0..=i {
                    let (Some(row), Some(column)) = (slots[i], slots[j]) else { continue };
                    let stretching = mean(from_fn(|q| a[q] * table[q][i] * table[q][j]));
                    matrix.add(row, column, h * stretching + iota * iota / h * BENDING[i][j]);
                }
            }
        }
        Ok(Self { widths, coefficient, smooth, factors: Factors::new(matrix, band.size)? })
    }

    /// The solution with u = 0 at both ends.
    pub fn clamped(&self, source: &Sampled) -> Solution {
        // A test function keeps its rise beyond its element, where the constant flux below takes up the rest of f.
        let (table, rise) = (ALONG_EDGE.map(|(t, _)| shapes(t)), shapes(1.0));
        let mut before = 0.0;
        let loaded = self.solve(|element, h| {
            let f = source[element];
            let load = from_fn(|k| h * mean(from_fn(|q| f[q] * (table[q][k] - rise[k]))) - before * rise[k]);
            before += h * mean(f);
            load
        });
        let stretched = self.under_unit_flux();
        let flux = -self.rise(&loaded) / self.rise(&stretched);
        let mut solution = Solution { values: vec![0.0], slopes: Vec::new() };
        for (element, h) in self.widths.iter().enumerate() {
            let [left, middle, right] = from_fn(|k| loaded[element][k] + flux * stretched[element][k]);
            solution.values.push(solution.values[element] + h * middle);
            solution.slopes.push([left, right]);
        }
        solution.values[self.widths.len()] = 0.0;
        solution
    }

    /// The flux that gives a mean slope of 1, if the nodes span a period of length 1.
    pub fn periodic_coefficient(&self) -> f64 {
        let compliance = self.rise(&self.under_unit_flux());
        if !self.smooth {
            return 1.0 / compliance;
        }
        // One unknown is left: the slope at the period's ends. Its shape is 1 − v, for a constant slope bends nothing.
        let table = ALONG_EDGE.map(|(t, _)| slopes(t));
        let moments = |element: usize| from_fn(|k| mean(from_fn(|q| self.coefficient[element][q] * table[q][k])));
        let v = self.solve(|element, _| moments(element));
        let energy = |(element, h): (usize, &f64)| {
            h * moments(element).iter().zip(v[element]).map(|(moment, v)| moment * (1.0 - v)).sum::<f64>()
        };
        let (rise, energy) = (1.0 - self.rise(&v), self.widths.iter().enumerate().map(energy).sum::<f64>());
        1.0 / (compliance + rise * rise / energy)
    }

    fn under_unit_flux(&self) -> Vec<[f64; 3]> {
        self.solve(|_, _| shapes(1.0))
    }

    fn rise(&self, slopes: &[[f64; 3]]) -> f64 {
        self.widths.iter().zip(slopes).map(|(h, slopes)| h * slopes[1]).sum()
    }

    /// Each element's three slopes. `load` takes an element and its width, and gives its load per unit of length.
    fn solve(&self, mut load: impl FnMut(usize, f64) -> [f64; 3]) -> Vec<[f64; 3]> {
        let elements = self.widths.len();
        let mut vector = vec![0.0; size(elements, self.smooth)];
        for (element, &h) in self.widths.iter().enumerate() {
            for (slot, load) in unknowns(element, elements, self.smooth).into_iter().zip(load(element, h)) {
                slot.into_iter().for_each(|slot| vector[slot] += h * load);
            }
        }
        let solved = self.factors.solve(&vector);
        let gather = |element| unknowns(element, elements, self.smooth).map(|slot| slot.map_or(0.0, |at| solved[at]));
        (0..elements).map(gather).collect()
    }
}
