//! The next coarser grid, with half as many squares each way, rounded up.
//!
//! It has the form itself, with the mean coefficient of the finer square at each point of quadrature. That needs no
//! nested meshes, and the fourth-order term is the coarse mesh's own: Galerkin's product would overstate it more on
//! every level, since a coarse function of Specht's is none of the fine mesh.

use super::axis::Kinds;
use super::lattice::Lattice;
use super::stencils::Stencils;
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::quadrature::{Rule, subdivided, within};
use crate::fem::{Kernel, ShapeTables};
use crate::homogenize::fine::Form;
use crate::linalg::sparse::LocalMatrix;
use crate::mesh::Grid;

/// Three points in each quarter of a triangle, so that each finer square counts by its area.
fn rule() -> Rule {
    let points = [[4.0, 1.0, 1.0], [1.0, 4.0, 1.0], [1.0, 1.0, 4.0]].map(|sixths| sixths.map(|part| part / 6.0));
    subdivided(2).iter().flat_map(|quarter| points.map(|at| (within(quarter, at), 1.0 / 12.0))).collect()
}

/// Of the `fine` grid of a `form`, whose kinds of squares have these mean `laws`.
pub(super) fn coarser(form: &Form, fine: &Lattice, laws: &[f64]) -> Result<(Lattice, Stencils)> {
    let rule = rule();
    // For each axis and each coarse square, the kind of the finer square at each point of its two triangles.
    let stations = [0, 1].map(|axis| {
        let finer = &fine.axes[axis].squares.of;
        let count = finer.len().div_ceil(2);
        let of_half = |half: usize| rule.iter().map(move |(at, _)| Grid::square(1).triangle(half).point(*at)[axis]);
        let offsets = Vec::from_iter(of_half(0).chain(of_half(1)));
        let kind_at = |along: f64| finer[(along * finer.len() as f64 / count as f64) as usize];
        let of_square = |square: usize| Vec::from_iter(offsets.iter().map(|offset| kind_at(square as f64 + offset)));
        Vec::from_iter((0..count).map(of_square))
    });
    // So few points would miss pieces of the other elements with these unknowns.
    let element = if fine.element.is_lagrange() { fine.element } else { ElementKind::Specht };
    let squares = stations.each_ref().map(|own| Kinds::by(own.iter()));
    let lattice = Lattice::new(squares, fine.size, element, fine.components, fine.boundary);

    let (points, stride, halves) = (rule.len(), form.stride(), lattice.halves());
    let mut kernel = Kernel::new(form.physics(), form.bending);
    let mut tables = ShapeTables::new(element, rule, kernel.tabulated_bending());
    let (mut coefficients, mut local) = (vec![0.0; points * stride], LocalMatrix::default());
    let kinds_in_a_row = fine.axes[0].squares.count();
    let stencils = Stencils::assemble(&lattice, form.physics().strains(), 0, &mut |columns, row, each| {
        for &column in columns {
            for (half, triangle) in halves.iter().enumerate() {
                let finer = stations[0][column].iter().zip(&stations[1][row]).skip(half * points);
                for (coefficient, (across, up)) in coefficients.chunks_exact_mut(stride).zip(finer) {
                    coefficient.copy_from_slice(&laws[(up * kinds_in_a_row + across) * stride..][..stride]);
                }
                kernel.stiffness(tables.get(half, triangle), &coefficients, &mut local);
                each(&local);
            }
        }
        Ok(())
    })?;
    Ok((lattice, stencils))
}
