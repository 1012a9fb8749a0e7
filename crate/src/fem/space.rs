//! An element on a mesh, with its unknowns numbered: those of all vertices, then those of all edges.

use crate::element::{ElementKind, MIDDLES, MOST_SHAPES, Meaning};
use crate::mesh::{Edges, Mesh, Point};
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

pub struct Space {
    pub mesh: Arc<Mesh>,
    pub element: ElementKind,
    per_vertex: usize,
    per_edge: usize,
    /// Most cells never need them.
    edges: OnceCell<Edges>,
}

/// A vertex or the middle of an edge, with the unknowns that live there.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub point: Point,
    pub first: usize,
    pub meanings: &'static [Meaning],
}

impl Site {
    pub fn unknowns(&self) -> Range<usize> {
        self.first..self.first + self.meanings.len()
    }
}

impl Space {
    pub fn new(mesh: Arc<Mesh>, element: ElementKind) -> Self {
        let (per_vertex, per_edge) = (element.on_vertices().len(), element.on_edges().len());
        Self { mesh, element, per_vertex, per_edge, edges: OnceCell::new() }
    }

    pub fn edges(&self) -> &Edges {
        self.edges.get_or_init(|| Edges::of(&self.mesh))
    }

    fn edges_with_unknowns(&self) -> usize {
        if self.per_edge == 0 { 0 } else { self.edges().ends.len() }
    }

    fn first_of_edge(&self, edge: usize) -> usize {
        self.per_vertex * self.mesh.vertices.len() + self.per_edge * edge
    }

    pub fn size(&self) -> usize {
        self.first_of_edge(self.edges_with_unknowns())
    }

    /// In the order of the shape functions.
    #[inline]
    pub fn unknowns_of(&self, triangle: usize) -> [u32; MOST_SHAPES] {
        let (mut unknowns, mut filled) = ([0; MOST_SHAPES], 0);
        let mut push = |first: usize, count: usize| {
            (0..count).for_each(|k| unknowns[filled + k] = (first + k) as u32);
            filled += count;
        };
        self.mesh.triangles[triangle]
            .iter()
            .for_each(|&vertex| push(self.per_vertex * vertex as usize, self.per_vertex));
        if self.per_edge > 0 {
            self.edges().of_triangles[triangle]
                .iter()
                .for_each(|&edge| push(self.first_of_edge(edge as usize), self.per_edge));
        }
        unknowns
    }

    pub fn vertex_site(&self, vertex: usize) -> Site {
        Site {
            point: self.mesh.vertices[vertex],
            first: self.per_vertex * vertex,
            meanings: self.element.on_vertices(),
        }
    }

    pub fn edge_site(&self, edge: usize) -> Site {
        let (triangle, side) = self.edges().owners[edge];
        let point = self.mesh.triangle(triangle as usize).point(MIDDLES[usize::from(side)]);
        Site { point, first: self.first_of_edge(edge), meanings: self.element.on_edges() }
    }

    /// Every site that has unknowns, in their order.
    pub fn sites(&self) -> impl Iterator<Item = Site> {
        let vertices = (0..self.mesh.vertices.len()).map(|vertex| self.vertex_site(vertex));
        vertices.chain((0..self.edges_with_unknowns()).map(|edge| self.edge_site(edge)))
    }

    /// An edge's two ends and its middle.
    pub fn sites_of_edge(&self, edge: usize) -> [Site; 3] {
        let [from, to] = self.edges().ends[edge].map(|vertex| self.vertex_site(vertex as usize));
        [from, to, self.edge_site(edge)]
    }
}
