//! An elastic cell under one mean strain: its displacement, its stresses, and the largest in each phase.

use super::Correctors;
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::flat::Flat;
use crate::material::FormulaMaterial;
use crate::mesh::{Point, dot, midpoint, minus};
use crate::physics::von_mises;
use crate::tensor::{LARGEST, Tensor, Vector};
use serde::{Deserialize, Serialize};

/// The largest von Mises stress in one phase. At a sharp corner it grows without end as the mesh is refined.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Peak {
    /// Where the phase's C stands in the problem file.
    pub phase: String,
    /// What the problem calls the phase, if anything.
    pub name: Option<String>,
    /// The stress.
    pub von_mises: f64,
    /// The x at which it is taken.
    pub at: Point,
}

/// Adds the fields under the mean `strain`, and gives the peaks. The `coefficients` are by rows, at each centroid in turn.
pub(super) fn add(
    correctors: &Correctors,
    sampling: &Sampling,
    coefficients: &[f64],
    strain: &Vector,
    fields: &mut Fields,
) -> Result<Vec<Peak>> {
    let (form, physics) = (correctors.form, correctors.physics);
    let loads = Vec::from_iter((0..physics.strains()).filter(|&load| strain[load] != 0.0));
    for component in 0..physics.components() {
        let values = displacement(correctors, sampling, strain, &loads, component);
        fields.samples.at_vertices.insert(format!("u{}", component + 1), values);
    }

    let centroids = sampling.centroids();
    let mut strains = vec![[0.0; LARGEST]; centroids.len()];
    for &load in &loads {
        for (sum, own) in strains.iter_mut().zip(correctors.strains(sampling, load)) {
            (0..LARGEST).for_each(|entry| sum[entry] += strain[load] * own[entry]);
        }
    }
    let phases = form.phases_at(&centroids)?;
    let laws = form.material.laws();
    // In Voigt's order for three dimensions.
    let stress_at = |((coefficient, strain), &phase): ((Tensor, &Vector), &u32)| {
        let mandel = coefficient.apply(strain);
        let stress: Vector = std::array::from_fn(|entry| physics.voigt_factor(entry) * mandel[entry]);
        if physics.dimension == 3 {
            return stress;
        }
        let is_held = laws[phase as usize].law().is_some_and(|law| law.has_axial_stress);
        let axial = if is_held { coefficient[(0, 1)] * (strain[0] + strain[1]) } else { 0.0 };
        [stress[0], stress[1], axial, 0.0, 0.0, stress[2]]
    };
    let stresses = Vec::from_iter(
        coefficients.chunks(form.stride()).map(Tensor::from_entries).zip(&strains).zip(&phases).map(stress_at),
    );
    for (entry, name) in physics.stress_names() {
        fields.samples.on_triangles.insert(name, stresses.iter().map(|own| own[entry]).collect());
    }
    let equivalent: Flat<f64> = stresses.iter().map(|own| von_mises([own[0], own[1], own[2]], &own[3..])).collect();

    let mut largest: Vec<Option<usize>> = vec![None; laws.len()];
    for (point, &phase) in phases.iter().enumerate().filter(|(_, phase)| !laws[**phase as usize].is_void()) {
        let known = &mut largest[phase as usize];
        *known = known.filter(|&known| equivalent[known] >= equivalent[point]).or(Some(point));
    }
    let peak = |((point, phase), law): ((Option<usize>, String), &&FormulaMaterial)| {
        let at = form.frame.placement.place(centroids[point?]);
        Some(Peak { phase, name: law.name.clone(), von_mises: equivalent[point?], at })
    };
    let peaks = largest.into_iter().zip(form.material.paths()).zip(&laws).filter_map(peak).collect();
    fields.samples.on_triangles.insert("vonMises".into(), equivalent);
    Ok(peaks)
}

/// In the user's unit of length, with the uniform strain's part measured from the cell's centre.
fn displacement(
    correctors: &Correctors,
    sampling: &Sampling,
    strain: &Vector,
    loads: &[usize],
    component: usize,
) -> Flat<f64> {
    let form = correctors.form;
    let [low, high] = form.tiling.bounds();
    let gradient = correctors.physics.row(strain, component);
    let mut values =
        Vec::from_iter(sampling.vertices().into_iter().map(|point| dot(gradient, minus(point, midpoint(low, high)))));
    for &load in loads {
        values
            .iter_mut()
            .zip(correctors.at_vertices(sampling, load, component))
            .for_each(|(sum, own)| *sum += strain[load] * own);
    }
    values.into_iter().map(|value| form.frame.placement.unit * value).collect()
}
