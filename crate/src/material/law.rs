//! A coefficient of any physics, as formulas in x and y.
//!
//! Where a material jumps, peaks or hides a thin layer is the same question in every physics. It is asked of the law's
//! *gauge*: a 2×2 matrix that is the coefficient's action on two strains, and so changes wherever the coefficient does.

use crate::error::{Error, Result, brief};
use crate::formula::{Expression, Program, Variable};
use crate::mesh::Point;
use crate::physics::{Physics, Plane};
use crate::tensor::{Subspace, Tensor};
use serde::{Deserialize, Serialize};

/// An isotropic solid, by a pair of its own three-dimensional moduli.
pub(crate) enum Isotropic {
    YoungPoisson([Expression; 2]),
    Lame([Expression; 2]),
    BulkShear([Expression; 2]),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Law {
    pub physics: Physics,
    /// By rows, in Mandel's notation.
    pub entries: Vec<Expression>,
    /// Together they make the coefficient positive definite. Without any, that is tested on the matrix.
    requirements: Vec<Requirement>,
    /// Gives the entries, and then what each requirement is about.
    program: Program,
    /// Whether it is isotropic and in plane strain, so that σ₃₃ = C₁₂(e₁₁ + e₂₂).
    pub has_axial_stress: bool,
}

/// A number that the user gave, or that follows from those, must lie strictly between two others.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Requirement {
    /// Within the law's object in the problem file.
    key: String,
    value: Expression,
    least: f64,
    most: f64,
    demand: String,
}

impl Requirement {
    fn positive(key: &str, value: &Expression, name: &str) -> Self {
        Self {
            key: key.into(),
            value: value.clone(),
            least: 0.0,
            most: f64::MAX,
            demand: format!("{name} must be positive"),
        }
    }
}

impl Isotropic {
    /// Lamé's λ and μ, and what makes the solid stable.
    fn lame(&self) -> ([Expression; 2], Vec<Requirement>) {
        match self {
            Self::YoungPoisson([young, poisson]) => {
                let mu = young / &poisson.plus(1.0).times(2.0);
                let lambda = &(&mu * poisson) / &poisson.times(-1.0).plus(0.5);
                let demand = "Poisson's ratio nu must be above −1 and below 0.5 (for rubber, give 0.499)".into();
                let ratio = Requirement { key: ".nu".into(), value: poisson.clone(), least: -1.0, most: 0.5, demand };
                ([lambda, mu], vec![Requirement::positive(".E", young, "Young's modulus E"), ratio])
            }
            Self::Lame([lambda, mu]) => {
                let bulk = lambda + &mu.times(2.0 / 3.0);
                let shear = Requirement::positive(".mu", mu, "the shear modulus mu");
                ([lambda.clone(), mu.clone()], vec![shear, Requirement::positive(".lambda", &bulk, "lambda + 2 mu/3")])
            }
            Self::BulkShear([bulk, shear]) => {
                let requirements = [(".K", bulk, "the bulk modulus K"), (".G", shear, "the shear modulus G")];
                let requirements = requirements.map(|(key, value, name)| Requirement::positive(key, value, name));
                ([bulk - &shear.times(2.0 / 3.0), shear.clone()], requirements.into())
            }
        }
    }
}

impl Law {
    fn new(physics: Physics, entries: Vec<Expression>, requirements: Vec<Requirement>) -> Self {
        let mut law = Self { physics, entries, requirements, program: Program::compile(&[]), has_axial_stress: false };
        law.program = Program::compile(&law.outputs());
        law
    }

    /// With its gauge, which has the stiffness's two eigenvalues on its diagonal.
    pub fn isotropic(physics: Physics, plane: Plane, moduli: &Isotropic) -> (Self, [Expression; 4]) {
        let ([lambda, mu], requirements) = moduli.lame();
        let on_distortions = mu.times(2.0);
        // A thin sheet is free to change its thickness.
        let lambda =
            if plane == Plane::Stress { &on_distortions * &(&lambda / &(&lambda + &on_distortions)) } else { lambda };
        let parts =
            physics.trace_product().entries().zip(Tensor::identity(physics.strains()).entries()).collect::<Vec<_>>();
        let entries = parts.into_iter().map(|(trace, identity)| &lambda.times(trace) + &on_distortions.times(identity));
        let has_axial_stress = plane == Plane::Strain && physics.dimension == 2;
        let law = Self { has_axial_stress, ..Self::new(physics, entries.collect(), requirements) };
        let on_dilatations = &lambda.times(physics.dimension as f64) + &on_distortions;
        (law, [on_dilatations, Expression::constant(0.0), Expression::constant(0.0), on_distortions])
    }

