//! The limit of a material in three dimensions, from its solves on voxels or in Fourier modes.

use super::estimate::{Bounds, Effort, Estimate, UNKNOWN};
use super::fourier;
use super::means::Survey;
use crate::error::Result;
use crate::homogenize::cost::machine_bytes;
use crate::homogenize::voxel::{Joined, VoxelProblem, Voxels};
use crate::material::spatial::{Geometry, Labels, Spatial};
use crate::physics::Physics;
use crate::tensor::Tensor;

/// The most voxels that a limit makes for itself, in each physics. A solve on them takes some seconds, and
/// two solves go on at once.
fn affordable(physics: Physics) -> usize {
    let by_time = if physics.components() == 1 { 2_100_000 } else { 550_000 };
    by_time.min((machine_bytes() / (2.0 * VoxelProblem::bytes_a_voxel(physics))) as usize)
}

/// Holds an estimate against the bounds of Voigt and Reuss, for these `parts` with their shares. Those are known to a
/// relative `error`.
pub(crate) fn checked(estimate: Estimate, parts: &[(Tensor, f64)], error: f64) -> Result<Estimate> {
    let (tensors, shares): (Vec<_>, Vec<_>) = parts.iter().copied().unzip();
    if estimate.matrix.is_zero() && estimate.error < 1.0 {
        return Ok(Estimate::zero(estimate.matrix.size()));
    }
    Survey { error, is_symmetric: true, ..Survey::of_phases(&tensors, &shares) }.check(estimate).checked()
}

/// How far the means of some thousand samples of a formula are trusted.
pub(crate) const SAMPLED: f64 = 0.05;

/// For a smooth formula, the periodic matrix at each ratio.
pub fn spectral(material: &Spatial, ratios: &[f64], effort: Effort) -> Result<Vec<Estimate>> {
    let parts = material.scattered_samples()?;
    let unknown = Estimate::new(parts.iter().map(|&(tensor, share)| share * tensor).sum(), UNKNOWN);
    let estimates = fourier::in_space(material, ratios, effort)?;
    // The samples' means are rough, and so bound only an estimate that is rougher.
    let bounded = |own: Option<Estimate>| {
        own.filter(|own| own.error < SAMPLED).map_or_else(|| checked(own.unwrap_or(unknown), &parts, SAMPLED), Ok)
    };
    estimates.into_iter().map(bounded).collect()
}

/// The voxels along a side of the three grids that shapes or a formula are cut into.
pub(crate) fn sides(material: &Spatial) -> [usize; 3] {
    // Halves, thirds and quarters of the period lie between the voxels of the first, and fifths of the second.
    let coarsest = if material.physics.components() == 1 { 24 } else { 20 };
    [coarsest, 2 * coarsest, 4 * coarsest]
}

/// From the solves on those grids.
pub(crate) fn of_cuts(material: &Spatial, levels: &[Joined; 3]) -> Estimate {
    /// Where an interface lies in its voxels changes from grid to grid, so that their errors do not fall evenly.
    const UNEVEN: f64 = 2.0;
    /// A shape that is thinner than this many of the finest voxels may be missed by their samples, or leak through them.
    const THINNEST: f64 = 0.5;
    let estimate = Estimate::extrapolated(&levels.each_ref().map(|level| level.matrix));
    let thinnest = match &material.geometry {
        Geometry::Shapes(shapes) => shapes.iter().map(|shape| shape.thickness()).fold(f64::INFINITY, f64::min),
        _ => f64::INFINITY,
    };
    let error = if thinnest * (sides(material)[2] as f64) < THINNEST { f64::INFINITY } else { UNEVEN * estimate.error };
    // Extrapolation takes the finest grid's error at most twice, and the middle one's once.
    let unsolved = 2.0 * levels[2].unsolved + levels[1].unsolved;
    Estimate::new(estimate.matrix.positive_part(), error).doubted(unsolved)
}

/// Into how many each side of a volume's voxels may be cut, in turn.
pub(crate) fn subdivisions(voxels: &Voxels) -> Vec<usize> {
    const MOST: usize = 16;
    let finer = (1..)
        .map(|power| 1 << power)
        .take_while(|&parts: &usize| parts <= MOST && voxels.count() * parts.pow(3) <= affordable(voxels.physics));
    [1].into_iter().chain(finer).collect()
}

/// Between the solves by finite volumes and by trilinear elements, of which there may be `coarser` ones.
pub(crate) fn between(bounds: Bounds, coarser: Option<Bounds>) -> Estimate {
    let matrix = bounds.meeting(coarser);
    Estimate { bounds: Some(bounds), ..Estimate::new(matrix, bounds.largest_error(matrix).min(UNKNOWN)) }
}

/// The most by which the `upper` bound of a conductor is too high in any direction, relative to the `lower`.
pub(crate) fn gap(Bounds { lower, upper }: Bounds) -> f64 {
    /// Of the matrix, added in every direction so that those which carry nothing do not count.
    const SLIGHT: f64 = 1e-9;
    let slight = SLIGHT * upper.norm() * Tensor::identity(3);
    if upper.is_zero() { 0.0 } else { ((upper + slight).ratios_to(lower + slight)[1] - 1.0).clamp(0.0, UNKNOWN) }
}

/// For a volume that has no lower bound, from its `upper` bounds on ever finer voxels. One alone needs the relative
/// `change` that halving makes in a part of it. A conductor with the same phases has this `gap`, which also tells of
/// the corners and edges at which voxels meet, where the changes fall too slowly to say how much is to come.
pub(crate) fn from_above(upper: &[Tensor], change: f64, gap: f64) -> Estimate {
    /// The changes that are still to come, over the last, if they fall like the mesh width to the power 0.6.
    const TO_COME: f64 = 2.0;
    let estimate = match *upper {
        [.., coarse, middle, fine] => Estimate::extrapolated(&[coarse, middle, fine]),
        [coarse, fine] => Estimate::give_or_take(fine, TO_COME * coarse.error_against(fine)),
        _ => Estimate::give_or_take(upper[0], (1.0 + TO_COME) * change),
    };
    Estimate::new(estimate.matrix.positive_part(), estimate.error.max(gap))
}

/// A box of a volume that can be halved quickly: of some along its diagonal, the one with the most interfaces.
pub(crate) fn roughest_part(labels: &Labels) -> Labels {
    const SIDE: usize = 28;
    const TRIED: usize = 8;
    let size = labels.size.map(|count| count.min(SIDE));
    let part =
        |step: usize| labels.part([0, 1, 2].map(|axis| (labels.size[axis] - size[axis]) * step / (TRIED - 1)), size, 1);
    let roughness = |part: &Labels| part.mismatch().iter().map(|[_, within]| within).sum::<f64>();
    (1..TRIED).map(part).fold(part(0), |best, other| if roughness(&other) > roughness(&best) { other } else { best })
}
