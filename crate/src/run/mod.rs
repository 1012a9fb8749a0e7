//! Commands as independent jobs. A command is an async function that awaits jobs; a [`Session`] hands those out to
//! whoever has threads or workers, and takes their outcomes back. No result depends on how many there are.

mod context;
pub mod job;
mod session;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod threads;

mod spread;

mod cell;
mod compare;
mod direct;
mod image;
mod large_scale;
mod limit;
mod line;
mod sides;
mod size_effect;

pub use cell::{CellAnswer, cell, effective, effective_at, energy_error};
pub use compare::{CompareAnswer, compare};
pub use context::Context;
pub use direct::{DirectAnswer, direct};
pub use image::ImageReport;
pub use large_scale::{MacroAnswer, large_scale};
pub use limit::{LimitAnswer, Limits, Wanted, limit, limits_at, surveyed_limit};
pub(crate) use line::explained_line;
pub use line::line;
pub use session::{Session, Ticket};
pub use size_effect::{SizeEffectAnswer, size_effect};
