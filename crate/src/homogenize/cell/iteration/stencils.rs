//! A grid's equations, summed from the matrices of its triangles. Those that repeat are summed once.

use super::lattice::{Lattice, NEIGHBOURS};
use crate::error::Result;
use crate::linalg::kernel::Quad;
use crate::linalg::multigrid::{Blocks, Free, Pattern, System};
use crate::linalg::sparse::{LOCAL, LocalMatrix};
use std::rc::Rc;

/// No element's matrix reaches its last row, which therefore stands for a slot that a triangle does not have.
const ZERO_ROW: usize = LOCAL - 1;

/// Gives its last argument the lower and then the upper triangle's matrix, of each of some squares of one row.
pub(super) type Squares<'a> = &'a mut dyn FnMut(&[usize], usize, &mut dyn FnMut(&LocalMatrix)) -> Result<()>;

pub(super) struct Stencils {
    pub system: System,
    pub border: Border,
    /// For each kind of square, row after row, the mean coefficient by rows.
    pub laws: Vec<f64>,
}

/// What the loads and averages of a cell add to its matrix.
#[derive(Default)]
pub(super) struct Border {
    pub size: usize,
    /// For each kind of node, its part of each column, and then of each row.
    pub parts: Vec<Quad>,
    /// Where those meet, by rows.
    pub corner: Vec<f64>,
}

/// What a triangle's matrix gives to one node.
struct Share {
    corner: [usize; 2],
    component: usize,
    /// The row of the matrix for each slot.
    rows: [usize; 4],
    /// For each column of the matrix, its place among the columns of the node's blocks.
    places: Vec<usize>,
}

impl Share {
    fn all(lattice: &Lattice) -> [Vec<Self>; 2] {
        let components = lattice.components;
        lattice.owners().map(|owners| {
            let share = |corner: [usize; 2], component: usize| {
                let row = |slot: usize| owners.iter().position(|&owner| owner == (corner, slot));
                let place = |other: usize, &(to, slot): &([usize; 2], usize)| {
                    let step = [0, 1].map(|axis| to[axis] as isize - corner[axis] as isize);
                    let neighbour = NEIGHBOURS.iter().position(|&own| own == step).expect("they share a triangle");
                    (neighbour * components + (other + components - component) % components) * lattice.slots.len()
                        + slot
                };
                Self {
                    corner,
                    component,
                    rows: std::array::from_fn(|slot| row(slot).map_or(ZERO_ROW, |row| component * owners.len() + row)),
                    places: (0..components).flat_map(|other| owners.iter().map(move |own| place(other, own))).collect(),
                }
            };
            // The shape functions of the vertices come first, and those own the rest.
            let corners = owners.iter().step_by(lattice.element.on_vertices().len()).take(3).map(|owner| owner.0);
            corners.flat_map(|corner| (0..components).map(move |component| share(corner, component))).collect()
        })
    }
}

#[inline(always)]
fn add(Quad(sum): &mut Quad, terms: [f64; 4]) {
    *sum = [sum[0] + terms[0], sum[1] + terms[1], sum[2] + terms[2], sum[3] + terms[3]];
}

