//! The fine-scale form (A(x, x/ε)∇v, ∇z) + ι²(∇²v, ∇²z) on a mesh, which cell problems and the direct solve share.

mod assembler;
mod averaging;
mod frame;
mod moments;
mod pixels;
mod plan;
mod sampler;

pub use assembler::{Border, Form};
pub use averaging::{Averages, Window};
pub use frame::Frame;
pub use plan::{Plan, Solution};
pub use sampler::{is_very_skew, quadrature_cuts};
