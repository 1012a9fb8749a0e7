//! The limit of formula materials against closed forms. Its error estimate must cover the true error, and still be small.

use crate::harness::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2};
use twoscale::matrix::Matrix;

fn classical(a: &str) -> Value {
    json!({ "material": { "A": a } })
}

fn at_ratio(a: &str, ratio: f64) -> Value {
    json!({ "material": { "A": a }, "epsilon": 1, "iota": ratio })
}

fn diagonal(first: f64, second: f64) -> Matrix {
    Matrix([[first, 0.0], [0.0, second]])
}

#[track_caller]
pub fn assert_covered(problem: &Value, exact: Matrix, cap: f64) -> Value {
    let answer = run("limit", problem);
    let (off, error) = (matrix(&answer["effective"]).error_against(exact), number(&answer["error"]));
    assert!(off <= error && error <= cap, "{answer} is {off:e} from {exact:?}, and may claim {cap:e}");
    answer
}

/// With this `normal`, and the coefficients across and along the layers.
fn turned(normal: [f64; 2], across: f64, along: f64) -> Matrix {
    let square = normal[0] * normal[0] + normal[1] * normal[1];
    along * Matrix::IDENTITY + (across - along) / square * Matrix::from_fn(|i, j| normal[i] * normal[j])
}

/// A `fraction` of `a` in a matrix of 1.
fn laminate(normal: [f64; 2], fraction: f64, a: f64) -> Matrix {
    turned(normal, 1.0 / (fraction / a + (1.0 - fraction)), fraction * a + (1.0 - fraction))
}

/// Across equal layers of 1 and 10, from the hyperbolic cosines that solve av − ℓ²v″ = 1 in each.
pub fn across_halves(ratio: f64) -> f64 {
    let stiffness = |a: f64| a.sqrt() / ratio * (a.sqrt() / ratio / 4.0).tanh();
    let slope = 0.9 / (1.0 / stiffness(1.0) + 1.0 / stiffness(10.0));
    1.0 / (0.55 - 2.0 * 0.9 * ratio * ratio * slope)
}

/// Discs on a square lattice, by Perrins, McKenzie and McPhedran (1979). Good to 1e-6 below a fraction of 0.3.
fn discs(fraction: f64, a: f64) -> Matrix {
    let (t, f4) = ((1.0 + a) / (1.0 - a), fraction.powi(4));
    let below = t + fraction - 0.305827 * f4 * t / (t * t - 1.402958 * f4 * f4) - 0.013362 * f4 * f4 / t;
    (1.0 - 2.0 * fraction / below) * Matrix::IDENTITY
}

#[check]
fn the_first_example_has_its_published_limit() {
    assert_covered(&layered(), diagonal(25.0 / PI, (4.0 * PI * PI - 1.0).sqrt()), 1e-8);
}

#[check]
fn gamma_picks_the_regime() {
    let problem = json!({ "material": { "A": "2+sin(2*pi*y2)" }, "epsilon": 0.25 });
    let balanced = matrix(&run("limit", &at_ratio("2+sin(2*pi*y2)", 0.25))["effective"]);
    assert_covered(&with(&problem, json!({ "gamma": 0.5 })), diagonal(2.0, 2.0), 1e-8);
    let answer = assert_covered(&with(&problem, json!({ "gamma": 2 })), diagonal(2.0, 3_f64.sqrt()), 1e-8);
    assert_close(matrix(&answer["periodic"]), balanced, 1e-12);
    assert!(3_f64.sqrt() + 0.1 < balanced.0[1][1] && balanced.0[1][1] < 1.99);
}

#[check]
fn smooth_materials_reach_eight_digits() {
    // A shift by half a period turns A into 1/A, so Ā is its own dual.
    assert_covered(&classical("exp(3*sin(2*pi*y1)*sin(2*pi*y2))"), Matrix::IDENTITY, 1e-8);
    assert_covered(&classical("2+cos(2*pi*(y1+2*y2))"), turned([1.0, 2.0], 3_f64.sqrt(), 2.0), 1e-8);
    assert_covered(&classical("1e-30*(1.001+sin(2*pi*y1))"), 1e-30 * diagonal(0.002001_f64.sqrt(), 1.001), 1e-8);
    // Every small grid sees a constant here.
    assert_covered(&classical("2+cos(2*pi*64*y1)"), diagonal(3_f64.sqrt(), 2.0), 1e-8);
}

#[check]
fn a_narrow_barrier_is_not_missed() {
    let answer = run("limit", &classical("1/(1+1000*exp(-1e8*(y1-0.2)^2))"));
    assert_near(matrix(&answer["effective"]).0[0][0], 1.0 / (1.0 + 0.1 * PI.sqrt()), 1e-8);
    assert_covered(&classical("if((y2-0.31)^2<1e-10, 1e-6, 1)"), laminate([0.0, 1.0], 2e-5, 1e-6), 1e-9);
    assert_covered(&classical("if(mod(y1-y2+0.2, 1)<0.001, 0.001, 1)"), laminate([1.0, -1.0], 0.001, 0.001), 1e-8);
}

