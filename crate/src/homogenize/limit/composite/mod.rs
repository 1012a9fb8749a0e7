//! Shapes and mesh files: finite elements on meshes of one period that follow the interfaces.

mod adaptive;
mod capacity;
mod level;
mod meshes;
mod within_phases;

pub(crate) use capacity::check_capacity;

use super::estimate::{Effort, Estimate};
use super::means::{Means, Survey};
use super::mixture::Mixture;
use super::scales::{Bent, Meshed, Scales};
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::ShapeTables;
use crate::homogenize::cell::{effective, means_of_coefficient};
use crate::homogenize::fitting;
use crate::material::Composite;
use crate::matrix::Matrix;
use crate::mesh::{Fitted, Point};
use meshes::Meshes;
use std::f64::consts::PI;
use within_phases::WithinPhases;

/// How far the means on a first mesh are trusted, which follows curves only by parabolas.
const FIRST_MESH_ERROR: f64 = 1e-3;

/// Their error if the mesh hides more than can be examined. It stands for no bound at all, and keeps numbers finite.
const UNEXAMINED: f64 = 1e12;

/// A composite at one x.
pub struct Sample<'a> {
    period: Period<'a>,
    scales: Scales,
}

struct Period<'a> {
    meshes: Meshes<'a>,
    within_phases: WithinPhases,
    /// The shortest edges along the interfaces that a first mesh can afford, in mesh widths.
    finest: f64,
    /// The largest norm of A.
    largest: f64,
}

impl<'a> Sample<'a> {
    pub fn new(composite: &'a Composite, x: Point, effort: Effort) -> Result<Self> {
        let meshes = Meshes::new(composite, x, effort);
        let fitted = meshes.mesh(ElementKind::P2, 1.0)?;
        let interfaces = fitted.seams.iter().filter(|seam| seam.1.side.is_none());
        let length: f64 = interfaces.map(|seam| fitted.curve(*seam.0).length()).sum();
        let finest = (length.max(meshes::SQUARES) / effort.pick(300.0, 40.0)).min(1.0);
        let thinnest = finest / 2.0 * meshes.frame.step;
        let mut period = Period { meshes, within_phases: WithinPhases::of(composite), finest, largest: 0.0 };
        let (survey, values) = period.survey(&fitted)?;
        let scales = Scales::new(values.into_iter(), survey, thinnest);
        period.largest = scales.range[1];
        Ok(Self { period, scales })
    }

    /// The classical matrix, with the mixture if A is constant within each phase.
    pub fn classical(&self) -> Result<(Estimate, Option<Mixture>)> {
        let (estimate, mixture) = self.period.with_mixture()?;
        let estimate = self.scales.survey.check(estimate);
        Ok((mixture.as_ref().map_or(estimate, |mixture| mixture.check(estimate)).checked()?, mixture))
    }

    /// The periodic matrix; for an infinite ratio, the mean.
    pub fn periodic(&mut self, ratio: f64) -> Result<Estimate> {
        self.scales.periodic(&self.period, ratio)
    }
}

