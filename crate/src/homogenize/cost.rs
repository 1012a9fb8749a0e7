//! Rough time and memory of a solve, known before anything is allocated.

use crate::element::ElementKind;
use crate::error::{Error, Result, brief};
use crate::physics::Physics;
use std::sync::atomic::{AtomicU32, Ordering};

/// The most that one solve may use on any platform: a wasm instance cannot address more than 4 GiB.
pub const MOST_BYTES: f64 = 3.0 * (1 << 30) as f64;

/// What this device allows, which only a browser ever lowers.
static DEVICE_BYTES: AtomicU32 = AtomicU32::new(MOST_BYTES as u32);

/// What one solve may use here.
pub(crate) fn most_bytes() -> f64 {
    DEVICE_BYTES.load(Ordering::Relaxed).into()
}

/// For a device that cannot spare [`MOST_BYTES`].
#[cfg(target_arch = "wasm32")]
pub(crate) fn limit_memory(bytes: f64) {
    DEVICE_BYTES.store(bytes.min(MOST_BYTES) as u32, Ordering::Relaxed);
}

/// A mesher gives up here: no solve on so many would fit.
pub const MOST_TRIANGLES: usize = 6_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// On one core, in wasm.
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    /// Of nested dissection on `squares` pairs of triangles. With `solution`, the unknowns are recovered too.
    pub(crate) fn of_system(physics: Physics, element: ElementKind, squares: f64, solution: bool) -> Self {
        Self::of_cuts(unknowns_on_a_cut(physics, element), squares, solution)
    }

    /// The same for any elements, of which a cut meets `per_square` unknowns in each square.
    pub(crate) fn of_cuts(per_square: usize, squares: f64, solution: bool) -> Self {
        let per_square = per_square as f64;
        let cut = per_square * squares.sqrt();
        let seconds = 38.0 * cut.powi(3) / 8e9 + 6e-7 * per_square * squares;
        let bytes = 272.0 * cut * cut + 200.0 * squares;
        if solution {
            Self { seconds: 2.0 * seconds, bytes: bytes + 160.0 * cut * cut + 600.0 * squares }
        } else {
            Self { seconds, bytes }
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { seconds: factor * self.seconds, bytes: factor * self.bytes }
    }

    /// The same as [`Cost::check`], where no width would help.
    pub fn check_material(self) -> Result<()> {
        let message = "it has too many interfaces for a mesh of one period to fit in memory; take a smaller part of it";
        if self.bytes <= most_bytes() { Ok(()) } else { Err(Error::refused("material", message)) }
    }

    /// Refuses a mesh `width` at which this cost, which grows as the number of triangles, would not fit in memory.
    pub fn check(self, path: &str, width: f64) -> Result<()> {
        if self.bytes <= most_bytes() {
            return Ok(());
        }
        let gibibytes = |bytes: f64| brief(rounded_up(bytes / f64::from(1 << 30)));
        let fitting = brief(rounded_up(1.01 * width * (self.bytes / most_bytes()).sqrt()));
        let (need, limit) = (gibibytes(self.bytes), gibibytes(most_bytes()));
        let place = if most_bytes() < MOST_BYTES { " on this device" } else { "" };
        let message = format!(
            "the mesh is too large: it needs about {need} GiB of memory, and the limit{place} is {limit} GiB; \
             a width of {fitting} or more would fit"
        );
        Err(Error::refused(path, message))
    }
}

/// Along a cut, each square has one vertex and one edge.
pub(crate) fn unknowns_on_a_cut(physics: Physics, element: ElementKind) -> usize {
    physics.components() * (element.on_vertices().len() + element.on_edges().len())
}

/// To two significant digits.
fn rounded_up(value: f64) -> f64 {
    let step = 10_f64.powf(value.log10().floor() - 1.0);
    if value.is_finite() { (value / step - 1e-9).ceil() * step } else { value }
}
