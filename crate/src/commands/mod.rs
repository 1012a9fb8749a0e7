//! The commands on one problem, each as rounds of jobs. Their answers have matrices in Voigt's notation.

mod answer;
mod aperiodic;
pub(crate) mod cell;
mod compare;
mod direct;
mod estimates;
mod image;
mod large_scale;
pub(crate) mod limit;
mod line;
mod macro_errors;
mod sides;
mod size_effect;
pub(crate) mod spatial;

pub use answer::{Reading, Value};
pub use cell::CellAnswer;
pub use compare::{CompareAnswer, compare};
pub use direct::DirectAnswer;
pub(crate) use direct::direct;
pub use image::{ImageReport, Quadrants};
pub use large_scale::MacroAnswer;
pub(crate) use large_scale::{judged_large_scale, large_scale};
pub use limit::LimitAnswer;
pub(crate) use line::explained_line;
pub use line::line;
pub use macro_errors::HmmError;
pub(crate) use size_effect::size_effect;
pub use size_effect::{Current, SizeEffectAnswer};
pub use spatial::VolumeReport;
