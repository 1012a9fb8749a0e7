//! The slope w = u′ under a given flux q, which solves a w − ι²w″ = q.
//!
//! It is quadratic on each element, and continuous, so u is a cubic Hermite function. Solving for w makes the condition
//! number grow as h⁻², not as h⁻⁴. At ι = 0 there is nothing to solve: w is q/a, and may jump.

use super::span::{Samples, mean};
use crate::fem::quadrature::ALONG_EDGE;
use std::array::from_fn;

/// On one element.
#[derive(Clone, Copy)]
pub struct Slope {
    pub ends: [f64; 2],
    pub mean: f64,
}

impl Slope {
    fn at(&self, t: f64) -> f64 {
        let [left, right, bubble] = shapes(t);
        self.ends[0] * left + self.ends[1] * right + (self.mean - f64::midpoint(self.ends[0], self.ends[1])) * bubble
    }
}

/// The hats of the two ends, and the bubble whose mean is 1.
fn shapes(t: f64) -> [f64; 3] {
    [1.0 - t, t, 6.0 * t * (1.0 - t)]
}

/// The integrals over an element of a function times each shape function.
fn moments(width: f64, values: [f64; 3]) -> [f64; 3] {
    from_fn(|k| width * mean(from_fn(|q| values[q] * shapes(ALONG_EDGE[q].0)[k])))
}

/// An element's matrix once its bubble is eliminated, as one spring between its ends and one from each to the ground.
///
/// In a very thin element, the first is so stiff that the others would be lost in a sum with it. Kept apart, they are not.
struct Springs {
    between: f64,
    to_ground: [f64; 2],
    /// The bubble's own entry, and its entries with the two hats over that.
    bubble: f64,
    coupling: [f64; 2],
}

impl Springs {
    fn new(width: f64, a: [f64; 3], iota: f64) -> Self {
        /// The integral of the square of the bubble's derivative, which is orthogonal to those of the hats.
        const BUBBLE_BENDING: f64 = 12.0;
        let bending = iota * iota / width;
        let mass: [[f64; 3]; 3] = from_fn(|k| moments(width, from_fn(|q| a[q] * shapes(ALONG_EDGE[q].0)[k])));
        let bubble = mass[2][2] + BUBBLE_BENDING * bending;
        let coupling = [0, 1].map(|end| mass[end][2] / bubble);
        Self {
            between: bending - mass[0][1] + coupling[0] * mass[1][2],
            to_ground: [0, 1].map(|end| mass[end][0] + mass[end][1] - coupling[end] * (mass[0][2] + mass[1][2])),
            bubble,
            coupling,
        }
    }
}

/// A mesh of at least two elements, with its coefficient.
pub struct Rod<'a> {
    pub widths: &'a [f64],
    pub coefficients: &'a [Samples],
    pub iota: f64,
}

impl Rod<'_> {
    /// `flux` gives q on each element. An end is `clamped` to a slope, or else has no bending moment.
    pub fn slopes(&self, flux: impl Fn(usize) -> Samples, clamped: [Option<f64>; 2]) -> Vec<Slope> {
        let elements = 0..self.widths.len();
        if self.iota == 0.0 {
            let quotient = |(q, a): (Samples, &Samples)| Slope {
                ends: from_fn(|end| q.ends[end] / a.ends[end]),
                mean: mean(from_fn(|point| q.at_gauss_points[point] / a.at_gauss_points[point])),
            };
            return elements.map(flux).zip(self.coefficients).map(quotient).collect();
        }
        let of_element = |(&width, a): (&f64, &Samples)| Springs::new(width, a.at_gauss_points, self.iota);
        let springs = Vec::from_iter(self.widths.iter().zip(self.coefficients).map(of_element));
        let loads = Vec::from_iter(elements.clone().map(|at| moments(self.widths[at], flux(at).at_gauss_points)));
        let at_nodes = solve_chain(&springs, &loads, clamped);
        let slope = |element: usize| {
            let Springs { bubble, coupling, .. } = springs[element];
            let ends = [at_nodes[element], at_nodes[element + 1]];
            let height = loads[element][2] / bubble - coupling[0] * ends[0] - coupling[1] * ends[1];
            Slope { ends, mean: f64::midpoint(ends[0], ends[1]) + height }
        };
        elements.map(slope).collect()
    }

    pub fn under_constant_flux(&self, flux: f64, clamped: [Option<f64>; 2]) -> Vec<Slope> {
        self.slopes(|_| Samples { ends: [flux; 2], at_gauss_points: [flux; 3] }, clamped)
    }

    /// Of u, from one end to the other.
    pub fn rise(&self, slopes: &[Slope]) -> f64 {
        self.widths.iter().zip(slopes).map(|(width, slope)| width * slope.mean).sum()
    }

    /// The flux that gives a mean slope of 1, if the mesh spans a period of length 1.
    pub fn periodic_coefficient(&self) -> f64 {
        let compliance = self.rise(&self.under_constant_flux(1.0, [Some(0.0); 2]));
        if self.iota == 0.0 {
            return 1.0 / compliance;
        }
        let (rise, energy) = self.end_shape();
        1.0 / (compliance + rise.powi(2) / energy)
    }

    /// The periodic slope whose mean is 1, if the mesh spans a period of length 1.
    pub fn periodic_slopes(&self) -> Vec<Slope> {
        let flux = self.periodic_coefficient();
        if self.iota == 0.0 {
            return self.under_constant_flux(flux, [None; 2]);
        }
        let (rise, energy) = self.end_shape();
        self.under_constant_flux(flux, [Some(flux * rise / energy); 2])
    }

    /// Clamping a period leaves out one unknown: the slope at its ends. This is the rise of that unknown's shape, and
    /// its energy, which is ∫aw, as a constant bends nothing.
    fn end_shape(&self) -> (f64, f64) {
        let shape = self.under_constant_flux(0.0, [Some(1.0); 2]);
        let on_element = |element: usize| {
            let a = self.coefficients[element].at_gauss_points;
            self.widths[element] * mean(from_fn(|q| a[q] * shape[element].at(ALONG_EDGE[q].0)))
        };
        (self.rise(&shape), (0..shape.len()).map(on_element).sum())
    }
}

/// The slopes at the nodes, by Gaussian elimination from the left. All that is eliminated acts on the next node as one
/// spring to the ground and one load.
fn solve_chain(springs: &[Springs], loads: &[[f64; 3]], clamped: [Option<f64>; 2]) -> Vec<f64> {
    let mut grounds = vec![0.0; springs.len() + 1];
    let mut forces = vec![0.0; springs.len() + 1];
    for (left, (own, load)) in springs.iter().zip(loads).enumerate() {
        for end in 0..2 {
            grounds[left + end] += own.to_ground[end];
            forces[left + end] += load[end] - own.coupling[end] * load[2];
        }
        let (ground, force) = match clamped[0].filter(|_| left == 0) {
            Some(slope) => (own.between, own.between * slope),
            None => {
                let share = own.between / (own.between + grounds[left]);
                (share * grounds[left], share * forces[left])
            }
        };
        grounds[left + 1] += ground;
        forces[left + 1] += force;
    }
    let last = springs.len();
    let mut slopes = vec![clamped[1].unwrap_or(forces[last] / grounds[last]); last + 1];
    for (node, own) in springs.iter().enumerate().rev() {
        slopes[node] = (forces[node] + own.between * slopes[node + 1]) / (grounds[node] + own.between);
    }
    slopes[0] = clamped[0].unwrap_or(slopes[0]);
    slopes
}
