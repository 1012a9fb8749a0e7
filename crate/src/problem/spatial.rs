//! A problem whose material changes along all three axes, in numbers.

use super::choice::{Element, Named};
use super::file::{CellSection, File};
use super::law::{Given, Laws};
use super::numbers::{Numbers, Parameter};
use super::resolve::{Scaling, drawing};
use super::{material, shapes, solids, volume};
use crate::error::{Error, Result};
use crate::formula::Variable;
use crate::homogenize::cell::Drawing;
use crate::homogenize::cost::machine_bytes;
use crate::homogenize::setting::{Averaging, Boundary, Regime};
use crate::homogenize::voxel::{Ends, Method, VoxelProblem};
use crate::material::spatial::{Geometry, Spatial};
use crate::mesh::{Grid, Point};
use crate::physics::Kind;
use std::sync::Arc;

/// The voxels along each side of a cell of shapes or of a formula, unless `cell.h` is given.
const USUAL_SIDE: usize = 48;

#[derive(Clone, Debug)]
pub(crate) struct SpatialProblem {
    pub title: Option<String>,
    pub parameters: Vec<Parameter>,
    pub material: Arc<Spatial>,
    pub epsilon: f64,
    pub scaling: Scaling,
    /// Whether it is a formula with no jump, which the Fourier method solves at any ι.
    pub is_smooth: bool,
    pub method: Method,
    /// Of `cell`.
    pub ends: Ends,
    /// The voxels along each side of a cell that is no volume.
    pub side: usize,
    pub drawing: Drawing,
    pub warnings: Vec<String>,
    /// Those of its keys that are numbers, besides ε and ι.
    keys: Vec<(&'static str, f64)>,
}

impl SpatialProblem {
    pub(super) fn new(file: &File) -> Result<Self> {
        let numbers = Numbers::new(file)?;
        let scaling = Scaling::new(file, &numbers)?;
        material::check_one_form(&file.material)?;
        let laws = Laws::new(file, &numbers)?;
        let cell = file.cell.clone().unwrap_or_default();
        let x = cell.center.as_ref().map_or(Ok([0.0; 2]), |center| numbers.point(center, "cell.center"))?;
        let mut warnings = Vec::new();
        let material = resolve_material(file, &laws, x, &mut warnings)?;
        let is_smooth = material.is_smooth()?;
        if material.is_continuous() && !is_smooth {
            let path = laws.path("material");
            warnings
                .push(format!("{path} is not periodic, so wrapping y makes a jump that the formula does not have."));
        }
        if scaling.iota > 0.0 && !is_smooth {
            let message = "in three dimensions, ι > 0 is only for a smooth periodic formula, and this material jumps; remove this key";
            return Err(Error::refused(if file.iota.is_some() { "iota" } else { "gamma" }, message));
        }
        let side = side(&cell, &numbers, &material, &mut warnings)?;
        let packing = file.material.packing.as_ref().map(|own| shapes::packing(own, &numbers)).transpose()?;
        let mut keys = vec![("material.seed", numbers.seed as f64), ("cell.h", numbers.epsilon() / side as f64)];
        keys.extend(packing.into_iter().flat_map(|own| {
            [
                ("material.packing.fraction", own.fraction),
                ("material.packing.count", own.count as f64),
                ("material.packing.seed", own.seed as f64),
            ]
        }));
        Ok(Self {
            title: file.title.clone(),
            parameters: numbers.parameters(file)?,
            epsilon: numbers.epsilon(),
            scaling,
            is_smooth,
            method: method(&cell, &material)?,
            ends: ends(&cell, &material)?,
            side,
            drawing: drawing(file, &numbers, laws.physics, true)?,
            material: Arc::new(material),
            warnings,
            keys,
        })
    }

    /// ι/ε.
    pub fn ratio(&self) -> f64 {
        self.scaling.iota / self.epsilon
    }

    /// The ratio whose periodic matrix is the limit.
    pub fn limit_ratio(&self) -> f64 {
        self.scaling.regime.limit_ratio(self.ratio())
    }

    pub fn is_classical(&self) -> bool {
        self.scaling.regime == Regime::Classical
    }

