//! The one-dimensional homogenization of the coefficient, as a function of x.

use super::hermite::Rod;
use super::nodes::LineMesh;
use super::span::{Refinement, Samples, Site, Span, interpolate, mean};
use super::track::{BLUR, Coefficient, Slow, Track};
use super::{layers, scan};
use crate::error::Result;
use crate::formula::Variable;
use crate::homogenize::limit::aperiodic::{Growth, Seconds, Specimen};
use crate::homogenize::slice::scattered;
use crate::material::{FormulaMaterial, Material};
use std::cell::Cell;

/// A period has at least this many elements.
const FEWEST_ELEMENTS: f64 = 64.0;
/// It has at most this many, but for jumps and layers: if it is the only one, and if it is one of many along x.
const MOST_FOR_ONE: usize = 1 << 16;
const MOST_FOR_MANY: usize = 1 << 10;
/// In units of ε.
const SHOWN_WITHOUT_PERIOD: f64 = 8.0;
/// ā is interpolated on this many elements in x, and on at most this many more, to this relative error.
const SLOW_ELEMENTS: usize = 32;
const MOST_ADDED: usize = 128;
const SLOW_TOLERANCE: f64 = 1e-6;
/// A scan in x looks at this many patches, and all of them keep this many stations.
const SLOW_PATCHES: usize = 10_000;
const MOST_STATIONS: usize = 512;

/// The periodic coefficient ā along the line.
pub struct Effective {
    /// Elements in x, with 1/ā at their Gauss points.
    spans: Vec<Span>,
    compliances: Vec<[f64; 3]>,
    /// Relative.
    pub error: f64,
    /// The same, of a mean over a medium without a period.
    pub scatter: f64,
}

fn without_period<'a>(coefficient: &Coefficient<'a>) -> Option<&'a FormulaMaterial> {
    coefficient.material.aperiodic().filter(|_| coefficient.material.depends_on(Variable::Y1))
}

impl Effective {
    /// `ratio` is ι/ε.
    pub fn new(coefficient: &Coefficient, ratio: f64) -> Result<Self> {
        match without_period(coefficient) {
            Some(formulas) => Self::sampled(coefficient.material, formulas, ratio),
            None => Self::of(coefficient, ratio, |period| period.rod().periodic_coefficient()),
        }
    }

    /// With the arithmetic mean of a in the place of ā.
    pub fn arithmetic(coefficient: &Coefficient) -> Result<Self> {
        match without_period(coefficient) {
            Some(formulas) => Self::sampled(coefficient.material, formulas, f64::INFINITY),
            None => Self::of(coefficient, 0.0, Period::mean),
        }
    }

    /// From long stretches of the line's own layers.
    fn sampled(material: &Material, formulas: &FormulaMaterial, ratio: f64) -> Result<Self> {
        /// Each x costs far more than a period does, so ā has fewer elements.
        const ELEMENTS: f64 = 12.0;
        const SECONDS: Seconds = Seconds { least: 0.05, most: 0.3 };
        let whole = Span::between(0.0, 1.0);
        let is_graded = material.depends_on(Variable::X1);
        let parts = whole.cut_at(slow_stations(material)).flat_map(|span| span.divided(ELEMENTS.recip()));
        let spans = if is_graded { parts.collect() } else { vec![whole] };
        let sites = if is_graded { spans.iter().flat_map(Span::gauss_sites).collect() } else { vec![whole.site(0.5)] };
        let seconds = Seconds { least: SECONDS.least / sites.len() as f64, most: SECONDS.most / sites.len() as f64 };
        let layers = formulas.along_first_axis();
        let mut compliances = Vec::new();
        let mut scatter = 0.0_f64;
        for site in sites {
            let (estimate, _) = Growth::new(Specimen::new(&layers, [site.y, 0.0])?, ratio, seconds).finish()?;
            compliances.push(estimate.matrix[(0, 0)].recip());
            scatter = scatter.max(estimate.error * estimate.matrix.norm() / estimate.matrix[(0, 0)]);
        }
        compliances.resize(3 * spans.len(), compliances[0]);
        Ok(Self { spans, compliances: compliances.as_chunks().0.to_vec(), error: 0.0, scatter })
    }

