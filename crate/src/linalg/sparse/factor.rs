//! The elimination. Subdomains with the same shape and the same element matrices are eliminated once.

use super::dissection::{Dissection, Parts, Shape};
use crate::linalg::factors::PivotRows;
use crate::linalg::kernel::Quad;
use crate::linalg::{Dense, NotPositive, Panels, Symmetry};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The most rows that an element's matrix may have, the border included: three components of nine shape functions,
/// and four averages of six strains, rounded up to a multiple of four.
pub const LOCAL: usize = 52;

/// Fronts of this many rows give back the memory of their pivots while they wait for their parent.
const WORTH_COMPACTING: usize = 600;

/// One element's matrix, by columns.
#[derive(Clone)]
pub struct LocalMatrix(pub [[Quad; LOCAL / 4]; LOCAL]);

impl Default for LocalMatrix {
    fn default() -> Self {
        Self([[Quad::default(); LOCAL / 4]; LOCAL])
    }
}

impl LocalMatrix {
    /// Makes `square` its first rows and columns.
    pub(crate) fn set(&mut self, square: &Dense) {
        for column in 0..square.columns {
            (0..square.rows).for_each(|row| self[(row, column)] = square[(row, column)]);
        }
    }
}

impl std::ops::Index<(usize, usize)> for LocalMatrix {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &bytemuck::must_cast_ref::<_, [f64; LOCAL]>(&self.0[column])[row]
    }
}

impl std::ops::IndexMut<(usize, usize)> for LocalMatrix {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut bytemuck::must_cast_mut::<_, [f64; LOCAL]>(&mut self.0[column])[row]
    }
}

/// A matrix as the sum of its elements' matrices.
pub trait Elements {
    type Error: From<NotPositive>;

    fn symmetry(&self) -> Symmetry;

    /// Elements of one class must have the same matrix, bit for bit.
    fn class(&self, element: u32) -> u64 {
        element.into()
    }

    /// Gives `each` the matrices of `elements`, in order.
    fn matrices(&mut self, elements: &[u32], each: impl FnMut(&mut LocalMatrix)) -> Result<(), Self::Error>;
}

/// The Schur complement that a subdomain hands on. For the whole domain, that is the border's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Condensed {
    pub complement: Panels,
    /// What the elimination really did, with repeats counted once.
    pub flops: f64,
}

/// A subdomain eliminated with its factors kept.
pub struct Factored<'a> {
    pub condensed: Condensed,
    pub(super) dissection: &'a Dissection,
    pub(super) fronts: Vec<Front>,
}

/// One elimination, which may stand for many subdomains.
pub(super) struct Front {
    pub shape: usize,
    pub halves: Option<[usize; 2]>,
    pub rows: Option<PivotRows>,
    /// Where the elements of the first such subdomain start.
    start: usize,
    /// How many parents have still to add it.
    waiting: usize,
    matrix: Option<Panels>,
}

#[derive(PartialEq, Eq, Hash)]
enum Content {
    Elements(Vec<u64>),
    Halves([usize; 2]),
}

impl Dissection {
    /// Eliminates everything but the border, and keeps no factor.
    pub fn condense<E: Elements>(&self, elements: &mut E) -> Result<Condensed, E::Error> {
        Ok(self.eliminate(elements, false)?.condensed)
    }

    pub fn factor<E: Elements>(&self, elements: &mut E) -> Result<Factored<'_>, E::Error> {
        self.eliminate(elements, true)
    }

    /// Finishes what was done apart on the two [`Dissection::halves`], with the same result to the last bit.
    pub fn join(&self, halves: [Condensed; 2], keep: bool) -> Result<(Condensed, Option<PivotRows>), NotPositive> {
        let (shape, symmetry) = (self.root(), halves[0].complement.symmetry());
        let Parts::Halves(parts) = &shape.parts else { unreachable!("only a root with halves is joined") };
        let (mut matrix, mut flops) = (Panels::dense(shape.size, symmetry), flops(shape, symmetry));
        for (half, (_, slots)) in halves.into_iter().zip(parts) {
            matrix.add_dense(&half.complement, slots);
            flops += half.flops;
        }
        matrix.eliminate(shape.pivots)?;
        let rows = keep.then(|| PivotRows::of(&matrix));
        matrix.compact();
        Ok((Condensed { complement: matrix, flops }, rows))
    }

    fn eliminate<E: Elements>(&self, elements: &mut E, keep: bool) -> Result<Factored<'_>, E::Error> {
        let mut fronts = Vec::new();
        self.distinct_fronts(self.shapes.len() - 1, 0, elements, &mut fronts, &mut FxHashMap::default());
        let (symmetry, mut done) = (elements.symmetry(), 0.0);
        for index in 0..fronts.len() {
            let shape = &self.shapes[fronts[index].shape];
            let mut matrix = Panels::dense(shape.size, symmetry);
            match &shape.parts {
                Parts::Elements(slots) => {
                    let mut slots = slots.chunks(slots.len() / shape.elements);
                    elements.matrices(&self.elements[fronts[index].start..][..shape.elements], |local| {
                        matrix.add_small::<LOCAL>(slots.next().expect("one matrix an element"), |i, j| local[(i, j)]);
                    })?;
                }
                Parts::Halves(parts) => {
                    for (half, (_, slots)) in fronts[index].halves.into_iter().flatten().zip(parts) {
                        let half = &mut fronts[half];
                        matrix.add_dense(half.matrix.as_ref().expect("children come first"), slots);
                        half.waiting -= 1;
                        half.matrix.take_if(|_| half.waiting == 0);
                    }
                }
            }
            matrix.eliminate(shape.pivots)?;
            done += flops(shape, symmetry);
            fronts[index].rows = keep.then(|| PivotRows::of(&matrix));
            if shape.size >= WORTH_COMPACTING {
                matrix.compact();
            }
            fronts[index].matrix = Some(matrix);
        }
        let complement = fronts.last_mut().and_then(|root| root.matrix.take()).expect("the root comes last");
        Ok(Factored { condensed: Condensed { complement, flops: done }, dissection: self, fronts })
    }

    /// Lists the different eliminations under one subdomain, children first, and returns the index of its own.
    fn distinct_fronts(
        &self,
        shape: usize,
        start: usize,
        elements: &impl Elements,
        fronts: &mut Vec<Front>,
        known: &mut FxHashMap<(usize, Content), usize>,
    ) -> usize {
        let halves = match self.shapes[shape].parts {
            Parts::Elements(_) => None,
            Parts::Halves([(left, _), (right, _)]) => Some([
                self.distinct_fronts(left, start, elements, fronts, known),
                self.distinct_fronts(right, start + self.shapes[left].elements, elements, fronts, known),
            ]),
        };
        let own = &self.elements[start..][..self.shapes[shape].elements];
        let classes = || Content::Elements(own.iter().map(|&element| elements.class(element)).collect());
        *known.entry((shape, halves.map_or_else(classes, Content::Halves))).or_insert_with(|| {
            halves.into_iter().flatten().for_each(|half| fronts[half].waiting += 1);
            fronts.push(Front { shape, halves, rows: None, start, waiting: 0, matrix: None });
            fronts.len() - 1
        })
    }
}

fn flops(shape: &Shape, symmetry: Symmetry) -> f64 {
    shape.flops() * symmetry.halves() as f64 / 2.0
}
