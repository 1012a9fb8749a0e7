//! A material as voxels, with all that is known of it before a solve.

use crate::commands::Reading;
use crate::error::Result;
use crate::homogenize::cell::Drawing;
use crate::homogenize::cost::Cost;
use crate::homogenize::limit::mixture::{Constituent, Mixture};
use crate::homogenize::solid::Solid;
use crate::homogenize::voxel::{
    self, Connections, Contact, Cut, Ends, Joined, Method, VoxelFields, VoxelProblem, Voxels,
};
use crate::jobs::Context;
use crate::jobs::job::{Connect, CutVoxels};
use crate::material::spatial::{Geometry, Spatial};
use crate::physics::{Kind, Moduli, Physics};
use crate::problem::SpatialProblem;
use crate::tensor::{Subspace, Tensor};
use serde::Serialize;
use std::sync::Arc;

/// The voxels that a matrix was found on.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct VolumeReport {
    /// Along x1, x2 and x3.
    pub size: [usize; 3],
    /// Whether the period is the volume with its reflections.
    pub mirrored: bool,
    /// The share of each phase, and what the problem calls it, if anything. A formula has none.
    pub fractions: Vec<f64>,
    pub names: Vec<Option<String>>,
    /// Into how many each side of a voxel was cut, for a limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subdivisions: Option<usize>,
    /// Of conjugate gradients, under the slowest load.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<usize>,
    /// Only while the solve goes on: the relative error that the iteration is thought to have left.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsolved: Option<f64>,
    /// On request, in elasticity: Young's modulus in steps of 3°. Entry j of row i is along (sin θ cos φ, sin θ sin φ,
    /// cos θ), with θ = 3°·i from 0° to 180°, and φ = 3°·j below 360°. It is zero where the solid carries no such pull.
    #[serde(rename = "youngByDirection", skip_serializing_if = "Option::is_none")]
    pub young_by_direction: Option<Vec<Vec<f64>>>,
    /// On request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub voxels: Option<VoxelFields>,
}

impl VolumeReport {
    pub(super) fn unfinished_warning(&self) -> Option<String> {
        self.unsolved.map(|_| "The solve is unfinished, so these numbers may still change.".into())
    }

    /// Adds what is drawn of the `effective` matrix, which is in Voigt's notation.
    pub(super) fn draw(&mut self, physics: Physics, effective: Tensor) {
        let stiffness = physics.to_mandel(effective);
        self.young_by_direction = physics.young_by_direction(stiffness, &Subspace::range_of(stiffness));
    }
}

pub(super) struct Specimen<'a> {
    pub material: &'a Spatial,
    pub cut: Cut,
    /// If the material has voids.
    solid: Option<Solid>,
    connections: Option<Connections>,
    /// The strains that need a solve.
    pub carried: Subspace,
}

impl<'a> Specimen<'a> {
    /// Shapes and formulas get so many voxels a `side`.
    pub async fn new(
        context: &Context,
        problem: &'a SpatialProblem,
        side: usize,
        contact: Contact,
        ends: Ends,
    ) -> Result<Self> {
        let material = &problem.material;
        let physics = material.physics;
        let cut = if material.volume().is_some() {
            voxel::cut(material, side)?
        } else {
            let cost = voxel::cutting_cost(material, side);
            context.part(0.5).run(CutVoxels { material: material.clone(), side }, cost).await?
        };
        let whole = Subspace::range_of(Tensor::identity(physics.strains()));
        let fraction: f64 = cut.parts.iter().filter(|part| !part.0.is_zero()).map(|part| part.1).sum();
        if !cut.parts.iter().any(|part| part.0.is_zero() && part.1 > 0.0) {
            return Ok(Self { material, cut, solid: None, connections: None, carried: whole });
        }
        let voxels = cut.voxels.count() as f64;
        let job = Connect { voxels: cut.voxels.clone(), contact, ends };
        let connections = context.part(0.5).run(job, Cost { seconds: 3e-8 * voxels, bytes: 10.0 * voxels }).await?;
        let solid =
            Solid { fraction, isolated: fraction * connections.isolated, ..Solid::empty(&connections.directions()) };
        // Held faces carry every strain.
        let carried = if ends == Ends::Essential && fraction > 0.0 { whole } else { connections.carried(physics) };
        Ok(Self { material, cut, solid: Some(solid), connections: Some(connections), carried })
    }

    /// The strains that the same solid carries in another physics.
    pub fn carried_by(&self, physics: Physics) -> Subspace {
        self.connections
            .as_ref()
            .map_or_else(|| Subspace::range_of(Tensor::identity(physics.strains())), |own| own.carried(physics))
    }