impl Stencils {
    /// The matrices have a linear block of so many `strains`. Their `border` may be left out, by a size of zero.
    pub fn assemble(lattice: &Lattice, strains: usize, border: usize, squares: Squares) -> Result<Self> {
        let [columns, rows] = &lattice.axes;
        let kinds = lattice.kind([0, rows.lines.count()]);
        let pattern = pattern(lattice, kinds);
        let zeros = vec![Quad::default(); kinds * pattern.width * pattern.slots];
        let mut stencils = Self {
            system: System { matrix: Blocks { pattern: Rc::new(pattern), columns: zeros }, free: free(lattice) },
            border: Border {
                size: border,
                parts: vec![Quad::default(); 2 * border * kinds],
                corner: vec![0.0; border * border],
            },
            laws: vec![0.0; columns.squares.count() * rows.squares.count() * strains * strains],
        };
        let shares = Share::all(lattice);
        let unknowns = lattice.components * lattice.element.count();
        let per_area = (columns.spacing * rows.spacing).recip();
        let [across, up] = lattice.axes.each_ref().map(|axis| {
            let mut repeats = vec![0.0; axis.squares.count()];
            axis.squares.of.iter().for_each(|&kind| repeats[kind] += 1.0);
            repeats
        });
        for (row_kind, &row) in rows.squares.firsts.iter().enumerate() {
            let mut triangles = 0..;
            // A row is summed by itself first, which keeps the rounding of the whole small.
            let mut corner = vec![0.0; border * border];
            squares(&columns.squares.firsts, row, &mut |local| {
                let triangle: usize = triangles.next().expect("the count has no end");
                let column_kind = triangle / 2;
                for share in &shares[triangle % 2] {
                    for &line_up in &rows.ends[row_kind][share.corner[1]] {
                        for &line_across in &columns.ends[column_kind][share.corner[0]] {
                            stencils.take(lattice.kind([line_across, line_up]) + share.component, share, local);
                        }
                    }
                }
                let square = row_kind * columns.squares.count() + column_kind;
                add_block(&mut stencils.laws[square * strains * strains..], strains, per_area, local, unknowns);
                add_block(&mut corner, border, across[column_kind], local, unknowns);
            })?;
            stencils.border.corner.iter_mut().zip(corner).for_each(|(sum, of_row)| *sum += up[row_kind] * of_row);
        }
        Ok(stencils)
    }

    #[inline]
    fn take(&mut self, kind: usize, share: &Share, local: &LocalMatrix) {
        let [a, b, c, d] = share.rows.map(|row| row.min(ZERO_ROW));
        let of_column = |j: usize| [local[(a, j)], local[(b, j)], local[(c, j)], local[(d, j)]];
        let of_row = |i: usize| [local[(i, a)], local[(i, b)], local[(i, c)], local[(i, d)]];
        let Blocks { pattern, columns } = &mut self.system.matrix;
        let room = pattern.width * pattern.slots;
        let blocks = &mut columns[kind * room..][..room];
        for (column, &place) in share.places.iter().enumerate() {
            add(&mut blocks[place], of_column(column));
        }
        let (size, first) = (self.border.size, share.places.len());
        let (columns, rows) = self.border.parts[2 * size * kind..][..2 * size].split_at_mut(size);
        for (index, (column, row)) in (first..).zip(columns.iter_mut().zip(rows)) {
            add(column, of_column(index));
            add(row, of_row(index));
        }
    }
}

/// By kind of node.
fn free(lattice: &Lattice) -> Vec<Free> {
    let [columns, rows] = &lattice.axes;
    let mut free = Vec::new();
    for row in 0..rows.lines.count() {
        for column in 0..columns.lines.count() {
            let own = lattice.free([columns.line_of(column), rows.line_of(row)]);
            free.extend(std::iter::repeat_n(own, lattice.components));
        }
    }
    free
}

/// Adds `factor` times the square block of `local` that starts at row and column `first`, to one by rows.
#[inline]
fn add_block(sums: &mut [f64], size: usize, factor: f64, local: &LocalMatrix, first: usize) {
    for i in 0..size {
        for j in 0..size {
            sums[i * size + j] += factor * local[(first + i, first + j)];
        }
    }
}

/// With so many `kinds` of rows. Of each neighbour, a row has its own component first.
fn pattern(lattice: &Lattice, kinds: usize) -> Pattern {
    let (components, slots) = (lattice.components, lattice.slots.len());
    let width = NEIGHBOURS.len() * components;
    let mut pattern = Pattern {
        slots,
        width,
        kinds: Vec::with_capacity(lattice.nodes()),
        nodes: Vec::with_capacity(lattice.nodes() * width),
        counts: vec![width as u8; kinds],
    };
    for (corner, places) in lattice.corners() {
        let kind = lattice.kind([0, 1].map(|axis| lattice.axes[axis].lines.of[places[axis]]));
        let neighbours = NEIGHBOURS.map(|step| lattice.node(corner, step));
        for component in 0..components {
            pattern.kinds.push((kind + component) as u32);
            for first in neighbours {
                pattern.nodes.extend((component..components).chain(0..component).map(|other| (first + other) as u32));
            }
        }
    }
    pattern
}
