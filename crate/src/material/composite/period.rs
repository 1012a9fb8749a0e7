//! A mesh file as one period. It says where the phases are; the meshes that are solved on are made to fit those.

use super::{Patch, shifts};
use crate::mesh::{Buckets, Curve, Edges, Fitted, Locator, Mesh, Point, bounding_box, overlap};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// A vertex this near a side of the period is on it.
const ON_SIDE: f64 = 1e-6;

#[derive(Debug, Serialize, Deserialize)]
pub struct Period {
    /// From the origin, and 1 wide.
    mesh: Mesh,
    pub height: f64,
    pub(super) interfaces: Vec<Curve>,
    /// About the file that it was read from.
    pub warning: Option<String>,
    #[serde(skip)]
    buckets: OnceLock<Buckets>,
}

/// How a mesh fails to fill its bounding box, with a place in the mesh's coordinates.
pub(crate) enum Gap {
    /// Its outline is the box, but it has a hole.
    Hole(Point),
    /// Its outline is not the box.
    Outline(Point),
}

impl Period {
    /// The error is a point, in the mesh's coordinates, at which it does not fill its bounding box.
    pub fn new(fitted: Fitted) -> Result<Self, Point> {
        Self::filling(fitted).map_err(|(Gap::Hole(point) | Gap::Outline(point))| point)
    }

    pub(crate) fn filling(mut fitted: Fitted) -> Result<Self, Gap> {
        let [low, high] = bounding_box(&fitted.mesh.vertices);
        let (width, size) = (high[0] - low[0], [1.0, (high[1] - low[1]) / (high[0] - low[0])]);
        let size = size.map(|side| if (side - 1.0).abs() < 1e-12 { 1.0 } else { side });
        for vertex in &mut fitted.mesh.vertices {
            *vertex = [0, 1].map(|axis| {
                let t = (vertex[axis] - low[axis]) / width;
                [0.0, size[axis]].into_iter().find(|side| (t - side).abs() < ON_SIDE * size[axis]).unwrap_or(t)
            });
        }
        fitted.seams.values_mut().for_each(|seam| seam.bend.bulge = seam.bend.bulge.map(|part| part / width));

        let (edges, phases, mut interfaces) = (Edges::of(&fitted.mesh), &fitted.mesh.phases, Vec::new());
        for (own, phase) in edges.of_triangles.iter().zip(phases) {
            let differs = own.iter().filter(|&&edge| phases[edges.owners[edge as usize].0 as usize] != *phase);
            interfaces.extend(differs.map(|&edge| fitted.curve(edges.ends[edge as usize])));
        }
        let is_on_side = |points: &[Point]| {
            (0..2).any(|axis| [0.0, size[axis]].iter().any(|&side| points.iter().all(|point| point[axis] == side)))
        };
        let boundary = edges.boundary().map(|edge| fitted.curve(edges.ends[edge]));
        let (sides, strays): (Vec<_>, Vec<_>) =
            boundary.partition(|curve| curve.bend.is_straight() && is_on_side(&curve.ends));
        if let Some(first) = strays.first() {
            let place = |curve: &Curve| [0, 1].map(|axis| low[axis] + width * curve.point(0.5)[axis]);
            let uncovered = 2.0 * (size[0] + size[1]) - sides.iter().map(Curve::length).sum::<f64>();
            if uncovered < ON_SIDE {
                return Err(Gap::Hole(place(first)));
            }
            let leaving = strays.iter().find(|curve| curve.ends.iter().any(|&end| is_on_side(&[end])));
            return Err(Gap::Outline(place(leaving.unwrap_or(first))));
        }
        // Across a side lies the next period, perhaps with another phase.
        interfaces.extend(sides);
        Ok(Self { mesh: fitted.to_mesh(true), height: size[1], interfaces, warning: None, buckets: OnceLock::new() })
    }

    /// When the period's lower left corner is at `start`.
    pub(super) fn phase(&self, start: Point, y: Point) -> u32 {
        let locator = Locator::with(&self.mesh, self.buckets.get_or_init(|| Locator::buckets(&self.mesh)));
        let point = [0, 1].map(|axis| (y[axis] - start[axis]).rem_euclid([1.0, self.height][axis]));
        self.mesh.phases[locator.find(point, f64::INFINITY).map_or(0, |found| found.0)]
    }

    pub(super) fn patch(&self, start: Point, window: [Point; 2]) -> Patch<'_> {
        let own = [start, [start[0] + 1.0, start[1] + self.height]];
        let copies = shifts(own, [1.0, self.height], window).flat_map(|shift| {
            self.interfaces.iter().map(move |curve| curve.moved(1.0, [start[0] + shift[0], start[1] + shift[1]]))
        });
        let interfaces = copies.filter(|curve| overlap(curve.bounds(0.0), window)).collect();
        Patch { interfaces, phase: Box::new(move |y| self.phase(start, y)) }
    }
}
