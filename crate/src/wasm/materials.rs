//! The files and shapes that a user gives the page.

use super::values::to_js;
use crate::problem;
use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = inspectMesh)]
pub fn inspect_mesh(bytes: &[u8], path: &str) -> Result<JsValue, JsValue> {
    to_js(&problem::inspect_mesh(bytes, path)?)
}

#[wasm_bindgen]
pub fn evaluate(problem: &str, formulas: Vec<String>) -> Result<Vec<f64>, JsValue> {
    Ok(problem::evaluate(problem, formulas)?)
}

/// `find` gives the bytes of the file with a name, or nothing.
#[wasm_bindgen(js_name = withFiles)]
pub fn with_files(problem: String, find: &Function) -> Result<String, JsValue> {
    let load = |name: &str| {
        let found = find.call1(&JsValue::NULL, &name.into()).and_then(JsCast::dyn_into::<Uint8Array>);
        found.map(|bytes| bytes.to_vec()).map_err(|_| std::io::Error::other("open it together with the problem"))
    };
    Ok(problem::with_files(problem, load)?)
}
