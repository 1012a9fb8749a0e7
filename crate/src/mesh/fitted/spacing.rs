//! Dividing a drawing's strokes into edges: short at corners, in narrow gaps and next to other short ones.
//!
//! Across a very thin layer the vertices are made to face each other. Its triangles are then long, but have no large
//! angle, which is all that accuracy asks, and their number does not grow as the layer thins.

use super::delaunay::{Delaunay, Edge, inside, triangulate};
use super::drawing::{Drawing, Stroke};
use super::{Fineness, Seam, TooMany, facing_key};
use crate::mesh::{Curve, Grid, cross, distance, dot, minus, undirected};
use rustc_hash::{FxHashMap, FxHashSet};
use spade::Triangulation;

const MOST_ROUNDS: usize = 48;
/// An edge may be this many times as long as the gap beside it is wide, unless it is already as short as a neck's.
const STRETCH: f64 = 2.5;
const NECK: f64 = 0.2;

impl Fineness {
    /// At this length, the triangles between two curves that touch are about as thin as the tolerance.
    fn shortest_arc(&self) -> f64 {
        4.0 * self.tolerance.sqrt()
    }
}

impl Drawing {
    /// Divides the strokes, and triangulates their ends.
    pub fn space(&mut self, fineness: &Fineness) -> Result<Delaunay, TooMany> {
        let parts = |stroke: &Stroke| {
            let (curve, width) =
                (self.curve(stroke), if stroke.seam.side.is_some() { 1.0 } else { fineness.interface });
            Grid::squares_in(curve.length(), width).max(Grid::squares_in(curve.turn(), fineness.turn))
        };
        let parts: Vec<usize> = self.strokes.iter().map(parts).collect();
        if parts.iter().map(|&parts| parts as f64).sum::<f64>() > fineness.most_triangles as f64 {
            return Err(TooMany);
        }
        self.divide(|stroke| (1..parts[stroke]).map(|k| k as f64 / parts[stroke] as f64).collect());

        let mut round = 0;
        loop {
            let (delaunay, edges) = triangulate(self);
            let (inside, sizes) = (inside(&delaunay, self), self.sizes(&delaunay, fineness));
            let cut = |(stroke, edge): (&Stroke, Option<Edge>)| {
                let curve = self.curve(stroke);
                // Halving helps only if it is the chord, and not the curve itself, that is in another's way.
                let strays = distance(curve.bend.bulge, [0.0; 2]) > fineness.tolerance;
                let Some(edge) = edge else { return strays.then_some(0.5) };
                let is_long = stroke.ends.iter().any(|&end| curve.length() > 1.05 * sizes[end as usize]);
                let within = [edge, edge.rev()].into_iter().filter(|side| inside[side.face().index()]);
                let mut apexes = within.filter_map(|side| side.opposite_vertex());
                apexes.find_map(|apex| crowded(&curve, apex.data().point, fineness)).or(is_long.then_some(0.5))
            };
            let edges = edges.into_iter().map(|edge| edge.map(|edge| delaunay.directed_edge(edge)));
            let cuts: Vec<_> = self.strokes.iter().zip(edges).map(cut).collect();
            round += 1;
            if round == MOST_ROUNDS || !self.cut(cuts) {
                return Ok(delaunay);
            } else if self.points.len() > fineness.most_triangles {
                return Err(TooMany);
            }
        }
    }

    /// Halves those of these strokes that are long enough, and says whether there were any.
    pub fn halve(&mut self, strokes: &[[u32; 2]], fineness: &Fineness) -> bool {
        let chosen: FxHashSet<_> = strokes.iter().collect();
        let cut = |stroke: &Stroke| {
            let is_chosen = chosen.contains(&undirected(stroke.ends));
            (is_chosen && self.curve(stroke).length() > 2.0 * fineness.shortest_arc()).then_some(0.5)
        };
        self.cut(self.strokes.iter().map(cut).collect())
    }

