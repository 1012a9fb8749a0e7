//! The elements of a mesh of the line, and their refinement until a function is resolved.

use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::sorting::Sorting;

/// An element. It is kept in the coordinate of its own period, which has digits for layers too thin to show in x.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// A whole number, which with y makes x/ε.
    pub period: f64,
    pub from: f64,
    pub to: f64,
    pub phase: u32,
}

/// A point of a span.
#[derive(Clone, Copy)]
pub struct Site {
    pub period: f64,
    pub y: f64,
    pub phase: u32,
}

/// A function on one element.
#[derive(Clone, Copy)]
pub struct Samples {
    /// Just inside its two ends.
    pub ends: [f64; 2],
    pub at_gauss_points: [f64; 3],
}

impl Span {
    pub fn between(from: f64, to: f64) -> Self {
        Self { period: 0.0, from, to, phase: 0 }
    }

    pub fn width(&self) -> f64 {
        self.to - self.from
    }

    /// A share `t` of the way along.
    pub fn site(&self, t: f64) -> Site {
        Site { period: self.period, y: self.from + t * self.width(), phase: self.phase }
    }

    pub fn gauss_sites(&self) -> [Site; 3] {
        ALONG_EDGE.map(|(t, _)| self.site(t))
    }

    /// Its parts between `cuts`, which lie within it and ascend.
    pub fn cut_at<Cuts: IntoIterator<Item = f64>>(self, cuts: Cuts) -> impl Iterator<Item = Self> + use<Cuts> {
        let mut from = self.from;
        cuts.into_iter().chain([self.to]).map(move |to| Self { from: std::mem::replace(&mut from, to), to, ..self })
    }

    /// The fewest equal parts that are no wider than this, but for rounding.
    pub fn divided(self, widest: f64) -> impl Iterator<Item = Self> {
        let count = (self.width() / widest - 1e-6).ceil().max(1.0);
        self.cut_at((1..count as usize).map(move |part| self.site(part as f64 / count).y))
    }

    fn halves(self) -> [Self; 2] {
        let middle = self.site(0.5).y;
        [Self { to: middle, ..self }, Self { from: middle, ..self }]
    }
}

/// Whether a function jumps from one element to the next.
pub fn jumps(before: &Samples, after: &Samples) -> bool {
    /// Far above what a smooth function changes by between the two samples.
    const LEAST: f64 = 1e-6;
    (before.ends[1] / after.ends[0] - 1.0).abs() > LEAST
}

/// Over one element, from the values at its Gauss points.
pub fn mean(values: [f64; 3]) -> f64 {
    ALONG_EDGE.iter().zip(values).map(|((_, weight), value)| weight * value).sum()
}

/// The parabola through the values at the Gauss points.
pub fn interpolate(values: [f64; 3], t: f64) -> f64 {
    let factor = |own: usize, other: usize| (t - ALONG_EDGE[other].0) / (ALONG_EDGE[own].0 - ALONG_EDGE[other].0);
    (0..3).map(|own| factor(own, (own + 1) % 3) * factor(own, (own + 2) % 3) * values[own]).sum()
}

pub struct Refinement {
    /// The relative error allowed in each element's integrals.
    pub tolerance: f64,
    /// No element is halved once there would be more than this many.
    pub most: usize,
    /// How far rounding may move a place.
    pub grain: f64,
}

impl Refinement {
    /// Halves spans until Gauss's rule integrates a positive `function`, and its reciprocal, on each. Also gives the
    /// relative error that is left in the two integrals over them all.
    pub fn apply(
        &self,
        mut open: Vec<Span>,
        function: impl Fn(&[Site]) -> Result<Vec<f64>>,
    ) -> Result<(Vec<Span>, f64)> {
        let mut done = Vec::new();
        let (mut integrals, mut errors) = ([0.0; 2], [0.0; 2]);
        while !open.is_empty() {
            let with_halves = open.iter().flat_map(|&span| [span].into_iter().chain(span.halves()));
            let values = function(&Vec::from_iter(with_halves.flat_map(|span| span.gauss_sites())))?;
            let (mut halved, mut count) = (Vec::new(), done.len() + open.len());
            for (span, values) in open.into_iter().zip(values.as_chunks::<3>().0.chunks(3)) {
                let means = [0, 1, 2].map(|part| [mean(values[part]), mean(values[part].map(f64::recip))]);
                let finer = [0, 1].map(|k| f64::midpoint(means[1][k], means[2][k]));
                let misfits = [0, 1].map(|k| (means[0][k] / finer[k] - 1.0).abs());
                let rounding = self.grain / span.width();
                if misfits[0].max(misfits[1]) > self.tolerance + 16.0 * rounding && count < self.most {
                    halved.extend(span.halves());
                    count += 1;
                    continue;
                }
                for k in 0..2 {
                    integrals[k] += span.width() * finer[k];
                    errors[k] += span.width() * finer[k] * (misfits[k] + rounding);
                }
                done.push(span);
            }
            open = halved;
        }
        done.sort_by_number(|span| span.from);
        Ok((done, (errors[0] / integrals[0]).max(errors[1] / integrals[1])))
    }
}
