//! A grid's unknowns as nodes. Each square owns those at its lower left corner, and on the three edges that leave it.

use super::axis::{Axis, Kinds};
use crate::element::{CORNERS, ElementKind, MIDDLES, Meaning};
use crate::homogenize::cell::held::is_held;
use crate::homogenize::setting::Boundary;
use crate::linalg::multigrid::Free;
use crate::mesh::{Grid, Outline, Point, Triangle};

/// From a node to itself, and to the six with which it shares a triangle.
pub(super) const NEIGHBOURS: [[isize; 2]; 7] = [[0, 0], [-1, -1], [0, -1], [-1, 0], [1, 0], [0, 1], [1, 1]];

/// In squares, from a node's corner to the middles of its edges.
const EDGES: [Point; 3] = [[0.5, 0.0], [0.0, 0.5], [0.5, 0.5]];

/// Where an unknown is, in squares from its node's corner, and what it stands for.
pub(super) type Slot = (Point, Meaning);

pub(super) fn slots(element: ElementKind) -> Vec<Slot> {
    let at = |point: Point, meanings: &'static [Meaning]| meanings.iter().map(move |&meaning| (point, meaning));
    at([0.0; 2], element.on_vertices()).chain(EDGES.into_iter().flat_map(|edge| at(edge, element.on_edges()))).collect()
}

/// A shape function's unknown: the corner of the square whose node owns it, and its slot there.
pub(super) type Owner = ([usize; 2], usize);

pub(super) struct Lattice {
    pub axes: [Axis; 2],
    pub element: ElementKind,
    pub slots: Vec<Slot>,
    /// Each has a node of its own at every corner.
    pub components: usize,
    pub boundary: Boundary,
    /// In the unit of the finest mesh.
    pub size: Point,
}

impl Lattice {
    pub fn new(squares: [Kinds; 2], size: Point, element: ElementKind, components: usize, boundary: Boundary) -> Self {
        let (is_periodic, [columns, rows]) = (boundary == Boundary::Periodic, squares);
        let axes = [Axis::new(columns, size[0], is_periodic, true), Axis::new(rows, size[1], is_periodic, false)];
        Self { axes, element, slots: slots(element), components, boundary, size }
    }

    pub fn nodes(&self) -> usize {
        self.components * self.axes[0].order.len() * self.axes[1].order.len()
    }

    /// The first component's node, `step` away from a `corner` of the grid.
    pub fn node(&self, corner: [usize; 2], step: [isize; 2]) -> usize {
        let [column, row] = [0, 1].map(|axis| self.axes[axis].place(corner[axis] as isize + step[axis]));
        self.components * (row * self.axes[0].order.len() + column)
    }

    /// Every corner that has nodes, in their order, with its place on each axis.
    pub fn corners(&self) -> impl Iterator<Item = ([usize; 2], [usize; 2])> {
        let [columns, rows] = self.axes.each_ref().map(|axis| axis.order.iter().enumerate());
        rows.flat_map(move |(j, &row)| columns.clone().map(move |(i, &column)| ([column, row], [i, j])))
    }

    /// The kind of the first component's node, on lines of these kinds.
    pub fn kind(&self, [column, row]: [usize; 2]) -> usize {
        self.components * (row * self.axes[0].lines.count() + column)
    }

    /// The lower and the upper triangle of the first square.
    pub fn halves(&self) -> [Triangle; 2] {
        let stretched = |corner: Point| [0, 1].map(|axis| corner[axis] * self.axes[axis].spacing);
        [0, 1].map(|half| Triangle::straight(Grid::square(1).triangle(half).corners.map(stretched)))
    }

    /// For each of those, the owner of each shape function.
    pub fn owners(&self) -> [Vec<Owner>; 2] {
        [0, 1].map(|half| {
            let triangle = Grid::square(1).triangle(half);
            let sites = CORNERS.map(|at| (at, self.element.on_vertices()));
            let sites = sites.into_iter().chain(MIDDLES.map(|at| (at, self.element.on_edges())));
            let owner = |point: Point, meaning: Meaning| {
                let slot = self.slots.iter().position(|&slot| slot == (point.map(f64::fract), meaning));
                (point.map(|part| part as usize), slot.expect("every site is a corner or the middle of an edge"))
            };
            sites.flat_map(|(at, meanings)| meanings.iter().map(move |&own| owner(triangle.point(at), own))).collect()
        })
    }

    /// Of the nodes at a `corner`. A free cell holds none: the cycle minds no more than its coarsest grid does that
    /// rigid motions have no energy.
    pub fn free(&self, corner: [usize; 2]) -> Free {
        let counts = self.axes.each_ref().map(|axis| axis.count() as f64);
        let outline = Outline::of_rectangle(counts);
        std::array::from_fn(|slot| {
            let Some(&(offset, meaning)) = self.slots.get(slot) else { return false };
            let point = [0, 1].map(|axis| corner[axis] as f64 + offset[axis]);
            let is_on_a_side = (0..2).any(|axis| outline.on_either(point, axis));
            let is_zero =
                is_on_a_side && self.boundary != Boundary::Free && is_held(self.boundary, &outline, point, meaning);
            (0..2).all(|axis| point[axis] <= counts[axis]) && !is_zero
        })
    }
}
