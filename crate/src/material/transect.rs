//! A material along the line x2 = y2 = 0: which phase lies where, and the formulas that it is made of.

use super::{Composite, ImageMaterial, Material};
use crate::error::Result;
use crate::formula::Expression;
use crate::mesh::{Curve, Point};

/// An interface this near the line, in periods, meets it.
const TOUCHING: f64 = 1e-14;
/// No shape reaches further than this many periods from its centre.
const REACH: f64 = 6.0;

/// A stretch of y1 with one phase. A formula is a single phase.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub from: f64,
    pub to: f64,
    pub phase: u32,
}

impl Material {
    /// A11 in each phase.
    pub(crate) fn first_entries(&self) -> Vec<&Expression> {
        self.laws().into_iter().map(|formulas| &formulas.entries[0]).collect()
    }

    /// The runs between two values of y1 within the period, in order. `slow` gives x1 at any y1.
    pub(crate) fn runs(&self, [from, to]: [f64; 2], slow: &dyn Fn(f64) -> f64) -> Result<Vec<Run>> {
        let height = self.wrap(1, 0.0);
        match self {
            Self::Formula(_) => Ok(vec![Run { from, to, phase: 0 }]),
            Self::Image(image) => {
                let edges = pixel_edges(image, self.start()[0]);
                Ok(runs_between(edges, [from, to], |y1| image.phase_at([y1, height]) as u32))
            }
            Self::Composite(composite) => across_interfaces(composite, [from, to], height, slow),
        }
    }

    /// As [`Material::sample`], for points that are known to be in one phase.
    pub(crate) fn sample_run(&self, phase: u32, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        match self {
            Self::Composite(composite) => composite.sample_phase(phase, || (x.to_vec(), y.to_vec()), out),
            _ => self.sample(x, y, out),
        }
    }
}

fn pixel_edges(image: &ImageMaterial, start: f64) -> Vec<f64> {
    let width = image.pixel()[0];
    (1..(1.0 / width).round() as usize).map(|column| start + column as f64 * width).collect()
}

fn across_interfaces(
    composite: &Composite,
    [from, to]: [f64; 2],
    height: f64,
    slow: &dyn Fn(f64) -> f64,
) -> Result<Vec<Run>> {
    // A shape that moves takes its size at its own centre, which must then be in the window.
    let margin = if composite.moves() { REACH } else { 0.0 };
    let window = [[from - margin, height - TOUCHING], [to + margin, height + TOUCHING]];
    let patch = composite.patch(window, &|y| [slow(y[0]), 0.0])?;
    let line = Curve::straight([from - 1.0, height], [to + 1.0, height]);
    let mut crossings = Vec::new();
    for curve in &patch.interfaces {
        let ends_on_line = curve.ends.into_iter().filter(|end| (end[1] - height).abs() <= 2.0 * TOUCHING);
        crossings.extend(curve.meetings(&line, TOUCHING).into_iter().chain(ends_on_line).map(|point| point[0]));
    }
    Ok(runs_between(crossings, [from, to], |y1| (patch.phase)([y1, height])))
}

/// The phase changes only at some of the `edges`.
fn runs_between(mut edges: Vec<f64>, [from, to]: [f64; 2], phase_at: impl Fn(f64) -> u32) -> Vec<Run> {
    /// Where a run's phase is taken: off its middle, at which a shape is likelier to touch the line.
    const PROBE: f64 = 0.381_966;
    edges.retain(|&edge| edge > from + TOUCHING && edge < to - TOUCHING);
    edges.sort_by(f64::total_cmp);
    edges.dedup_by(|later, earlier| *later - *earlier <= TOUCHING);
    let mut runs = Vec::<Run>::new();
    let mut start = from;
    for end in edges.into_iter().chain([to]) {
        let phase = phase_at(start + PROBE * (end - start));
        match runs.last_mut() {
            Some(last) if last.phase == phase => last.to = end,
            _ => runs.push(Run { from: start, to: end, phase }),
        }
        start = end;
    }
    runs
}
