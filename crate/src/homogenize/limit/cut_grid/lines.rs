//! Grid lines that lie on a material's straight jumps, and crowd towards them.

use crate::error::Result;
use crate::homogenize::slice::{Slice, on_line, scattered};
use crate::matrix::Matrix;

/// How many cells the coarsest grid has across an unbroken period.
const COARSEST: f64 = 10.0;
/// Seams beyond this many are left to the cuts.
pub(crate) const MOST_SEAMS: usize = 64;
/// With more cells than this along an axis, the coarsest grid is not graded.
const MOST_GRADED: usize = 56;

/// The part of an axis between two seams.
#[derive(Clone, Copy)]
struct Span {
    ends: [f64; 2],
    /// Whether A changes abruptly at each end.
    sharp: [bool; 2],
}

impl Span {
    fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    fn cells(&self) -> usize {
        let sharp = self.sharp.iter().filter(|&&sharp| sharp).count();
        ((self.length() * COARSEST * (1.0 + sharp as f64 / 2.0) - 1e-6).ceil() as usize).max(1 + sharp)
    }

    /// Takes (0, 1) to itself: as a fourth power near a sharp end, and straight between.
    fn graded(&self, t: f64) -> f64 {
        let [low, high] = self.sharp.map(|sharp| if sharp { 0.4 } else { 0.0 });
        let lag = |t: f64, zone: f64| if t < zone { t - zone * (t / zone).powi(4) / 4.0 } else { 0.75 * zone };
        (t - lag(t, low) - (0.75 * high - lag(1.0 - t, high))) / (1.0 - 0.75 * (low + high))
    }
}

pub(crate) struct Lines([Vec<Span>; 2]);

impl Lines {
    pub fn new(slice: &Slice, seams: &[Vec<f64>; 2]) -> Result<Self> {
        let spans = |axis: usize| -> Result<Vec<Span>> {
            let kept = seams[axis].iter().copied().step_by(seams[axis].len().div_ceil(MOST_SEAMS).max(1));
            let ends = Vec::from_iter([0.0].into_iter().chain(kept).chain([slice.size()[axis]]));
            let sharp =
                ends.iter().map(|&end| is_sharp(slice, axis, end, &seams[1 - axis])).collect::<Result<Vec<_>>>()?;
            let span = |i: usize| Span { ends: [ends[i - 1], ends[i]], sharp: [sharp[i - 1], sharp[i]] };
            let mut spans = Vec::from_iter((1..ends.len()).map(span));
            if spans.iter().map(Span::cells).sum::<usize>() > MOST_GRADED {
                spans.iter_mut().for_each(|span| span.sharp = [false; 2]);
            }
            Ok(spans)
        };
        Ok(Self([spans(0)?, spans(1)?]))
    }

    /// Of the coarsest grid.
    pub fn cells(&self) -> usize {
        self.0.iter().map(|spans| spans.iter().map(Span::cells).sum::<usize>()).product()
    }

    /// With each coarsest cell cut into `parts`. The grid is uniform within about `detail` of a seam. Lines that would
    /// be nearer than `closest` are one.
    pub fn grid(&self, parts: usize, detail: f64, closest: f64) -> [Vec<f64>; 2] {
        self.0.each_ref().map(|spans| {
            let mut lines = vec![0.0];
            for span in spans {
                let (length, uniform) = (span.length(), (detail / span.length()).min(1.0));
                let count = parts * span.cells().min((4.0 * length / detail.min(0.1)).ceil() as usize);
                let inner = (1..count).map(|line| line as f64 / count as f64);
                lines.extend(inner.map(|t| span.ends[0] + length * (uniform * t + (1.0 - uniform) * span.graded(t))));
                lines.push(span.ends[1]);
            }
            let end = lines[lines.len() - 1];
            lines.retain(|line| end - line > closest);
            lines.dedup_by(|later, earlier| *later - *earlier <= closest);
            lines.push(end);
            lines
        })
    }
}

/// Whether A changes by a good part within a short way across the seam at `place`.
fn is_sharp(slice: &Slice, axis: usize, place: f64, others: &[f64]) -> Result<bool> {
    let height = slice.size()[1 - axis];
    let beside = others.iter().chain(&[0.0]).flat_map(|seam| [seam - 1e-7, seam + 1e-7]);
    let lines = scattered(24).map(|t| t * height).chain(beside);
    let points = lines.flat_map(|across| [-3e-4, -3e-9, 3e-9, 3e-4].map(|step| on_line(axis, place + step, across)));
    let values = slice.sample(&Vec::from_iter(points))?;
    let differ =
        |pair: &[Matrix]| pair[0].error_against(pair[1]) + pair[0].inverse().error_against(pair[1].inverse()) > 0.05;
    Ok(values.chunks(4).any(|line| line.windows(2).any(differ)))
}
