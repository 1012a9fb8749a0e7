//! The classical problem of any physics in bilinear elements on a picture's cells, which bounds its matrix from above.

use super::cells::Cells;
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::fem::{Filled, Solution, System};
use crate::linalg::sparse::LocalMatrix;
use crate::linalg::{Dense, Symmetry};
use crate::mesh::Reach;
use crate::tensor::Tensor;

/// A cell's corners, as steps from its lower left one.
const CORNERS: [[usize; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// Relative, for each cell and each unit of contrast: what rounding may take from the matrix.
const ROUNDING: f64 = f64::EPSILON;

/// For a symmetric coefficient.
pub(super) fn upper_bound(cells: &Cells) -> Result<Tensor> {
    let physics = cells.physics;
    let components = physics.components();
    let mut windings = cells.windings();
    let carried = cells.carried(&windings);
    let solid = Vec::from_iter(cells.solid_cells());
    if carried.rank == 0 || solid.is_empty() {
        return Ok(Tensor::zero(physics.strains()));
    }

    let unknown = |cell: usize, corner: usize, component: usize| components * node(cells, cell, corner) + component;
    let mut connectivity = Vec::with_capacity(4 * components * solid.len());
    let mut pinned = Vec::new();
    for &cell in &solid {
        for component in 0..components {
            connectivity.extend((0..4).map(|corner| unknown(cell, corner, component) as u32));
        }
        // Each part is pinned at its first cell. One that winds round the period cannot turn.
        if windings.place(cell as u32).0 as usize == cell {
            pinned.extend((0..components).map(|component| unknown(cell, 0, component)));
            let can_turn = physics.has_rotations() && windings.reach(cell as u32) == Reach::Nowhere;
            pinned.extend(can_turn.then(|| unknown(cell, 1, 1)));
        }
    }
    let places = Vec::from_iter(solid.iter().map(|&cell| cells.place(cell)));
    let system = System::on_grid(connectivity, &places, &pinned, physics.strains());

    let matrices = Vec::from_iter(cells.laws.iter().map(|law| matrix(cells, law)));
    let classes = Vec::from_iter(solid.iter().map(|&cell| cells.phase(cell) as u32));
    let mut fill = |element: usize, matrix: &mut LocalMatrix| matrix.set(&matrices[classes[element] as usize]);
    let solution = system.condense(&mut Filled::new(Symmetry::Symmetric, &mut fill).in_classes(&classes))?;
    let mean = (cells.count() as f64).recip() * Solution::block(&solution.complement, physics.strains(), [0, 0]);
    Ok((1.0 + ROUNDING * cells.contrast() * cells.count() as f64) * carried.projected(mean))
}

/// The node at a solid cell's corner, which has the number of the cell above it and to its right. Where two solid cells
/// touch only there, the upper one has a node of its own.
fn node(cells: &Cells, cell: usize, corner: usize) -> usize {
    let (node, _) = cells.beside(cell, CORNERS[corner]);
    let [back, down] = cells.counts.map(|count| count - 1);
    let is_void = |steps: [usize; 2]| !cells.is_solid(cells.beside(cell, steps).0);
    let is_apart = match CORNERS[corner] {
        [0, 0] => is_void([back, 0]) && is_void([0, down]),
        [1, 0] => is_void([1, 0]) && is_void([0, down]),
        _ => false,
    };
    if is_apart { cells.count() + node } else { node }
}

/// The mean over one cell of the energy, in its corners' values for each component and then the uniform strains.
fn matrix(cells: &Cells, law: &Tensor) -> Dense {
    let physics = cells.physics;
    let unknowns = 4 * physics.components();
    let size = unknowns + physics.strains();
    let mut matrix = Dense::zero(size, size);
    for ((s, along), (t, up)) in ALONG_EDGE.into_iter().flat_map(|first| ALONG_EDGE.map(|second| (first, second))) {
        let gradient = |[i, j]: [usize; 2]| {
            [[-1.0, 1.0][i] * [1.0 - t, t][j] / cells.sides[0], [1.0 - s, s][i] * [-1.0, 1.0][j] / cells.sides[1]]
        };
        let strains = Dense::from_fn(physics.strains(), size, |entry, function| {
            if function >= unknowns {
                return f64::from(function - unknowns == entry);
            }
            physics
                .strain(|component| if component == function / 4 { gradient(CORNERS[function % 4]) } else { [0.0; 2] })
                [entry]
        });
        matrix.add_form(along * up, law, &strains);
    }
    matrix
}
