//! The fine-scale solution beside u_H and the reconstruction: their fields, a line cut, and their differences.

mod reconstruction;

pub use reconstruction::TwoScale;

use super::coarse::Norms;
use super::fine::Form;
use crate::element::{CENTROID, CORNERS};
use crate::error::Result;
use crate::fem::fields::{Fields, Sampling};
use crate::fem::quadrature::{Rule, degree_six};
use crate::fem::{Functions, ShapeTables};
use crate::flat::Flat;
use crate::mesh::{Locator, Mesh, Placement, Point, Triangle, toward};
use reconstruction::{Approximations, Place};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use std::sync::Arc;

const CUT_POINTS: usize = 1201;
/// On more triangles than this, three points each integrate the differences well enough.
const MANY_TRIANGLES: usize = 10_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solutions {
    /// u^ε.
    pub form: Arc<Form>,
    pub values: Vec<f64>,
    pub two_scale: TwoScale,
    /// The cut runs along x₁ through this point; without one, through the largest |u^ε|.
    pub through: Option<Point>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Comparison {
    /// Against u^ε.
    pub differences: Differences,
    pub cut: Cut,
    /// At vertices: direct, macro and reconstructed; in elasticity direct1, direct2 and so on.
    pub fields: Fields,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Differences {
    #[serde(rename = "macro")]
    pub large_scale: Norms,
    pub reconstructed: Norms,
}

/// Each point has all its components in turn. They are not numbers where the cut leaves the solid.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Cut {
    pub from: Point,
    pub to: Point,
    pub distance: Flat<f64>,
    pub direct: Flat<f64>,
    #[serde(rename = "macro")]
    pub large_scale: Flat<f64>,
    pub reconstructed: Flat<f64>,
}

/// A point of a triangle that has this `centroid`, both in the mesh's coordinates.
fn place(placement: Placement, point: Point, centroid: Point) -> Place {
    /// Far above rounding, and far below any triangle's size.
    const INSET: f64 = 1e-6;
    Place { x: placement.place(point), beside: placement.place(toward(point, centroid, INSET)) }
}

/// For each of `points`, the centroid of one of the `triangles` that it is a corner of.
fn centroids_beside(points: &[Point], triangles: &[u32]) -> Vec<Point> {
    let mut centroids = points.to_vec();
    for corners in triangles.as_chunks::<3>().0 {
        let centroid = Triangle::straight(corners.map(|corner| points[corner as usize])).point(CENTROID);
        corners.iter().for_each(|&corner| centroids[corner as usize] = centroid);
    }
    centroids
}

impl Solutions {
    pub fn compare(&self) -> Result<Comparison> {
        let (space, placement) = (self.form.space(), self.form.frame.placement);
        let physics = self.form.physics();
        let fine = Functions { space: &space, physics, values: &self.values };
        self.two_scale.evaluating(physics, placement.unit, |approximations| {
            let sampling = Sampling::new(&space);
            let (mut fields, points) = (sampling.fields(|point| placement.place(point)), sampling.vertices());
            let direct = Vec::from_iter(fine.components().map(|own| sampling.values_at_vertices(own.values)));
            let places = points.iter().zip(centroids_beside(&points, &fields.samples.triangles));
            // A vertex of no triangle only marks a corner of the domain's box, which may be in a void.
            let others = places.map(|(&point, centroid)| {
                if point == centroid {
                    Ok(Default::default())
                } else {
                    approximations(place(placement, point, centroid))
                }
            });
            let others = others.collect::<Result<Vec<_>>>()?;
            let size = |vertex: usize| direct.iter().fold(0.0_f64, |size, own| size.hypot(own[vertex]));
            let peak = (0..points.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).map(|vertex| points[vertex][1]);
            let height = self.through.map(|x| placement.in_mesh(x)[1]).or(peak).unwrap_or_default();
            for (component, direct) in direct.into_iter().enumerate() {
                let name = |stem: &str| physics.field_name(stem, component);
                fields.samples.at_vertices.extend([
                    (name("direct"), Flat(direct)),
                    (name("macro"), others.iter().map(|jets| jets[component][0].value).collect()),
                    (name("reconstructed"), others.iter().map(|jets| jets[component][1].value).collect()),
                ]);
            }
            let differences = differences(fine, placement, approximations)?;
            Ok(Comparison { differences, cut: cut(fine, placement, height, approximations)?, fields })
        })
    }
}

fn differences(fine: Functions, placement: Placement, approximations: Approximations) -> Result<Differences> {
    let mesh = &fine.space.mesh;
    let rule: Rule = if mesh.triangles.len() > MANY_TRIANGLES {
        CORNERS.map(|corner| (corner.map(|l| (3.0 * l + 1.0) / 6.0), 1.0 / 3.0)).to_vec()
    } else {
        degree_six(&[CORNERS], 1)
    };
    let mut tables = ShapeTables::new(fine.space.element, rule.clone(), 0.0);
    let (mut whole, mut parts) = (Norms::default(), [Norms::default(); 2]);
    for index in 0..mesh.triangles.len() {
        let triangle = mesh.triangle(index);
        let table = tables.get(index, &triangle);
        for (((at, _), shapes), &weight) in rule.iter().zip(&table.shapes).zip(&table.weights) {
            let x = placement.place(triangle.point(*at));
            for (own, jets) in fine.components().zip(approximations(Place { x, beside: x })?) {
                let exact = own.combine(index, shapes);
                whole.add_square(weight, exact);
                parts.iter_mut().zip(jets).for_each(|(part, jet)| part.add_square(weight, jet - exact));
            }
        }
    }
    let [large_scale, reconstructed] = parts.map(|part| part.relative_to(whole));
    Ok(Differences { large_scale, reconstructed })
}

fn cut(fine: Functions, placement: Placement, height: f64, approximations: Approximations) -> Result<Cut> {
    let ([start, end], locator) = (extent_at(&fine.space.mesh, height), Locator::new(&fine.space.mesh));
    let mut cut = Cut { from: placement.place([start, height]), to: placement.place([end, height]), ..Cut::default() };
    for index in 0..CUT_POINTS {
        // The points crowd towards the ends, where the boundary layer is.
        let along = (end - start) * (1.0 - (PI * index as f64 / (CUT_POINTS - 1) as f64).cos()) / 2.0;
        let point = [start + along, height];
        let mut values = vec![[f64::NAN; 3]; fine.physics.components()];
        if let Some((triangle, at)) = locator.find(point, 1e-6) {
            let centroid = fine.space.mesh.triangle(triangle).point(CENTROID);
            let others = fine.components().zip(approximations(place(placement, point, centroid))?);
            values = others
                .map(|(own, [coarse, corrected])| [own.at(triangle, at), coarse, corrected].map(|jet| jet.value))
                .collect();
        }
        cut.distance.push(placement.unit * along);
        for [direct, large_scale, reconstructed] in values {
            cut.direct.push(direct);
            cut.large_scale.push(large_scale);
            cut.reconstructed.push(reconstructed);
        }
    }
    Ok(cut)
}

/// Where a horizontal line first enters and last leaves the mesh.
fn extent_at(mesh: &Mesh, height: f64) -> [f64; 2] {
    let edges = mesh.triangles.iter().flat_map(|corners| [0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]]));
    let crossings = edges.filter_map(|ends| {
        let [from, to] = ends.map(|vertex| mesh.vertices[vertex as usize]);
        let t = (height - from[1]) / (to[1] - from[1]);
        (-1e-9..=1.0 + 1e-9).contains(&t).then(|| from[0] + t * (to[0] - from[0]))
    });
    crossings.fold([f64::MAX, f64::MIN], |[least, most], x| [least.min(x), most.max(x)])
}
