//! The problem in one dimension: ι²u⁗ − (a u′)′ = f on (0, 1), beside its homogenized solution.

mod ends;
mod explained;
mod hermite;
mod layers;
mod nodes;
mod period;
mod scan;
mod span;
mod track;

pub use explained::{Curve, ExplainedLine};

use super::cost::Cost;
use super::load::finite_values;
use super::setting::{Medium, SideCondition};
use crate::error::{Error, Result};
use crate::flat::Flat;
use crate::formula::{Expression, Program};
use ends::{Ends, Solution};
use hermite::Rod;
use nodes::{FEWEST_ELEMENTS, LineMesh, MOST_PERIODS};
use period::Effective;
use serde::{Deserialize, Serialize};
use span::{Samples, Site, Span, jumps, mean};
use track::{BLUR, Coefficient};

/// The relative error up to which the data count as resolved.
const RESOLVED: f64 = 1e-5;
/// The same for ā without a period.
const SAMPLED: f64 = 1e-3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Line {
    pub medium: Medium,
    /// f, which is read at x2 = 0.
    pub source: Expression,
}

/// The curves are given at the mesh's nodes. A jump's place stands twice, for its left and its right.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct LineSolution {
    pub x: Flat<f64>,
    pub coefficient: Flat<f64>,
    pub fine: Flat<f64>,
    pub homogenized: Flat<f64>,
    pub fine_slope: Flat<f64>,
    pub homogenized_slope: Flat<f64>,
    /// The periodic coefficient at this ι/ε. If it depends on x, its harmonic mean over the line.
    pub effective: f64,
    /// The width of the boundary layer at x = 0: ι/√a, with a averaged over that width.
    pub layer: f64,
    pub warnings: Vec<String>,
}

/// A line's solution, with what it was found from.
struct Solved<'a> {
    line: LineSolution,
    mesh: LineMesh<'a>,
    ends: Ends,
    /// f at each element's Gauss points.
    source: Vec<[f64; 3]>,
    /// ā on each element.
    averaged: Vec<Samples>,
}

impl Line {
    pub fn cost(&self) -> Cost {
        let periods = nodes::scale(&self.medium).recip().clamp(1.0, MOST_PERIODS);
        Cost { seconds: 2e-3 + 5e-5 * periods, bytes: 1e6 + 4e4 * periods }
    }

    /// With both ends clamped at zero.
    pub fn solve(&self) -> Result<LineSolution> {
        self.solve_between(&[])
    }

    /// With the ends that these entries of `macro.boundary` give.
    pub(crate) fn solve_between(&self, sides: &[(String, SideCondition)]) -> Result<LineSolution> {
        Ok(self.solved(&Coefficient::of(&self.medium.material), sides)?.line)
    }

    /// The same, with the curves that explain it. The coarse mesh among them has this `width`.
    pub(crate) fn explain(&self, sides: &[(String, SideCondition)], width: f64) -> Result<ExplainedLine> {
        let coefficient = Coefficient::of(&self.medium.material);
        explained::explain(self.solved(&coefficient, sides)?, &coefficient, self.medium.ratio(), width)
    }

