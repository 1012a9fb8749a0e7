//! What the page shows of an image before anything is solved.

use super::values::to_js;
use crate::error::Error;
use crate::flat::Flat;
use crate::import::image::{Crop, Histogram, Key, Orientation, Picture};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
struct Options {
    phases: Option<Vec<Key>>,
    threshold: Option<f64>,
    count: Option<usize>,
    crop: Option<Crop>,
    #[serde(default)]
    pixels: bool,
    #[serde(default)]
    histogram: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Inspection {
    width: usize,
    height: usize,
    orientation: Orientation,
    #[serde(skip_serializing_if = "Option::is_none")]
    spacing: Option<[f64; 2]>,
    slices: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pixels: Option<Flat<u8>>,
    crop: Crop,
    #[serde(skip_serializing_if = "Option::is_none")]
    histogram: Option<Histogram>,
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
    let phases = options.phases.or(options.threshold.map(|threshold| picture.split_at_level(threshold)));
    let phases = phases.unwrap_or_else(|| picture.likely_phases(crop, options.count));
    let sorted = picture.sort(crop, &phases).map_err(|message| Error::refused("material.phases", message))?;
    let Picture { size, orientation, spacing, slices, .. } = picture;
    let map = sorted.map.oriented(orientation);
    let shown_pixels =
        || orientation.arrange(size, picture.stretched_rgba().as_chunks::<4>().0.to_vec()).into_flattened();
    to_js(&Inspection {
        width: size[0],
        height: size[1],
        orientation,
        spacing,
        slices,
        pixels: options.pixels.then(|| Flat(shown_pixels())),
        crop,
        histogram: options.histogram.then(|| picture.histogram(crop)),
        map: (0..map.rows()).flat_map(|row| map.row(row)).collect(),
        fractions: map.fractions(phases.len()),
        inexact: if picture.is_thresholded(crop, &phases) { 0.0 } else { sorted.inexact },
        phases,
        scale_bar: picture.without_scale_bar(crop).map(|(crop, edge)| ScaleBar { edge, crop }),
    })
}
