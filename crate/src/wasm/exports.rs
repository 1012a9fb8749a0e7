//! Results as files.

use crate::export::{self, Format};
use crate::physics::Kind;
use wasm_bindgen::prelude::*;

/// The extensions of a command's exports. The page draws its own PNG, as the user has zoomed it.
#[wasm_bindgen(js_name = exportFormats)]
pub fn export_formats(command: &str, is_elastic: bool, is_spatial: bool) -> Vec<String> {
    let physics = if is_elastic { Kind::Elasticity } else { Kind::Scalar };
    let formats =
        if is_spatial { Format::offered_in_space(command, physics) } else { Format::offered(command, physics) };
    let formats = formats.into_iter().filter(|&format| format != Format::Png);
    formats.map(|format| format.extension().into()).collect()
}

#[wasm_bindgen(js_name = exportResult)]
pub fn export_result(command: &str, result: &str, extension: &str, title: &str) -> Result<String, JsValue> {
    Ok(export::text(command, result, Format::find(command, extension)?, title)?)
}

#[wasm_bindgen(js_name = latexText)]
pub fn latex_text(text: &str) -> String {
    export::latex_text(text)
}
