//! Shapes and mesh files: finite elements on meshes of one period that follow the interfaces.

mod adaptive;

use super::estimate::{Effort, Estimate};
use super::mixture::Mixture;
use crate::element::ElementKind;
use crate::error::Result;
use crate::homogenize::cell::{effective, means_of_coefficient};
use crate::homogenize::cost::Cost;
use crate::homogenize::fine::{Averages, Border, Form, Frame, Plan};
use crate::homogenize::fitting::{self, fit, mesh_for};
use crate::homogenize::setting::Boundary;
use crate::material::{Composite, Material};
use crate::matrix::Matrix;
use crate::mesh::{Fineness, Fitted, Placement, Point, Room, Tiling};
use std::sync::Arc;

/// Of the first mesh, along a side of a square period.
const SQUARES: f64 = 8.0;

/// A composite at one x.
pub struct Sample<'a> {
    composite: &'a Composite,
    frame: Frame,
    effort: Effort,
    /// The least and the greatest eigenvalue of A.
    range: [f64; 2],
    /// The shortest edges along the interfaces that a first mesh can afford, in mesh widths.
    finest: f64,
    /// By ratio.
    known: Vec<(f64, Estimate)>,
}

impl<'a> Sample<'a> {
    pub fn new(composite: &'a Composite, x: Point, effort: Effort) -> Result<Self> {
        let step = composite.size()[1].sqrt().min(1.0) / SQUARES;
        let placement = Placement { origin: [0.0; 2], unit: step };
        let frame = Frame { placement, frozen: Some(x), phase: composite.start(), step };
        let mut sample = Self { composite, frame, effort, range: [f64::INFINITY, 0.0], finest: 1.0, known: Vec::new() };
        let fitted = sample.mesh(ElementKind::Specht, 1.0)?;
        let form = sample.form(&fitted, ElementKind::P2, 0.0);
        form.sample(&vec![([1.0 / 3.0; 3], 1.0)], |_, values| {
            let a = Matrix::from_entries(values[0]);
            sample.range = [sample.range[0].min(a.eigenvalues()[0]), sample.range[1].max(a.norm())];
        })?;
        let length: f64 =
            fitted.seams.iter().filter(|seam| seam.1.side.is_none()).map(|seam| fitted.curve(*seam.0).length()).sum();
        sample.finest = (length.max(SQUARES) / effort.pick(300.0, 40.0)).min(1.0);
        Ok(sample)
    }

    fn size(&self) -> Point {
        self.composite.size().map(|side| side / self.frame.step)
    }

    fn mesh(&self, element: ElementKind, interface: f64) -> Result<Fitted> {
        let standard = fitting::fineness(element, self.frame.step);
        let turn = if element == ElementKind::P2 { 0.4 } else { 0.55 };
        let fineness = Fineness { interface, corner: interface * standard.corner, turn, ..standard };
        fit(Room::cell(self.size()), self.composite, &self.frame, &fineness, "material")
    }

    fn form(&self, fitted: &Fitted, element: ElementKind, ratio: f64) -> Form {
        let [width, height] = self.size();
        Form {
            material: Arc::new(Material::Composite(self.composite.clone())),
            tiling: Tiling::Mesh(Arc::new(mesh_for(element, fitted))),
            frame: self.frame,
            element,
            bending: (ratio / self.frame.step).powi(2),
            cuts: 1,
            border: Border::Averages(Averages { free: false, weighted: false, area: width * height }),
        }
    }

    fn plan(form: Form, solutions: bool) -> Result<Plan> {
        Cost::of_dissection(form.element, form.tiling.triangles() as f64 / 2.0, solutions).check_material()?;
        let space = form.space();
        Plan::new(form, &space, Boundary::Periodic.constraints(&space), solutions)
    }

    /// The classical matrix, with the mixture if A is constant within each phase.
    pub fn classical(&self) -> Result<(Estimate, Option<Mixture>)> {
        let (estimate, mixture) = adaptive::classical(self)?;
        Ok((self.with_lost_layers(estimate, ElementKind::P2, 0.0)?.checked()?, mixture))
    }