    /// The value of a numeric dotted key or of a parameter.
    pub fn number(&self, key: &str) -> Option<f64> {
        let name = key.strip_prefix("parameters.").unwrap_or(key);
        let parameter = self.parameters.iter().find(|own| own.name == name).map(|own| own.value);
        let own = self.keys.iter().find(|own| own.0 == key).map(|own| own.1);
        self.scaling.number(key).or((key == "epsilon").then_some(self.epsilon)).or(own).or(parameter)
    }
}

fn resolve_material(file: &File, laws: &Laws, x: Point, warnings: &mut Vec<String>) -> Result<Spatial> {
    let section = &file.material;
    if section.periodic == Some(false) {
        return Err(Error::refused(
            "material.periodic",
            "a medium without a period is for two dimensions; remove this key",
        ));
    }
    let (geometry, phases) = if let Some(file) = &section.volume {
        volume::resolve(file, section, laws, warnings)?
    } else if section.coefficient.is_some() || section.stiffness.is_some() {
        (
            Geometry::Formula,
            vec![(laws.read(Given::of_material(section), &Variable::IN_SPACE, "material")?, laws.path("material"))],
        )
    } else {
        solids::resolve(section, laws, x)?
    };
    if let Some((_, path)) = phases.iter().find(|(law, _)| law.law().is_some_and(|own| !own.is_symmetric())) {
        return Err(Error::refused(path, "must be symmetric in a material that changes along all three axes"));
    } else if phases.iter().all(|(law, _)| law.is_void()) {
        let message =
            format!("{} must be positive somewhere, but is 0: there is nothing but void", laws.physics.letter());
        return Err(Error::refused(&phases[0].1, message));
    }
    let material = Spatial { physics: laws.physics, geometry, laws: phases, origin: laws.origin, x };
    match material.geometry {
        Geometry::Formula => material.sample(&material.scattered(256))?,
        _ => material.tensors()?,
    };
    Ok(material)
}

fn method(cell: &CellSection, material: &Spatial) -> Result<Method> {
    let is_isotropic =
        || Ok::<_, Error>(material.tensors()?.into_iter().all(|own| material.physics.moduli_of(own).is_some()));
    match cell.element.map(|choice| choice.0) {
        None | Some(Element::OnVoxels(Method::Trilinear)) => Ok(Method::Trilinear),
        Some(Element::OnVoxels(method))
            if material.volume().is_some() && material.physics.kind == Kind::Scalar && is_isotropic()? =>
        {
            Ok(method)
        }
        Some(Element::OnVoxels(_)) => Err(Error::refused(
            "cell.element",
            "`fv` is for a volume whose phases have a scalar, isotropic A; use `q1`",
        )),
        Some(element) => Err(Error::refused(
            "cell.element",
            format!("`{}` is for triangles; on voxels, use `q1` or `fv`", element.name()),
        )),
    }
}

fn ends(cell: &CellSection, material: &Spatial) -> Result<Ends> {
    if cell.averaging.is_some_and(|choice| choice.0 == Averaging::Weighted) {
        return Err(Error::refused("cell.averaging", "weighted averaging is for two dimensions; use `plain`"));
    }
    let refusal = |message| Err(Error::refused("cell.boundary", message));
    match (
        cell.boundary.map_or(Boundary::Periodic, |choice| choice.0),
        material.volume().is_some_and(|own| own.is_mirrored),
    ) {
        (Boundary::Periodic, false) => Ok(Ends::Periodic),
        (Boundary::Periodic, true) => Ok(Ends::Mirrored),
        (Boundary::Essential, false) => Ok(Ends::Essential),
        (Boundary::Essential, true) => refusal(
            "an essential cell holds the volume's own faces, and has no use for its reflections; remove material.tiling",
        ),
        _ => refusal("in three dimensions a cell is `periodic` or `essential`"),
    }
}

fn side(cell: &CellSection, numbers: &Numbers, material: &Spatial, warnings: &mut Vec<String>) -> Result<usize> {
    if numbers.width(&cell.delta, "cell.delta")?.is_some_and(|delta| (delta / numbers.epsilon() - 1.0).abs() > 1e-9) {
        return Err(Error::refused("cell.delta", "in three dimensions a cell is one period; remove this key"));
    }
    let Some(width) = numbers.width(&cell.h, "cell.h")? else { return Ok(USUAL_SIDE) };
    if material.volume().is_some() {
        warnings.push("cell.h is not used: a volume is solved on its own voxels.".into());
        return Ok(USUAL_SIDE);
    }
    // Each voxel of a formula has a coefficient of its own, of which a worker holds a copy.
    let own_coefficient = 6 * material.physics.strains().pow(2);
    let most = (machine_bytes() / (VoxelProblem::bytes_a_voxel(material.physics) + own_coefficient as f64))
        .min(1e9)
        .cbrt() as usize;
    let side = Grid::squares_in(numbers.epsilon(), width);
    let message = format!("{side} voxels a side do not fit in memory; epsilon/{most} or more would");
    if side <= most { Ok(side) } else { Err(Error::refused("cell.h", message)) }
}
