//! What is drawn of a solve on voxels.

use super::finite_volumes::FiniteVolumes;
use super::iteration::Iterate;
use super::layout::{Layout, Method};
use super::problem::VoxelProblem;
use super::voxels::Voxels;
use crate::flat::Flat;
use crate::physics::{Kind, von_mises};
use crate::tensor::{LARGEST, Vector, dot};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// No more numbers than this are given of one field, times the components of the unknown.
const MOST_NUMBERS: usize = 3 << 20;

/// Values at the middles of voxels: x1 runs fastest, then x2, which counts upwards, then x3.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct VoxelFields {
    pub size: [usize; 3],
    /// Between two of them along each axis, in units of the box's width.
    pub spacing: [f64; 3],
    /// Of a large volume only every second voxel along each axis is given, or every third, and so on. This is that step.
    pub stride: usize,
    /// A voxel that an interface cuts has the solid phase that takes most of it.
    pub phases: Flat<u8>,
    /// A11, and under `cell.strain` potential and flux1 to flux3. In elasticity C11, u1 to u3, stress11 to stress12, and
    /// vonMises. All are zero in a void.
    pub fields: BTreeMap<String, Flat<f32>>,
}

/// The corrector's value in the middle of a voxel and its mean gradient there, by component.
type Local = ([f64; 3], [[f64; 3]; 3]);

impl VoxelFields {
    /// The phases and the first entry of the coefficient, at no more than `most` voxels.
    pub(crate) fn of_material(voxels: &Voxels, most: usize) -> Self {
        let sizes = |stride: usize| voxels.size().map(|count| count.div_ceil(stride));
        let stride = (1..).find(|&stride| sizes(stride).iter().product::<usize>() <= most).unwrap_or(1);
        let width = voxels.size()[0] as f64 * voxels.spacing[0];
        let spacing = voxels.spacing.map(|side| side * stride as f64 / width);
        let mut own = Self { size: sizes(stride), spacing, stride, phases: Flat::default(), fields: BTreeMap::new() };
        let indices = Vec::from_iter(own.places().map(|place| voxels.labels.index(place)));
        own.phases = indices.iter().map(|&index| voxels.labels.values[index]).collect();
        let first_entries = indices.iter().map(|&index| voxels.tensor(index)[(0, 0)] as f32).collect();
        own.fields.insert(format!("{}11", voxels.physics.letter()), first_entries);
        own
    }

    /// The same fields, over the phases of other `voxels` of the same size.
    pub(crate) fn over(mut self, voxels: &Voxels) -> Self {
        let material = Self::of_material(voxels, self.size.iter().product());
        self.fields.extend(material.fields);
        Self { phases: material.phases, ..self }
    }

    fn places(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let Self { size: [columns, rows, planes], stride, .. } = *self;
        (0..columns * rows * planes)
            .map(move |k| [k % columns, k / columns % rows, k / (columns * rows)].map(|own| own * stride))
    }

    /// Under this mean `strain`, of which the loads of the `iterates` may span only a part.
    pub(super) fn new(problem: &VoxelProblem, iterates: &[Iterate], strain: &Vector) -> Self {
        let (voxels, layout) = (&*problem.voxels, problem.layout());
        let physics = voxels.physics;
        let mut own = Self::of_material(voxels, MOST_NUMBERS / physics.components());
        let loaded =
            iterates.iter().map(|iterate| (dot(&iterate.progress.load, strain), iterate)).filter(|own| own.0 != 0.0);
        let grid = |iterate: &Iterate| {
            FiniteVolumes::new(voxels, layout, problem.unit(), problem.parities(&iterate.progress.load))
        };
        let loaded = Vec::from_iter(loaded.map(|(weight, iterate)| {
            (weight, iterate, (layout.method == Method::FiniteVolumes).then(|| grid(iterate)))
        }));
        let names: Vec<String> = match physics.kind {
            Kind::Scalar => vec!["potential".into(), "flux1".into(), "flux2".into(), "flux3".into()],
            Kind::Elasticity => {
                let stresses = physics.stress_names().map(|(_, name)| name);
                (1..=3).map(|number| format!("u{number}")).chain(stresses).chain(["vonMises".into()]).collect()
            }
        };
        let mut columns = vec![Flat(Vec::with_capacity(own.phases.len())); names.len()];
        let width = voxels.size()[0] as f64 * voxels.spacing[0];
        for place in own.places() {
            let tensor = voxels.tensor(voxels.labels.index(place));
            let mut values = [0.0; 3];
            let mut local_strain = [0.0; LARGEST];
            for (weight, iterate, grid) in loaded.iter().filter(|_| !tensor.is_zero()) {
                let load = &iterate.progress.load;
                let (corrector, gradient) = match grid {
                    Some(grid) => of_finite_volume(grid, &iterate.values, load, place),
                    None => of_element(&layout, voxels.spacing, &iterate.values, place),
                };
                (0..physics.components())
                    .for_each(|component| values[component] += weight * corrector[component] / width);
                (0..LARGEST).for_each(|entry| local_strain[entry] += weight * load[entry]);
                for (component, axis, entry, factor) in physics.terms() {
                    let from_middle =
                        (place[axis] as f64 + 0.5 - voxels.size()[axis] as f64 / 2.0) * voxels.spacing[axis];
                    values[component] += weight * factor * load[entry] * from_middle / width;
                    local_strain[entry] += weight * factor * gradient[component][axis];
                }
            }
            let stress = tensor.apply(&local_strain);
            let stress: Vector = std::array::from_fn(|entry| physics.voigt_factor(entry) * stress[entry]);
            let equivalent = von_mises([stress[0], stress[1], stress[2]], &stress[3..]);
            let numbers =
                values[..physics.components()].iter().chain(&stress[..physics.strains()]).chain([&equivalent]);
            columns.iter_mut().zip(numbers).for_each(|(column, &number)| column.push(number as f32));
        }
        own.fields.extend(names.into_iter().zip(columns));
        own
    }
}

fn of_element(layout: &Layout, spacing: [f64; 3], values: &[f32], [x, y, z]: [usize; 3]) -> Local {
    let mut local = Local::default();
    for component in 0..layout.physics.components() {
        for corner in 0..8 {
            let far = [corner & 1, corner >> 1 & 1, corner >> 2];
            let value =
                f64::from(values[layout.start(component, y + far[1], z + far[2]) + (x + far[0]) % layout.unknowns[0]]);
            local.0[component] += value / 8.0;
            for axis in 0..3 {
                local.1[component][axis] += value * (2.0 * far[axis] as f64 - 1.0) / (4.0 * spacing[axis]);
            }
        }
    }
    local
}

/// Its gradient is the one that gives the mean of the fluxes through its faces.
fn of_finite_volume(grid: &FiniteVolumes, values: &[f32], load: &Vector, place: [usize; 3]) -> Local {
    let at = |[x, y, z]: [usize; 3]| {
        let index = grid.layout.start(0, y, z) + x;
        [grid.resistances.halves[index], values[index]].map(f64::from)
    };
    let [resistance, value] = at(place);
    let mut gradient = [0.0; 3];
    for axis in 0..3 {
        for (neighbour, way) in grid.neighbours(axis, place[axis]).into_iter().zip([-1.0, 1.0]) {
            let [beside, there] = at([0, 1, 2].map(|own| if own == axis { neighbour.index } else { place[own] }));
            let slope = way * (f64::from(neighbour.sign) * there - value) * f64::from(grid.slopes[axis]) + load[axis];
            gradient[axis] += resistance / (resistance + beside) * slope;
        }
        gradient[axis] -= load[axis];
    }
    ([value; 3], [gradient; 3])
}
