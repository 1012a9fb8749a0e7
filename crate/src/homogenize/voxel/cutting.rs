//! Shapes and formulas as voxels. One that an interface cuts gets the laminate of its parts along the interface's normal.

use super::voxels::{Mixed, Voxels, upper_triangle};
use crate::error::Result;
use crate::homogenize::cost::Cost;
use crate::material::spatial::{Geometry, Implicit, Labels, Shape, Spatial, SpatialPoint};
use crate::physics::{Direction, Physics};
use crate::tensor::Tensor;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A cut voxel is sampled on Korobov's lattice with this generator. Along each axis, no two samples share a coordinate.
const SAMPLES: usize = 127;
const GENERATOR: [usize; 3] = [1, 24, 68];

/// One period in equal cubes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cut {
    pub(crate) voxels: Arc<Voxels>,
    /// The coefficient with its share: of each phase of shapes, or of some samples of a formula.
    pub(crate) parts: Vec<(Tensor, f64)>,
    pub(crate) means: Means,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Means {
    /// The means of the coefficient over the cell, in Voigt's notation. A symmetric effective matrix lies between them.
    pub arithmetic: Tensor,
    pub harmonic: Tensor,
}

/// What gives the [`Means`].
#[derive(Default)]
struct Sums {
    coefficient: Tensor,
    inverse: Tensor,
    has_voids: bool,
}

impl Sums {
    /// Of `layers` that together have this `share` of the period.
    fn add(&mut self, layers: &[(Tensor, f64)], share: f64) {
        for &(tensor, part) in layers.iter().filter(|layer| layer.1 > 0.0) {
            self.coefficient = self.coefficient + share * part * tensor;
            self.inverse = self.inverse + share * part * tensor.inverse();
            self.has_voids |= tensor.is_zero();
        }
    }

    fn means(&self, physics: Physics) -> Means {
        let harmonic = if self.has_voids { Tensor::zero(physics.strains()) } else { self.inverse.inverse() };
        Means { arithmetic: physics.to_voigt(self.coefficient), harmonic: physics.to_voigt(harmonic) }
    }
}

impl Cut {
    fn of_phases(voxels: Voxels, parts: Vec<(Tensor, f64)>) -> Self {
        let mut sums = Sums::default();
        sums.add(&parts, 1.0);
        Self { means: sums.means(voxels.physics), voxels: Arc::new(voxels), parts }
    }
}

#[derive(Clone, Copy)]
struct Cubes {
    side: usize,
    /// The least coordinate of the period.
    start: f64,
}

impl Cubes {
    /// The point at these `offsets` within a cube, each from 0 to 1.
    fn point(self, cube: usize, offsets: [f64; 3]) -> SpatialPoint {
        let place = [cube % self.side, cube / self.side % self.side, cube / (self.side * self.side)];
        [0, 1, 2].map(|axis| self.start + (place[axis] as f64 + offsets[axis]) / self.side as f64)
    }

    fn middles(self, plane: usize) -> Vec<SpatialPoint> {
        let count = self.side * self.side;
        (plane * count..(plane + 1) * count).map(|cube| self.point(cube, [0.5; 3])).collect()
    }

    fn samples(self, cube: usize) -> Vec<SpatialPoint> {
        // Each cube shifts the lattice, so that the errors of neighbours do not add up.
        let offset =
            |sample: usize, axis: usize| ((sample * GENERATOR[axis] + cube * axis * axis) % SAMPLES) as f64 + 0.5;
        (0..SAMPLES)
            .map(|sample| self.point(cube, [0, 1, 2].map(|axis| offset(sample, axis) / SAMPLES as f64)))
            .collect()
    }

