//! The formula language.

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Expression;
