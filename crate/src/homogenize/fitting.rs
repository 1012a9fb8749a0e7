//! Meshes that follow a material's interfaces.

use super::cost::{Cost, MOST_TRIANGLES, most_bytes};
use super::fine::Frame;
use crate::element::ElementKind;
use crate::error::{Error, Result, brief};
use crate::material::{Composite, Material};
use crate::mesh::{Fineness, Fitted, Mesh, Point, Room, Sketch, TooMany, bounding_box};
use std::f64::consts::FRAC_PI_4;

/// `path` is the field to blame if the mesh grows too large.
pub fn fit(room: Room, composite: &Composite, frame: &Frame, fineness: &Fineness, path: &str) -> Result<Fitted> {
    let fast = |point: Point| [0, 1].map(|axis| frame.phase[axis] + frame.step * point[axis]);
    let boxes = Vec::from_iter(room.outline.iter().map(|curve| curve.bounds(0.0)));
    let [low, high] = bounding_box(boxes.as_flattened());
    // Interfaces just outside tell which points of the outline are corners.
    let margin = 8.0 * fineness.tolerance;
    let window = [low.map(|least| least - margin), high.map(|most| most + margin)].map(fast);
    let slow = |y: Point| {
        frame.slow([0, 1].map(|axis| ((y[axis] - frame.phase[axis]) / frame.step).clamp(low[axis], high[axis])))
    };
    let patch = composite.patch(window, &slow)?;
    let shift = frame.phase.map(|phase| -phase / frame.step);
    let sketch = Sketch {
        room,
        interfaces: patch.interfaces.iter().map(|curve| curve.moved(frame.step.recip(), shift)).collect(),
        phase: &|point| (patch.phase)(fast(point)),
    };
    sketch.mesh(fineness).map_err(|TooMany| {
        let message = format!("a mesh that follows the material would have over {MOST_TRIANGLES} triangles");
        Error::refused(path, message + "; take fewer periods, a coarser mesh or a simpler material")
    })
}

/// For a mesh width of `step` periods. Curves and corners are resolved the better, the finer the mesh is.
pub fn fineness(element: ElementKind, step: f64) -> Fineness {
    // Second derivatives round off the singularities at corners, and make thin triangles far more prone to rounding.
    let (corner, tolerance) = if element.is_lagrange() { (step.clamp(1e-3, 0.25), 1e-7) } else { (0.5, 1e-4) };
    Fineness {
        interface: 1.0,
        corner,
        turn: (12.0 * step).clamp(0.02, FRAC_PI_4),
        tolerance,
        most_triangles: MOST_TRIANGLES,
    }
}

/// In periods, for a mesh width of `step` periods.
pub fn thinnest_layer(element: ElementKind, step: f64) -> f64 {
    fineness(element, step).thinnest_layer() * step
}

/// About how many pairs of triangles a mesh of the material has, if a grid has `squares`, each `step` periods wide.
pub fn squares(material: &Material, squares: f64, step: f64) -> f64 {
    let Some(composite) = material.composite() else { return squares };
    let periods = squares * step * step / composite.size()[1];
    1.3 * squares + 8.0 * periods.max(1.0) * composite.curves() as f64
}

/// Roughly how long it takes to make that mesh, and the matrices of its triangles, of which no two are alike.
pub(crate) fn seconds(material: &Material, grid_squares: f64, step: f64) -> f64 {
    /// For a pair of triangles in wasm. A disc takes half of this, and a packing twice as much.
    const PAIR_SECONDS: f64 = 2.5e-5;
    material.composite().map_or(0.0, |_| PAIR_SECONDS * squares(material, grid_squares, step))
}

/// Refuses a fitted mesh that would not fit in memory, if it is the material's curves that make it so.
pub fn check_periods(material: &Material, element: ElementKind, periods: f64, path: &str) -> Result<()> {
    const MOST_RUNS: f64 = 1e9;
    let most = material.image().map_or(f64::INFINITY, |image| MOST_RUNS / image.map.run_count() as f64);
    if periods > most {
        let [periods, most] = [periods, most].map(|area| brief(area.sqrt().floor()));
        let message =
            format!("integrating over the pixels of {periods} periods a side takes too long; {most} is the most");
        return Err(Error::refused(path, message));
    }
    let bytes =
        |periods: f64| Cost::of_system(material.physics(), element, squares(material, 1.0, periods.sqrt()), true).bytes;
    if bytes(periods) <= most_bytes() {
        return Ok(());
    }
    Cost { seconds: 0.0, bytes: bytes(1.0) }.check_material()?;
    let [periods, most] = [periods, most_bytes() / bytes(1.0)].map(|area| brief(area.sqrt().floor()));
    let message =
        format!("a mesh that follows the material over {periods} periods a side is too large; {most} would fit");
    Err(Error::refused(path, message))
}

/// Only P2 can be curved.
pub fn mesh_for(element: ElementKind, fitted: &Fitted) -> Mesh {
    if element == ElementKind::P2 { fitted.to_mesh(true) } else { fitted.with_true_areas() }
}
