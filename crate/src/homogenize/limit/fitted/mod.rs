//! Shapes and mesh files: finite elements on meshes of one period that follow the interfaces.

mod adaptive;
mod capacity;
mod level;
mod meshes;
mod recovery;
mod streams;
mod within_phases;

pub(super) use capacity::check_capacity;

use super::estimate::{Effort, Estimate, UNKNOWN};
use super::means::{Means, Survey};
use super::mixture::Mixture;
use super::on_mesh;
use super::scales::{Bent, Meshed, Scales};
use crate::element::ElementKind;
use crate::error::Result;
use crate::fem::ShapeTables;
use crate::homogenize::fitting;
use crate::homogenize::solid::Solid;
use crate::material::Composite;
use crate::matrix::Matrix;
use crate::mesh::{Fitted, Point};
use crate::physics::Physics;
use crate::tensor::{Subspace, Tensor};
use meshes::Meshes;
use std::f64::consts::PI;
use within_phases::WithinPhases;

/// How far the means on a first mesh are trusted, which follows curves only by parabolas.
const FIRST_MESH_ERROR: f64 = 1e-3;

/// A composite at one x.
pub struct Sample<'a> {
    period: Period<'a>,
    scales: Scales,
}

struct Period<'a> {
    meshes: Meshes<'a>,
    physics: Physics,
    within_phases: WithinPhases,
    /// The strains that the solid carries.
    carried: Subspace,
    /// The shortest edges along the interfaces that a first mesh can afford, in mesh widths.
    finest: f64,
    /// The largest norm of the gauge.
    largest: f64,
}

/// Of a composite that has voids.
pub(super) fn solid(composite: &Composite, x: Point) -> Result<Solid> {
    let (meshes, fitted) = with_true_areas(composite, x)?;
    Solid::on_mesh(&meshes.form(&fitted, ElementKind::P2, 0.0).without_voids()?)
}

/// Each phase's coefficient, which is constant, with its share.
pub(super) fn phases(composite: &Composite, x: Point) -> Result<Vec<(Tensor, f64)>> {
    let (meshes, fitted) = with_true_areas(composite, x)?;
    Ok(level::constituents(&meshes, &fitted)?.into_iter().map(|phase| (phase.a, phase.fraction)).collect())
}

fn with_true_areas(composite: &Composite, x: Point) -> Result<(Meshes<'_>, Fitted)> {
    /// Each halving makes the areas within curves sixteen times as accurate, and is quick up to this many triangles.
    const FEW_TRIANGLES: usize = 5000;
    check_capacity(composite, x, &[0.0])?;
    let meshes = Meshes::new(composite, x, Effort::Thorough);
    let mut fitted = meshes.mesh(ElementKind::P2, 1.0)?;
    while fitted.mesh.triangles.len() < FEW_TRIANGLES {
        fitted.bisect(|_, _| true);
    }
    Ok((meshes, fitted))
}

impl<'a> Sample<'a> {
    pub fn new(composite: &'a Composite, x: Point, effort: Effort) -> Result<Self> {
        let meshes = Meshes::new(composite, x, effort);
        let fitted = meshes.mesh(ElementKind::P2, 1.0)?;
        let interfaces = fitted.seams.iter().filter(|seam| seam.1.side.is_none());
        let length: f64 = interfaces.map(|seam| fitted.curve(*seam.0).length()).sum();
        let physics = composite.physics();
        let edges = effort.pick(300.0, 40.0) * on_mesh::affordable_share(physics, ElementKind::Specht);
        let finest = (length.max(meshes::SQUARES) / edges).min(1.0);
        let thinnest = finest / 2.0 * meshes.frame.step;
        let carried = meshes.form(&fitted, ElementKind::P2, 0.0).without_voids()?.carried();
        let within_phases = WithinPhases::of(composite);
        let mut period = Period { meshes, physics, within_phases, carried, finest, largest: 0.0 };
        let (survey, gauges) = period.survey(&fitted)?;
        let scales = Scales::new(physics, gauges.into_iter(), survey, thinnest);
        period.largest = scales.range[1];
        Ok(Self { period, scales })
    }

