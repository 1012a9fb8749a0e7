//! Where the unknowns of a box of voxels lie in a vector, and how they go on beyond its faces.

use crate::linalg::singles::WIDTH;
use crate::linalg::transform::Waves;
use crate::physics::Physics;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// One trilinear element a voxel. Its energy is an upper bound.
    Trilinear,
    /// One unknown a voxel, with harmonic means on the faces. For an isotropic conductor its energy is a lower bound.
    FiniteVolumes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ends {
    Periodic,
    /// The period is the box with its reflections. Each corrector is then even or odd about each face.
    Mirrored,
    /// The corrector is zero on every face.
    Essential,
}

/// Components follow each other, and each lies by planes and rows. What pads a row or a plane is always zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub physics: Physics,
    pub method: Method,
    pub ends: Ends,
    pub voxels: [usize; 3],
    /// Along each axis.
    pub unknowns: [usize; 3],
    pub row: usize,
    pub plane: usize,
}

impl Layout {
    pub fn new(physics: Physics, method: Method, ends: Ends, voxels: [usize; 3]) -> Self {
        let has_last_node = method == Method::Trilinear && ends != Ends::Periodic;
        let unknowns = voxels.map(|count| count + usize::from(has_last_node));
        let row = unknowns[0].next_multiple_of(WIDTH);
        // Planes that are a power of two apart would all fall into the same few sets of the cache.
        Self { physics, method, ends, voxels, unknowns, row, plane: row * unknowns[1] + 2 * WIDTH }
    }

    pub fn length(&self) -> usize {
        self.physics.components() * self.plane * self.unknowns[2]
    }

    /// The place of each row of voxels along x₂ and x₃, in their order.
    #[inline]
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> + use<> {
        let [_, rows, planes] = self.voxels;
        (0..rows * planes).map(move |index| [index % rows, index / rows])
    }

    /// Of a row of unknowns. Across a period, the one after the last is the first.
    #[inline(always)]
    pub fn start(&self, component: usize, row: usize, plane: usize) -> usize {
        let row = if row == self.unknowns[1] { 0 } else { row };
        let plane = if plane == self.unknowns[2] { 0 } else { plane };
        (component * self.unknowns[2] + plane) * self.plane + row * self.row
    }

    /// Whether a reflection along each axis changes the sign of this entry of the strain.
    pub fn parities(physics: Physics, entry: usize) -> [bool; 3] {
        [0, 1, 2].map(|axis| physics.reflection_in_space([0, 1, 2].map(|own| own == axis))[entry] < 0.0)
    }

    /// Those of a `component` along an `axis`, under a load with these parities.
    pub fn waves(&self, component: usize, axis: usize, parities: [bool; 3]) -> Waves {
        let is_along = self.physics.has_rotations() && component == axis;
        let odd = self.ends == Ends::Essential || is_along != parities[axis];
        match (self.ends, self.method) {
            // A derivative reverses Hartley's waves. This way each component's own derivative has the same ones.
            (Ends::Periodic, _) => Waves::Periodic { reversed: is_along },
            (_, Method::Trilinear) => Waves::OnNodes { odd },
            (_, Method::FiniteVolumes) => Waves::OnCells { odd },
        }
    }
}
