//! Integration over triangles and edges.

use crate::element::{CORNERS, Piece};

use crate::mesh::Barycentric;
use std::array::from_fn;

/// Points with weights that sum to 1.
pub type Rule = Vec<(Barycentric, f64)>;

/// Dunavant's twelve points, exact to degree 6, as orbits: two coordinates, the weight, and how many mirror images.
const ORBITS: [(f64, f64, f64, usize); 3] = [
    (0.249_286_745_170_910_43, 0.249_286_745_170_910_43, 0.116_786_275_726_379_37, 1),
    (0.063_089_014_491_502_23, 0.063_089_014_491_502_23, 0.050_844_906_370_206_82, 1),
    (0.310_352_451_033_784_4, 0.053_145_049_844_816_945, 0.082_851_075_618_373_57, 2),
];

/// Gauss's three points on [0, 1] with their weights, exact to degree 5.
pub const ALONG_EDGE: [(f64, f64); 3] =
    [(0.112_701_665_379_258_31, 5.0 / 18.0), (0.5, 4.0 / 9.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// The same points and weights between two `ends`.
pub(crate) fn between(ends: &[f64]) -> [(f64, f64); 3] {
    let length = ends[1] - ends[0];
    ALONG_EDGE.map(|(t, weight)| (ends[0] + t * length, weight * length))
}

/// The degree 6 rule on each of `pieces`, cut into `cuts`² equal triangles.
pub fn degree_six(pieces: &[Piece], cuts: usize) -> Rule {
    let mut rule = Rule::new();
    for piece in pieces {
        let [a, b, c] = *piece;
        let share = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / (cuts * cuts) as f64;
        for part in subdivided(cuts) {
            for (first, second, weight, images) in ORBITS {
                for at in &[[first, second, 1.0 - first - second], [second, first, 1.0 - first - second]][..images] {
                    let turned = |turn: usize| from_fn(|i| at[(i + turn) % 3]);
                    rule.extend((0..3).map(|turn| (within(piece, within(&part, turned(turn))), weight * share)));
                }
            }
        }
    }
    rule
}

/// The point with coordinates `at` in `piece`.
pub fn within(piece: &Piece, at: Barycentric) -> Barycentric {
    from_fn(|i| at[0] * piece[0][i] + at[1] * piece[1][i] + at[2] * piece[2][i])
}

/// A triangle cut into `cuts`² equal ones, counterclockwise.
pub fn subdivided(cuts: usize) -> Vec<Piece> {
    let point = |i: usize, j: usize| [cuts - i - j, i, j].map(|steps| steps as f64 / cuts as f64);
    let mut parts = Vec::new();
    for i in 0..cuts {
        for j in 0..cuts - i {
            parts.push([point(i, j), point(i + 1, j), point(i, j + 1)]);
            if i + j + 1 < cuts {
                parts.push([point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)]);
            }
        }
    }
    parts
}

/// The degree 6 rule, on triangles that are cut if there are few, for loads and errors.
pub(crate) fn accurate_rule(triangles: usize) -> Rule {
    degree_six(&[CORNERS], (512 / triangles).isqrt().max(1))
}
