//! Guesses an image's phases.

use super::picture::{Coloring, Crop, Picture, Pixel};
use super::{Color, Key};
use crate::sorting::Sorting;

/// An image with no more colours than this is taken to be segmented already.
pub(in crate::import) const FEW: usize = 8;
const MOST_SAMPLES: usize = 1 << 16;

impl Picture {
    /// Those of [`Self::propose`], or the two sides of a threshold if that is what parts them.
    pub(crate) fn likely_phases(&self, crop: Crop, count: Option<usize>) -> Vec<Key> {
        let proposed = self.propose(crop, count);
        self.threshold_between(crop, &proposed).map_or(proposed, |threshold| self.split_at_level(threshold))
    }

    /// Whether eight bits of colour may not tell its samples apart.
    pub(super) fn is_deep_grey(&self) -> bool {
        self.bits > 8 && matches!(self.coloring, Coloring::Grey(_))
    }

    fn key(&self, pixel: Pixel) -> Key {
        if self.is_deep_grey() {
            Key::Value(pixel.value)
        } else {
            Key::Color(Color(pixel.color.map(|part| part.round() as u8)))
        }
    }

    /// Whether it has only a few colours.
    pub(super) fn is_segmented(&self, crop: Crop) -> bool {
        let mut distinct = Vec::new();
        self.rows(crop).flatten().map(|pixel| self.key(pixel)).all(|key| {
            if !distinct.contains(&key) {
                distinct.push(key);
            }
            distinct.len() <= FEW
        })
    }

    /// From dark to light: the image's colours if they are few, and else the means of its `count` clusters, by default two.
    pub fn propose(&self, crop: Crop, count: Option<usize>) -> Vec<Key> {
        let (mut distinct, mut samples) = (Vec::<Pixel>::new(), Vec::new());
        // Odd, so that it does not fall in step with the usual widths.
        let step = (crop[2] * crop[3] / MOST_SAMPLES) | 1;
        for (index, pixel) in self.rows(crop).flatten().filter(|pixel| pixel.grey().is_finite()).enumerate() {
            if distinct.len() <= FEW && distinct.iter().all(|&known| self.key(known) != self.key(pixel)) {
                distinct.push(pixel);
            }
            samples.extend((index % step == 0).then_some(pixel));
        }
        let is_segmented = distinct.len() <= FEW.min(count.unwrap_or(FEW));
        let mut means = if is_segmented { distinct } else { clusters(&samples, count.unwrap_or(2).clamp(1, FEW)) };
        means.sort_by_number(|mean| mean.grey());
        let mut keys = Vec::from_iter(means.into_iter().map(|mean| self.key(mean)));
        keys.dedup();
        keys
    }

    /// Two phases that part the pixels whose grey, from 0 to 255, is at most `threshold` from those above it.
    pub fn split_at(&self, threshold: u8) -> Vec<Key> {
        let (below, reach) = (threshold.min(254), threshold.min(254 - threshold.min(254)));
        let key = |grey: u8| {
            let [black, white] = if let Coloring::Grey(ends) = self.coloring { ends } else { [0.0; 2] };
            self.key(Pixel { color: [grey.into(); 3], value: black + (white - black) * f64::from(grey) / 255.0 })
        };
        vec![key(below - reach), key(below + 1 + reach)]
    }
}

/// Lloyd's k-means, from colours that lie far apart. For two clusters of greys, it finds Otsu's threshold or a local one.
fn clusters(samples: &[Pixel], count: usize) -> Vec<Pixel> {
    let distance = |a: &Pixel, b: &Pixel| (0..3).map(|k| (a.color[k] - b.color[k]).powi(2)).sum::<f64>();
    let mean = |members: &[Pixel]| {
        let of = |part: &dyn Fn(&Pixel) -> f64| members.iter().map(part).sum::<f64>() / members.len() as f64;
        Pixel { color: [0, 1, 2].map(|k| of(&|pixel| pixel.color[k])), value: of(&|pixel| pixel.value) }
    };
    let nearest = |means: &[Pixel], pixel: &Pixel| {
        means.iter().map(|mean| distance(mean, pixel)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a mean")
    };
    let mut means = vec![mean(samples)];
    for _ in 1..count {
        // Not the very farthest, which may be a stray pixel.
        let mut ranked = Vec::from_iter(samples.iter().map(|pixel| (nearest(&means, pixel).1, *pixel)));
        means.push(ranked.select_nth_unstable_by(samples.len() / 200, |a, b| b.0.total_cmp(&a.0)).1.1);
        for _ in 0..12 {
            let mut members = vec![Vec::new(); means.len()];
            samples.iter().for_each(|pixel| members[nearest(&means, pixel).0].push(*pixel));
            means = members.iter().filter(|members| !members.is_empty()).map(|members| mean(members)).collect();
        }
    }
    means
}
