//! What the page shows of an image before anything is solved.

use super::values::to_js;
use crate::error::Error;
use crate::flat::Flat;
use crate::import::image::{Crop, Key, Picture};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
struct Options {
    phases: Option<Vec<Key>>,
    threshold: Option<u8>,
    count: Option<usize>,
    crop: Option<Crop>,
    #[serde(default)]
    pixels: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Inspection {
    width: usize,
    height: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pixels: Option<Flat<u8>>,
    crop: Crop,
    phases: Vec<Key>,
    map: Flat<u8>,
    fractions: Vec<f64>,
    inexact: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale_bar: Option<ScaleBar>,
}

#[derive(Serialize)]
struct ScaleBar {
    edge: &'static str,
    crop: Crop,
}

#[wasm_bindgen(js_name = inspectImage)]
pub fn inspect_image(bytes: &[u8], options: &str) -> Result<JsValue, JsValue> {
    let options: Options =
        serde_json::from_str(options).map_err(|error| Error::refused("material", error.to_string()))?;
    let picture = Picture::decode(bytes).map_err(|message| Error::refused("material.image", message))?;
    let crop = options.crop.unwrap_or(picture.whole());
    picture.check(crop).map_err(|message| Error::refused("material.crop", message))?;
    let phases = options.phases.or(options.threshold.map(|threshold| picture.split_at(threshold)));
    let phases = phases.unwrap_or_else(|| picture.propose(crop, options.count));
    let sorted = picture.sort(crop, &phases).map_err(|message| Error::refused("material.phases", message))?;
    to_js(&Inspection {
        width: picture.size[0],
        height: picture.size[1],
        pixels: options.pixels.then(|| Flat(picture.rgba())),
        crop,
        map: (0..sorted.map.rows()).flat_map(|row| sorted.map.row(row)).collect(),
        fractions: sorted.map.fractions(phases.len()),
        phases,
        inexact: sorted.inexact,
        scale_bar: picture.without_scale_bar(crop).map(|(crop, edge)| ScaleBar { edge, crop }),
    })
}
