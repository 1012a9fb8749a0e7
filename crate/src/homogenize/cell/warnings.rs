//! Settings that give an answer, but a poor one.

use crate::error::Result;
use crate::homogenize::corners;
use crate::homogenize::fine::Form;
use crate::homogenize::resolution::Resolution;
use crate::homogenize::setting::{Averaging, Boundary, Cell};
use crate::material::Material;
use crate::matrix::Matrix;

/// A_H is a difference of sums of A, so below this part of the largest it keeps only a few digits.
const SMALLEST_SHARE: f64 = 1e-9;

fn rounding_warning(form: &Form, effective: Matrix) -> Result<Option<String>> {
    let largest =
        form.scattered_samples()?.into_iter().map(|a| Matrix::from_entries(a).largest_entry()).fold(0.0, f64::max);
    Ok((effective.eigenvalues()[0] < SMALLEST_SHARE * largest).then(|| {
        format!(
            "A_H is below {SMALLEST_SHARE:e} of the largest A, so rounding may have spoilt it: reduce the contrast."
        )
    }))
}

impl Cell {
    pub(super) fn resolution(&self) -> Resolution<'_> {
        Resolution {
            medium: &self.medium,
            path: "cell.h",
            frame: self.frame(),
            element: self.element,
            squares: Some(self.squares),
            x: self.center,
            may_follow: matches!(&*self.medium.material, Material::Formula(formulas) if formulas.is_followed),
        }
    }

    /// All of them, once the cell has been solved.
    pub(super) fn warnings_after(&self, form: &Form, effective: Matrix) -> Result<Vec<String>> {
        let at_corners = corners::warning(form, self.boundary == Boundary::Periodic)?;
        Ok(self.warnings().into_iter().chain(at_corners).chain(rounding_warning(form, effective)?).collect())
    }

    /// Those that are known before any solve.
    pub fn warnings(&self) -> Vec<String> {
        let epsilon = self.medium.epsilon;
        let oscillates = self.medium.material.depends_on_y();
        let mut warnings = self.resolution().warnings();
        if oscillates && self.delta < epsilon * (1.0 - 1e-9) {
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
