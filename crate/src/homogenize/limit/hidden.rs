//! What a triangle's quadrature points miss of a formula, and the coefficients that allow for it.
//!
//! A feature that a triangle cannot resolve is given the benefit of the doubt both ways: the primal problem gets the
//! triangle's arithmetic mean, and the dual problem its harmonic mean. The true matrix then lies between their results.

use crate::element::CORNERS;
use crate::error::Result;
use crate::fem::quadrature::between;
use crate::formula::Place;
use crate::material::magnifier::{Magnifier, along};
use crate::matrix::Matrix;
use crate::mesh::Barycentric;

/// A feature that no median of a triangle meets is looked for in its halves, in so many patches at most. That narrows a
/// speck down to about 1e-6 of the triangle, and ends the search where intervals merely overestimate.
const MOST_PATCHES: usize = 200;

/// ⟨A⟩ and ⟨A⁻¹⟩ over a triangle or a segment.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Averaged {
    pub direct: Matrix,
    pub inverse: Matrix,
}

impl Averaged {
    /// Of values with weights that sum to 1.
    pub fn of(weighted: impl Iterator<Item = (f64, Matrix)>) -> Self {
        weighted.fold(Self::default(), |sum, (weight, a)| Self {
            direct: sum.direct + weight * a,
            inverse: sum.inverse + weight * a.inverse(),
        })
    }

    /// With this `share` of the other.
    pub fn mixed(self, share: f64, other: Self) -> Self {
        let mix = |own: Matrix, other: Matrix| (1.0 - share) * own + share * other;
        Self { direct: mix(self.direct, other.direct), inverse: mix(self.inverse, other.inverse) }
    }

    fn larger(self, other: Self) -> Self {
        let larger = |own: Matrix, other: Matrix| if other.norm() > own.norm() { other } else { own };
        Self { direct: larger(self.direct, other.direct), inverse: larger(self.inverse, other.inverse) }
    }
}

pub(super) fn place_in(corners: [Place; 3], at: Barycentric) -> Place {
    std::array::from_fn(|k| corners[0][k] + (1..3).map(|i| at[i] * (corners[i][k] - corners[0][k])).sum::<f64>())
}

/// The triangle without a rim, in which each barycentric coordinate is below `rim`.
pub(super) fn without_rim(corners: [Place; 3], rim: f64) -> [Place; 3] {
    CORNERS.map(|corner| place_in(corners, corner.map(|part| rim + (1.0 - 3.0 * rim) * part)))
}

/// Looks into the triangles of one mesh.
pub(super) struct Inspector {
    /// How many more operations on intervals it may do.
    work: usize,
}

impl Inspector {
    pub fn new(work: usize) -> Self {
        Self { work }
    }

    /// Whether it has had to leave triangles unexamined. The mesh is then far from resolving the formula.
    pub fn has_given_up(&self) -> bool {
        self.work == 0
    }

    /// The triangle's means, if samples may miss something in it.
    pub fn inspect(&mut self, magnifier: &Magnifier, corners: [Place; 3]) -> Result<Option<Averaged>> {
        self.inspect_within(magnifier, corners, &mut { MOST_PATCHES })
    }

    /// Whether A breaks more than once along a segment, as it does across a layer.
    pub fn finds_a_layer(&mut self, magnifier: &Magnifier, segment: [Place; 2]) -> bool {
        magnifier.scan(segment, &mut self.work).stations.len() > 1
    }

    fn inspect_within(
        &mut self,
        magnifier: &Magnifier,
        corners: [Place; 3],
        patches: &mut usize,
    ) -> Result<Option<Averaged>> {
        /// Medians that show less than this share of a smooth feature's height have only grazed it.
        const GRAZING: f64 = 0.1;
        let [a, b, c] = corners;
        let unseen = magnifier.over([a, b, c, c]);
        if self.has_given_up() || *patches == 0 || unseen.is_nothing() {
            return Ok(None);
        }
        *patches -= 1;
        // Whatever crosses the triangle crosses a median.
        let turns = [[a, b, c], [b, c, a], [c, a, b]];
        let medians = turns.map(|[apex, left, right]| [apex, along([left, right], 0.5)]);
        let mut largest = Averaged::default();
        let mut is_met = false;
        let mut height = 0.0_f64;
        for median in medians {
            let stations = magnifier.scan(median, &mut self.work).stations;
            let weighted = on_segment(magnifier, median, &stations)?;
            is_met |= !stations.is_empty();
            height = weighted.iter().map(|point| (point.1 - weighted[0].1).largest_entry()).fold(height, f64::max);
            largest = largest.larger(Averaged::of(weighted.into_iter()));
        }
        if is_met && (unseen.breaks || height >= GRAZING * unseen.size) {
            return Ok(Some(largest));
        }
        let base = |[_, left, right]: &[Place; 3]| (left[2] - right[2]).hypot(left[3] - right[3]);
        let [apex, left, right] = turns.into_iter().max_by(|a, b| base(a).total_cmp(&base(b))).expect("three sides");
        let middle = along([left, right], 0.5);
        let first = self.inspect_within(magnifier, [apex, left, middle], patches)?;
        let second = self.inspect_within(magnifier, [apex, middle, right], patches)?;
        is_met |= first.is_some() || second.is_some();
        Ok(is_met.then(|| first.unwrap_or(largest).mixed(0.5, second.unwrap_or(largest))))
    }
}

/// The weights of a quadrature rule that heeds the `stations`, each with A at its point.
fn on_segment(magnifier: &Magnifier, segment: [Place; 2], stations: &[f64]) -> Result<Vec<(f64, Matrix)>> {
    let ends = [&[0.0], stations, &[1.0]].concat();
    let rule = Vec::from_iter(ends.windows(2).flat_map(between));
    let values = magnifier.sample(&Vec::from_iter(rule.iter().map(|&(t, _)| along(segment, t))))?;
    Ok(rule.iter().map(|&(_, weight)| weight).zip(values).collect())
}
