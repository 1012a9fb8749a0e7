//! The `material` section.

use super::file::MaterialSection;
use super::numbers::Numbers;
use crate::error::Result;
use crate::formula::Variable;
use crate::material::{FormulaMaterial, Material, Origin};

pub(super) fn resolve(section: &MaterialSection, numbers: &Numbers, warnings: &mut Vec<String>) -> Result<Material> {
    let entries = numbers.matrix(&section.coefficient, &Variable::ALL, "material.A")?;
    let material = FormulaMaterial::new(entries, section.origin.map_or(Origin::Center, |origin| origin.0));
    material.spot_check()?;
    warnings.extend(material.warning());
    Ok(Material::Formula(material))
}
