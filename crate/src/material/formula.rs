//! A coefficient given by formulas in x and y: a whole material, or the law of one of its phases.

use super::Origin;
use super::admissible::{Fault, PORE_ADVICE, fault, plainly_admissible};
use super::law::{self, Law};
use crate::error::{Error, Result, brief};
use crate::formula::{Axis, Expression, Grid, Program, Variable, gradients_in_y, waves_in_y};
use crate::mesh::{Point, cross, dot};
use crate::physics::Physics;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FormulaMaterial {
    /// A by rows, or the gauge of another law.
    pub(super) entries: [Expression; 4],
    pub(super) program: Program,
    substance: Substance,
    /// What the user calls the phase.
    pub(crate) name: Option<String>,
    pub(super) origin: Origin,
    pub(super) may_jump: bool,
    /// If not, y is x/ε itself, and is never wrapped.
    pub(super) is_periodic: bool,
    /// In units of ε, about the length over which it changes. Quadrature and searches for jumps go by it.
    pub(crate) grain: f64,
    pub(crate) meshing: Meshing,
}

/// The grain of a sine that has the period ε, and that of the random fields.
pub(super) const GRAIN_OF_WAVES: f64 = 0.25;
const GRAIN_OF_CHANCE: f64 = 1.0;

/// How the cells of a material of formulas are meshed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Meshing {
    Grid,
    /// By a grid, unless that misses the jumps, which the mesh then follows.
    Following,
    Unstructured {
        seed: u64,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Substance {
    /// The scalar problem in the plane, whose A is its own gauge.
    Scalar,
    Other(Arc<Law>),
    Void(Physics),
}

impl FormulaMaterial {
    pub fn new(entries: [Expression; 4], origin: Origin) -> Self {
        let program = Program::compile(&entries);
        let substance = Substance::Scalar;
        let mut material = Self {
            program,
            entries,
            substance,
            name: None,
            origin,
            may_jump: false,
            is_periodic: true,
            grain: GRAIN_OF_WAVES,
            meshing: Meshing::Grid,
        };
        material.may_jump = material.entries.iter().any(Expression::may_jump_in_y) || material.differs_across_edge();
        material
    }

    pub(crate) fn of_law((law, gauge): (Law, [Expression; 4]), origin: Origin) -> Self {
        Self { substance: Substance::Other(Arc::new(law)), ..Self::new(gauge, origin) }
    }

    /// From the coefficient's entries by rows, in Voigt's notation.
    pub(crate) fn of_matrix(physics: Physics, entries: Vec<Expression>, origin: Origin) -> Self {
        match entries.try_into() {
            Ok(in_plane) => Self::new(in_plane, origin),
            Err(entries) => Self::of_law(Law::of_matrix(physics, &entries), origin),
        }
    }

    pub(crate) fn void(physics: Physics) -> Self {
        Self { substance: Substance::Void(physics), ..Self::new([0.0; 4].map(Expression::constant), Origin::Center) }
    }

    /// The same formulas on the whole plane of y. The line is still walked in unit steps, from zero.
    pub(crate) fn without_period(self) -> Self {
        let may_jump = self.entries.iter().any(Expression::may_jump_in_y);
        let has_waves = self.entries.iter().any(|entry| !waves_in_y(entry).is_empty());
        let grain = if self.is_random() && !has_waves { GRAIN_OF_CHANCE } else { GRAIN_OF_WAVES };
        Self { is_periodic: false, origin: Origin::Corner, may_jump, grain, ..self }
    }

    /// With every formula changed in a way that adds no jump.
    pub(crate) fn rewritten(&self, change: &dyn Fn(&Expression) -> Expression) -> Self {
        let entries = self.entries.each_ref().map(change);
        let substance = match &self.substance {
            Substance::Other(law) => Substance::Other(Arc::new(law.rewritten(change))),
            other => other.clone(),
        };
        Self { program: Program::compile(&entries), entries, substance, ..self.clone() }
    }

    /// With x fixed, so that it reads y alone.
    pub(crate) fn frozen(&self, x: Point) -> Self {
        self.rewritten(&|formula| formula.substituted(|variable| x.get(variable as usize).copied()))
    }

    /// The layers that have, for A, this one's A11 along y2 = 0.
    pub(crate) fn along_first_axis(&self) -> Self {
        let a = self.entries[0].substituted(|variable| (variable == Variable::Y2).then_some(0.0));
        let zero = Expression::constant(0.0);
        Self::new([a.clone(), zero.clone(), zero, a], self.origin).without_period()
    }

    /// Whether it has `random` or `noise` in y.
    pub(crate) fn is_random(&self) -> bool {
        self.entries.iter().any(Expression::is_random_in_y)
    }

    /// Roughly how long a sample takes.
    pub(crate) fn seconds(&self) -> f64 {
        self.program.seconds()
    }

    /// A = 1.
    pub(super) fn unit() -> Self {
        Self::new([1.0, 0.0, 0.0, 1.0].map(Expression::constant), Origin::Center)
    }

    /// `if(condition, then, otherwise)`, unless one is a void.
    pub(super) fn choosing(condition: &Expression, then: &Self, otherwise: &Self, origin: Origin) -> Option<Self> {
        let gauge = std::array::from_fn(|k| condition.choosing(&then.entries[k], &otherwise.entries[k]));
        match (&then.substance, &otherwise.substance) {
            (Substance::Scalar, Substance::Scalar) => Some(Self::new(gauge, origin)),
            (Substance::Other(then), Substance::Other(otherwise)) => {
                Some(Self::of_law((Law::choosing(condition, then, otherwise), gauge), origin))
            }
            _ => None,
        }
    }

    /// The law of the mirror image along the `flipped` axes.
    pub(super) fn reflected(&self, flipped: [bool; 2]) -> Self {
        let physics = self.physics();
        let (size, signs) = (physics.strains(), physics.reflection(flipped));
        let factor = |k: usize| signs[k / size] * signs[k % size];
        let is_kept = |(k, entry): (usize, &Expression)| factor(k) == 1.0 || entry.as_constant() == Some(0.0);
        if self.coefficient().iter().enumerate().all(is_kept) {
            return self.clone();
        }
        let in_voigt = |(k, entry): (usize, &Expression)| match entry.as_constant() {
            Some(0.0) => entry.clone(),
            _ => entry.times(factor(k) * physics.voigt_factor_at(k / size, k % size)),
        };
        let entries = Vec::from_iter(self.coefficient().iter().enumerate().map(in_voigt));
        Self { name: self.name.clone(), ..Self::of_matrix(physics, entries, self.origin) }
    }

    /// As a law of the scalar problem in the plane.
    pub(super) fn gauge(&self) -> Self {
        let substance = if self.is_void() { Substance::Void(Physics::SCALAR) } else { Substance::Scalar };
        Self { substance, ..self.clone() }
    }

    pub(crate) fn law(&self) -> Option<&Law> {
        if let Substance::Other(law) = &self.substance { Some(law) } else { None }
    }

    pub(crate) fn physics(&self) -> Physics {
        match &self.substance {
            Substance::Scalar => Physics::SCALAR,
            Substance::Other(law) => law.physics,
            Substance::Void(physics) => *physics,
        }
    }

    pub(crate) fn is_void(&self) -> bool {
        matches!(self.substance, Substance::Void(_))
    }

    /// The coefficient's entries by rows. A void has none.
    pub(crate) fn coefficient(&self) -> &[Expression] {
        match &self.substance {
            Substance::Scalar => &self.entries,
            Substance::Other(law) => &law.entries,
            Substance::Void(_) => &[],
        }
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.law().map_or_else(|| self.entries[1].same_as(&self.entries[2]), Law::is_symmetric)
    }

    pub(super) fn depends_on(&self, variable: Variable) -> bool {
        self.entries.iter().any(|entry| entry.depends_on(variable))
    }

    /// The two whole numbers p and q, with no common factor, if A reads y only through p y1 + q y2.
    pub(crate) fn one_direction(&self) -> Option<Point> {
        /// Steeper layers than these would be crossed too often by a line along an axis.
        const LARGEST: u32 = 64;
        let normal = self.normal()?;
        let longer = normal[0].abs().max(normal[1].abs());
        let multiples = (1..=LARGEST).map(|size| normal.map(|part| (part / longer * f64::from(size)).round()));
        multiples.into_iter().find(|&direction| is_parallel(normal, direction))
    }

    /// A vector across the layers, if A reads y only through its product with that.
    pub(crate) fn normal(&self) -> Option<Point> {
        let gradients = Vec::from_iter(self.entries.iter().flat_map(gradients_in_y));
        gradients.first().copied().filter(|&first| gradients.iter().all(|&other| is_parallel(other, first)))
    }

    /// The coefficient by rows, at each point in turn.
    pub(super) fn sample_law(&self, x: &[Point], y: &[Point], out: &mut [f64]) -> Result<()> {
        match &self.substance {
            Substance::Scalar => self.sample(x, y, out.as_chunks_mut().0)?,
            Substance::Other(law) => law.sample(x, y, out)?,
            Substance::Void(_) => out.fill(0.0),
        }
        Ok(())
    }

    /// The same of the gauge.
    pub(super) fn sample(&self, x: &[Point], y: &[Point], out: &mut [[f64; 4]]) -> Result<()> {
        let count = x.len();
        let mut values = vec![0.0; 4 * count];
        self.program.evaluate(x, y, &mut values);
        let entries = [0, 1, 2, 3].map(|k| &values[k * count..]);
        self.collect(entries, &mut out[..count], |p| (x[p], y[p]))
    }

    pub(super) fn on_lattice(&self, axes: [Axis; 2]) -> Lattice<'_> {
        let outputs = self.law().map_or_else(|| self.entries.to_vec(), Law::outputs);
        Lattice { material: self, grid: Grid::new(&outputs, axes), stations: [[0; Grid::BATCH]; 2] }
    }

    /// Turns four rows of entries into checked matrices.
    fn collect(
        &self,
        entries: [&[f64]; 4],
        out: &mut [[f64; 4]],
        point: impl Fn(usize) -> (Point, Point),
    ) -> Result<()> {
        let count = out.len();
        let (a, b, c, d) = (&entries[0][..count], &entries[1][..count], &entries[2][..count], &entries[3][..count]);
        let mut sound = true;
        for (p, out) in out.iter_mut().enumerate() {
            *out = [a[p], b[p], c[p], d[p]];
            sound &= plainly_admissible(*out);
        }
        if sound || self.is_void() {
            return Ok(());
        }
        match out.iter().enumerate().find_map(|(p, &matrix)| Some((p, fault(matrix)?))) {
            Some((p, fault)) => Err(self.refusal(fault, out[p], point(p))),
            None => Ok(()),
        }
    }

    fn refusal(&self, fault: Fault, matrix: [f64; 4], (x, y): (Point, Point)) -> Error {
        // A gauge is unsound only where its law is, which knows the field that is at fault.
        if let Some(Err(refusal)) = self.law().map(|law| law.sample(&[x], &[y], &mut vec![0.0; law.entries.len()])) {
            return refusal;
        }
        let [a11, a12, a21, a22] = &self.entries;
        let isotropic = a11 == a22 && [a12, a21].iter().all(|entry| entry.as_constant() == Some(0.0));
        let place = law::place(|variable| self.depends_on(variable), (x, y));
        let [a, b, c, d] = matrix.map(brief);

        let path = match fault {
            Fault::NotFinite(k) if !isotropic => format!("material.A[{}][{}]", k / 2, k % 2),
            _ => "material.A".into(),
        };
        let message = match fault {
            Fault::NotFinite(k) if matrix[k].is_nan() => format!("A must be finite, but is not a number{place}"),
            Fault::NotFinite(_) => format!("A must be finite, but is infinite{place}"),
            Fault::Pore => format!("A must be positive, but is 0{place}; for a pore, {PORE_ADVICE}"),
            Fault::Indefinite if isotropic => format!("A must be positive, but is {a}{place}"),
            Fault::Indefinite => {
                format!("the symmetric part of A must be positive definite, but A is [[{a}, {b}], [{c}, {d}]]{place}")
            }
        };
        Error::refused(path, message)
    }

    /// Refuses most unsound materials before any solve. One that depends on x need be sound only where it is used.
    pub fn spot_check(&self) -> Result<()> {
        const POINTS: usize = 256;
        if self.depends_on(Variable::X1) || self.depends_on(Variable::X2) {
            return Ok(());
        }
        let y: Vec<Point> = (0..POINTS).map(|p| scattered(p).map(|t| self.origin.start() + t)).collect();
        self.sample_law(&y, &y, &mut vec![0.0; POINTS * self.physics().strains().pow(2)])
    }
}