    /// For each cube, whether its corners and its middle are not all between the same features.
    fn crossed(self, implicit: &Implicit) -> Vec<bool> {
        /// Keeps the corners off an interface that lies between two cubes.
        const INSET: f64 = 1e-9;
        let side = self.side;
        let coordinate = |index: usize| self.start + (index as f64 / side as f64 + INSET).min(1.0 - INSET);
        let corners = |plane: usize| {
            let places = (0..(side + 1) * (side + 1)).map(|node| [node % (side + 1), node / (side + 1), plane]);
            implicit.features(&Vec::from_iter(places.map(|place| place.map(coordinate))))
        };
        let mut crossed = Vec::with_capacity(side.pow(3));
        let mut below = corners(0);
        for plane in 0..side {
            let above = corners(plane + 1);
            for (index, middle) in implicit.features(&self.middles(plane)).into_iter().enumerate() {
                let nodes = [0, 1, side + 1, side + 2].map(|step| index + index / side + step);
                crossed.push(nodes.iter().any(|&node| below[node] != middle || above[node] != middle));
            }
            below = above;
        }
        crossed
    }
}

/// The matrix of layers across a `normal`, each with its share. Beside a void no flux crosses the interface, and the
/// mean does as well.
fn laminate(physics: Physics, normal: Option<Direction>, layers: &[(Tensor, f64)]) -> Tensor {
    let Some(normal) = normal.filter(|_| layers.len() > 1 && layers.iter().all(|layer| !layer.0.is_zero())) else {
        return layers.iter().map(|&(tensor, share)| share * tensor).sum();
    };
    let across = physics.jumps_in_space(normal);
    let swept: Tensor =
        layers.iter().map(|&(tensor, share)| share * across.to_basis(tensor).swept(0..across.rank)).sum();
    across.to_standard(swept.unswept(0..across.rank))
}

impl Mixed {
    /// For coefficients that are about as large as these, which also bound their eigenvalues.
    fn among(tensors: &[Tensor]) -> Self {
        let eigenvalues = tensors.iter().filter(|own| !own.is_zero()).flat_map(|own| own.eigenvalues());
        let range = eigenvalues.fold([f64::INFINITY, 0.0], |[least, most], own| [own.min(least), own.max(most)]);
        Self { unit: range[1].log2().round().exp2(), range, ..Self::default() }
    }

    /// Adds a voxel that has this `share` of the period.
    fn push(&mut self, physics: Physics, voxel: usize, tensor: Tensor, share: f64) {
        self.places.push(voxel as u32);
        let in_voigt = |(i, j)| (physics.voigt_factor_at(i, j) * tensor[(i, j)] / self.unit) as f32;
        self.entries.extend(upper_triangle(physics.strains()).map(in_voigt));
        self.mean = self.mean + share * tensor;
        self.has_anisotropy = self.has_anisotropy || physics.moduli_of(tensor).is_none();
    }
}

/// Into so many cubes along each `side`. A volume is kept as it is.
pub fn cut(material: &Spatial, side: usize) -> Result<Cut> {
    let cubes = Cubes { side, start: material.origin.start() };
    match &material.geometry {
        Geometry::Formula => of_formula(material, cubes),
        Geometry::Shapes(shapes) => of_shapes(material, shapes, cubes),
        Geometry::Volume(volume) => {
            let voxels = Voxels::new(material.physics, volume, material.tensors()?);
            let parts = voxels.tensors.iter().copied().zip(voxels.shares.clone()).collect();
            Ok(Cut::of_phases(voxels, parts))
        }
    }
}

/// Of [`cut`].
pub(crate) fn cutting_cost(material: &Spatial, side: usize) -> Cost {
    /// For a voxel that is looked at, and for one that is sampled.
    const SECONDS: [f64; 2] = [1e-6, 2e-5];
    /// The usual area of the interfaces in a period of side 1.
    const AREA: f64 = 4.0;
    let (side, size) = (side as f64, material.physics.strains() as f64);
    match material.geometry {
        Geometry::Volume(_) => Cost::default(),
        _ => Cost {
            seconds: SECONDS[0] * side.powi(3) + SECONDS[1] * AREA * side * side,
            bytes: 4.0 * size * size * side.powi(3),
        },
    }
}