    /// The classical matrix, with the mixture if the coefficient is constant within each phase.
    pub(crate) fn with_mixture(&self) -> Result<(Estimate, Option<Mixture>)> {
        let (estimate, mixture) = self.period.with_mixture()?;
        let estimate = self.scales.survey.check(estimate);
        let estimate = mixture.as_ref().map_or(estimate, |mixture| mixture.check(estimate));
        Ok((estimate.projected(&self.period.carried).checked()?, mixture))
    }

    /// The periodic matrix; for an infinite ratio, the mean.
    pub(crate) fn at_ratio(&mut self, ratio: f64) -> Result<Estimate> {
        // The higher term joins nothing that is not joined already.
        let ratio = if self.period.carried.rank == 0 { 0.0 } else { ratio };
        Ok(self.scales.periodic(&self.period, ratio)?.projected(&self.period.carried))
    }
}

impl Period<'_> {
    /// The means on a first mesh, enlarged by what it may have missed, and one value of the gauge from each triangle.
    fn survey(&self, fitted: &Fitted) -> Result<(Survey, Vec<Matrix>)> {
        let form = self.meshes.form(fitted, ElementKind::P2, 0.0).without_voids()?;
        let rule = form.rule();
        let mut tables = ShapeTables::new(form.element, rule.clone(), 0.0);
        let mut means = Means::default();
        form.sample_law(&rule, |index, coefficients| {
            let weights = &tables.get(index, &form.tiling.triangle(index)).weights;
            let points = Vec::from_iter(coefficients.chunks(form.stride()).zip(weights));
            for run in points.chunk_by(|first, second| first.0 == second.0) {
                let share = run.iter().map(|point| point.1).sum::<f64>() / self.meshes.area();
                means = means + Means::of(Tensor::from_entries(run[0].0)).times(share);
            }
        })?;
        let mut gauges = Vec::new();
        form.sample(&rule[..1].to_vec(), |_, values| gauges.push(Matrix::from_entries(values[0])))?;

        // Of what is missed only the gauge is known, whose norm bounds any other coefficient.
        let in_law = |gauge: Matrix| match self.physics {
            Physics::SCALAR => Tensor::from(gauge),
            physics => gauge.norm() * Tensor::identity(physics.strains()),
        };
        let thickness = fitting::thinnest_layer(form.element, form.frame.step);
        let lost = self.meshes.composite.thin_layers(form.frame.slow([0.0; 2]), thickness)?;
        let solid_layers = lost.iter().filter(|layer| layer.a != Matrix::default());
        means = means + solid_layers.map(|layer| Means::of(layer.a).times(layer.fraction).map(in_law)).sum();
        let suspects = self.within_phases.suspects(&form, self.meshes.effort)?;
        let error = if suspects.is_some() { FIRST_MESH_ERROR } else { UNKNOWN };
        for suspect in suspects.iter().flat_map(|suspects| suspects.values()) {
            let [stiffness, compliance] = suspect.shortfalls().map(in_law);
            means = means + Means { arithmetic: stiffness, compliance, stiffness }.times(suspect.share);
        }
        let material = &form.material;
        Ok((Survey { means, error, is_symmetric: material.is_symmetric(), has_voids: material.has_voids() }, gauges))
    }

    fn with_mixture(&self) -> Result<(Estimate, Option<Mixture>)> {
        let Self { meshes, within_phases, .. } = self;
        let composite = meshes.composite;
        let has_dual =
            self.physics == Physics::SCALAR && (composite.is_symmetric() || !composite.voids().contains(&true));
        let (estimate, mixture) = if has_dual && self.carried.rank > 0 {
            adaptive::classical(meshes, within_phases)?
        } else {
            let (estimate, fitted) = self.without_dual()?;
            let is_exact = composite.is_piecewise_constant();
            (estimate, is_exact.then(|| level::constituents(meshes, &fitted)).transpose()?.as_deref().map(Mixture::of))
        };
        Ok((self.with_lost_layers(estimate, ElementKind::P2, 0.0)?, mixture))
    }

    /// The classical matrix from a graded mesh and its refinements, with the last of those.
    fn without_dual(&self) -> Result<(Estimate, Fitted)> {
        let mut fitted = self.meshes.mesh(ElementKind::P2, 1.0)?;
        if self.carried.rank == 0 {
            fitted.bisect(|_, _| true);
            return Ok((Estimate::zero(self.physics.strains()), fitted));
        }
        recovery::grade(&self.meshes, &mut fitted)?;
        let estimate = self.on_refinements(&mut fitted, ElementKind::P2, 0.0, self.meshes.effort.pick(1e-6, 1e-3))?;
        Ok((estimate, fitted))
    }

    /// The periodic matrix as `fitted` is refined, with all that rounding and the phases' formulas add to its error.
    fn on_refinements(
        &self,
        fitted: &mut Fitted,
        element: ElementKind,
        ratio: f64,
        tolerance: f64,
    ) -> Result<Estimate> {
        let form = |fitted: &Fitted| self.meshes.form(fitted, element, ratio);
        let share = on_mesh::affordable_share(self.physics, element);
        let estimate = self.extrapolated(fitted, share, tolerance, |fitted| on_mesh::matrix(form(fitted)))?;
        let size = estimate.matrix.norm();
        let rounding = 1e3 * f64::EPSILON * self.largest / size;
        let in_phases = self.within_phases.doubt(&form(fitted), self.meshes.effort, |triangle| {
            let [direct, inverse] = triangle.spans();
            direct / size + inverse * size
        })?;
        Ok(estimate.doubted(rounding + in_phases))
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
            // A higher term that carries the coefficient is as soft as the layer, and none acts in a void.
            let is_bridged =
                (ratio.is_infinite() || !self.physics.higher_term_has_coefficient()) && layer.a != Matrix::default();
            let bridging = if is_bridged { bridging } else { 0.0 };
            layer.fraction * (layer.a.norm() / size).max(size / (layer.a.eigenvalues()[0] + bridging))
        });
        let bounds = estimate.bounds.filter(|_| layers.is_empty());
        Ok(Estimate { bounds, ..estimate.doubted(doubts.sum()) })
    }

    /// Halves every edge until the results settle: twice at least, unless the mesh is large already. A problem with more
    /// unknowns affords only a `share` of the triangles.
    fn extrapolated(
        &self,
        fitted: &mut Fitted,
        share: f64,
        tolerance: f64,
        solve: impl Fn(&Fitted) -> Result<Tensor>,
    ) -> Result<Estimate> {
        let [enough, most] =
            self.meshes.effort.pick([15_000.0, 100_000.0], [0.0, 10_000.0]).map(|count| (share * count) as usize);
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
        let mut fitted = meshes.mesh(ElementKind::Specht, (1.5 * layer / meshes.frame.step).clamp(self.finest, 1.0))?;
        let estimate = self.on_refinements(&mut fitted, ElementKind::Specht, ratio, meshes.effort.pick(1e-5, 1e-3))?;
        Ok(Bent { estimate: self.with_lost_layers(estimate, ElementKind::Specht, ratio)?, ceiling: None })
    }

    fn mean(&self) -> Result<Estimate> {
        let form = |fitted: &Fitted| self.meshes.form(fitted, ElementKind::P2, 0.0);
        let mean = |fitted: &Fitted| Ok(self.meshes.area().recip() * form(fitted).without_voids()?.rigid_integral()?);
        let mut fitted = self.meshes.mesh(ElementKind::P2, 1.0)?;
        let estimate = self.extrapolated(&mut fitted, 1.0, 1e-8, mean)?;
        let size = estimate.matrix.norm();
        let in_phases =
            self.within_phases.doubt(&form(&fitted), self.meshes.effort, |triangle| triangle.misses()[0] / size)?;
        self.with_lost_layers(estimate.doubted(in_phases), ElementKind::P2, f64::INFINITY)
    }
}
