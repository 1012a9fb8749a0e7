//! `random` and `noise` have the laws that they claim, and a seed picks the same sample everywhere.

use crate::harness::*;
use serde_json::json;
use twoscale::formula::{Expression, Program, Variable};

/// At points so far apart that their values are independent.
fn samples(formula: &str) -> Vec<f64> {
    let y = Vec::from_iter((0..20_000).map(|k| [7.31 * f64::from(k % 200) - 700.0, 5.77 * f64::from(k / 200) - 300.0]));
    let mut values = vec![0.0; y.len()];
    Program::compile(&[Expression::parse(formula).unwrap()]).evaluate(&y, &y, &mut values);
    values
}

/// Within four standard errors.
#[track_caller]
fn assert_mean(formula: &str, wanted: f64) {
    let values = samples(formula);
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
    assert_near(mean, wanted, 4.0 * deviation / count.sqrt());
}

#[check]
fn noise_is_gaussian_with_the_stated_covariance() {
    assert_mean("noise(y1, y2)", 0.0);
    assert_mean("noise(y1, y2)^2", 1.0);
    assert_mean("noise(y1, y2)^4", 3.0);
    assert_mean("noise(y1, y2)*noise(y1+0.6, y2-0.8)", (-1_f64).exp());
    assert_mean("noise(y1, y2)*noise(y1, y2+0.3)", (-0.09_f64).exp());
    assert_mean("noise(y1, y2)*(random(y1, y2)-0.5)", 0.0);
}

#[check]
fn random_is_uniform_and_independent_between_squares() {
    assert_mean("random(y1, y2)", 0.5);
    assert_mean("random(y1, y2)<0.1", 0.1);
    for other in ["y1+1, y2", "y1, y2+1", "y2, y1", "-y1, y2"] {
        assert_mean(&format!("random(y1, y2)*random({other})"), 0.25);
    }
    assert!(samples("random(y1, y2)") == samples("random(floor(y1), floor(y2)+0.999)"));
}

#[check]
fn noise_is_smooth_and_has_its_derivatives() {
    let noise = Expression::parse("noise(2*y1, y1+y2)").unwrap();
    let slope = noise.derivative(Variable::Y1);
    // The second point is on a line of the lattice.
    for y in [[0.3, -4.1], [0.25, 1.25]] {
        for (function, derivative) in [(&noise, &slope), (&slope, &slope.derivative(Variable::Y1))] {
            let [before, after] = [-1e-3, 1e-3].map(|step| function.value(y, [y[0] + step, y[1]]));
            assert_near((after - before) / 2e-3, derivative.value(y, y), 1e-3);
        }
    }
}

#[check]
fn a_seed_picks_the_same_sample_on_every_machine() {
    let value = |formula: &str, seed: u32| {
        effective(&json!({ "material": { "A": format!("9+{formula}"), "seed": seed }, "cell": { "h": "epsilon" } })).0
            [0][0]
            - 9.0
    };
    assert_near(value("random(-3, 12.5)", 1), 0.499264970269488, 1e-13);
    assert_near(value("noise(-3.2, 12.5)", 1), 1.766300139123922, 1e-13);
    assert!((value("noise(-3.2, 12.5)", 2) - value("noise(-3.2, 12.5)", 1)).abs() > 1e-3);
}

#[check]
fn a_parameter_keeps_its_name_and_may_pick_the_seed() {
    let named = json!({ "parameters": { "noise": 2, "random": 3 }, "material": { "A": "noise(1+random)" } });
    assert_near(effective(&named).0[0][0], 8.0, 1e-12);
    let seeded = json!({ "parameters": { "s": 5 }, "material": { "A": "1+random(0, 0)", "seed": "s" } });
    assert!(effective(&seeded) == effective(&with(&seeded, json!({ "material.seed": 5 }))));
    assert_refused("cell", &with(&seeded, json!({ "material.seed": 1.5 })), "material.seed", "whole number");
    assert_refused("cell", &json!({ "material": { "A": "1+noise(y1)^2" } }), "material.A", "two arguments");
}
