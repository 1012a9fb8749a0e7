//! Solutions sampled for drawing and export.

use super::quadrature::{Rule, subdivided, within};
use super::{Function, ShapeTables, Space};
use crate::element::{CENTROID, Jet};
use crate::flat::Flat;
use crate::mesh::Point;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A coarse mesh is cut until it has about this many triangles, so that a polynomial looks smooth on it.
const ENOUGH_TRIANGLES: usize = 20_000;
/// Into more than `FEW_CUTS` a side, it is cut only up to this many: a slider's preview must be quick to draw.
const FEW_TRIANGLES: usize = 8192;
const FEW_CUTS: usize = 4;
const MOST_CUTS: usize = 48;

/// The mesh that was solved on, and the solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Fields {
    /// x₁ and x₂ of each vertex in turn, in the problem's unit of length.
    pub vertices: Flat<f64>,
    /// Three vertex numbers a triangle.
    pub triangles: Flat<u32>,
    pub samples: Samples,
}

/// Values on a mesh that is fine enough to draw them as linear on each triangle.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Samples {
    pub vertices: Flat<f64>,
    pub triangles: Flat<u32>,
    pub at_vertices: BTreeMap<String, Flat<f64>>,
    pub on_triangles: BTreeMap<String, Flat<f64>>,
}

/// The points at which functions on one space are sampled, in the mesh's coordinates.
pub struct Sampling<'a> {
    space: &'a Space,
    /// One triangle's sample vertices and the centroids of its parts, each as a rule whose weights are not used.
    nodes: Rule,
    centroids: Rule,
    /// One triangle's parts, by node.
    parts: Vec<[u32; 3]>,
}

impl<'a> Sampling<'a> {
    pub fn new(space: &'a Space) -> Self {
        let cuts_for = |triangles: usize| (triangles / space.mesh.triangles.len()).isqrt();
        let cuts = cuts_for(ENOUGH_TRIANGLES).min(FEW_CUTS).max(cuts_for(FEW_TRIANGLES)).clamp(1, MOST_CUTS);
        let (mut nodes, mut centroids, mut parts) = (Rule::new(), Rule::new(), Vec::new());
        for part in subdivided(cuts) {
            centroids.push((within(&part, CENTROID), 0.0));
            parts.push(part.map(|corner| {
                let known = nodes.iter().rposition(|node| node.0 == corner);
                known.unwrap_or_else(|| {
                    nodes.push((corner, 0.0));
                    nodes.len() - 1
                }) as u32
            }));
        }
        Self { space, nodes, centroids, parts }
    }

    fn is_cut(&self) -> bool {
        self.parts.len() > 1
    }

    fn points(&self, rule: &Rule) -> Vec<Point> {
        let triangles = (0..self.space.mesh.triangles.len()).map(|index| self.space.mesh.triangle(index));
        triangles.flat_map(|triangle| rule.iter().map(move |(at, _)| triangle.point(*at))).collect()
    }

    fn evaluate<T>(&self, rule: &Rule, values: &[f64], read: impl Fn(Jet) -> T) -> Vec<T> {
        let (function, mesh) = (Function { space: self.space, values }, &self.space.mesh);
        let mut tables = ShapeTables::new(self.space.element, rule.clone(), 0.0);
        let mut samples = Vec::with_capacity(rule.len() * mesh.triangles.len());
        for index in 0..mesh.triangles.len() {
            let weights = function.on(index);
            let shapes = &tables.get(index, &mesh.triangle(index)).shapes;
            samples.extend(shapes.iter().map(|shapes| read(Jet::combination(&weights, shapes))));
        }
        samples
    }

    pub fn vertices(&self) -> Vec<Point> {
        if self.is_cut() { self.points(&self.nodes) } else { self.space.mesh.vertices.clone() }
    }

    /// Where in each triangle the values "on triangles" are taken.
    pub fn centroid_rule(&self) -> &Rule {
        &self.centroids
    }

    /// Those places, for each triangle in turn.
    pub(crate) fn centroids(&self) -> Vec<Point> {
        self.points(&self.centroids)
    }

    pub fn values_at_vertices(&self, values: &[f64]) -> Vec<f64> {
        if self.is_cut() {
            return self.evaluate(&self.nodes, values, |jet| jet.value);
        }
        // Every element's first unknown at a vertex is the value there.
        (0..self.space.mesh.vertices.len()).map(|vertex| values[self.space.vertex_site(vertex).first]).collect()
    }

    pub fn gradients_at_centroids(&self, values: &[f64]) -> Vec<Point> {
        self.evaluate(&self.centroids, values, |jet| jet.gradient)
    }

    /// The two meshes with no values yet. `place` takes the mesh's coordinates to the user's.
    pub fn fields(&self, place: impl Fn(Point) -> Point) -> Fields {
        let mesh = &self.space.mesh;
        let placed = |points: &[Point]| points.iter().flat_map(|&point| place(point)).collect();
        let triangles = Flat(mesh.triangles.as_flattened().to_vec());
        let firsts = (0..mesh.triangles.len()).map(|index| (index * self.nodes.len()) as u32);
        let parts =
            || firsts.flat_map(|first| self.parts.as_flattened().iter().map(move |node| first + node)).collect();
        let samples = Samples {
            vertices: placed(&self.vertices()),
            triangles: if self.is_cut() { parts() } else { triangles.clone() },
            ..Samples::default()
        };
        Fields { vertices: placed(&mesh.vertices), triangles, samples }
    }
}
