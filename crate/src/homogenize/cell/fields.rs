//! What is drawn of a cell.

use super::deformed::{self, Peak};
use super::{Correctors, averages};
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::flat::Flat;
use crate::homogenize::fine::Form;
use crate::physics::Kind;
use crate::tensor::{LARGEST, Tensor, Vector};
use serde::{Deserialize, Serialize};

/// Asks for a cell's fields.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Drawing {
    /// In Mandel's notation: the mean strain under which an elastic cell is drawn.
    pub strain: Vector,
}

impl Default for Drawing {
    fn default() -> Self {
        Self { strain: Tensor::identity(LARGEST).column(0) }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Drawn<M = Tensor> {
    /// The means of the coefficient over the cell, in Voigt's notation. A symmetric effective matrix lies between them.
    pub arithmetic: M,
    pub harmonic: M,
    /// At vertices: chi1, chi2. On triangles: A11, A12, A21, A22; flux11, flux21 (A∇v₁); flux12, flux22 (A∇v₂). In
    /// elasticity, under `cell.strain`: u1, u2 at vertices; C11 to C33, stress11, stress22, stress33, stress12 and
    /// vonMises on triangles. With voids only the solid has triangles, and the last two vertices mark the cell's box.
    pub fields: Fields,
    /// In elasticity, the largest von Mises stress in each solid phase.
    pub peaks: Vec<Peak>,
}

/// The fields at the centroids of the triangles that are drawn.
struct AtCentroids {
    /// By rows, for each centroid in turn.
    coefficients: Vec<f64>,
    stride: usize,
}

impl Correctors<'_> {
    pub(crate) fn drawn(&self, drawing: Drawing) -> Result<Drawn> {
        let (form, physics) = (self.form, self.physics);
        let sampling = Sampling::new(&self.space);
        let mut fields = sampling.fields(|point| form.frame.placement.place(point));
        let mut sampled = AtCentroids { coefficients: Vec::new(), stride: form.stride() };
        form.sample_law(sampling.centroid_rule(), |_, values| sampled.coefficients.extend_from_slice(values))?;
        let size = physics.strains();
        for (entry, name) in physics.kind.entry_names(size).into_iter().enumerate() {
            if physics.kind.is_distinct(size, entry) {
                let factor = physics.voigt_factor_at(entry / size, entry % size);
                let values = sampled.coefficients.chunks(sampled.stride).map(|own| factor * own[entry]);
                fields.samples.on_triangles.insert(name, values.collect());
            }
        }
        let peaks = match physics.kind {
            Kind::Scalar => {
                self.add_potentials(&sampling, &sampled, &mut fields);
                Vec::new()
            }
            Kind::Elasticity => deformed::add(self, &sampling, &sampled.coefficients, &drawing.strain, &mut fields)?,
        };
        let [arithmetic, compliance] = means(form)?;
        let harmonic = if form.material.has_voids() { Tensor::zero(size) } else { compliance.inverse() };
        Ok(Drawn { arithmetic: physics.to_voigt(arithmetic), harmonic: physics.to_voigt(harmonic), fields, peaks })
    }

    /// One component of one corrector at the vertices that are drawn, in the mesh's unit.
    pub(super) fn at_vertices(&self, sampling: &Sampling, load: usize, component: usize) -> Vec<f64> {
        let values = sampling.values_at_vertices(self.function(load, component).values).into_iter();
        values
            .zip(sampling.vertices())
            .map(|(value, point)| value + self.affine(load, component, point).value)
            .collect()
    }

    /// The whole strain of one load's solution, at the centroids.
    pub(super) fn strains(&self, sampling: &Sampling, load: usize) -> Vec<Vector> {
        let of_component = |component| sampling.gradients_at_centroids(self.function(load, component).values);
        let gradients = Vec::from_iter((0..self.physics.components()).map(of_component));
        let uniform = self.uniform_strain(load);
        let at = |point: usize| {
            let strain = self.physics.strain(|component| gradients[component][point]);
            std::array::from_fn(|entry| strain[entry] + uniform[entry])
        };
        (0..gradients[0].len()).map(at).collect()
    }

    /// The scalar problem's correctors and fluxes, for every load.
    fn add_potentials(&self, sampling: &Sampling, sampled: &AtCentroids, fields: &mut Fields) {
        let size = self.physics.strains();
        for load in 0..size {
            let chi = self.at_vertices(sampling, load, 0).into_iter().map(|value| self.form.frame.step * value);
            fields.samples.at_vertices.insert(format!("chi{}", load + 1), chi.collect());
            let gradients = self.strains(sampling, load);
            for axis in 0..size {
                let rows = sampled.coefficients.chunks(sampled.stride).map(|own| &own[axis * size..][..size]);
                let flux =
                    rows.zip(&gradients).map(|(row, gradient)| row.iter().zip(gradient).map(|(a, g)| a * g).sum());
                fields.samples.on_triangles.insert(format!("flux{}{}", axis + 1, load + 1), Flat(flux.collect()));
            }
        }
    }
}

/// ⟨C⟩ and ⟨C⁻¹⟩ over the cell.
pub(crate) fn means(form: &Form) -> Result<[Tensor; 2]> {
    let mut sums = [Tensor::default(); 2];
    for (sum, change) in sums.iter_mut().zip([|own| own, Tensor::inverse]) {
        form.integrate(change, |_, integral| *sum = *sum + integral)?;
    }
    Ok(sums.map(|sum| averages(form).area.recip() * sum))
}
