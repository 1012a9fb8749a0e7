//! A material of solid shapes on a background.

use super::choice::{Named, ShapeKind};
use super::field::{OneOrList, Scalar};
use super::file::{MaterialSection, ShapeEntry};
use super::law::{Given, Laws};
use super::numbers::{Numbers, SLOW};
use super::shapes::{MOST_SHAPES, check_keys, packing};
use crate::error::{Error, Result, brief};
use crate::formula::Variable;
use crate::material::spatial::{Body, Geometry, Shape, spheres};
use crate::material::{FormulaMaterial, Packing};
use crate::mesh::Point;

/// In periods. A larger shape would be painted over and over into the one period.
const LARGEST: f64 = 4.0;

/// The shapes as they are at `x`, and their phases' laws.
pub(super) fn resolve(
    section: &MaterialSection,
    laws: &Laws,
    x: Point,
) -> Result<(Geometry, Vec<(FormulaMaterial, String)>)> {
    let mut phases: Vec<(FormulaMaterial, String)> = Vec::new();
    let mut add = |given: Given, owner: &str| {
        let law = laws.read(given, SLOW, owner)?;
        let phase =
            phases.iter().position(|(known, _)| known.coefficient() == law.coefficient()).unwrap_or(phases.len());
        if phase == phases.len() {
            phases.push((law, laws.path_of(given, owner)));
        }
        u8::try_from(phase).map_err(|_| Error::refused(owner, "a material has at most 256 different phases"))
    };
    let missing = || Error::refused("material.background", "is required with shapes: it is the material between them");
    add(Given::of_background(section.background.as_ref().ok_or_else(missing)?), "material.background")?;
    let entries = section.shapes.as_deref().unwrap_or_default();
    if entries.len() > MOST_SHAPES {
        return Err(Error::refused(
            "material.shapes",
            format!("{} shapes are too many: the limit is {MOST_SHAPES}", entries.len()),
        ));
    }
    let mut shapes = Vec::new();
    if let Some(section) = &section.packing {
        if section.shape.is_none_or(|shape| shape.0 != ShapeKind::Sphere) {
            return Err(Error::refused("material.packing.shape", "must be `sphere` among solid shapes"));
        }
        let phase = add(Given::of_packing(section), "material.packing")?.into();
        shapes = spheres(&Packing { phase, ..packing(section, laws.numbers)? }, laws.origin.start())?;
    }
    for (index, entry) in entries.iter().enumerate() {
        let path = format!("material.shapes[{index}]");
        let shape = shape(entry, add(Given::of_shape(entry), &path)?, &path, laws.numbers, x)?;
        shapes.extend(Some(shape).filter(|shape| shape.thickness() > 0.0));
    }
    Ok((Geometry::Shapes(shapes), phases))
}

fn shape(entry: &ShapeEntry, phase: u8, path: &str, numbers: &Numbers, x: Point) -> Result<Shape> {
    let name = entry.shape.0.name();
    if !entry.shape.0.is_solid() {
        let message =
            format!("`{name}` is flat, and others here are solid; use `sphere`, `box`, `cylinder` or `region`");
        return Err(Error::refused(format!("{path}.shape"), message));
    }
    let at = |key: &str| format!("{path}.{key}");
    let number = |scalar: &Scalar, path: &str| {
        let value = numbers.expression(scalar, SLOW, path)?.at(x);
        if value.is_finite() {
            Ok(value)
        } else {
            Err(Error::refused(path, "must be finite, but is not at cell.center"))
        }
    };
    let size = |scalar: &Scalar, path: &str| match number(scalar, path)? {
        value if (0.0..=LARGEST).contains(&value) => Ok(value),
        value => Err(Error::refused(path, format!("must be from 0 to {LARGEST} periods, but is {}", brief(value)))),
    };
    let own = check_keys(entry, path)?;
    let body = match (&entry.radius, &entry.size, &entry.condition) {
        (Some(radius), ..) if entry.shape.0 == ShapeKind::Sphere => Body::Sphere { radius: size(radius, &at(own))? },
        (Some(radius), ..) => {
            let vector = axis(entry, &at("axis"), &number)?;
            let norm = vector.iter().fold(0.0_f64, |norm, part| norm.hypot(*part));
            // It overlaps its copies a little, so that no end of it lies in the solid.
            let endless = (1.1 * norm).min(LARGEST);
            let length = entry.length.as_ref().map_or(Ok(endless), |length| size(length, &at("length")))?;
            Body::Cylinder { radius: size(radius, &at(own))?, axis: vector.map(|part| part / norm), length }
        }
        (_, Some(sides), _) => {
            let angle = entry.angle.as_ref().map_or(Ok(0.0), |angle| number(angle, &at("angle")))?;
            Body::Box { sides: Numbers::array(sides, &at(own), &size)?, turn: angle.to_radians().sin_cos() }
        }
        (.., Some(condition)) => {
            let condition = numbers.expression(condition, &Variable::IN_SPACE, &at(own))?;
            if !condition.may_jump_in_y() {
                return Err(Error::refused(at(own), "must be a condition in y1, y2 and y3, such as `abs(y3) < 0.1`"));
            }
            Body::region(condition, x)
        }
        _ => return Err(Error::refused(at(own), format!("is required for the shape `{name}`"))),
    };
    let center = entry.center.as_ref().map_or(Ok([0.0; 3]), |center| Numbers::array(center, &at("center"), &number))?;
    Ok(Shape { center: center.map(|own| own - own.round()), body, phase })
}

fn axis(entry: &ShapeEntry, path: &str, number: &dyn Fn(&Scalar, &str) -> Result<f64>) -> Result<[f64; 3]> {
    let along = |axis: f64| [1.0, 2.0, 3.0].map(|own| f64::from(own == axis));
    let vector = match &entry.axis {
        None => along(3.0),
        Some(OneOrList::List(vector)) => Numbers::array(vector, path, number)?,
        Some(OneOrList::One(Scalar::Formula(name))) if name.starts_with(['x', 'y']) && name.len() == 2 => {
            along(name[1..].parse().unwrap_or(0.0))
        }
        Some(OneOrList::One(axis)) => along(number(axis, path)?),
    };
    Some(vector)
        .filter(|&own| own != [0.0; 3])
        .ok_or_else(|| Error::refused(path, "must be 1, 2 or 3, or a vector such as [1, 1, 0]"))
}
