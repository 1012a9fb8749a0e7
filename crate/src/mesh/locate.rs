//! Finding the triangle that holds a point.

use super::{Barycentric, Mesh, Point, bounding_box};

/// Triangles sorted into the buckets of a uniform grid.
pub struct Locator<'a> {
    mesh: &'a Mesh,
    bounds: [Point; 2],
    side: usize,
    buckets: Vec<Vec<u32>>,
}

impl<'a> Locator<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let side = (mesh.triangles.len() / 8).isqrt().max(1);
        let mut locator =
            Self { mesh, bounds: bounding_box(&mesh.vertices), side, buckets: vec![Vec::new(); side * side] };
        for index in 0..mesh.triangles.len() {
            let [low, high] = bounding_box(&mesh.triangle(index).corners).map(|corner| locator.bucket(corner));
            for row in low[1]..=high[1] {
                (low[0]..=high[0]).for_each(|column| locator.buckets[row * side + column].push(index as u32));
            }
        }
        locator
    }

    fn bucket(&self, point: Point) -> [usize; 2] {
        let [low, high] = self.bounds;
        [0, 1].map(|axis| {
            (((point[axis] - low[axis]) / (high[axis] - low[axis]) * self.side as f64) as usize).min(self.side - 1)
        })
    }

    /// The triangle in which `point` lies deepest, unless it is outside all by more than `slack` of their heights.
    pub fn find(&self, point: Point, slack: f64) -> Option<(usize, Barycentric)> {
        let [column, row] = self.bucket(point);
        let depth =
            |at: &Barycentric| if at.iter().any(|l| l.is_nan()) { f64::MIN } else { at[0].min(at[1]).min(at[2]) };
        let within = |reach: usize| {
            let near = |index: usize| index.saturating_sub(reach)..=(index + reach).min(self.side - 1);
            near(row)
                .flat_map(|row| near(column).flat_map(move |column| &self.buckets[row * self.side + column]))
                .map(|&index| (index as usize, self.mesh.triangle(index as usize).coordinates(point)))
                .max_by(|a, b| depth(&a.1).total_cmp(&depth(&b.1)))
        };
        within(0).filter(|(_, at)| depth(at) >= 0.0).or_else(|| within(1).filter(|(_, at)| depth(at) >= -slack))
    }
}
