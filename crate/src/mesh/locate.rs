//! Finding the triangle that holds a point.

use super::{Barycentric, Buckets, Mesh, Point, Triangle, distance, overlap};
use crate::error::{Error, Result};
use std::borrow::Cow;

pub struct Locator<'a> {
    mesh: &'a Mesh,
    buckets: Cow<'a, Buckets>,
}

impl<'a> Locator<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        Self { mesh, buckets: Cow::Owned(Self::buckets(mesh)) }
    }

    /// What a locator is made from, for a caller that keeps it beside the mesh.
    pub fn buckets(mesh: &Mesh) -> Buckets {
        Buckets::new((0..mesh.triangles.len()).map(|index| mesh.triangle(index).bounds()), 8)
    }

    pub fn with(mesh: &'a Mesh, buckets: &'a Buckets) -> Self {
        Self { mesh, buckets: Cow::Borrowed(buckets) }
    }

    /// For a point of another mesh of the same domain, which may reach a little beyond this one where it is curved.
    pub fn nearest(&self, point: Point) -> Result<(usize, Barycentric)> {
        self.find(point, f64::INFINITY)
            .ok_or_else(|| Error::Failed("a point of the domain lies far from its mesh".into()))
    }

    /// The triangle in which `point` lies deepest, unless it is outside all by more than `slack` of their heights.
    pub fn find(&self, point: Point, slack: f64) -> Option<(usize, Barycentric)> {
        let within = |reach: usize| {
            let near = self.buckets.near([point; 2], reach);
            near.filter(|&index| reach > 0 || overlap(self.mesh.triangle(index).bounds(), [point; 2]))
                .map(|index| {
                    let triangle = self.mesh.triangle(index);
                    let at = triangle.coordinates(point);
                    (index, at, depth(&triangle, at, point))
                })
                .max_by(|a, b| a.2.total_cmp(&b.2))
        };
        let found = within(0).filter(|found| found.2 >= 0.0).or_else(|| within(1).filter(|found| found.2 >= -slack));
        found.map(|(index, at, _)| (index, at))
    }
}

/// The least of the coordinates `at` which `point` was found. Far from a curved triangle, the search for them may end
/// anywhere, even inside it, and the depth is then the lowest number.
fn depth(triangle: &Triangle, at: Barycentric, point: Point) -> f64 {
    /// In lengths of an edge.
    const CONVERGED: f64 = 1e-4;
    let length = || distance(triangle.corners[0], triangle.corners[1]);
    let has_strayed = triangle.is_curved() && distance(triangle.point(at), point) > CONVERGED * length();
    if has_strayed || at.iter().any(|part| part.is_nan()) { f64::MIN } else { at[0].min(at[1]).min(at[2]) }
}
