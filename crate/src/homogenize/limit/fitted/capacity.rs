//! Whether the meshes of a period with thousands of interfaces will fit in memory, found without making them.
//!
//! A disc takes from one to several hundred triangles, according to how near its neighbours are. So a few small windows
//! are meshed, and their triangles are scaled up by the number of curves.

use super::meshes::{fineness, mesh_width};
use crate::element::ElementKind;
use crate::error::{Error, Result, brief};
use crate::homogenize::cost::{Cost, most_bytes};
use crate::homogenize::fine::Frame;
use crate::homogenize::fitting::fit;
use crate::material::Composite;
use crate::mesh::{Curve, Placement, Point, Room};

/// Those of a thousand discs. Fewer fit, however close they lie.
const FEW_CURVES: usize = 8000;
const WINDOWS: usize = 4;
/// Each window's share of the period's area.
const WINDOW_SHARE: f64 = 1.0 / 400.0;
/// The share of the memory that the advised size takes, by the estimate. A refinement may give twice its least growth.
const ADVISED_SHARE: f64 = 0.5;

/// One way of solving, with the largest mesh that it cannot do without.
struct Solve {
    element: ElementKind,
    /// That mesh's triangles, over those of the first.
    growth: f64,
    keeps_solutions: bool,
}

/// It refines at least once, where the error is largest. For discs that gives 1.6 to 2.5 times the triangles.
const CLASSICAL: Solve = Solve { element: ElementKind::P2, growth: 1.5, keeps_solutions: true };
/// It halves every edge at least once.
const WITH_BENDING: Solve = Solve { element: ElementKind::Specht, growth: 4.0, keeps_solutions: false };

/// Refuses a period whose matrices at these values of ι/ε could not be found in memory, and says how much of it could.
pub(crate) fn check_capacity(composite: &Composite, x: Point, ratios: &[f64]) -> Result<()> {
    if composite.curves() <= FEW_CURVES {
        return Ok(());
    }
    let start = composite.start();
    let end = [0, 1].map(|axis| start[axis] + composite.size()[axis]);
    let curves = composite.patch([start, end], &|_| x)?.interfaces;
    let bytes = |solve: &Solve| -> Result<f64> {
        let triangles = solve.growth * first_triangles(composite, x, &curves, solve.element)?;
        Ok(Cost::of_system(composite.physics(), solve.element, triangles / 2.0, solve.keeps_solutions).bytes)
    };
    let has_bending = ratios.iter().any(|ratio| *ratio > 0.0 && ratio.is_finite());
    let classical = bytes(&CLASSICAL)?;
    let with_bending = if has_bending { bytes(&WITH_BENDING)? } else { 0.0 };
    if with_bending <= most_bytes() && (classical <= most_bytes() || !ratios.contains(&0.0)) {
        return Ok(());
    }
    // A small ι/ε needs the classical matrix too.
    Err(refusal(composite, ADVISED_SHARE * most_bytes() / classical.max(with_bending)))
}

/// About how many triangles the first mesh of the period has, whose interfaces are these `curves`.
fn first_triangles(composite: &Composite, x: Point, curves: &[Curve], element: ElementKind) -> Result<f64> {
    let step = mesh_width(composite);
    let size = composite.size().map(|side| side * WINDOW_SHARE.sqrt());
    let mut estimate = 0.0;
    // Each window stands for a run of the curves, and lies round the middle one.
    for run in curves.chunks(curves.len().div_ceil(WINDOWS).max(1)) {
        let center = run[run.len() / 2].point(0.5);
        let corner = [0, 1].map(|axis| center[axis] - size[axis] / 2.0);
        let is_inside = |curve: &&Curve| {
            let middle = curve.point(0.5);
            (0..2).all(|axis| (middle[axis] - center[axis]).abs() <= size[axis] / 2.0)
        };
        let opposite = [0, 1].map(|axis| corner[axis] + size[axis]);
        let within = composite.patch([corner, opposite], &|_| x)?.interfaces.iter().filter(is_inside).count();
        let frame =
            Frame { placement: Placement { origin: [0.0; 2], unit: step }, frozen: Some(x), phase: corner, step };
        let room = Room { periodic: false, ..Room::cell(size.map(|side| side / step)) };
        let fitted = fit(room, composite, &frame, &fineness(element, step, 1.0), "material")?;
        estimate += (fitted.mesh.triangles.len() * run.len()) as f64 / within.max(1) as f64;
    }
    Ok(estimate)
}

/// `share` is how much of the material would fit.
fn refusal(composite: &Composite, share: f64) -> Error {
    const CAUSE: &str = "a mesh of one period that follows them would not fit in memory";
    let shapes = composite.shape_count();
    let discs = composite.packing().map_or(0, |packing| packing.count);
    let (path, count, noun) = match shapes {
        0 => {
            let percent = brief(rounded_down(100.0 * share));
            let message = format!("it has too many interfaces: {CAUSE}; a part with {percent}% of its area would fit");
            return Error::refused("material.mesh", message);
        }
        _ if discs == shapes => ("material.packing.count", discs, "discs"),
        _ => ("material.shapes", shapes, "shapes"),
    };
    let fitting = rounded_down(share * count as f64).floor();
    Error::refused(path, format!("{count} {noun} are too many: {CAUSE}; {fitting} would fit"))
}

/// To two significant digits.
fn rounded_down(value: f64) -> f64 {
    let step = 10_f64.powf(value.log10().floor() - 1.0);
    (value / step).floor() * step
}
