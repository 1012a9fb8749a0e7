//! Equal spheres at random places in a period, none too near another.

use super::{Body, Shape, SpatialPoint};
use crate::chance::Chance;
use crate::error::{Error, Result, brief};
use crate::material::Packing;
use std::f64::consts::PI;

/// Spheres that are pushed apart at random jam at about this share of the period.
const DENSEST: f64 = 0.62;
const MOST_SWEEPS: usize = 2000;

/// Scatters the centres, then pushes apart those that are too close, by operations that round alike everywhere.
pub(crate) fn spheres(packing: &Packing, start: f64) -> Result<Vec<Shape>> {
    let radius = cube_root(3.0 * packing.fraction / (4.0 * PI * packing.count as f64));
    let least = 2.0 * radius * (1.0 + packing.gap);
    let most = DENSEST / (1.0 + packing.gap).powi(3);
    let mut chance = Chance::new(packing.seed);
    let mut centers = Vec::from_iter((0..packing.count).map(|_| [0; 3].map(|_| chance.uniform())));
    if least > 1.0 || packing.fraction > most || (0..MOST_SWEEPS).all(|_| push_apart(&mut centers, least)) {
        let message = format!(
            "the spheres find no room; with this `gap`, {} fits unless they are very few",
            brief((95.0 * most).floor() / 100.0)
        );
        return Err(Error::refused("material.packing.fraction", message));
    }
    let sphere = |center: SpatialPoint| Shape {
        center: center.map(|own| start + own),
        body: Body::Sphere { radius },
        phase: packing.phase as u8,
    };
    Ok(centers.into_iter().map(sphere).collect())
}

/// By Newton's steps from above, since the library's root differs between machines in its last bit.
fn cube_root(number: f64) -> f64 {
    const STEPS: usize = 80;
    if number == 0.0 {
        0.0
    } else {
        (0..STEPS).fold(number.max(1.0), |root, _| (2.0 * root + number / (root * root)) / 3.0)
    }
}

/// Says whether any two were closer than `least`. The order in which pairs are taken decides where they end.
#[inline(never)]
fn push_apart(centers: &mut [SpatialPoint], least: f64) -> bool {
    /// A pair is pushed this many times as far as would part it, which parts them all much sooner.
    const OVERSHOOT: f64 = 1.5;
    /// Of `least`: what is added to that, so that the last overlaps end.
    const CLEARANCE: f64 = 1e-3;
    let side = (least.recip() as usize).clamp(1, 32);
    let place = |center: SpatialPoint| center.map(|own| ((own * side as f64) as usize).min(side - 1));
    let mut boxes = vec![Vec::new(); side.pow(3)];
    for (index, center) in centers.iter_mut().enumerate() {
        *center = center.map(|own| own - own.floor());
        let [x, y, z] = place(*center);
        boxes[(z * side + y) * side + x].push(index);
    }
    let places = Vec::from_iter(centers.iter().copied().map(place));
    let reach = side.min(3);
    let mut has_pushed = false;
    for (first, own) in places.into_iter().enumerate() {
        for step in 0..reach.pow(3) {
            let [x, y, z] = [0, 1, 2].map(|axis| (own[axis] + side - 1 + step / reach.pow(axis as u32) % reach) % side);
            for &second in boxes[(z * side + y) * side + x].iter().filter(|&&second| second > first) {
                let between =
                    [0, 1, 2].map(|axis| centers[second][axis] - centers[first][axis]).map(|own| own - own.round());
                let distance = between.iter().map(|own| own * own).sum::<f64>().sqrt();
                if distance < least {
                    let share = (OVERSHOOT * (least - distance) + CLEARANCE * least) / (2.0 * distance);
                    centers[first] = [0, 1, 2].map(|axis| centers[first][axis] - share * between[axis]);
                    centers[second] = [0, 1, 2].map(|axis| centers[second][axis] + share * between[axis]);
                    has_pushed = true;
                }
            }
        }
    }
    has_pushed
}
