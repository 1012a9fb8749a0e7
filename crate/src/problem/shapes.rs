//! A material of shapes on a background.

use super::choice::Named;
use super::field::{Pair, Scalar};
use super::file::{MaterialSection, PackingSection, ShapeEntry};
use super::material::add_phase;
use super::numbers::{Numbers, SLOW};
use crate::error::{Error, Result, brief};
use crate::formula::Expression;
use crate::material::{Composite, Layout, Origin, Outline, Packing, Phases, Shape};
use crate::mesh::polygon;
use std::sync::Arc;

const MOST_SHAPES: usize = 10_000;
/// Between the discs of a packing, in diameters.
const DEFAULT_GAP: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ShapeKind {
    Disc,
    Ellipse,
    Rectangle,
    Polygon,
}

pub(super) fn resolve(section: &MaterialSection, numbers: &Numbers, origin: Origin) -> Result<Composite> {
    let missing = || Error::refused("material.background", "is required with shapes: it is the A between them");
    let (mut phases, entries) = (Phases::default(), section.shapes.as_deref().unwrap_or_default());
    add_phase(&mut phases, section.background.as_ref().ok_or_else(missing)?, "material.background", numbers, origin)?;
    if entries.len() > MOST_SHAPES {
        let message = format!("{} shapes are too many: the limit is {MOST_SHAPES}", entries.len());
        return Err(Error::refused("material.shapes", message));
    }
    let mut shapes = Vec::new();
    if let Some(packing) = &section.packing {
        shapes = discs(
            packing,
            add_phase(&mut phases, &packing.coefficient, "material.packing.A", numbers, origin)?,
            numbers,
        )?;
    }
    for (index, entry) in entries.iter().enumerate() {
        let path = format!("material.shapes[{index}]");
        let phase = add_phase(&mut phases, &entry.coefficient, &format!("{path}.A"), numbers, origin)?;
        shapes.push(shape(entry, phase, path, numbers)?);
    }
    Ok(Composite::new(phases, Arc::new(Layout::Shapes(shapes)), origin))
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

fn discs(section: &PackingSection, phase: u32, numbers: &Numbers) -> Result<Vec<Shape>> {
    let path = |key: &str| format!("material.packing.{key}");
    let whole = |scalar: &Scalar, key: &str, least: f64, most: f64| match numbers.number(scalar, &path(key))? {
        value if value.fract() == 0.0 && (least..=most).contains(&value) => Ok(value),
        value => {
            Err(Error::refused(path(key), format!("must be a whole number from {least} to {most}, but is {value}")))
        }
    };
    let packing = Packing {
        count: whole(&section.count, "count", 1.0, MOST_SHAPES as f64)? as usize,
        fraction: numbers.not_negative(&section.fraction, &path("fraction"))?,
        gap: section.gap.as_ref().map_or(Ok(DEFAULT_GAP), |gap| numbers.not_negative(gap, &path("gap")))?,
        seed: section.seed.as_ref().map_or(Ok(1.0), |seed| whole(seed, "seed", 0.0, u32::MAX.into()))? as u64,
    };
    let centers = packing.centers().ok_or_else(|| {
        let most = brief((70.0 / (1.0 + packing.gap).powi(2)).floor() / 100.0);
        let message =
            format!("the discs find no room at random; with this `gap`, {most} fits unless they are very few");
        Error::refused(path("fraction"), message)
    })?;
    let disc = |center: [f64; 2]| Shape {
        center: center.map(Expression::constant),
        angle: Expression::constant(0.0),
        outline: Outline::Ellipse([packing.radius(); 2].map(Expression::constant)),
        phase,
        path: "material.packing".into(),
    };
    Ok(centers.into_iter().map(disc).collect())
}
