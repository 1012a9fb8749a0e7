//! The macro solver: Lagrange elements for −div(A_H∇u) = f and its elastic kin, with A_H known only at quadrature points.
//!
//! Degree 1 takes A_H at the vertices, as the paper does. Degree 2 takes it at the middles of the edges, a rule that is
//! exact for quadratics and so keeps the element's order.

mod assembler;
mod errors;
mod mesh_error;
mod narrow;

pub use errors::Norms;

use super::cost::Cost;
use super::fine::is_very_skew;
use super::fitting;
use super::load::{Body, EdgePoint, Face, Loads, Source};
use super::setting::{Cell, Coefficient, Domain, Load, Macro};
use crate::element::ElementKind;
use crate::error::{Error, Result};
use crate::fem::{Functions, Space, System, Unknowns};
use crate::formula::Expression;
use crate::mesh::{Point, Region};
use crate::physics::Physics;
use crate::tensor::Tensor;
use assembler::Assembler;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MacroSolution {
    /// For each component in turn, by unknown, the vertices' first.
    pub values: Vec<f64>,
    pub unknowns: usize,
    /// All components at each probe in turn.
    pub probes: Vec<f64>,
    /// The same through each side in `macro.boundary`, outward.
    pub fluxes: Vec<f64>,
    pub errors: Option<Norms>,
}

impl Macro {
    pub fn element(&self) -> ElementKind {
        if self.degree == 1 { ElementKind::P1 } else { ElementKind::P2 }
    }

    pub fn mesh_width(&self) -> f64 {
        self.width.unwrap_or_else(|| self.domain.default_width())
    }

    pub(crate) fn cost_in(&self, physics: Physics) -> Cost {
        // One thread keeps the whole factor, which is some hundred numbers an unknown.
        let squares = self.domain.squares(self.mesh_width());
        let cost = Cost::of_system(physics, self.element(), squares, false);
        Cost { bytes: cost.bytes + 1000.0 * squares * (self.degree * physics.components()).pow(2) as f64, ..cost }
    }

    /// Roughly, for its own system and those of its cells.
    pub fn seconds_with(&self, cell: &Cell) -> f64 {
        self.cost_in(cell.medium.material.physics()).seconds + self.count_of(cell) * cell.cost(false).seconds
    }

    /// Roughly, what it takes besides to fit each cell's mesh to the material.
    pub(crate) fn seconds_to_fit(&self, cell: &Cell) -> f64 {
        let step = cell.width() / cell.medium.epsilon;
        self.count_of(cell) * fitting::seconds(&cell.medium.material, (cell.squares as f64).powi(2), step)
    }

    /// About how many cells are solved. On the square, equal ones are counted once.
    fn count_of(&self, cell: &Cell) -> f64 {
        const MOST_COUNTED: f64 = 2048.0;
        let along = self.degree as f64 * self.domain.squares(self.mesh_width()).sqrt();
        let distinct = |axis: usize| {
            let signatures = (0..=along as usize).map(|i| cell.signature([i as f64 / along; 2]));
            FxHashSet::from_iter(signatures.map(|signature| [signature[axis], signature[2 + axis]])).len() as f64
        };
        match self.coefficient {
            Coefficient::Periodic if !cell.medium.material.depends_on_x() => 1.0,
            _ if self.domain == Domain::Square && along <= MOST_COUNTED => distinct(0) * distinct(1),
            _ => (along + 1.0).powi(2),
        }
    }
}

impl Body {
    pub fn cost(&self) -> Cost {
        self.setting().cost_in(self.physics)
    }

    pub fn check(&self) -> Result<()> {
        self.cost().check("macro.H", self.setting().mesh_width())
    }

    /// Meshes the domain. Faults in the probes, the sides and the source come out here, before any cell is solved.
    pub fn region(&self) -> Result<Region> {
        self.check()?;
        let setting = self.setting();
        let region = setting.domain.mesh(setting.mesh_width(), setting.degree == 2)?;
        let space = Space::new(region.tiling.mesh(), setting.element());
        setting.domain.locate(&region, &space.mesh, &setting.probes)?;
        self.loadings(vec![Source::Given(Expression::constant(0.0)); self.components.len()], &region, &space)?;
        for Macro { load, .. } in &self.components {
            let (Load::Source(formula) | Load::Solution(formula)) = load;
            let path = if matches!(load, Load::Source(_)) { "macro.source" } else { "macro.solution" };
            errors::check_finite(formula, path, region.placement, &space.mesh)?;
        }
        Ok(region)
    }

    /// The chosen solution's components, if there is one.
    pub fn solution(&self) -> Option<Vec<&Expression>> {
        self.components
            .iter()
            .map(|own| if let Load::Solution(solution) = &own.load { Some(solution) } else { None })
            .collect()
    }

    /// `coefficients` are the effective matrix by rows, at each of the element's [`nodes`] in turn.
    pub fn solve(&self, region: &Region, coefficients: &[f64], sources: Vec<Source>) -> Result<MacroSolution> {
        let (setting, physics) = (self.setting(), self.physics);
        let space = Space::new(region.tiling.mesh(), setting.element());
        let loadings = self.loadings(sources, region, &space)?;
        let loads = Loads(&loadings);
        let mut assembler = Assembler::new(&space, region.placement, physics, coefficients, loads);
        let unknowns = Unknowns::of_components(&space, physics.components(), &loads.constraints(&space));
        let system = System::new(&unknowns, loads.border_rows(), false);
        let is_very_skew = physics == Physics::SCALAR && coefficients.as_chunks().0.iter().copied().any(is_very_skew);
        let mut solution = if is_very_skew {
            system.solve_refined(&unknowns, &mut assembler, &|_| vec![loads.wanted()])?
        } else {
            system.solve(&mut assembler, &|_| vec![loads.wanted()])?
        };
        let mut values = solution.values.swap_remove(0);
        loads.lift(&mut values);
        if values.iter().any(|value| !value.is_finite()) {
            return Err(overflow());
        }

        let u = Functions { space: &space, physics, values: &values };
        let stride = physics.strains().pow(2);
        let interpolated = |face: Face, point: &EdgePoint| {
            let nodes = space.unknowns_of(face.triangle);
            let at = |node: u32| Tensor::from_entries(&coefficients[node as usize * stride..][..stride]);
            Ok(point.shapes.iter().zip(nodes).map(|(shape, node)| shape.value * at(node)).sum())
        };
        Ok(MacroSolution {
            unknowns: system.dissection.unknowns(),
            probes: u.at_places(&setting.domain.locate(region, &space.mesh, &setting.probes)?),
            fluxes: loads.fluxes(u, &mut assembler, interpolated)?,
            errors: self.solution().map(|solutions| errors::against(&solutions, region.placement, u)).transpose()?,
            values,
        })
    }
}

/// The x of each unknown of a Lagrange element: the vertices, then for P2 the middles of the edges.
pub fn nodes(region: &Region, element: ElementKind) -> Vec<Point> {
    Space::new(region.tiling.mesh(), element).sites().map(|site| region.placement.place(site.point)).collect()
}

pub(super) fn overflow() -> Error {
    Error::refused("macro", "the solution is too large to compute with; change the units")
}
