//! Equal discs at random places in a period, none too near another.

use super::{Outline, Shape};
use crate::chance::Chance;
use crate::error::{Error, Result, brief};
use crate::formula::Expression;
use crate::mesh::{Point, dot, minus};
use crate::sorting::Sorting;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Packing {
    pub count: usize,
    /// Of the period's area.
    pub fraction: f64,
    /// The least distance between two discs, in diameters.
    pub gap: f64,
    pub seed: u64,
    pub phase: u32,
}

impl Packing {
    pub(super) fn discs(&self) -> Result<Vec<Shape>> {
        let centers = self.centers().ok_or_else(|| {
            let most = brief((70.0 / (1.0 + self.gap).powi(2)).floor() / 100.0);
            let message = format!("the discs find no room; with this `gap`, {most} fits unless they are very few");
            Error::refused("material.packing.fraction", message)
        })?;
        let disc = |center: Point| Shape {
            center: center.map(Expression::constant),
            angle: Expression::constant(0.0),
            outline: Outline::Ellipse([self.radius(); 2].map(Expression::constant)),
            phase: self.phase,
            path: "material.packing".into(),
        };
        Ok(centers.into_iter().map(disc).collect())
    }

    fn radius(&self) -> f64 {
        (self.fraction / (PI * self.count as f64)).sqrt()
    }

    /// The share of the period beyond which discs, with their gaps, are not worth pushing.
    ///
    /// A few may fall into one crystal, and no discs fill more of the plane than that. Thousands form many grains, and
    /// jam: in seeded trials none found room at 0.85, and at these limits the last sweep still met more overlaps than
    /// there were discs.
    fn densest(&self) -> f64 {
        match self.count {
            ..2000 => 0.907,
            2000..5000 => 0.87,
            5000.. => 0.855,
        }
    }

    /// Scatters the centres, then pushes apart those that are too close. None if they find no room.
    ///
    /// A saved problem must give the same discs in every release and on every machine, so only operations that round alike everywhere are used.
    fn centers(&self) -> Option<Vec<Point>> {
        const MOST_SWEEPS: usize = 2000;
        if self.fraction * (1.0 + self.gap) * (1.0 + self.gap) > self.densest() {
            return None;
        }
        let mut chance = Chance::new(self.seed);
        let mut centers: Vec<Point> = (0..self.count).map(|_| [chance.uniform(), chance.uniform()]).collect();
        let least = 2.0 * self.radius() * (1.0 + self.gap);
        // Wider than that, a disc is too near its own copy.
        (least <= 1.0 && (0..MOST_SWEEPS).any(|_| !push_apart(&mut centers, least))).then_some(centers)
    }
}

/// Says whether any two were closer than `least`.
///
/// The discs are taken from left to right, each with those that began the sweep less than `least` to its right. This
/// order decides where they end, and so must be kept.
// A wasm engine moves to optimised code only between calls.
#[inline(never)]
fn push_apart(centers: &mut [Point], least: f64) -> bool {
    centers.iter_mut().for_each(|center| *center = center.map(|coordinate| coordinate - coordinate.floor()));
    centers.sort_by_number(|center| center[0]);
    let count = centers.len();
    let abscissas = Vec::from_iter(centers.iter().map(|center| center[0]));
    let mut heights = Heights::new(centers, least);
    let mut moved = false;
    // An index beyond the count is that of a disc in the next period.
    let mut strip_end = 0;
    for i in 0..count {
        strip_end = strip_end.max(i + 1);
        while strip_end < i + count && (abscissas[strip_end % count] - abscissas[i]).rem_euclid(1.0) < least {
            strip_end += 1;
        }
        let mut strip = i + 1..strip_end;
        while let Some(near) = heights.first_near(i, strip.clone()) {
            strip.start = near + 1;
            let j = near % count;
            let apart = minus(centers[j], centers[i]).map(|part| part - part.round());
            let length = dot(apart, apart).sqrt();
            if length < least {
                // A little more than is needed, or the pushing would never end.
                let push = apart.map(|part| part * (1.005 * least / length - 1.0) / 2.0);
                centers[i] = minus(centers[i], push);
                centers[j] = minus(centers[j], push.map(|part| -part));
                heights.set(i, centers[i]);
                heights.set(j, centers[j]);
                moved = true;
            }
        }
    }
    moved
}

/// The discs' second coordinates as integers that wrap round with the period. Nearly all the discs of a strip are too
/// far above or below each other to touch, and one subtraction of these shows it.
struct Heights {
    /// For two periods side by side.
    levels: Vec<u32>,
    /// Discs whose levels differ by more cannot be too close.
    reach: u32,
}

impl Heights {
    const LEVELS: f64 = (1_u64 << u32::BITS) as f64;

    fn new(centers: &[Point], least: f64) -> Self {
        /// Each of two levels is rounded by less than one.
        const ROUNDING: f64 = 4.0;
        let levels = centers.iter().chain(centers).map(|&center| Self::level(center)).collect();
        Self { levels, reach: (least * Self::LEVELS + ROUNDING) as u32 }
    }

    fn level(center: Point) -> u32 {
        (center[1] * Self::LEVELS) as i64 as u32
    }

    fn set(&mut self, disc: usize, center: Point) {
        let copy = disc + self.levels.len() / 2;
        self.levels[disc] = Self::level(center);
        self.levels[copy] = Self::level(center);
    }

    fn first_near(&self, disc: usize, among: Range<usize>) -> Option<usize> {
        let lowest = self.levels[disc].wrapping_sub(self.reach);
        let span = self.reach.saturating_mul(2);
        let place = self.levels[among.clone()].iter().position(|level| level.wrapping_sub(lowest) <= span)?;
        Some(among.start + place)
    }
}
