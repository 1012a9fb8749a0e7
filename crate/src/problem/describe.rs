//! What a page shows of a problem before anything is solved.

use super::choice::{Element, Named};
use super::{Document, Parameter, Problem, Resolved, SpatialProblem};
use crate::error::Result;
use crate::homogenize::limit::{self, Effort};
use crate::homogenize::voxel::cutting_cost;
use crate::material::spatial::Geometry;
use crate::physics::Kind;
use serde::Serialize;

/// No machine holds a cell with more squares a side, and the count may have saturated.
const MOST_DESCRIBED_SQUARES: usize = 1 << 16;

/// Where phases change this many times as often across a picture's edges as within it, those edges are a seam.
const SEAM: f64 = 2.0;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub epsilon: f64,
    pub iota: f64,
    /// ι/ε.
    pub ratio: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gamma: Option<f64>,
    pub regime: &'static str,
    pub physics: Kind,
    pub dimension: usize,
    /// For a material that changes along all three axes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spatial: Option<SpatialDescription>,
    pub periodic: bool,
    /// Whether a seed picks the material.
    pub is_random: bool,
    /// Whether any phase is a void.
    pub has_voids: bool,
    /// For an image: whether its opposite edges differ so much more than neighbouring rows do that it is no period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edges_differ: Option<bool>,
    pub has_effective: bool,
    pub parameters: Vec<Parameter>,
    /// Absent if the cell is too large.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<CellDescription>,
    pub seconds: Seconds,
    pub document: serde_json::Value,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct SpatialDescription {
    /// `formula`, `shapes` or `volume`.
    pub geometry: &'static str,
    /// The voxels of `cell`.
    pub size: [usize; 3],
    /// Whether it is a formula with no jump, which alone takes ι > 0.
    pub smooth: bool,
}

/// Roughly how long each command would take on one core, so that a page can ask before a long one.
#[derive(Clone, Debug, Serialize)]
pub struct Seconds {
    pub cell: f64,
    pub limit: f64,
    #[serde(rename = "macro")]
    pub large_scale: f64,
    pub direct: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct CellDescription {
    pub delta: f64,
    /// The width of the mesh that is used: δ over the number of squares.
    pub h: f64,
    pub squares: usize,
    pub element: &'static str,
    pub boundary: &'static str,
    pub averaging: &'static str,
}

/// Empty if there is none.
pub fn title(text: &str) -> String {
    super::text::parse(text).ok().and_then(|json| json["title"].as_str().map(String::from)).unwrap_or_default()
}

pub fn describe(text: &str) -> Result<Description> {
    let document = Document::read(text)?;
    Ok(match document.resolve_any()? {
        Resolved::Flat(problem) => of_flat(*problem, &document),
        Resolved::Spatial(problem) => of_spatial(*problem, &document),
    })
}

fn of_spatial(problem: SpatialProblem, document: &Document) -> Description {
    /// Of one step of one load, for each voxel and component; and the steps that a load takes with voids or without.
    const STEP_SECONDS: f64 = 4e-8;
    const STEPS: [f64; 2] = [10.0, 40.0];
    /// A limit that makes its own voxels takes about this long, for each component.
    const REFINED_SECONDS: f64 = 4.0;
    let material = &problem.material;
    let physics = material.physics;
    let size = material.volume().map_or([problem.side; 3], |volume| volume.labels.size);
    let has_voids = material.laws.iter().any(|(law, _)| law.is_void());
    let numbers = size.iter().product::<usize>() as f64 * (physics.components() * physics.strains()) as f64;
    let cell = cutting_cost(material, problem.side).seconds + STEP_SECONDS * STEPS[usize::from(has_voids)] * numbers;
    let limit = (REFINED_SECONDS * physics.components() as f64).max(2.0 * cell);
    let geometry = match material.geometry {
        Geometry::Formula => "formula",
        Geometry::Shapes(_) => "shapes",
        Geometry::Volume(_) => "volume",
    };
    Description {
        seconds: Seconds { cell, limit, large_scale: 0.0, direct: 0.0 },
        physics: physics.kind,
        dimension: physics.dimension,
        spatial: Some(SpatialDescription { geometry, size, smooth: problem.is_smooth }),
        edges_differ: material
            .volume()
            .map(|own| own.labels.mismatch().iter().any(|&[across, within]| across > SEAM * within)),
        periodic: true,
        is_random: problem.number("material.packing.seed").is_some()
            || material.laws.iter().any(|(law, _)| law.is_random()),
        has_voids,
        has_effective: false,
        epsilon: problem.epsilon,
        iota: problem.scaling.iota,
        ratio: problem.ratio(),
        gamma: problem.scaling.gamma,
        regime: problem.scaling.regime.name(),
        title: problem.title,
        parameters: problem.parameters,
        cell: None,
        document: document.to_json(),
        warnings: problem.warnings,
    }
}

fn of_flat(problem: Problem, document: &Document) -> Description {
    let cell = problem.cell();
    Description {
        spatial: None,
        seconds: Seconds {
            cell: cell.cost(true).seconds,
            limit: limit::cost(&problem.medium.material, Effort::Thorough).seconds,
            large_scale: problem.large_scale.seconds_with(&cell) + problem.large_scale.seconds_to_fit(&cell),
            direct: problem.direct().cost(true).seconds,
        },
        physics: problem.physics().kind,
        dimension: problem.physics().dimension,
        edges_differ: problem.medium.material.image().map(|image| {
            let [across, within] = image.picture().map.mismatch();
            across > SEAM * within
        }),
        periodic: problem.medium.material.is_periodic(),
        is_random: problem.medium.material.is_random(),
        has_voids: problem.medium.material.has_voids(),
        has_effective: problem.known_limit().is_some(),
        title: problem.title,
        epsilon: problem.medium.epsilon,
        iota: problem.medium.iota,
        ratio: problem.medium.ratio(),
        gamma: problem.gamma,
        regime: problem.medium.regime.name(),
        parameters: problem.parameters,
        cell: (cell.squares <= MOST_DESCRIBED_SQUARES).then(|| CellDescription {
            delta: cell.delta,
            h: cell.delta / cell.squares as f64,
            squares: cell.squares,
            element: Element::OnTriangles(cell.element).name(),
            boundary: cell.boundary.name(),
            averaging: cell.averaging.name(),
        }),
        document: document.to_json(),
        warnings: problem.warnings,
    }
}