fn of_formula(material: &Spatial, cubes: Cubes) -> Result<Cut> {
    let parts = material.scattered_samples()?;
    let implicit = material.implicit();
    let count = cubes.side.pow(3);
    let crossed = cubes.crossed(&implicit);
    let mut mixed = Mixed::among(&Vec::from_iter(parts.iter().map(|part| part.0)));
    let (mut sums, share) = (Sums::default(), (count as f64).recip());
    for plane in 0..cubes.side {
        for (cube, tensor) in (plane * cubes.side * cubes.side..).zip(material.sample(&cubes.middles(plane))?) {
            let (normal, layers) = match crossed[cube] {
                true => across_breaks(material, &implicit, &cubes.samples(cube))?,
                false => (None, vec![(tensor, 1.0)]),
            };
            sums.add(&layers, share);
            mixed.push(material.physics, cube, laminate(material.physics, normal, &layers), share);
        }
    }
    let labels = Arc::new(Labels { size: [cubes.side; 3], values: vec![0; count] });
    let voxels = Voxels {
        physics: material.physics,
        labels,
        spacing: [1.0; 3],
        tensors: vec![mixed.mean],
        shares: vec![0.0],
        mixed,
    };
    Ok(Cut { voxels: Arc::new(voxels), parts, means: sums.means(material.physics) })
}

/// Their normal, and each one's coefficient with its share.
type Layers = (Option<Direction>, Vec<(Tensor, f64)>);

/// The `samples` between the same breaks are one layer, which has the coefficient of the one nearest its centroid.
fn across_breaks(material: &Spatial, implicit: &Implicit, samples: &[SpatialPoint]) -> Result<Layers> {
    let (pieces, normal) = implicit.pieces(samples);
    let mut distinct = Vec::new();
    pieces.iter().for_each(|piece| distinct.extend((!distinct.contains(piece)).then_some(*piece)));
    let (mut points, mut shares) = (Vec::new(), Vec::new());
    for piece in distinct {
        let own =
            Vec::from_iter(samples.iter().zip(&pieces).filter(|(_, own)| **own == piece).map(|(&sample, _)| sample));
        let centroid = [0, 1, 2].map(|axis| own.iter().map(|point| point[axis]).sum::<f64>() / own.len() as f64);
        let distance = |point: &SpatialPoint| (0..3).map(|axis| (point[axis] - centroid[axis]).powi(2)).sum::<f64>();
        shares.push(own.len() as f64 / samples.len() as f64);
        let nearest = own.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(centroid);
        points.push(if implicit.pieces(&[centroid]).0[0] == piece { centroid } else { nearest });
    }
    Ok((normal, material.sample(&points)?.into_iter().zip(shares).collect()))
}

/// A shape that cuts a cube, with the whole periods by which the cube is moved to meet it.
type Cutter = (usize, [f64; 3]);

/// Each cube's phase beneath the shapes that cut it, and those shapes in their order.
fn paint(shapes: &[Shape], cubes: Cubes) -> (Vec<u8>, FxHashMap<usize, Vec<Cutter>>) {
    let side = cubes.side as f64;
    let mut labels = vec![0; cubes.side.pow(3)];
    let mut cutters = FxHashMap::<usize, Vec<Cutter>>::default();
    for (index, shape) in shapes.iter().enumerate() {
        let mut meet = |cube: usize, is_cut: bool, is_inside: bool, shift: [f64; 3]| {
            if is_cut {
                cutters.entry(cube).or_default().push((index, shift));
            } else if is_inside {
                labels[cube] = shape.phase;
                cutters.remove(&cube);
            }
        };
        if let Some(implicit) = shape.implicit() {
            let inside = (0..cubes.side).flat_map(|plane| shape.contains(&cubes.middles(plane)));
            for (cube, (is_cut, is_inside)) in cubes.crossed(implicit).into_iter().zip(inside).enumerate() {
                meet(cube, is_cut, is_inside, [0.0; 3]);
            }
            continue;
        }
        let [low, high] = shape.bounds().map(|corner| corner.map(|y| ((y - cubes.start) * side).floor() as i64));
        for z in low[2]..=high[2] {
            for y in low[1]..=high[1] {
                for x in low[0]..=high[0] {
                    let distance = side * shape.distance([x, y, z].map(|own| cubes.start + (own as f64 + 0.5) / side));
                    let [column, row, plane] = [x, y, z].map(|own| own.rem_euclid(cubes.side as i64) as usize);
                    let shift = [x, y, z].map(|own| own.div_euclid(cubes.side as i64) as f64);
                    // Half a cube's diagonal.
                    meet(
                        (plane * cubes.side + row) * cubes.side + column,
                        distance.abs() < 0.75_f64.sqrt(),
                        distance < 0.0,
                        shift,
                    );
                }
            }
        }
    }
    (labels, cutters)
}

