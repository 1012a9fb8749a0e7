//! The `macro` section.

use super::attachment;
use super::field::Either;
use super::file::{MacroSection, Outline, Side};
use super::numbers::{Numbers, SLOW};
use super::reader::unknown;
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::homogenize::setting::{Coefficient, Domain, Load, Macro, SideCondition};
use crate::import::mesh::MeshFile;

/// `coefficient` is the default for the material.
pub(super) fn resolve(section: &MacroSection, numbers: &Numbers, coefficient: Coefficient) -> Result<Macro> {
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
    let load = match (&section.source, &section.solution) {
        (None, None) => Load::Source(Expression::constant(1.0)),
        (Some(source), None) => Load::Source(numbers.expression(source, SLOW, "macro.source")?),
        (None, Some(solution)) => Load::Solution(numbers.expression(solution, SLOW, "macro.solution")?),
        (Some(_), Some(_)) => {
            let message = "give either `source` or `solution`, not both: the source is derived from the solution";
            return Err(Error::refused("macro.solution", message));
        }
    };
    let sides = section.boundary.iter().flatten();
    Ok(Macro {
        width: numbers.width(&section.width, "macro.H")?,
        degree,
        coefficient: section.coefficient.map_or(coefficient, |choice| choice.0),
        load,
        sides: sides
            .map(|(name, side)| Ok((name.clone(), condition(name, side, &domain, numbers)?)))
            .collect::<Result<_>>()?,
        probes: numbers.points(section.probes.as_deref().unwrap_or_default(), "macro.probes")?,
        domain,
    })
}

fn condition(name: &str, side: &Side, domain: &Domain, numbers: &Numbers) -> Result<SideCondition> {
    let path = format!("macro.boundary.{name}");
    let own = domain.sides();
    let known: Vec<&str> =
        ["left", "right", "bottom", "top", "rest"].into_iter().chain(own.iter().map(String::as_str)).collect();
    if !known.contains(&name) {
        return Err(Error::refused(path, unknown("side", name, &known)));
    }
    match (&side.value, &side.flux) {
        (Some(value), None) => numbers.expression(value, SLOW, &(path + ".value")).map(SideCondition::Value),
        (None, Some(flux)) => numbers.expression(flux, SLOW, &(path + ".flux")).map(SideCondition::Flux),
        _ => Err(Error::refused(path, "give exactly one of `value` and `flux`")),
    }
}
