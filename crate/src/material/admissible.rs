//! The method needs A to be finite, with a positive definite symmetric part.

/// What every message advises for a pore.
pub(super) const PORE_ADVICE: &str = "give it a small A, or make it a shape or a phase of its own whose A is 0";

/// A test without branches, for batches. It passes nothing wrong, but fails a sound A whose products leave f64's range.
#[inline(always)]
pub(super) fn plainly_admissible([a, b, c, d]: [f64; 4]) -> bool {
    let shear = 0.5 * (b + c);
    (a > 0.0) & (a * d > shear * shear) & (a + d < f64::INFINITY)
}

pub(super) enum Fault {
    /// With the entry's place, by rows.
    NotFinite(usize),
    Pore,
    Indefinite,
}

pub(super) fn fault(matrix: [f64; 4]) -> Option<Fault> {
    if let Some(entry) = matrix.iter().position(|value| !value.is_finite()) {
        return Some(Fault::NotFinite(entry));
    }
    let [a, b, c, d] = matrix;
    let size = a.abs().max(d.abs());
    if matrix == [0.0; 4] {
        Some(Fault::Pore)
    } else if plainly_admissible(matrix) || plainly_admissible([a, b, c, d].map(|value| value / size)) {
        None
    } else {
        Some(Fault::Indefinite)
    }
}
