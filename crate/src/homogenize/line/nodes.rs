//! The mesh of the whole line: each period resolved, a node wherever the data break, and the layers graded.

use super::layers;
use super::span::{Samples, Span};
use super::track::{BLUR, Coefficient, Resolved, Slow, Track};
use crate::error::{Error, Result, brief};
use crate::formula::Variable;
use crate::homogenize::setting::Medium;

pub const MOST_PERIODS: f64 = 4096.0;
const MOST_ELEMENTS: usize = 1 << 19;
/// Enough to draw a smooth curve: along the line, and in each period.
pub const FEWEST_ELEMENTS: f64 = 512.0;
const FEWEST_IN_PERIOD: f64 = 24.0;
/// No period is refined beyond this many elements.
const MOST_IN_PERIOD: usize = 1 << 14;

pub struct LineMesh<'a> {
    pub track: Track<'a>,
    pub spans: Vec<Span>,
    /// In x.
    pub widths: Vec<f64>,
    pub coefficients: Vec<Samples>,
    /// Zero if the layers are too thin to have any effect.
    pub iota: f64,
    /// The relative error that may be left in a period's means of a and 1/a.
    pub error: f64,
}

/// The unit of the spans, in x: ε, unless the coefficient does not oscillate along the line.
pub fn scale(medium: &Medium) -> f64 {
    if medium.material.depends_on(Variable::Y1) { medium.epsilon } else { 1.0 }
}

/// Refuses a line with too many periods.
pub fn check(medium: &Medium) -> Result<()> {
    if scale(medium).recip() > MOST_PERIODS * (1.0 + 1e-9) {
        Err(too_fine(medium, MOST_PERIODS.recip()))
    } else {
        Ok(())
    }
}

impl<'a> LineMesh<'a> {
    /// It has a node at each of `cuts`, which ascend in x.
    pub fn new(medium: &Medium, coefficient: &'a Coefficient, cuts: &[f64]) -> Result<Self> {
        let scale = scale(medium);
        let track = Track { coefficient, slow: Slow::Scaled(scale) };
        let Resolved { spans, error } = periods(medium, track)?;
        let mut spans = with_cuts(spans, cuts, scale);
        let mut coefficients = track.coefficients(&spans)?;
        let iota = if layers::matter(&spans, &coefficients, medium.iota / scale) { medium.iota } else { 0.0 };
        if iota > 0.0 {
            let graded = || layers::graded(&spans, &coefficients, iota / scale);
            check_count(medium, graded().count() as f64)?;
            spans = graded().collect();
            coefficients = track.coefficients(&spans)?;
        }
        let widths = spans.iter().map(|span| scale * span.width()).collect();
        Ok(Self { track, spans, widths, coefficients, iota, error })
    }
}

/// The line's periods one after the other, of which the first and the last may be partial.
fn periods(medium: &Medium, track: Track) -> Result<Resolved> {
    let scale = scale(medium);
    let length = scale.recip();
    let widest = FEWEST_IN_PERIOD.recip().min(length / FEWEST_ELEMENTS);
    let most = ((MOST_ELEMENTS as f64 / 4.0 / length) as usize).min(MOST_IN_PERIOD);
    let start = if medium.material.depends_on(Variable::Y1) { medium.material.start()[0] } else { 0.0 };
    let mut line = Resolved { spans: Vec::new(), error: 0.0 };
    let mut repeated = None;
    // A last period that only rounding makes is left out.
    for period in (0..).map(f64::from).take_while(|period| period + start < length * (1.0 - BLUR)) {
        let range = [start.max(-period), (start + 1.0).min(length - period)];
        let repeats = range == [start, start + 1.0] && track.coefficient.repeats();
        let own = match repeated.clone().filter(|_| repeats) {
            Some(known) => known,
            None => track.resolve(period, range, widest, most)?,
        };
        line.spans.extend(own.spans.iter().map(|&span| Span { period, ..span }));
        line.error = line.error.max(own.error);
        if line.spans.len() > MOST_ELEMENTS {
            check_count(medium, line.spans.len() as f64 * length / (period + range[1]))?;
        }
        if repeats {
            repeated = Some(own);
        }
    }
    Ok(line)
}

fn with_cuts(spans: Vec<Span>, cuts: &[f64], scale: f64) -> Vec<Span> {
    // A cut this near a node is that node, found another way.
    let apart = BLUR / 2.0 / scale;
    let parts = |span: Span| {
        let [first, last] =
            [span.from + apart, span.to - apart].map(|y| cuts.partition_point(|&x| x / scale - span.period < y));
        span.cut_at(cuts[first..last.max(first)].iter().map(move |&x| x / scale - span.period))
    };
    spans.into_iter().flat_map(parts).collect()
}

fn check_count(medium: &Medium, elements: f64) -> Result<()> {
    /// The count does not fall quite in proportion to the periods.
    const MARGIN: f64 = 1.1;
    let excess = elements / MOST_ELEMENTS as f64;
    let fitting = MARGIN * excess * scale(medium);
    if excess <= 1.0 {
        Ok(())
    } else if fitting < 1.0 {
        Err(too_fine(medium, fitting))
    } else {
        Err(Error::refused("material", "A11 jumps too often along the line for a mesh to follow it"))
    }
}

fn too_fine(medium: &Medium, fitting: f64) -> Error {
    let (epsilon, power) = (brief(medium.epsilon), fitting.log2().ceil());
    let message = format!("{epsilon} is too small for the line, which resolves each period: 2^{power} would fit");
    Error::refused("epsilon", message)
}
