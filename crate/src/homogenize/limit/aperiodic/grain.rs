//! A first look at a medium, along some lines: how quickly it changes, and what its samples would miss.

use crate::error::Result;
use crate::fem::quadrature::between;
use crate::homogenize::fine::Frame;
use crate::homogenize::limit::means::{Means, Survey};
use crate::homogenize::slice::{Features, Slice, on_line, scattered};
use crate::material::Material;
use crate::matrix::Matrix;
use crate::mesh::Placement;

/// In each direction.
const LINES: usize = 4;
const SAMPLES: usize = 1024;
/// Lines are lengthened or shortened eightfold until a grain has so many of their samples.
const SAMPLES_IN_A_GRAIN: [f64; 2] = [4.0, 64.0];
/// That is tried this often, which reaches grains from 1e-6 to 1e6.
const ATTEMPTS: usize = 8;

/// One number for the size of a gauge, whose changes are relative.
pub(super) fn level(gauge: Matrix) -> f64 {
    let [least, most] = gauge.eigenvalues();
    least.ln() + most.ln()
}

/// The square from the origin of y, with this side.
fn window<'a>(material: &'a Material, features: &'a Features, side: f64) -> Slice<'a> {
    let placement = Placement { origin: [0.0; 2], unit: 1.0 };
    Slice::window(material, features, Frame { placement, frozen: None, phase: [0.0; 2], step: 1.0 }, [side; 2])
}

/// The gauge in equal steps along each line parallel to `axis`.
fn along_lines(slice: &Slice, axis: usize, samples: usize) -> Result<Vec<Matrix>> {
    let side = slice.size()[0];
    let line = |across: f64| (0..samples).map(move |k| on_line(axis, (k as f64 + across) / samples as f64, across));
    slice.sample(&Vec::from_iter(scattered(LINES).flat_map(line).map(|point| point.map(|share| share * side))))
}

/// The length, in units of ε, over which A changes by its mean deviation, as a power of two. It is the side of a
/// checkerboard's squares, and a quarter of a sine's period.
pub(super) fn length(material: &Material, features: &Features) -> Result<f64> {
    let mut side = 64.0;
    let mut found = 1.0;
    for _ in 0..ATTEMPTS {
        let slice = window(material, features, side);
        let along = |axis: usize| along_lines(&slice, axis, SAMPLES).map(|gauges| in_steps(&gauges));
        let steps = along(0)?.min(along(1)?);
        if steps.is_finite() {
            found = steps * side / SAMPLES as f64;
        }
        if steps < SAMPLES_IN_A_GRAIN[0] {
            side /= 8.0;
        } else if steps > SAMPLES_IN_A_GRAIN[1] && side < 1e6 {
            side *= 8.0;
        } else {
            break;
        }
    }
    // A length that is a power of two but for the scatter of its samples stays that one.
    Ok((found.log2() - 0.3).ceil().exp2())
}

/// The least such length of any entry, in the steps of the samples. It is infinite if nothing changes.
fn in_steps(gauges: &[Matrix]) -> f64 {
    /// A relative change below this is rounding.
    const ROUNDING: f64 = 1e-10;
    let of_part = |part: &dyn Fn(Matrix) -> f64| {
        let mut deviation = 0.0;
        let mut variation = 0.0;
        for line in gauges.chunks(SAMPLES) {
            let values = Vec::from_iter(line.iter().map(|&gauge| part(gauge)));
            let mean = values.iter().sum::<f64>() / SAMPLES as f64;
            deviation += values.iter().map(|value| (value - mean).abs()).sum::<f64>();
            variation += values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>();
        }
        if variation > ROUNDING * gauges.len() as f64 { deviation / variation } else { f64::INFINITY }
    };
    // A gauge may turn, and keep its size.
    (0..4).map(|entry| of_part(&|gauge| gauge.entries()[entry] / gauge.norm())).fold(of_part(&level), f64::min)
}

/// The share of the mean of A, or of its inverse, that lies in layers so thin that samples a `step` apart never meet
/// them. Interval arithmetic finds those along the start of each line.
pub(super) fn hidden(material: &Material, features: &Features, step: f64) -> Result<f64> {
    /// Of each line, in steps.
    const SCANNED: f64 = 256.0;
    const WORK: usize = 1 << 15;
    let extremes = |gauge: Matrix| [gauge.norm(), gauge.eigenvalues()[0].recip()];
    let wide = window(material, features, step * SAMPLES as f64);
    let sampled = [along_lines(&wide, 0, SAMPLES)?, along_lines(&wide, 1, SAMPLES)?].concat();
    let of_samples = |which: usize| sampled.iter().map(move |&gauge| extremes(gauge)[which]);
    let means = [0, 1].map(|which| of_samples(which).sum::<f64>() / sampled.len() as f64);
    // What is within twice the largest sample is no different in kind from what samples show.
    let ceilings = [0, 1].map(|which| 2.0 * of_samples(which).fold(0.0, f64::max));

    let side = SCANNED * step;
    let slice = window(material, features, side);
    let mut hidden = 0.0_f64;
    for axis in (0..2).filter(|&axis| slice.reads(axis)) {
        let across = side * scattered(1).sum::<f64>();
        let known = slice.crossings(axis, &[across], SCANNED as usize).concat();
        let stations = slice.scan(axis, across, &known, &mut { WORK }).stations;
        let rule = Vec::from_iter(stations.windows(2).filter(|ends| ends[1] - ends[0] < step).flat_map(between));
        let gauges = slice.sample(&Vec::from_iter(rule.iter().map(|node| on_line(axis, node.0, across))))?;
        for which in 0..2 {
            let excess =
                |(node, &gauge): (&(f64, f64), &Matrix)| node.1 * (extremes(gauge)[which] - ceilings[which]).max(0.0);
            hidden = hidden.max(rule.iter().zip(&gauges).map(excess).sum::<f64>() / side / means[which]);
        }
    }
    Ok(hidden)
}

/// The means of a medium with this `grain`, which serve to bound a matrix that is hardly known.
pub(super) fn survey(material: &Material, grain: f64) -> Result<Survey> {
    /// Of some thousand samples of a medium whose contrast is high.
    const ERROR: f64 = 0.2;
    const SIDE: usize = 64;
    let stations = Vec::from_iter(scattered(SIDE).map(|share| share * grain * (SIDE * SIDE) as f64));
    let place = |index: usize| {
        [stations[index % SIDE] + stations[index / SIDE], stations[index / SIDE] - stations[index % SIDE] / 3.0]
    };
    let y = Vec::from_iter((0..SIDE * SIDE).map(place));
    let means = material.tensors(&y, &y)?.into_iter().map(Means::of).sum::<Means>().times((y.len() as f64).recip());
    Ok(Survey { means, error: ERROR, is_symmetric: material.is_symmetric(), has_voids: false })
}
