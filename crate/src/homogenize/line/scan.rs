//! Where a scalar formula jumps, kinks or peaks along a segment, however narrowly.

use crate::formula::{Expression, Place};
use crate::homogenize::slice::scattered;
use crate::material::magnifier::{Magnifier, Scan};
use crate::material::{FormulaMaterial, Origin};

/// For a formula that is positive, as a coefficient is.
pub fn magnifier(formula: &Expression) -> Magnifier {
    let zero = Expression::constant(0.0);
    Magnifier::new(&FormulaMaterial::new([formula.clone(), zero.clone(), zero, formula.clone()], Origin::Corner))
}

/// Scans a formula of any sign along x1 from 0 to 1, at a fixed y1. It looks at no more than this many `patches`.
pub fn along_x1(formula: &Expression, y1: f64, patches: usize) -> Scan {
    const SAMPLES: usize = 64;
    /// Stands for the size of a formula that is zero at every sample.
    const TINY: f64 = 1e-100;
    let sizes = scattered(SAMPLES).map(|x1| formula.value([x1, 0.0], [y1, 0.0]).abs());
    let size = sizes.filter(|size| size.is_finite()).fold(TINY, f64::max);
    // The magnifier takes a zero for a peak of the reciprocal, so the formula is lifted well clear of it.
    let magnifier = magnifier(&formula.plus(16.0 * size));
    let segment: [Place; 2] = [0.0, 1.0].map(|x1| [x1, 0.0, y1, 0.0]);
    magnifier.scan(segment, &mut (patches * magnifier.operations()))
}