fn of_shapes(material: &Spatial, shapes: &[Shape], cubes: Cubes) -> Result<Cut> {
    let tensors = material.tensors()?;
    let (mut labels, cutters) = paint(shapes, cubes);
    let share = (labels.len() as f64).recip();
    let mut mixed = Mixed::among(&tensors);
    let (mut whole, mut fractions) = (vec![0.0; tensors.len()], vec![0.0; tensors.len()]);
    for (cube, label) in labels.iter_mut().enumerate() {
        let mut layers = Vec::new();
        if let Some(cutters) = cutters.get(&cube) {
            let samples = cubes.samples(cube);
            let (mut phases, mut normal) = (vec![*label; SAMPLES], None);
            for &(index, shift) in cutters {
                let moved = Vec::from_iter(samples.iter().map(|point| [0, 1, 2].map(|axis| point[axis] + shift[axis])));
                let mut changed = 0;
                for (phase, _) in
                    phases.iter_mut().zip(shapes[index].contains(&moved)).filter(|(_, is_inside)| *is_inside)
                {
                    changed += usize::from(std::mem::replace(phase, shapes[index].phase) != shapes[index].phase);
                }
                // Of several interfaces, the one that changes the most is taken.
                if normal.is_none_or(|(most, _)| changed % SAMPLES > most) {
                    normal = Some((changed % SAMPLES, shapes[index].normal(&moved)));
                }
            }
            for phase in phases.iter().map(|&phase| usize::from(phase)) {
                match layers.iter_mut().find(|(own, _)| *own == phase) {
                    Some((_, part)) => *part += 1.0 / SAMPLES as f64,
                    None => layers.push((phase, 1.0 / SAMPLES as f64)),
                }
            }
            let weight = |&(phase, part): &(usize, f64)| if tensors[phase].is_zero() { 0.0 } else { part };
            *label = layers.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).map_or(0, |layer| layer.0 as u8);
            if layers.len() > 1 {
                let of_layers = Vec::from_iter(layers.iter().map(|&(phase, part)| (tensors[phase], part)));
                mixed.push(
                    material.physics,
                    cube,
                    laminate(material.physics, normal.and_then(|own| own.1), &of_layers),
                    share,
                );
                layers.iter().for_each(|&(phase, part)| fractions[phase] += share * part);
            }
        }
        if layers.len() <= 1 {
            whole[usize::from(*label)] += 1.0;
        }
    }
    let shares = Vec::from_iter(whole.into_iter().map(|count| count / labels.len() as f64));
    let parts = Vec::from_iter((0..tensors.len()).map(|phase| (tensors[phase], shares[phase] + fractions[phase])));
    // A voxel that is mostly void is softer than any phase.
    if parts.iter().any(|(tensor, share)| tensor.is_zero() && *share > 0.0) {
        mixed.range[0] /= SAMPLES as f64;
    }
    let labels = Arc::new(Labels { size: [cubes.side; 3], values: labels });
    Ok(Cut::of_phases(Voxels { physics: material.physics, labels, spacing: [1.0; 3], tensors, shares, mixed }, parts))
}
