//! The `material` section.

use super::field::{Matrix, OneOrList, Scalar};
use super::file::MaterialSection;
use super::law::{Given, Laws};
use super::{image, mesh, shapes};
use crate::error::{Error, Result};
use crate::formula::{Variable, names_in};
use crate::material::Material;

pub(super) fn resolve(section: &MaterialSection, laws: &Laws, warnings: &mut Vec<String>) -> Result<Material> {
    let material = if section.coefficient.is_some() || section.stiffness.is_some() {
        let formulas = laws.read(Given::of_material(section), &Variable::ALL, "material")?;
        formulas.spot_check()?;
        warnings.extend(formulas.warning(&laws.path("material")));
        warnings.extend(section.coefficient.as_ref().and_then(fast_variable_warning));
        Material::Formula(formulas)
    } else if let Some(file) = &section.image {
        Material::Image(image::resolve(file, section, laws, warnings)?)
    } else {
        let composite = match &section.mesh {
            Some(file) => mesh::resolve(file, section.phases.as_deref().unwrap_or_default(), laws)?,
            None => shapes::resolve(section, laws)?,
        };
        warnings.extend(composite.warnings());
        Material::Composite(composite)
    };
    if material.laws().iter().all(|law| law.is_void()) {
        let message =
            format!("{} must be positive somewhere, but is 0: there is nothing but void", laws.physics.letter());
        return Err(Error::refused(&material.paths()[0], message));
    }
    Ok(material)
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
        OneOrList::One(entry) => vec![entry.clone()],
        OneOrList::List(rows) => rows.concat(),
    };
    let warning = "material.A has x and epsilon, but no y. If it oscillates with x/ε, write y1 and y2 for that: \
                   the limit holds x fixed, and sees no structure in it.";
    entries.iter().any(spells_out).then(|| warning.into())
}

/// Refuses keys of two forms, or of none.
pub(super) fn check_one_form(section: &MaterialSection) -> Result<()> {
    let keys = [
        ("A", "formulas", section.coefficient.is_some()),
        ("C", "formulas", section.stiffness.is_some()),
        ("image", "an image", section.image.is_some()),
        ("mesh", "a mesh", section.mesh.is_some()),
        ("background", "shapes", section.background.is_some()),
        ("shapes", "shapes", section.shapes.is_some()),
        ("packing", "shapes", section.packing.is_some()),
    ];
    let mut given = keys.into_iter().filter(|key| key.2);
    let Some((first, form, _)) = given.next() else {
        let message =
            "this key is required, unless the material has a stiffness `C`, a `background` with `shapes`, or a file";
        return Err(Error::refused("material.A", message));
    };
    let stray = (section.phases.is_some() && section.mesh.is_none() && section.image.is_none()).then_some("phases");
    let stray = stray.or((section.crop.is_some() && section.image.is_none()).then_some("crop"));
    let stray = stray.or((section.spacing.is_some() && section.image.is_none()).then_some("spacing"));
    let stray = stray.or((section.tiling.is_some() && section.image.is_none()).then_some("tiling"));
    given.find(|key| key.1 != form).map(|key| key.0).or(stray).map_or(Ok(()), |key| {
        let message = format!("has no place beside `{first}`, which makes this a material of {form}; remove one");
        Err(Error::refused(format!("material.{key}"), message))
    })
}
