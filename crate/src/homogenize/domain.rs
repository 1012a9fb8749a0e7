//! Meshes of the large-scale domain.

use super::cost::MOST_TRIANGLES;
use super::setting::Domain;
use crate::error::{Error, Result};
use crate::mesh::{
    Barycentric, Curve, Fineness, Grid, Locator, Mesh, Placement, Point, Region, Sketch, TooMany, bounding_box,
    distance, polygon,
};
use std::f64::consts::{FRAC_PI_4, PI};

const SQUARE: [Point; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// The unit square without its upper right quarter.
const L_SHAPE: [Point; 6] = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [0.5, 0.5], [0.5, 1.0], [0.0, 1.0]];
/// The disc is the largest in the unit square.
const CENTER: Point = [0.5, 0.5];
const RADIUS: f64 = 0.5;

/// A polygon's area over its perimeter, in units of its size, may be no less.
const THINNEST: f64 = 2e-5;

impl Domain {
    /// Refuses corners that bound no region that can be meshed.
    pub fn polygon(corners: Vec<Point>) -> Result<Self> {
        let (corners, refuse) = (polygon::open(corners), |message| Error::refused("macro.domain.polygon", message));
        polygon::check(&corners).map_err(refuse)?;
        let (scaled, ..) = polygon::normalised(&corners);
        if polygon::area(&scaled).abs() < THINNEST * polygon::perimeter(&scaled) {
            let limit = (0.5 / THINNEST).round();
            return Err(refuse(format!("the polygon is too thin: it may be {limit} times as long as it is thick")));
        }
        Ok(Self::Polygon(corners))
    }

    /// Those of the square for the disc.
    fn corners(&self) -> &[Point] {
        match self {
            Self::Square | Self::Disc => &SQUARE,
            Self::LShape => &L_SHAPE,
            Self::Polygon(corners) => corners,
        }
    }

    /// The domain's size, and in that unit its area and perimeter.
    fn measures(&self) -> [f64; 3] {
        let (scaled, _, size) = polygon::normalised(self.corners());
        match self {
            Self::Disc => [size, PI * RADIUS * RADIUS, 2.0 * PI * RADIUS],
            _ => [size, polygon::area(&scaled).abs(), polygon::perimeter(&scaled)],
        }
    }

    /// A sixteenth of the width along x₁, or less where that leaves a strip fewer than four squares across.
    pub fn default_width(&self) -> f64 {
        let ([low, high], [size, area, perimeter]) = (bounding_box(self.corners()), self.measures());
        ((high[0] - low[0]) / 16.0).min(size * area / perimeter / 2.0)
    }

    /// `width`, unless that is more than the domain is thick.
    fn unit(&self, width: f64) -> f64 {
        let [size, area, perimeter] = self.measures();
        width.min(4.0 * size * area / perimeter)
    }

    /// About half the number of triangles in a mesh of this `width`.
    pub fn squares(&self, width: f64) -> f64 {
        let [size, area, perimeter] = self.measures();
        match (self, size / self.unit(width)) {
            (Self::Square, _) => (1.0 / width).ceil().powi(2),
            (_, across) => across * (1.25 * area * across + perimeter / 2.0) + self.corners().len() as f64,
        }
    }

    fn contains(&self, x: Point) -> bool {
        match self {
            Self::Disc => distance(x, CENTER) <= RADIUS,
            _ => polygon::contains(self.corners(), x),
        }
    }

    /// Only if `curved` may edges bend to follow the boundary.
    pub fn mesh(&self, width: f64, curved: bool) -> Result<Region> {
        if matches!(self, Self::Square) {
            return Ok(Region::unit_square(Grid::squares_in(1.0, width)));
        }
        let placement = Placement { origin: bounding_box(self.corners())[0], unit: self.unit(width) };
        let outline = match self {
            Self::Disc => {
                let radius = RADIUS / placement.unit;
                Curve::ellipse(placement.in_mesh(CENTER), [[radius, 0.0], [0.0, radius]]).collect()
            }
            _ => Curve::polygon(&Vec::from_iter(self.corners().iter().map(|&x| placement.in_mesh(x)))).collect(),
        };
        let inside = |point: Point| self.contains(placement.place(point));
        let sketch = Sketch { outline, periodic: false, inside: &inside, interfaces: Vec::new(), phase: &|_| 0 };
        let fineness =
            Fineness { interface: 1.0, corner: 1.0, turn: FRAC_PI_4, tolerance: 1e-7, most_triangles: MOST_TRIANGLES };
        let intricate = |TooMany| Error::refused("macro.domain", "the outline is too intricate to mesh; simplify it");
        let fitted = sketch.mesh(&fineness).map_err(intricate)?;
        let numbered = if let Self::Polygon(corners) = self { corners.len() } else { 0 };
        let mut sides: Vec<_> = (1..=numbered).map(|number| (number.to_string(), Vec::new())).collect();
        for (side, ends) in fitted.outline().into_iter().filter(|_| numbered > 0) {
            sides[side as usize].1.push(ends);
        }
        Ok(Region::new(Mesh { phases: Vec::new(), ..fitted.to_mesh(curved) }, placement, sides))
    }

    /// The triangle and the place in it of each probe. One between a chord and its arc is moved onto the chord.
    pub fn locate(&self, region: &Region, mesh: &Mesh, probes: &[Point]) -> Result<Vec<(usize, Barycentric)>> {
        if probes.is_empty() {
            return Ok(Vec::new());
        }
        let locator = Locator::new(mesh);
        let find = |(index, &probe): (usize, &Point)| {
            let outside = || Error::refused(format!("macro.probes[{index}]"), "this point is outside the domain");
            let is_in_disc = matches!(self, Self::Disc) && distance(probe, CENTER) <= RADIUS * (1.0 + 1e-9);
            let slack = if is_in_disc { f64::INFINITY } else { 1e-9 };
            let (triangle, at) = locator.find(region.placement.in_mesh(probe), slack).ok_or_else(outside)?;
            let kept = at.map(|part| part.max(0.0));
            Ok((triangle, kept.map(|part| part / kept.iter().sum::<f64>())))
        };
        probes.iter().enumerate().map(find).collect()
    }
}
