//! Materials in three dimensions: a formula, solid shapes or a volume of voxels, with a law for each phase.

mod implicit;
mod packing;
mod shape;
mod volume;

pub use implicit::Implicit;
pub(crate) use packing::spheres;
pub use shape::{Body, Shape};
pub use volume::{Labels, Volume};

use super::{FormulaMaterial, Origin};
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};

/// y1, y2 and y3.
pub type SpatialPoint = [f64; 3];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Geometry {
    /// The one phase fills the period, which is the unit cube.
    Formula,
    /// Later ones cover earlier ones, and phase 0 lies beneath.
    Shapes(Vec<Shape>),
    Volume(Volume),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spatial {
    pub(crate) physics: Physics,
    pub(crate) geometry: Geometry,
    /// Each with where it stands in the problem file. Those of shapes and of a volume are constant in y.
    pub(crate) laws: Vec<(FormulaMaterial, String)>,
    pub(crate) origin: Origin,
    /// Where the slow variable is taken.
    pub(crate) x: Point,
}

impl Spatial {
    /// The coefficient of each phase.
    pub(crate) fn tensors(&self) -> Result<Vec<Tensor>> {
        (0..self.laws.len()).map(|phase| Ok(self.sample_phase(phase, &[[0.0; 3]])?[0])).collect()
    }

    /// Of a formula.
    pub(crate) fn sample(&self, points: &[SpatialPoint]) -> Result<Vec<Tensor>> {
        self.sample_phase(0, points)
    }

    /// The same by rows, at each point in turn.
    pub(crate) fn by_rows(&self, phase: usize, points: &[SpatialPoint]) -> Result<Vec<f64>> {
        let (formulas, own_path) = &self.laws[phase];
        let mut entries = vec![0.0; points.len() * self.physics.strains().pow(2)];
        let located = |error| match error {
            Error::Refused { path, message, position } => Error::Refused {
                path: path.replacen(&format!("material.{}", self.physics.letter()), own_path, 1),
                message,
                position,
            },
            failure => failure,
        };
        formulas.law().map_or(Ok(()), |law| law.sample_in_space(self.x, points, &mut entries)).map_err(located)?;
        Ok(entries)
    }

    fn sample_phase(&self, phase: usize, points: &[SpatialPoint]) -> Result<Vec<Tensor>> {
        Ok(self.by_rows(phase, points)?.chunks(self.physics.strains().pow(2)).map(Tensor::from_entries).collect())
    }

    /// Points that fill the period evenly, and that no usual formula singles out.
    pub(crate) fn scattered(&self, count: usize) -> Vec<SpatialPoint> {
        /// The root of x⁴ = x + 1, whose powers make the evenest such sequence.
        const RATIO: f64 = 1.220_744_084_605_759_6;
        (1..=count)
            .map(|index| [1, 2, 3].map(|power| self.origin.start() + (index as f64 / RATIO.powi(power)).fract()))
            .collect()
    }

    /// A formula at such points, each with its share of the period.
    pub(crate) fn scattered_samples(&self) -> Result<Vec<(Tensor, f64)>> {
        const COUNT: usize = 1 << 12;
        Ok(self.sample(&self.scattered(COUNT))?.into_iter().map(|tensor| (tensor, 1.0 / COUNT as f64)).collect())
    }

    /// Where a formula breaks.
    pub(crate) fn implicit(&self) -> Implicit {
        Implicit::new(&self.laws[0].0.entries, self.x)
    }

    /// Whether a formula differs on opposite faces of the period.
    pub(crate) fn differs_across_faces(&self) -> Result<bool> {
        const PAIRS: usize = 48;
        let on_face = |end: f64| {
            let mut points = self.scattered(PAIRS);
            points.iter_mut().enumerate().for_each(|(index, point)| point[index % 3] = self.origin.start() + end);
            self.sample(&points)
        };
        Ok(on_face(0.0)?.into_iter().zip(on_face(1.0)?).any(|(near, far)| near.error_against(far) > 1e-9))
    }

    /// Whether it is a formula with no operation that can jump.
    pub(crate) fn is_continuous(&self) -> bool {
        matches!(self.geometry, Geometry::Formula) && !self.laws[0].0.entries.iter().any(Expression::may_jump_in_y)
    }

    /// The same, with no jump from one period to the next either.
    pub(crate) fn is_smooth(&self) -> Result<bool> {
        Ok(self.is_continuous() && !self.differs_across_faces()?)
    }

    pub(crate) fn volume(&self) -> Option<&Volume> {
        if let Geometry::Volume(volume) = &self.geometry { Some(volume) } else { None }
    }
}
