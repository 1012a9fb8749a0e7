//! The macro solver: Lagrange elements for −div(A_H∇u) = f, with A_H known only at quadrature points.
//!
//! Degree 1 takes A_H at the vertices, as the paper does. Degree 2 takes it at the middles of the edges, a rule that is
//! exact for quadratics and so keeps the element's order.

mod assembler;
mod errors;

pub use errors::Norms;

use super::cost::Cost;
use super::fine::is_very_skew;
use super::load::{EdgePoint, Face, Loading, Source};
use super::setting::{Cell, Coefficient, Domain, Load, Macro};
use crate::element::{CORNERS, ElementKind};
use crate::error::{Error, Result};
use crate::fem::quadrature::{Rule, degree_six};
use crate::fem::{Function, Space, Unknowns};
use crate::formula::Expression;
use crate::linalg::sparse::{Dissection, solve_refined};
use crate::matrix::Matrix;
use crate::mesh::{Point, Region};
use assembler::Assembler;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MacroSolution {
    /// By unknown, the vertices' first.
    pub values: Vec<f64>,
    pub unknowns: usize,
    pub probes: Vec<f64>,
    /// Through each side in `macro.boundary`, outward.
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

    pub fn cost(&self) -> Cost {
        // One thread keeps the whole factor, which is some hundred numbers an unknown.
        let squares = self.domain.squares(self.mesh_width());
        let cost = Cost::of_dissection(self.element(), squares, false);
        Cost { bytes: cost.bytes + 1000.0 * squares * (self.degree * self.degree) as f64, ..cost }
    }

    /// Roughly, with the cells. On the square, equal ones are counted once.
    pub fn seconds_with(&self, cell: &Cell) -> f64 {
        const MOST_COUNTED: f64 = 2048.0;
        let along = self.degree as f64 * self.domain.squares(self.mesh_width()).sqrt();
        let distinct = |axis: usize| {
            let signatures = (0..=along as usize).map(|i| cell.signature([i as f64 / along; 2]));
            FxHashSet::from_iter(signatures.map(|signature| [signature[axis], signature[2 + axis]])).len() as f64
        };
        let cells = match self.coefficient {
            Coefficient::Periodic if !cell.medium.material.depends_on_x() => 1.0,
            _ if self.domain == Domain::Square && along <= MOST_COUNTED => distinct(0) * distinct(1),
            _ => (along + 1.0).powi(2),
        };
        self.cost().seconds + cells * cell.cost(false).seconds
    }

    pub fn check(&self) -> Result<()> {
        self.cost().check("macro.H", self.mesh_width())
    }

    /// Meshes the domain. Faults in the probes, the sides and the source come out here, before any cell is solved.
    pub fn region(&self) -> Result<Region> {
        self.check()?;
        let region = self.domain.mesh(self.mesh_width(), self.degree == 2)?;
        let space = Space::new(region.tiling.mesh(), self.element());
        self.domain.locate(&region, &space.mesh, &self.probes)?;
        let (Load::Source(formula) | Load::Solution(formula)) = &self.load;
        Loading::new(self, Source::Given(Expression::constant(0.0)), &region, &space)?;
        let path = if matches!(self.load, Load::Source(_)) { "macro.source" } else { "macro.solution" };
        errors::check_finite(formula, path, region.placement, &space.mesh)?;
        Ok(region)
    }

    /// `coefficients` are A_H at the [`nodes`] of the element.
    pub fn solve(&self, region: &Region, coefficients: &[Matrix], source: Source) -> Result<MacroSolution> {
        let space = Space::new(region.tiling.mesh(), self.element());
        let (loading, _) = Loading::new(self, source, region, &space)?;
        let mut assembler = Assembler::new(&space, region.placement, coefficients, &loading);
        let unknowns = Unknowns::new(&space, &loading.constraints());
        let pattern = unknowns.pattern(Loading::SOLUTION.len(), false);
        let mut values = vec![0.0; space.size()];
        if coefficients.iter().any(|matrix| is_very_skew(matrix.entries())) {
            values = solve_refined(&pattern, &mut assembler)?.1[0].iter().map(|value| -value).collect();
        } else {
            let (dissection, order) = Dissection::analyse(&pattern);
            let solution = dissection.factor(&mut assembler)?.solve(&Loading::SOLUTION);
            order.iter().zip(solution).for_each(|(&unknown, value)| values[unknown as usize] = value);
        }
        loading.lift(&mut values);
        if values.iter().any(|value| !value.is_finite()) {
            return Err(overflow());
        }

        let function = Function { space: &space, values: &values };
        let probes = self.domain.locate(region, &space.mesh, &self.probes)?;
        let interpolated = |face: Face, point: &EdgePoint| {
            let nodes = space.unknowns_of(face.triangle);
            Ok(point.shapes.iter().zip(nodes).map(|(shape, node)| shape.value * coefficients[node as usize]).sum())
        };
        Ok(MacroSolution {
            unknowns: space.size() - loading.lifting.len(),
            probes: probes.into_iter().map(|(triangle, at)| function.at(triangle, at).value).collect(),
            fluxes: loading.fluxes(function, &mut assembler, interpolated)?,
            errors: match &self.load {
                Load::Solution(solution) => Some(errors::against(solution, region.placement, function)?),
                Load::Source(_) => None,
            },
            values,
        })
    }
}

/// The x of each unknown of a Lagrange element: the vertices, then for P2 the middles of the edges.
pub fn nodes(region: &Region, element: ElementKind) -> Vec<Point> {
    Space::new(region.tiling.mesh(), element).sites().map(|site| region.placement.place(site.point)).collect()
}

/// The degree 6 rule, on triangles that are cut if there are few, for loads and errors.
fn accurate_rule(triangles: usize) -> Rule {
    degree_six(&[CORNERS], (512 / triangles).isqrt().max(1))
}

pub(super) fn overflow() -> Error {
    Error::refused("macro", "the solution is too large to compute with; change the units")
}
