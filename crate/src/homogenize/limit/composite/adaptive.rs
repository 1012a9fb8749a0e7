//! The classical matrix between two bounds, on a mesh that is refined where they differ.
//!
//! P2 gives a gradient ∇v that is exactly compatible. For Aᵀ/det A it gives a stream function, whose turned gradient σ
//! is exactly in equilibrium. Their energies bound Ā from above and below, and by Prager and Synge the gap between them
//! is ∫(A∇v − σ)·A⁻¹(A∇v − σ): a sum over triangles, which says where to refine.

use super::Sample;
use crate::element::{CENTROID, ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Function, ShapeTables};
use crate::homogenize::cell::effective;
use crate::homogenize::fine::Form;
use crate::homogenize::limit::{Bounds, Constituent, Estimate, Mixture};
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::{Buckets, Curve, Fitted, overlap};
use std::sync::Arc;

/// By a right angle.
const TURN: Matrix = Matrix([[0.0, -1.0], [1.0, 0.0]]);
/// In mesh widths. Shorter edges would keep too few digits of their coordinates.
const SHORTEST: f64 = 2e-8;
/// How often in one round the triangles at a corner may be halved again.
const DEEPEST: usize = 6;
const MOST_ROUNDS: usize = 24;

struct Level {
    bounds: Bounds,
    /// Each triangle's part of the gap, relative to Ā in either direction.
    gaps: Vec<f64>,
    /// Each has its A at one of its points.
    phases: Vec<Constituent>,
}

/// With the mixture, if A is constant within each phase.
pub(super) fn classical(sample: &Sample) -> Result<(Estimate, Option<Mixture>)> {
    let mut fitted = sample.mesh(ElementKind::P2, 1.0)?;
    let (tolerance, budget) = sample.effort.pick((5e-7, 20_000), (2e-4, 1500));
    let budget = budget + fitted.mesh.triangles.len();
    let (mut earlier, mut round) = (None::<Bounds>, 0);
    loop {
        let form = sample.form(&fitted, ElementKind::P2, 0.0);
        let is_symmetric = form.material.is_symmetric();
        let Level { bounds, gaps, phases } = solve(sample, form, &fitted.straightened)?;
        let (matrix, gap) = (bounds.extrapolated(None), gaps.iter().sum::<f64>());
        let is_exact = sample.composite.is_piecewise_constant();
        // Quadrature of an A that varies within a phase errs too, as the next mesh shows.
        let drift = earlier.map_or(1.0, |earlier| earlier.extrapolated(None).error_against(matrix));
        let error = if is_symmetric { bounds.error_of(matrix) } else { bounds.error_of(matrix).max(gap) };
        let drift = if is_exact { 0.0 } else { drift };
        let (error, is_close) = (error + drift, gap / 2.0 + drift <= tolerance);
        round += 1;
        let is_done = is_close || fitted.mesh.triangles.len() > budget || round == MOST_ROUNDS;
        if is_done || !refine(&mut fitted, &gaps, !is_exact && round == 1) {
            let bounds = (is_symmetric && is_exact).then_some(bounds);
            return Ok((Estimate { bounds, ..Estimate::new(matrix, error) }, is_exact.then(|| Mixture::new(&phases))));
        }
        earlier = Some(bounds);
    }
}

