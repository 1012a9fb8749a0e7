//! Numbering points so that those which all but coincide are one.

use super::{Point, distance};
use rustc_hash::FxHashMap;

pub struct Welder {
    pub points: Vec<Point>,
    radius: f64,
    /// The newest point in each square, and for each point the one before it there.
    newest: FxHashMap<[i64; 2], u32>,
    earlier: Vec<Option<u32>>,
}

impl Welder {
    pub fn new(radius: f64) -> Self {
        Self { points: Vec::new(), radius, newest: FxHashMap::default(), earlier: Vec::new() }
    }

    /// Squares far wider than the radius make most searches a single look-up. No round number lies on their edges.
    fn square(&self, point: Point, shift: f64) -> [i64; 2] {
        point.map(|coordinate| ((coordinate + shift) / (16.0 * self.radius) + 0.437).floor() as i64)
    }

    fn add(&mut self, point: Point) -> u32 {
        let index = self.points.len() as u32;
        self.earlier.push(self.newest.insert(self.square(point, 0.0), index));
        self.points.push(point);
        index
    }

    /// The number that [`Welder::find`] gives, or else a new one.
    pub fn weld(&mut self, point: Point, radius: f64) -> u32 {
        self.find(point, radius).unwrap_or_else(|| self.add(point))
    }

    /// The number of the nearest point within `radius`, which is about the welder's own.
    pub fn find(&self, point: Point, radius: f64) -> Option<u32> {
        let [low, high] = [-radius, radius].map(|shift| self.square(point, shift));
        let squares = (low[0]..=high[0]).flat_map(move |column| (low[1]..=high[1]).map(move |row| [column, row]));
        let near = squares.flat_map(|square| {
            std::iter::successors(self.newest.get(&square).copied(), |&index| self.earlier[index as usize])
        });
        let near = near.map(|index| (index, distance(self.points[index as usize], point)));
        let nearest = near.filter(|near| near.1 <= radius).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|nearest| nearest.0)
    }
}
