//! A problem in numbers.

use super::choice::{CellMesh, Element, Named};
use super::file::File;
use super::law::Laws;
use super::numbers::{Numbers, Parameter};
use super::study::{self, Study};
use super::{large_scale, material};
use crate::element::ElementKind;
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::homogenize::cell::Drawing;
use crate::homogenize::direct::Direct;
use crate::homogenize::load::Body;
use crate::homogenize::setting::{Cell, Coefficient, Domain, Macro, Medium, Regime};
use crate::material::{Material, Meshing};
use crate::mesh::{Grid, Point};
use crate::physics::{Kind, Physics};
use std::sync::Arc;

/// The most that ι/ε may be. Its square multiplies the entries of a matrix, and products of those must stay finite.
const LARGEST_RATIO: f64 = 1e50;

#[derive(Clone, Debug)]
pub struct Problem {
    pub title: Option<String>,
    pub parameters: Vec<Parameter>,
    pub medium: Medium,
    pub gamma: Option<f64>,
    pub center: Point,
    /// The known Ā by rows, in x, of the scalar problem in the plane.
    pub effective: Option<[Expression; 4]>,
    /// In elasticity, that of the first component.
    pub large_scale: Macro,
    pub direct_width: f64,
    pub study: Study,
    pub warnings: Vec<String>,
    /// The known limit of any other physics, in Mandel's notation.
    other_effective: Option<Vec<Expression>>,
    other_components: Vec<Macro>,
    /// How many sides the user named. They come first.
    pub(crate) named_sides: usize,
    pub(crate) drawing: Drawing,
    mu: Option<f64>,
    seed: u64,
    cell: Cell,
    cell_width: f64,
}

impl Problem {
    pub(super) fn new(file: &File) -> Result<Self> {
        let numbers = Numbers::new(file)?;
        let epsilon = numbers.epsilon();
        let Scaling { iota, regime, gamma, mu } = Scaling::new(file, &numbers)?;
        let mut warnings = Vec::new();
        material::check_one_form(&file.material)?;
        let laws = Laws::new(file, &numbers)?;
        let physics = laws.physics;
        let mut material = material::resolve(&file.material, &laws, &mut warnings)?;
        choose_meshing(file, &numbers, &mut material)?;
        let medium = Medium { material: Arc::new(material), epsilon, iota, regime };
        let (cell, cell_width) = resolve_cell(file, &numbers, &medium)?;

        // `effective` uses gamma to pick its regime, so a problem without one gets a γ of the regime that it is in.
        let regime_gamma = match gamma {
            Some(gamma) if mu != Some(0.0) => gamma,
            _ if regime == Regime::Balanced => 1.0,
            _ => 2.0,
        };
        let in_regime = Laws { numbers: &numbers.and_gamma(regime_gamma), ..laws };
        let known = file.material.effective.as_ref().map(|known| in_regime.known_limit(known)).transpose()?;
        let is_file = file.material.mesh.is_some() || file.material.image.is_some();
        let coefficient = if is_file { Coefficient::Periodic } else { Coefficient::Cells };
        let direct_width = file.direct.as_ref().map_or(Ok(None), |direct| numbers.width(&direct.h, "direct.h"))?;
        let section = file.large_scale.clone().unwrap_or_default();
        let mut other_components = large_scale::resolve(&section, &numbers, physics, coefficient)?.components;
        let large_scale = other_components.remove(0);
        if let Domain::Mesh(mesh) = &large_scale.domain {
            warnings.extend(mesh.warning("macro.domain.mesh"));
        }
        Ok(Self {
            title: file.title.clone(),
            parameters: numbers.parameters(file)?,
            medium,
            gamma,
            center: cell.center,
            effective: known.clone().and_then(|known| known.try_into().ok()),
            other_effective: known.filter(|_| physics != Physics::SCALAR),
            other_components,
            named_sides: section.boundary.map_or(0, |sides| sides.len()),
            drawing: drawing(file, &numbers, physics, false)?,
            large_scale,
            direct_width: direct_width.unwrap_or(epsilon / 8.0),
            study: study::resolve(file, &numbers, cell.center)?,
            warnings,
            mu,
            seed: numbers.seed,
            cell,
            cell_width,
        })
    }