fn solve(sample: &Sample, form: Form, straightened: &[Curve]) -> Result<Level> {
    let dual = Form { material: Arc::new(Material::Composite(sample.composite.dual())), ..form.clone() };
    let plan = Sample::plan(form, true)?;
    let (form, potentials, streams) = (&plan.form, plan.solve(true)?, plan.with(dual)?.solve(true)?);
    let flux = effective(form, &potentials)?;
    // In a unit of A in which Ā is about 1. The mean of σ is that of A∇v.
    let (unit, space, rule) = (flux.norm(), form.space(), form.rule());
    let (mix, weights) = (TURN.transpose() * (unit.recip() * flux), [0, 1].map(|j| unit / flux.0[j][j]));

    // Energies are summed anew: the elimination's own are differences, which lose digits at a high contrast.
    let (mut tables, mut gaps) = (ShapeTables::new(form.element, rule.clone(), 0.0), Vec::new());
    let (mut sums, area) = ([Matrix::default(); 2], sample.size()[0] * sample.size()[1]);
    let unweighed = |path: &str| Constituent { path: path.into(), ..Constituent::default() };
    let mut phases = Vec::from_iter(sample.composite.paths().map(unweighed));
    // Where two curves touch, the mesh has a slightly other material, so the energy there is in doubt. So is a
    // little of a thin triangle's, whose thickness is rounded.
    let places = Vec::from_iter(straightened.iter().map(|curve| curve.bounds(0.0)));
    let buckets = Buckets::new(places.iter().copied(), 1);
    form.sample(&rule, |index, coefficients| {
        let table = tables.get(index, &space.mesh.triangle(index));
        let own = [&potentials, &streams]
            .map(|both| [0, 1].map(|j| Function { space: &space, values: &both.values[j] }.on(index)));
        let (mut gap, mut energies) = (0.0, [Matrix::default(); 2]);
        for ((shapes, &weight), &a) in table.shapes.iter().zip(&table.weights).zip(coefficients) {
            let [gradient, stream] = own.each_ref().map(|own| {
                let columns = own.each_ref().map(|values| Jet::combination(values, shapes).gradient);
                Matrix::IDENTITY + Matrix(columns).transpose()
            });
            let (a, stress) = (unit.recip() * Matrix::from_entries(a), TURN * stream);
            let energy = |field: Matrix, law: Matrix| weight * (field.transpose() * (law * field));
            energies = [energies[0] + energy(gradient, a), energies[1] + energy(stress, a.inverse())];
            let Matrix(misfit) = energy(a * gradient - stress * mix, a.symmetric_part().inverse());
            gap += weights[0] * misfit[0][0] + weights[1] * misfit[1][1];
        }
        gaps.push(gap);
        let phase = &mut phases[space.mesh.phases[index] as usize];
        phase.a = Matrix::from_entries(coefficients[0]);
        phase.fraction += table.weights.iter().sum::<f64>() / area;
        phase.energy += energies[0].trace();
        let triangle = space.mesh.triangle(index);
        let middle = [triangle.point(CENTROID); 2];
        let is_astray = buckets.near(middle, 0).any(|place| overlap(places[place], middle));
        let steepness: f64 = triangle.gradients().as_flattened().iter().map(|part| part.abs()).sum();
        let doubt = if is_astray { 2.0 } else { f64::EPSILON * (sample.size()[0] + sample.size()[1]) * steepness };
        sums = [0, 1].map(|k| sums[k] + (1.0 + doubt) * energies[k]);
    })?;
    let [upper, lower] = [sums[0], TURN * sums[1] * TURN.transpose()].map(|sum| area.recip() * sum);
    let [upper, lower] = [(1.0 + 1e-13) * unit * upper, (1.0 - 1e-13) * unit * lower.inverse()]
        .map(|bound| if form.material.is_symmetric() { bound.symmetric_part() } else { bound });
    Ok(Level { bounds: Bounds { lower, upper }, gaps: gaps.into_iter().map(|gap| gap / area).collect(), phases })
}

/// Halves the triangles with more than their share of the gap, or `all`. Says whether any could be.
fn refine(fitted: &mut Fitted, gaps: &[f64], all: bool) -> bool {
    let share = gaps.iter().sum::<f64>() / gaps.len() as f64;
    // At a singular corner, halving the triangles does little more than halve their gap.
    let mut depths = vec![None; fitted.mesh.vertices.len()];
    fitted.corners.iter().for_each(|&corner| depths[corner as usize] = Some(0));
    for (corners, gap) in fitted.mesh.triangles.iter().zip(gaps) {
        for &corner in corners {
            depths[corner as usize] = depths[corner as usize].map(|depth| ((gap / share).log2() as usize).max(depth));
        }
    }
    let refined = fitted.bisect(|triangle, length| (all || gaps[triangle] > share) && length > SHORTEST);
    for level in 1..=depths.iter().flatten().max().map_or(0, |&depth| DEEPEST.min(depth)) {
        let is_deep = |&vertex: &u32| depths.get(vertex as usize).is_some_and(|&depth| depth >= Some(level));
        let chosen = Vec::from_iter(fitted.mesh.triangles.iter().map(|corners| corners.iter().any(is_deep)));
        fitted.bisect(|triangle, length| chosen[triangle] && length > SHORTEST);
    }
    refined
}
