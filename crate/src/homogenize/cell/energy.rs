//! The error of a cell's solution in the paper's energy norm, ‖∇e‖ + ι‖∇²e‖.

use super::{Correctors, averages};
use crate::element::CENTROID;
use crate::error::Result;
use crate::fem::quadrature::degree_six;
use crate::fem::{ShapeTables, curved_shapes};
use crate::mesh::{Locator, dot};

/// Against the solution on a finer mesh, for all loads together, relative to ‖∇V‖.
pub fn energy_error([coarse, fine]: [Correctors; 2]) -> Result<f64> {
    let (ratio, element) = (fine.form.frame.step / coarse.form.frame.step, fine.form.element);
    let (locator, rule) = (Locator::new(&coarse.space.mesh), degree_six(&element.pieces(), 1));
    let mut tables = ShapeTables::new(element, rule.clone(), 0.0);
    let (mut slopes, mut curvatures) = (0.0, 0.0);
    for index in 0..fine.space.mesh.triangles.len() {
        let triangle = fine.space.mesh.triangle(index);
        let (parent, _) = locator.nearest(triangle.point(CENTROID).map(|p| ratio * p))?;
        let (outer, table) = (coarse.space.mesh.triangle(parent), tables.get(index, &triangle));
        for (((at, _), shapes), weight) in rule.iter().zip(&table.shapes).zip(&table.weights) {
            let point = triangle.point(*at);
            let scaled = point.map(|p| ratio * p);
            let mut place = (parent, outer.coordinates(scaled));
            // Meshes that follow interfaces are not nested.
            if place.1.iter().any(|&part| part < -1e-9) {
                place = locator.nearest(scaled)?;
            }
            let (coarse_shapes, _) = curved_shapes(coarse.form.element, &coarse.space.mesh.triangle(place.0), place.1);
            for (load, component) in fine.indices() {
                let exact = fine.jet(load, component, index, shapes, point);
                let approximate = coarse.jet(load, component, place.0, &coarse_shapes, scaled);
                // A corrector is a length, so its values change with the unit too.
                let error = exact - ratio.recip() * approximate.rescaled(ratio);
                slopes += weight * dot(error.gradient, error.gradient);
                curvatures += weight * error.bending(&error);
            }
        }
    }
    let of_loads = fine.physics.strains() as f64 * averages(fine.form).area;
    Ok((slopes.sqrt() + (fine.form.bending * curvatures).sqrt()) / of_loads.sqrt())
}