    /// Adds to the error what layers that are too thin for the element's meshes could do: carry flux along them or,
    /// unless bending bridges them, stop it across.
    fn with_lost_layers(&self, estimate: Estimate, element: ElementKind, ratio: f64) -> Result<Estimate> {
        let (x, size) = (self.frame.slow([0.0; 2]), estimate.matrix.norm());
        let layers = self.composite.thin_layers(x, fitting::thinnest_layer(element, self.frame.step))?;
        let contrast = |a: Matrix| (a.norm() / size).max(if ratio == 0.0 { size * a.inverse().norm() } else { 1.0 });
        let doubt: f64 = layers.iter().map(|layer| layer.fraction * contrast(layer.a)).sum();
        let bounds = estimate.bounds.filter(|_| layers.is_empty());
        Ok(Estimate { error: estimate.error + doubt, bounds, ..estimate })
    }

    /// The periodic matrix; for an infinite ratio, the mean.
    pub fn periodic(&mut self, ratio: f64) -> Result<Estimate> {
        if let Some(&(_, estimate)) = self.known.iter().find(|known| known.0 == ratio) {
            return Ok(estimate);
        }
        // The solution's kink at an interface is rounded off over this many mesh widths, on the softer side.
        let layer = ratio / self.range[0].sqrt() / self.frame.step;
        let resolved = self.finest / 2.0;
        let estimate = if ratio == 0.0 {
            self.classical()?.0
        } else if ratio > 1e6 * self.range[1] / self.range[0].sqrt() {
            let mean = |fitted: &Fitted| Ok(means_of_coefficient(&self.form(fitted, ElementKind::P2, 0.0))?[0]);
            let estimate = self.extrapolated(self.mesh(ElementKind::P2, 1.0)?, 1e-8, mean)?;
            self.with_lost_layers(estimate, ElementKind::P2, ratio)?
        } else if layer >= 0.999 * resolved {
            self.with_bending(ratio, layer)?
        } else {
            let least = resolved * self.frame.step * self.range[0].sqrt();
            let thicker = [self.periodic(0.0)?, self.periodic(least)?, self.periodic(2.0 * least)?];
            let direct = (layer > resolved / 4.0).then(|| self.with_bending(ratio, layer)).transpose()?;
            Estimate::with_thin_layers(thicker, layer / resolved).or(direct)
        };
        self.known.push((ratio, estimate));
        Ok(estimate)
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Estimate> {
        let solve = |fitted: &Fitted| {
            let plan = Self::plan(self.form(fitted, ElementKind::Specht, ratio), false)?;
            effective(&plan.form, &plan.solve(false)?)
        };
        let fitted = self.mesh(ElementKind::Specht, (1.5 * layer).clamp(self.finest, 1.0))?;
        let Estimate { matrix, error, .. } = self.extrapolated(fitted, self.effort.pick(1e-5, 1e-3), solve)?;
        let rounding = 1e3 * f64::EPSILON * self.range[1] / matrix.norm();
        self.with_lost_layers(Estimate::new(matrix, error + rounding), ElementKind::Specht, ratio)
    }

    /// Halves every edge until the results settle: twice at least, unless the mesh is large already.
    fn extrapolated(
        &self,
        mut fitted: Fitted,
        tolerance: f64,
        solve: impl Fn(&Fitted) -> Result<Matrix>,
    ) -> Result<Estimate> {
        let (mut results, (enough, most)) = (vec![solve(&fitted)?], self.effort.pick((15_000, 100_000), (0, 10_000)));
        loop {
            fitted.bisect(|_, _| true);
            results.push(solve(&fitted)?);
            let count = fitted.mesh.triangles.len();
            match results[..] {
                [coarse, fine] if count > most => return Ok(Estimate::new(fine, 2.0 * coarse.error_against(fine))),
                [.., coarse, middle, fine] => {
                    let estimate = Estimate::extrapolated(&[coarse, middle, fine]);
                    if estimate.error <= tolerance || count > enough {
                        return Ok(estimate);
                    }
                }
                _ => {}
            }
        }
    }
}
