//! The problem file as it is written. These types also give its JSON Schema, with the comments as descriptions.

use super::choice::{CellMesh, Choice, Element, Measure, ShapeKind, Swept, Tiling};
use super::field::{Components, Either, LongForm, Matrix, Pair, Scalar};
use crate::homogenize::setting::{Averaging, Boundary, Coefficient, Domain, Slow};
use crate::material::Origin;
use crate::physics::{Kind, Plane};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// One key or parameter, with its values.
pub(super) type SweepEntry = IndexMap<String, Vec<Value>>;

/// A matrix, 0 for a void, or a pair of moduli.
pub(super) type Stiffness = Either<Matrix, ModuliSection>;

macro_rules! sections {
    ($($section:item)+) => {
        $(#[derive(Clone, Debug, Serialize, Deserialize)]
        #[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields)]
        $section)+
    };
}

sections! {
    /// A homogenization problem for twoscale. All lengths are in one unit, the user's own.
    pub(super) struct File {
        /// Where an editor finds this schema. It is never fetched.
        #[serde(rename = "$schema")]
        pub schema: Option<String>,
        /// The version of the file format: 1.
        pub format: Option<Scalar>,
        pub title: Option<String>,
        /// Named numbers for formulas.
        pub parameters: Option<IndexMap<String, Either<Scalar, Slider>>>,
        pub material: MaterialSection,
        /// Which coefficient is taken, of a material that gives both A and C. Default the one that is given.
        pub physics: Option<Choice<Kind>>,
        /// In elasticity, what is zero along x3. Default strain.
        pub plane: Option<Choice<Plane>>,
        /// 3 extends a flat material along x3, so that its matrix is 3×3 or 6×6. Default 2, or 3 with a volume, a solid shape or y3.
        pub dimension: Option<Scalar>,
        /// The period ε. Default 2^-5; required when iota > 0.
        pub epsilon: Option<Scalar>,
        /// γ > 0 in ι = μ ε^γ.
        pub gamma: Option<Scalar>,
        /// μ ≥ 0 in ι = μ ε^γ. Default 1.
        pub mu: Option<Scalar>,
        /// ι itself, instead of gamma and mu. With neither, ι = 0.
        pub iota: Option<Scalar>,
        pub cell: Option<CellSection>,
        #[serde(rename = "macro")]
        pub large_scale: Option<MacroSection>,
        pub direct: Option<DirectSection>,
        pub study: Option<StudySection>,
        pub sweep: Option<SweepSection>,
    }

    /// A parameter that the page shows as a slider.
    pub(super) struct Slider {
        pub value: Scalar,
        pub min: Option<Scalar>,
        pub max: Option<Scalar>,
        pub step: Option<Scalar>,
        /// Whether the slider is logarithmic.
        pub log: Option<bool>,
    }

    pub(super) struct MaterialSection {
        /// The coefficient, in x1, x2, y1 and y2: one formula, or a 2×2 array by rows.
        #[serde(rename = "A")]
        pub coefficient: Option<Matrix>,
        /// The stiffness, in x1, x2, y1 and y2: a pair of moduli, or a symmetric 3×3 array in Voigt's order.
        #[serde(rename = "C")]
        pub stiffness: Option<Stiffness>,
        /// Instead of A: the coefficient between the shapes. A stiffness is written {"C": …}.
        pub background: Option<Either<Matrix, BackgroundSection>>,
        /// Equal discs or spheres at random places, beneath the shapes.
        pub packing: Option<PackingSection>,
        /// Later ones cover earlier ones. Lengths are in periods, and may depend on x1 and x2.
        pub shapes: Option<Vec<ShapeEntry>>,
        /// Instead of A: a mesh file of Gmsh, FreeFEM or Medit, whose bounding box is one period.
        pub mesh: Option<String>,
        /// Instead of A: a PNG, TIFF, JPEG, BMP, Netpbm or .npy file, which is one period.
        pub image: Option<String>,
        /// Instead of A: a TIFF stack, a .npy or NRRD file, a zip of slices, or raw samples, which is one period.
        pub volume: Option<String>,
        /// For raw samples: how many there are along x1, x2 and x3.
        pub size: Option<[Scalar; 3]>,
        /// For raw samples, which are little-endian. Default uint8.
        #[serde(rename = "type")]
        pub sample_type: Option<String>,
        /// The part of the file that is the period, as it is stored: left, top, width and height; for a volume left, top, front, width, height and depth.
        pub crop: Option<Vec<Scalar>>,
        /// The sides of a pixel or a voxel, as it is stored. Only their ratios matter. Default equal.
        pub spacing: Option<Vec<Scalar>>,
        /// Whether the period is the image or volume (repeat, the default), or that with its reflections (mirror).
        pub tiling: Option<Choice<Tiling>>,
        /// The coefficient of each part of the file.
        pub phases: Option<Vec<PhaseEntry>>,
        /// Whether a period is [−½, ½)² (center, the default) or [0, 1)² (corner).
        pub origin: Option<Choice<Origin>>,
        /// With false, y is x/ε itself, and is never wrapped. For formulas. Default true.
        pub periodic: Option<bool>,
        /// A whole number that picks the sample of random and noise, and the unstructured mesh. Default 1.
        pub seed: Option<Scalar>,
        /// A known limit Ā, in x1, x2 and gamma, to measure errors against.
        pub effective: Option<Stiffness>,
    }

    /// An isotropic solid's own, three-dimensional moduli: E and nu, lambda and mu, or K and G.
    pub(super) struct ModuliSection {
        /// Young's modulus.
        #[serde(rename = "E")]
        pub young: Option<Scalar>,
        /// Poisson's ratio.
        pub nu: Option<Scalar>,
        /// Lamé's first modulus.
        pub lambda: Option<Scalar>,
        /// Lamé's second modulus, which is the shear modulus.
        pub mu: Option<Scalar>,
        /// The bulk modulus.
        #[serde(rename = "K")]
        pub bulk: Option<Scalar>,
        /// The shear modulus.
        #[serde(rename = "G")]
        pub shear: Option<Scalar>,
    }

    pub(super) struct BackgroundSection {
        /// The coefficient of the scalar problem. 0 makes a void.
        #[serde(rename = "A")]
        pub coefficient: Option<Matrix>,
        /// The stiffness. 0 makes a void.
        #[serde(rename = "C")]
        pub stiffness: Option<Stiffness>,
        /// What the page and exports call it.
        pub name: Option<String>,
    }

    pub(super) struct ShapeEntry {
        pub shape: Choice<ShapeKind>,
        /// Default the origin.
        pub center: Option<Vec<Scalar>>,
        /// Of a disc, a sphere or a cylinder.
        pub radius: Option<Scalar>,
        /// An ellipse's semi-axes.
        pub radii: Option<Pair>,
        /// A rectangle's two sides, or a box's three.
        pub size: Option<Vec<Scalar>>,
        /// A cylinder's: 1, 2 or 3, or a vector. Default 3.
        pub axis: Option<Components>,
        /// A cylinder's. By default it runs on from period to period, along an axis or a vector of whole numbers.
        pub length: Option<Scalar>,
        /// A region's: a condition in y1, y2 and y3 that holds within it.
        #[serde(rename = "where")]
        pub condition: Option<Scalar>,
        /// A polygon's, in order, measured from center.
        pub corners: Option<Vec<Pair>>,
        /// In degrees, counterclockwise about center. Default 0.
        pub angle: Option<Scalar>,
        /// The coefficient of the scalar problem. 0 makes a void.
        #[serde(rename = "A")]
        pub coefficient: Option<Matrix>,
        /// The stiffness. 0 makes a void.
        #[serde(rename = "C")]
        pub stiffness: Option<Stiffness>,
        /// What the page and exports call it.
        pub name: Option<String>,
    }

    pub(super) struct PackingSection {
        /// disc (the default), or sphere.
        pub shape: Option<Choice<ShapeKind>>,
        /// How many a period has.
        pub count: Scalar,
        /// Their share of it.
        pub fraction: Scalar,
        /// The least distance between two, in diameters. Default 0.05.
        pub gap: Option<Scalar>,
        /// A whole number that picks the arrangement. Default 1.
        pub seed: Option<Scalar>,
        /// The coefficient of the scalar problem. 0 makes a void.
        #[serde(rename = "A")]
        pub coefficient: Option<Matrix>,
        /// The stiffness. 0 makes a void.
        #[serde(rename = "C")]
        pub stiffness: Option<Stiffness>,
        /// What the page and exports call it.
        pub name: Option<String>,
    }

    pub(super) struct PhaseEntry {
        /// In a mesh: a physical group's name or number.
        pub group: Option<Scalar>,
        /// In an image: the pixels nearest to this colour, such as #ff8000.
        pub color: Option<String>,
        /// In an image: the pixels nearest to this stored grey sample or palette index.
        pub value: Option<Scalar>,
        /// The coefficient of the scalar problem. 0 makes a void.
        #[serde(rename = "A")]
        pub coefficient: Option<Matrix>,
        /// The stiffness. 0 makes a void.
        #[serde(rename = "C")]
        pub stiffness: Option<Stiffness>,
        /// What the page and exports call it.
        pub name: Option<String>,
    }

    #[derive(Default)]
    pub(super) struct CellSection {
        /// Default [0, 0].
        pub center: Option<Pair>,
        /// The cell's side δ. Default epsilon, or 8 epsilon without a period.
        pub delta: Option<Scalar>,
        /// The mesh width. Default epsilon/32, epsilon/8 without a period, or one that fits the material.
        pub h: Option<Scalar>,
        /// For formulas: grid (the default), or an unstructured mesh of width about h.
        pub mesh: Option<Choice<CellMesh>>,
        /// Default periodic, or free without a period.
        pub boundary: Option<Choice<Boundary>>,
        /// Default specht, or p2 when ι = 0. In three dimensions q1, or for an isotropic conductor fv.
        pub element: Option<Choice<Element>>,
        /// Default plain, or weighted without a period.
        pub averaging: Option<Choice<Averaging>>,
        /// A(x, x/ε) (varying, the default) or A(center, x/ε) (frozen).
        pub slow: Option<Choice<Slow>>,
        /// The mean strain that an elastic cell is drawn under, in Voigt's order, or a volume's mean gradient. Default the first unit one.
        pub strain: Option<Vec<Scalar>>,
    }

    #[derive(Default)]
    pub(super) struct MacroSection {
        /// Default square.
        pub domain: Option<Either<Choice<Domain>, Outline>>,
        /// The mesh width. Default a sixteenth of the domain's width.
        #[serde(rename = "H")]
        pub width: Option<Scalar>,
        /// 1 (the default) or 2.
        pub degree: Option<Scalar>,
        /// A_H from a cell at each vertex (cells), or the periodic matrix. Default cells; periodic for images and meshes.
        pub coefficient: Option<Choice<Coefficient>>,
        /// f, in x1 and x2. Default 1. In elasticity it is the body force, by default [0, -1].
        pub source: Option<Components>,
        /// Conditions by side. u = 0 on every side not named; in elasticity those are free, unless none is named.
        pub boundary: Option<IndexMap<String, Side>>,
        /// A chosen ū, instead of source.
        pub solution: Option<Components>,
        /// Points at which the solution is reported.
        pub probes: Option<Vec<Pair>>,
    }

    /// Exactly one of polygon and mesh.
    pub(super) struct Outline {
        /// The corners, in order.
        pub polygon: Option<Vec<Pair>>,
        /// A mesh file of Gmsh, FreeFEM or Medit.
        pub mesh: Option<String>,
    }

    /// Exactly one of its keys.
    pub(super) struct Side {
        /// u, in x1 and x2.
        pub value: Option<Scalar>,
        /// n·A∇u with n outward, in x1 and x2.
        pub flux: Option<Scalar>,
        /// In elasticity: both components of u.
        pub displacement: Option<Pair>,
        /// In elasticity: the force on each unit of length.
        pub traction: Option<Pair>,
        /// In elasticity: u1 on a roller, which is free along x2.
        pub u1: Option<Scalar>,
        /// In elasticity: u2 on a roller, which is free along x1.
        pub u2: Option<Scalar>,
    }

    pub(super) struct DirectSection {
        /// The mesh width for the fine-scale problem. Default epsilon/8.
        pub h: Option<Scalar>,
    }

    pub(super) struct StudySection {
        /// One key or parameter, with its values.
        pub rows: Option<SweepEntry>,
        /// One key or parameter, with its values.
        pub columns: Option<SweepEntry>,
        /// The error that is measured. Default effective.
        pub measure: Option<Choice<Measure>>,
        /// The largest error over these cell centres is taken. Default cell.center.
        pub centers: Option<Vec<Pair>>,
        /// How many seeds the spread is taken over. Default 10.
        pub seeds: Option<Scalar>,
    }

    pub(super) struct SweepSection {
        /// One key or parameter, with its values. Each gives a curve.
        pub rows: Option<SweepEntry>,
        /// One key or parameter, with its values.
        pub columns: Option<SweepEntry>,
        /// The command that gives each matrix: limit (the default) or cell.
        pub of: Option<Choice<Swept>>,
    }
}

