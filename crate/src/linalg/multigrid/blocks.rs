//! A sparse matrix of small blocks.
//!
//! A *node* has three or four unknowns, which fill a quad. A vector lists, for each node, one quad for each of two or
//! three loads, so that one pass over the matrix serves them all.

use crate::linalg::kernel::{Lanes, Quad, Vectorised, dispatch};
use std::ops::Range;
use std::rc::Rc;

/// V8 optimises a function only between calls, so a kernel takes no more rows than this at a time.
const ROWS_A_CALL: usize = 512;

/// Where the blocks are. Rows of one *kind* have the same blocks, which are stored once.
#[derive(Default)]
pub(crate) struct Pattern {
    /// The unknowns of a node, and so the columns of a block.
    pub slots: usize,
    /// The room in each row.
    pub width: usize,
    /// Of each row.
    pub kinds: Vec<u32>,
    /// For each row, the nodes that its blocks multiply.
    pub nodes: Vec<u32>,
    /// For each kind, how many blocks it has.
    pub counts: Vec<u8>,
}

impl Pattern {
    pub fn rows(&self) -> usize {
        self.kinds.len()
    }

    /// The operations of a product with one load.
    pub fn flops(&self) -> f64 {
        let blocks: usize = self.kinds.iter().map(|&kind| usize::from(self.counts[kind as usize])).sum();
        (2 * self.slots * self.slots * blocks) as f64
    }

    /// All rows, as many at a time as a kernel takes.
    pub(super) fn runs(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let rows = self.rows();
        (0..rows).step_by(ROWS_A_CALL).map(move |start| start..rows.min(start + ROWS_A_CALL))
    }
}

pub(crate) struct Blocks<Column = Quad> {
    pub pattern: Rc<Pattern>,
    /// For each kind, the columns of its blocks.
    pub columns: Vec<Column>,
}

impl<Column> Blocks<Column> {
    /// The columns of one block of a kind.
    pub(super) fn block(&self, kind: usize, place: usize) -> &[Column] {
        let Pattern { slots, width, .. } = *self.pattern;
        &self.columns[(kind * width + place) * slots..][..slots]
    }

    /// For kernels, which know the number of slots as a constant.
    #[inline(always)]
    pub(super) fn rows<const SLOTS: usize>(&self) -> Rows<'_, [Column; SLOTS]> {
        let Pattern { width, kinds, nodes, counts, .. } = &*self.pattern;
        Rows { width: *width, kinds, nodes, counts, blocks: self.columns.as_chunks().0 }
    }
}

/// A matrix as slices, which a kernel keeps in registers.
pub(super) struct Rows<'a, Block> {
    width: usize,
    pub kinds: &'a [u32],
    nodes: &'a [u32],
    counts: &'a [u8],
    blocks: &'a [Block],
}

impl<Block> Rows<'_, Block> {
    /// A row's blocks from the `first` on, each with its node.
    #[inline(always)]
    pub fn of(&self, row: usize, first: usize) -> impl Iterator<Item = (&Block, &u32)> {
        let kind = self.kinds[row] as usize;
        let count = usize::from(self.counts[kind]);
        let blocks = &self.blocks[kind * self.width + first..kind * self.width + count];
        blocks.iter().zip(&self.nodes[row * self.width + first..row * self.width + count])
    }
}

impl Blocks {
    /// A row's blocks, each with the node that it multiplies.
    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = (usize, &[Quad])> {
        let Pattern { width, kinds, nodes, counts, .. } = &*self.pattern;
        let kind = kinds[row] as usize;
        let nodes = &nodes[row * width..][..counts[kind].into()];
        nodes.iter().enumerate().map(move |(place, &node)| (node as usize, self.block(kind, place)))
    }

    pub fn multiply(&self, vector: &[Quad], image: &mut [Quad]) {
        #[inline(never)]
        fn call(work: impl Vectorised<Output = ()>) {
            dispatch(work);
        }

        let (matrix, loads) = (self, image.len() / self.pattern.rows());
        for rows in self.pattern.runs() {
            let image = &mut *image;
            match (self.pattern.slots, loads) {
                (3, 2) => call(Product::<3, 2> { matrix, rows, vector, image }),
                (3, 3) => call(Product::<3, 3> { matrix, rows, vector, image }),
                (4, 2) => call(Product::<4, 2> { matrix, rows, vector, image }),
                (4, 3) => call(Product::<4, 3> { matrix, rows, vector, image }),
                _ => unreachable!("a node has three or four unknowns, and there are two or three loads"),
            }
        }
    }
}

struct Product<'a, const SLOTS: usize, const LOADS: usize> {
    matrix: &'a Blocks,
    rows: Range<usize>,
    vector: &'a [Quad],
    image: &'a mut [Quad],
}

impl<const SLOTS: usize, const LOADS: usize> Vectorised for Product<'_, SLOTS, LOADS> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (vector, image) = (self.vector.as_chunks::<LOADS>().0, self.image.as_chunks_mut::<LOADS>().0);
        let matrix = self.matrix.rows::<SLOTS>();
        for row in self.rows {
            let mut sums = [L::splat(0.0); LOADS];
            for (block, &node) in matrix.of(row, 0) {
                let values = &vector[node as usize];
                for slot in 0..SLOTS {
                    let column = L::load(block[slot]);
                    for load in 0..LOADS {
                        sums[load] = sums[load].plus_product(column, L::splat(values[load].0[slot]));
                    }
                }
            }
            for load in 0..LOADS {
                image[row][load] = sums[load].store();
            }
        }
    }
}
