//! Matrices of many megabytes, as they cross between workers. In wasm they travel beside a message, not within it, so
//! that a worker's memory never holds one twice.
//!
//! The module serves `#[serde(with)]`. A `Sealed` value stays outside the memory of a worker that only hands it on.

#[cfg(target_arch = "wasm32")]
mod in_wasm;
#[cfg(not(target_arch = "wasm32"))]
mod native;

#[cfg(target_arch = "wasm32")]
pub use in_wasm::*;
#[cfg(not(target_arch = "wasm32"))]
pub use native::*;
