//! The fine-scale problem itself, such as ι²Δ²u − div(A(x, x/ε)∇u) = f, clamped, on a mesh that resolves ε.

mod porous;

#[doc(hidden)]
pub use crate::released::large_scale::integral;

use super::cell::locking_warning;
use super::coarse::overflow;
use super::corners;
use super::cost::Cost;
use super::fine::{Averages, Border, Form, Frame, Plan, Solution, quadrature_cuts};
use super::fitting::{self, fineness, fit, mesh_for};
use super::load::{Body, EdgePoint, Face, Source};
use super::resolution::Resolution;
use super::setting::{Domain, Macro, Medium};
use crate::element::{CENTROID, ElementKind};
use crate::error::{Error, Result};
use crate::fem::fields::{Fields, Sampling};
use crate::fem::{Functions, Space};
use crate::flat::Flat;
use crate::matrix::Matrix;
use crate::mesh::{Barycentric, Grid, Locator, Placement, Point, Region, toward};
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
        let material = &self.medium.material;
        Cost::of_system(material.physics(), self.element, fitting::squares(material, squares, step), solution)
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
        let gauges = Vec::from_iter(form.scattered_samples()?.into_iter().map(Matrix::from_entries));
        let of_mesh = [
            corners::warning(form, false)?,
            locking_warning(form, &gauges, "see whether the result moves as direct.h is halved."),
            form.material.has_voids().then(|| porous::WARNING.into()),
        ];
        Ok(self.warnings().into_iter().chain(of_mesh.into_iter().flatten()).collect())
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
        Cost::of_system(composite.physics(), self.element, fitted.mesh.triangles.len() as f64 / 2.0, false)
            .check("direct.h", self.width)?;
        Ok(domain.region(&fitted, mesh_for(self.element, &fitted), placement))
    }

    /// For a `body` on its domain, with a source for each component.
    pub(crate) fn plan_for(&self, body: &Body, sources: Vec<Source>, solution: bool) -> Result<(Plan, Probes)> {
        self.check(solution)?;
        let Medium { material, iota, .. } = &self.medium;
        let Macro { domain, probes, .. } = &self.large_scale;
        let whole = self.region()?;
        let frame = self.frame(whole.placement);
        let unloaded = Form {
            material: material.clone(),
            cuts: quadrature_cuts(material, &frame, whole.tiling.triangles()),
            tiling: whole.tiling.clone(),
            frame,
            element: self.element,
            bending: (iota / whole.placement.unit).powi(2),
            border: Border::Averages(Averages { free: false, weighted: false, area: 1.0 }),
        };
        let porous::OnSolid { region, body, sources } = match unloaded.solid_mesh()? {
            Some(solid) => porous::on_solid(&whole, solid, body, sources)?,
            None => porous::OnSolid { region: whole, body: body.clone(), sources },
        };
        let space = Space::new(region.tiling.mesh(), self.element);
        if material.has_voids() {
            check_in_solid(&region, &space, probes)?;
        }
        let probes = domain.locate(&region, &space.mesh, probes)?;
        let border = Border::Loads(body.loadings(sources, &region, &space)?);
        let constraints = border.loads().constraints(&space);
        Ok((Plan::new(Form { tiling: region.tiling, border, ..unloaded }, &space, constraints, solution)?, probes))
    }
}

/// Refuses a probe at which there is no solution.
fn check_in_solid(region: &Region, space: &Space, probes: &[Point]) -> Result<()> {
    /// Of a triangle's height: a point on a curved wall may be this far outside the mesh.
    const SLACK: f64 = 0.1;
    let locator = Locator::new(&space.mesh);
    let stray = probes.iter().position(|&probe| locator.find(region.placement.in_mesh(probe), SLACK).is_none());
    let message = "this point is in a void, or outside the domain; move it into the solid";
    stray.map_or(Ok(()), |index| Err(Error::refused(format!("macro.probes[{index}]"), message)))
}

/// The integral of each component of u over the domain.
pub(crate) fn integrals(form: &Form, solution: &Solution) -> Vec<f64> {
    let of_component = |component| -solution.complement.get(1 + component, 0) * form.frame.placement.unit.powi(2);
    (0..form.physics().components()).map(of_component).collect()
}

/// Refuses a solution that has left f64's range.
pub fn check_size(form: &Form, solution: &Solution) -> Result<()> {
    let is_finite = solution.values.iter().flatten().chain(&integrals(form, solution)).all(|value| value.is_finite());
    is_finite.then_some(()).ok_or_else(overflow)
}

/// u by unknown, its boundary values included.
pub fn values(form: &Form, mut solution: Solution) -> Vec<f64> {
    let mut values = solution.values.swap_remove(0);
    form.border.loads().lift(&mut values);
    values
}

/// Through each side in `macro.boundary`, outward.
pub(crate) fn fluxes(form: &Form, values: &[f64]) -> Result<Vec<f64>> {
    /// A may jump along a side, so it is taken this share of the way from there to the triangle's centroid.
    const INSET: f64 = 0.01;
    let space = form.space();
    let coefficient = |face: Face, on_face: &EdgePoint| {
        let point = toward(on_face.point, space.mesh.triangle(face.triangle).point(CENTROID), INSET);
        Ok(form.material.tensors(&[form.frame.slow(point)], &[form.frame.fast(point, &form.material)])?[0])
    };
    let u = Functions { space: &space, physics: form.physics(), values };
    let fluxes = form.border.loads().fluxes(u, &mut form.assembler(), coefficient)?;
    if fluxes.iter().all(|flux| flux.is_finite()) { Ok(fluxes) } else { Err(overflow()) }
}

/// u at the probes, and if `fields` everywhere.
pub fn evaluate(form: &Form, values: &[f64], probes: &Probes, fields: bool) -> (Vec<f64>, Option<Fields>) {
    let space = form.space();
    let u = Functions { space: &space, physics: form.physics(), values };
    let fields = fields.then(|| {
        let sampling = Sampling::new(&space);
        let mut fields = sampling.fields(|point| form.frame.placement.place(point));
        for (component, own) in u.components().enumerate() {
            let name = u.physics.field_name("u", component);
            fields.samples.at_vertices.insert(name, Flat(sampling.values_at_vertices(own.values)));
        }
        fields
    });
    (u.at_places(probes), fields)
}