    /// For a volume: its voxels, without the islands.
    pub fn carrying(&self) -> Arc<Voxels> {
        let voxels = &self.cut.voxels;
        self.connections.as_ref().and_then(|own| own.without_islands(voxels)).map_or_else(|| voxels.clone(), Arc::new)
    }

    pub fn problem(&self, method: Method, ends: Ends, tolerance: f64) -> VoxelProblem {
        VoxelProblem { voxels: self.cut.voxels.clone(), method, ends, tolerance, is_guaranteed: false }
    }

    /// Each phase's coefficient with its share. A formula has no phases.
    pub fn phases(&self) -> &[(Tensor, f64)] {
        if matches!(self.material.geometry, Geometry::Formula) { &[] } else { &self.cut.parts }
    }

    pub fn report(&self) -> VolumeReport {
        VolumeReport {
            size: self.cut.voxels.size(),
            mirrored: self.material.volume().is_some_and(|volume| volume.is_mirrored),
            fractions: self.phases().iter().map(|phase| phase.1).collect(),
            names: self.material.laws.iter().take(self.phases().len()).map(|(law, _)| law.name.clone()).collect(),
            subdivisions: None,
            steps: None,
            unsolved: None,
            young_by_direction: None,
            voxels: None,
        }
    }

    pub fn solved(&self, joined: &Joined) -> VolumeReport {
        VolumeReport { steps: Some(joined.steps), voxels: joined.fields.clone(), ..self.report() }
    }

    /// With the material alone, if a `drawing` is asked for.
    pub fn undrawn(&self, drawing: Option<Drawing>) -> VolumeReport {
        VolumeReport {
            voxels: drawing.map(|_| VoxelFields::of_material(&self.cut.voxels, usize::MAX)),
            ..self.report()
        }
    }

    /// Of a matrix in Mandel's notation.
    pub fn reading(&self, effective: Tensor) -> Reading {
        let physics = self.material.physics;
        let mut conductors =
            self.phases().iter().filter(|(own, share)| !own.is_zero() && *share > 0.0).map(|phase| phase.0);
        let only =
            conductors.next().filter(|&first| physics.kind == Kind::Scalar && conductors.all(|other| other == first));
        Reading {
            physics: physics.kind,
            constants: physics.constants(effective, &Subspace::range_of(effective)),
            tortuosity: self.solid.as_ref().zip(only).and_then(|(solid, own)| solid.tortuosity_of(own, effective)),
            solid: self.solid.clone(),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.solid.iter().filter_map(|solid| solid.warning_among(3)).collect()
    }

    pub fn locking_warning(&self) -> Option<String> {
        /// The ratio of the bulk to the shear modulus at ν = 0.49.
        const LOCKING_RATIO: f64 = 50.0;
        let physics = self.material.physics;
        let locks = |&(own, _): &(Tensor, f64)| matches!(physics.mean_moduli(own), [bulk, shear] if bulk > LOCKING_RATIO * shear);
        let warning =
            "A phase is nearly incompressible, and trilinear elements are then too stiff: `limit` says by how much.";
        self.cut.parts.iter().any(locks).then(|| warning.into())
    }

    /// What the fractions alone say of the `classical` matrix, as users see it.
    pub fn mixture(&self, classical: Tensor) -> Option<(Mixture, Option<Moduli>)> {
        let (physics, phases) = (self.material.physics, self.phases());
        let constituent = |(&(a, fraction), (_, path)): (&(Tensor, f64), &(_, String))| Constituent {
            path: path.clone(),
            a,
            fraction,
            energy: 0.0,
        };
        let solids = (0..phases.len()).filter(|&index| !phases[index].0.is_zero());
        let is_background = |index: usize| index == 0 && self.material.volume().is_none();
        let host = solids.max_by(|&a, &b| {
            (f64::from(is_background(a)) + phases[a].1).total_cmp(&(f64::from(is_background(b)) + phases[b].1))
        })?;
        let present = phases.iter().filter(|phase| phase.1 > 0.0);
        let shares: Option<Vec<_>> = present.map(|&(own, share)| Some((physics.moduli_of(own)?, share))).collect();
        let mixture = Mixture::of(&Vec::from_iter(phases.iter().zip(&self.material.laws).map(constituent)));
        let mixture = Mixture {
            names: self.report().names,
            reuss: physics.to_voigt(mixture.reuss),
            voigt: physics.to_voigt(mixture.voigt),
            hashin_shtrikman: shares
                .filter(|_| physics.kind == Kind::Scalar)
                .map(|own| physics.hashin_shtrikman(&own).map(|[bound, _]| bound)),
            ..mixture
        };
        Some((mixture, physics.moduli(phases, host, classical)))
    }
}
