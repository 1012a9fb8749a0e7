//! The fine-scale form of a material on a mesh, which cell problems and the direct solve share.

mod assembler;
mod averaging;
mod frame;
mod moments;
mod pixels;
mod plan;
mod sampler;
mod voids;

pub use crate::fem::Solution;
pub use assembler::{Border, Form};
pub use averaging::{Averages, Window};
pub use frame::Frame;
pub use plan::Plan;
pub use sampler::{is_very_skew, quadrature_cuts};
pub(crate) use voids::Connections;
