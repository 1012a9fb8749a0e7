//! The paper's method: cell problems, their limits, and the macro solve.

pub mod setting;