    /// The longest that a stroke at each point may be. Halving those that are longer makes no new shortest one.
    fn sizes(&self, delaunay: &Delaunay, fineness: &Fineness) -> Vec<f64> {
        let mut sizes = vec![1.0_f64; self.points.len()];
        self.corners.iter().for_each(|&corner| sizes[corner as usize] = fineness.corner);
        for stroke in &self.strokes {
            let size = 2.0 * self.curve(stroke).length();
            stroke.ends.iter().for_each(|&end| sizes[end as usize] = sizes[end as usize].min(size));
        }
        let mut changed: Vec<_> =
            delaunay.vertices().filter(|vertex| sizes[vertex.data().number as usize] < 1.0).collect();
        while let Some(vertex) = changed.pop() {
            for other in vertex.out_edges().map(|edge| edge.to()) {
                let size = sizes[vertex.data().number as usize] + distance(vertex.data().point, other.data().point);
                if size < 0.95 * sizes[other.data().number as usize] {
                    sizes[other.data().number as usize] = size;
                    changed.push(other);
                }
            }
        }
        sizes
    }

    /// Cuts each stroke at its place, and in a period the one that faces it too. Says whether any was.
    fn cut(&mut self, mut cuts: Vec<Option<f64>>) -> bool {
        let key =
            |stroke: &Stroke| stroke.seam.side.filter(|_| self.periodic).map(|_| facing_key(self.curve(stroke).ends));
        let shared: FxHashMap<_, _> = self.strokes.iter().zip(&cuts).filter_map(|(s, &cut)| key(s).zip(cut)).collect();
        for (stroke, cut) in self.strokes.iter().zip(&mut cuts) {
            *cut = key(stroke).map_or(*cut, |key| shared.get(&key).copied());
        }
        self.divide(|stroke| Vec::from_iter(cuts[stroke]));
        cuts.iter().any(Option::is_some)
    }

    fn divide(&mut self, places: impl Fn(usize) -> Vec<f64>) {
        for (index, stroke) in std::mem::take(&mut self.strokes).into_iter().enumerate() {
            let (curve, mut from, mut start) = (self.curve(&stroke), stroke.ends[0], 0.0);
            for end in places(index).into_iter().chain([1.0]) {
                let part = if (start, end) == (0.0, 1.0) { curve } else { curve.part(start, end) };
                let to = if end == 1.0 { stroke.ends[1] } else { self.points.len() as u32 };
                self.points.extend((end < 1.0).then_some(part.ends[1]));
                self.strokes.push(Stroke { ends: [from, to], seam: Seam { bend: part.bend, ..stroke.seam } });
                (from, start) = (to, end);
            }
        }
    }
}

/// Where to cut a curve because the third corner of its triangle is too close.
fn crowded(curve: &Curve, apex: [f64; 2], fineness: &Fineness) -> Option<f64> {
    let (length, chord, offset) = (curve.length(), curve.chord(), minus(apex, curve.ends[0]));
    let (place, height) = (dot(chord, offset) / (length * length), cross(chord, offset).abs() / length);
    let beyond = minus(apex, curve.ends[1]);
    if 2.0 * dot(offset, beyond) < -(dot(offset, offset) * dot(beyond, beyond)).sqrt() {
        // The angle there is above 120°.
        return (place.min(1.0 - place) * length > fineness.tolerance).then_some(place);
    }
    // The finer the mesh, the finer it resolves the flow through a gap between curves, which is √(gap × radius) long.
    let bulge = cross(chord, curve.bend.bulge).abs() / length;
    let is_bent = length > fineness.shortest_arc() && bulge > height * (fineness.turn / 4.0).powi(2).clamp(0.01, 0.1);
    let is_stretched = length > NECK && length > STRETCH * height;
    ((-0.25..1.25).contains(&place) && (is_bent || is_stretched)).then_some(0.5)
}
