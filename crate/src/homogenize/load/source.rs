//! The source f: given, or derived from a chosen solution ū.
//!
//! A derived source −div(Ā∇ū) is used in the weak form (Ā∇ū, ∇z), so Ā is never differentiated.

use crate::element::{ElementKind, MOST_SHAPES};
use crate::error::{Error, Result, brief};
use crate::fem::Space;
use crate::formula::{Expression, Program, Variable};
use crate::matrix::Matrix;
use crate::mesh::{Locator, Mesh, Placement, Point};
use crate::physics::Physics;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Source {
    Given(Expression),
    Derived {
        solution: Expression,
        limit: LimitField,
    },
    /// One component's derived source, to which each component of ū adds a term.
    Sum(Vec<Source>),
}

/// Ā over the domain.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum LimitField {
    /// By rows.
    Formulas([Expression; 4]),
    /// Quadratic on each triangle, with `values` at the sites of P2.
    Interpolated { mesh: Arc<Mesh>, placement: Placement, values: Vec<Matrix> },
}

/// The load at a point is `source`·z + `flux`·∇z.
#[derive(Clone, Copy, Debug, Default)]
pub struct Density {
    pub source: f64,
    pub flux: Point,
}

impl Source {
    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Given(source) if source.as_constant().is_some())
    }

    /// For each component, the source that makes `solutions` the components of u. `limit` gives the field of some
    /// entries of the coefficient, each with a factor.
    pub(crate) fn derived(
        physics: Physics,
        solutions: &[Expression],
        limit: impl Fn([Term; 4]) -> LimitField,
    ) -> Vec<Self> {
        let of_component = |component: usize| {
            let term = |(other, solution): (usize, &Expression)| {
                let entries = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(axis, other_axis)| {
                    let (row, factor) = physics.strain_entry(component, axis);
                    let (column, other_factor) = physics.strain_entry(other, other_axis);
                    Term { row, column, factor: factor * other_factor }
                });
                Self::Derived { solution: solution.clone(), limit: limit(entries) }
            };
            Self::Sum(solutions.iter().enumerate().map(term).collect())
        };
        (0..solutions.len()).map(of_component).collect()
    }

    pub fn sampler(&self) -> SourceSampler<'_> {
        SourceSampler(self.term_samplers())
    }

    fn term_samplers(&self) -> Vec<TermSampler<'_>> {
        match self {
            Self::Sum(terms) => terms.iter().flat_map(Self::term_samplers).collect(),
            Self::Given(source) => {
                vec![TermSampler { program: Program::compile(std::slice::from_ref(source)), limit: None }]
            }
            Self::Derived { solution, limit } => {
                let program = Program::compile(&[Variable::X1, Variable::X2].map(|x| solution.derivative(x)));
                let limit = match limit {
                    LimitField::Formulas(entries) => LimitSampler::Formulas(Program::compile(entries)),
                    LimitField::Interpolated { mesh, placement, values } => {
                        let space = Space::new(mesh.clone(), ElementKind::P2);
                        LimitSampler::Interpolated { locator: Locator::new(mesh), space, placement, values }
                    }
                };
                vec![TermSampler { program, limit: Some(limit) }]
            }
        }
    }
}

/// An entry of a coefficient, times a factor.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub row: usize,
    pub column: usize,
    pub factor: f64,
}

pub struct SourceSampler<'a>(Vec<TermSampler<'a>>);

struct TermSampler<'a> {
    /// f, or with a limit ∇ū.
    program: Program,
    limit: Option<LimitSampler<'a>>,
}

enum LimitSampler<'a> {
    Formulas(Program),
    Interpolated { locator: Locator<'a>, space: Space, placement: &'a Placement, values: &'a [Matrix] },
}

impl SourceSampler<'_> {
    pub fn at(&self, x: &[Point]) -> Result<Vec<Density>> {
        let mut sums = vec![Density::default(); x.len()];
        for term in &self.0 {
            for (sum, density) in sums.iter_mut().zip(term.at(x)?) {
                sum.source += density.source;
                (0..2).for_each(|axis| sum.flux[axis] += density.flux[axis]);
            }
        }
        Ok(sums)
    }
}

impl TermSampler<'_> {
    fn at(&self, x: &[Point]) -> Result<Vec<Density>> {
        let Some(limit) = &self.limit else {
            let [values] = finite_values(&self.program, x, "macro.source")?;
            return Ok(values.into_iter().map(|source| Density { source, flux: [0.0; 2] }).collect());
        };
        let [first, second] = finite_values(&self.program, x, "macro.solution")?;
        let density = |(p, limit): (usize, Matrix)| Density { source: 0.0, flux: limit.apply([first[p], second[p]]) };
        Ok(limit.at(x)?.into_iter().enumerate().map(density).collect())
    }
}

impl LimitSampler<'_> {
    fn at(&self, x: &[Point]) -> Result<Vec<Matrix>> {
        match self {
            Self::Formulas(program) => {
                let entries: [_; 4] = finite_values(program, x, "material.effective")?;
                Ok((0..x.len()).map(|p| Matrix::from_entries(entries.each_ref().map(|entry| entry[p]))).collect())
            }
            Self::Interpolated { locator, space, placement, values } => {
                let interpolate = |&x: &Point| {
                    let (triangle, at) = locator.nearest(placement.in_mesh(x))?;
                    let shapes = space.element.shapes(&space.mesh.triangle(triangle), at);
                    let nodes: [u32; MOST_SHAPES] = space.unknowns_of(triangle);
                    Ok(shapes.iter().zip(nodes).map(|(shape, node)| shape.value * values[node as usize]).sum())
                };
                x.iter().map(interpolate).collect()
            }
        }
    }
}

/// The values of `N` formulas in x. The field at `path` is refused if one is not finite.
pub fn finite_values<const N: usize>(program: &Program, x: &[Point], path: &str) -> Result<[Vec<f64>; N]> {
    let mut values = vec![0.0; N * x.len()];
    program.evaluate(x, x, &mut values);
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        let [x1, x2] = x[index % x.len()].map(brief);
        return Err(Error::refused(path, format!("must be finite, but is not at x = ({x1}, {x2})")));
    }
    Ok(std::array::from_fn(|k| values[k * x.len()..][..x.len()].to_vec()))
}
