//! Rust's values and errors as JavaScript's.

use crate::error::Error;
use crate::flat::with_typed_arrays;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    let serializer = Serializer::new().serialize_maps_as_objects(true).serialize_missing_as_null(true);
    Ok(with_typed_arrays(|| value.serialize(&serializer))?)
}

/// A plain object, because an error's own fields are lost when a worker posts it.
#[derive(Serialize)]
struct Fault<'a> {
    name: &'a str,
    message: &'a str,
    path: Option<&'a str>,
    position: Option<usize>,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let fault = match &error {
            Error::Refused { path, message, position } => {
                Fault { name: "ProblemError", message, path: Some(path), position: *position }
            }
            Error::Failed(message) => Fault { name: "SolverError", message, path: None, position: None },
        };
        to_js(&fault).unwrap_or_else(|thrown| thrown)
    }
}
