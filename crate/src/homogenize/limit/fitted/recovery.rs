//! Grades a mesh towards where its error is, in any physics.
//!
//! Within a phase the true strain is continuous. So the energy by which each triangle's strain differs from the mean of
//! its neighbours' is about its share of the error (Zienkiewicz and Zhu).

use super::adaptive::refine;
use super::meshes::Meshes;
use crate::element::{CENTROID, CORNERS, ElementKind};
use crate::error::Result;
use crate::fem::{Functions, curved_shapes};
use crate::homogenize::cell::matrix_of;
use crate::homogenize::limit::on_mesh;
use crate::mesh::Fitted;
use crate::tensor::{Tensor, Vector};
use rustc_hash::FxHashMap;

const MOST_ROUNDS: usize = 12;

/// Refines until the solid has as many triangles as can be halved twice more, or until the error seems small.
pub(super) fn grade(meshes: &Meshes, fitted: &mut Fitted) -> Result<()> {
    let affordable =
        meshes.effort.pick(2000.0, 400.0) * on_mesh::affordable_share(meshes.composite.physics(), ElementKind::P2);
    let voids = meshes.composite.voids();
    for _ in 0..MOST_ROUNDS {
        if fitted.mesh.phases.iter().filter(|&&phase| !voids[phase as usize]).count() as f64 > affordable {
            break;
        }
        let errors = meshes.on_all_triangles(fitted, errors(meshes, fitted)?);
        if errors.iter().sum::<f64>() <= meshes.effort.pick(1e-6, 1e-3) || !refine(fitted, &errors, false) {
            break;
        }
    }
    Ok(())
}

/// Each solid triangle's share of the error, relative to the effective matrix under each of its own eigenvectors. So a
/// soft mode, such as the bending of a honeycomb's walls, counts as much as a stiff one.
fn errors(meshes: &Meshes, fitted: &Fitted) -> Result<Vec<f64>> {
    let plan = on_mesh::plan(meshes.form(fitted, ElementKind::P2, 0.0), true)?;
    let (form, physics) = (&plan.form, plan.form.physics());
    let solution = plan.solve(true)?;
    let compliance = form.carried().inverse(matrix_of(form, &solution)?.symmetric_part());
    let space = form.space();
    let mesh = &space.mesh;

    // At each corner of each triangle, the corrector's strain for every load, by columns.
    let at_corner = |index: usize, corner: usize| {
        let (shapes, _) = curved_shapes(space.element, &mesh.triangle(index), CORNERS[corner]);
        let strain = |values: &Vec<f64>| Functions { space: &space, physics, values }.strain(index, &shapes);
        let columns: Vec<Vector> = solution.values.iter().map(strain).collect();
        Tensor::from_fn(physics.strains(), |entry, load| columns[load][entry])
    };
    let strains =
        Vec::from_iter((0..mesh.triangles.len()).map(|index| [0, 1, 2].map(|corner| at_corner(index, corner))));
    let mut round_vertices = FxHashMap::<(u32, u32), (Tensor, f64)>::default();
    for ((corners, &phase), own) in mesh.triangles.iter().zip(&mesh.phases).zip(&strains) {
        for (&vertex, &strain) in corners.iter().zip(own) {
            let (sum, count) = round_vertices.entry((vertex, phase)).or_default();
            *sum = *sum + strain;
            *count += 1.0;
        }
    }

    let mut errors = Vec::new();
    form.sample_law(&vec![(CENTROID, 1.0)], |index, coefficient| {
        let energy = |(&vertex, &strain): (&u32, &Tensor)| {
            let (sum, count) = round_vertices[&(vertex, mesh.phases[index])];
            let difference = strain - count.recip() * sum;
            (compliance * difference.transpose() * Tensor::from_entries(coefficient) * difference).trace().abs()
        };
        let share = mesh.triangle(index).area() / meshes.area();
        errors.push(share / 3.0 * mesh.triangles[index].iter().zip(&strains[index]).map(energy).sum::<f64>());
    })?;
    Ok(errors)
}
