//! The cell problem: v in equilibrium with a given mean strain, and C_H = ⟨C e(v)⟩⟨e(v)⟩⁻¹.

mod answer;
mod boundary;
mod correctors;
mod deformed;
mod energy;
mod fields;
mod found;
mod held;
mod iteration;
mod porous;
mod warnings;

pub(crate) use answer::Solved;
pub use correctors::Correctors;
pub use deformed::Peak;
pub use energy::energy_error;
pub(crate) use fields::{Drawing, Drawn, means};
pub(crate) use found::Found;
pub(crate) use warnings::locking_warning;

#[doc(hidden)]
pub use crate::released::cell::{CellFields, Summary, effective, means_of_coefficient};

use super::cost::{Cost, most_bytes, unknowns_on_a_cut};
use super::fine::{Averages, Border, Form, Frame, Plan, Solution, quadrature_cuts};
use super::fitting::{self, fineness, fit, mesh_for};
use super::following;
use super::resolution::Course;
use super::setting::{Averaging, Boundary, Cell, Medium, Slow};
use super::slice::Features;
use crate::element::ElementKind;
use crate::error::{Error, Result};
use crate::formula::Variable;
use crate::material::{Composite, FormulaMaterial, Material, Meshing};
use crate::mesh::{Grid, Mesh, Placement, Point, Room, Tiling};
use crate::tensor::Tensor;
use std::sync::Arc;

impl Cell {
    /// The cell of a problem that sets nothing else.
    pub(crate) fn usual(medium: &Medium, center: Point) -> Self {
        /// In units of ε. Weighted averaging is then within about 1% for waves, and a random medium within a tenth.
        const SIDE_WITHOUT_PERIOD: usize = 8;
        let (periods, boundary, averaging) = match medium.material.is_periodic() {
            true => (1, Boundary::Periodic, Averaging::Plain),
            false => (SIDE_WITHOUT_PERIOD, Boundary::Free, Averaging::Weighted),
        };
        Self {
            medium: medium.clone(),
            center,
            delta: periods as f64 * medium.epsilon,
            squares: periods * medium.material.usual_squares(1.0),
            boundary,
            element: if medium.iota > 0.0 { ElementKind::Specht } else { ElementKind::P2 },
            averaging,
            slow: Slow::Varying,
        }
    }

    /// δ over the number of squares.
    pub fn width(&self) -> f64 {
        self.delta / self.squares as f64
    }

    pub fn at(&self, center: Point) -> Self {
        Self { center, ..self.clone() }
    }

    /// Whether there is a period, and δ is a multiple of it.
    pub fn has_whole_periods(&self) -> bool {
        let periods = self.delta / self.medium.epsilon;
        self.medium.material.is_periodic() && (periods - periods.round()).abs() <= 1e-9 * periods
    }

    /// The memory is that of an elimination too, if one would fit, since the iteration may give way to it.
    pub fn cost(&self, solutions: bool) -> Cost {
        let of_elimination = self.cost_of_elimination(solutions);
        let Cost { seconds, bytes } = match self.iterates() {
            true => {
                let own = self.cost_of_iteration(solutions);
                let fits = of_elimination.bytes <= most_bytes();
                Cost { bytes: if fits { of_elimination.bytes.max(own.bytes) } else { own.bytes }, ..own }
            }
            false => of_elimination,
        };
        // Without a period no triangle repeats another. Each pair has 24 points of quadrature, and the averages' rows.
        let rows = unknowns_on_a_cut(self.medium.material.physics(), self.element) as f64;
        let of_square = |formulas: &FormulaMaterial| 24.0 * formulas.seconds() + 1.5e-6 * rows * rows;
        let squares = self.squares as f64 * self.grid().rows as f64;
        let sampling = self.medium.material.aperiodic().map_or(0.0, |formulas| squares * of_square(formulas));
        Cost { seconds: seconds + sampling, bytes }
    }

    pub(crate) fn cost_of_elimination(&self, solutions: bool) -> Cost {
        let squares = self.squares as f64 * self.grid().rows as f64;
        let squares = fitting::squares(&self.medium.material, squares, self.width() / self.medium.epsilon);
        let Cost { seconds, bytes } = Cost::of_system(self.medium.material.physics(), self.element, squares, solutions);
        // A torus must be cut twice to fall apart.
        Cost { seconds: if self.boundary == Boundary::Periodic { 2.0 * seconds } else { seconds }, bytes }
    }

