//! Polygons, as their corners in order.

use super::{Buckets, Curve, Point, bounding_box, cross, distance, minus};

/// Features below this share of a polygon's size count as touching.
const RESOLUTION: f64 = 1e-6;
const MOST_CORNERS: usize = 10_000;

/// Negative if the corners run clockwise.
pub fn area(corners: &[Point]) -> f64 {
    Curve::polygon(corners).map(|edge| cross(minus(edge.ends[0], corners[0]), edge.chord())).sum::<f64>() / 2.0
}

pub fn perimeter(corners: &[Point]) -> f64 {
    Curve::polygon(corners).map(|edge| edge.length()).sum()
}

pub fn contains(corners: &[Point], point: Point) -> bool {
    let passes_on_right = |edge: &Curve| {
        let [from_below, to_below] = edge.ends.map(|end| end[1] <= point[1]);
        from_below != to_below && (cross(edge.chord(), minus(point, edge.ends[0])) > 0.0) == from_below
    };
    Curve::polygon(corners).filter(passes_on_right).count() % 2 == 1
}

/// Many programs write a polygon's first corner again at its end.
pub fn open<T: PartialEq>(mut corners: Vec<T>) -> Vec<T> {
    if corners.len() > 3 && corners.first() == corners.last() {
        corners.pop();
    }
    corners
}

/// The polygon moved and scaled to fit the unit square, with where that square lies and how large it is.
pub fn normalised(corners: &[Point]) -> (Vec<Point>, Point, f64) {
    let [low, high] = bounding_box(corners);
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    (corners.iter().map(|&corner| minus(corner, low).map(|part| part / size)).collect(), low, size)
}

/// Says why these corners do not bound one region, if they do not. Corners and edges count from 1.
pub fn check(corners: &[Point]) -> Result<(), String> {
    let count = corners.len();
    if count < 3 {
        return Err("a polygon needs at least three corners".into());
    } else if count > MOST_CORNERS {
        return Err(format!("{count} corners are too many: the limit is {MOST_CORNERS}"));
    }
    let (corners, _, size) = normalised(corners);
    if !size.is_finite() {
        return Err("the polygon is too large to compute with; change the unit of length".into());
    }
    let edges: Vec<Curve> = Curve::polygon(&corners).collect();
    if let Some(index) = edges.iter().position(|edge| edge.length().is_nan() || edge.length() <= RESOLUTION) {
        return Err(format!("corners {} and {} are the same point; remove one", index + 1, (index + 1) % count + 1));
    }
    let farthest = corners.iter().max_by(|a, b| distance(**a, corners[0]).total_cmp(&distance(**b, corners[0])));
    let along = minus(*farthest.expect("there are corners"), corners[0]);
    if corners.iter().all(|&corner| cross(along, minus(corner, corners[0])).abs() <= RESOLUTION) {
        return Err("the polygon has no area: its corners lie on one line, or it is too thin to tell".into());
    }
    let boxes: Vec<_> = edges.iter().map(|edge| edge.bounds(RESOLUTION)).collect();
    let meet = |&[i, j]: &[usize; 2]| {
        let touches = |edge: usize, other: usize| {
            let mut strangers =
                [other, (other + 1) % count].into_iter().filter(|&k| k != edge && k != (edge + 1) % count);
            strangers.any(|corner| edges[edge].place_of(corners[corner], RESOLUTION).is_some())
        };
        let straddles = |a: &Curve, b: &Curve| {
            let [from, to] = a.ends.map(|end| cross(b.chord(), minus(end, b.ends[0])) / b.length());
            from.min(to) < -RESOLUTION / 2.0 && from.max(to) > RESOLUTION / 2.0
        };
        touches(i, j) || touches(j, i) || straddles(&edges[i], &edges[j]) && straddles(&edges[j], &edges[i])
    };
    Buckets::pairs(&boxes).find(meet).map_or(Ok(()), |[i, j]| {
        Err(format!("edges {} and {} cross or touch; list the corners in order round the polygon", i + 1, j + 1))
    })
}
