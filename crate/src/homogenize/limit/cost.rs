//! Rough time and memory of a limit.

use super::aperiodic::Seconds;
use super::estimate::Effort;
use crate::formula::Variable;
use crate::homogenize::cost::Cost;
use crate::material::Material;
use crate::physics::Physics;

/// Of one thorough matrix of a material with jumps.
pub(crate) const ON_MESHES: Cost = Cost { seconds: 3.0, bytes: 3e8 };

/// Of one matrix.
pub(crate) fn cost(material: &Material, effort: Effort) -> Cost {
    let is_rough = material.may_jump() && material.depends_on(Variable::Y1) && material.depends_on(Variable::Y2);
    let Cost { seconds, bytes } = match (is_rough, effort) {
        _ if material.aperiodic().is_some_and(|own| own.normal().is_some()) => {
            Cost { seconds: Seconds::of(effort).least, bytes: 1e8 }
        }
        _ if !material.is_periodic() => Cost { seconds: Seconds::of(effort).most, bytes: 1e8 },
        (false, _) => Cost { seconds: 0.003, bytes: 1e8 },
        (true, Effort::Quick) => Cost { seconds: 0.2, bytes: 1e8 },
        (true, Effort::Thorough) => ON_MESHES,
    };
    let pixels = material.image().map_or(0.0, |image| (image.map.columns * image.map.rows()) as f64);
    let of_pixels = if material.physics() == Physics::SCALAR && !material.has_voids() {
        Cost { seconds: 2e-6 * pixels, bytes: 112.0 * pixels }
    } else {
        Cost::of_cuts(material.physics().components(), pixels, false)
    };
    Cost { seconds: seconds + of_pixels.seconds, bytes: bytes + of_pixels.bytes }
}
