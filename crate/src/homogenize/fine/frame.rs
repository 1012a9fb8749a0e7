//! From a mesh's coordinates to the slow variable x and the fast variable y.

use crate::material::{Axis, Material};
use crate::mesh::{Placement, Point};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub placement: Placement,
    /// The x at which A is taken everywhere, if the slow variable is frozen.
    pub frozen: Option<Point>,
    /// x/ε at the mesh's origin, less whole periods.
    pub phase: Point,
    /// The mesh's unit over ε.
    pub step: f64,
}

impl Frame {
    /// x/ε less whole periods, rounded so that points a whole number of periods apart get the same bits.
    pub fn phase_of(x: Point, epsilon: f64, material: &Material) -> Point {
        const STEPS: f64 = (1_u64 << 40) as f64;
        if !material.is_periodic() {
            return x.map(|coordinate| coordinate / epsilon);
        }
        [0, 1].map(|axis| {
            let period = material.period()[axis];
            let periods = x[axis] / epsilon / period;
            period * (((periods - periods.floor()) * STEPS).round() / STEPS).fract()
        })
    }

    pub fn slow(&self, point: Point) -> Point {
        self.frozen.unwrap_or_else(|| self.placement.place(point))
    }

    pub fn fast(&self, point: Point, material: &Material) -> Point {
        [0, 1].map(|axis| material.wrap(axis, self.phase[axis] + self.step * point[axis]))
    }

    /// x and y along one axis of a grid of `count` squares, at the `offsets` within each square in turn.
    pub fn axis(&self, axis: usize, count: usize, spacing: f64, offsets: &[f64], material: &Material) -> Axis {
        // The index is reduced first, or equal periods would differ in their last bits.
        let periods = |squares: usize| squares as f64 * spacing * self.step / material.period()[axis];
        let is_whole = |periods: f64| (periods - periods.round()).abs() < 1e-13 * periods;
        let repeat = (1..count).find(|&squares| material.is_periodic() && is_whole(periods(squares))).unwrap_or(count);
        let mut stations = Axis::default();
        for square in 0..count {
            for offset in offsets {
                let [along, reduced] = [square, square % repeat].map(|square| square as f64 * spacing + offset);
                stations.x.push(self.slow([along; 2])[axis]);
                stations.y.push(material.wrap(axis, self.phase[axis] + self.step * reduced));
            }
        }
        stations
    }
}
