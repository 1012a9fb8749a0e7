//! The classical problem on one mesh, with its error triangle by triangle.
//!
//! P2 gives a gradient ∇v that is exactly compatible. For Aᵀ/det A it gives a stream function, whose turned gradient σ
//! is exactly in equilibrium. Their energies bound a symmetric Ā from above and below, and by Prager and Synge the gap
//! between them is ∫(A∇v − σ)·A⁻¹(A∇v − σ): a sum over triangles, which says where to refine.

use super::meshes::Meshes;
use super::streams::{self, Weights};
use super::within_phases::{Suspect, WithinPhases};
use crate::element::{CENTROID, ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Function, ShapeTable, ShapeTables, Solution};
use crate::homogenize::cell::matrix_of;
use crate::homogenize::fine::{Form, Plan};
use crate::homogenize::limit::estimate::{Bounds, Estimate};
use crate::homogenize::limit::misfit::{Misfits, Trial};
use crate::homogenize::limit::mixture::{Constituent, Mixture};
use crate::homogenize::limit::on_mesh;
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::{Buckets, Fitted, Point, Triangle, overlap};
use crate::tensor::Tensor;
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

/// The correctors of every problem that is solved on one mesh, by triangle of the solid.
struct Correctors {
    /// For A and for its dual. Unless A is symmetric, the same two for Aᵀ follow.
    problems: Vec<Vec<Weights>>,
    /// The mean flux of the first.
    flux: Matrix,
}

impl Correctors {
    fn new(meshes: &Meshes, fitted: &Fitted, plan: &Plan) -> Result<Self> {
        let form = &plan.form;
        let space = form.space();
        let by_triangle = |solution: &Solution| {
            let weights =
                |index: usize| [0, 1].map(|j| Function { space: &space, values: &solution.values[j] }.on(index));
            (0..space.mesh.triangles.len()).map(weights).collect()
        };
        let primal = plan.solve(true)?;
        let flux = form.carried().projected(matrix_of(form, &primal)?);
        let mut problems = vec![by_triangle(&primal)];
        let composite = meshes.composite;
        if form.material.has_voids() {
            problems.push(streams::solve(meshes, fitted, form)?);
        } else {
            let adjoints = [composite.transposed(), composite.transposed().dual()];
            for other in
                [composite.dual()].into_iter().chain(adjoints.into_iter().filter(|_| !composite.is_symmetric()))
            {
                let material = Arc::new(Material::Composite(other));
                problems.push(by_triangle(&plan.with(Form { material, ..Form::clone(form) })?.solve(true)?));
            }
        }
        Ok(Self { problems, flux: Matrix::from_fn(|i, j| flux[(i, j)]) })
    }

    /// An energy relative to Ā, summed over the directions in which that is not zero.
    fn relative(&self, energy: Matrix) -> f64 {
        (0..2)
            .filter(|&axis| self.flux.0[axis][axis] != 0.0)
            .map(|axis| energy.0[axis][axis] / self.flux.0[axis][axis])
            .sum()
    }

    /// Over one triangle, as shares of the period's `area`. They are summed anew, because the elimination's own are
    /// differences, which lose digits at a high contrast.
    fn energies(&self, index: usize, on: &OnTriangle, area: f64, misfits: &mut Misfits) -> Energies {
        let mut sums = Energies::default();
        for ((shapes, &weight), &a) in on.table.shapes.iter().zip(&on.table.weights).zip(on.coefficients) {
            let a = Matrix::from_entries(a);
            let share = weight / area;
            let gradient = |problem: usize| {
                let columns =
                    self.problems[problem][index].each_ref().map(|values| Jet::combination(values, shapes).gradient);
                Matrix::IDENTITY + Matrix(columns).transpose()
            };
            let energy = |field: Matrix, law: Matrix| share * (field.transpose() * (law * field));
            let trial = Trial::new(gradient(0), gradient(1), self.flux);
            let unit_flux = Trial::new(trial.gradient, gradient(1), Matrix::IDENTITY).flux;
            let compliance = a.symmetric_part().inverse();
            sums.primal = sums.primal + energy(trial.gradient, a);
            sums.dual = sums.dual + energy(unit_flux, compliance);
            sums.gap = sums.gap + energy(trial.misfit(a), compliance);
            if let Some([stiffer, softer]) = on.suspect.map(Suspect::shortfalls) {
                sums.primal = sums.primal + energy(trial.gradient, stiffer);
                sums.dual = sums.dual + energy(unit_flux, softer);
                sums.unseen = sums.unseen + energy(trial.gradient, stiffer) + energy(trial.flux, softer);
            }
            if self.problems.len() > 2 {
                let adjoint = Trial::new(gradient(2), gradient(3), self.flux.transpose());
                misfits.add(share, a, trial, adjoint);
                sums.gap = sums.gap + energy(adjoint.misfit(a.transpose()), compliance);
            }
        }
        sums
    }
}

