//! The fine-scale problem itself: ι²Δ²u − div(A(x, x/ε)∇u) = f, clamped, on a mesh that resolves ε.

use super::coarse::overflow;
use super::corners;
use super::cost::Cost;
use super::fine::{Border, Form, Frame, Plan, Solution, quadrature_cuts};
use super::fitting::{self, fineness, fit, mesh_for};
use super::load::{EdgePoint, Face, Loading, Source};
use super::resolution::Resolution;
use super::setting::{Domain, Macro, Medium};
use crate::element::{CENTROID, ElementKind};
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::fem::{Function, Space};
use crate::flat::Flat;
use crate::matrix::Matrix;
use crate::mesh::{Barycentric, Grid, Placement, Region, toward};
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
        let (squares, step) = (self.large_scale.domain.squares(self.width), self.width / self.medium.epsilon);
        Cost::of_dissection(self.element, fitting::squares(&self.medium.material, squares, step), solution)
    }

    /// Refuses a mesh that would not fit in memory.
    pub fn check(&self, solution: bool) -> Result<()> {
        let periods = self.large_scale.domain.squares(self.width) * (self.width / self.medium.epsilon).powi(2);
        fitting::check_periods(&self.medium.material, self.element, periods, "epsilon")?;
        self.cost(solution).check("direct.h", self.width)
    }

    pub fn warnings(&self) -> Vec<String> {
        let Self { medium, large_scale: Macro { domain, .. }, width, element } = self;
        let squares = (*domain == Domain::Square).then(|| Grid::squares_in(1.0, *width));
        let frame =
            self.frame(Placement { origin: [0.0; 2], unit: squares.map_or(*width, |count| 1.0 / count as f64) });
        let x = domain.room(*width).map_or([0.0; 2], |(_, placement)| placement.origin);
        let resolution =
            Resolution { medium, path: "direct.h", frame, element: *element, squares, x, may_follow: false };
        let mut warnings = resolution.warnings();
        if medium.material.composite().is_some() && matches!(domain, Domain::Mesh(_)) {
            let warning =
                "The mesh file's triangles do not follow the material's interfaces, so the error falls only like h.";
            warnings.push(warning.into());
        }
        warnings
    }

    /// With those that the mesh of its `form` shows.
    pub(crate) fn warnings_on(&self, form: &Form) -> Result<Vec<String>> {
        Ok(self.warnings().into_iter().chain(corners::warning(form, false)?).collect())
    }

    fn frame(&self, placement: Placement) -> Frame {
        let Medium { material, epsilon, .. } = &self.medium;
        let phase = Frame::phase_of(placement.origin, *epsilon, material);
        Frame { placement, frozen: None, phase, step: placement.unit / epsilon }
    }

    /// It follows the material's interfaces, if it has any and the domain is to be meshed anyway.
    fn region(&self) -> Result<Region> {
        let domain = &self.large_scale.domain;
        let Some((composite, (room, placement))) = self.medium.material.composite().zip(domain.room(self.width)) else {
            return domain.mesh(self.width, self.element == ElementKind::P2);
        };
        let frame = self.frame(placement);
        let fitted = fit(room, composite, &frame, &fineness(self.element, frame.step), "direct.h")?;
        Cost::of_dissection(self.element, fitted.mesh.triangles.len() as f64 / 2.0, false)
            .check("direct.h", self.width)?;
        Ok(domain.region(&fitted, mesh_for(self.element, &fitted), placement))
    }

    pub fn plan(&self, source: Source, solution: bool) -> Result<(Plan, Probes)> {
        self.check(solution)?;
        let Medium { material, iota, .. } = &self.medium;
        let region = self.region()?;
        let space = Space::new(region.tiling.mesh(), self.element);
        let probes = self.large_scale.domain.locate(&region, &space.mesh, &self.large_scale.probes)?;
        let (loading, _) = Loading::new(&self.large_scale, source, &region, &space)?;
        let Region { tiling, placement, .. } = region;
        let (frame, constraints) = (self.frame(placement), loading.constraints());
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

/// Refuses a solution that has left f64's range.
pub fn check_size(form: &Form, solution: &Solution) -> Result<()> {
    let is_finite = solution.values.iter().flatten().chain([&integral(form, solution)]).all(|value| value.is_finite());
    is_finite.then_some(()).ok_or_else(overflow)
}

/// u by unknown, its boundary values included.
pub fn values(form: &Form, mut solution: Solution) -> Vec<f64> {
    let mut values = solution.values.swap_remove(0);
    if let Border::Load(loading) = &form.border {
        loading.lift(&mut values);
    }
    values
}

/// Through each side in `macro.boundary`, outward.
pub(crate) fn fluxes(form: &Form, values: &[f64]) -> Result<Vec<f64>> {
    /// A may jump along a side, so it is taken this share of the way from there to the triangle's centroid.
    const INSET: f64 = 0.01;
    let Border::Load(loading) = &form.border else { return Ok(Vec::new()) };
    let space = form.space();
    let coefficient = |face: Face, on_face: &EdgePoint| {
        let point = toward(on_face.point, space.mesh.triangle(face.triangle).point(CENTROID), INSET);
        let mut entries = [[0.0; 4]];
        form.material.sample(&[form.frame.slow(point)], &[form.frame.fast(point, &form.material)], &mut entries)?;
        Ok(Matrix::from_entries(entries[0]))
    };
    let fluxes = loading.fluxes(Function { space: &space, values }, &mut form.assembler(), coefficient)?;
    if fluxes.iter().all(|flux| flux.is_finite()) { Ok(fluxes) } else { Err(overflow()) }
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
