//! The coefficient a = A11 along x2 = y2 = 0, and meshes that resolve it.

use super::scan::magnifier;
use super::span::{Refinement, Samples, Site, Span};
use crate::error::Result;
use crate::formula::{Place, Variable};
use crate::material::Material;
use crate::material::magnifier::Magnifier;
use std::cell::Cell;

/// Places that differ by less than this, where they are of order one, are the same but for rounding.
pub const BLUR: f64 = 1e-14;
/// The relative error allowed in each element's integrals of a and 1/a.
const TOLERANCE: f64 = 1e-7;
/// The operations that one scan may spend, and that all of a line's may: a few seconds' worth.
const WORK_OF_SCAN: usize = 4_000_000;
const WORK_OF_LINE: usize = 100_000_000;
/// A is sampled at this many points at a time.
const BATCH: usize = 4096;

/// A material, ready to be scanned.
pub struct Coefficient<'a> {
    pub material: &'a Material,
    /// For each phase whose A11 is not constant.
    magnifiers: Vec<Option<Magnifier>>,
    work_left: Cell<usize>,
}

impl<'a> Coefficient<'a> {
    pub fn of(material: &'a Material) -> Self {
        let entries = material.first_entries().into_iter();
        let magnifiers = entries.map(|entry| entry.as_constant().is_none().then(|| magnifier(entry))).collect();
        Self { material, magnifiers, work_left: Cell::new(WORK_OF_LINE) }
    }

    /// Whether it is the same in every period of the line.
    pub fn repeats(&self) -> bool {
        self.material.is_periodic() && !self.material.depends_on(Variable::X1)
    }
}

/// How x1 goes with the place along the line.
#[derive(Clone, Copy)]
pub enum Slow {
    /// x1 is this many times the sum of the period and y.
    Scaled(f64),
    Frozen(f64),
}

#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub coefficient: &'a Coefficient<'a>,
    pub slow: Slow,
}

/// A mesh of part of a period.
#[derive(Clone)]
pub struct Resolved {
    pub spans: Vec<Span>,
    /// The relative error that may be left in the means of a and 1/a.
    pub error: f64,
}

impl Track<'_> {
    pub fn x(&self, period: f64, y: f64) -> f64 {
        match self.slow {
            Slow::Scaled(scale) => (scale * (period + y)).clamp(0.0, 1.0),
            Slow::Frozen(x) => x,
        }
    }

    /// y1, which goes on from period to period if the material has none.
    fn fast(&self, period: f64, y: f64) -> f64 {
        if self.coefficient.material.is_periodic() { y } else { period + y }
    }

    fn place(&self, period: f64, y: f64) -> Place {
        [self.x(period, y), 0.0, self.fast(period, y), 0.0]
    }

    /// [`BLUR`] in y, for a feature of A that may be set by x.
    fn blur(&self) -> f64 {
        match self.slow {
            Slow::Scaled(scale) if scale > 1.0 || !self.coefficient.repeats() => BLUR / scale,
            _ => BLUR,
        }
    }

    pub fn at(&self, sites: &[Site]) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(sites.len());
        for sites in sites.chunk_by(|a, b| a.phase == b.phase).flat_map(|run| run.chunks(BATCH)) {
            let x = Vec::from_iter(sites.iter().map(|site| [self.x(site.period, site.y), 0.0]));
            let y = Vec::from_iter(sites.iter().map(|site| [self.fast(site.period, site.y), 0.0]));
            let mut matrices = vec![[0.0; 4]; sites.len()];
            self.coefficient.material.sample_run(sites[0].phase, &x, &y, &mut matrices)?;
            values.extend(matrices.iter().map(|matrix| matrix[0]));
        }
        Ok(values)
    }

    /// Any `function` on each of `spans`.
    pub fn samples(&self, spans: &[Span], function: impl Fn(&[Site]) -> Result<Vec<f64>>) -> Result<Vec<Samples>> {
        let blur = self.blur();
        let sites = |span: &Span| {
            let inset = (blur / span.width()).min(0.25);
            let [first, second, third] = span.gauss_sites();
            [span.site(inset), first, second, third, span.site(1.0 - inset)]
        };
        let mut samples = Vec::with_capacity(spans.len());
        for spans in spans.chunks(BATCH) {
            let values = function(&Vec::from_iter(spans.iter().flat_map(sites)))?;
            samples.extend(values.as_chunks().0.iter().map(|&[start, first, second, third, end]| Samples {
                ends: [start, end],
                at_gauss_points: [first, second, third],
            }));
        }
        Ok(samples)
    }

    pub fn coefficients(&self, spans: &[Span]) -> Result<Vec<Samples>> {
        self.samples(spans, |sites| self.at(sites))
    }

    /// A mesh of this `range` of y, with a node at each jump, and no element wider than `widest`. Only jumps make it
    /// much larger than `most` elements.
    pub fn resolve(&self, period: f64, range: [f64; 2], widest: f64, most: usize) -> Result<Resolved> {
        let mut spans = Vec::new();
        let mut doubt = 0.0;
        for run in self.coefficient.material.runs(range, &|y| self.x(period, y))? {
            let whole = Span { period, from: run.from, to: run.to, phase: run.phase };
            let (stations, own_doubt) = self.stations(whole, most)?;
            doubt += own_doubt * whole.width() / (range[1] - range[0]);
            spans.extend(whole.cut_at(stations).flat_map(|span| span.divided(widest)));
        }
        let refinement = Refinement { tolerance: TOLERANCE, most, grain: self.blur() * f64::EPSILON / BLUR / 2.0 };
        let (spans, error) = refinement.apply(spans, |sites| self.at(sites))?;
        Ok(Resolved { spans, error: error + doubt })
    }

    /// The places in a run between which a is smooth and slow, and the relative change that may yet hide between them.
    fn stations(&self, run: Span, most: usize) -> Result<(Vec<f64>, f64)> {
        let Coefficient { magnifiers, work_left, .. } = self.coefficient;
        let Some(magnifier) = &magnifiers[run.phase as usize] else { return Ok((Vec::new(), 0.0)) };
        let allowed = work_left.get().min(WORK_OF_SCAN);
        let mut work = allowed;
        let scan = magnifier.scan([run.from, run.to].map(|y| self.place(run.period, y)), &mut work);
        work_left.set(work_left.get() - (allowed - work));

        let blur = self.blur();
        let mut stations = Vec::from_iter(scan.stations.iter().map(|&t| run.site(t).y));
        stations.retain(|&y| y - run.from > blur && run.to - y > blur);
        let mut doubt = scan.doubt;
        let mut breaks = Vec::new();
        for &y in &stations {
            let [before, after] = [y - blur, y + blur].map(|y| self.place(run.period, y));
            let unseen = magnifier.over([before, before, after, after]);
            if unseen.breaks {
                breaks.push(y);
                // With the same a on both sides, two jumps may be too close for rounding to tell them apart.
                let sides = self.at(&[y - blur, y + blur].map(|y| Site { y, ..run.site(0.0) }))?;
                if (sides[0] / sides[1] - 1.0).abs() < TOLERANCE {
                    doubt += unseen.change * blur / run.width();
                }
            }
        }
        // Without the other stations, nothing bounds what the samples miss.
        Ok(if stations.len() - breaks.len() > 2 * most { (breaks, doubt.max(1.0)) } else { (stations, doubt) })
    }
}
