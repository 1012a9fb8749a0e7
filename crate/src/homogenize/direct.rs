//! The fine-scale problem itself: ι²Δ²u − div(A(x, x/ε)∇u) = f, clamped, on a mesh that resolves ε.

use super::cost::Cost;
use super::fine::{Border, Form, Frame, Plan, Solution, quadrature_cuts};
use super::load::{Loading, Source};
use super::setting::{Macro, Medium};
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::fem::{Function, Space};
use crate::flat::Flat;
use crate::mesh::{Barycentric, Region};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Direct {
    pub medium: Medium,
    /// The domain, its sides and the probes.
    pub large_scale: Macro,
    pub width: f64,
    pub element: ElementKind,
}

/// Each probe's triangle, and its place in it.
pub type Probes = Vec<(usize, Barycentric)>;

impl Direct {
    pub fn cost(&self, solution: bool) -> Cost {
        Cost::of_dissection(self.element, self.large_scale.domain.squares(self.width), solution)
    }

    /// Refuses a mesh that would not fit in memory.
    pub fn check(&self, solution: bool) -> Result<()> {
        self.cost(solution).check("direct.h", self.width)
    }

    pub fn warnings(&self) -> Vec<String> {
        self.medium.mesh_warnings("direct.h", self.width, self.element)
    }

    pub fn plan(&self, source: Source, solution: bool) -> Result<(Plan, Probes)> {
        self.check(solution)?;
        let Medium { material, epsilon, iota, .. } = &self.medium;
        let region = self.large_scale.domain.mesh(self.width, self.element == ElementKind::P2)?;
        let space = Space::new(region.tiling.mesh(), self.element);
        let probes = self.large_scale.domain.locate(&region, &space.mesh, &self.large_scale.probes)?;
        let (loading, _) = Loading::new(&self.large_scale, source, &region, &space)?;
        let Region { tiling, placement, .. } = region;
        let phase = Frame::phase_of(placement.origin, *epsilon, material);
        let (frame, constraints) =
            (Frame { placement, frozen: None, phase, step: placement.unit / epsilon }, loading.constraints());
        let form = Form {
            material: material.clone(),
            cuts: quadrature_cuts(material, &frame, tiling.triangles()),
            tiling,
            frame,
            element: self.element,
            bending: (iota / placement.unit).powi(2),
            border: Border::Load(Box::new(loading)),
        };
        Ok((Plan::new(form, &space, constraints, solution)?, probes))
    }
}

/// ∫u over the domain.
pub fn integral(form: &Form, solution: &Solution) -> f64 {
    -solution.complement.get(1, 0) * form.frame.placement.unit.powi(2)
}

/// u by unknown, its boundary values included.
pub fn values(form: &Form, mut solution: Solution) -> Vec<f64> {
    let mut values = solution.values.swap_remove(0);
    if let Border::Load(loading) = &form.border {
        loading.lift(&mut values);
    }
    values
}

/// u at the probes, and if `fields` everywhere.
pub fn evaluate(form: &Form, values: &[f64], probes: &Probes, fields: bool) -> (Vec<f64>, Option<Fields>) {
    let space = form.space();
    let function = Function { space: &space, values };
    let fields = fields.then(|| {
        let sampling = Sampling::new(&space);
        let mut fields = sampling.fields(|point| form.frame.placement.place(point));
        fields.samples.at_vertices.insert("u".into(), Flat(sampling.values_at_vertices(values)));
        fields
    });
    (probes.iter().map(|&(triangle, at)| function.at(triangle, at).value).collect(), fields)
}
