//! Solid shapes. Lengths are in periods.

use super::SpatialPoint;
use super::implicit::Implicit;
use crate::formula::{Expression, Program};
use crate::mesh::Point;
use crate::physics::Direction;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shape {
    pub(crate) center: SpatialPoint,
    pub(crate) body: Body,
    pub(crate) phase: u8,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Body {
    Sphere {
        radius: f64,
    },
    /// Turned about x₃ by an angle with this sine and cosine.
    Box {
        sides: [f64; 3],
        turn: (f64, f64),
    },
    /// Its axis has unit length.
    Cylinder {
        radius: f64,
        axis: Direction,
        length: f64,
    },
    /// The points of the period at which a condition holds.
    Region(Box<(Program, Point, Implicit)>),
}

impl Body {
    pub(crate) fn region(condition: Expression, x: Point) -> Self {
        let condition = [condition];
        Self::Region(Box::new((Program::compile(&condition), x, Implicit::new(&condition, x))))
    }
}

fn length(vector: [f64; 3]) -> f64 {
    (vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]).sqrt()
}

/// From a box, for a point that is so far beyond its faces along each axis.
fn from_box(beyond: [f64; 3]) -> f64 {
    length(beyond.map(|part| part.max(0.0))) + beyond[0].max(beyond[1]).max(beyond[2]).min(0.0)
}

impl Shape {
    pub(crate) fn implicit(&self) -> Option<&Implicit> {
        if let Body::Region(region) = &self.body { Some(&region.2) } else { None }
    }

    /// The least and the greatest corner of a box round it. A region has none.
    pub(crate) fn bounds(&self) -> [SpatialPoint; 2] {
        let reach = match self.body {
            Body::Sphere { radius } => [radius; 3],
            Body::Box { sides: [a, b, c], turn: (sine, cosine) } => {
                [a * cosine.abs() + b * sine.abs(), a * sine.abs() + b * cosine.abs(), c].map(|extent| extent / 2.0)
            }
            Body::Cylinder { radius, axis, length } => {
                axis.map(|part| length / 2.0 * part.abs() + radius * (1.0 - part * part).max(0.0).sqrt())
            }
            Body::Region(_) => [0.0; 3],
        };
        [-1.0, 1.0].map(|sign| [0, 1, 2].map(|axis| self.center[axis] + sign * reach[axis]))
    }

    /// Its least extent in any direction, as far as that is known.
    pub(crate) fn thickness(&self) -> f64 {
        match self.body {
            Body::Sphere { radius } => 2.0 * radius,
            Body::Box { sides: [a, b, c], .. } => a.min(b).min(c),
            Body::Cylinder { radius, length, .. } => length.min(2.0 * radius),
            Body::Region(_) => f64::INFINITY,
        }
    }

    /// From its surface, and negative within. A region has none.
    pub(crate) fn distance(&self, point: SpatialPoint) -> f64 {
        let offset = [0, 1, 2].map(|axis| point[axis] - self.center[axis]);
        match self.body {
            Body::Sphere { radius } => length(offset) - radius,
            Body::Box { sides, turn: (sine, cosine) } => {
                let own = [cosine * offset[0] + sine * offset[1], cosine * offset[1] - sine * offset[0], offset[2]];
                from_box([0, 1, 2].map(|axis| own[axis].abs() - sides[axis] / 2.0))
            }
            Body::Cylinder { radius, axis, length: whole } => {
                let along = offset[0] * axis[0] + offset[1] * axis[1] + offset[2] * axis[2];
                let across = length([0, 1, 2].map(|own| offset[own] - along * axis[own]));
                from_box([across - radius, along.abs() - whole / 2.0, f64::NEG_INFINITY])
            }
            Body::Region(_) => f64::NAN,
        }
    }

    pub(crate) fn contains(&self, points: &[SpatialPoint]) -> Vec<bool> {
        let Body::Region(region) = &self.body else {
            return points.iter().map(|&point| self.distance(point) < 0.0).collect();
        };
        let mut truths = vec![0.0; points.len()];
        region.0.evaluate_in_space(region.1, points, &mut truths);
        truths.into_iter().map(|truth| truth.abs() > 0.0).collect()
    }

    /// Of its surface, among these `points` of a small cube.
    pub(crate) fn normal(&self, points: &[SpatialPoint]) -> Option<Direction> {
        if let Some(implicit) = self.implicit() {
            return implicit.pieces(points).1;
        }
        // It is taken at the surface itself, since across a thin plate the distance falls and rises again.
        const STEP: f64 = 1e-7;
        let nearest =
            points.iter().map(|&point| (self.distance(point), point)).min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?.1;
        let moved = |axis: usize, step: f64| {
            self.distance([0, 1, 2].map(|own| nearest[own] + if own == axis { step } else { 0.0 }))
        };
        Some([0, 1, 2].map(|axis| (moved(axis, STEP) - moved(axis, -STEP)) / STEP))
            .filter(|&normal| length(normal) > 0.0)
    }
}
