//! What the page shows of a volume before anything is solved.

use super::values::to_js;
use crate::error::{Error, Result};
use crate::import::image::{Histogram, Key};
use crate::import::volume::{self, Crop, Raw, SampleType, Shares, Slice, Survey};
use crate::physics::{Kind, Physics};
use crate::problem::most_voxels;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::hash::BuildHasher;
use wasm_bindgen::prelude::*;

/// The page looks at the whole volume and at its crop by turns.
const SURVEYS_KEPT: usize = 2;

/// The file's length and hash, and how it was read.
type Source = (usize, u64, Option<Raw>, Option<Crop>);

thread_local! {
    /// The latest comes last. With these, dragging a threshold or a slice does not unpack the file again.
    static SURVEYS: RefCell<Vec<(Source, Survey)>> = const { RefCell::new(Vec::new()) };
}

#[derive(Deserialize)]
struct Options {
    phases: Option<Vec<Key>>,
    threshold: Option<f64>,
    count: Option<usize>,
    crop: Option<Crop>,
    size: Option<[usize; 3]>,
    r#type: Option<String>,
    slices: Option<[usize; 3]>,
    #[serde(default)]
    histogram: bool,
    #[serde(default)]
    shares: bool,
}

#[derive(Serialize)]
struct Inspection<'a> {
    size: [usize; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    spacing: Option<[f64; 3]>,
    crop: Crop,
    /// If it is more than 1, all that follows is of one in so many voxels along each axis.
    step: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    histogram: Option<Histogram>,
    phases: Vec<Key>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shares: Option<Shares>,
    slices: Vec<Slice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warning: Option<&'a str>,
}

#[wasm_bindgen(js_name = inspectVolume)]
pub fn inspect_volume(bytes: &[u8], options: &str) -> std::result::Result<JsValue, JsValue> {
    let options: Options =
        serde_json::from_str(options).map_err(|error| Error::refused("material", error.to_string()))?;
    let raw = raw(&options)?;
    let source = (bytes.len(), FxBuildHasher.hash_one(bytes), raw, options.crop);
    // They are taken out, so that a trap leaves nothing borrowed.
    let mut surveys = SURVEYS.take();
    let survey = match surveys.iter().position(|kept| kept.0 == source) {
        Some(place) => Ok(surveys.remove(place).1),
        None => {
            surveys.drain(..surveys.len().saturating_sub(SURVEYS_KEPT - 1));
            Survey::of(bytes, raw, options.crop)
        }
    };
    let inspection = survey.map_err(JsValue::from).and_then(|survey| {
        let inspection = inspect(&survey, options).map_err(JsValue::from).and_then(|inspection| to_js(&inspection));
        surveys.push((source, survey));
        inspection
    });
    SURVEYS.set(surveys);
    inspection
}

/// The part of a crop that a solve has the memory for, or nothing if it has that for the whole crop.
#[wasm_bindgen(js_name = cropThatFits)]
pub fn crop_that_fits(crop: &[usize], is_elastic: bool) -> Option<Vec<usize>> {
    let kind = if is_elastic { Kind::Elasticity } else { Kind::Scalar };
    volume::crop_that_fits(crop.try_into().ok()?, most_voxels(Physics::in_space(kind))).map(Vec::from)
}

fn raw(options: &Options) -> Result<Option<Raw>> {
    let unknown = || Error::refused("material.type", format!("must be one of {}", SampleType::NAMES.join(", ")));
    let kind = options.r#type.as_deref().map_or(Some(SampleType::default()), SampleType::named).ok_or_else(unknown)?;
    Ok(options.size.map(|size| Raw { size, kind }))
}

fn inspect(survey: &Survey, options: Options) -> Result<Inspection<'_>> {
    let Survey { size, spacing, crop, step, ref sample, .. } = *survey;
    let phases = options.phases.or_else(|| options.threshold.map(|threshold| sample.split_at_level(threshold)));
    let phases = phases.unwrap_or_else(|| survey.likely_phases(options.count));
    Ok(Inspection {
        size,
        spacing,
        crop,
        step,
        histogram: options.histogram.then(|| sample.histogram(sample.whole())),
        shares: options.shares.then(|| survey.shares(&phases)).transpose()?,
        slices: survey.cut(&phases, options.slices)?,
        phases,
        warning: survey.warning.as_deref(),
    })
}
