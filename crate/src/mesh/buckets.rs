//! Finding the few of many boxes that lie near a place.

use super::{Point, bounding_box};
use std::ops::RangeInclusive;

/// Boxes sorted into the squares of a uniform grid, by their index.
#[derive(Clone, Debug)]
pub struct Buckets {
    low: Point,
    width: f64,
    counts: [usize; 2],
    lists: Vec<Vec<u32>>,
}

impl Buckets {
    /// With about `crowd` boxes to a bucket, if they are small and evenly spread.
    pub fn new(boxes: impl ExactSizeIterator<Item = [Point; 2]> + Clone, crowd: usize) -> Self {
        let wanted = (boxes.len() / crowd).max(1) as f64;
        let [low, high] = boxes.clone().reduce(|a, b| bounding_box([a, b].as_flattened())).unwrap_or_default();
        let size = [0, 1].map(|axis| high[axis] - low[axis]);
        // Large boxes in small buckets would fill the memory.
        let covered: f64 = boxes.clone().map(|[low, high]| (high[0] - low[0]) * (high[1] - low[1])).sum();
        let width = ((size[0] * size[1]).max(covered / 8.0) / wanted).sqrt().max(size[0].max(size[1]) / wanted);
        let counts = size.map(|size| ((size / width).ceil() as usize).clamp(1, wanted as usize));
        let mut buckets = Self { low, width, counts, lists: vec![Vec::new(); counts[0] * counts[1]] };
        for (index, bounds) in (0..).zip(boxes) {
            let [columns, rows] = buckets.span(bounds, 0);
            rows.for_each(|row| columns.clone().for_each(|column| buckets.lists[row * counts[0] + column].push(index)));
        }
        buckets
    }

    fn span(&self, bounds: [Point; 2], reach: usize) -> [RangeInclusive<usize>; 2] {
        [0, 1].map(|axis| {
            let last = self.counts[axis] - 1;
            let [from, to] = bounds.map(|corner| (((corner[axis] - self.low[axis]) / self.width) as usize).min(last));
            from.saturating_sub(reach)..=(to + reach).min(last)
        })
    }

    /// Every box that meets `bounds`, among others up to `reach` more buckets away. Some come more than once.
    pub fn near(&self, bounds: [Point; 2], reach: usize) -> impl Iterator<Item = usize> {
        let [columns, rows] = self.span(bounds, reach);
        let lists = rows.flat_map(move |row| &self.lists[row * self.counts[0]..][columns.clone()]);
        lists.flatten().map(|&index| index as usize)
    }

    /// Each two boxes that meet, the earlier first.
    pub fn pairs(boxes: &[[Point; 2]]) -> impl Iterator<Item = [usize; 2]> {
        let buckets = Self::new(boxes.iter().copied(), 1);
        (0..boxes.len()).flat_map(move |second| {
            let meets = |&first: &usize| first < second && overlap(boxes[first], boxes[second]);
            let mut firsts: Vec<_> = buckets.near(boxes[second], 0).filter(meets).collect();
            firsts.sort_unstable();
            firsts.dedup();
            firsts.into_iter().map(move |first| [first, second])
        })
    }
}

pub fn overlap(a: [Point; 2], b: [Point; 2]) -> bool {
    (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
}
