//! Meshes of the large-scale domain.

use super::setting::Domain;
use crate::error::{Error, Result};
use crate::mesh::{Barycentric, Grid, Locator, Mesh, Point, Region};

impl Domain {
    /// Along x₁.
    pub fn width(&self) -> f64 {
        1.0
    }

    /// About half the number of triangles in a mesh of this `width`.
    pub fn squares(&self, width: f64) -> f64 {
        (1.0 / width).ceil().powi(2)
    }

    /// Only if `curved` may edges bend to follow the boundary.
    pub fn mesh(&self, width: f64, _curved: bool) -> Result<Region> {
        match self {
            Self::Square => Ok(Region::unit_square(Grid::squares_in(1.0, width))),
            _ => Err(Error::refused("macro.domain", "only the square can be meshed")),
        }
    }

    /// The triangle and the place in it of each probe.
    pub fn locate(&self, region: &Region, mesh: &Mesh, probes: &[Point]) -> Result<Vec<(usize, Barycentric)>> {
        if probes.is_empty() {
            return Ok(Vec::new());
        }
        let locator = Locator::new(mesh);
        let find = |(index, &probe): (usize, &Point)| {
            let outside = || Error::refused(format!("macro.probes[{index}]"), "this point is outside the domain");
            locator.find(region.placement.in_mesh(probe), 1e-9).ok_or_else(outside)
        };
        probes.iter().enumerate().map(find).collect()
    }
}