    /// Refuses a cell that has no meaning, or would not fit in memory.
    pub fn check(&self, solutions: bool) -> Result<()> {
        let Medium { material, epsilon, .. } = &self.medium;
        if material.has_voids() && self.boundary == Boundary::Free {
            let message = "a free cell bears a uniform stress, which a void cannot; use `periodic` or `essential`";
            return Err(Error::refused("cell.boundary", message));
        } else if material.has_voids() && self.averaging == Averaging::Weighted {
            let message = "weighted averaging needs the strain everywhere, and a void has none; use `plain`";
            return Err(Error::refused("cell.averaging", message));
        }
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

    /// A grid that follows an image's columns follows its rows too, even if its pixels are oblong.
    fn grid(&self) -> Grid {
        let aspect = self.medium.material.period()[1];
        let grid = Grid::rectangle(self.squares, aspect);
        let Some(image) = self.medium.material.image().filter(|_| self.has_whole_periods()) else { return grid };
        let periods = (self.delta / self.medium.epsilon).round() as usize;
        let [columns, rows] = image.map.size().map(|pixels| pixels.saturating_mul(periods));
        let follows = self.squares.is_multiple_of(columns) && grid.rows >= rows;
        let whole_rows = grid.rows.checked_next_multiple_of(rows).filter(|_| follows);
        whole_rows.map_or(grid, |rows| Grid::with_rows(self.squares, rows, aspect))
    }

    fn meshing(&self) -> Meshing {
        if let Material::Formula(formulas) = &*self.medium.material { formulas.meshing } else { Meshing::Grid }
    }

    /// A grid, an unstructured mesh, or one that follows the material's interfaces.
    fn tiling(&self) -> Result<Tiling> {
        let (material, frame) = (&self.medium.material, self.frame());
        if let Meshing::Unstructured { seed } = self.meshing() {
            return Ok(Tiling::Mesh(Arc::new(Mesh::unstructured(self.squares, seed))));
        }
        let Some(composite) = material.composite() else {
            return Ok(self.following_jumps().map_or(Tiling::Grid(self.grid()), |mesh| Tiling::Mesh(Arc::new(mesh))));
        };
        let room = Room::cell(composite.size().map(|side| side * self.squares as f64));
        let fitted = fit(room, composite, &frame, &fineness(self.element, frame.step), "cell.h")?;
        Ok(Tiling::Mesh(Arc::new(mesh_for(self.element, &fitted))))
    }

    /// Whether it is of a formula whose jumps the grid would miss, with the mesh left open.
    pub(super) fn follows_jumps(&self) -> bool {
        let (resolution, material) = (self.resolution(), &self.medium.material);
        resolution.may_follow
            && material.may_jump()
            && matches!(resolution.course(&Features::of(material)), Course::Follows(_))
    }

    fn following_jumps(&self) -> Option<Mesh> {
        let material = &self.medium.material;
        self.follows_jumps()
            .then(|| following::mesh(material, &Features::of(material), self.frame(), self.squares, self.element))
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
        self.cost_of_elimination(solutions).check("cell.h", self.width())?;
        self.plan_on(self.tiling()?, solutions)
    }

    fn plan_on(&self, tiling: Tiling, solutions: bool) -> Result<Plan> {
        let form = self.form(tiling).without_voids()?;
        // Corners and narrow gaps can make a fitted mesh larger than foreseen.
        Cost::of_system(form.physics(), self.element, form.tiling.triangles() as f64 / 2.0, solutions)
            .check("cell.h", self.width())?;
        let space = form.space();
        let constraints = self.boundary.constraints_on(&form, &space);
        Plan::new(form, &space, constraints, solutions)
    }

    /// Takes over the analysis of the `other` plan, of a cell with another centre, if both have the same mesh.
    fn plan_like(&self, other: &Plan) -> Result<Plan> {
        let is_in_place = |composite: &Composite| !composite.moves() && self.frame().phase == other.form.frame.phase;
        let is_unstructured = matches!(self.meshing(), Meshing::Unstructured { .. });
        if is_unstructured || self.medium.material.composite().is_some_and(is_in_place) {
            return other.with(self.form(other.form.tiling.clone()));
        }
        match (self.tiling()?, &other.form.tiling) {
            (tiling @ Tiling::Grid(_), Tiling::Grid(_)) => other.with(self.form(tiling)),
            (tiling, _) => self.plan_on(tiling, false),
        }
    }
}

fn averages(form: &Form) -> &Averages {
    let Border::Averages(averages) = &form.border else { unreachable!("a cell's border is its averages") };
    averages
}

/// C_H from a cell's solution.
pub(crate) fn matrix_of(form: &Form, solution: &Solution) -> Result<Tensor> {
    let matrix = averages(form).matrix(form.physics(), &solution.complement);
    matrix.is_finite().then_some(matrix).ok_or_else(out_of_range)
}

/// The refusal of a coefficient whose effective matrix is not finite.
pub(crate) fn out_of_range() -> Error {
    Error::refused("material", "the coefficient is too large or too small to compute with; change its unit")
}
