//! A mesh file as one period. It says where the phases are; the meshes that are solved on are made to fit those.

use super::{Patch, shifts};
use crate::mesh::{Buckets, Curve, Edges, Fitted, Locator, Mesh, Point, bounding_box, overlap};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// A vertex this near a side of the period is on it.
const ON_SIDE: f64 = 1e-6;
/// An element's parabola that stands for an arc tangent to a side may cross it, by up to this share of the period.
const OVERSHOOT: f64 = 1e-3;
/// A point that is outside a triangle by less than this share of its height is so only by rounding.
const IN_TRIANGLE: f64 = 1e-9;

#[derive(Debug, Serialize, Deserialize)]
pub struct Period {
    /// From the origin, and 1 wide.
    mesh: Mesh,
    pub height: f64,
    pub(super) interfaces: Vec<Curve>,
    /// About the file that it was read from.
    pub warning: Option<String>,
    /// What the mesh leaves of its box, if anything.
    void: Option<Void>,
    #[serde(skip)]
    buckets: OnceLock<Buckets>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Void {
    phase: u32,
    warning: String,
}

/// What a mesh leaves of its bounding box.
pub(crate) struct Gap {
    /// Of the box's area.
    pub share: f64,
    /// A point of its edge, in the mesh's coordinates.
    pub place: Point,
    /// Whether some of the box's sides are bare, so that it is more than holes.
    pub reaches_sides: bool,
}

impl Period {
    /// The error is a point, in the mesh's coordinates, at which it does not fill its bounding box.
    pub fn new(fitted: Fitted) -> Result<Self, Point> {
        match Self::with_gap(fitted) {
            (period, None) => Ok(period),
            (_, Some(gap)) => Err(gap.place),
        }
    }

    /// If there is a gap, the caller must say by [`Period::leave_void`] which phase it is.
    pub(crate) fn with_gap(mut fitted: Fitted) -> (Self, Option<Gap>) {
        let edges = Edges::of(&fitted.mesh);
        let boundary = |fitted: &Fitted| Vec::from_iter(edges.boundary().map(|edge| fitted.curve(edges.ends[edge])));
        let [low, high] = box_round(&boundary(&fitted));
        let width = high[0] - low[0];
        let size = [1.0, (high[1] - low[1]) / width].map(|side| if (side - 1.0).abs() < 1e-12 { 1.0 } else { side });
        for vertex in &mut fitted.mesh.vertices {
            *vertex = [0, 1].map(|axis| {
                let t = (vertex[axis] - low[axis]) / width;
                [0.0, size[axis]].into_iter().find(|side| (t - side).abs() < ON_SIDE * size[axis]).unwrap_or(t)
            });
        }
        fitted.seams.values_mut().for_each(|seam| seam.bend.bulge = seam.bend.bulge.map(|part| part / width));

        let phases = &fitted.mesh.phases;
        let mut interfaces = Vec::new();
        for (own, phase) in edges.of_triangles.iter().zip(phases) {
            let differs = own.iter().filter(|&&edge| phases[edges.owners[edge as usize].0 as usize] != *phase);
            interfaces.extend(differs.map(|&edge| fitted.curve(edges.ends[edge as usize])));
        }
        let is_on_a_side =
            |curve: &Curve| (0..2).any(|axis| [0.0, size[axis]].iter().any(|&side| lies_along(curve, axis, side, 0.0)));
        let (on_sides, round_gap): (Vec<_>, Vec<_>) = boundary(&fitted).into_iter().partition(is_on_a_side);
        let mesh = fitted.to_mesh(true);
        let gap = round_gap.first().map(|curve| {
            let area: f64 = (0..mesh.triangles.len()).map(|index| mesh.triangle(index).curved_area()).sum();
            let bare_length = 2.0 * (size[0] + size[1]) - on_sides.iter().map(Curve::length).sum::<f64>();
            Gap {
                share: (1.0 - area / (size[0] * size[1])).max(0.0),
                place: [0, 1].map(|axis| low[axis] + width * curve.point(0.5)[axis]),
                reaches_sides: bare_length > ON_SIDE,
            }
        });
        // Across a side lies the next period, perhaps with another phase.
        interfaces.extend(on_sides);
        interfaces.extend(round_gap);
        (Self { mesh, height: size[1], interfaces, warning: None, void: None, buckets: OnceLock::new() }, gap)
    }

    /// Makes all that is outside the mesh this phase.
    pub(crate) fn leave_void(&mut self, phase: u32, warning: String) {
        self.void = Some(Void { phase, warning });
    }

    pub(crate) fn leaves_void(&self) -> bool {
        self.void.is_some()
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        self.warning.iter().chain(self.void.as_ref().map(|void| &void.warning)).cloned().collect()
    }

    /// When the period's lower left corner is at `start`.
    pub(super) fn phase(&self, start: Point, y: Point) -> u32 {
        let locator = Locator::with(&self.mesh, self.buckets.get_or_init(|| Locator::buckets(&self.mesh)));
        let point = [0, 1].map(|axis| (y[axis] - start[axis]).rem_euclid([1.0, self.height][axis]));
        match &self.void {
            Some(void) => locator.find(point, IN_TRIANGLE).map_or(void.phase, |found| self.mesh.phases[found.0]),
            None => self.mesh.phases[locator.find(point, f64::INFINITY).map_or(0, |found| found.0)],
        }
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

/// Whether a curve is straight, and its coordinate along `axis` is that of a `side`.
fn lies_along(curve: &Curve, axis: usize, side: f64, tolerance: f64) -> bool {
    curve.bend.is_straight() && curve.ends.iter().all(|end| (end[axis] - side).abs() <= tolerance)
}

/// The bounding box of a mesh with this boundary, whose curved edges may reach beyond their ends.
fn box_round(boundary: &[Curve]) -> [Point; 2] {
    let mut points = Vec::from_iter(boundary.iter().flat_map(|curve| curve.ends));
    let of_ends = bounding_box(&points);
    for curve in boundary {
        // A parabola is level where the slope of its chord cancels that of its bulge.
        let level = [0, 1].map(|axis| 0.5 + curve.chord()[axis] / (8.0 * curve.bend.bulge[axis]));
        points.extend(level.into_iter().filter(|t| (0.0..1.0).contains(t)).map(|t| curve.point(t)));
    }
    let of_curves = bounding_box(&points);
    [0, 1].map(|corner| {
        [0, 1].map(|axis| {
            let side = of_ends[corner][axis];
            let extent = of_ends[1][axis] - of_ends[0][axis];
            // To move a side off the edges that lie along it would part them from the next period.
            let is_held = (of_curves[corner][axis] - side).abs() < OVERSHOOT * extent
                && boundary.iter().any(|curve| lies_along(curve, axis, side, ON_SIDE * extent));
            if is_held { side } else { of_curves[corner][axis] }
        })
    })
}
