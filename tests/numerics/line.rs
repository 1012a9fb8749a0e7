//! The one-dimensional problem against closed forms.

use crate::harness::{assert_near, assert_refused, check, layered, number, run, with};
use serde_json::{Value, json};
use std::f64::consts::PI;

fn curve(line: &Value, name: &str) -> Vec<f64> {
    line[name].as_array().unwrap().iter().map(number).collect()
}

/// Relative to the exact curve's largest value.
#[track_caller]
fn assert_curve(line: &Value, name: &str, exact: impl Fn(f64) -> f64, tolerance: f64) {
    let exact: Vec<f64> = curve(line, "x").into_iter().map(exact).collect();
    let (got, size) = (curve(line, name), exact.iter().fold(0.0, |most, value| value.abs().max(most)));
    assert!(got.len() == exact.len() && got.len() > 500);
    got.iter().zip(exact).for_each(|(&got, exact)| assert_near(got, exact, tolerance * size));
}

#[check]
fn a_constant_coefficient_has_exponential_layers() {
    for iota in [2.0, 0.1, 1e-3, 1e-6] {
        let line = run("line", &json!({ "material": { "A": 4 }, "epsilon": 0.1, "iota": iota }));
        let width: f64 = iota / 2.0;
        let (decay, rest) = (|x: f64| (-x / width).exp(), -(-1.0 / width).exp_m1());
        let layers = |x: f64| width * (decay(x) + decay(1.0 - x) - 1.0 - decay(1.0)) / rest;
        assert_curve(&line, "fine", |x| (x * (1.0 - x) + layers(x)) / 8.0, 1e-7);
        assert_curve(&line, "fineSlope", |x| (1.0 - 2.0 * x - (decay(x) - decay(1.0 - x)) / rest) / 8.0, 1e-4);
        assert_curve(&line, "homogenized", |x| x * (1.0 - x) / 8.0, 1e-11);
        assert_near(number(&line["layer"]) / width, 1.0, 1e-12);
        assert_near(number(&line["effective"]), 4.0, 1e-9);
    }
}

#[check]
fn a_huge_iota_gives_the_clamped_beam_and_the_mean() {
    let line = run("line", &json!({ "material": { "A": "2+sin(2 pi y1)" }, "epsilon": "2^-9", "iota": 1e6 }));
    assert_curve(&line, "fine", |x| (x * (1.0 - x)).powi(2) / 24e12, 1e-7);
    assert_near(number(&line["effective"]), 2.0, 1e-12);
}

#[check]
fn an_oscillating_coefficient_at_iota_zero() {
    let line = run("line", &json!({ "material": { "A": "1/(2+cos(2 pi y1))" }, "epsilon": "1/8" }));
    let k = 16.0 * PI;
    let exact = |x: f64| x * (1.0 - x) + (0.5 - x) * (k * x).sin() / k + (1.0 - (k * x).cos()) / (k * k);
    assert_curve(&line, "fine", exact, 1e-10);
    assert_curve(&line, "fineSlope", |x| (0.5 - x) * (2.0 + (k * x).cos()), 1e-4);
    assert_curve(&line, "coefficient", |x| 1.0 / (2.0 + (k * x).cos()), 1e-4);
    assert_curve(&line, "homogenizedSlope", |x| 1.0 - 2.0 * x, 1e-10);
    assert_eq!(number(&line["layer"]), 0.0);
}

