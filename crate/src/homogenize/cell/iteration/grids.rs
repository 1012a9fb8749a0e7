//! A cell's equations on its own grid, and on ever coarser ones.

use super::axis::Kinds;
use super::coarser::coarser;
use super::lattice::Lattice;
use super::prolongation::prolongation;
use super::stencils::Stencils;
use crate::error::Result;
use crate::homogenize::fine::Form;
use crate::homogenize::setting::Boundary;
use crate::linalg::Symmetry;
use crate::linalg::multigrid::{Hierarchy, Level};
use crate::linalg::sparse::Elements;
use crate::mesh::Grid;

/// A grid with no more squares than this along its shorter side is the coarsest.
pub(super) const MOST_COARSEST_SQUARES: usize = 8;

/// So many squares' coefficients fit in the first-level cache.
const BATCH: usize = 32;

/// Of a cell's `form`, which is on this `grid`.
pub(super) fn finest(form: &Form, grid: Grid, boundary: Boundary) -> Result<(Lattice, Stencils)> {
    let (physics, mut assembler) = (form.physics(), form.assembler());
    let first_triangle = |column: usize, row: usize| 2 * (row * grid.columns + column) as u32;
    // A class follows from the kinds of the column and the row, so one row and one column show all kinds.
    let columns = Kinds::by((0..grid.columns).map(|column| assembler.class(first_triangle(column, 0))));
    let rows = Kinds::by((0..grid.rows).map(|row| assembler.class(first_triangle(0, row))));
    let lattice = Lattice::new([columns, rows], form.tiling.bounds()[1], form.element, physics.components(), boundary);
    let border = form.border.rows(physics);
    let stencils = Stencils::assemble(&lattice, physics.strains(), border, &mut |columns, row, each| {
        columns.chunks(BATCH).try_for_each(|columns| {
            let triangles = columns.iter().flat_map(|&column| [0, 1].map(|half| first_triangle(column, row) + half));
            assembler.matrices(&Vec::from_iter(triangles), |local| each(local))
        })
    })?;
    Ok((lattice, stencils))
}

/// All grids, from the finest `stencils` on their `lattice` down. There are none if rounding has spoilt a matrix.
pub(super) fn hierarchy(form: &Form, lattice: &Lattice, stencils: &Stencils) -> Option<Hierarchy> {
    let (unit, mut levels, mut last) = (stencils.system.largest_diagonal(), Vec::new(), None);
    loop {
        let (fine, Stencils { system, laws, .. }) = last.as_ref().map_or((lattice, stencils), |(own, its)| (own, its));
        if fine.axes.iter().any(|axis| axis.count() <= MOST_COARSEST_SQUARES) {
            let symmetry = Symmetry::when(form.material.is_symmetric());
            return Hierarchy::new(levels, unit, system, &pins(form, fine), symmetry).ok();
        }
        let next = coarser(form, fine, laws).ok()?;
        levels.push(Level::new(system, unit, &prolongation(&next.0, fine)).ok()?);
        last = Some(next);
    }
}

/// The values that take out the translations, and in a free solid the rotation, each as its node and its slot.
fn pins(form: &Form, lattice: &Lattice) -> Vec<(usize, usize)> {
    let mut nodes = Vec::new();
    if matches!(lattice.boundary, Boundary::Free | Boundary::Periodic) {
        nodes.extend(0..lattice.components);
    }
    if lattice.boundary == Boundary::Free && form.physics().has_rotations() {
        nodes.push(lattice.node([lattice.axes[0].count(), 0], [0, 0]) + 1);
    }
    nodes.into_iter().map(|node| (node, 0)).collect()
}
