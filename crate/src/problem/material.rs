//! The `material` section.

use super::file::MaterialSection;
use super::law::{Given, Laws};
use super::{image, mesh, shapes};
use crate::error::{Error, Result};
use crate::formula::{Variable, names_in};
use crate::material::Material;

pub(super) fn resolve(section: &MaterialSection, laws: &Laws, warnings: &mut Vec<String>) -> Result<Material> {
    let material = if section.coefficient.is_some() || section.stiffness.is_some() {
        let formulas = laws.read(Given::of_material(section), &Variable::ALL, "material")?;
        let formulas = if section.periodic == Some(false) { formulas.without_period() } else { formulas };
        formulas.spot_check()?;
        let path = laws.path("material");
        warnings.extend(formulas.warning(&path).or_else(|| formulas.wrapping_warning(&path)));
        Material::Formula(formulas)
    } else if section.periodic == Some(false) {
        let message = "only formulas can do without a period; shapes, an image or a mesh are one period of a pattern";
        return Err(Error::refused("material.periodic", message));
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
    warnings.extend(fast_variable_warning(section, laws));
    Ok(material)
}

/// Papers write a(x/ε), which is not the same here: x is held fixed as ε → 0.
fn fast_variable_warning(section: &MaterialSection, laws: &Laws) -> Option<String> {
    let (owner, _) = Given::all(section).find(|(_, given)| given.formulas().iter().any(|text| spells_out_y(text)))?;
    let advice = match section.periodic {
        Some(false) => "With \"periodic\": false, those are x1/ε and x2/ε themselves.",
        _ => "Those are wrapped into one period, so unless the formula has the period ε, set \"periodic\": false too.",
    };
    Some(format!(
        "{} seems to oscillate with x/ε, but the limit holds x fixed and sees no structure in it. Write y1 for \
         x1/epsilon and y2 for x2/epsilon. {advice}",
        laws.path(&owner)
    ))
}

/// Whether a formula has x and ε, and either divides by ε or has no y.
fn spells_out_y(text: &str) -> bool {
    let names = names_in(text).unwrap_or_default();
    let has = |wanted: &[&str]| names.iter().any(|name| wanted.iter().any(|one| name.eq_ignore_ascii_case(one)));
    let bare = text.replace([' ', '('], "").to_lowercase();
    let divides = ["/epsilon", "/ε", "/ϵ"].iter().any(|quotient| bare.contains(quotient));
    has(&["epsilon"]) && has(&["x1", "x2"]) && (divides || !has(&["y1", "y2"]))
}

/// Refuses keys of two forms, or of none.
pub(super) fn check_one_form(section: &MaterialSection) -> Result<()> {
    let keys = [
        ("A", "formulas", section.coefficient.is_some()),
        ("C", "formulas", section.stiffness.is_some()),
        ("image", "an image", section.image.is_some()),
        ("volume", "a volume", section.volume.is_some()),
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
    let has_pixels = section.image.is_some() || section.volume.is_some();
    let strays = [
        ("phases", section.phases.is_some() && section.mesh.is_none() && !has_pixels),
        ("crop", section.crop.is_some() && !has_pixels),
        ("spacing", section.spacing.is_some() && !has_pixels),
        ("tiling", section.tiling.is_some() && !has_pixels),
        ("size", section.size.is_some() && section.volume.is_none()),
        ("type", section.sample_type.is_some() && section.volume.is_none()),
    ];
    let stray = strays.into_iter().find(|own| own.1).map(|own| own.0);
    given.find(|key| key.1 != form).map(|key| key.0).or(stray).map_or(Ok(()), |key| {
        let message = format!("has no place beside `{first}`, which makes this a material of {form}; remove one");
        Err(Error::refused(format!("material.{key}"), message))
    })
}
