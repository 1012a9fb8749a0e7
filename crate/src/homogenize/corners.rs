//! Phases that touch at a point, as in a checkerboard. The solution is so singular there that no mesh comes close.

use super::fine::Form;
use crate::element::CENTROID;
use crate::error::Result;
use crate::formula::Variable;
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::{Point, dot, minus};
use crate::sorting::Sorting;
use rustc_hash::FxHashMap;
use std::f64::consts::{FRAC_PI_4, TAU};

/// A relative error above this draws the warning.
const TOLERATED: f64 = 0.01;
/// Below this contrast, even four squares a period stay within that.
const HARMLESS_CONTRAST: f64 = 2.0;

/// A triangle as seen from one of its corners.
struct Sector {
    apex: Point,
    bearing: f64,
    /// The norm of A.
    size: f64,
    /// Of the triangle, in periods.
    width: f64,
}

/// If the mesh `wraps`, its opposite sides are joined.
pub(super) fn warning(form: &Form, wraps: bool) -> Result<Option<String>> {
    let material = &*form.material;
    if !(material.may_jump() && material.depends_on(Variable::Y1) && material.depends_on(Variable::Y2)) {
        return Ok(None);
    }
    let mut sizes = Vec::new();
    form.sample(&vec![(CENTROID, 1.0)], |_, values| sizes.push(Matrix::from_entries(values[0]).norm()))?;
    // Bending rounds a corner off if it reaches across a square, on the softer side.
    if sizes.iter().all(|&size| form.physics().layer_width(form.bending.sqrt(), size) >= 1.0) {
        return Ok(None);
    }
    let errors = sectors(form, &sizes, wraps).into_values().map(|mut round| (error(&mut round), round[0].apex));
    let is_singular = if material.is_periodic() {
        let mut large = errors.filter(|&(error, _)| error > TOLERATED);
        large.any(|(_, apex)| !matches!(material, Material::Formula(_)) || is_real(form, apex))
    } else {
        // The error is that of one such corner in each unit square, and a random medium has far fewer.
        let [low, high] = form.tiling.bounds();
        let area = (high[0] - low[0]) * (high[1] - low[1]) * form.frame.step.powi(2);
        errors.filter(|&(error, apex)| error > 0.0 && is_real(form, apex)).map(|own| own.0).sum::<f64>()
            > TOLERATED * area
    };
    let warning = "Phases touch at corners, where the solution converges very slowly as the mesh is refined, so it may be far \
                   off at this contrast. `limit` says how far, and so does `macro` with the periodic coefficient.";
    Ok(is_singular.then(|| warning.into()))
}

/// The triangles round each vertex that lies on an interface.
fn sectors(form: &Form, sizes: &[f64], wraps: bool) -> FxHashMap<[u64; 2], Vec<Sector>> {
    let mesh = form.tiling.mesh();
    let [low, high] = form.tiling.bounds();
    let mut ranges = vec![[f64::INFINITY, 0.0]; mesh.vertices.len()];
    for (corners, &size) in mesh.triangles.iter().zip(sizes) {
        for &vertex in corners {
            let [least, most] = ranges[vertex as usize];
            ranges[vertex as usize] = [size.min(least), size.max(most)];
        }
    }
    let is_joined = |point: Point, axis: usize| wraps && (point[axis] == low[axis] || point[axis] == high[axis]);
    let mut sectors = FxHashMap::<_, Vec<Sector>>::default();
    for (corners, &size) in mesh.triangles.iter().zip(sizes) {
        for turn in 0..3 {
            let [least, most] = ranges[corners[turn] as usize];
            let [apex, first, second] = [0, 1, 2].map(|k| mesh.vertices[corners[(turn + k) % 3] as usize]);
            if most < HARMLESS_CONTRAST * least && !is_joined(apex, 0) && !is_joined(apex, 1) {
                continue;
            }
            let [first, second] = [first, second].map(|corner| minus(corner, apex));
            let key = [0, 1].map(|axis| if is_joined(apex, axis) { low[axis] } else { apex[axis] }.to_bits());
            let bearing = (first[1] + second[1]).atan2(first[0] + second[0]);
            let width = form.frame.step * dot(first, first).max(dot(second, second)).sqrt();
            sectors.entry(key).or_default().push(Sector { apex, bearing, size, width });
        }
    }
    sectors
}

/// Whether these sizes of A, in order round a point, rise and fall twice.
fn alternate(sizes: &[f64]) -> bool {
    let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
    let is_stiff = |index: usize| sizes[index % sizes.len()] > HARMLESS_CONTRAST * least;
    (0..sizes.len()).filter(|&index| is_stiff(index) != is_stiff(index + 1)).count() >= 4
}

/// A thin triangle of a cut grid may lie across the curve that it follows, so the formula itself is asked too.
fn is_real(form: &Form, apex: Point) -> bool {
    const BEARINGS: usize = 48;
    /// In mesh widths: more than a cut can be from its curve.
    const RADIUS: f64 = 0.1;
    let on_circle = |index: usize| {
        let (sine, cosine) = (TAU * (index as f64 + 0.5) / BEARINGS as f64).sin_cos();
        let point = [apex[0] + RADIUS * cosine, apex[1] + RADIUS * sine];
        (form.frame.slow(apex), form.frame.fast(point, &form.material))
    };
    let (x, y): (Vec<_>, Vec<_>) = (0..BEARINGS).map(on_circle).unzip();
    let mut values = [[0.0; 4]; BEARINGS];
    form.material.sample(&x, &y, &mut values).is_ok() && alternate(&values.map(|a| Matrix::from_entries(a).norm()))
}

/// Roughly, the relative error that the sectors `round` a vertex cause.
fn error(round: &mut [Sector]) -> f64 {
    /// Fitted to checkerboards of contrast 4 to 100 in P2.
    const FACTOR: f64 = 0.15;
    round.sort_by_number(|own| own.bearing);
    if !alternate(&Vec::from_iter(round.iter().map(|sector| sector.size))) {
        return 0.0;
    }
    let least = round.iter().map(|sector| sector.size).fold(f64::INFINITY, f64::min);
    // Kellogg's solution at the corner of a checkerboard goes like r to this power, and the energy errs by its square.
    let most = round.iter().map(|sector| sector.size).fold(0.0, f64::max);
    let power = (least / most).sqrt().atan() / FRAC_PI_4;
    let width = round.iter().map(|sector| sector.width).fold(0.0, f64::max);
    FACTOR * width.powf(2.0 * power) / power
}
