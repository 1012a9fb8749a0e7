//! The problem file. Its text is read into a [`Document`], which is resolved to the numbers of a [`Problem`].

mod attachment;
mod axes;
mod choice;
mod describe;
mod document;
mod field;
mod file;
mod image;
mod inspect;
mod large_scale;
mod law;
mod material;
mod mesh;
mod numbers;
#[cfg(target_arch = "wasm32")]
mod preview;
mod propose;
mod reader;
mod resolve;
#[cfg(feature = "cli")]
mod schema;
mod setting;
mod shapes;
mod solids;
mod spatial;
mod study;
mod text;
mod volume;

pub use attachment::with_files;
pub(crate) use axes::Section;
pub use axes::Sweep;
pub use choice::{Measure, Swept};
pub use describe::{CellDescription, Description, describe, title};
pub use document::Document;
pub(crate) use document::Resolved;
pub use inspect::{MeshInspection, evaluate, inspect_mesh};
pub use numbers::Parameter;
#[cfg(target_arch = "wasm32")]
pub use preview::preview;
pub use propose::propose;
pub use resolve::Problem;
#[cfg(feature = "cli")]
pub use schema::schema;
pub use setting::with_setting;
pub(crate) use spatial::SpatialProblem;
pub use study::Study;
pub use text::decode;
#[cfg(target_arch = "wasm32")]
pub(crate) use volume::most_voxels;
