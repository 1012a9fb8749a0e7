//! What drives a problem on the large-scale domain: its source, and the values and fluxes on its sides.

mod agreement;
mod body;
mod fluxes;
mod loading;
mod loads;
mod outlets;
mod overlap;
mod parts;
mod sides;
mod source;

pub(crate) use body::Body;
pub use loading::Loading;
pub(crate) use loads::Loads;
pub(crate) use parts::held_triangles;
pub(crate) use sides::{EdgePoint, Face};
pub use sides::{Local, Sides, edge_points};
pub(crate) use source::Term;
pub use source::{Density, LimitField, Source, SourceSampler, finite_values};
