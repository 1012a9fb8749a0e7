//! A material whose period is a picture: each pixel is an exact rectangle of one phase.

use super::{FormulaMaterial, Origin};
use crate::error::{Error, Result};
use crate::formula::Variable;
use crate::import::image::PhaseMap;
use crate::matrix::Matrix;
use crate::mesh::{Grid, Point};
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ImageMaterial {
    pub map: Arc<PhaseMap>,
    /// In x alone.
    pub(super) phases: Vec<FormulaMaterial>,
    pub(super) origin: Origin,
    /// Along each axis.
    pub(super) varies: [bool; 2],
    /// A pixel's height over its width.
    pixel_aspect: f64,
    /// The picture of which this is the four reflections, if it is that.
    original: Option<Arc<Self>>,
    /// For each phase, the one that the user listed. They differ only for the reflections of an anisotropic phase.
    pub(super) listed: Vec<usize>,
}

impl ImageMaterial {
    /// Refuses a phase that is the same for all x, and unsound.
    pub fn new(map: Arc<PhaseMap>, phases: Vec<FormulaMaterial>, origin: Origin) -> Result<Self> {
        (0..).zip(&phases).try_for_each(|(index, phase)| phase.spot_check().map_err(|error| in_phase(error, index)))?;
        let listed = (0..phases.len()).collect();
        Ok(Self { varies: map.varies(), map, phases, origin, pixel_aspect: 1.0, original: None, listed })
    }

    /// The same picture with pixels of this width and height, of which only the ratio matters.
    pub(crate) fn with_spacing(self, [width, height]: Point) -> Self {
        Self { pixel_aspect: height / width, ..self }
    }

    /// The period that is made of this picture, at the upper left, and its three reflections.
    pub(crate) fn mirrored(self) -> Result<Self> {
        let refusal = |message: String| Error::refused("material.tiling", message);
        let mut phases = self.phases.clone();
        let mut listed = self.listed.clone();
        let mut labels = [const { Vec::new() }; 4];
        for (labels, flipped) in labels.iter_mut().zip([[false, false], [true, false], [false, true], [true, true]]) {
            for (index, phase) in self.phases.iter().enumerate() {
                let reflected = phase.reflected(flipped);
                let is_same =
                    |other: &usize| listed[*other] == index && phases[*other].coefficient() == reflected.coefficient();
                let label = (0..phases.len()).find(is_same).unwrap_or(phases.len());
                if label == phases.len() {
                    phases.push(reflected);
                    listed.push(index);
                }
                labels.push(
                    u8::try_from(label)
                        .map_err(|_| refusal("with their reflections, there are over 256 phases".into()))?,
                );
            }
        }
        let most = usize::from(u16::MAX) / 2;
        let map = self
            .map
            .mirrored(&labels)
            .ok_or_else(|| refusal(format!("a mirrored picture has at most {most} columns")))?;
        Ok(Self { map: Arc::new(map), phases, listed, original: Some(Arc::new(self.clone())), ..self })
    }

    /// The picture as the user gave it, without any reflections.
    pub(crate) fn picture(&self) -> &Self {
        self.original.as_deref().unwrap_or(self)
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.original.is_some()
    }

    /// A pixel's width and height in units of ε, which is the period's width.
    pub(crate) fn pixel(&self) -> Point {
        [1.0, self.pixel_aspect].map(|side| side / self.map.columns as f64)
    }

    pub(crate) fn physics(&self) -> Physics {
        self.phases.first().map_or(Physics::SCALAR, FormulaMaterial::physics)
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.phases.iter().all(FormulaMaterial::is_symmetric)
    }

    pub(super) fn depends_on(&self, variable: Variable) -> bool {
        match variable {
            Variable::Y1 => self.varies[0],
            Variable::Y2 => self.varies[1],
            _ => self.phases.iter().any(|phase| phase.depends_on(variable)),
        }
    }

    pub(crate) fn period(&self) -> Point {
        [1.0, self.pixel_aspect * self.map.rows() as f64 / self.map.columns as f64]
    }

    /// The fewest squares along the period's width that follow the columns, and are no higher than a pixel.
    pub(super) fn fewest_squares(&self) -> usize {
        self.map.columns * Grid::squares_in(1.0, self.pixel_aspect)
    }

    /// y in pixels from the picture's lower left corner.
    pub fn in_pixels(&self, y: Point) -> Point {
        let columns = self.map.columns as f64;
        let pixels_per_period = [columns, columns / self.pixel_aspect];
        [0, 1].map(|axis| y[axis] * pixels_per_period[axis] - self.origin.start() * self.map.size()[axis] as f64)
    }