#[check]
fn jumps_off_any_grid_are_met_exactly() {
    let (epsilon, share) = (0.137, 1.0 / PI);
    let material = json!({ "A": "if(y1 < 1/pi, 1, 50)", "origin": "corner" });
    let line = run("line", &json!({ "material": material, "epsilon": epsilon }));
    // The integral of a function over a, from its antiderivative.
    let integral = |x: f64, antiderivative: fn(f64) -> f64| {
        let up_to = |periods: f64| antiderivative((periods * epsilon).min(x));
        let soft: f64 = (0..8).map(f64::from).map(|period| up_to(period + share) - up_to(period)).sum();
        soft + (antiderivative(x) - soft) / 50.0
    };
    let flux = integral(1.0, |x| x * x / 2.0) / integral(1.0, |x| x);
    assert_curve(&line, "fine", |x| flux * integral(x, |x| x) - integral(x, |x| x * x / 2.0), 1e-9);
    assert_near(number(&line["effective"]), 1.0 / (share + (1.0 - share) / 50.0), 1e-9);
    let (x, a) = (curve(&line, "x"), curve(&line, "coefficient"));
    assert!((1..x.len()).all(|i| (a[i] != a[i - 1]) == (x[i] == x[i - 1])), "each jump is drawn upright");
}

/// In each layer, the slope under a unit flux is 1/a plus a hyperbolic cosine.
#[check]
fn a_laminate_stiffens_with_iota() {
    for ratio in [1e-12, 1e-5, 1e-2, 0.3, 30.0] {
        let problem = json!({ "material": { "A": "if(abs(y1) < 0.15, 1, 9)" }, "gamma": 1, "mu": ratio });
        let resistance = |a: f64, half: f64| 1.0 / (a.sqrt() * (half * a.sqrt() / ratio).tanh());
        let lost = 2.0 * (1.0_f64 - 1.0 / 9.0).powi(2) * ratio / (resistance(1.0, 0.15) + resistance(9.0, 0.35));
        assert_near(number(&run("line", &problem)["effective"]) * (0.3 + 0.7 / 9.0 - lost), 1.0, 2e-6);
    }
}

#[check]
fn the_first_example_has_the_papers_coefficient_and_converges_to_it() {
    let gap = |epsilon: f64| {
        let line = run("line", &with(&layered(), json!({ "epsilon": epsilon })));
        assert_near(number(&line["effective"]), 25.0 / PI, 1e-6);
        let (fine, homogenized) = (curve(&line, "fine"), curve(&line, "homogenized"));
        fine.iter().zip(homogenized).map(|(u, v)| (u - v).abs()).fold(0.0, f64::max)
    };
    assert_near((gap(1.0 / 64.0) / gap(1.0 / 128.0)).log2(), 1.0, 0.1);
}

#[check]
fn the_homogenized_coefficient_follows_x() {
    let line = run("line", &json!({ "material": { "A": "(1+x1)/(2+cos(2 pi y1))" } }));
    assert_curve(&line, "homogenized", |x| 2.0 * (x.ln_1p() / 2_f64.ln() - x), 1e-6);
    assert_near(number(&line["effective"]), 0.5 / 2_f64.ln(), 1e-8);
    let line = run("line", &json!({ "material": { "A": "if(x1 < 0.3, 1, 7)/(2+cos(2 pi y1))" } }));
    assert_near(number(&line["effective"]), 0.5 / (0.3 + 0.1), 1e-8);
}

#[check]
fn a_source_may_jump() {
    let line = run("line", &json!({ "material": { "A": 1 }, "macro": { "source": "x1 > 0.7" } }));
    assert_curve(&line, "fine", |x| 0.045 * x - (x - 0.7).max(0.0).powi(2) / 2.0, 1e-9);
}

#[check]
fn fine_detail_is_resolved_or_reported() {
    let problem = json!({ "material": { "A": "2+sin(46 pi y1)" }, "epsilon": "1/4" });
    let line = run("line", &problem);
    assert_near(number(&line["effective"]), 3_f64.sqrt(), 1e-6);
    assert_eq!(line["warnings"], json!([]));
    let line = run("line", &with(&problem, json!({ "material.A": "1e-8+sin(pi y1)^2" })));
    assert!(line["warnings"][0].as_str().unwrap().contains("too fast"));
    assert_refused("line", &with(&problem, json!({ "epsilon": 1e-9 })), "epsilon", "2^-12 would fit");
    assert_refused("line", &with(&problem, json!({ "macro.source": "sqrt(x1-0.5)" })), "macro.source", "finite");
}
