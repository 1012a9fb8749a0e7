//! A material of shapes on a background.

use super::choice::{Named, ShapeKind};
use super::field::Scalar;
use super::file::{MaterialSection, PackingSection, ShapeEntry};
use super::law::{Given, Laws};
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief};
use crate::formula::Expression;
use crate::material::{Composite, Layout, Outline, Packing, Phases, Shape};
use crate::mesh::polygon;
use std::sync::Arc;

pub(super) const MOST_SHAPES: usize = 10_000;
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
    let packing = section.packing.as_ref().map(|section| {
        let packing = packing(section, laws.numbers)?;
        Ok::<_, Error>(Packing {
            phase: laws.add(&mut phases, Given::of_packing(section), "material.packing")?,
            ..packing
        })
    });
    let packing = packing.transpose()?;
    if section.packing.as_ref().and_then(|own| own.shape).is_some_and(|shape| shape.0 != ShapeKind::Disc) {
        return Err(Error::refused("material.packing.shape", "a packing is of `disc` or of `sphere`"));
    }
    for (index, entry) in entries.iter().enumerate() {
        let path = format!("material.shapes[{index}]");
        let phase = laws.add(&mut phases, Given::of_shape(entry), &path)?;
        shapes.push(shape(entry, phase, path, laws.numbers)?);
    }
    let composite = Composite::new(phases, Arc::new(Layout::Shapes(shapes)), laws.origin);
    packing.map(|packing| composite.packed(packing)).unwrap_or(Ok(composite))
}

/// Refuses a key that the shape does not take, and gives the one that sets its size.
pub(super) fn check_keys(entry: &ShapeEntry, path: &str) -> Result<&'static str> {
    let own: &[&str] = match entry.shape.0 {
        ShapeKind::Disc => &["radius", "center", "angle"],
        ShapeKind::Ellipse => &["radii", "center", "angle"],
        ShapeKind::Rectangle | ShapeKind::Box => &["size", "center", "angle"],
        ShapeKind::Polygon => &["corners", "center", "angle"],
        ShapeKind::Sphere => &["radius", "center"],
        ShapeKind::Cylinder => &["radius", "center", "axis", "length"],
        ShapeKind::Region => &["where"],
    };
    let given = [
        ("radius", entry.radius.is_some()),
        ("radii", entry.radii.is_some()),
        ("size", entry.size.is_some()),
        ("corners", entry.corners.is_some()),
        ("axis", entry.axis.is_some()),
        ("length", entry.length.is_some()),
        ("where", entry.condition.is_some()),
        ("center", entry.center.is_some()),
        ("angle", entry.angle.is_some()),
    ];
    let stray = given.iter().find(|&&(key, is_given)| is_given && !own.contains(&key));
    let message = format!("the shape `{}` takes `{}` instead", entry.shape.0.name(), own[0]);
    stray.map_or(Ok(own[0]), |(key, _)| Err(Error::refused(format!("{path}.{key}"), message)))
}

fn shape(entry: &ShapeEntry, phase: u32, path: String, numbers: &Numbers) -> Result<Shape> {
    let formula = |scalar: &Scalar, key: &str| numbers.expression(scalar, SLOW, &format!("{path}.{key}"));
    let size = |scalar: &Scalar, key: &str| {
        let size = formula(scalar, key)?;
        let negative = size.as_constant().filter(|&value| value < 0.0);
        let message = |value| format!("must be positive or zero, but is {}", brief(value));
        negative.map_or(Ok(size), |value| Err(Error::refused(format!("{path}.{key}"), message(value))))
    };
    let pair = |list: &[Scalar], key: &str, read: &dyn Fn(&Scalar, &str) -> Result<Expression>| {
        Numbers::array::<2, _>(list, &format!("{path}.{key}"), &|entry, full| read(entry, &full[path.len() + 1..]))
    };
    let own = check_keys(entry, &path)?;
    let name = entry.shape.0.name();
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

/// Its phase is yet to be set.
pub(super) fn packing(section: &PackingSection, numbers: &Numbers) -> Result<Packing> {
    let path = |key: &str| format!("material.packing.{key}");
    Ok(Packing {
        count: numbers.whole(&section.count, 1..=MOST_SHAPES as u32, &path("count"))? as usize,
        fraction: numbers.not_negative(&section.fraction, &path("fraction"))?,
        gap: section.gap.as_ref().map_or(Ok(DEFAULT_GAP), |gap| numbers.not_negative(gap, &path("gap")))?,
        seed: section.seed.as_ref().map_or(Ok(1), |seed| numbers.whole(seed, 0..=u32::MAX, &path("seed")))?.into(),
        phase: 0,
    })
}
