//! Equal discs at random places in a period, none too near another.

use super::{Outline, Shape};
use crate::error::{Error, Result, brief};
use crate::formula::Expression;
use crate::mesh::{Point, dot, minus};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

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

    /// Scatters the centres, then pushes apart those that are too close. None if they find no room.
    ///
    /// A saved problem must give the same discs in every release and on every machine, so the generator is written out,
    /// and only operations that round alike everywhere are used.
    fn centers(&self) -> Option<Vec<Point>> {
        const MOST_SWEEPS: usize = 2000;
        /// No discs fill more of the plane.
        const DENSEST: f64 = 0.907;
        if self.fraction * (1.0 + self.gap) * (1.0 + self.gap) > DENSEST {
            return None;
        }
        let mut state = self.seed;
        // Steele, Lea and Flood's SplitMix64.
        let mut uniform = || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            ((mixed ^ (mixed >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
        };
        let mut centers: Vec<Point> = (0..self.count).map(|_| [uniform(), uniform()]).collect();
        let least = 2.0 * self.radius() * (1.0 + self.gap);
        // Wider than that, a disc is too near its own copy.
        (least <= 1.0 && (0..MOST_SWEEPS).any(|_| !push_apart(&mut centers, least))).then_some(centers)
    }
}

/// Says whether any two were closer than `least`.
fn push_apart(centers: &mut [Point], least: f64) -> bool {
    centers.iter_mut().for_each(|center| *center = center.map(|coordinate| coordinate - coordinate.floor()));
    centers.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (before, mut moved) = (centers.to_vec(), false);
    for i in 0..centers.len() {
        let ahead = (i + 1..i + centers.len()).map(|j| j % before.len());
        for j in ahead.take_while(|&j| (before[j][0] - before[i][0]).rem_euclid(1.0) < least) {
            let apart = minus(centers[j], centers[i]).map(|part| part - part.round());
            let length = dot(apart, apart).sqrt();
            if length < least {
                // A little more than is needed, or the pushing would never end.
                let push = apart.map(|part| part * (1.005 * least / length - 1.0) / 2.0);
                (centers[i], centers[j]) = (minus(centers[i], push), minus(centers[j], push.map(|part| -part)));
                moved = true;
            }
        }
    }
    moved
}
