//! The form as a plain value, and its element matrices.

use super::pixels::{PixelSampler, fewest_cuts};
use super::sampler::{Sampler, is_very_skew, points_of};
use super::{Averages, Frame, Window};
use crate::element::{CENTROID, ElementKind};
use crate::error::{Error, Result};
use crate::fem::quadrature::{Rule, degree_six};
use crate::fem::{Coefficient, Fluxes, ShapeTables, Space};
use crate::homogenize::load::{Loading, SourceSampler};
use crate::linalg::sparse::{Elements, LocalMatrix};
use crate::linalg::{Panels, Symmetry};
use crate::material::Material;
use crate::mesh::Tiling;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
}

impl Border {
    pub fn size(&self) -> usize {
        match self {
            Self::Averages(averages) => averages.size(),
            Self::Load(_) => Loading::SOLUTION.len(),
        }
    }

    /// The border's values for each solution that the problem asks for.
    pub fn solutions(&self, complement: &Panels) -> Vec<Vec<f64>> {
        match self {
            Self::Averages(averages) => averages.solutions(complement),
            Self::Load(_) => vec![Loading::SOLUTION.to_vec()],
        }
    }
}

impl Form {
    pub fn space(&self) -> Space {
        Space::new(self.tiling.mesh(), self.element)
    }

    pub fn rule(&self) -> Rule {
        let fewest = if self.material.image().is_some() { fewest_cuts(self.element) } else { 1 };
        degree_six(&self.element.pieces(), self.cuts.max(fewest))
    }

    pub fn assembler(&self) -> Assembler<'_> {
        let rule = self.rule();
        let weighted = matches!(self.border, Border::Averages(Averages { weighted: true, .. }));
        Assembler {
            form: self,
            sampler: match self.material.image() {
                Some(image) => Sampler::Pixels(Box::new(PixelSampler::new(self, image, &rule))),
                None => Sampler::new(&self.material, &self.frame, &self.tiling, &rule),
            },
            window: weighted.then(|| Window::new(&self.tiling, &rule)),
            source: if let Border::Load(loading) = &self.border { Some(loading.source.sampler()) } else { None },
            tables: ShapeTables::new(self.element, rule, self.bending),
            coefficients: Vec::new(),
            weights: Vec::new(),
            fluxes: Fluxes::default(),
            matrix: LocalMatrix::default(),
        }
    }

    /// Gives `each` triangle's index and A at the points of `rule`.
    pub fn sample(&self, rule: &Rule, mut each: impl FnMut(usize, &[Coefficient])) -> Result<()> {
        let mut sampler = Sampler::new(&self.material, &self.frame, &self.tiling, rule);
        let (all, mut values) = (Vec::from_iter(0..self.tiling.triangles() as u32), Vec::new());
        for triangles in all.chunks(64) {
            sampler.sample(triangles, rule, &mut values)?;
            triangles.iter().zip(values.chunks(rule.len())).for_each(|(&index, values)| each(index as usize, values));
        }
        Ok(())
    }

    pub fn is_very_skew(&self) -> Result<bool> {
        Ok(!self.material.is_symmetric() && self.scattered_samples()?.into_iter().any(is_very_skew))
    }

    /// A in a few hundred triangles spread over the mesh.
    pub fn scattered_samples(&self) -> Result<Vec<Coefficient>> {
        const SAMPLES: usize = 256;
        // Steps of the golden ratio fall in step with no period.
        let count = self.tiling.triangles();
        let pick = |sample: usize| ((sample as f64 * 0.618_033_988_749_895).fract() * count as f64) as u32;
        let (triangles, mut values) = (Vec::from_iter((0..SAMPLES.min(2 * count)).map(pick)), Vec::new());
        let mut sampler = Sampler::Scattered { material: &self.material, frame: &self.frame, tiling: &self.tiling };
        sampler.sample(&triangles, &vec![(CENTROID, 1.0)], &mut values)?;
        Ok(values)
    }
}

pub struct Assembler<'a> {
    form: &'a Form,
    sampler: Sampler<'a>,
    window: Option<Window<'a>>,
    source: Option<SourceSampler<'a>>,
    tables: ShapeTables,
    coefficients: Vec<Coefficient>,
    weights: Vec<f64>,
    fluxes: Fluxes,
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
            Border::Load(loading) => loading.is_uniform_on(triangle),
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
        let Self { form, sampler, window, source, tables, coefficients, weights, fluxes, matrix } = self;
        let points = tables.rule().len();
        sampler.sample(triangles, tables.rule(), coefficients)?;
        let x = || points_of(&form.tiling, triangles, tables.rule()).map(|p| form.frame.placement.place(p));
        let densities = source.as_ref().map(|source| source.at(&Vec::from_iter(x()))).transpose()?.unwrap_or_default();

        for (k, (&triangle, coefficients)) in triangles.iter().zip(coefficients.chunks(points)).enumerate() {
            if let Some(window) = window {
                window.on(triangle, tables.rule(), weights);
            }
            let table = tables.get(triangle as usize, &form.tiling.triangle(triangle as usize));
            table.stiffness(coefficients, fluxes, matrix);
            match &form.border {
                Border::Averages(averages) => averages.extend(table, fluxes, weights, matrix),
                Border::Load(loading) => {
                    let load = loading.source_on(triangle, table, &densities[k * points..]);
                    loading.border(triangle, table, load, matrix);
                }
            }
            each(matrix);
        }
        Ok(())
    }
}