impl LongForm for Slider {
    const EXPECTED: &str = r#"a number, a formula, or {"value": …, "min": …, "max": …}"#;
}

impl LongForm for Outline {
    const EXPECTED: &str = r#"the name of a domain, {"polygon": [[x1, x2], …]} or {"mesh": "file.msh"}"#;
}

impl LongForm for ModuliSection {
    const EXPECTED: &str = r#"a pair of moduli such as {"E": 1, "nu": 0.3}, a matrix by rows, or 0 for a void"#;
    const HAS_LIST: bool = true;
}

impl LongForm for BackgroundSection {
    const EXPECTED: &str = r#"one number or formula, a 2×2 array of them, or {"A": …, "C": …}"#;
    const HAS_LIST: bool = true;
}

impl File {
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.as_ref().is_some_and(|parameters| parameters.contains_key(name))
    }

    /// The rows and the columns of its study, and then those of its sweep.
    pub fn axes(&self) -> [[Option<&SweepEntry>; 2]; 2] {
        [
            self.study.as_ref().map_or([None; 2], |own| [own.rows.as_ref(), own.columns.as_ref()]),
            self.sweep.as_ref().map_or([None; 2], |own| [own.rows.as_ref(), own.columns.as_ref()]),
        ]
    }

    /// Whether its study or its sweep gives values to `key`.
    pub fn sweeps(&self, key: &str) -> bool {
        self.axes().as_flattened().iter().flatten().any(|axis| axis.contains_key(key))
    }
}
