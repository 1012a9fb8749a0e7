//! Uniform grids, and the choice between one and a general mesh.

use super::{Mesh, Point, Triangle, bounding_box};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Squares of unit width from the origin, each cut from lower left to upper right. Coordinates with few binary digits
/// keep equal triangles equal to the last bit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// Of a row: 1, unless the rows had to be squeezed to fill a rectangle.
    pub height: f64,
}

/// The corners of a square's lower and upper triangle.
const HALVES: [[[usize; 2]; 3]; 2] = [[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]];

impl Grid {
    pub fn square(side: usize) -> Self {
        Self { columns: side, rows: side, height: 1.0 }
    }

    /// Fills a rectangle that is `aspect` times as high as wide.
    pub fn rectangle(columns: usize, aspect: f64) -> Self {
        Self::with_rows(columns, Self::squares_in(columns as f64 * aspect, 1.0), aspect)
    }

    /// Fills such a rectangle with this many rows.
    pub(crate) fn with_rows(columns: usize, rows: usize, aspect: f64) -> Self {
        const STEPS: f64 = (1_u64 << 38) as f64;
        Self { columns, rows, height: (columns as f64 * aspect / rows as f64 * STEPS).round() / STEPS }
    }

    /// How many squares lie along each axis.
    pub fn counts(&self) -> [usize; 2] {
        [self.columns, self.rows]
    }

    /// The width and height of one square.
    pub fn spacing(&self) -> Point {
        [1.0, self.height]
    }

    /// How many squares of side at most `width` make up `length`, forgiving rounding. Saturates.
    pub fn squares_in(length: f64, width: f64) -> usize {
        let ratio = length / width;
        let whole = if (ratio - ratio.round()).abs() <= 1e-9 * ratio.max(1.0) { ratio.round() } else { ratio.ceil() };
        (whole as usize).max(1)
    }

    /// A triangle's column and row, and whether it is the upper half of its square.
    #[inline]
    pub fn place(&self, triangle: usize) -> ([usize; 2], usize) {
        let (square, columns) = (triangle as u32 / 2, self.columns as u32);
        ([(square % columns) as usize, (square / columns) as usize], triangle % 2)
    }

    pub fn triangle(&self, index: usize) -> Triangle {
        let ([column, row], half) = self.place(index);
        Triangle::straight(HALVES[half].map(|[i, j]| [(column + i) as f64, (row + j) as f64 * self.height]))
    }

    pub fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for row in 0..=self.rows {
            mesh.vertices.extend((0..=self.columns).map(|column| [column as f64, row as f64 * self.height]));
        }
        for row in 0..self.rows {
            for column in 0..self.columns {
                let vertex = |[i, j]: [usize; 2]| ((row + j) * (self.columns + 1) + column + i) as u32;
                mesh.triangles.extend(HALVES.map(|half| half.map(vertex)));
            }
        }
        mesh
    }
}

/// A mesh, in the form that is cheapest to send to a worker and to evaluate a material on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Tiling {
    Grid(Grid),
    Mesh(Arc<Mesh>),
}

impl Tiling {
    pub fn triangles(&self) -> usize {
        match self {
            Self::Grid(grid) => 2 * grid.columns * grid.rows,
            Self::Mesh(mesh) => mesh.triangles.len(),
        }
    }

    pub fn triangle(&self, index: usize) -> Triangle {
        match self {
            Self::Grid(grid) => grid.triangle(index),
            Self::Mesh(mesh) => mesh.triangle(index),
        }
    }

    /// The lower left and upper right corners.
    pub fn bounds(&self) -> [Point; 2] {
        match self {
            Self::Grid(grid) => [[0.0; 2], [grid.columns as f64, grid.rows as f64 * grid.height]],
            Self::Mesh(mesh) => bounding_box(&mesh.vertices),
        }
    }

    pub fn mesh(&self) -> Arc<Mesh> {
        match self {
            Self::Grid(grid) => Arc::new(grid.mesh()),
            Self::Mesh(mesh) => mesh.clone(),
        }
    }
}