    fn of(coefficient: &Coefficient, ratio: f64, average: fn(&Period) -> f64) -> Result<Self> {
        let whole = Span::between(0.0, 1.0);
        if !coefficient.material.depends_on(Variable::X1) {
            let period = Period::central(coefficient, ratio)?;
            return Ok(Self {
                spans: vec![whole],
                compliances: vec![[average(&period).recip(); 3]],
                error: period.error,
                scatter: 0.0,
            });
        }
        let worst = Cell::new(0.0_f64);
        let at = |site: &Site| {
            let period = Period::at(coefficient, site.y, ratio, MOST_FOR_MANY)?;
            worst.set(worst.get().max(period.error));
            Ok(average(&period).recip())
        };
        let compliances = |sites: &[Site]| sites.iter().map(at).collect::<Result<Vec<f64>>>();
        let parts = whole.cut_at(slow_stations(coefficient.material));
        let spans = Vec::from_iter(parts.flat_map(|span| span.divided(1.0 / SLOW_ELEMENTS as f64)));
        let refinement =
            Refinement { tolerance: SLOW_TOLERANCE, most: spans.len() + MOST_ADDED, grain: f64::EPSILON / 2.0 };
        let (spans, error) = refinement.apply(spans, compliances)?;
        let values = compliances(&Vec::from_iter(spans.iter().flat_map(Span::gauss_sites)))?;
        Ok(Self { spans, compliances: values.as_chunks().0.to_vec(), error: error + worst.get(), scatter: 0.0 })
    }

    /// The places in x, ascending, between which ā is smooth.
    pub fn nodes(&self) -> impl Iterator<Item = f64> {
        self.spans[1..].iter().map(|span| span.from)
    }

    pub fn along(&self, mesh: &LineMesh) -> Result<Vec<Samples>> {
        let at = |site: &Site| self.at(mesh.track.x(site.period, site.y));
        mesh.track.samples(&mesh.spans, |sites| Ok(sites.iter().map(at).collect()))
    }

    fn at(&self, x: f64) -> f64 {
        let element = self.spans.partition_point(|span| span.from <= x).max(1) - 1;
        let (span, values) = (self.spans[element], self.compliances[element]);
        // A parabola through a steep change can pass below zero.
        let least = values.into_iter().fold(f64::INFINITY, f64::min) / 2.0;
        interpolate(values, (x - span.from) / span.width()).max(least).recip()
    }
}

/// A mesh of one period, with x frozen. Without a period, it is of a stretch that is enough for a picture.
pub struct Period {
    pub spans: Vec<Span>,
    widths: Vec<f64>,
    coefficients: Vec<Samples>,
    /// ι/ε, or zero if the layers are too thin to have any effect.
    iota: f64,
    /// The relative error of its means.
    error: f64,
}

impl Period {
    /// At x = 1/2.
    pub fn central(coefficient: &Coefficient, ratio: f64) -> Result<Self> {
        Self::at(coefficient, 0.5, ratio, MOST_FOR_ONE)
    }

    fn at(coefficient: &Coefficient, x: f64, ratio: f64, most: usize) -> Result<Self> {
        let track = Track { coefficient, slow: Slow::Frozen(x) };
        let start = coefficient.material.start()[0];
        let length = if without_period(coefficient).is_some() { SHOWN_WITHOUT_PERIOD } else { 1.0 };
        let resolved = track.resolve(0.0, [start, start + length], FEWEST_ELEMENTS.recip(), most)?;
        let mut spans = resolved.spans;
        let mut coefficients = track.coefficients(&spans)?;
        let iota = if layers::matter(&spans, &coefficients, ratio) { ratio } else { 0.0 };
        if iota > 0.0 {
            spans = layers::graded(&spans, &coefficients, iota).collect();
            coefficients = track.coefficients(&spans)?;
        }
        let widths = Vec::from_iter(spans.iter().map(Span::width));
        Ok(Self { spans, widths, coefficients, iota, error: resolved.error })
    }

    pub fn rod(&self) -> Rod<'_> {
        Rod { widths: &self.widths, coefficients: &self.coefficients, iota: self.iota }
    }

    fn mean(&self) -> f64 {
        self.widths.iter().zip(&self.coefficients).map(|(width, a)| width * mean(a.at_gauss_points)).sum()
    }
}

/// Where ā may jump or peak in x: where A11 does at some fixed y, or a part of it in x alone, or the size of a shape.
fn slow_stations(material: &Material) -> Vec<f64> {
    const FIXED_PLACES: usize = 4;
    let shapes = material.composite().into_iter().flat_map(|composite| composite.shape_formulas());
    let formulas = material.first_entries().into_iter().chain(shapes);
    let mut stations = Vec::new();
    for formula in formulas.filter(|formula| formula.depends_on(Variable::X1)) {
        for part in formula.parts_in_x() {
            stations.extend(scan::along_x1(&part, 0.0, SLOW_PATCHES).stations);
        }
        if formula.depends_on(Variable::Y1) {
            for y1 in scattered(FIXED_PLACES).map(|share| material.start()[0] + share) {
                stations.extend(scan::along_x1(formula, y1, SLOW_PATCHES).stations);
            }
        }
    }
    stations.retain(|&x| x > BLUR && x < 1.0 - BLUR);
    stations.sort_by(f64::total_cmp);
    stations.dedup_by(|later, earlier| *later - *earlier <= BLUR);
    // Where there are too many, the refinement sees what is lost, and reports it.
    stations.iter().copied().step_by(stations.len().div_ceil(MOST_STATIONS).max(1)).collect()
}