/// What is known of the material on one triangle.
struct OnTriangle<'a> {
    table: &'a ShapeTable,
    coefficients: &'a [[f64; 4]],
    suspect: Option<&'a Suspect>,
}

#[derive(Default)]
struct Energies {
    /// Of the gradients for each mean gradient.
    primal: Matrix,
    /// Of the fluxes for each mean flux.
    dual: Matrix,
    /// Of the misfit between the two.
    gap: Matrix,
    /// What the quadrature may miss of that.
    unseen: Matrix,
}

/// With voids, A must be symmetric.
pub(super) fn solve(meshes: &Meshes, within_phases: &WithinPhases, fitted: &Fitted) -> Result<Level> {
    let plan = on_mesh::plan(meshes.form(fitted, ElementKind::P2, 0.0), true)?;
    let form = &plan.form;
    let correctors = Correctors::new(meshes, fitted, &plan)?;
    let suspects = within_phases.suspects(form, meshes.effort)?;
    let distortion = Distortion::of(fitted, meshes.size());

    let mesh = form.tiling.mesh();
    let rule = form.rule();
    let mut tables = ShapeTables::new(form.element, rule.clone(), 0.0);
    let mut phases = constituents(meshes, fitted)?;
    let mut by_phase = vec![Tensor::zero(2); phases.len()];
    let [mut primal, mut dual] = [Matrix::default(); 2];
    let mut misfits = Misfits::default();
    let mut gaps = Vec::new();
    let [mut hidden, mut distorted] = [0.0; 2];
    form.sample(&rule, |index, coefficients| {
        let triangle = mesh.triangle(index);
        let suspect = suspects.as_ref().and_then(|all| all.get(&index));
        let on = OnTriangle { table: tables.get(index, &triangle), coefficients, suspect };
        let own = correctors.energies(index, &on, meshes.area(), &mut misfits);
        gaps.push(correctors.relative(own.gap + own.unseen));
        hidden += correctors.relative(own.unseen);
        let doubt = distortion.doubt(&triangle);
        distorted += doubt * correctors.relative(own.primal);
        primal = primal + (1.0 + doubt) * own.primal;
        dual = dual + (1.0 + doubt) * own.dual;
        let phase = mesh.phases[index] as usize;
        phases[phase].energy += own.primal.trace();
        by_phase[phase] = by_phase[phase] + own.primal.into();
    })?;

    let estimate = if form.material.is_symmetric() {
        let carried = form.carried();
        let lower = (1.0 - ROUNDING) * carried.inverse(dual.into()).symmetric_part();
        let upper = (1.0 + ROUNDING) * carried.projected(primal.into()).symmetric_part();
        let bounds = Bounds { lower, upper };
        let matrix = bounds.meeting(None);
        Estimate { bounds: Some(bounds), ..Estimate::new(matrix, bounds.largest_error(matrix)) }
    } else {
        misfits.estimate().doubted(distorted + hidden)
    };
    let (estimate, hidden) =
        if suspects.is_some() { (estimate, hidden) } else { (estimate.doubted(f64::INFINITY), f64::INFINITY) };
    let mixture = Mixture::of(&phases).by_direction(&by_phase);
    Ok(Level { estimate, hidden, gaps: meshes.on_all_triangles(fitted, gaps), mixture })
}

/// Each phase with its share, and with the coefficient of one of its points.
pub(super) fn constituents(meshes: &Meshes, fitted: &Fitted) -> Result<Vec<Constituent>> {
    let material = Material::Composite(meshes.composite.clone());
    let constituent = |((phase, path), fraction): ((u32, &str), f64)| {
        let within = fitted.mesh.phases.iter().position(|&own| own == phase);
        let a = within.map_or(Ok(Tensor::zero(material.physics().strains())), |index| {
            let point = fitted.mesh.triangle(index).point(CENTROID);
            material.tensor_of(phase, meshes.frame.slow(point), meshes.frame.fast(point, &material))
        })?;
        Ok(Constituent { path: path.into(), a, fraction, energy: 0.0 })
    };
    (0..).zip(meshes.composite.paths()).zip(meshes.fractions(fitted)).map(constituent).collect()
}
