//! The periodic problem on one mesh of a period, in any physics.

use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::cell::matrix_of;
use crate::homogenize::cost::{Cost, unknowns_on_a_cut};
use crate::homogenize::fine::{Averages, Border, Form, Frame, Plan};
use crate::homogenize::setting::Boundary;
use crate::material::Material;
use crate::mesh::Tiling;
use crate::physics::Physics;
use crate::tensor::Tensor;
use std::sync::Arc;

/// At ι/ε = `ratio`, on a mesh that fills the period from the origin.
pub(super) fn form(material: Arc<Material>, tiling: Tiling, frame: Frame, element: ElementKind, ratio: f64) -> Form {
    let [_, [width, height]] = tiling.bounds();
    let border = Border::Averages(Averages { free: false, weighted: false, area: width * height });
    Form { material, tiling, frame, element, bending: (ratio / frame.step).powi(2), cuts: 1, border }
}

/// Its form is on the solid alone.
pub(super) fn plan(form: Form, solutions: bool) -> Result<Plan> {
    let form = form.without_voids()?;
    Cost::of_system(form.physics(), form.element, form.tiling.triangles() as f64 / 2.0, solutions).check_material()?;
    let space = form.space();
    let constraints = Boundary::Periodic.constraints_on(&form, &space);
    Plan::new(form, &space, constraints, solutions)
}

/// The effective matrix on the form's mesh.
pub(super) fn matrix(form: Form) -> Result<Tensor> {
    let plan = plan(form, false)?;
    Ok(plan.form.carried().projected(matrix_of(&plan.form, &plan.solve(false)?)?))
}

/// How many triangles can be afforded, as a share of those for the scalar problem with a higher term. The two then have
/// equally many unknowns on a cut.
pub(super) fn affordable_share(physics: Physics, element: ElementKind) -> f64 {
    let usual = unknowns_on_a_cut(Physics::SCALAR, ElementKind::Specht);
    (usual as f64 / unknowns_on_a_cut(physics, element) as f64).powi(2).min(1.0)
}
