//! u_H and the two-scale reconstruction u_H + εχ·e(u_H), at any point.

use crate::element::{CORNERS, ElementKind, Jet};
use crate::error::Result;
use crate::fem::{Functions, Space, curved_shapes};
use crate::homogenize::cell::Correctors;
use crate::homogenize::fine::{Form, Solution};
use crate::homogenize::setting::{Boundary, Cell, Medium};
use crate::material::Material;
use crate::mesh::{Grid, Locator, Placement, Point, Region};
use crate::physics::Physics;
use crate::tensor::Vector;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TwoScale {
    pub epsilon: f64,
    /// u_H.
    pub region: Arc<Region>,
    pub element: ElementKind,
    pub values: Vec<f64>,
    /// With the slow variable frozen: periodic cells of one period, or without a period those of [`Cell::covering`].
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

/// The most components that a large-scale problem has, and the most entries of its strain.
const COMPONENTS: usize = 2;
const STRAINS: usize = 3;

/// Gives u_H and the reconstruction, for each component.
pub(super) type Approximations<'a> = &'a dyn Fn(Place) -> Result<[[Jet; 2]; COMPONENTS]>;

/// εχ, by load and component.
type Corrector = [[Jet; COMPONENTS]; STRAINS];

impl Cell {
    /// Without a period, a corrector must be solved for on all of a `region`. This is the essential cell on its box, with
    /// a mesh of this `width`, and with x frozen at this cell's centre.
    pub(crate) fn covering(self, region: &Region, width: f64) -> Self {
        let [low, high] = region.tiling.bounds().map(|corner| region.placement.place(corner));
        let delta = (high[0] - low[0]).max(high[1] - low[1]);
        let frozen = self.medium.material.aperiodic().map(|own| Arc::new(Material::Formula(own.frozen(self.center))));
        Self {
            center: low.map(|least| least + delta / 2.0),
            delta,
            squares: Grid::squares_in(delta, width),
            boundary: Boundary::Essential,
            medium: Medium { material: frozen.unwrap_or_else(|| self.medium.material.clone()), ..self.medium },
            ..self
        }
    }
}

impl TwoScale {
    /// Gives `work` a function from a place to u_H and the reconstruction, with derivatives per `unit` of length.
    pub(super) fn evaluating<T>(&self, physics: Physics, unit: f64, work: impl FnOnce(Approximations) -> T) -> T {
        let space = Space::new(self.region.tiling.mesh(), self.element);
        let (u, placement) = (Functions { space: &space, physics, values: &self.values }, self.region.placement);
        let (locator, slopes) = (Locator::new(&space.mesh), recovered_strain(u, placement));
        let is_periodic = self.cells[0].0.material.is_periodic();
        let boundary = if is_periodic { Boundary::Periodic } else { Boundary::Essential };
        let correctors: Vec<_> =
            self.cells.iter().map(|(form, solution)| Correctors::new(form, boundary, solution)).collect();
        let in_cells: Vec<_> = correctors.iter().map(|cell| Locator::new(&cell.space.mesh)).collect();
        let stations = self.stations.as_ref().map(|(region, cells)| (region.tiling.mesh(), region.placement, cells));
        let stations = stations.as_ref().map(|(mesh, placement, cells)| (Locator::new(mesh), mesh, placement, cells));

        let one_corrector = |cell: usize, x: Point| -> Result<Corrector> {
            let Form { frame, material, .. } = correctors[cell].form;
            let within = |axis: usize| {
                let periods = x[axis] / self.epsilon - frame.phase[axis];
                if is_periodic { periods.rem_euclid(material.period()[axis]) } else { periods }
            };
            let (triangle, at) = in_cells[cell].nearest([0, 1].map(|axis| within(axis) / frame.step))?;
            let length = frame.placement.unit;
            let own = &correctors[cell];
            let shape = own.space.mesh.triangle(triangle);
            let (shapes, _) = curved_shapes(own.space.element, &shape, at);
            let mut jets = Corrector::default();
            for (load, component) in own.indices() {
                jets[load][component] =
                    length * own.jet(load, component, triangle, &shapes, shape.point(at)).rescaled(unit / length);
            }
            Ok(jets)
        };
        let corrector = |x: Point| -> Result<Corrector> {
            let Some((locator, mesh, placement, cells)) = &stations else { return one_corrector(0, x) };
            let (triangle, at) = locator.nearest(placement.in_mesh(x))?;
            let mut sums = Corrector::default();
            for (hat, vertex) in
                Jet::barycentric(&mesh.triangle(triangle), at).into_iter().zip(mesh.triangles[triangle])
            {
                let terms = one_corrector(cells[vertex as usize], x)?;
                for (load, component) in correctors[0].indices() {
                    sums[load][component] =
                        sums[load][component] + hat.rescaled(unit / placement.unit) * terms[load][component];
                }
            }
            Ok(sums)
        };
        work(&|Place { x, beside }| {
            let (triangle, _) = locator.nearest(placement.in_mesh(beside))?;
            let at = space.mesh.triangle(triangle).coordinates(placement.in_mesh(x));
            let (hats, vertices) =
                (Jet::barycentric(&space.mesh.triangle(triangle), at), space.mesh.triangles[triangle]);
            let in_unit = |jet: Jet| jet.rescaled(unit / placement.unit);
            let strain =
                |entry: usize| in_unit(Jet::combination(&vertices.map(|vertex| slopes[vertex as usize][entry]), &hats));
            let chi = corrector(x)?;
            let mut approximations = [[Jet::default(); 2]; COMPONENTS];
            for (component, own) in u.components().enumerate() {
                let coarse = in_unit(own.at(triangle, at));
                let corrected =
                    (0..physics.strains()).fold(coarse, |sum, load| sum + chi[load][component] * strain(load));
                approximations[component] = [coarse, corrected];
            }
            Ok(approximations)
        })
    }
}

/// e(u_H) averaged round each vertex. The strain itself jumps across edges, and would tear the reconstruction.
fn recovered_strain(u: Functions, placement: Placement) -> Vec<Vector> {
    let mesh = &u.space.mesh;
    let mut sums = vec![(Vector::default(), 0.0); mesh.vertices.len()];
    for (index, vertices) in mesh.triangles.iter().enumerate() {
        let triangle = mesh.triangle(index);
        for (&vertex, corner) in vertices.iter().zip(CORNERS) {
            let strain = u.strain(index, &curved_shapes(u.space.element, &triangle, corner).0);
            let (sum, area) = &mut sums[vertex as usize];
            sum.iter_mut().zip(strain).for_each(|(sum, entry)| *sum += triangle.area() * entry);
            *area += triangle.area();
        }
    }
    sums.into_iter().map(|(sum, area)| sum.map(|entry| entry / area / placement.unit)).collect()
}