#[check]
fn every_method_agrees_on_layers_that_are_not_symmetric() {
    let a =
        |more: &str| json!([[format!("3+sin(2*pi*y1){more}"), "2*cos(2*pi*y1)+sin(2*pi*y1)"], ["1-sin(2*pi*y1)", 4]]);
    for iota in [0.0, 0.1] {
        let problem = |more| json!({ "material": { "A": a(more) }, "epsilon": 1, "iota": iota });
        let cell = effective(&with(&problem(""), json!({ "cell.h": "1/32" })));
        let fourier = matrix(&run("limit", &problem(""))["effective"]);
        assert_close(fourier, cell, 1e-3);
        // Terms that add nothing, but lead to exact layers and to meshes.
        assert_covered(&problem("+0*(y1<0)"), fourier, 1e-8);
        assert_covered(&problem("+0*(y2<0)"), fourier, 1e-3);
    }
}

#[check]
fn laminates_and_their_means_are_exact() {
    for (a, fraction) in [("y1<0", 0.5), ("y1>1/6", 1.0 / 3.0), ("floor(5*y1+2.5)==3", 0.2), ("abs(y1)<1/pi", 2.0 / PI)]
    {
        let problem = classical(&format!("if({a}, 1e6, 1)"));
        let exact = laminate([1.0, 0.0], fraction, 1e6);
        assert_close(matrix(&assert_covered(&problem, exact, 1e-10)["effective"]).inverse(), exact.inverse(), 1e-10);
        assert_covered(&with(&problem, json!({ "gamma": 0.5 })), exact.0[1][1] * Matrix::IDENTITY, 1e-10);
    }
    for ratio in [1e-6, 0.05, 3.0] {
        assert_covered(&at_ratio("if(y2<0, 1, 10)", ratio), diagonal(5.5, across_halves(ratio)), 1e-10);
    }
}

#[check]
fn slanted_layers_are_covered_at_any_ratio() {
    assert_covered(&classical("if(mod(y1+2*y2, 1)<0.3, 10, 1)"), laminate([1.0, 2.0], 0.3, 10.0), 1e-8);
    for ratio in [1e-4, 0.05] {
        let exact = turned([1.0, 1.0], across_halves(ratio), 5.5);
        assert_covered(&at_ratio("if(mod(y1+y2, 1)<0.5, 1, 10)", ratio / SQRT_2), exact, 1e-3);
    }
}

#[check]
fn kinks_and_corners_are_covered() {
    assert_covered(&classical("(1+abs(y1))*(1+abs(y2))"), 0.625 / 1.5_f64.ln() * Matrix::IDENTITY, 1e-6);
    for a in [1e-6_f64, 10.0] {
        let obnosov = ((1.0 + 3.0 * a) / (3.0 + a)).sqrt() * Matrix::IDENTITY;
        assert_covered(&classical(&format!("if(max(abs(y1-0.13), abs(y2))<1/4, {a}, 1)")), obnosov, 1e-4);
    }
}

#[check]
fn curved_jumps_are_covered() {
    assert_covered(&classical("if(sqrt((y1-0.11)^2+(y2+0.07)^2)<0.3, 1e6, 1)"), discs(0.09 * PI, 1e6), 1e-3);
    assert_covered(&classical("if((y1-0.21)^2+(y2-0.1)^2<0.003^2, 100, 1)"), discs(9e-6 * PI, 100.0), 1e-5);
    let mean = run("limit", &with(&classical("if(y1^2+y2^2<0.09, 10, 1)"), json!({ "gamma": 0.5, "mu": 1e9 })));
    assert_close(matrix(&mean["effective"]), (1.0 + 0.81 * PI) * Matrix::IDENTITY, 1e-9);
}

#[check]
fn a_hopeless_checkerboard_is_covered_and_draws_a_warning() {
    let answer = assert_covered(&classical("if(y1*y2>0, 400, 1)"), 20.0 * Matrix::IDENTITY, 1.0);
    assert!(answer["warnings"].to_string().contains("known only to"));
}

#[check]
fn the_size_effect_runs_from_the_classical_matrix_to_the_mean() {
    let answer = run("size-effect", &at_ratio("1e8*if(y1<0, 1, 10)", 700.0));
    let across = |value: &Value| matrix(value).0[0][0] / 1e8;
    let (ratios, curve) = (answer["ratios"].as_array().unwrap(), answer["periodic"].as_array().unwrap());
    assert_near(number(&ratios[ratios.len() - 1]) / number(&ratios[0]), 1e6, 1e-3);
    for (ratio, periodic) in ratios.iter().zip(curve) {
        assert_near(across(periodic), across_halves(number(ratio) / 1e4), 1e-9);
    }
    assert_near(across(&answer["current"]["periodic"]), across_halves(0.07), 1e-9);
    assert_near(across(&answer["classical"]), 20.0 / 11.0, 1e-12);
    assert_near(across(&answer["mean"]), 5.5, 1e-12);
    assert_near(across(&curve[0]), 20.0 / 11.0, 1e-3);
    assert_near(across(&curve[curve.len() - 1]), 5.5, 1e-3);
}
