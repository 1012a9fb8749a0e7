//! A `material` section that names an image.

use super::attachment;
use super::file::{MaterialSection, PhaseEntry};
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief, percent};
use crate::import::image::{Color, Crop, Key, PhaseMap, Picture};
use crate::material::{FormulaMaterial, ImageMaterial, Origin};
use std::sync::Arc;

pub(super) fn resolve(
    file: &str,
    section: &MaterialSection,
    numbers: &Numbers,
    warnings: &mut Vec<String>,
) -> Result<ImageMaterial> {
    let advice =
        r##"an image needs its phases, such as [{"color": "#000000", "A": 1}, {"color": "#ffffff", "A": 10}]"##;
    let listed = section.phases.as_deref().filter(|phases| !phases.is_empty());
    let (mut keys, mut phases) = (Vec::new(), Vec::new());
    for (index, phase) in listed.ok_or_else(|| Error::refused("material.phases", advice))?.iter().enumerate() {
        let path = format!("material.phases[{index}]");
        keys.push(key(phase, &keys, numbers, &path)?);
        let entries = numbers.matrix(&phase.coefficient, SLOW, &format!("{path}.A"))?;
        phases.push(FormulaMaterial::new(entries, Origin::Center));
    }
    let crop = crop(section, numbers)?;
    let read =
        attachment::read(file, "material.image", format!("{keys:?} {crop:?}"), |bytes| sorted(bytes, &keys, crop))?;
    warnings.extend_from_slice(&read.1);
    ImageMaterial::new(read.0.clone(), phases, section.origin.map_or(Origin::Center, |origin| origin.0))
}

fn key(phase: &PhaseEntry, earlier: &[Key], numbers: &Numbers, path: &str) -> Result<Key> {
    if phase.group.is_some() {
        return Err(Error::refused(format!("{path}.group"), "an image has no groups; give a `color` or a `value`"));
    }
    let key = match (&phase.color, &phase.value) {
        (Some(color), None) => Key::Color(
            Color::try_from(color.clone()).map_err(|message| Error::refused(format!("{path}.color"), message))?,
        ),
        (None, Some(value)) => Key::Value(numbers.number(value, &format!("{path}.value"))?),
        _ => return Err(Error::refused(path, "give exactly one of `color` and `value`")),
    };
    if earlier.first().is_some_and(|first| matches!(first, Key::Color(_)) != phase.color.is_some()) {
        return Err(Error::refused(path, "give all phases a `color`, or all a `value`"));
    }
    match earlier.iter().position(|&other| other == key) {
        Some(other) => Err(Error::refused(path, format!("phases[{other}] has the same colour or value"))),
        None => Ok(key),
    }
}

fn crop(section: &MaterialSection, numbers: &Numbers) -> Result<Option<Crop>> {
    let Some(given) = &section.crop else { return Ok(None) };
    let mut crop = Crop::default();
    for (index, (pixels, scalar)) in crop.iter_mut().zip(given).enumerate() {
        let path = format!("material.crop[{index}]");
        let number = numbers.not_negative(scalar, &path)?;
        if number.fract() != 0.0 {
            return Err(Error::refused(path, format!("must be a whole number of pixels, but is {}", brief(number))));
        }
        *pixels = number as usize;
    }
    Ok(Some(crop))
}

/// The phase map, and warnings about it.
fn sorted(bytes: &[u8], keys: &[Key], crop: Option<Crop>) -> Result<(Arc<PhaseMap>, Vec<String>)> {
    let picture = Picture::decode(bytes).map_err(|message| Error::refused("material.image", message))?;
    let crop = crop.unwrap_or(picture.whole());
    picture.check(crop).map_err(|message| Error::refused("material.crop", message))?;
    let sorted = picture.sort(crop, keys).map_err(|message| Error::refused("material.phases", message))?;
    let mut warnings = Vec::new();
    if sorted.inexact > 0.0 {
        let share = percent(sorted.inexact);
        warnings.push(format!("{share} of the pixels are not exactly a phase's colour, and took the nearest phase."));
    }
    let absent = sorted.map.fractions(keys.len()).into_iter().enumerate().filter(|&(_, fraction)| fraction == 0.0);
    let absent = Vec::from_iter(absent.map(|(index, _)| format!("material.phases[{index}]")));
    warnings.extend((!absent.is_empty()).then(|| format!("No pixel took {}.", absent.join(" or "))));
    warnings.extend(picture.without_scale_bar(crop).map(|(rest, edge)| {
        format!("The strip along the image's {edge} edge looks like a scale bar. If it is no part of the material, set \"crop\": {rest:?}.")
    }));
    Ok((Arc::new(sorted.map), warnings))
}
