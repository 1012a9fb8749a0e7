//! Settings that give an answer, but a poor one.

use crate::error::Result;
use crate::homogenize::corners;
use crate::homogenize::fine::Form;
use crate::homogenize::resolution::Resolution;
use crate::homogenize::setting::{Averaging, Boundary, Cell};
use crate::homogenize::solid::{self, Solid};
use crate::material::Meshing;
use crate::matrix::Matrix;
use crate::physics::Kind;
use crate::tensor::Tensor;

/// A_H is a difference of sums of A, so below this part of the largest it keeps only a few digits.
const SMALLEST_SHARE: f64 = 1e-9;

/// Above this ratio of the bulk to the shear modulus, which is ν = 0.49 in plane strain, displacement elements stiffen.
const LOCKING_RATIO: f64 = 50.0;

/// `gauges` are samples of the form's. The effective matrix is meant to be zero on what the `solid` does not carry.
fn rounding_warning(form: &Form, gauges: &[Matrix], effective: Tensor, solid: Option<&Solid>) -> Option<String> {
    let physics = form.physics();
    let largest = gauges.iter().map(|gauge| gauge.largest_entry()).fold(0.0, f64::max);
    let least_carried =
        effective.eigenvalues().get(physics.strains() - solid::carried(physics, solid).rank).copied()?;
    let letter = physics.letter();
    (least_carried < SMALLEST_SHARE * largest).then(|| {
        format!(
            "{letter}_H is below {SMALLEST_SHARE:e} of the largest {letter}, so rounding may have spoilt it: reduce the \
             contrast."
        )
    })
}

/// For a form whose gauge has these samples.
pub(crate) fn locking_warning(form: &Form, gauges: &[Matrix], advice: &str) -> Option<String> {
    let is_stiff = |gauge: &Matrix| gauge.eigenvalues()[1] > LOCKING_RATIO * gauge.eigenvalues()[0];
    (form.physics().kind == Kind::Elasticity && gauges.iter().any(is_stiff)).then(|| {
        format!("A phase is nearly incompressible, or nearly inextensible, and elements are then too stiff: {advice}")
    })
}

impl Cell {
    pub(super) fn resolution(&self) -> Resolution<'_> {
        Resolution {
            medium: &self.medium,
            path: "cell.h",
            frame: self.frame(),
            element: self.element,
            squares: Some(self.squares).filter(|_| !matches!(self.meshing(), Meshing::Unstructured { .. })),
            x: self.center,
            may_follow: self.meshing() == Meshing::Following,
        }
    }

    /// Those that only the solved cell shows.
    pub(super) fn warnings_after(&self, form: &Form, effective: Tensor, solid: Option<&Solid>) -> Result<Vec<String>> {
        let gauges = Vec::from_iter(form.scattered_samples()?.into_iter().map(Matrix::from_entries));
        let of_solution = [
            solid.and_then(Solid::warning),
            corners::warning(form, self.boundary == Boundary::Periodic)?,
            locking_warning(form, &gauges, "see whether the result moves as cell.h is halved, or use `limit`."),
            rounding_warning(form, &gauges, effective, solid),
        ];
        Ok(of_solution.into_iter().flatten().collect())
    }

    /// Those that are known before any solve.
    pub fn warnings(&self) -> Vec<String> {
        let epsilon = self.medium.epsilon;
        let oscillates = self.medium.material.depends_on_y();
        let mut warnings = self.resolution().warnings();
        if oscillates && !self.medium.material.is_periodic() {
            warnings.extend((self.delta < 2.0 * epsilon).then(|| {
                "The medium has no period, and the cell is less than 2ε wide, so it sees only a small part: increase \
                 cell.delta."
                    .into()
            }));
        } else if oscillates && self.delta < epsilon * (1.0 - 1e-9) {
            warnings.push(
                "The cell is smaller than a period, so it sees only part of the material: increase cell.delta.".into(),
            );
        } else if oscillates && self.averaging == Averaging::Weighted && self.delta < epsilon * (1.0 + 1e-9) {
            warnings.push(
                "Weighted averaging over a single period is wrong at order one, because the weight does not average out: \
                 make cell.delta at least 2ε."
                    .into(),
            );
        }
        warnings
    }
}
