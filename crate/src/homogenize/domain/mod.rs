//! Meshes of the large-scale domain.

mod imported;

use super::cost::MOST_TRIANGLES;
use super::setting::Domain;
use crate::error::{Error, Result};
use crate::mesh::{
    Barycentric, Curve, Fineness, Fitted, Grid, Locator, Mesh, Placement, Point, Region, Room, Sketch, TooMany,
    bounding_box, distance, polygon,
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

    /// Those of the unit square for the disc, and for a mesh file, which has no use for them.
    fn corners(&self) -> &[Point] {
        match self {
            Self::Square | Self::Disc | Self::Mesh(_) => &SQUARE,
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
        if let Self::Mesh(file) = self {
            return imported::own_width(file);
        }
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
            (Self::Mesh(file), _) => imported::squares(file, width),
            (_, across) => across * (1.25 * area * across + perimeter / 2.0) + self.corners().len() as f64,
        }
    }

    /// The names of its sides, but for the four that every domain has.
    pub fn sides(&self) -> Vec<String> {
        match self {
            Self::Polygon(corners) => (1..=corners.len()).map(|edge| edge.to_string()).collect(),
            Self::Mesh(file) => imported::sides(file).map(|side| side.0).collect(),
            _ => Vec::new(),
        }
    }

    fn contains(&self, x: Point) -> bool {
        match self {
            Self::Disc => distance(x, CENTER) <= RADIUS * (1.0 + 1e-12),
            Self::Mesh(file) => imported::holds(file, x),
            _ => polygon::contains(self.corners(), x),
        }
    }

    /// What a mesher is to fill, unless the domain is a mesh already.
    pub fn room(&self, width: f64) -> Option<(Room<'_>, Placement)> {
        let placement = Placement { origin: bounding_box(self.corners())[0], unit: self.unit(width) };
        let outline = match self {
            Self::Mesh(_) => return None,
            Self::Disc => {
                let radius = RADIUS / placement.unit;
                Curve::ellipse(placement.in_mesh(CENTER), [[radius, 0.0], [0.0, radius]]).collect()
            }
            _ => Curve::polygon(&Vec::from_iter(self.corners().iter().map(|&x| placement.in_mesh(x)))).collect(),
        };
        let inside = Box::new(move |point: Point| self.contains(placement.place(point)));
        Some((Room { outline, periodic: false, inside }, placement))
    }

    /// A `mesh` of its room, with the sides named.
    pub fn region(&self, fitted: &Fitted, mesh: Mesh, placement: Placement) -> Region {
        let mut sides = Vec::from_iter(self.sides().into_iter().map(|name| (name, Vec::new())));
        for (side, ends) in fitted.outline() {
            sides.get_mut(side as usize).into_iter().for_each(|side| side.1.push(ends));
        }
        Region::new(mesh, placement, sides)
    }

    /// Only if `curved` may edges bend to follow the boundary.
    pub fn mesh(&self, width: f64, curved: bool) -> Result<Region> {
        let (room, placement) = match (self, self.room(width)) {
            (Self::Mesh(file), _) => return Ok(imported::region(file, width, curved)),
            (Self::Square, _) | (_, None) => return Ok(Region::unit_square(Grid::squares_in(1.0, width))),
            (_, Some(room)) => room,
        };
        let fineness =
            Fineness { interface: 1.0, corner: 1.0, turn: FRAC_PI_4, tolerance: 1e-7, most_triangles: MOST_TRIANGLES };
        let intricate = |TooMany| Error::refused("macro.domain", "the outline is too intricate to mesh; simplify it");
        let fitted = Sketch { room, interfaces: Vec::new(), phase: &|_| 0 }.mesh(&fineness).map_err(intricate)?;
        Ok(self.region(&fitted, Mesh { phases: Vec::new(), ..fitted.to_mesh(curved) }, placement))
    }

    /// The triangle and the place in it of each probe. One between a chord and its arc is moved onto the chord.
    pub fn locate(&self, region: &Region, mesh: &Mesh, probes: &[Point]) -> Result<Vec<(usize, Barycentric)>> {
        if probes.is_empty() {
            return Ok(Vec::new());
        }
        let locator = Locator::new(mesh);
        let find = |(index, &probe): (usize, &Point)| {
            let outside = || Error::refused(format!("macro.probes[{index}]"), "this point is outside the domain");
            let within = |slack: f64| locator.find(region.placement.in_mesh(probe), slack);
            let found = within(1e-9).or_else(|| self.contains(probe).then(|| within(f64::INFINITY))?);
            let (triangle, at) = found.ok_or_else(outside)?;
            let kept = at.map(|part| part.max(0.0));
            Ok((triangle, kept.map(|part| part / kept.iter().sum::<f64>())))
        };
        probes.iter().enumerate().map(find).collect()
    }
}
