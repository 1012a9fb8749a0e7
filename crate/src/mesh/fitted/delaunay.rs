//! The constrained Delaunay triangulation of a drawing.

use super::drawing::Drawing;
use crate::mesh::Point;
use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub point: Point,
    /// In the drawing, or for those added later, in the mesh.
    pub number: u32,
    /// How long the edges round it should be.
    pub size: f64,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(self.point.into())
    }
}

/// An edge holds the stroke that it lies on.
pub(super) type Delaunay = ConstrainedDelaunayTriangulation<Vertex, (), Option<u32>>;
pub(super) type Edge<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<Option<u32>>, ()>;

pub(super) fn stroke_of(edge: Edge) -> Option<usize> {
    edge.as_undirected().data().data().map(|stroke| stroke as usize)
}

/// With each stroke's edge, unless its chord is in the way of an earlier one's or of a vertex.
pub(super) fn triangulate(drawing: &Drawing) -> (Delaunay, Vec<Option<FixedDirectedEdgeHandle>>) {
    let vertices = drawing.points.iter().zip(0..).map(|(&point, number)| Vertex { point, number, size: 1.0 });
    let mut delaunay = Delaunay::bulk_load(vertices.collect()).expect("a drawing's coordinates are moderate");
    let mut handles = vec![None; drawing.points.len()];
    delaunay.vertices().for_each(|vertex| handles[vertex.data().number as usize] = Some(vertex.fix()));
    let insert = |index: usize| {
        let [from, to] = drawing.strokes[index].ends.map(|end| handles[end as usize]);
        let (from, to) = from.zip(to).filter(|&(from, to)| from != to && !delaunay.exists_constraint(from, to))?;
        let edges = delaunay.try_add_constraint(from, to);
        for edge in &edges {
            delaunay.undirected_edge_data_mut(edge.as_undirected()).data_mut().get_or_insert(index as u32);
        }
        edges.first().copied().filter(|_| edges.len() == 1)
    };
    let edges = (0..drawing.strokes.len()).map(insert).collect();
    (delaunay, edges)
}

/// By face, whether the outline encloses it.
pub(super) fn inside(delaunay: &Delaunay, drawing: &Drawing) -> Vec<bool> {
    let mut inside = vec![true; delaunay.num_all_faces()];
    inside[delaunay.outer_face().index()] = false;
    let mut ways_out: Vec<Edge> = delaunay.convex_hull().collect();
    while let Some(edge) = ways_out.pop() {
        let is_outline = stroke_of(edge).is_some_and(|stroke| drawing.strokes[stroke].seam.side.is_some());
        if !is_outline && std::mem::replace(&mut inside[edge.rev().face().index()], false) {
            ways_out.extend([edge.rev().next(), edge.rev().prev()]);
        }
    }
    inside
}
