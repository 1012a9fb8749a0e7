//! A material of shapes on a background.

use super::choice::Named;
use super::field::{Pair, Scalar};
use super::file::{MaterialSection, PackingSection, ShapeEntry};
use super::law::{Given, Laws};
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief};
use crate::formula::Expression;
use crate::material::{Composite, Layout, Outline, Packing, Phases, Shape};
use crate::mesh::polygon;
use std::sync::Arc;

const MOST_SHAPES: usize = 10_000;
/// Between the discs of a packing, in diameters.
const DEFAULT_GAP: f64 = 0.05;

pub(super) fn resolve(section: &MaterialSection, laws: &Laws) -> Result<Composite> {
    let missing = || Error::refused("material.background", "is required with shapes: it is the material between them");
    let (mut phases, entries) = (Phases::default(), section.shapes.as_deref().unwrap_or_default());
    laws.add(
        &mut phases,
        Given::of_background(section.background.as_ref().ok_or_else(missing)?),
        "material.background",
    )?;
    if entries.len() > MOST_SHAPES {
        let message = format!("{} shapes are too many: the limit is {MOST_SHAPES}", entries.len());
        return Err(Error::refused("material.shapes", message));
    }
    let mut shapes = Vec::new();
    let packing = section.packing.as_ref().map(|section| packing(section, &mut phases, laws)).transpose()?;
    for (index, entry) in entries.iter().enumerate() {
        let path = format!("material.shapes[{index}]");
        let phase = laws.add(&mut phases, Given::of_shape(entry), &path)?;
        shapes.push(shape(entry, phase, path, laws.numbers)?);
    }
    let composite = Composite::new(phases, Arc::new(Layout::Shapes(shapes)), laws.origin);
    packing.map(|packing| composite.packed(packing)).unwrap_or(Ok(composite))
}

fn shape(entry: &ShapeEntry, phase: u32, path: String, numbers: &Numbers) -> Result<Shape> {
    let formula = |scalar: &Scalar, key: &str| numbers.expression(scalar, SLOW, &format!("{path}.{key}"));
    let size = |scalar: &Scalar, key: &str| {
        let size = formula(scalar, key)?;
        let negative = size.as_constant().filter(|&value| value < 0.0);
        let message = |value| format!("must be positive or zero, but is {}", brief(value));
        negative.map_or(Ok(size), |value| Err(Error::refused(format!("{path}.{key}"), message(value))))
    };
    let pair = |[first, second]: &Pair, key: &str, read: &dyn Fn(&Scalar, &str) -> Result<Expression>| {
        Ok([read(first, &format!("{key}[0]"))?, read(second, &format!("{key}[1]"))?])
    };

    let (kind, name) = (entry.shape.0, entry.shape.0.name());
    let keys = [
        ("radius", entry.radius.is_some()),
        ("radii", entry.radii.is_some()),
        ("size", entry.size.is_some()),
        ("corners", entry.corners.is_some()),
    ];
    let own = keys[kind as usize].0;
    if let Some((key, _)) = keys.iter().find(|&&(key, is_given)| is_given && key != own) {
        return Err(Error::refused(format!("{path}.{key}"), format!("the shape `{name}` takes `{own}` instead")));
    }
    let outline = match (&entry.radius, &entry.radii, &entry.size, &entry.corners) {
        (Some(radius), ..) => size(radius, own).map(|radius| Outline::Ellipse([radius.clone(), radius]))?,
        (_, Some(radii), ..) => Outline::Ellipse(pair(radii, own, &size)?),
        (.., Some(sides), _) => Outline::Rectangle(pair(sides, own, &size)?),
        (.., Some(corners)) if corners.len() >= 3 => {
            let corners = corners.iter().enumerate().map(|(k, corner)| pair(corner, &format!("{own}[{k}]"), &formula));
            Outline::Polygon(polygon::open(corners.collect::<Result<_>>()?))
        }
        (.., Some(_)) => return Err(Error::refused(path + ".corners", "a polygon needs at least three corners")),
        _ => return Err(Error::refused(format!("{path}.{own}"), format!("is required for the shape `{name}`"))),
    };
    let zero = || Expression::constant(0.0);
    let center = entry.center.as_ref().map_or(Ok([zero(), zero()]), |center| pair(center, "center", &formula))?;
    let angle = entry.angle.as_ref().map_or(Ok(zero()), |angle| formula(angle, "angle"))?;
    let shape = Shape { center, angle, outline, phase, path };
    shape.check().map(|()| shape)
}

fn packing(section: &PackingSection, phases: &mut Phases, laws: &Laws) -> Result<Packing> {
    let numbers = laws.numbers;
    let path = |key: &str| format!("material.packing.{key}");
    Ok(Packing {
        count: numbers.whole(&section.count, 1..=MOST_SHAPES as u32, &path("count"))? as usize,
        fraction: numbers.not_negative(&section.fraction, &path("fraction"))?,
        gap: section.gap.as_ref().map_or(Ok(DEFAULT_GAP), |gap| numbers.not_negative(gap, &path("gap")))?,
        seed: section.seed.as_ref().map_or(Ok(1), |seed| numbers.whole(seed, 0..=u32::MAX, &path("seed")))?.into(),
        phase: laws.add(phases, Given::of_packing(section), "material.packing")?,
    })
}
