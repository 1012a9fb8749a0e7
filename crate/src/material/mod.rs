//! Materials: a geometry, which is a variant of [`Material`], with a law for each of its phases.

mod admissible;
mod composite;
mod formula;
mod image;
mod law;
pub(crate) mod magnifier;
mod phases;
pub(crate) mod spatial;
mod transect;
mod wrapping;

pub use crate::formula::Axis;
pub(crate) use composite::Gap;
pub use composite::{Composite, Layout, Outline, Packing, Period, Phases, Shape};
pub(crate) use formula::Meshing;
pub use formula::{FormulaMaterial, Lattice};
pub use image::ImageMaterial;
pub(crate) use law::{Isotropic, Law};

use crate::error::Result;
use crate::formula::{Margin, Variable, margins};
use crate::mesh::Point;
use serde::{Deserialize, Serialize};

/// Where y = 0 lies in the period Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// Y = [−½, ½)².
    Center,
    /// Y = [0, 1)².
    Corner,
}

impl Origin {
    /// The least coordinate in Y.
    pub fn start(self) -> f64 {
        match self {
            Self::Center => -0.5,
            Self::Corner => 0.0,
        }
    }

    pub fn wrap(self, t: f64) -> f64 {
        let end = self.start() + 1.0;
        let y = t - t.round();
        let y = if y < self.start() { y + 1.0 } else { y };
        // Y is half open, and a tiny negative y rounds up to its far edge.
        if y < end { y } else { self.start() }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Material {
    Formula(FormulaMaterial),
    Composite(Composite),
    Image(ImageMaterial),
}

impl Material {
    /// If meshes can follow its interfaces.
    pub fn composite(&self) -> Option<&Composite> {
        if let Self::Composite(composite) = self { Some(composite) } else { None }
    }

    pub fn image(&self) -> Option<&ImageMaterial> {
        if let Self::Image(image) = self { Some(image) } else { None }
    }

    /// True only if that is proven.
    pub fn is_symmetric(&self) -> bool {
        match self {
            Self::Formula(material) => material.is_symmetric(),
            Self::Image(image) => image.is_symmetric(),
            Self::Composite(composite) => composite.is_symmetric(),
        }
    }

    pub fn depends_on(&self, variable: Variable) -> bool {
        match self {
            Self::Formula(material) => material.depends_on(variable),
            Self::Image(image) => image.depends_on(variable),
            Self::Composite(composite) => composite.depends_on(variable),
        }
    }

    pub fn depends_on_x(&self) -> bool {
        self.depends_on(Variable::X1) || self.depends_on(Variable::X2)
    }

    pub fn depends_on_y(&self) -> bool {
        self.depends_on(Variable::Y1) || self.depends_on(Variable::Y2)
    }

    /// Whether A may be discontinuous in y, within the period or across its edge.
    pub fn may_jump(&self) -> bool {
        match self {
            Self::Formula(material) => material.may_jump,
            Self::Image(image) => image.varies != [false; 2],
            Self::Composite(_) => true,
        }
    }

    pub(crate) fn is_periodic(&self) -> bool {
        self.aperiodic().is_none()
    }

    /// Its formulas, if it has no period.
    pub(crate) fn aperiodic(&self) -> Option<&FormulaMaterial> {
        if let Self::Formula(formulas) = self { Some(formulas).filter(|own| !own.is_periodic) } else { None }
    }

    /// In units of ε, about the length over which it changes.
    pub(crate) fn grain(&self) -> f64 {
        self.aperiodic().map_or(formula::GRAIN_OF_WAVES, |formulas| formulas.grain)
    }

    /// The period's width and height, in units of ε. A material that has none gives its unit of length.
    pub fn period(&self) -> Point {
        match self {
            Self::Formula(_) => [1.0, 1.0],
            Self::Image(image) => image.period(),
            Self::Composite(composite) => composite.size(),
        }
    }

    /// How many squares a period has along its width, in a cell of this many periods whose mesh the user leaves open.
    pub fn usual_squares(&self, periods: f64) -> usize {
        const USUAL: usize = 32;
        /// Such a cell is many ε wide.
        const WITHOUT_PERIOD: usize = 8;
        if !self.is_periodic() {
            return WITHOUT_PERIOD;
        }
        let Some(image) = self.image() else { return USUAL };
        let affordable = |side: f64| ((side / periods.max(1.0) / self.period()[1].sqrt()) as usize).max(USUAL);
        let fitting = USUAL.max(image.fewest_squares()).next_multiple_of(image.map.columns);
        if fitting <= affordable(256.0).max(2 * USUAL) { fitting } else { 1 << affordable(128.0).ilog2() }
    }

    /// The lower left corner of Y.
    pub fn start(&self) -> Point {
        match self {
            Self::Formula(material) => [material.origin.start(); 2],
            Self::Image(image) => image.period().map(|side| side * image.origin.start()),
            Self::Composite(composite) => composite.start(),
        }
    }

    /// Formulas that change sign where A jumps, kinks or peaks.
    pub fn margins(&self) -> Vec<Margin> {
        match self {
            Self::Formula(material) => margins(&material.entries),
            Self::Composite(_) | Self::Image(_) => Vec::new(),
        }
    }

    /// Takes a coordinate of x/ε into Y, if there is a period.
    pub fn wrap(&self, axis: usize, t: f64) -> f64 {
        match self {
            Self::Formula(material) if !material.is_periodic => t,
            Self::Formula(material) => material.origin.wrap(t),
            Self::Image(image) => image.period()[axis] * image.origin.wrap(t / image.period()[axis]),
            Self::Composite(composite) => composite.wrap(axis, t),
        }
    }

    /// A by rows at each point, with y already wrapped. Refuses an A that is not finite and positive definite.
    /// For any other physics than the scalar one in the plane, this is the gauge that the module `law` describes.
    pub fn sample(&self, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        match self {
            Self::Formula(material) => material.sample(x, y, out),
            Self::Image(image) => image.sample(x, y, out),
            Self::Composite(composite) => composite.sample(x, y, out),
        }
    }

    /// Prepares for fast sampling at points whose coordinates come from two axes, if the material has a way.
    pub fn on_lattice(&self, first: Axis, second: Axis) -> Option<Lattice<'_>> {
        match self {
            Self::Formula(material) => Some(material.on_lattice([first, second])),
            Self::Composite(_) | Self::Image(_) => None,
        }
    }
}
