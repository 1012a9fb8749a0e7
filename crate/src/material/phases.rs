//! A material as geometry and laws: which phase is where, and what coefficient each phase has.

use super::{FormulaMaterial, Material, Packing};
use crate::error::Result;
use crate::mesh::Point;
use crate::physics::Physics;
use crate::tensor::Tensor;

impl Material {
    /// The law of each phase. A formula is a single phase.
    pub(crate) fn laws(&self) -> Vec<&FormulaMaterial> {
        match self {
            Self::Formula(formulas) => vec![formulas],
            Self::Composite(composite) => composite.formulas().collect(),
            Self::Image(image) => image.phases.iter().collect(),
        }
    }

    /// Where each phase's coefficient stands in the problem file.
    pub(crate) fn paths(&self) -> Vec<String> {
        let letter = self.physics().letter();
        match self {
            Self::Formula(_) => vec![format!("material.{letter}")],
            Self::Composite(composite) => composite.paths().map(String::from).collect(),
            Self::Image(image) => {
                image.listed.iter().map(|index| format!("material.phases[{index}].{letter}")).collect()
            }
        }
    }

    /// The phase at each point, with y already wrapped.
    pub(crate) fn phases_at(&self, x: &[Point], y: &[Point]) -> Result<Vec<u32>> {
        match self {
            Self::Formula(_) => Ok(vec![0; y.len()]),
            Self::Composite(composite) => composite.phases_at(x, y),
            Self::Image(image) => Ok(y.iter().map(|&y| image.phase_at(y) as u32).collect()),
        }
    }

    /// The same geometry with other laws.
    fn with_laws(&self, change: impl Fn(&FormulaMaterial) -> FormulaMaterial) -> Self {
        match self {
            Self::Formula(formulas) => Self::Formula(change(formulas)),
            Self::Composite(composite) => Self::Composite(composite.with_laws(change)),
            Self::Image(image) => Self::Image(image.with_laws(change)),
        }
    }

    /// Whether a seed picks it, among others of the same law.
    pub(crate) fn is_random(&self) -> bool {
        self.composite().is_some_and(|own| own.packing().is_some()) || self.laws().iter().any(|law| law.is_random())
    }

    /// The sample whose seeds are larger by `step`.
    pub(crate) fn resampled(&self, step: u64) -> Result<Self> {
        let material = self.with_laws(|law| law.rewritten(&|formula| formula.resampled(step)));
        let Some((composite, packing)) = material.composite().and_then(|own| Some((own, own.packing()?))) else {
            return Ok(material);
        };
        composite.packed(Packing { seed: packing.seed + step, ..packing }).map(Self::Composite)
    }

    /// The scalar material whose A is this one's gauge.
    pub(crate) fn gauge(&self) -> Self {
        self.with_laws(FormulaMaterial::gauge)
    }

    /// The scalar material whose A is 1 in the solid, and which has the same voids.
    pub(crate) fn solid_indicator(&self) -> Self {
        self.with_laws(|law| if law.is_void() { law.gauge() } else { FormulaMaterial::unit() })
    }

    pub(crate) fn physics(&self) -> Physics {
        match self {
            Self::Formula(formulas) => formulas.physics(),
            Self::Composite(composite) => composite.physics(),
            Self::Image(image) => image.physics(),
        }
    }

    pub(crate) fn has_voids(&self) -> bool {
        self.laws().iter().any(|law| law.is_void())
    }

    /// The coefficient of one phase by rows, at each of the `points` in turn. They are asked for only if it varies.
    pub(crate) fn sample_phase(
        &self,
        phase: u32,
        points: impl FnOnce() -> (Vec<Point>, Vec<Point>),
        out: &mut [f64],
    ) -> Result<()> {
        if let Self::Composite(composite) = self {
            return composite.sample_law(phase, points, out);
        }
        let (x, y) = points();
        match self {
            Self::Image(image) => image.sample_law(phase as usize, &x, out),
            _ => self.laws()[0].sample_law(&x, &y, out),
        }
    }

    /// The coefficient by rows, at each point in turn, with y already wrapped. It is zero in a void, and is refused if
    /// it is not finite and positive definite elsewhere.
    pub(crate) fn sample_law(&self, x: &[Point], y: &[Point], out: &mut [f64]) -> Result<()> {
        let physics = self.physics();
        if physics == Physics::SCALAR {
            return self.sample(x, y, out.as_chunks_mut().0);
        }
        let stride = physics.strains().pow(2);
        let mut first = 0;
        for run in self.phases_at(x, y)?.chunk_by(PartialEq::eq) {
            let own = first..first + run.len();
            let points = || (x[own.clone()].to_vec(), y[own.clone()].to_vec());
            self.sample_phase(run[0], points, &mut out[stride * own.start..stride * own.end])?;
            first = own.end;
        }
        Ok(())
    }

    /// The same as matrices.
    pub(crate) fn tensors(&self, x: &[Point], y: &[Point]) -> Result<Vec<Tensor>> {
        let stride = self.physics().strains().pow(2);
        let mut entries = vec![0.0; stride * x.len()];
        self.sample_law(x, y, &mut entries)?;
        Ok(entries.chunks(stride).map(Tensor::from_entries).collect())
    }

    /// The coefficient of one phase at one point.
    pub(crate) fn tensor_of(&self, phase: u32, x: Point, y: Point) -> Result<Tensor> {
        let mut entries = vec![0.0; self.physics().strains().pow(2)];
        self.sample_phase(phase, || (vec![x], vec![y]), &mut entries)?;
        Ok(Tensor::from_entries(&entries))
    }
}