fn is_parallel(first: Point, second: Point) -> bool {
    cross(first, second).abs() <= 1e-14 * dot(first, second).abs()
}

/// Points that fill the unit square evenly, and that no usual formula singles out.
pub(super) fn scattered(index: usize) -> Point {
    const PLASTIC_RATIO: f64 = 1.324_717_957_244_746;
    [PLASTIC_RATIO, PLASTIC_RATIO * PLASTIC_RATIO].map(|ratio| ((index + 1) as f64 / ratio).fract())
}

/// A material on a tensor grid of points: the fast way to sample it on a uniform mesh.
pub struct Lattice<'a> {
    material: &'a FormulaMaterial,
    grid: Grid,
    /// For the batch in hand, each point's station on either axis.
    stations: [[usize; Grid::BATCH]; 2],
}

impl Lattice<'_> {
    /// For each start `[i, j]`, A at the `run` points `(first[i + q], second[j + q])`, checked as in `Material::sample`.
    pub fn sample(&mut self, starts: &[[usize; 2]], run: usize, out: &mut [[f64; 4]]) -> Result<()> {
        self.sample_law(starts, run, out.as_flattened_mut())
    }

    /// The same for the coefficient of any physics, by rows.
    pub(crate) fn sample_law(&mut self, starts: &[[usize; 2]], run: usize, out: &mut [f64]) -> Result<()> {
        let stride = self.material.physics().strains().pow(2);
        let (mut start, mut done) = (0, 0);
        for out in out[..starts.len() * run * stride].chunks_mut(Grid::BATCH * stride) {
            let points = out.len() / stride;
            let mut filled = 0;
            while filled < points {
                let count = (run - done).min(points - filled);
                for (stations, first) in self.stations.iter_mut().zip(starts[start]) {
                    stations[filled..filled + count].iter_mut().enumerate().for_each(|(q, to)| *to = first + done + q);
                }
                filled += count;
                (start, done) = if done + count == run { (start + 1, 0) } else { (start, done + count) };
            }
            let [first, second] = &self.stations;
            self.grid.evaluate([&first[..filled], &second[..filled]]);
            let point = |p: usize| self.grid.point([first[p], second[p]]);
            match self.material.law() {
                Some(law) => law.collect(|k| self.grid.output(k), out, point)?,
                None => {
                    self.material.collect([0, 1, 2, 3].map(|k| self.grid.output(k)), out.as_chunks_mut().0, point)?
                }
            }
        }
        Ok(())
    }

    /// Appends the bits of all that A reads at these stations. Equal fingerprints on both axes prove equal A.
    pub fn fingerprint(&self, axis: usize, range: Range<usize>, out: &mut Vec<u64>) {
        self.grid.fingerprint(axis, range, out);
    }
}
