//! Materials: A at a batch of points.

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Material;
