//! Looks between the samples of a formula for A, by interval arithmetic: no layer is too thin for it, and no peak too narrow.

use super::FormulaMaterial;
use crate::error::Result;
use crate::formula::{Encloser, Place};
use crate::matrix::Matrix;
use std::collections::VecDeque;

/// A relative change of A that is lost in the rounding of any solve.
const NEGLIGIBLE: f64 = 1e-13;
/// What a relative change counts for where intervals cannot bound it, as when they cannot show that A is positive.
const UNBOUNDED: f64 = 1e12;

pub(crate) struct Magnifier {
    formulas: FormulaMaterial,
    encloser: Encloser,
}

/// What samples of a patch may miss.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unseen {
    /// Whether A may jump or kink there.
    pub breaks: bool,
    /// The most by which A, or its inverse, may differ from what samples show, relative to that.
    pub change: f64,
    /// The same for an entry of A, not relative.
    pub size: f64,
}

impl Unseen {
    pub fn is_nothing(self) -> bool {
        self.change <= NEGLIGIBLE
    }
}

/// Of a segment. Places on it go from 0 to 1.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    /// In order. Between two neighbours, A is smooth, and slow enough for a few samples to show it.
    pub stations: Vec<f64>,
    /// The mean over the segment of the relative change that samples may still miss, because the scan ran out of work.
    pub doubt: f64,
}

/// The place that is a share `t` of the way along a segment.
pub(crate) fn along([from, to]: [Place; 2], t: f64) -> Place {
    std::array::from_fn(|k| from[k] + t * (to[k] - from[k]))
}

impl Magnifier {
    pub fn new(formulas: &FormulaMaterial) -> Self {
        Self { encloser: Encloser::new(&formulas.entries), formulas: formulas.clone() }
    }

    /// A at places whose y is in the period.
    pub fn sample(&self, places: &[Place]) -> Result<Vec<Matrix>> {
        let (x, y): (Vec<_>, Vec<_>) = places.iter().map(|&[x1, x2, y1, y2]| ([x1, x2], [y1, y2])).unzip();
        let mut values = vec![[0.0; 4]; places.len()];
        self.formulas.sample(&x, &y, &mut values)?;
        Ok(values.into_iter().map(Matrix::from_entries).collect())
    }

    /// How many operations one patch costs.
    pub fn operations(&self) -> usize {
        self.encloser.operations()
    }

    /// Over a convex patch within one period.
    pub fn over(&self, corners: [Place; 4]) -> Unseen {
        let entries = self.encloser.over(corners);
        let [a11, a12, a21, a22] = entries.map(|entry| entry.range);
        // Where A comes close to zero, its inverse has a narrow peak.
        let dips = [a11, a22].into_iter().filter(|range| !range.stays_clear_of_zero()).map(|range| range.width());
        let unseen = entries.iter().map(|entry| entry.unseen).chain(dips).fold(0.0, f64::max);
        if unseen == 0.0 {
            return Unseen { breaks: false, change: 0.0, size: 0.0 };
        }
        let shear = (a12 + a21).abs().high / 2.0;
        let softest = if shear == 0.0 {
            a11.low.min(a22.low)
        } else {
            Matrix([[a11.low, shear], [shear, a22.low]]).eigenvalues()[0]
        };
        let change = if softest > 0.0 { (unseen / softest).min(UNBOUNDED) } else { UNBOUNDED };
        Unseen { breaks: entries.iter().any(|entry| entry.breaks), change, size: unseen }
    }

    /// Halves the parts of a segment within one period until samples miss nothing in any. It spends at most `work`
    /// operations, and takes those off.
    pub fn scan(&self, segment: [Place; 2], work: &mut usize) -> Scan {
        // A shorter part has no place between its ends that rounding tells from them.
        let extent = (0..4).map(|k| (segment[1][k] - segment[0][k]).abs()).fold(0.0, f64::max);
        let shortest = f64::EPSILON / extent.min(1.0);
        let mut scan = Scan::default();
        // The widest parts go first, so that work runs out evenly.
        let mut open = VecDeque::from([[0.0, 1.0]]);
        while let Some([from, to]) = open.pop_front() {
            let [start, end] = [from, to].map(|t| along(segment, t));
            let unseen = self.over([start, start, end, end]);
            let middle = f64::midpoint(from, to);
            *work = work.saturating_sub(self.operations());
            if unseen.is_nothing() {
                // A kink changes A by less and less as it is approached.
                scan.stations.extend(unseen.breaks.then_some(middle));
            } else if to - from <= shortest {
                scan.stations.push(middle);
            } else if *work == 0 {
                scan.stations.push(middle);
                scan.doubt += (to - from) * unseen.change;
            } else {
                // A break needs one station, not one for each step towards it.
                scan.stations.extend((!unseen.breaks).then_some(middle));
                open.extend([[from, middle], [middle, to]]);
            }
        }
        scan.stations.sort_by(f64::total_cmp);
        scan.stations.dedup_by(|later, earlier| *later - *earlier <= 16.0 * shortest);
        scan
    }
}
