//! Which unknowns a boundary condition sets to zero.

use crate::element::Meaning;
use crate::homogenize::setting::Boundary;
use crate::mesh::{Outline, Point};

/// Whether an unknown at a `point` of the cell's sides is zero.
pub(super) fn is_held(boundary: Boundary, outline: &Outline, point: Point, meaning: Meaning) -> bool {
    match (boundary, meaning) {
        (Boundary::Essential, _) | (Boundary::Natural, Meaning::Value) => true,
        // A value that is zero along a side has no slope along it.
        (Boundary::Natural, Meaning::Derivative(axis)) => outline.on_either(point, 1 - axis),
        // Values at three corners take out the linear functions. The border carries those that have a strain, exactly.
        (Boundary::Free, Meaning::Value) => {
            [[0, 0], [1, 0], [0, 1]].into_iter().any(|[i, j]| outline.on(point, 0, i) && outline.on(point, 1, j))
        }
        _ => false,
    }
}
