//! The four boundary conditions, as constraints on the corrector v − V.

use crate::element::Meaning;
use crate::fem::{Constraint, Site, Space};
use crate::homogenize::setting::Boundary;
use crate::mesh::{Point, bounding_box};

/// The rectangle that a cell's mesh fills.
struct Outline {
    bounds: [Point; 2],
    tolerance: f64,
}

impl Outline {
    /// Whether `point` is on the low (0) or the high (1) side across `axis`.
    fn on(&self, point: Point, axis: usize, side: usize) -> bool {
        (point[axis] - self.bounds[side][axis]).abs() <= self.tolerance
    }

    fn on_either(&self, point: Point, axis: usize) -> bool {
        self.on(point, axis, 0) || self.on(point, axis, 1)
    }
}

impl Boundary {
    /// For a periodic cell, the sites on opposite sides must face each other.
    pub fn constraints(self, space: &Space) -> Vec<(usize, Constraint)> {
        let bounds = bounding_box(&space.mesh.vertices);
        // Only rounding: where a curve touches a side, inner vertices come nearly as close.
        let size = bounds.as_flattened().iter().fold(0.0, |most, coordinate| coordinate.abs().max(most));
        let outline = Outline { bounds, tolerance: 2.0 * f64::EPSILON * size };
        let sites: Vec<Site> =
            space.sites().filter(|site| (0..2).any(|axis| outline.on_either(site.point, axis))).collect();
        let by_unknown = |is_zero: &dyn Fn(Point, Meaning) -> bool| {
            let own = |site: &Site| {
                let point = site.point;
                let constraint =
                    move |&meaning| if is_zero(point, meaning) { Constraint::Zero } else { Constraint::Free };
                site.unknowns().zip(site.meanings.iter().map(constraint))
            };
            sites.iter().flat_map(own).collect()
        };
        match self {
            Self::Essential => by_unknown(&|_, _| true),
            // A value that is zero along a side has no slope along it.
            Self::Natural => by_unknown(&|point, meaning| match meaning {
                Meaning::Value => true,
                Meaning::Derivative(axis) => outline.on_either(point, 1 - axis),
                Meaning::NormalMoment => false,
            }),
            // Values at three corners take out the linear functions, which the border carries exactly.
            Self::Free => by_unknown(&|point, meaning| {
                let at_corner = |[i, j]: [usize; 2]| outline.on(point, 0, i) && outline.on(point, 1, j);
                meaning == Meaning::Value && [[0, 0], [1, 0], [0, 1]].into_iter().any(at_corner)
            }),
            Self::Periodic => ties(&outline, &sites),
        }
    }
}

/// Ties the right side to the left and the top to the bottom, and takes out the constants.
fn ties(outline: &Outline, sites: &[Site]) -> Vec<(usize, Constraint)> {
    let side = |axis: usize, end: usize| {
        let mut side: Vec<&Site> = sites.iter().filter(|site| outline.on(site.point, axis, end)).collect();
        side.sort_by(|a, b| a.point[1 - axis].total_cmp(&b.point[1 - axis]));
        side
    };
    let origin = side(0, 0)[0];
    let mut constraints = vec![(origin.first, Constraint::Zero)];
    for axis in 0..2 {
        let (near, far) = (side(axis, 0), side(axis, 1));
        assert_eq!(near.len(), far.len(), "opposite sides of a periodic mesh must match");
        for (near, far) in near.into_iter().zip(far) {
            let target = if outline.on_either(far.point, 1 - axis) { origin } else { near };
            constraints.extend(far.unknowns().zip(target.unknowns().map(Constraint::SameAs)));
        }
    }
    constraints
}
