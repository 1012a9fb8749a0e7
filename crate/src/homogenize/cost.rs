//! Rough time and memory of a solve, known before anything is allocated.

use crate::element::ElementKind;
use crate::error::{Error, Result, brief};
use crate::physics::Physics;
use std::sync::atomic::{AtomicU64, Ordering};

/// What one solve may use by default: a wasm instance cannot address more than 4 GiB.
pub const MOST_BYTES: f64 = 3.0 * (1 << 30) as f64;

/// In bytes: what this machine can spare, and what the user allows in its place, or zero.
static SPARED: AtomicU64 = AtomicU64::new(MOST_BYTES as u64);
static ALLOWED: AtomicU64 = AtomicU64::new(0);

/// What a solve on voxels may use here, and all the jobs that run at once.
pub(crate) fn machine_bytes() -> f64 {
    match ALLOWED.load(Ordering::Relaxed) {
        0 => SPARED.load(Ordering::Relaxed) as f64,
        allowed => allowed as f64,
    }
}

/// What one elimination may use here. Unless the user allows more, a mesh that is too large for a tab is so everywhere.
pub(crate) fn most_bytes() -> f64 {
    if ALLOWED.load(Ordering::Relaxed) > 0 { machine_bytes() } else { machine_bytes().min(MOST_BYTES) }
}

/// Says what this machine can spare for a solve, which is otherwise taken to be 3 GiB.
pub fn spare_memory(bytes: f64) {
    SPARED.store(addressable(bytes), Ordering::Relaxed);
}

/// Sets what each solve of this process may use from now on. With None it is what the machine can spare.
pub fn allow_memory(bytes: Option<f64>) {
    ALLOWED.store(bytes.map_or(0, |bytes| addressable(bytes).max(1)), Ordering::Relaxed);
}

fn addressable(bytes: f64) -> u64 {
    (if cfg!(target_arch = "wasm32") { bytes.min(MOST_BYTES) } else { bytes }) as u64
}

/// A size such as `500MB`, `1.5G` or `8 GiB`, in bytes.
pub fn parse_memory(text: &str) -> Result<f64> {
    let lower = text.trim().to_ascii_lowercase();
    let number = lower.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let unit = lower[number.len()..].trim_end_matches('b');
    let base = if unit.ends_with('i') { 1024_f64 } else { 1000.0 };
    let power = ["", "k", "m", "g", "t"].iter().position(|&own| own == unit.trim_end_matches('i'));
    let bytes = number.trim().parse::<f64>().ok().zip(power).map(|(number, power)| number * base.powi(power as i32));
    bytes
        .filter(|bytes| bytes.is_finite() && *bytes >= 1e6)
        .ok_or_else(|| Error::refused("memory", "must be a size of at least 1MB, such as 500MB or 8GiB"))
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
        let place =
            if most_bytes() < MOST_BYTES && ALLOWED.load(Ordering::Relaxed) == 0 { " on this device" } else { "" };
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