    /// From its entries by rows in Voigt's notation, with its gauge.
    pub fn of_matrix(physics: Physics, voigt: &[Expression]) -> (Self, [Expression; 4]) {
        /// Two strains that no usual coefficient singles out, so that the gauge reads every entry.
        const PROBES: [[f64; 6]; 2] = [[1.0, 0.83, 0.29, 0.37, 0.23, 0.31], [0.47, -0.61, 1.0, 0.71, -0.53, 0.89]];
        let size = physics.strains();
        let mandel =
            |(k, entry): (usize, &Expression)| entry.times(physics.voigt_factor_at(k / size, k % size).recip());
        let law = Self::new(physics, voigt.iter().enumerate().map(mandel).collect(), Vec::new());
        let probes = PROBES.map(|probe| std::array::from_fn(|entry| if entry < size { probe[entry] } else { 0.0 }));
        let basis = Subspace::spanned_by(size, probes).to_basis_matrix();
        let acting = |i: usize, j: usize| {
            let terms = law
                .entries
                .iter()
                .enumerate()
                .map(|(k, entry)| entry.times(basis[(i, k / size)] * basis[(j, k % size)]));
            terms.fold(Expression::constant(0.0), |sum, term| &sum + &term)
        };
        let coupling = if law.is_symmetric() { acting(0, 1) } else { acting(1, 0) };
        let gauge = [acting(0, 0), acting(0, 1), coupling, acting(1, 1)];
        (law, gauge)
    }

    /// `if(condition, then, otherwise)`.
    pub fn choosing(condition: &Expression, then: &Self, otherwise: &Self) -> Self {
        let entries =
            then.entries.iter().zip(&otherwise.entries).map(|(then, otherwise)| condition.choosing(then, otherwise));
        Self::new(then.physics, entries.collect(), Vec::new())
    }

    pub fn rewritten(&self, change: &dyn Fn(&Expression) -> Expression) -> Self {
        let requirement = |own: &Requirement| Requirement { value: change(&own.value), ..own.clone() };
        let requirements = self.requirements.iter().map(requirement).collect();
        let law = Self::new(self.physics, self.entries.iter().map(change).collect(), requirements);
        Self { has_axial_stress: self.has_axial_stress, ..law }
    }

    pub fn is_symmetric(&self) -> bool {
        let size = self.physics.strains();
        (0..size).all(|i| (0..i).all(|j| self.entries[i * size + j].same_as(&self.entries[j * size + i])))
    }

    /// What a program must give to [`Self::collect`].
    pub fn outputs(&self) -> Vec<Expression> {
        self.entries.iter().chain(self.requirements.iter().map(|requirement| &requirement.value)).cloned().collect()
    }

    /// The entries at each point in turn. Refuses a coefficient that is not finite and positive definite.
    pub fn sample(&self, x: &[Point], y: &[Point], out: &mut [f64]) -> Result<()> {
        let count = x.len();
        let mut values = vec![0.0; count * (self.entries.len() + self.requirements.len())];
        self.program.evaluate(x, y, &mut values);
        self.collect(|output| &values[output * count..], &mut out[..count * self.entries.len()], |p| (x[p], y[p]))
    }

    /// The same at one x, for points y of space.
    pub fn sample_in_space(&self, x: Point, y: &[[f64; 3]], out: &mut [f64]) -> Result<()> {
        let mut values = vec![0.0; y.len() * (self.entries.len() + self.requirements.len())];
        self.program.evaluate_in_space(x, y, &mut values);
        self.collect(|output| &values[output * y.len()..], out, |p| (x, y[p]))
    }

    /// Turns each `output`'s values at the points into checked matrices.
    pub fn collect<'a, const D: usize>(
        &self,
        output: impl Fn(usize) -> &'a [f64],
        out: &mut [f64],
        point: impl Fn(usize) -> (Point, [f64; D]),
    ) -> Result<()> {
        let stride = self.entries.len();
        let count = out.len() / stride;
        let refusal = |key: &str, message: String, p: usize| {
            let place = place(|variable| self.entries.iter().any(|entry| entry.depends_on(variable)), point(p));
            Err(Error::refused(format!("material.{}{key}", self.physics.letter()), message + &place))
        };
        for (index, Requirement { key, least, most, demand, .. }) in self.requirements.iter().enumerate() {
            let values = &output(stride + index)[..count];
            if let Some(p) = values.iter().position(|value| !(least < value && value < most)) {
                return refusal(key, format!("{demand}, but is {}", brief(values[p])), p);
            }
        }
        for entry in 0..stride {
            out.chunks_exact_mut(stride).zip(output(entry)).for_each(|(matrix, &value)| matrix[entry] = value);
        }
        let letter = self.physics.letter();
        if let Some(index) = out.iter().position(|value| !value.is_finite()) {
            return refusal("", format!("{letter} must be finite, but is not"), index / stride);
        }
        for (p, entries) in out.chunks(stride).enumerate().filter(|_| self.requirements.is_empty()) {
            let matrix = Tensor::from_entries(entries);
            if !matrix.is_positive_definite() {
                let least = brief(self.physics.to_voigt(matrix).least_eigenvalue());
                return refusal("", format!("{letter} must be positive definite, but has the eigenvalue {least}"), p);
            }
        }
        Ok(())
    }
}

/// Says where a fault is, in those of x and y that a formula `reads`.
pub(super) fn place<const D: usize>(reads: impl Fn(Variable) -> bool, (x, y): (Point, [f64; D])) -> String {
    let coordinates = [("x", &x[..], &[Variable::X1, Variable::X2][..]), ("y", &y, &Variable::FAST)];
    let read = coordinates.into_iter().filter(|(.., variables)| variables.iter().any(|&variable| reads(variable)));
    let words = |point: &[f64]| Vec::from_iter(point.iter().copied().map(brief)).join(", ");
    Vec::from_iter(read.map(|(name, point, _)| format!(" at {name} = ({})", words(point)))).join(",")
}
