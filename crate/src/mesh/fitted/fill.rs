//! Delaunay refinement between the strokes of a drawing, which stay as they are, and smoothing.

use super::delaunay::{Delaunay, Edge, Vertex, inside, stroke_of};
use super::drawing::Drawing;
use super::{Fineness, Fitted, TooMany};
use crate::mesh::{Mesh, Point, Triangle, distance, dot, minus, undirected};
use spade::Triangulation;
use spade::handles::FixedDirectedEdgeHandle;
use std::collections::VecDeque;

/// The largest circumradius, over the size wanted. A square's halves just pass.
const LARGEST: f64 = 0.72;
/// The largest circumradius over the shortest edge, for angles of 27°. Above 1, no new edge is the shortest.
const THINNEST: f64 = 1.1;
/// How fast the size grows with the distance from short strokes.
const GROWTH: f64 = 0.4;
const SMOOTHING_SWEEPS: usize = 3;

/// It starts from the vertices that are `sown` within the outline.
pub(super) fn fill(
    mut delaunay: Delaunay,
    drawing: &Drawing,
    sown: &[Point],
    fineness: &Fineness,
) -> Result<Fitted, TooMany> {
    for vertex in delaunay.fixed_vertices() {
        let strokes = delaunay.vertex(vertex).out_edges().filter(|edge| edge.is_constraint_edge());
        let longest = strokes.map(|edge| edge.length_2().sqrt()).fold(0.0, f64::max);
        delaunay.vertex_data_mut(vertex).size = if longest > 0.0 { (1.1 * longest).min(1.0) } else { 1.0 };
    }
    let mut vertices = drawing.points.clone();
    for &point in sown {
        let vertex = Vertex { point, number: vertices.len() as u32, size: 1.0 };
        let last = delaunay.fixed_vertices().next_back().expect("the outline has vertices");
        delaunay.insert_with_hint(vertex, last).expect("the point is inside the outline");
        vertices.push(point);
    }
    // A triangle is known by one of its edges. Whichever lies on that edge's left later is inside too.
    let within = inside(&delaunay, drawing);
    let faces = delaunay.inner_faces().filter(|face| within[face.index()]);
    let mut waiting: VecDeque<FixedDirectedEdgeHandle> = faces.map(|face| face.adjacent_edge().fix()).collect();
    while let Some(edge) = waiting.pop_front() {
        let (edge, count) = (delaunay.directed_edge(edge), delaunay.num_vertices());
        let Some((point, size)) = improvement(edge).filter(|&(point, _)| is_clear(edge, point)) else { continue };
        let vertex = Vertex { point, number: vertices.len() as u32, size };
        let added = delaunay.insert_with_hint(vertex, edge.from().fix()).expect("the point is inside the outline");
        vertices.push(point);
        if delaunay.num_vertices() > count {
            waiting.extend(delaunay.vertex(added).out_edges().map(|edge| edge.next().fix()));
        }
        if delaunay.num_inner_faces() > fineness.most_triangles {
            return Err(TooMany);
        }
    }
    (0..SMOOTHING_SWEEPS).for_each(|_| smooth(&delaunay, &mut vertices, drawing.points.len()));

    let within = inside(&delaunay, drawing);
    let faces = delaunay.inner_faces().filter(|face| within[face.index()]);
    let triangles = faces.map(|face| face.vertices().map(|vertex| vertex.data().number)).collect();
    let seams = delaunay.undirected_edges().filter_map(|edge| {
        let ends = undirected(edge.vertices().map(|vertex| vertex.data().number));
        let stroke = drawing.strokes[stroke_of(edge.as_directed())?];
        let bend = if ends == undirected(stroke.ends) { stroke.seam.bend } else { Default::default() };
        Some((ends, super::Seam { bend, ..stroke.seam }))
    });
    let mesh = Mesh { vertices, triangles, ..Mesh::default() };
    let mut fitted = Fitted {
        mesh,
        seams: seams.collect(),
        periodic: drawing.periodic,
        corners: drawing.corners.clone(),
        straightened: Vec::new(),
    };
    fitted.drop_unused_vertices();
    Ok(fitted)
}

