//! The cell problem: v with ⟨∇v⟩ = I and (A∇v, ∇z) + ι²(∇²v, ∇²z) = 0, and A_H = ⟨A∇v⟩⟨∇v⟩⁻¹.

mod answer;
mod boundary;
mod energy;
mod fields;
mod warnings;

pub use answer::Summary;
pub use energy::energy_error;
pub use fields::{CellFields, Correctors, means_of_coefficient};

use super::cost::Cost;
use super::fine::{Averages, Border, Form, Frame, Plan, Solution, quadrature_cuts};
use super::fitting::{self, fineness, fit, mesh_for};
use super::setting::{Averaging, Boundary, Cell, Medium, Slow};
use crate::error::{Error, Result};
use crate::formula::Variable;
use crate::material::Composite;
use crate::matrix::Matrix;
use crate::mesh::{Grid, Placement, Point, Room, Tiling};
use std::sync::Arc;

impl Cell {
    /// δ over the number of squares.
    pub fn width(&self) -> f64 {
        self.delta / self.squares as f64
    }

    pub fn at(&self, center: Point) -> Self {
        Self { center, ..self.clone() }
    }

    /// Whether δ is a multiple of ε.
    pub fn has_whole_periods(&self) -> bool {
        let periods = self.delta / self.medium.epsilon;
        (periods - periods.round()).abs() <= 1e-9 * periods
    }

    pub fn cost(&self, solutions: bool) -> Cost {
        let aspect = self.medium.material.period()[1];
        let squares = self.squares as f64 * (self.squares as f64 * aspect).ceil();
        let squares = fitting::squares(&self.medium.material, squares, self.width() / self.medium.epsilon);
        let Cost { seconds, bytes } = Cost::of_dissection(self.element, squares, solutions);
        // A torus must be cut twice to fall apart.
        Cost { seconds: if self.boundary == Boundary::Periodic { 2.0 * seconds } else { seconds }, bytes }
    }

    /// Refuses a cell that would not fit in memory.
    pub fn check(&self, solutions: bool) -> Result<()> {
        let Medium { material, epsilon, .. } = &self.medium;
        fitting::check_periods(
            material,
            self.element,
            (self.delta / epsilon).powi(2) * material.period()[1],
            "cell.delta",
        )?;
        self.cost(solutions).check("cell.h", self.width())
    }

    /// Cells that differ only in their centres are the same problem if these are equal.
    pub fn signature(&self, center: Point) -> [u64; 4] {
        let material = &self.medium.material;
        let [y1, y2] = Frame::phase_of(center, self.medium.epsilon, material);
        [(Variable::X1, center[0]), (Variable::X2, center[1]), (Variable::Y1, y1), (Variable::Y2, y2)]
            .map(|(variable, value)| if material.depends_on(variable) { value.to_bits() } else { 0 })
    }

    fn frame(&self) -> Frame {
        let (medium, period) = (&self.medium, self.medium.material.period());
        let (phase, periods) =
            (Frame::phase_of(self.center, medium.epsilon, &medium.material), self.delta / medium.epsilon);
        let origin = [0, 1].map(|axis| self.center[axis] - period[axis] * self.delta / 2.0);
        Frame {
            placement: Placement { origin, unit: self.width() },
            frozen: (self.slow == Slow::Frozen).then_some(self.center),
            phase: [0, 1].map(|axis| phase[axis] - period[axis] * periods / 2.0),
            step: periods / self.squares as f64,
        }
    }

    /// A grid, or a mesh that follows the material's interfaces.
    fn tiling(&self) -> Result<Tiling> {
        let (material, frame) = (&self.medium.material, self.frame());
        let Some(composite) = material.composite() else {
            return Ok(Tiling::Grid(Grid::rectangle(self.squares, material.period()[1])));
        };
        let room = Room::cell(composite.size().map(|side| side * self.squares as f64));
        let fitted = fit(room, composite, &frame, &fineness(self.element, frame.step), "cell.h")?;
        Ok(Tiling::Mesh(Arc::new(mesh_for(self.element, &fitted))))
    }

    fn form(&self, tiling: Tiling) -> Form {
        let (material, frame) = (self.medium.material.clone(), self.frame());
        let (weighted, [_, size]) = (self.averaging == Averaging::Weighted, tiling.bounds());
        let for_window = if weighted { 8_usize.div_ceil(self.squares) } else { 1 };
        Form {
            cuts: quadrature_cuts(&material, &frame, tiling.triangles()).max(for_window),
            bending: (self.medium.ratio() / frame.step).powi(2),
            border: Border::Averages(Averages {
                free: self.boundary == Boundary::Free,
                weighted,
                area: size[0] * size[1],
            }),
            element: self.element,
            material,
            tiling,
            frame,
        }
    }

    pub fn plan(&self, solutions: bool) -> Result<Plan> {
        self.check(solutions)?;
        let form = self.form(self.tiling()?);
        // Corners and narrow gaps can make a fitted mesh larger than foreseen.
        Cost::of_dissection(self.element, form.tiling.triangles() as f64 / 2.0, solutions)
            .check("cell.h", self.width())?;
        let space = form.space();
        Plan::new(form, &space, self.boundary.constraints(&space), solutions)
    }

    /// A_H, on one thread.
    pub fn effective(&self) -> Result<Matrix> {
        let plan = self.plan(false)?;
        effective(&plan.form, &plan.solve(false)?)
    }

    /// A_H at other centres, with one analysis for all that have its mesh.
    pub fn effective_at(&self, plan: &Plan, centers: &[Point]) -> Result<Vec<Matrix>> {
        let solve = |&center: &Point| {
            let cell = self.at(center);
            let has_moved = |composite: &Composite| composite.moves() || cell.frame().phase != plan.form.frame.phase;
            if self.medium.material.composite().is_some_and(has_moved) {
                return cell.effective();
            }
            let plan = plan.with(cell.form(plan.form.tiling.clone()))?;
            effective(&plan.form, &plan.solve(false)?)
        };
        centers.iter().map(solve).collect()
    }
}

fn averages(form: &Form) -> &Averages {
    let Border::Averages(averages) = &form.border else { unreachable!("a cell's border is its averages") };
    averages
}

/// A_H from a cell's solution.
pub fn effective(form: &Form, solution: &Solution) -> Result<Matrix> {
    let matrix = averages(form).effective(&solution.complement);
    let overflow = || Error::refused("material", "A is too large or too small to compute with; change its unit");
    matrix.is_finite().then_some(matrix).ok_or_else(overflow)
}
