//! u_H and the two-scale reconstruction u_H + εχ·∇u_H, at any point.

use crate::element::{CORNERS, ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Function, Space};
use crate::homogenize::cell::Correctors;
use crate::homogenize::fine::{Form, Solution};
use crate::homogenize::setting::Boundary;
use crate::mesh::{Locator, Placement, Point, Region};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TwoScale {
    pub epsilon: f64,
    /// u_H.
    pub region: Arc<Region>,
    pub element: ElementKind,
    pub values: Vec<f64>,
    /// Periodic cells of one period, with the slow variable frozen.
    pub cells: Vec<(Arc<Form>, Solution)>,
    /// If χ depends on x: a mesh to interpolate it on, and which of `cells` is at each vertex.
    pub stations: Option<(Arc<Region>, Vec<usize>)>,
}

/// A point x, with a point just `beside` it that tells on which side of a crack it is meant.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub x: Point,
    pub beside: Point,
}

pub(super) type Approximations<'a> = &'a dyn Fn(Place) -> Result<[Jet; 2]>;

impl TwoScale {
    /// Gives `work` a function from a place to u_H and the reconstruction, with derivatives per `unit` of length.
    pub(super) fn evaluating<T>(&self, unit: f64, work: impl FnOnce(Approximations) -> T) -> T {
        let space = Space::new(self.region.tiling.mesh(), self.element);
        let (u, placement) = (Function { space: &space, values: &self.values }, self.region.placement);
        let (locator, slopes) = (Locator::new(&space.mesh), recovered_gradient(u, placement));
        let correctors: Vec<_> =
            self.cells.iter().map(|(form, solution)| Correctors::new(form, Boundary::Periodic, solution)).collect();
        let in_cells: Vec<_> = correctors.iter().map(|cell| Locator::new(&cell.space.mesh)).collect();
        let stations = self.stations.as_ref().map(|(region, cells)| (region.tiling.mesh(), region.placement, cells));
        let stations = stations.as_ref().map(|(mesh, placement, cells)| (Locator::new(mesh), mesh, placement, cells));

        let one_corrector = |cell: usize, x: Point| -> Result<[Jet; 2]> {
            let Form { frame, material, .. } = correctors[cell].form;
            let within = |axis: usize| (x[axis] / self.epsilon - frame.phase[axis]).rem_euclid(material.period()[axis]);
            let (triangle, at) = in_cells[cell].nearest([0, 1].map(|axis| within(axis) / frame.step))?;
            let length = frame.placement.unit;
            Ok(correctors[cell].at(triangle, at).map(|jet| length * jet.rescaled(unit / length)))
        };
        // εχ.
        let corrector = |x: Point| -> Result<[Jet; 2]> {
            let Some((locator, mesh, placement, cells)) = &stations else { return one_corrector(0, x) };
            let (triangle, at) = locator.nearest(placement.in_mesh(x))?;
            let mut sums = [Jet::default(); 2];
            for (hat, vertex) in
                Jet::barycentric(&mesh.triangle(triangle), at).into_iter().zip(mesh.triangles[triangle])
            {
                let terms = one_corrector(cells[vertex as usize], x)?;
                sums = [0, 1].map(|j| sums[j] + hat.rescaled(unit / placement.unit) * terms[j]);
            }
            Ok(sums)
        };
        work(&|Place { x, beside }| {
            let (triangle, _) = locator.nearest(placement.in_mesh(beside))?;
            let at = space.mesh.triangle(triangle).coordinates(placement.in_mesh(x));
            let (hats, vertices) =
                (Jet::barycentric(&space.mesh.triangle(triangle), at), space.mesh.triangles[triangle]);
            let slope = |j: usize| Jet::combination(&vertices.map(|vertex| slopes[vertex as usize][j]), &hats);
            let [coarse, first, second] =
                [u.at(triangle, at), slope(0), slope(1)].map(|jet| jet.rescaled(unit / placement.unit));
            let chi = corrector(x)?;
            Ok([coarse, coarse + chi[0] * first + chi[1] * second])
        })
    }
}

/// ∇u_H averaged round each vertex. The gradient itself jumps across edges, and would tear the reconstruction.
fn recovered_gradient(u: Function, placement: Placement) -> Vec<Point> {
    let mesh = &u.space.mesh;
    let mut sums = vec![([0.0; 2], 0.0); mesh.vertices.len()];
    for (index, vertices) in mesh.triangles.iter().enumerate() {
        let area = mesh.triangle(index).area();
        for (&vertex, corner) in vertices.iter().zip(CORNERS) {
            let ((sum, weight), gradient) = (&mut sums[vertex as usize], u.at(index, corner).gradient);
            (*sum, *weight) = ([0, 1].map(|axis| sum[axis] + area * gradient[axis]), *weight + area);
        }
    }
    sums.into_iter().map(|(sum, weight)| sum.map(|part| part / weight / placement.unit)).collect()
}