    fn solved<'a>(&self, coefficient: &'a Coefficient, sides: &[(String, SideCondition)]) -> Result<Solved<'a>> {
        let medium = &self.medium;
        nodes::check(medium)?;
        let (ends, mut warnings) = Ends::of(sides, medium.iota)?;
        let effective = Effective::new(coefficient, medium.ratio())?;
        let (mut cuts, source_doubt) = self.source_nodes();
        cuts.extend(effective.nodes());
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier <= BLUR / 2.0);
        let mesh = LineMesh::new(medium, coefficient, &cuts)?;

        let x = |site: &Site| mesh.track.x(site.period, site.y);
        let points = Vec::from_iter(mesh.spans.iter().flat_map(Span::gauss_sites).map(|site| [x(&site), 0.0]));
        let [source] = finite_values(&Program::compile(std::slice::from_ref(&self.source)), &points, "macro.source")?;
        let averaged = effective.along(&mesh)?;
        let fine = Rod { widths: &mesh.widths, coefficients: &mesh.coefficients, iota: mesh.iota };
        let homogenized = Rod { coefficients: &averaged, iota: 0.0, ..fine };
        let [fine, smooth] = [&fine, &homogenized].map(|rod| ends.solve(rod, source.as_chunks().0));
        let curves = curves(&mesh, &fine, &smooth);
        if !curves.fine.iter().chain(curves.homogenized.iter()).all(|value| value.is_finite()) {
            let path = if source.iter().all(|&f| f == 0.0) { "macro.boundary" } else { "macro.source" };
            return Err(Error::refused(path, "the solution is too large to be finite: choose other units"));
        }

        warnings.extend(unresolved(mesh.error, effective.error));
        if effective.scatter > SAMPLED {
            let scatter = effective.scatter;
            warnings
                .push(format!("The medium has no period, so `effective` is a mean that is known to {scatter:.0e}."));
        }
        if source_doubt > RESOLVED {
            warnings.push("macro.source varies too fast for the line's mesh, so the curves may be off.".into());
        }
        if source.iter().chain(&fine.values).all(|&value| value == 0.0) {
            warnings.push("macro.source is zero along x2 = 0, and so is the solution.".into());
        }
        let line = LineSolution {
            effective: homogenized.periodic_coefficient(),
            layer: layer(&mesh, medium.iota),
            warnings,
            ..curves
        };
        Ok(Solved { line, mesh, ends, source: source.as_chunks().0.to_vec(), averaged })
    }

    /// The places at which f needs a node, and the relative change of f that may yet hide between them.
    fn source_nodes(&self) -> (Vec<f64>, f64) {
        const PATCHES: usize = 40_000;
        /// Three samples show the shape of f between two stations, and this many elements integrate it well.
        const PARTS: f64 = 4.0;
        let scan = scan::along_x1(&self.source, 0.0, PATCHES);
        let stretches = Span::between(0.0, 1.0).cut_at(scan.stations);
        let is_short = |span: &Span| span.width() > BLUR && span.width() < PARTS / FEWEST_ELEMENTS;
        let parts = stretches.flat_map(|span| span.divided(if is_short(&span) { span.width() / PARTS } else { 1.0 }));
        (parts.map(|span| span.from).collect(), scan.doubt)
    }
}

/// Of the errors of the line's mesh and of ā.
fn unresolved(of_mesh: f64, of_effective: f64) -> Option<String> {
    let error = of_mesh.max(of_effective);
    let amount = if error < 0.5 { format!("off by {error:.0e} of their size") } else { "far off".into() };
    let start = "A11 varies too fast for this mesh, or has too thin a layer, so";
    if of_effective > RESOLVED {
        Some(format!("{start} the curves and `effective` may be {amount}."))
    } else if of_mesh > RESOLVED {
        Some(format!("{start} the curves may be {amount}. A larger ε allows a finer mesh."))
    } else {
        None
    }
}

/// The places at which curves are given, each as an element and one of its ends. A jump has both its sides.
fn node_ends(mesh: &LineMesh) -> impl Iterator<Item = (usize, usize)> {
    let sides = |element: usize| {
        let is_jump = element > 0 && jumps(&mesh.coefficients[element - 1], &mesh.coefficients[element]);
        is_jump.then(|| (element - 1, 1)).into_iter().chain([(element, 0)])
    };
    (0..mesh.spans.len()).flat_map(sides).chain([(mesh.spans.len() - 1, 1)])
}

fn curves(mesh: &LineMesh, fine: &Solution, homogenized: &Solution) -> LineSolution {
    let mut line = LineSolution::default();
    for (element, end) in node_ends(mesh) {
        let node = element + end;
        line.x.push(mesh.spans.get(node).map_or(1.0, |span| mesh.track.x(span.period, span.from)));
        line.coefficient.push(mesh.coefficients[element].ends[end]);
        line.fine.push(fine.values[node]);
        line.homogenized.push(homogenized.values[node]);
        line.fine_slope.push(fine.slopes[element].ends[end]);
        line.homogenized_slope.push(homogenized.slopes[element].ends[end]);
    }
    line
}

fn layer(mesh: &LineMesh, iota: f64) -> f64 {
    let (mut depth, mut integral, mut layer) = (0.0, 0.0, 0.0);
    for (width, a) in mesh.widths.iter().zip(&mesh.coefficients) {
        depth += width;
        integral += width * mean(a.at_gauss_points);
        layer = iota / (integral / depth).sqrt();
        if layer <= depth {
            break;
        }
    }
    layer
}
