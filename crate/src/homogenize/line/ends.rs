//! The conditions at the line's two ends, and the solution that meets them.

use super::hermite::{Rod, Slope};
use super::span::{Samples, interpolate, mean};
use crate::error::Result;
use crate::fem::quadrature::ALONG_EDGE;
use crate::formula::{Expression, Program, Variable};
use crate::homogenize::load::finite_values;
use crate::homogenize::setting::SideCondition;

#[derive(Clone, Copy)]
pub enum End {
    /// At ι > 0 the slope is clamped too.
    Value { value: f64, slope: f64 },
    /// Of n·(a u′ − ι²u‴), with n outward. There is no bending moment.
    Flux(f64),
}

/// At least one of them has a value.
pub struct Ends([End; 2]);

pub struct Solution {
    /// At the nodes.
    pub values: Vec<f64>,
    pub slopes: Vec<Slope>,
}

const AT_REST: End = End::Value { value: 0.0, slope: 0.0 };

impl Ends {
    /// From the entries of `macro.boundary`, with a warning for each that the line cannot obey.
    pub fn of(sides: &[(String, SideCondition)], iota: f64) -> Result<(Self, Vec<String>)> {
        let named = |name: &str| sides.iter().find(|side| side.0 == name);
        let ruling = ["left", "right"].map(|name| named(name).or(named("rest")));
        let mut ends = [AT_REST; 2];
        for ((end, side), x1) in ends.iter_mut().zip(ruling).zip([0.0, 1.0]) {
            let Some((name, condition)) = side else { continue };
            let at_end = |formula: &Expression, key: &str| {
                let program = Program::compile(std::slice::from_ref(formula));
                finite_values(&program, &[[x1, 0.0]], &format!("macro.boundary.{name}.{key}")).map(|[values]| values[0])
            };
            *end = match condition {
                SideCondition::Flux(flux) => End::Flux(at_end(flux, "flux")?),
                SideCondition::Value(value) => End::Value {
                    value: at_end(value, "value")?,
                    slope: if iota > 0.0 { at_end(&value.derivative(Variable::X1), "value")? } else { 0.0 },
                },
            };
        }

        // A side along the line through which nothing flows is what one dimension assumes.
        let is_obeyed = |(name, condition): &&(String, SideCondition)| {
            let is_insulated = matches!(condition, SideCondition::Flux(flux) if flux.as_constant() == Some(0.0));
            let is_along = ["top", "bottom", "rest"].contains(&name.as_str());
            ruling.iter().flatten().any(|side| side.0 == *name) || is_insulated && is_along
        };
        let ignored = Vec::from_iter(sides.iter().filter(|side| !is_obeyed(side)).map(|side| format!("`{}`", side.0)));
        let mut warnings = Vec::new();
        if !ignored.is_empty() {
            let ignored = ignored.join(", ");
            warnings
                .push(format!("The line has only a left and a right end, so it ignores {ignored} in macro.boundary."));
        }
        if let [End::Flux(_), End::Flux(_)] = ends {
            ends[1] = AT_REST;
            let warning = "macro.boundary gives both ends of the line a flux, which fixes no solution, so the line has \
                           u = 0 at its right end instead.";
            warnings.push(warning.into());
        }
        Ok((Self(ends), warnings))
    }

    /// `source` is f at each element's Gauss points.
    pub fn solve(&self, rod: &Rod, source: &[[f64; 3]]) -> Solution {
        let Self([left, right]) = *self;
        let (drained, total) = drained(rod.widths, source);
        let under = |start: f64| {
            let flux = |element: usize| Samples {
                ends: drained[element].ends.map(|drained| start - drained),
                at_gauss_points: drained[element].at_gauss_points.map(|drained| start - drained),
            };
            let clamped = self.0.map(|end| if let End::Value { slope, .. } = end { Some(slope) } else { None });
            rod.slopes(flux, clamped)
        };
        // The flux q has q′ = −f, so only its value at the left end is to be found.
        let slopes = under(match (left, right) {
            (End::Flux(outward), _) => -outward,
            (_, End::Flux(outward)) => outward + total,
            (End::Value { value: start, .. }, End::Value { value: end, .. }) => {
                (end - start - rod.rise(&under(0.0))) / rod.rise(&rod.under_constant_flux(1.0, [Some(0.0); 2]))
            }
        });

        let rises = rod.widths.iter().zip(&slopes).map(|(width, slope)| width * slope.mean);
        let mut values = vec![0.0; slopes.len() + 1];
        if let End::Value { value, .. } = right {
            values[slopes.len()] = value;
            rises.clone().enumerate().rev().for_each(|(node, rise)| values[node] = values[node + 1] - rise);
        }
        if let End::Value { value, .. } = left {
            values[0] = value;
            let free = slopes.len() - usize::from(matches!(right, End::Value { .. }));
            rises.take(free).enumerate().for_each(|(node, rise)| values[node + 1] = values[node] + rise);
        }
        Solution { values, slopes }
    }
}

/// The integral of f from the left end, on each element and over the whole line.
fn drained(widths: &[f64], source: &[[f64; 3]]) -> (Vec<Samples>, f64) {
    let mut total = 0.0;
    let on_element = |(&width, &f): (&f64, &[f64; 3])| {
        let before = total;
        total += width * mean(f);
        let up_to = |t: f64| before + width * t * mean(ALONG_EDGE.map(|(share, _)| interpolate(f, share * t)));
        Samples { ends: [before, total], at_gauss_points: ALONG_EDGE.map(|(t, _)| up_to(t)) }
    };
    let samples = widths.iter().zip(source).map(on_element).collect();
    (samples, total)
}