impl Period<'_> {
    /// The means on a first mesh, enlarged by what it may have missed, and one value of A from each triangle.
    fn survey(&self, fitted: &Fitted) -> Result<(Survey, Vec<Matrix>)> {
        let form = self.meshes.form(fitted, ElementKind::P2, 0.0);
        let rule = form.rule();
        let mut tables = ShapeTables::new(form.element, rule.clone(), 0.0);
        let mut means = Means::default();
        let mut values = Vec::new();
        form.sample(&rule, |index, coefficients| {
            let weights = &tables.get(index, &form.tiling.triangle(index)).weights;
            for (&a, weight) in coefficients.iter().zip(weights) {
                means = means + weight / self.meshes.area() * Means::of(Matrix::from_entries(a));
            }
            values.push(Matrix::from_entries(coefficients[0]));
        })?;
        let thickness = fitting::thinnest_layer(form.element, form.frame.step);
        let lost = self.meshes.composite.thin_layers(form.frame.slow([0.0; 2]), thickness)?;
        means = means + lost.iter().map(|layer| layer.fraction * Means::of(layer.a)).sum();
        let suspects = self.within_phases.suspects(&form, self.meshes.effort)?;
        let error = if suspects.is_some() { FIRST_MESH_ERROR } else { UNEXAMINED };
        for suspect in suspects.iter().flat_map(|suspects| suspects.values()) {
            let [stiffness, compliance] = suspect.shortfalls();
            means = means + suspect.share * Means { arithmetic: stiffness, compliance, stiffness };
        }
        Ok((Survey { means, error, is_symmetric: form.material.is_symmetric() }, values))
    }

    fn with_mixture(&self) -> Result<(Estimate, Option<Mixture>)> {
        let (estimate, mixture) = adaptive::classical(&self.meshes, &self.within_phases)?;
        Ok((self.with_lost_layers(estimate, ElementKind::P2, 0.0)?, mixture))
    }

    /// Adds to the error what layers that are too thin for the element's meshes could do: carry flux along them or, as
    /// far as bending does not bridge them, stop it across.
    fn with_lost_layers(&self, estimate: Estimate, element: ElementKind, ratio: f64) -> Result<Estimate> {
        let frame = &self.meshes.frame;
        let size = estimate.matrix.norm();
        let layers =
            self.meshes.composite.thin_layers(frame.slow([0.0; 2]), fitting::thinnest_layer(element, frame.step))?;
        let doubts = layers.iter().map(|layer| {
            // Bending spreads a kink over the layer and over ℓ/√A beside it.
            let spread = layer.thickness + PI * ratio / size.sqrt();
            let bridging = if ratio.is_finite() { ratio * ratio / (layer.thickness * spread) } else { ratio };
            layer.fraction * (layer.a.norm() / size).max(size / (layer.a.eigenvalues()[0] + bridging))
        });
        let bounds = estimate.bounds.filter(|_| layers.is_empty());
        Ok(Estimate { bounds, ..estimate.doubted(doubts.sum()) })
    }

    /// Halves every edge until the results settle: twice at least, unless the mesh is large already.
    fn extrapolated(
        &self,
        fitted: &mut Fitted,
        tolerance: f64,
        solve: impl Fn(&Fitted) -> Result<Matrix>,
    ) -> Result<Estimate> {
        let (enough, most) = self.meshes.effort.pick((15_000, 100_000), (0, 10_000));
        let mut results = vec![solve(fitted)?];
        loop {
            fitted.bisect(|_, _| true);
            results.push(solve(fitted)?);
            let count = fitted.mesh.triangles.len();
            match results[..] {
                [coarse, fine] if count > most => {
                    return Ok(Estimate::from_change(fine, 2.0 * coarse.error_against(fine)));
                }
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

impl Meshed for Period<'_> {
    fn classical(&self) -> Result<Estimate> {
        Ok(self.with_mixture()?.0)
    }

    fn with_bending(&self, ratio: f64, layer: f64) -> Result<Bent> {
        let meshes = &self.meshes;
        let form = |fitted: &Fitted| meshes.form(fitted, ElementKind::Specht, ratio);
        let solve = |fitted: &Fitted| {
            let plan = Meshes::plan(form(fitted), false)?;
            effective(&plan.form, &plan.solve(false)?)
        };
        let mut fitted = meshes.mesh(ElementKind::Specht, (1.5 * layer / meshes.frame.step).clamp(self.finest, 1.0))?;
        let estimate = self.extrapolated(&mut fitted, meshes.effort.pick(1e-5, 1e-3), solve)?;
        let size = estimate.matrix.norm();
        let rounding = 1e3 * f64::EPSILON * self.largest / size;
        let in_phases = self.within_phases.doubt(&form(&fitted), meshes.effort, |triangle| {
            let [direct, inverse] = triangle.spans();
            direct / size + inverse * size
        })?;
        let estimate = self.with_lost_layers(estimate.doubted(rounding + in_phases), ElementKind::Specht, ratio)?;
        Ok(Bent { estimate, ceiling: None })
    }

    fn mean(&self) -> Result<Estimate> {
        let form = |fitted: &Fitted| self.meshes.form(fitted, ElementKind::P2, 0.0);
        let mut fitted = self.meshes.mesh(ElementKind::P2, 1.0)?;
        let estimate = self.extrapolated(&mut fitted, 1e-8, |fitted| Ok(means_of_coefficient(&form(fitted))?[0]))?;
        let size = estimate.matrix.norm();
        let in_phases =
            self.within_phases.doubt(&form(&fitted), self.meshes.effort, |triangle| triangle.misses()[0] / size)?;
        self.with_lost_layers(estimate.doubted(in_phases), ElementKind::P2, f64::INFINITY)
    }
}