    pub fn fractions(&self) -> Vec<f64> {
        self.map.fractions(self.phases.len())
    }

    pub fn phase(&self, index: usize, x: Point) -> Result<Matrix> {
        let mut value = [[0.0; 4]];
        self.phases[index].sample(&[x], &[x], &mut value).map_err(|error| in_phase(error, self.listed[index]))?;
        Ok(Matrix::from_entries(value[0]))
    }

    /// The coefficient of one phase by rows, at each x in turn.
    pub(super) fn sample_law(&self, index: usize, x: &[Point], out: &mut [f64]) -> Result<()> {
        self.phases[index].sample_law(x, x, out).map_err(|error| in_phase(error, self.listed[index]))
    }

    /// The coefficient of each phase, in any physics.
    pub(crate) fn tensors(&self, x: Point) -> Result<Vec<Tensor>> {
        let tensor = |(index, phase): (usize, &FormulaMaterial)| {
            let mut entries = vec![0.0; phase.physics().strains().pow(2)];
            self.sample_law(index, &[x], &mut entries).map(|()| Tensor::from_entries(&entries))
        };
        self.phases.iter().enumerate().map(tensor).collect()
    }

    pub(super) fn with_laws(&self, change: impl Fn(&FormulaMaterial) -> FormulaMaterial) -> Self {
        Self { phases: self.phases.iter().map(change).collect(), ..self.clone() }
    }

    pub fn phases(&self, x: Point) -> Result<Vec<Matrix>> {
        (0..self.phases.len()).map(|index| self.phase(index, x)).collect()
    }

    pub(super) fn phase_at(&self, y: Point) -> usize {
        let size = self.map.size();
        let [column, up] = [0, 1].map(|axis| (self.in_pixels(y)[axis] as usize).min(size[axis] - 1));
        self.map.at(column, size[1] - 1 - up)
    }

    pub(super) fn sample(&self, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        let mut members = vec![Vec::new(); self.phases.len()];
        for (point, &y) in y.iter().enumerate() {
            members[self.phase_at(y)].push(point);
        }
        for (index, points) in members.iter().enumerate().filter(|(_, points)| !points.is_empty()) {
            let (x, mut values) = (Vec::from_iter(points.iter().map(|&point| x[point])), vec![[0.0; 4]; points.len()]);
            self.phases[index].sample(&x, &x, &mut values).map_err(|error| in_phase(error, self.listed[index]))?;
            points.iter().zip(values).for_each(|(&point, value)| out[point] = value);
        }
        Ok(())
    }

    /// The smallest picture that this one repeats, as a period of its own.
    pub(crate) fn smallest_tile(&self) -> Self {
        let [columns, rows] = self.map.smallest_tile();
        if [columns, rows] == self.map.size() {
            return self.clone();
        }
        Self { map: Arc::new(self.map.part(0..columns, 0..rows)), original: None, ..self.clone() }
    }

    /// For each axis, how far from the period's lower left corner the lines across it lie on which a phase changes.
    pub(crate) fn edges(&self) -> [Vec<f64>; 2] {
        let [columns, rows] = self.map.edges();
        let [width, height] = self.pixel();
        let from_below = rows.into_iter().rev().map(|row| (self.map.rows() - row) as f64 * height);
        [columns.into_iter().map(|column| column as f64 * width).collect(), from_below.collect()]
    }

    /// Upper left, upper right, lower left and lower right, each tiled as this is. None for a single row or column.
    pub fn quadrants(&self) -> Option<[Self; 4]> {
        if let Some(original) = &self.original {
            let quadrants = original.quadrants()?.into_iter().map(|quadrant| quadrant.mirrored().ok());
            return quadrants.collect::<Option<Vec<_>>>()?.try_into().ok();
        }
        let [columns, rows] = self.map.size().map(|count| [0..count / 2, count / 2..count]);
        let quadrant = |index: usize| {
            let map = self.map.part(columns[index % 2].clone(), rows[index / 2].clone());
            Self { varies: map.varies(), map: Arc::new(map), ..self.clone() }
        };
        (!columns[0].is_empty() && !rows[0].is_empty()).then(|| std::array::from_fn(quadrant))
    }
}

fn in_phase(error: Error, index: usize) -> Error {
    let Error::Refused { path, message, position } = error else { return error };
    Error::Refused { path: path.replacen("material", &format!("material.phases[{index}]"), 1), message, position }
}
