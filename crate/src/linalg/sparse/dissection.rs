//! The result of the analysis: a tree of fronts, in which subtrees of the same structure are stored once.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The structure of a subdomain. It names no element or unknown, so a uniform grid has only a few dozen.
///
/// A front's rows, its *slots*, are: the pivots, padded to a multiple of four; the unknowns that it hands on; the border;
/// and one that takes what belongs to fixed unknowns and is never read.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Shape {
    pub elements: usize,
    /// Eliminated here and in the fronts below.
    pub unknowns: usize,
    pub pivots: usize,
    /// Handed on, the border included.
    pub kept: usize,
    pub size: usize,
    pub parts: Parts,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Parts {
    /// The slots of each element's unknowns and border.
    Elements(Vec<u32>),
    /// Each half's shape, and the slots of what it hands on.
    Halves([(usize, Vec<u32>); 2]),
}

impl Shape {
    /// Operations to eliminate this one front by LU; Cholesky takes half.
    pub fn flops(&self) -> f64 {
        let (p, k) = (self.pivots as f64, self.kept as f64);
        2.0 * p * (p * p / 3.0 + p * k + k * k)
    }
}

/// An elimination order for one pattern, good for any matrix with that pattern.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dissection {
    /// Children come before their parents, and the root is last.
    pub(super) shapes: Vec<Shape>,
    /// Each subdomain is a run of these.
    pub(super) elements: Vec<u32>,
    pub(super) border: usize,
}

impl Dissection {
    pub(super) fn root(&self) -> &Shape {
        self.shapes.last().expect("a dissection has a root")
    }

    pub fn unknowns(&self) -> usize {
        self.root().unknowns
    }

    /// Operations for an LU factorisation in which nothing repeats.
    pub fn flops(&self) -> f64 {
        let mut totals = Vec::with_capacity(self.shapes.len());
        for shape in &self.shapes {
            let below = match &shape.parts {
                Parts::Elements(_) => 0.0,
                Parts::Halves([left, right]) => totals[left.0] + totals[right.0],
            };
            totals.push(below + shape.flops());
        }
        totals[totals.len() - 1]
    }

    /// The two subdomains under the root, which can be eliminated apart and then joined by a [`Dissection::top`].
    pub fn halves(&self) -> Option<[Dissection; 2]> {
        let Parts::Halves([(left, _), (right, _)]) = self.root().parts else { return None };
        let middle = self.shapes[left].elements;
        Some([self.subtree(left, 0..middle), self.subtree(right, middle..self.elements.len())])
    }

    /// The root front alone, for [`Dissection::join`] and [`Dissection::descend`].
    pub fn top(&self) -> Dissection {
        Self { shapes: vec![self.root().clone()], elements: Vec::new(), border: self.border }
    }

    fn subtree(&self, root: usize, elements: Range<usize>) -> Dissection {
        let mut needed = vec![false; root + 1];
        needed[root] = true;
        for index in (0..=root).rev() {
            if let (true, Parts::Halves(halves)) = (needed[index], &self.shapes[index].parts) {
                halves.iter().for_each(|half| needed[half.0] = true);
            }
        }
        let (mut shapes, mut renumbered) = (Vec::new(), vec![0; root + 1]);
        for index in (0..=root).filter(|&index| needed[index]) {
            let mut shape = self.shapes[index].clone();
            if let Parts::Halves(halves) = &mut shape.parts {
                halves.iter_mut().for_each(|half| half.0 = renumbered[half.0]);
            }
            renumbered[index] = shapes.len();
            shapes.push(shape);
        }
        Self { shapes, elements: self.elements[elements].to_vec(), border: self.border }
    }
}
