//! A first problem for a picture or a volume, as the page makes it of one that is dropped.

use super::attachment::data_url;
use crate::error::{Error, Result};
use crate::import::image::{Key, Picture};
use crate::import::volume;
use serde_json::{Value, json};

/// With the phases that the picture seems to have, or `count` of them, and a guess at A that runs from 1 to 10. If the
/// picture is not to be `inside` the problem, its `name` stands there.
pub fn propose(name: &str, bytes: &[u8], count: Option<usize>, inside: bool) -> Result<String> {
    let is_volume = volume::slices(bytes).is_some_and(|slices| slices > 1);
    let keys = if is_volume {
        volume::likely_phases(bytes, None, count)?
    } else {
        let picture = Picture::decode(bytes).map_err(|message| Error::refused("material.image", message))?;
        picture.likely_phases(picture.whole(), count)
    };
    let phase = |(index, key): (usize, &Key)| {
        let mut phase = json!(key);
        let guess = 10_f64.powf(index as f64 / (keys.len() - 1).max(1) as f64);
        phase["A"] = ((10.0 * guess).round() / 10.0).into();
        phase
    };
    let image = if inside { data_url(name, bytes) } else { name.into() };
    let key = if is_volume { "volume" } else { "image" };
    let phases = Value::from_iter(keys.iter().enumerate().map(phase));
    Ok(format!("{:#}", json!({ "format": 1, "material": { key: image, "phases": phases } })))
}
