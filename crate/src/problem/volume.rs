//! A `material` section that names a volume.

use super::attachment;
use super::choice::Tiling;
use super::file::MaterialSection;
use super::image::{crop, key};
use super::law::{Given, Laws};
use super::numbers::{Numbers, SLOW};
use super::reader::unknown;
use crate::error::{Error, Result, brief};
use crate::homogenize::cost::machine_bytes;
use crate::homogenize::voxel::VoxelProblem;
use crate::import::volume::{self, Labelled, Raw, Request, SampleType};
use crate::material::FormulaMaterial;
use crate::material::spatial::{Geometry, Labels, Volume};
use crate::physics::Physics;
use std::sync::Arc;

/// Of a voxel. Single precision has no room for the square of much more.
const MOST_ELONGATION: f64 = 100.0;
/// Voxels are numbered in 32 bits, with room for padding.
const MOST_VOXELS: f64 = 2e9;

/// What is kept of a file once its voxels are sorted into phases.
struct SortedFile {
    labels: Arc<Labels>,
    spacing: Option<[f64; 3]>,
    warnings: Vec<String>,
}

/// How many a solve has the memory for.
pub(crate) fn most_voxels(physics: Physics) -> usize {
    (machine_bytes() / VoxelProblem::bytes_a_voxel(physics)).min(MOST_VOXELS) as usize
}

pub(super) fn resolve(
    file: &str,
    section: &MaterialSection,
    laws: &Laws,
    warnings: &mut Vec<String>,
) -> Result<(Geometry, Vec<(FormulaMaterial, String)>)> {
    let numbers = laws.numbers;
    let advice = r#"a volume needs its phases, such as [{"value": 0, "A": 0}, {"value": 1, "A": 1}]"#;
    let listed = section.phases.as_deref().filter(|phases| !phases.is_empty());
    let (mut keys, mut phases) = (Vec::new(), Vec::new());
    for (index, phase) in listed.ok_or_else(|| Error::refused("material.phases", advice))?.iter().enumerate() {
        let path = format!("material.phases[{index}]");
        keys.push(key(phase, &keys, numbers, &path)?);
        phases.push((laws.read(Given::of_phase(phase), SLOW, &path)?, laws.path(&path)));
    }
    let most_voxels = most_voxels(laws.physics);
    let request = Request { raw: raw(section, numbers)?, crop: crop(section, numbers)?, keys: &keys, most_voxels };
    let settings = format!("{keys:?} {:?} {:?} {:?} {most_voxels}", request.crop, section.size, section.sample_type);
    let settings = (settings, request.raw.as_ref().map(|raw| raw.size));
    let read = attachment::read(file, "material.volume", settings, |bytes| {
        let Labelled { size, labels, spacing, warnings } = volume::read(bytes, &request)?;
        Ok(SortedFile { labels: Arc::new(Labels { size, values: labels }), spacing, warnings })
    })?;
    warnings.extend_from_slice(&read.warnings);
    if let (Some(own), None) = (read.spacing, &section.spacing) {
        let sides = own.map(brief).join(", ");
        warnings.push(format!(
            "The file says that its voxels' sides are as {sides}, but they were taken as cubes. If the file is right, set \
             material.spacing to [{sides}]."
        ));
    }
    let is_mirrored = section.tiling.is_some_and(|tiling| tiling.0 == Tiling::Mirror);
    Ok((
        Geometry::Volume(Volume { labels: read.labels.clone(), spacing: spacing(section, numbers)?, is_mirrored }),
        phases,
    ))
}

fn raw(section: &MaterialSection, numbers: &Numbers) -> Result<Option<Raw>> {
    let Some(size) = &section.size else {
        let stray = || Error::refused("material.type", "is for raw samples, which need `size` too");
        return if section.sample_type.is_some() { Err(stray()) } else { Ok(None) };
    };
    let size =
        Numbers::array(size, "material.size", &|count, path| Ok(numbers.whole(count, 1..=1 << 16, path)? as usize))?;
    let name = section.sample_type.as_deref().unwrap_or("uint8");
    let kind = SampleType::named(name)
        .ok_or_else(|| Error::refused("material.type", unknown("type", name, &SampleType::NAMES)))?;
    Ok(Some(Raw { size, kind }))
}

/// With the shortest side as 1.
fn spacing(section: &MaterialSection, numbers: &Numbers) -> Result<[f64; 3]> {
    let Some(given) = &section.spacing else { return Ok([1.0; 3]) };
    let sides: [f64; 3] = Numbers::array(given, "material.spacing", &|side, path| numbers.positive(side, path))?;
    let spacing = sides.map(|side| side / sides[0].min(sides[1]).min(sides[2]));
    let too_long = spacing.into_iter().find(|&side| side > MOST_ELONGATION);
    too_long.map_or(Ok(spacing), |side| {
        let message = format!(
            "one side of a voxel is {} times another, and the limit is {MOST_ELONGATION}; give all in one unit",
            brief(side)
        );
        Err(Error::refused("material.spacing", message))
    })
}
