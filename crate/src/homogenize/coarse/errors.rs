//! The error of u_H against a chosen solution.

use crate::element::{CENTROID, Jet};
use crate::error::Result;
use crate::fem::quadrature::accurate_rule;
use crate::fem::{Function, Functions, ShapeTables};
use crate::formula::{Expression, Program, Variable};
use crate::homogenize::load::finite_values;
use crate::mesh::{Mesh, Placement, Point, dot};
use serde::{Deserialize, Serialize};

/// The H¹ seminorm and the L² norm: of an error over the solution's, or while they are summed their squares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Norms {
    pub h1: f64,
    pub l2: f64,
}

impl Norms {
    pub fn add_square(&mut self, weight: f64, jet: Jet) {
        self.h1 += weight * dot(jet.gradient, jet.gradient);
        self.l2 += weight * jet.value * jet.value;
    }

    /// From two sums of squares. Against a norm of zero, the error is left absolute.
    pub fn relative_to(self, whole: Self) -> Self {
        let ratio = |part: f64, whole: f64| if whole > 0.0 { (part / whole).sqrt() } else { part.sqrt() };
        Self { h1: ratio(self.h1, whole.h1), l2: ratio(self.l2, whole.l2) }
    }
}

/// `solutions` are the chosen one's components.
pub(super) fn against(solutions: &[&Expression], placement: Placement, u: Functions) -> Result<Norms> {
    let mut sums = [Norms::default(); 2];
    solutions
        .iter()
        .zip(u.components())
        .try_for_each(|(solution, own)| add_squares(solution, placement, own, &mut sums))?;
    Ok(sums[0].relative_to(sums[1]))
}

fn add_squares(
    solution: &Expression,
    placement: Placement,
    u: Function,
    [error, whole]: &mut [Norms; 2],
) -> Result<()> {
    let program =
        Program::compile(&[solution.clone(), solution.derivative(Variable::X1), solution.derivative(Variable::X2)]);
    let (mesh, rule) = (&u.space.mesh, accurate_rule(u.space.mesh.triangles.len()));
    let mut tables = ShapeTables::new(u.space.element, rule.clone(), 0.0);
    for triangles in Vec::from_iter(0..mesh.triangles.len()).chunks(64) {
        let points = |&index: &usize| rule.iter().map(move |(at, _)| placement.place(mesh.triangle(index).point(*at)));
        let [value, d1, d2] =
            finite_values(&program, &Vec::from_iter(triangles.iter().flat_map(points)), "macro.solution")?;
        for (k, &index) in triangles.iter().enumerate() {
            let (table, weights) = (tables.get(index, &mesh.triangle(index)), u.on(index));
            for (p, (shapes, &weight)) in (k * rule.len()..).zip(table.shapes.iter().zip(&table.weights)) {
                let exact =
                    Jet { value: value[p], gradient: [d1[p], d2[p]].map(|d| placement.unit * d), hessian: [0.0; 3] };
                error.add_square(weight, Jet::combination(&weights, shapes) - exact);
                whole.add_square(weight, exact);
            }
        }
    }
    Ok(())
}

/// Tries a formula in the middle of every triangle.
pub(super) fn check_finite(formula: &Expression, path: &str, placement: Placement, mesh: &Mesh) -> Result<()> {
    // Off the centroid, where a point singularity is likelier to be.
    let at = [CENTROID[0] + 0.01, CENTROID[1] + 0.02, CENTROID[2] - 0.03];
    let x: Vec<Point> =
        (0..mesh.triangles.len()).map(|index| placement.place(mesh.triangle(index).point(at))).collect();
    finite_values::<1>(&Program::compile(std::slice::from_ref(formula)), &x, path).map(drop)
}
