//! The `material` section.

use super::field::{Either, Matrix, Scalar};
use super::file::MaterialSection;
use super::numbers::Numbers;
use super::{image, mesh, shapes};
use crate::error::{Error, Result};
use crate::formula::{Variable, names_in};
use crate::material::{FormulaMaterial, Material, Origin, Phases};

pub(super) fn resolve(section: &MaterialSection, numbers: &Numbers, warnings: &mut Vec<String>) -> Result<Material> {
    check_one_form(section)?;
    let origin = section.origin.map_or(Origin::Center, |origin| origin.0);
    if let Some(coefficient) = &section.coefficient {
        let material = FormulaMaterial::new(numbers.matrix(coefficient, &Variable::ALL, "material.A")?, origin);
        material.spot_check()?;
        warnings.extend(material.warning("material.A").into_iter().chain(fast_variable_warning(coefficient)));
        return Ok(Material::Formula(material));
    } else if let Some(file) = &section.image {
        return image::resolve(file, section, numbers, warnings).map(Material::Image);
    }
    let composite = match &section.mesh {
        Some(file) => mesh::resolve(file, section.phases.as_deref().unwrap_or_default(), numbers, origin)?,
        None => shapes::resolve(section, numbers, origin)?,
    };
    warnings.extend(composite.warnings());
    Ok(Material::Composite(composite))
}

/// Papers write a(x/ε), which is not the same here: x is held fixed as ε → 0.
fn fast_variable_warning(coefficient: &Matrix) -> Option<String> {
    let spells_out = |entry: &Scalar| {
        let Scalar::Formula(text) = entry else { return false };
        let names = names_in(text).unwrap_or_default();
        let has = |wanted: &[&str]| names.iter().any(|name| wanted.iter().any(|one| name.eq_ignore_ascii_case(one)));
        has(&["epsilon"]) && has(&["x1", "x2"]) && !has(&["y1", "y2"])
    };
    let entries = match coefficient {
        Either::Short(entry) => std::slice::from_ref(entry),
        Either::Long(rows) => rows.as_flattened(),
    };
    let warning = "material.A has x and epsilon, but no y. If it oscillates with x/ε, write y1 and y2 for that: \
                   the limit holds x fixed, and sees no structure in it.";
    entries.iter().any(spells_out).then(|| warning.into())
}

/// Refuses keys of two forms, or of none.
fn check_one_form(section: &MaterialSection) -> Result<()> {
    let keys = [
        ("A", "formulas", section.coefficient.is_some()),
        ("image", "an image", section.image.is_some()),
        ("mesh", "a mesh", section.mesh.is_some()),
        ("background", "shapes", section.background.is_some()),
        ("shapes", "shapes", section.shapes.is_some()),
        ("packing", "shapes", section.packing.is_some()),
    ];
    let mut given = keys.into_iter().filter(|key| key.2);
    let Some((first, form, _)) = given.next() else {
        let message = "this key is required, unless the material has a `background` with `shapes`, or a file";
        return Err(Error::refused("material.A", message));
    };
    let stray = (section.phases.is_some() && section.mesh.is_none() && section.image.is_none()).then_some("phases");
    let stray = stray.or((section.crop.is_some() && section.image.is_none()).then_some("crop"));
    let stray = stray.or((section.spacing.is_some() && section.image.is_none()).then_some("spacing"));
    given.find(|key| key.1 != form).map(|key| key.0).or(stray).map_or(Ok(()), |key| {
        let message = format!("has no place beside `{first}`, which makes this a material of {form}; remove one");
        Err(Error::refused(format!("material.{key}"), message))
    })
}

/// The number among `phases` of the A at `path`.
pub(super) fn add_phase(phases: &mut Phases, a: &Matrix, path: &str, numbers: &Numbers, origin: Origin) -> Result<u32> {
    phases.add(FormulaMaterial::new(numbers.matrix(a, &Variable::ALL, path)?, origin), path.into())
}
