//! Integrals of polynomials over the parts of a triangle, and the values at quadrature points that reproduce them.

use crate::element::CENTROID;
use crate::mesh::{Point, Triangle, dot, minus};

/// Gauss's four points on [0, 1], exact to degree 7.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

/// Of the monomials up to degree 6 in a piece's coordinates, taken from its centroid.
pub(super) type Moments = [f64; 28];

fn exponents(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=degree).flat_map(move |i| (0..=degree - i).map(move |j| (i, j)))
}

/// For each point of a piece's rule, what each moment adds to the projection there.
pub(super) fn projection(points: &[(Point, f64)], degree: usize) -> Vec<Moments> {
    let product =
        |a: &[f64], b: &[f64]| points.iter().zip(a).zip(b).map(|((point, a), b)| point.1 * a * b).sum::<f64>();
    // Orthonormal polynomials, each as its values at the points and then its coefficients.
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for (index, (i, j)) in exponents(degree).enumerate() {
        let values = points.iter().map(|([s, t], _)| s.powi(i as i32) * t.powi(j as i32));
        let mut next = Vec::from_iter(values.chain((0..28).map(|k| f64::from(k == index))));
        for earlier in basis.iter().chain(&basis) {
            let part = product(earlier, &next);
            next.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= part * other);
        }
        let norm = product(&next, &next).sqrt();
        basis.push(next.into_iter().map(|entry| entry / norm).collect());
    }
    let at = |point: usize| std::array::from_fn(|k| basis.iter().map(|own| own[point] * own[points.len() + k]).sum());
    (0..points.len()).map(at).collect()
}

/// A triangle in pixels, with coordinates in which its corners are (0, 0), (1, 0) and (0, 1), less its centroid.
pub(super) struct Local {
    centroid: Point,
    gradients: [Point; 3],
}

impl Local {
    pub fn of(triangle: &Triangle) -> Self {
        Self { centroid: triangle.point(CENTROID), gradients: triangle.gradients() }
    }

    pub fn at(&self, point: Point) -> Point {
        [1, 2].map(|corner| dot(self.gradients[corner], minus(point, self.centroid)))
    }

    /// Adds a counterclockwise polygon's moments over the triangle's area, by Green's theorem.
    pub fn add(&self, polygon: &[Point], degree: usize, moments: &mut Moments) {
        for (index, &corner) in polygon.iter().enumerate() {
            let (from, to) = (self.at(corner), self.at(polygon[(index + 1) % polygon.len()]));
            for (along, weight) in GAUSS {
                let [s, t] = [0, 1].map(|axis| from[axis] + along * (to[axis] - from[axis]));
                let (mut outer, mut moments) = (2.0 * weight * (to[1] - from[1]), moments.iter_mut());
                for i in 0..=degree {
                    outer *= s;
                    moments.by_ref().take(degree - i + 1).fold(outer / (i + 1) as f64, |term, moment| {
                        *moment += term;
                        term * t
                    });
                }
            }
        }
    }
}

/// The part of a convex polygon between two values of one coordinate.
pub(super) fn clipped(polygon: &[Point], axis: usize, [low, high]: [f64; 2], out: &mut Vec<Point>) {
    out.clear();
    for (index, &from) in polygon.iter().enumerate() {
        let to = polygon[(index + 1) % polygon.len()];
        out.extend((low..=high).contains(&from[axis]).then_some(from));
        for level in if from[axis] < to[axis] { [low, high] } else { [high, low] } {
            if (from[axis] - level) * (to[axis] - level) < 0.0 {
                let mut point = [level; 2];
                point[1 - axis] =
                    from[1 - axis] + (level - from[axis]) / (to[axis] - from[axis]) * (to[1 - axis] - from[1 - axis]);
                out.push(point);
            }
        }
    }
}
