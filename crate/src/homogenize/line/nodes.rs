//! Meshes of (0, 1) with a node at each jump, graded into the layers there and at the ends.

use crate::error::Result;

/// Points closer than this, in units of the widest element, are one.
const CLOSEST: f64 = 1e-8;

/// What a scan of a function over (0, 1) found.
pub struct Survey {
    pub jumps: Vec<f64>,
    pub least: f64,
    pub most: f64,
}

impl Survey {
    /// Halves each of `steps` intervals for as long as the change across it stays within one half.
    pub fn of(function: impl Fn(&[f64]) -> Result<Vec<f64>>, steps: usize) -> Result<Self> {
        // Out of step with round numbers, at which formulas such as y1/abs(y1) have no value.
        const SHIFT: f64 = 0.381_966_011;
        const HALVINGS: usize = 32;
        let inner = (0..steps).map(|step| step as f64 + SHIFT);
        let places = [1e-6].into_iter().chain(inner).chain([steps as f64 - 1e-6]);
        let points: Vec<f64> = places.map(|place| place / steps as f64).collect();
        let values = function(&points)?;
        let change = |[(_, left), (_, right)]: [(f64, f64); 2]| (right - left).abs();
        let mut open: Vec<_> = (0..=steps).map(|i| [i, i + 1].map(|end| (points[end], values[end]))).collect();
        open.retain(|&ends| change(ends) > 1e-9 * ends[0].1.abs());
        for _ in 0..HALVINGS {
            let middles: Vec<f64> = open.iter().map(|ends| ends[0].0.midpoint(ends[1].0)).collect();
            let mut middles = middles.iter().copied().zip(function(&middles)?);
            open.retain_mut(|ends| {
                let (whole, middle) = (change(*ends), middles.next().expect("a middle for each interval"));
                let (left, right) = ([ends[0], middle], [middle, ends[1]]);
                *ends = if change(left) > change(right) { left } else { right };
                change(*ends) > 0.75 * whole
            });
        }
        let extreme = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(values[0], pick);
        let jumps = open.iter().map(|ends| ends[0].0.midpoint(ends[1].0)).collect();
        Ok(Self { jumps, least: extreme(f64::min), most: extreme(f64::max) })
    }
}

pub struct Nodes {
    pub places: Vec<f64>,
    /// The nodes at which a stretch without jumps ends, in order.
    pub breaks: Vec<usize>,
    /// Zero if the layers are too thin to have any effect.
    pub iota: f64,
}

impl Nodes {
    /// No element is wider than 1/`elements`. A layer is ι/√a wide, for the a of the survey.
    pub fn new(Survey { mut jumps, least, most }: Survey, iota: f64, elements: usize) -> Self {
        let width = 1.0 / elements as f64;
        let closest = CLOSEST * width;
        let iota = if iota / least.sqrt() < 10.0 * closest { 0.0 } else { iota };
        let (thinnest, reach) = ((iota / most.sqrt()).max(closest), 16.0 * iota / least.sqrt());
        jumps.retain(|&jump| jump > closest && jump < 1.0 - closest);
        jumps.sort_by(f64::total_cmp);
        jumps.dedup_by(|jump, before| *jump - *before < closest);

        let mut nodes = Self { places: vec![0.0], breaks: Vec::new(), iota };
        let (mut start, mut depths) = (0.0, Vec::new());
        for end in jumps.into_iter().chain([1.0]) {
            let (mut depth, mut step) = (0.0, thinnest / 5.0);
            while depth < reach && step < width && depth + 1.5 * step < (end - start) / 2.0 {
                (depth, step) = (depth + step, 1.3 * step);
                depths.push(depth);
            }
            let between = end - start - 2.0 * depth;
            let count = (between / width - 1e-6).ceil().max(1.0);
            nodes.places.extend(depths.iter().map(|depth| start + depth));
            nodes.places.extend((1..count as usize).map(|i| start + depth + between * i as f64 / count));
            nodes.places.extend(depths.drain(..).rev().map(|depth| end - depth).chain([end]));
            nodes.breaks.push(nodes.places.len() - 1);
            start = end;
        }
        nodes
    }
}