    /// The cell at `cell.center`. Its number of squares saturates, and may be more than a solver takes.
    pub fn cell(&self) -> Cell {
        Cell { medium: self.medium.clone(), center: self.center, ..self.cell }
    }

    pub(crate) fn physics(&self) -> Physics {
        self.medium.material.physics()
    }

    /// The known limit by rows, in x and in Mandel's notation.
    pub(crate) fn known_limit(&self) -> Option<&[Expression]> {
        self.effective.as_ref().map(|known| &known[..]).or(self.other_effective.as_deref())
    }

    /// The large-scale problem, which `command` needs. It has no meaning yet in three dimensions.
    pub(crate) fn body(&self, command: &str) -> Result<Body> {
        let physics = self.physics();
        if physics.dimension != 2 {
            return Err(Error::refused("dimension", format!("`{command}` is for two dimensions; remove this key")));
        }
        Ok(Body {
            physics,
            components: [&self.large_scale].into_iter().chain(&self.other_components).cloned().collect(),
        })
    }

    /// The fine-scale problem, with the cell's element.
    pub fn direct(&self) -> Direct {
        let (medium, large_scale) = (self.medium.clone(), self.large_scale.clone());
        Direct { medium, large_scale, width: self.direct_width, element: self.cell.element }
    }

    /// The value of a numeric dotted key or of a parameter.
    pub fn number(&self, key: &str) -> Option<f64> {
        let parameter = |name: &str| self.parameters.iter().find(|given| given.name == name).map(|given| given.value);
        let packing = self.medium.material.composite().and_then(|composite| composite.packing());
        match key {
            "epsilon" => Some(self.medium.epsilon),
            "gamma" => self.gamma,
            "mu" => self.mu,
            "iota" => Some(self.medium.iota),
            "material.seed" => Some(self.seed as f64),
            "material.packing.fraction" => packing.map(|own| own.fraction),
            "material.packing.count" => packing.map(|own| own.count as f64),
            "material.packing.seed" => packing.map(|own| own.seed as f64),
            "cell.delta" => Some(self.cell.delta),
            "cell.h" => Some(self.cell_width),
            "macro.H" => self.large_scale.width,
            "macro.degree" => Some(self.large_scale.degree as f64),
            "direct.h" => Some(self.direct_width),
            _ => parameter(key.strip_prefix("parameters.").unwrap_or(key)),
        }
    }
}

/// ι, and how it was given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaling {
    pub iota: f64,
    pub regime: Regime,
    pub gamma: Option<f64>,
    pub mu: Option<f64>,
}

impl Scaling {
    /// The value of one of its keys.
    pub(super) fn number(&self, key: &str) -> Option<f64> {
        [("gamma", self.gamma), ("mu", self.mu), ("iota", Some(self.iota))].into_iter().find(|own| own.0 == key)?.1
    }

    pub(super) fn new(file: &File, numbers: &Numbers) -> Result<Self> {
        let gamma = file.gamma.as_ref().map(|gamma| numbers.positive(gamma, "gamma")).transpose()?;
        let mu = file.mu.as_ref().map(|mu| numbers.not_negative(mu, "mu")).transpose()?;
        let given = file.iota.as_ref().map(|iota| numbers.not_negative(iota, "iota")).transpose()?;
        let (iota, regime) = match (given, gamma, mu) {
            (Some(_), Some(_), _) | (Some(_), _, Some(_)) => {
                return Err(Error::refused("iota", "give either `iota`, or `gamma` and `mu`, but not both"));
            }
            (Some(0.0), ..) | (None, None, None) | (None, _, Some(0.0)) => (0.0, Regime::Classical),
            (Some(_), ..) if file.epsilon.is_none() && !file.sweeps("epsilon") => {
                return Err(Error::refused(
                    "epsilon",
                    "is required with `iota` > 0, because the answer depends on ι/ε",
                ));
            }
            (Some(iota), ..) => (iota, Regime::Balanced),
            (None, None, _) if file.sweeps("gamma") => (0.0, Regime::Classical),
            (None, None, _) => return Err(Error::refused("mu", "needs `gamma` as well, for ι = μ ε^γ")),
            (None, Some(gamma), mu) => {
                let regime = match gamma {
                    1.0 => Regime::Balanced,
                    ..1.0 => Regime::Mean,
                    _ => Regime::Classical,
                };
                (mu.unwrap_or(1.0) * numbers.epsilon().powf(gamma), regime)
            }
        };
        let ratio = iota / numbers.epsilon();
        if ratio > LARGEST_RATIO {
            let path =
                [("iota", given), ("mu", mu.filter(|&mu| mu > 1.0))].into_iter().find(|(_, value)| value.is_some());
            let message = format!("ι/ε is {ratio:.1e}, which is too large: the limit is {LARGEST_RATIO:e}");
            return Err(Error::refused(path.map_or("gamma", |(path, _)| path), message));
        }
        Ok(Self { iota, regime, gamma, mu: mu.or(gamma.map(|_| 1.0)) })
    }
}

