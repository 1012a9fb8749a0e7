//! Curves cut where they meet, so that the pieces share only their ends.

use super::{Fineness, Seam, Sketch, TooMany};
use crate::mesh::{Buckets, Curve, Point, Welder, cross, distance, dot, undirected};
use rustc_hash::FxHashMap;

/// An interface that turns by more than this at a point has a corner there.
const SHARP: f64 = 0.45;
/// In tolerances: further than any end is moved by welding, so that no two strokes are welded onto each other unseen.
pub(super) const REACH: f64 = 3.0;

pub(super) struct Drawing {
    pub points: Vec<Point>,
    /// Those of the outline first.
    pub strokes: Vec<Stroke>,
    pub corners: Vec<u32>,
    pub periodic: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub ends: [u32; 2],
    pub seam: Seam,
}

impl Drawing {
    pub fn new(sketch: &Sketch, fineness: &Fineness) -> Result<Self, TooMany> {
        let (mut curves, sides) = ([&sketch.room.outline[..], &sketch.interfaces].concat(), sketch.room.outline.len());
        if sketch.room.periodic {
            // Facing sides run the same way, so that equal cuts give equal coordinates.
            curves[2..4].iter_mut().for_each(|side| side.ends.reverse());
        }
        let mut cuts = cuts(&curves, sides, fineness)?;
        if sketch.room.periodic {
            for side in 0..2 {
                cuts[side] = [&cuts[side][..], &cuts[side + 2]].concat();
                cuts[side + 2] = cuts[side].clone();
            }
        }

        let (mut welder, mut strokes) = (Welder::new(fineness.tolerance), Vec::new());
        let mut interfaces = FxHashMap::<[u32; 2], Vec<Point>>::default();
        let mut headings = FxHashMap::<u32, Vec<Point>>::default();
        for (index, (curve, cuts)) in curves.iter().zip(cuts).enumerate() {
            let side = (index < sides).then_some(index as u32);
            // The outline's points stay apart, and draw in every interface that ends near them.
            let radius = fineness.tolerance * if side.is_some() { 0.5 } else { 2.5 };
            for piece in pieces(curve, cuts, 2.0 * fineness.tolerance) {
                let flanks = piece.flanks(REACH * fineness.tolerance);
                if side.is_none() && (sketch.phase)(flanks[0]) == (sketch.phase)(flanks[1]) {
                    continue;
                }
                let ends = piece.ends.map(|end| welder.weld(end, radius));
                if ends[0] == ends[1] {
                    continue;
                }
                if side.is_none() {
                    let (twins, bulge) = (interfaces.entry(undirected(ends)).or_default(), piece.bend.bulge);
                    if twins.iter().any(|&twin| distance(twin, bulge) <= 2.0 * fineness.tolerance) {
                        continue;
                    }
                    twins.push(bulge);
                    // A corner on the outline is known only from the interfaces along it and beyond it.
                    (0..2).for_each(|end| headings.entry(ends[end]).or_default().push(piece.heading(end)));
                }
                if side.is_some() || flanks.into_iter().all(&sketch.room.inside) {
                    strokes.push(Stroke { ends, seam: Seam { bend: piece.bend, side } });
                }
            }
        }

        let mut drawing = Self { points: Vec::new(), strokes, corners: Vec::new(), periodic: sketch.room.periodic };
        let mut numbers = vec![None; welder.points.len()];
        for end in drawing.strokes.iter_mut().flat_map(|stroke| &mut stroke.ends) {
            *end = *numbers[*end as usize].get_or_insert_with(|| {
                let number = drawing.points.len() as u32;
                drawing.points.push(welder.points[*end as usize]);
                drawing.corners.extend(headings.get(end).filter(|headings| is_corner(headings)).map(|_| number));
                number
            });
        }
        Ok(drawing)
    }

    pub fn curve(&self, stroke: &Stroke) -> Curve {
        Curve { ends: stroke.ends.map(|end| self.points[end as usize]), bend: stroke.seam.bend }
    }
}

/// For each curve, the places at which others meet it. The first `sides` curves meet each other only at their ends.
fn cuts(curves: &[Curve], sides: usize, fineness: &Fineness) -> Result<Vec<Vec<f64>>, TooMany> {
    let (tolerance, mut cuts, mut count) = (fineness.tolerance, vec![Vec::new(); curves.len()], 0);
    let boxes: Vec<_> = curves.iter().map(|curve| curve.bounds(REACH * tolerance)).collect();
    for pair in Buckets::pairs(&boxes).filter(|pair| pair[1] >= sides) {
        let [a, b] = pair.map(|index| &curves[index]);
        let (short, long) = if a.length() < b.length() { (a, b) } else { (b, a) };
        for point in short.meetings(long, tolerance).into_iter().chain(a.ends).chain(b.ends) {
            if let [Some(s), Some(t)] = [a, b].map(|curve| curve.place_of(point, REACH * tolerance)) {
                cuts[pair[0]].push(s);
                cuts[pair[1]].push(t);
                count += 1;
            }
        }
        if count > 4 * fineness.most_triangles {
            return Err(TooMany);
        }
    }
    Ok(cuts)
}

/// The curve between its cuts, but for those that would leave a piece below the `shortest`.
fn pieces(curve: &Curve, mut cuts: Vec<f64>, shortest: f64) -> Vec<Curve> {
    let least = shortest / curve.length();
    cuts.retain(|t| (least..1.0 - least).contains(t));
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < least.min(0.5));
    cuts.windows(2).map(|pair| curve.part(pair[0], pair[1])).collect()
}

fn is_corner(headings: &[Point]) -> bool {
    match *headings {
        [first, second] => cross(first, second).abs().atan2(-dot(first, second)) > SHARP,
        _ => headings.len() > 2,
    }
}