/// The circumcentre of the triangle on the left of `edge` with the size wanted there, if it is too large or too thin.
fn improvement(edge: Edge) -> Option<(Point, f64)> {
    let face = edge.face().as_inner()?;
    let (center, radius) = (Point::from(face.circumcenter()), face.circumcircle().1.sqrt());
    let shortest = face.adjacent_edges().iter().map(|edge| edge.length_2()).fold(f64::INFINITY, f64::min).sqrt();
    let size = face.vertices().iter().map(|vertex| vertex.data().size + GROWTH * radius).fold(1.0, f64::min);
    (radius.is_finite() && radius > (LARGEST * size).min(THINNEST * shortest)).then_some((center, size))
}

/// Whether a vertex at `point` would replace the triangle on the left of `start`, and see no stroke at an obtuse angle.
fn is_clear(start: Edge, point: Point) -> bool {
    let mut rim = vec![start, start.next(), start.prev()];
    // The triangles that are replaced form a tree, so none is met twice but for rounding.
    for _ in 0..1 << 16 {
        let Some(edge) = rim.pop() else { return true };
        let is_behind = !edge.side_query(point.into()).is_on_left_side();
        if edge.is_constraint_edge() {
            let [from, to] = edge.vertices().map(|vertex| minus(vertex.data().point, point));
            if is_behind || dot(from, to) < 0.0 {
                return false;
            }
        } else if let Some((center, square)) = edge.rev().face().as_inner().map(|face| face.circumcircle())
            && (is_behind || distance(center.into(), point).powi(2) < square * (1.0 - 1e-12))
        {
            rim.extend([edge.rev().next(), edge.rev().prev()]);
        }
    }
    false
}

/// Moves each vertex from number `first` on to the mean of its neighbours, if that improves its worst triangle.
fn smooth(delaunay: &Delaunay, points: &mut [Point], first: usize) {
    let mut ring = Vec::new();
    for vertex in delaunay.vertices().filter(|vertex| vertex.data().number as usize >= first) {
        ring.clear();
        ring.extend(vertex.out_edges().map(|edge| points[edge.to().data().number as usize]));
        let worst = |center: Point| {
            let fan = (0..ring.len()).map(|k| Triangle::straight([center, ring[k], ring[(k + 1) % ring.len()]]));
            let squares = |triangle: &Triangle| (0..3).map(|k| dot(triangle.edge(k), triangle.edge(k))).sum::<f64>();
            fan.map(|triangle| triangle.area() / squares(&triangle)).fold(f64::INFINITY, f64::min)
        };
        let mean = [0, 1].map(|axis| ring.iter().map(|point| point[axis]).sum::<f64>() / ring.len() as f64);
        let own = &mut points[vertex.data().number as usize];
        if worst(mean) > worst(*own) {
            *own = mean;
        }
    }
}

impl Fitted {
    /// Keeps the order of the others.
    pub fn drop_unused_vertices(&mut self) {
        let mut numbers = vec![None; self.mesh.vertices.len()];
        self.mesh.triangles.as_flattened().iter().for_each(|&vertex| numbers[vertex as usize] = Some(0));
        let mut kept = numbers.iter().map(Option::is_some);
        self.mesh.vertices.retain(|_| kept.next() == Some(true));
        numbers.iter_mut().flatten().zip(0..).for_each(|(number, next)| *number = next);
        let new = |vertex: u32| numbers[vertex as usize];
        self.mesh.triangles.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = new(*vertex).unwrap_or_default());
        self.corners = self.corners.iter().filter_map(|&corner| new(corner)).collect();
        self.seams =
            self.seams.iter().filter_map(|(&[from, to], &seam)| Some(([new(from)?, new(to)?], seam))).collect();
    }
}
