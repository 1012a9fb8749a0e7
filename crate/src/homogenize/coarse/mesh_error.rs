//! An estimate of the macro mesh's part in the error of u_H, from a mesh twice as coarse.

use super::{Norms, nodes};
use crate::element::CORNERS;
use crate::fem::quadrature::degree_six;
use crate::fem::{Functions, Space, curved_shapes};
use crate::homogenize::load::{Body, Source};
use crate::homogenize::setting::Macro;
use crate::mesh::{Locator, Point, Region};

/// Of a fine mesh, about this many triangles stand for all.
const MOST_COMPARED: usize = 4096;

impl Body {
    /// Relative, in the H¹ seminorm, for the solution with these `values` and `coefficients`. It takes the error to fall
    /// at the element's rate. None if the domain has no coarser mesh that bears the sides' conditions.
    pub fn mesh_error(
        &self,
        region: &Region,
        coefficients: &[f64],
        sources: Vec<Source>,
        values: &[f64],
    ) -> Option<f64> {
        let (setting, physics) = (self.setting(), self.physics);
        let width = Some(2.0 * setting.mesh_width());
        let coarser = |own: &Macro| Macro { width, probes: Vec::new(), ..own.clone() };
        let body = Self { components: self.components.iter().map(coarser).collect(), physics };
        let coarse_region = body.region().ok()?;
        let refinement = region.tiling.triangles() as f64 / coarse_region.tiling.triangles() as f64;
        if refinement < 1.5 {
            return None;
        }

        let space = Space::new(region.tiling.mesh(), setting.element());
        let locator = Locator::new(&space.mesh);
        let stride = physics.strains().pow(2);
        let nearest_coefficient = |x: Point| {
            let (triangle, at) = locator.nearest(region.placement.in_mesh(x)).ok()?;
            let (shapes, _) = curved_shapes(space.element, &space.mesh.triangle(triangle), at);
            let (_, node) =
                shapes.iter().zip(space.unknowns_of(triangle)).max_by(|a, b| a.0.value.total_cmp(&b.0.value))?;
            Some(&coefficients[node as usize * stride..][..stride])
        };
        let sampled: Option<Vec<_>> =
            nodes(&coarse_region, space.element).into_iter().map(nearest_coefficient).collect();
        let coarse_values = body.solve(&coarse_region, &sampled?.concat(), sources).ok()?.values;
        let coarse_space = Space::new(coarse_region.tiling.mesh(), space.element);
        let coarse_locator = Locator::new(&coarse_space.mesh);
        let fine = Functions { space: &space, physics, values };
        let coarse = Functions { space: &coarse_space, physics, values: &coarse_values };

        let (mut change, mut whole) = (Norms::default(), Norms::default());
        let rule = degree_six(&[CORNERS], 1);
        // An odd step meets both halves of a grid's squares.
        for index in (0..space.mesh.triangles.len()).step_by((space.mesh.triangles.len() / MOST_COMPARED) | 1) {
            let triangle = space.mesh.triangle(index);
            for &(at, weight) in &rule {
                let x = region.placement.place(triangle.point(at));
                let (other, there) = coarse_locator.nearest(coarse_region.placement.in_mesh(x)).ok()?;
                for (fine, coarse) in fine.components().zip(coarse.components()) {
                    let own = fine.at(index, at);
                    let rough = coarse.at(other, there).rescaled(region.placement.unit / coarse_region.placement.unit);
                    change.add_square(weight * triangle.area(), own - rough);
                    whole.add_square(weight * triangle.area(), own);
                }
            }
        }
        // The squares of the two errors differ by that of the change, and are as H to twice the degree.
        Some(change.relative_to(whole).h1 / (refinement.powi(setting.degree as i32) - 1.0).sqrt())
    }
}