/// A flat scalar cell is drawn under all its loads, and so does not take `cell.strain`.
pub(super) fn drawing(file: &File, numbers: &Numbers, physics: Physics, is_spatial: bool) -> Result<Drawing> {
    const PATH: &str = "cell.strain";
    let given = file
        .cell
        .as_ref()
        .and_then(|cell| cell.strain.as_ref())
        .filter(|_| is_spatial || physics.kind == Kind::Elasticity);
    let Some(given) = given else { return Ok(Drawing::default()) };
    let voigt = numbers.list(given, physics.strains(), &[], PATH)?;
    let mandel = |entry: usize| voigt.get(entry).map_or(0.0, |own| physics.voigt_factor(entry) * own.at([0.0; 2]));
    Ok(Drawing { strain: std::array::from_fn(mandel) })
}

/// The meshes of shapes and of mesh files follow their interfaces, and so are unstructured anyway.
fn choose_meshing(file: &File, numbers: &Numbers, material: &mut Material) -> Result<()> {
    let section = file.cell.as_ref();
    let is_unstructured = section.and_then(|cell| cell.mesh).is_some_and(|mesh| mesh.0 == CellMesh::Unstructured);
    match material {
        Material::Formula(formulas) if is_unstructured => {
            formulas.meshing = Meshing::Unstructured { seed: numbers.seed }
        }
        Material::Formula(formulas) if section.is_none_or(|cell| cell.h.is_none()) => {
            formulas.meshing = Meshing::Following
        }
        Material::Image(_) if is_unstructured => {
            return Err(Error::refused("cell.mesh", "an image is solved on a grid, which follows its pixels"));
        }
        _ => {}
    }
    Ok(())
}

/// The cell, and its mesh width as given.
fn resolve_cell(file: &File, numbers: &Numbers, medium: &Medium) -> Result<(Cell, f64)> {
    let section = file.cell.clone().unwrap_or_default();
    let center = section.center.map_or(Ok([0.0; 2]), |center| numbers.point(&center, "cell.center"))?;
    let usual = Cell::usual(medium, center);
    let delta = numbers.width(&section.delta, "cell.delta")?.unwrap_or(usual.delta);
    let width = numbers.width(&section.h, "cell.h")?;
    let width = width.unwrap_or_else(|| medium.epsilon / medium.material.usual_squares(delta / medium.epsilon) as f64);
    for (path, length) in [("cell.center[0]", center[0]), ("cell.center[1]", center[1]), ("cell.delta", delta)] {
        if (length / medium.epsilon).is_infinite() {
            return Err(Error::refused(path, "is too large: in periods, it is not finite"));
        }
    }
    let element = match section.element.map(|choice| choice.0) {
        Some(element @ Element::OnTriangles(ElementKind::P1 | ElementKind::P2)) if medium.iota > 0.0 => {
            let message = format!("`{}` has no second derivatives, so it needs ι = 0; use `specht`", element.name());
            return Err(Error::refused("cell.element", message));
        }
        Some(element @ Element::OnVoxels(_)) => {
            return Err(Error::refused(
                "cell.element",
                format!("`{}` is for voxels, and this material is flat", element.name()),
            ));
        }
        Some(Element::OnTriangles(element)) => element,
        None => usual.element,
    };
    let cell = Cell {
        medium: medium.clone(),
        center,
        delta,
        squares: Grid::squares_in(delta, width),
        boundary: section.boundary.map_or(usual.boundary, |choice| choice.0),
        element,
        averaging: section.averaging.map_or(usual.averaging, |choice| choice.0),
        slow: section.slow.map_or(usual.slow, |choice| choice.0),
    };
    Ok((cell, width))
}
