//! A `material` section that names an image.

use super::attachment;
use super::choice::Tiling;
use super::field::Scalar;
use super::file::{MaterialSection, PhaseEntry};
use super::law::{Given, Laws};
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief, percent};
use crate::import::image::{Color, Crop, Key, Orientation, PhaseMap, Picture};
use crate::material::ImageMaterial;
use crate::mesh::Point;
use std::sync::Arc;

/// Of a pixel. No instrument comes near it, and the solvers' conditioning worsens with its square.
const MOST_ELONGATION: f64 = 1000.0;

pub(super) fn resolve(
    file: &str,
    section: &MaterialSection,
    laws: &Laws,
    warnings: &mut Vec<String>,
) -> Result<ImageMaterial> {
    let numbers = laws.numbers;
    let advice =
        r##"an image needs its phases, such as [{"color": "#000000", "A": 1}, {"color": "#ffffff", "A": 10}]"##;
    let listed = section.phases.as_deref().filter(|phases| !phases.is_empty());
    let (mut keys, mut phases) = (Vec::new(), Vec::new());
    for (index, phase) in listed.ok_or_else(|| Error::refused("material.phases", advice))?.iter().enumerate() {
        let path = format!("material.phases[{index}]");
        keys.push(key(phase, &keys, numbers, &path)?);
        phases.push(laws.read(Given::of_phase(phase), SLOW, &path)?);
    }
    let crop = crop(section, numbers)?;
    let spacing = spacing(section, numbers)?;
    let read =
        attachment::read(file, "material.image", format!("{keys:?} {crop:?}"), |bytes| sorted(bytes, &keys, crop))?;
    warnings.extend_from_slice(&read.warnings);
    warnings.extend(read.spacing.and_then(|own| spacing_warning(own, spacing)));
    let shown_spacing = read.orientation.sides(spacing.unwrap_or([1.0; 2]));
    let image = ImageMaterial::new(read.map.clone(), phases, laws.origin)?.with_spacing(shown_spacing);
    if section.tiling.is_some_and(|tiling| tiling.0 == Tiling::Mirror) { image.mirrored() } else { Ok(image) }
}

pub(super) fn key(phase: &PhaseEntry, earlier: &[Key], numbers: &Numbers, path: &str) -> Result<Key> {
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

/// Of `N` numbers.
pub(super) fn crop<const N: usize>(section: &MaterialSection, numbers: &Numbers) -> Result<Option<[usize; N]>> {
    let whole = |scalar: &Scalar, path: &str| match numbers.not_negative(scalar, path)? {
        number if number.fract() == 0.0 => Ok(number as usize),
        number => Err(Error::refused(path, format!("must be a whole number of pixels, but is {}", brief(number)))),
    };
    section.crop.as_ref().map(|given| Numbers::array(given, "material.crop", &whole)).transpose()
}

fn spacing(section: &MaterialSection, numbers: &Numbers) -> Result<Option<Point>> {
    let Some(given) = &section.spacing else { return Ok(None) };
    let [width, height] = Numbers::array(given, "material.spacing", &|side, path| numbers.positive(side, path))?;
    let elongation = width.max(height) / width.min(height);
    if elongation > MOST_ELONGATION {
        let message = format!(
            "one side of a pixel is {} times the other, and the limit is {MOST_ELONGATION}; give both in one unit",
            brief(elongation)
        );
        return Err(Error::refused("material.spacing", message));
    }
    Ok(Some([width, height]))
}

/// For a file whose `own` pixels are oblong. A spacing that is given overrules it, unless it seems to mistake the axes.
fn spacing_warning(own: Point, given: Option<Point>) -> Option<String> {
    /// People round a spacing when they type it.
    const ROUNDING: f64 = 0.02;
    let [width, height] = own.map(|side| (side * 1e4).round() / 1e4);
    let is_like = |given: Point, sides: Point| (given[0] / given[1] * sides[1] / sides[0] - 1.0).abs() < ROUNDING;
    let taken = match given {
        None => "they were taken as squares",
        Some(given) if is_like(given, [height, width]) && !is_like(given, own) => "they were taken the other way round",
        Some(_) => return None,
    };
    Some(format!(
        "The file says that its pixels' sides are as {width} to {height}, but {taken}. \
         If the file is right, set material.spacing to [{width}, {height}]."
    ))
}

/// What is kept of a file once its pixels are sorted into phases.
struct SortedFile {
    /// As the picture is shown.
    map: Arc<PhaseMap>,
    orientation: Orientation,
    /// The file's own, if its pixels are oblong.
    spacing: Option<Point>,
    warnings: Vec<String>,
}

fn sorted(bytes: &[u8], keys: &[Key], crop: Option<Crop>) -> Result<SortedFile> {
    let picture = Picture::decode(bytes).map_err(|message| Error::refused("material.image", message))?;
    let crop = crop.unwrap_or(picture.whole());
    picture.check(crop).map_err(|message| Error::refused("material.crop", message))?;
    let sorted = picture.sort(crop, keys).map_err(|message| Error::refused("material.phases", message))?;
    let mut warnings = Vec::new();
    if picture.slices > 1 {
        warnings.push(format!("The file is a stack of {} slices, and only the first was taken.", picture.slices));
    }
    if sorted.inexact > 0.0 && !picture.is_thresholded(crop, keys) {
        let share = percent(sorted.inexact);
        warnings.push(format!("{share} of the pixels are not exactly a phase's colour, and took the nearest phase."));
    }
    let absent = sorted.map.fractions(keys.len()).into_iter().enumerate().filter(|&(_, fraction)| fraction == 0.0);
    let absent = Vec::from_iter(absent.map(|(index, _)| format!("material.phases[{index}]")));
    warnings.extend((!absent.is_empty()).then(|| format!("No pixel took {}.", absent.join(" or "))));
    warnings.extend(picture.without_scale_bar(crop).map(|(rest, edge)| {
        format!("The strip along the image's {edge} edge looks like a scale bar. If it is no part of the material, set \"crop\": {rest:?}.")
    }));
    let Picture { orientation, spacing, .. } = picture;
    Ok(SortedFile { map: Arc::new(sorted.map.oriented(orientation)), orientation, spacing, warnings })
}
