//! The problem in one dimension: ι²u⁗ − (a u′)′ = f on (0, 1), clamped, beside its homogenized solution.

mod hermite;
mod nodes;
mod period;

use super::cost::Cost;
use super::load::finite_values;
use super::setting::Medium;
use crate::error::{Error, Result, brief};
use crate::flat::Flat;
use crate::formula::{Expression, Program};
use hermite::{Hermite, Sampled, gauss_points, mean};
use nodes::{Nodes, Survey};
use serde::{Deserialize, Serialize};

const MOST_PERIODS: f64 = 4096.0;
const MOST_ELEMENTS: usize = 1 << 19;
/// Enough to draw a smooth curve.
const FEWEST_ELEMENTS: usize = 512;
/// The relative error of the periodic coefficient at which a period counts as resolved.
const RESOLVED: f64 = 1e-5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Line {
    pub medium: Medium,
    /// f, which is read at x2 = 0.
    pub source: Expression,
}

/// The curves are given at the mesh's nodes. A jump's place stands twice, for its left and its right.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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

impl Line {
    fn periods(&self) -> f64 {
        if self.medium.material.depends_on_y() { (1.0 / self.medium.epsilon).max(1.0) } else { 1.0 }
    }

    pub fn cost(&self) -> Cost {
        let periods = self.periods().min(MOST_PERIODS);
        Cost { seconds: 2e-3 + 5e-5 * periods, bytes: 1e6 + 4e4 * periods }
    }

    pub fn solve(&self) -> Result<LineSolution> {
        let (medium, periods) = (&self.medium, self.periods());
        if periods > MOST_PERIODS * (1.0 + 1e-9) {
            return Err(self.too_fine(1.0 / MOST_PERIODS));
        }
        let a = |x: &[f64]| period::coefficient(medium, x.iter().map(|&x| (x, x / medium.epsilon)));
        let program = Program::compile(std::slice::from_ref(&self.source));
        let f = |x: &[f64]| {
            let points: Vec<_> = x.iter().map(|&x| [x, 0.0]).collect();
            finite_values(&program, &points, "macro.source").map(|[values]| values)
        };

        let Resolution { elements, scanned, error } = self.resolution()?;
        let across = |per_period: usize| ((per_period as f64 * periods).ceil() as usize).max(FEWEST_ELEMENTS);
        let (mut survey, load) = (Survey::of(a, across(scanned))?, Survey::of(f, FEWEST_ELEMENTS)?);
        survey.jumps.extend(load.jumps);
        let nodes = Nodes::new(survey, medium.iota, across(elements));
        if nodes.places.len() > MOST_ELEMENTS {
            return Err(self.too_fine(1.1 * nodes.places.len() as f64 / (periods * MOST_ELEMENTS as f64)));
        }

        let points = gauss_points(&nodes.places);
        let effective = period::along(medium, &points, |x| period::effective(medium, x, 2 * elements, scanned))?;
        let (coefficient, source) = (a(&points)?, f(&points)?);
        let [coefficient, effective, source] = [&coefficient, &effective, &source].map(|values| values.as_chunks().0);
        let fine = Hermite::new(&nodes.places, coefficient, nodes.iota)?.clamped(source);
        let homogenized = Hermite::new(&nodes.places, effective, 0.0)?.clamped(source);

        let places = &nodes.places;
        let compliance = |(ends, a): (&[f64], &[f64; 3])| (ends[1] - ends[0]) * mean(a.map(f64::recip));
        let mut line = LineSolution {
            effective: 1.0 / places.windows(2).zip(effective).map(compliance).sum::<f64>(),
            layer: layer(places, coefficient, medium.iota),
            ..LineSolution::default()
        };
        let mut inside = Vec::new();
        for element in 0..places.len() - 1 {
            for end in 0..1 + usize::from(nodes.breaks.binary_search(&(element + 1)).is_ok()) {
                let node = element + end;
                line.x.push(places[node]);
                line.fine.push(fine.values[node]);
                line.homogenized.push(homogenized.values[node]);
                line.fine_slope.push(fine.slopes[element][end]);
                line.homogenized_slope.push(homogenized.slopes[element][end]);
                inside.push(places[node] + 1e-3 * (places[element + 1 - end] - places[node]));
            }
        }
        line.coefficient = Flat(a(&inside)?);
        if !line.fine.iter().chain(line.homogenized.iter()).all(|value| value.is_finite()) {
            return Err(Error::refused("macro.source", "the solution is too large to be finite: choose other units"));
        }
        if error > RESOLVED {
            line.warnings.push(format!(
                "A11 varies too fast within a period for this mesh, so the curves may be off by {error:.0e} of their \
                 size. A larger ε allows a finer mesh."
            ));
        }
        if load.least == 0.0 && load.most == 0.0 {
            line.warnings.push("macro.source is zero along x2 = 0, and so is the solution.".into());
        }
        Ok(line)
    }

    /// Doubles the elements of a period until its effective coefficient settles, or the line would have too many.
    fn resolution(&self) -> Result<Resolution> {
        let affordable = |total: usize| (total as f64 / self.periods()) as usize;
        let scanned = if self.medium.material.may_jump() { affordable(1 << 15).clamp(128, 4096) } else { 32 };
        let effective = |elements| period::effective(&self.medium, 0.5, elements, scanned);
        let (mut elements, mut coarse) = (24, effective(24)?);
        loop {
            let fine = effective(2 * elements)?;
            let error = (coarse / fine - 1.0).abs();
            if error <= RESOLVED || 2 * elements > affordable(MOST_ELEMENTS / 4).min(1024) {
                return Ok(Resolution { elements, scanned, error });
            }
            (elements, coarse) = (2 * elements, fine);
        }
    }

    fn too_fine(&self, fitting: f64) -> Error {
        let (epsilon, fitting) = (brief(self.medium.epsilon), fitting.log2().ceil());
        let message = format!("{epsilon} is too small for the line, which resolves each period: 2^{fitting} would fit");
        Error::refused("epsilon", message)
    }
}

/// For one period.
struct Resolution {
    elements: usize,
    /// The steps of the search for jumps.
    scanned: usize,
    error: f64,
}

fn layer(nodes: &[f64], coefficient: &Sampled, iota: f64) -> f64 {
    let (mut integral, mut width) = (0.0, 0.0);
    for (ends, &a) in nodes.windows(2).zip(coefficient) {
        integral += (ends[1] - ends[0]) * mean(a);
        width = iota / (integral / ends[1]).sqrt();
        if width <= ends[1] {
            break;
        }
    }
    width
}
