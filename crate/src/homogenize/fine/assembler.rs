//! The form as a plain value, and its element matrices.

use super::pixels::{PixelSampler, fewest_cuts};
use super::sampler::{Sampler, is_very_skew, points_of};
use super::{Averages, Frame, Window};
use crate::element::{CENTROID, ElementKind};
use crate::error::{Error, Result};
use crate::fem::quadrature::{Rule, degree_six};
use crate::fem::{Coefficient, Kernel, ShapeTables, Space};
use crate::homogenize::load::{Loading, Loads, SourceSampler};
use crate::linalg::sparse::{Elements, LocalMatrix};
use crate::linalg::{Panels, Symmetry};
use crate::material::Material;
use crate::mesh::Tiling;
use crate::physics::Physics;
use crate::tensor::Tensor;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The coefficient is sampled on this many triangles at a time.
const BATCH: usize = 64;

/// Written in the mesh's unit of length, so that ε = 1e-9 is no harder than ε = 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Form {
    pub material: Arc<Material>,
    pub tiling: Tiling,
    pub frame: Frame,
    pub element: ElementKind,
    /// ι², in the mesh's unit.
    pub bending: f64,
    /// Into how many parts each side of a triangle is cut for quadrature.
    pub cuts: usize,
    pub border: Border,
}

/// The loads and functionals that are carried through the elimination.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Border {
    Averages(Averages),
    Load(Box<Loading>),
    /// One for each component.
    Loads(Vec<Loading>),
}

impl Border {
    /// None for a cell's.
    pub(crate) fn loads(&self) -> Loads<'_> {
        match self {
            Self::Averages(_) => Loads(&[]),
            Self::Load(loading) => Loads(std::slice::from_ref(loading)),
            Self::Loads(loadings) => Loads(loadings),
        }
    }

    pub(crate) fn rows(&self, physics: Physics) -> usize {
        if let Self::Averages(averages) = self { averages.rows(physics) } else { self.loads().border_rows() }
    }

    /// The border's values for each solution that the problem asks for.
    pub(crate) fn wanted(&self, physics: Physics, complement: &Panels) -> Vec<Vec<f64>> {
        if let Self::Averages(averages) = self {
            averages.wanted(physics, complement)
        } else {
            vec![self.loads().wanted()]
        }
    }
}

impl Form {
    pub(crate) fn physics(&self) -> Physics {
        self.material.physics()
    }

    /// How many numbers the coefficient has.
    pub(crate) fn stride(&self) -> usize {
        self.physics().strains().pow(2)
    }

    pub fn space(&self) -> Space {
        Space::new(self.tiling.mesh(), self.element)
    }

    pub fn rule(&self) -> Rule {
        let fewest = if self.material.image().is_some() { fewest_cuts(self.element) } else { 1 };
        degree_six(&self.element.pieces(), self.cuts.max(fewest))
    }

