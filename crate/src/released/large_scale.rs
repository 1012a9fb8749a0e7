//! The large-scale and the fine-scale problem, with one component.

use crate::error::Result;
use crate::fem::{Constraint, ShapeTable};
use crate::homogenize::coarse::MacroSolution;
use crate::homogenize::cost::Cost;
use crate::homogenize::direct::{Direct, Probes, integrals};
use crate::homogenize::fine::{Form, Plan, Solution};
use crate::homogenize::load::{Body, Loading, Loads, Local, Source};
use crate::homogenize::setting::Macro;
use crate::linalg::sparse::LocalMatrix;
use crate::matrix::Matrix;
use crate::mesh::Region;
use crate::physics::Physics;

pub fn integral(form: &Form, solution: &Solution) -> f64 {
    integrals(form, solution)[0]
}

pub(super) fn entries(matrices: &[Matrix]) -> Vec<f64> {
    matrices.iter().flat_map(|matrix| matrix.entries()).collect()
}

#[doc(hidden)]
impl Macro {
    pub fn cost(&self) -> Cost {
        self.cost_in(Physics::SCALAR)
    }

    pub fn check(&self) -> Result<()> {
        Body::scalar(self.clone()).check()
    }

    pub fn region(&self) -> Result<Region> {
        Body::scalar(self.clone()).region()
    }

    pub fn solve(&self, region: &Region, coefficients: &[Matrix], source: Source) -> Result<MacroSolution> {
        Body::scalar(self.clone()).solve(region, &entries(coefficients), vec![source])
    }
}

#[doc(hidden)]
impl Direct {
    pub fn plan(&self, source: Source, solution: bool) -> Result<(Plan, Probes)> {
        if self.medium.material.physics() != Physics::SCALAR {
            return Err(super::too_wide());
        }
        self.plan_for(&Body::scalar(self.large_scale.clone()), vec![source], solution)
    }
}

#[doc(hidden)]
impl Loading {
    pub const SOLUTION: [f64; 2] = [-1.0, 0.0];

    pub fn constraints(&self) -> Vec<(usize, Constraint)> {
        self.lifting.iter().map(|&(unknown, _)| (unknown, Constraint::Zero)).collect()
    }

    pub fn border(&self, triangle: u32, table: &ShapeTable, load: Local, matrix: &mut LocalMatrix) {
        Loads(std::slice::from_ref(self)).border_with(triangle, table, |_| load, matrix);
    }

    pub fn lift(&self, values: &mut [f64]) {
        Loads(std::slice::from_ref(self)).lift(values);
    }
}
