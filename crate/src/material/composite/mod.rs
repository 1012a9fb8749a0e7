//! Phases with sharp interfaces that a mesh can follow: shapes on a background, or the groups of a mesh file.

mod as_formula;
mod figure;
mod packing;
mod period;
mod shape;
mod thin;

pub use packing::Packing;
pub(crate) use period::Gap;
pub use period::Period;
pub use shape::{Outline, Shape};

use super::{FormulaMaterial, Origin};
use crate::error::{Error, Result};
use crate::formula::{Expression, Variable};
use crate::mesh::{Curve, Point};
use crate::physics::Physics;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Composite {
    phases: Phases,
    layout: Arc<Layout>,
    /// What the first shapes were made from.
    packing: Option<Packing>,
    origin: Origin,
    /// Whether A stands for Aᵀ/det A, the coefficient of the problem for the flux's stream function.
    dual: bool,
    /// Whether A stands for Aᵀ, the coefficient of the adjoint problem.
    transposed: bool,
}

#[derive(Debug, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "a material has one, behind a pointer")]
pub enum Layout {
    /// Later ones cover earlier ones, and phase 0 lies beneath.
    Shapes(Vec<Shape>),
    Mesh(Period),
}

/// No two are the same, so that every interface is a jump.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Phases(Vec<Phase>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Phase {
    /// Of its coefficient in the problem file.
    path: String,
    formulas: FormulaMaterial,
    /// Its coefficient by rows, if that is the same everywhere.
    constant: Option<Vec<f64>>,
}

/// The material within a box, in the coordinates x/ε.
pub struct Patch<'a> {
    /// They may cross, overlap and leave the box, and some may have one phase on both sides.
    pub interfaces: Vec<Curve>,
    pub phase: Box<dyn Fn(Point) -> u32 + 'a>,
}

impl Phases {
    /// The number of the phase with this A, which the user gave at `path`.
    pub fn add(&mut self, formulas: FormulaMaterial, path: String) -> Result<u32> {
        if let Some(known) = self.0.iter().position(|phase| phase.formulas.coefficient() == formulas.coefficient()) {
            return Ok(known as u32);
        }
        let phase = Phase::new(formulas, path);
        if let Some(constant) = &phase.constant {
            phase.located(phase.formulas.sample_law(&[[0.0; 2]], &[[0.0; 2]], &mut constant.clone()))?;
        }
        self.0.push(phase);
        Ok(self.0.len() as u32 - 1)
    }
}

impl Phase {
    fn new(formulas: FormulaMaterial, path: String) -> Self {
        let constant = if formulas.is_void() {
            Some(vec![0.0; formulas.physics().strains().pow(2)])
        } else {
            formulas.coefficient().iter().map(Expression::as_constant).collect()
        };
        Self { path, formulas, constant }
    }

    /// A law lays its faults at `material.A` or `material.C`.
    fn located(&self, outcome: Result<()>) -> Result<()> {
        outcome.map_err(|error| match error {
            Error::Refused { path, message, .. } => {
                Error::refused(self.path.clone() + &path["material.A".len()..], message)
            }
            failure => failure,
        })
    }
}

impl Composite {
    pub fn new(phases: Phases, layout: Arc<Layout>, origin: Origin) -> Self {
        Self { phases, layout, packing: None, origin, dual: false, transposed: false }
    }

    pub fn packing(&self) -> Option<Packing> {
        self.packing
    }

    /// With these discs beneath its shapes, in the place of any packing that it has.
    pub fn packed(&self, packing: Packing) -> Result<Self> {
        let mut shapes = packing.discs()?;
        if let Layout::Shapes(own) = &*self.layout {
            shapes.extend_from_slice(&own[self.packing.map_or(0, |earlier| earlier.count)..]);
        }
        Ok(Self { layout: Arc::new(Layout::Shapes(shapes)), packing: Some(packing), ..self.clone() })
    }

    pub fn dual(&self) -> Self {
        Self { dual: !self.dual, ..self.clone() }
    }

    pub(crate) fn transposed(&self) -> Self {
        Self { transposed: !self.transposed, ..self.clone() }
    }

    /// The formulas of each phase, if they read y.
    pub(crate) fn varying(&self) -> impl Iterator<Item = Option<&FormulaMaterial>> {
        let reads_y =
            |formulas: &FormulaMaterial| formulas.depends_on(Variable::Y1) || formulas.depends_on(Variable::Y2);
        self.formulas().map(move |formulas| reads_y(formulas).then_some(formulas))
    }

