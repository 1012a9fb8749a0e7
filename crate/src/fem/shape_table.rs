//! Shape functions at the quadrature points, computed once for all triangles of one shape.

use super::quadrature::Rule;
use crate::element::{ElementKind, MOST_SHAPES, Shapes};
use crate::linalg::kernel::Quad;
use crate::mesh::{Barycentric, Point, Triangle};

/// One number for each shape function, then for the two coordinate functions x₁ and x₂, then zeros.
pub(super) type ByFunction = [Quad; 3];

pub(super) fn entries(row: &ByFunction) -> &[f64; 12] {
    bytemuck::must_cast_ref(row)
}

fn entries_mut(row: &mut ByFunction) -> &mut [f64; 12] {
    bytemuck::must_cast_mut(row)
}

#[derive(Clone, Default)]
pub struct ShapeTable {
    shape: Triangle,
    pub count: usize,
    /// From the triangle's first corner.
    pub offsets: Vec<Point>,
    /// They sum to the area.
    pub weights: Vec<f64>,
    pub shapes: Vec<Shapes>,
    /// Two rows a point.
    pub(super) gradients: Vec<ByFunction>,
    /// The fourth-order term's matrix, by columns. It is exactly zero for the coordinate functions.
    pub(super) bending: [ByFunction; 12],
}

/// The shape functions with their gradients on the curved triangle, and the factor by which curving grows areas there.
pub fn curved_shapes(element: ElementKind, triangle: &Triangle, at: Barycentric) -> (Shapes, f64) {
    let mut shapes = element.shapes(triangle, at);
    if !triangle.is_curved() {
        return (shapes, 1.0);
    }
    let [[a, b], [c, d]] = triangle.distortion(at);
    let growth = a * d - b * c;
    for shape in &mut shapes {
        let [g1, g2] = shape.gradient;
        shape.gradient = [(d * g1 - c * g2) / growth, (a * g2 - b * g1) / growth];
    }
    (shapes, growth)
}

impl ShapeTable {
    /// For the general kernel: `count` functions of any kind, at points with these `weights`.
    pub(crate) fn of_jets(count: usize, shapes: Vec<Shapes>, weights: Vec<f64>) -> Self {
        Self { count, shapes, weights, ..Self::default() }
    }

    fn fill(&mut self, element: ElementKind, rule: &Rule, bending: f64, shape: Triangle) {
        (self.shape, self.count, self.bending) = (shape, element.count(), Default::default());
        self.offsets.clear();
        self.weights.clear();
        self.shapes.clear();
        self.gradients.clear();
        for &(at, weight) in rule {
            let (shapes, growth) = curved_shapes(element, &shape, at);
            let weight = weight * growth * shape.area();
            for axis in 0..2 {
                let mut row = ByFunction::default();
                entries_mut(&mut row).iter_mut().zip(&shapes).for_each(|(entry, shape)| *entry = shape.gradient[axis]);
                entries_mut(&mut row)[self.count + axis] = 1.0;
                self.gradients.push(row);
            }
            if bending != 0.0 {
                for (column, trial) in self.bending.iter_mut().zip(&shapes) {
                    for (entry, test) in entries_mut(column).iter_mut().zip(&shapes) {
                        *entry += bending * weight * trial.bending(test);
                    }
                }
            }
            self.offsets.push(shape.point(at));
            self.weights.push(weight);
            self.shapes.push(shapes);
        }
    }

    /// ∫φ for each shape function φ.
    pub(crate) fn integrals(&self) -> [f64; MOST_SHAPES] {
        let mut integrals = [0.0; MOST_SHAPES];
        for (shapes, weight) in self.shapes.iter().zip(&self.weights) {
            integrals.iter_mut().zip(shapes).for_each(|(sum, shape)| *sum += weight * shape.value);
        }
        integrals
    }

    /// ∫ω ∂φ/∂x_axis for each shape and coordinate function φ, given ω at the points.
    pub fn gradient_integrals(&self, axis: usize, window: impl Fn(usize) -> f64) -> [f64; 12] {
        weighted_sum(&self.gradients, axis, |point| window(point) * self.weights[point])
    }
}

/// Sums one component of `rows`, which come two to a point.
pub(super) fn weighted_sum(rows: &[ByFunction], axis: usize, weight: impl Fn(usize) -> f64) -> [f64; 12] {
    let mut sums = [0.0; 12];
    for (point, pair) in rows.as_chunks::<2>().0.iter().enumerate() {
        let weight = weight(point);
        sums.iter_mut().zip(entries(&pair[axis])).for_each(|(sum, entry)| *sum += weight * entry);
    }
    sums
}

/// The tables last used for even and for odd triangles. On a grid, these are all there are.
pub struct ShapeTables {
    element: ElementKind,
    rule: Rule,
    bending: f64,
    recent: [ShapeTable; 2],
}

impl ShapeTables {
    /// `bending` is the fourth-order term's factor ι², in the mesh's unit of length.
    pub fn new(element: ElementKind, rule: Rule, bending: f64) -> Self {
        Self { element, rule, bending, recent: Default::default() }
    }

    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline]
    pub fn get(&mut self, index: usize, triangle: &Triangle) -> &ShapeTable {
        let (table, shape) = (&mut self.recent[index % 2], triangle.at_origin());
        if table.shape != shape {
            table.fill(self.element, &self.rule, self.bending, shape);
        }
        table
    }
}