    /// For [`Form::rule`], on which an image is integrated exactly.
    pub(super) fn sampler(&self, rule: &Rule) -> Sampler<'_> {
        match self.material.image() {
            Some(image) => Sampler::Pixels(Box::new(PixelSampler::new(
                &self.material,
                image,
                &self.frame,
                &self.tiling,
                self.element,
                rule,
            ))),
            None => Sampler::new(&self.material, &self.frame, &self.tiling, rule),
        }
    }

    pub fn assembler(&self) -> Assembler<'_> {
        let rule = self.rule();
        let weighted = matches!(self.border, Border::Averages(Averages { weighted: true, .. }));
        let kernel = Kernel::new(self.physics(), self.bending);
        Assembler {
            form: self,
            sampler: self.sampler(&rule),
            window: weighted.then(|| Window::new(&self.tiling, &rule)),
            sources: self.border.loads().samplers(),
            tables: ShapeTables::new(self.element, rule, kernel.tabulated_bending()),
            kernel,
            coefficients: Vec::new(),
            weights: Vec::new(),
            matrix: LocalMatrix::default(),
        }
    }

    /// Gives `each` triangle's index, and the coefficient by rows at the points of `rule`.
    pub(crate) fn sample_law(&self, rule: &Rule, mut each: impl FnMut(usize, &[f64])) -> Result<()> {
        let mut sampler = Sampler::new(&self.material, &self.frame, &self.tiling, rule);
        let of_triangle = rule.len() * self.stride();
        let mut values = vec![0.0; BATCH * of_triangle];
        for triangles in Vec::from_iter(0..self.tiling.triangles() as u32).chunks(BATCH) {
            sampler.sample(triangles, rule, &mut values[..triangles.len() * of_triangle])?;
            triangles.iter().zip(values.chunks(of_triangle)).for_each(|(&index, values)| each(index as usize, values));
        }
        Ok(())
    }

    /// The scalar problem on the same mesh, whose A is the material's gauge.
    fn gauge(&self) -> Self {
        let material = Arc::new(self.material.gauge());
        let border = Border::Averages(Averages { free: false, weighted: false, area: 1.0 });
        Self { material, border, tiling: self.tiling.clone(), ..*self }
    }

    /// Gives `each` triangle's index, and A or the gauge at the points of `rule`.
    pub fn sample(&self, rule: &Rule, mut each: impl FnMut(usize, &[Coefficient])) -> Result<()> {
        let gauge = (self.physics() != Physics::SCALAR).then(|| self.gauge());
        gauge.as_ref().unwrap_or(self).sample_law(rule, |index, values| each(index, values.as_chunks().0))
    }

    pub fn is_very_skew(&self) -> Result<bool> {
        Ok(!self.material.is_symmetric() && self.scattered_samples()?.into_iter().any(is_very_skew))
    }

    /// A or the gauge in a few hundred triangles spread over the mesh.
    pub fn scattered_samples(&self) -> Result<Vec<Coefficient>> {
        const SAMPLES: usize = 256;
        if self.physics() != Physics::SCALAR {
            return self.gauge().scattered_samples();
        }
        // Steps of the golden ratio fall in step with no period.
        let count = self.tiling.triangles();
        let pick = |sample: usize| ((sample as f64 * 0.618_033_988_749_895).fract() * count as f64) as u32;
        let triangles = Vec::from_iter((0..SAMPLES.min(2 * count)).map(pick));
        let mut values = vec![Coefficient::default(); triangles.len()];
        let mut sampler = Sampler::Scattered { material: &self.material, frame: &self.frame, tiling: &self.tiling };
        sampler.sample(&triangles, &vec![(CENTROID, 1.0)], values.as_flattened_mut())?;
        Ok(values)
    }

    /// The integral of `change` of the coefficient over each triangle in turn, which is given to `each` with its index.
    pub(crate) fn integrate(&self, change: fn(Tensor) -> Tensor, mut each: impl FnMut(usize, Tensor)) -> Result<()> {
        let rule = self.rule();
        let mut tables = ShapeTables::new(ElementKind::P1, rule.clone(), 0.0);
        let mut integral = |index: usize, values: &[f64], change: fn(Tensor) -> Tensor| {
            let weights = &tables.get(index, &self.tiling.triangle(index)).weights;
            // Within most triangles of most materials, the coefficient is constant.
            let points = Vec::from_iter(values.chunks(self.stride()).zip(weights));
            let runs = points.chunk_by(|first, second| first.0 == second.0);
            let term = |run: &[(&[f64], &f64)]| {
                run.iter().map(|point| point.1).sum::<f64>() * change(Tensor::from_entries(run[0].0))
            };
            each(index, runs.map(term).sum());
        };
        let Sampler::Pixels(mut pixels) = self.sampler(&rule) else {
            return self.sample_law(&rule, |index, values| integral(index, values, change));
        };
        let mut values = vec![0.0; rule.len() * self.stride()];
        for index in 0..self.tiling.triangles() {
            pixels.sample(&[index as u32], change, &mut values)?;
            integral(index, &values, |changed| changed);
        }
        Ok(())
    }
}

pub struct Assembler<'a> {
    form: &'a Form,
    sampler: Sampler<'a>,
    window: Option<Window<'a>>,
    sources: Vec<SourceSampler<'a>>,
    tables: ShapeTables,
    kernel: Kernel,
    coefficients: Vec<f64>,
    weights: Vec<f64>,
    matrix: LocalMatrix,
}

impl Assembler<'_> {
    /// Whether most subdomains will equal others.
    pub fn repeats(&self) -> bool {
        let middle = self.form.tiling.triangles() as u32 / 2 + 1;
        self.sampler.repeats() && self.has_plain_border(middle)
    }

    /// Whether a triangle's border follows from its shape and its A.
    fn has_plain_border(&self, triangle: u32) -> bool {
        match &self.form.border {
            Border::Averages(averages) => !averages.weighted,
            border => border.loads().are_uniform_on(triangle),
        }
    }
}

impl Elements for Assembler<'_> {
    type Error = Error;

    fn symmetry(&self) -> Symmetry {
        Symmetry::when(self.form.material.is_symmetric())
    }

    fn class(&self, triangle: u32) -> u64 {
        if self.has_plain_border(triangle) { self.sampler.class(triangle).into() } else { !u64::from(triangle) }
    }

    fn matrices(&mut self, triangles: &[u32], mut each: impl FnMut(&mut LocalMatrix)) -> Result<()> {
        let Self { form, sampler, window, sources, tables, kernel, coefficients, weights, matrix } = self;
        let points = tables.rule().len();
        let of_triangle = points * form.stride();
        coefficients.resize(triangles.len() * of_triangle, 0.0);
        sampler.sample(triangles, tables.rule(), coefficients)?;
        let x = || points_of(&form.tiling, triangles, tables.rule()).map(|p| form.frame.placement.place(p));
        let densities = sources.iter().map(|source| source.at(&Vec::from_iter(x()))).collect::<Result<Vec<_>>>()?;

        for (k, (&triangle, coefficients)) in triangles.iter().zip(coefficients.chunks(of_triangle)).enumerate() {
            if let Some(window) = window {
                window.on(triangle, tables.rule(), weights);
            }
            let table = tables.get(triangle as usize, &form.tiling.triangle(triangle as usize));
            kernel.stiffness(table, coefficients, matrix);
            match &form.border {
                Border::Averages(averages) => averages.extend(kernel, table, weights, matrix),
                border => {
                    border.loads().border(triangle, table, |component| &densities[component][k * points..], matrix)
                }
            }
            each(matrix);
        }
        Ok(())
    }
}