    /// Where each phase's A stands in the problem file. Of several places with the same A, the first.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.phases.0.iter().map(|phase| phase.path.as_str())
    }

    /// The path of an A that jumps within its phase.
    pub fn phase_with_jumps(&self) -> Option<&str> {
        let jumps = |phase: &&Phase| phase.formulas.entries.iter().any(Expression::may_jump_in_y);
        self.phases.0.iter().find(jumps).map(|phase| phase.path.as_str())
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let of_file = if let Layout::Mesh(period) = &*self.layout { period.warnings() } else { Vec::new() };
        self.phases.0.iter().filter_map(|phase| phase.formulas.warning(&phase.path)).chain(of_file)
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &FormulaMaterial> {
        self.phases.0.iter().map(|phase| &phase.formulas)
    }

    pub(super) fn with_laws(&self, change: impl Fn(&FormulaMaterial) -> FormulaMaterial) -> Self {
        let phases = self.phases.0.iter().map(|phase| Phase::new(change(&phase.formulas), phase.path.clone()));
        Self { phases: Phases(phases.collect()), ..self.clone() }
    }

    /// Whether each phase is a void.
    pub(crate) fn voids(&self) -> Vec<bool> {
        self.formulas().map(FormulaMaterial::is_void).collect()
    }

    pub(crate) fn physics(&self) -> Physics {
        self.formulas().next().map_or(Physics::SCALAR, FormulaMaterial::physics)
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.formulas().all(FormulaMaterial::is_symmetric)
    }

    pub(super) fn depends_on(&self, variable: Variable) -> bool {
        matches!(variable, Variable::Y1 | Variable::Y2)
            || self.moves_with(variable)
            || self.formulas().any(|formulas| formulas.depends_on(variable))
    }

    fn moves_with(&self, variable: Variable) -> bool {
        matches!(&*self.layout, Layout::Shapes(shapes) if shapes.iter().any(|shape| shape.depends_on(variable)))
    }

    /// The sizes, centres and angles of its shapes.
    pub(crate) fn shape_formulas(&self) -> impl Iterator<Item = &Expression> {
        let shapes: &[Shape] = if let Layout::Shapes(shapes) = &*self.layout { shapes } else { &[] };
        shapes.iter().flat_map(Shape::formulas)
    }

    /// Whether the interfaces depend on x.
    pub fn moves(&self) -> bool {
        self.moves_with(Variable::X1) || self.moves_with(Variable::X2)
    }

    /// Whether, at each x, A is constant within each phase.
    pub fn is_piecewise_constant(&self) -> bool {
        !self.formulas().any(|formulas| formulas.depends_on(Variable::Y1) || formulas.depends_on(Variable::Y2))
    }

    /// The period's width and height.
    pub fn size(&self) -> Point {
        [1.0, if let Layout::Mesh(period) = &*self.layout { period.height } else { 1.0 }]
    }

    /// The lower left corner of Y.
    pub fn start(&self) -> Point {
        self.size().map(|side| side * self.origin.start())
    }

    pub(super) fn wrap(&self, axis: usize, t: f64) -> f64 {
        self.size()[axis] * self.origin.wrap(t / self.size()[axis])
    }

    /// A packing's discs are among them. A mesh file has none.
    pub(crate) fn shape_count(&self) -> usize {
        if let Layout::Shapes(shapes) = &*self.layout { shapes.len() } else { 0 }
    }

    /// How many curves a period's interfaces are made of.
    pub fn curves(&self) -> usize {
        match &*self.layout {
            Layout::Shapes(shapes) => shapes.iter().map(Shape::curves).sum(),
            Layout::Mesh(period) => period.interfaces.len(),
        }
    }

    /// `slow` gives x at a point of the box. Each copy of a shape has the size that it has at its own centre.
    pub fn patch(&self, bounds: [Point; 2], slow: &dyn Fn(Point) -> Point) -> Result<Patch<'_>> {
        match &*self.layout {
            Layout::Shapes(shapes) => shape::patch(shapes, bounds, slow),
            Layout::Mesh(period) => Ok(period.patch(self.start(), bounds)),
        }
    }

    /// A in one phase. The `points`, in x and y, are asked for only if it varies.
    pub fn sample_phase(
        &self,
        phase: u32,
        points: impl FnOnce() -> (Vec<Point>, Vec<Point>),
        out: &mut [[f64; 4]],
    ) -> Result<()> {
        let phase = &self.phases.0[phase as usize];
        if let Some(&[a, b, c, d]) = phase.constant.as_deref() {
            out.fill([a, b, c, d]);
        } else {
            let (x, y) = points();
            phase.located(phase.formulas.sample(&x, &y, out))?;
        }
        if self.transposed {
            out.iter_mut().for_each(|a| a.swap(1, 2));
        }
        if self.dual {
            for a in out {
                let [p, q, r, s] = a.map(|entry| entry / a[0]);
                *a = [p, r, q, s].map(|entry| entry / (p * s - q * r) / a[0]);
            }
        }
        Ok(())
    }

    /// The same for the coefficient of any physics, by rows.
    pub(super) fn sample_law(
        &self,
        phase: u32,
        points: impl FnOnce() -> (Vec<Point>, Vec<Point>),
        out: &mut [f64],
    ) -> Result<()> {
        if self.physics() == Physics::SCALAR {
            return self.sample_phase(phase, points, out.as_chunks_mut().0);
        }
        let phase = &self.phases.0[phase as usize];
        if let Some(constant) = &phase.constant {
            out.chunks_mut(constant.len()).for_each(|matrix| matrix.copy_from_slice(constant));
            return Ok(());
        }
        let (x, y) = points();
        phase.located(phase.formulas.sample_law(&x, &y, out))
    }

    pub(super) fn phases_at(&self, x: &[Point], y: &[Point]) -> Result<Vec<u32>> {
        match &*self.layout {
            Layout::Shapes(shapes) => shape::phases(shapes, x, y),
            Layout::Mesh(period) => Ok(y.iter().map(|&y| period.phase(self.start(), y)).collect()),
        }
    }

    pub(super) fn sample(&self, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        let mut first = 0;
        for run in self.phases_at(x, y)?.chunk_by(PartialEq::eq) {
            let own = first..first + run.len();
            self.sample_phase(run[0], || (x[own.clone()].to_vec(), y[own.clone()].to_vec()), &mut out[own.clone()])?;
            first = own.end;
        }
        Ok(())
    }
}

/// The shifts by whole periods of this `size` that bring `bounds` to meet the `window`.
fn shifts(bounds: [Point; 2], size: Point, window: [Point; 2]) -> impl Iterator<Item = Point> {
    let [columns, rows] = [0, 1].map(|axis| {
        let [least, most] = [0, 1].map(|end| (window[end][axis] - bounds[1 - end][axis]) / size[axis]);
        least.ceil() as i64..=most.floor() as i64
    });
    rows.flat_map(move |row| columns.clone().map(move |column| [column as f64 * size[0], row as f64 * size[1]]))
}
