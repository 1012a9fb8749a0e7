//! A grid whose triangles are cut along the curves where a formula jumps, one margin after the other.

use super::slice::Slice;
use crate::formula::Program;
use crate::mesh::{Edges, Grid, Mesh, Point, minus};

pub(super) struct CutGrid {
    pub lines: [Vec<f64>; 2],
    pub mesh: Mesh,
    /// The grid's cell that each triangle lies in, counted by rows. They are in order.
    pub cells: Vec<u32>,
}

impl CutGrid {
    /// An edge is not cut nearer to an end than the part `nearest` of its length.
    pub fn new(slice: &Slice, lines: [Vec<f64>; 2], nearest: f64) -> Self {
        let mut mesh = Grid { columns: lines[0].len() - 1, rows: lines[1].len() - 1, height: 1.0 }.mesh();
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = [0, 1].map(|axis| lines[axis][vertex[axis] as usize]));
        let most = 4 * mesh.triangles.len();
        let mut fitted = Self { cells: (0..mesh.triangles.len() as u32).map(|index| index / 2).collect(), lines, mesh };
        let mut edges = Edges::of(&fitted.mesh);
        for margin in &slice.features.cuts {
            if fitted.cells.len() < most && fitted.cut(slice, margin, &edges, nearest) {
                edges = Edges::of(&fitted.mesh);
            }
        }
        fitted
    }

    pub fn counts(&self) -> [usize; 2] {
        self.lines.each_ref().map(|lines| lines.len() - 1)
    }

    /// Column and row.
    pub fn place(&self, cell: u32) -> [usize; 2] {
        [cell as usize % self.counts()[0], cell as usize / self.counts()[0]]
    }

    /// The triangles of the cell in a column and a row.
    pub fn triangles_of(&self, [column, row]: [usize; 2]) -> std::ops::Range<usize> {
        let cell = (row * self.counts()[0] + column) as u32;
        self.cells.partition_point(|&own| own < cell)..self.cells.partition_point(|&own| own <= cell)
    }

    /// Splits the edges along which `margin` changes sign, and says whether there were any.
    fn cut(&mut self, slice: &Slice, margin: &Program, edges: &Edges, nearest: f64) -> bool {
        let vertices = &self.mesh.vertices;
        let at = |edge: usize, t: f64| {
            let [from, to] = edges.ends[edge].map(|vertex| vertices[vertex as usize]);
            [0, 1].map(|axis| from[axis] + t * (to[axis] - from[axis]))
        };
        // Opposite sides must keep matching, and the grid has a line wherever a curve meets them.
        let inner = Vec::from_iter((0..edges.ends.len()).filter(|&edge| !edges.on_boundary[edge]));
        let near_ends = Vec::from_iter(inner.iter().flat_map(|&edge| [at(edge, nearest), at(edge, 1.0 - nearest)]));
        let values = slice.evaluate(margin, 1, &near_ends);
        let sizes = values.iter().map(|value| value.abs()).filter(|size| size.is_finite());
        let noise = 1e-13 * sizes.sum::<f64>() / values.len() as f64;
        let crossed = inner
            .into_iter()
            .zip(values.chunks(2))
            .filter(|(_, ends)| (ends[0] > 0.0) != (ends[1] > 0.0) && ends[0].abs().max(ends[1].abs()) > noise);
        let mut roots = Vec::from_iter(crossed.map(|(edge, ends)| (edge, ends[0] > 0.0, 0.5)));
        if roots.is_empty() {
            return false;
        }
        let points = |roots: &[(usize, bool, f64)]| Vec::from_iter(roots.iter().map(|&(edge, _, t)| at(edge, t)));
        for halving in 2..48 {
            let (values, step) = (slice.evaluate(margin, 1, &points(&roots)), 0.5_f64.powi(halving));
            for ((_, starts_above, t), value) in roots.iter_mut().zip(values) {
                *t = (*t + if (value > 0.0) == *starts_above { step } else { -step }).clamp(nearest, 1.0 - nearest);
            }
        }
        let mut splits = vec![None; edges.ends.len()];
        roots.iter().zip(vertices.len() as u32..).for_each(|(root, vertex)| splits[root.0] = Some(vertex));
        let added = points(&roots);
        self.mesh.vertices.extend(added);

        let (triangles, cells) = (std::mem::take(&mut self.mesh.triangles), std::mem::take(&mut self.cells));
        for ((corners, own), cell) in triangles.into_iter().zip(&edges.of_triangles).zip(cells) {
            split(corners, own.map(|edge| splits[edge as usize]), &self.mesh.vertices, &mut self.mesh.triangles);
            self.cells.resize(self.mesh.triangles.len(), cell);
        }
        true
    }
}

/// Adds the parts of a triangle with new vertices on some of its edges.
fn split(corners: [u32; 3], splits: [Option<u32>; 3], vertices: &[Point], parts: &mut Vec<[u32; 3]>) {
    let turn = (0..3).find(|&edge| splits[edge].is_some() && splits[(edge + 2) % 3].is_none()).unwrap_or(0);
    let [a, b, c] = [0, 1, 2].map(|corner| corners[(corner + turn) % 3]);
    let length = |from: u32, to: u32| {
        let [along, up] = minus(vertices[from as usize], vertices[to as usize]);
        along.hypot(up)
    };
    match [0, 1, 2].map(|edge| splits[(edge + turn) % 3]) {
        [Some(p), Some(q), Some(r)] => parts.extend([[a, p, r], [p, b, q], [r, q, c], [p, q, r]]),
        [Some(p), Some(q), None] if length(a, q) < length(p, c) => parts.extend([[p, b, q], [a, p, q], [a, q, c]]),
        [Some(p), Some(q), None] => parts.extend([[p, b, q], [a, p, c], [p, q, c]]),
        [Some(p), ..] => parts.extend([[a, p, c], [p, b, c]]),
        _ => parts.push([a, b, c]),
    }
}
