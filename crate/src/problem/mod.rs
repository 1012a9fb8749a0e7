//! The problem file. Its text is read into a [`Document`], which is resolved to the numbers of a [`Problem`].

mod attachment;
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
mod reader;
mod resolve;
#[cfg(feature = "cli")]
mod schema;
mod shapes;
mod study;
mod text;

pub use attachment::with_files;
pub use choice::Measure;
pub use describe::{CellDescription, Description, describe, title};
pub use document::Document;
pub use inspect::{MeshInspection, evaluate, inspect_mesh};
pub use numbers::Parameter;
pub use resolve::Problem;
#[cfg(feature = "cli")]
pub use schema::schema;
pub use study::{Study, Sweep};
pub use text::decode;
