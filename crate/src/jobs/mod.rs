//! Work as independent jobs. A command is an async function that awaits jobs; a [`Session`] hands those out to whoever
//! has threads or workers, and takes their outcomes back. No result depends on how many there are.

mod context;
pub(crate) mod job;
mod known_cells;
mod session;
pub(crate) mod spread;
#[cfg(all(feature = "threads", not(target_arch = "wasm32")))]
mod threads;

pub use context::Context;
pub use session::{Session, Ticket};
