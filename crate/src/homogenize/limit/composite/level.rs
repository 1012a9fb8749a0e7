//! The classical problem on one mesh, with its error triangle by triangle.
//!
//! P2 gives a gradient ∇v that is exactly compatible. For Aᵀ/det A it gives a stream function, whose turned gradient σ
//! is exactly in equilibrium. Their energies bound a symmetric Ā from above and below, and by Prager and Synge the gap
//! between them is ∫(A∇v − σ)·A⁻¹(A∇v − σ): a sum over triangles, which says where to refine.

use super::meshes::Meshes;
use super::within_phases::{Suspect, WithinPhases};
use crate::element::{CENTROID, ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Function, ShapeTables};
use crate::homogenize::cell::effective;
use crate::homogenize::fine::Form;
use crate::homogenize::limit::misfit::{Misfits, Trial};
use crate::homogenize::limit::{Bounds, Constituent, Estimate, Mixture};
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::{Buckets, Fitted, Point, Triangle, overlap};
use std::sync::Arc;

/// Relative: what summing the energies may lose.
const ROUNDING: f64 = 1e-13;

pub(super) struct Level {
    /// It has bounds if A is symmetric.
    pub estimate: Estimate,
    /// Each triangle's part of the gap, relative to Ā in either direction.
    pub gaps: Vec<f64>,
    /// The part of their sum that comes from what quadrature misses. It is infinite if not all of that could be found.
    pub hidden: f64,
    /// Each phase is taken to have everywhere the A of one of its points.
    pub mixture: Mixture,
}

/// Where the mesh's material is slightly another than the true one.
struct Distortion {
    /// The boxes round curves that were straightened because they touch others.
    places: Vec<[Point; 2]>,
    buckets: Buckets,
    /// To which coordinates are rounded.
    resolution: f64,
}

impl Distortion {
    fn of(fitted: &Fitted, [width, height]: Point) -> Self {
        let places = Vec::from_iter(fitted.straightened.iter().map(|curve| curve.bounds(0.0)));
        Self { buckets: Buckets::new(places.iter().copied(), 1), places, resolution: f64::EPSILON * (width + height) }
    }

    /// By what share a triangle's energy may be too small: much beside a straightened curve, and a little if it is thin.
    fn doubt(&self, triangle: &Triangle) -> f64 {
        let middle = [triangle.point(CENTROID); 2];
        if self.buckets.near(middle, 0).any(|place| overlap(self.places[place], middle)) {
            return 2.0;
        }
        self.resolution * triangle.gradients().as_flattened().iter().map(|part| part.abs()).sum::<f64>()
    }
}

pub(super) fn solve(meshes: &Meshes, within_phases: &WithinPhases, fitted: &Fitted) -> Result<Level> {
    let composite = meshes.composite;
    let plan = Meshes::plan(meshes.form(fitted, ElementKind::P2, 0.0), true)?;
    let form = &plan.form;
    let is_symmetric = form.material.is_symmetric();
    let mut solutions = vec![plan.solve(true)?];
    let adjoints = [composite.transposed(), composite.transposed().dual()].into_iter().filter(|_| !is_symmetric);
    for other in [composite.dual()].into_iter().chain(adjoints) {
        let material = Arc::new(Material::Composite(other));
        solutions.push(plan.with(Form { material, ..Form::clone(form) })?.solve(true)?);
    }
    let flux = effective(form, &solutions[0])?;
    let suspects = within_phases.suspects(form, meshes.effort)?;
    let distortion = Distortion::of(fitted, meshes.size());
    let relative = |energy: Matrix| energy.0[0][0] / flux.0[0][0] + energy.0[1][1] / flux.0[1][1];

    // Energies are summed anew: the elimination's own are differences, which lose digits at a high contrast.
    let (space, rule) = (form.space(), form.rule());
    let mut tables = ShapeTables::new(form.element, rule.clone(), 0.0);
    let unweighed = |path: &str| Constituent { path: path.into(), ..Constituent::default() };
    let mut phases = Vec::from_iter(composite.paths().map(unweighed));
    let mut energies = vec![Matrix::default(); phases.len()];
    let [mut primal, mut dual] = [Matrix::default(); 2];
    let mut misfits = Misfits::default();
    let mut gaps = Vec::new();
    let [mut hidden, mut distorted] = [0.0; 2];
    form.sample(&rule, |index, coefficients| {
        let triangle = space.mesh.triangle(index);
        let table = tables.get(index, &triangle);
        let local = |values| Function { space: &space, values }.on(index);
        let local = Vec::from_iter(solutions.iter().map(|both| [0, 1].map(|j| local(&both.values[j]))));
        let suspect = suspects.as_ref().and_then(|all| all.get(&index));
        let [mut own_primal, mut own_dual, mut gap, mut unseen] = [Matrix::default(); 4];
        for ((shapes, &weight), &a) in table.shapes.iter().zip(&table.weights).zip(coefficients) {
            let a = Matrix::from_entries(a);
            let share = weight / meshes.area();
            let gradient = |problem: usize| {
                let columns = local[problem].each_ref().map(|values| Jet::combination(values, shapes).gradient);
                Matrix::IDENTITY + Matrix(columns).transpose()
            };
            let energy = |field: Matrix, law: Matrix| share * (field.transpose() * (law * field));
            let trial = Trial::new(gradient(0), gradient(1), flux);
            let compliance = a.symmetric_part().inverse();
            own_primal = own_primal + energy(trial.gradient, a);
            let unit_flux = Trial::new(trial.gradient, gradient(1), Matrix::IDENTITY).flux;
            own_dual = own_dual + energy(unit_flux, compliance);
            gap = gap + energy(trial.misfit(a), compliance);
            if let Some([stiffer, softer]) = suspect.map(Suspect::shortfalls) {
                own_primal = own_primal + energy(trial.gradient, stiffer);
                own_dual = own_dual + energy(unit_flux, softer);
                unseen = unseen + energy(trial.gradient, stiffer) + energy(trial.flux, softer);
            }
            if !is_symmetric {
                let adjoint = Trial::new(gradient(2), gradient(3), flux.transpose());
                misfits.add(share, a, trial, adjoint);
                gap = gap + energy(adjoint.misfit(a.transpose()), compliance);
            }
        }
        gaps.push(relative(gap + unseen));
        hidden += relative(unseen);
        let doubt = distortion.doubt(&triangle);
        distorted += doubt * relative(own_primal);
        primal = primal + (1.0 + doubt) * own_primal;
        dual = dual + (1.0 + doubt) * own_dual;
        let phase = space.mesh.phases[index] as usize;
        phases[phase].a = Matrix::from_entries(coefficients[0]);
        phases[phase].fraction += table.weights.iter().sum::<f64>() / meshes.area();
        phases[phase].energy += own_primal.trace();
        energies[phase] = energies[phase] + own_primal;
    })?;

    let estimate = if is_symmetric {
        let lower = (1.0 - ROUNDING) * dual.inverse().symmetric_part();
        let bounds = Bounds { lower, upper: (1.0 + ROUNDING) * primal.symmetric_part() };
        let matrix = bounds.extrapolated(None);
        Estimate { bounds: Some(bounds), ..Estimate::new(matrix, bounds.error_of(matrix)) }
    } else {
        misfits.estimate().doubted(distorted + hidden)
    };
    let (estimate, hidden) =
        if suspects.is_some() { (estimate, hidden) } else { (estimate.doubted(f64::INFINITY), f64::INFINITY) };
    Ok(Level { estimate, hidden, gaps, mixture: Mixture::new(&phases).by_direction(&energies) })
}
