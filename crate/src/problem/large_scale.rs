//! The `macro` section.

use super::attachment;
use super::field::{Components, Either, OneOrList, Pair, Scalar};
use super::file::{MacroSection, Outline, Side};
use super::numbers::{Numbers, SLOW};
use super::reader::unknown;
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::homogenize::load::Body;
use crate::homogenize::setting::{Coefficient, Domain, Load, Macro, SideCondition};
use crate::import::mesh::MeshFile;
use crate::physics::{Kind, Physics};

/// `coefficient` is the default for the material.
pub(super) fn resolve(
    section: &MacroSection,
    numbers: &Numbers,
    physics: Physics,
    coefficient: Coefficient,
) -> Result<Body> {
    // The large-scale problem is flat.
    let physics = Physics { dimension: 2, ..physics };
    let domain = match &section.domain {
        None => Domain::Square,
        Some(Either::Short(named)) => named.0.clone(),
        Some(Either::Long(Outline { polygon: Some(corners), mesh: None })) => {
            Domain::polygon(numbers.points(corners, "macro.domain.polygon")?)?
        }
        Some(Either::Long(Outline { polygon: None, mesh: Some(file) })) => {
            const PATH: &str = "macro.domain.mesh";
            Domain::Mesh(attachment::read(file, PATH, (), |bytes| MeshFile::read(bytes, PATH))?)
        }
        Some(Either::Long(_)) => {
            return Err(Error::refused("macro.domain", "give exactly one of `polygon` and `mesh`"));
        }
    };
    let degree = match section.degree.as_ref().map(|degree| numbers.number(degree, "macro.degree")).transpose()? {
        None | Some(1.0) => 1,
        Some(2.0) => 2,
        Some(other) => return Err(Error::refused("macro.degree", format!("must be 1 or 2, but is {other:?}"))),
    };
    let loads = loads(section, numbers, physics)?;
    let mut sides = Vec::new();
    for (name, side) in section.boundary.iter().flatten() {
        let path = format!("macro.boundary.{name}");
        check_name(name, &domain, &path)?;
        sides.push((name.clone(), conditions(side, numbers, physics.kind, &path)?));
    }
    // In elasticity, once a side is named the others are free. A chosen solution gives them its values instead.
    let is_named = |name: &str| sides.iter().any(|side| side.0 == name);
    if physics.kind == Kind::Elasticity && !sides.is_empty() && !is_named("rest") && section.solution.is_none() {
        sides.push(("rest".into(), vec![free(); physics.components()]));
    }
    let width = numbers.width(&section.width, "macro.H")?;
    let probes = numbers.points(section.probes.as_deref().unwrap_or_default(), "macro.probes")?;
    let component = |(component, load): (usize, Load)| Macro {
        domain: domain.clone(),
        width,
        degree,
        coefficient: section.coefficient.map_or(coefficient, |choice| choice.0),
        load,
        sides: sides.iter().map(|(name, conditions)| (name.clone(), conditions[component].clone())).collect(),
        probes: probes.clone(),
    };
    Ok(Body { physics, components: loads.into_iter().enumerate().map(component).collect() })
}

/// One for each component.
fn loads(section: &MacroSection, numbers: &Numbers, physics: Physics) -> Result<Vec<Load>> {
    let read = |given: &Components, path: &str| match (given, physics.kind) {
        (OneOrList::One(formula), Kind::Scalar) => Ok(vec![numbers.expression(formula, SLOW, path)?]),
        (OneOrList::List(formulas), Kind::Elasticity) => numbers.list(formulas, physics.components(), SLOW, path),
        (_, Kind::Scalar) => Err(Error::refused(path, "expected a number or a formula, but found a list")),
        (_, Kind::Elasticity) => Err(Error::refused(path, "has two components in elasticity, such as [0, -1]")),
    };
    match (&section.source, &section.solution) {
        (None, None) => {
            let usual: &[f64] = if physics.kind == Kind::Scalar { &[1.0] } else { &[0.0, -1.0] };
            Ok(usual.iter().map(|&part| Load::Source(Expression::constant(part))).collect())
        }
        (Some(source), None) => Ok(read(source, "macro.source")?.into_iter().map(Load::Source).collect()),
        (None, Some(solution)) => Ok(read(solution, "macro.solution")?.into_iter().map(Load::Solution).collect()),
        (Some(_), Some(_)) => {
            let message = "give either `source` or `solution`, not both: the source is derived from the solution";
            Err(Error::refused("macro.solution", message))
        }
    }
}

fn check_name(name: &str, domain: &Domain, path: &str) -> Result<()> {
    let own = domain.sides();
    let known: Vec<&str> =
        ["left", "right", "bottom", "top", "rest"].into_iter().chain(own.iter().map(String::as_str)).collect();
    if known.contains(&name) { Ok(()) } else { Err(Error::refused(path, unknown("side", name, &known))) }
}

fn free() -> SideCondition {
    SideCondition::Flux(Expression::constant(0.0))
}

/// One for each component.
fn conditions(side: &Side, numbers: &Numbers, kind: Kind, path: &str) -> Result<Vec<SideCondition>> {
    use SideCondition::{Flux, Value};
    let one = |formula: &Scalar, key: &str| numbers.expression(formula, SLOW, &format!("{path}.{key}"));
    let pair = |pair: &Pair, key: &str| numbers.list(pair, 2, SLOW, &format!("{path}.{key}"));
    let Side { value, flux, displacement, traction, u1, u2 } = side;
    match (kind, (value, flux), (displacement, traction, u1, u2)) {
        (Kind::Scalar, (Some(value), None), (None, None, None, None)) => Ok(vec![Value(one(value, "value")?)]),
        (Kind::Scalar, (None, Some(flux)), (None, None, None, None)) => Ok(vec![Flux(one(flux, "flux")?)]),
        (Kind::Scalar, ..) => Err(Error::refused(path, "give exactly one of `value` and `flux`")),
        (_, (None, None), (Some(u), None, None, None)) => Ok(pair(u, "displacement")?.into_iter().map(Value).collect()),
        (_, (None, None), (None, Some(load), None, None)) => {
            Ok(pair(load, "traction")?.into_iter().map(Flux).collect())
        }
        (_, (None, None), (None, None, ..)) if u1.is_some() || u2.is_some() => {
            let roller =
                |(given, key): (&Option<Scalar>, &str)| given.as_ref().map_or(Ok(free()), |u| one(u, key).map(Value));
            [(u1, "u1"), (u2, "u2")].into_iter().map(roller).collect()
        }
        _ => Err(Error::refused(path, "in elasticity, give exactly one of `displacement`, `traction`, `u1` and `u2`")),
    }
}
