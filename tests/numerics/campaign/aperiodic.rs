//! Media without a period whose matrices are known: by one dimension, by duality, or by Hill's solution.

use super::draw::{Draw, Regime};
use super::families::two_layers;
use super::{Case, Family};
use serde_json::{Value, json};
use std::f64::consts::TAU;
use twoscale::Tensor;
use twoscale::matrix::Matrix;

pub const FAMILIES: [Family; 6] = [
    ("no period: two layers, at any angle", tilted_layers),
    ("no period: random and quasi-periodic layers", irregular_layers),
    ("no period: products a(y1) b(y2)", products),
    ("no period: self-dual checkerboards and islands", two_phases),
    ("no period: log-normal fields", log_normal),
    ("no period: elastic, with one shear modulus", one_shear_modulus),
];

fn material(a: String, draw: &mut Draw) -> Value {
    json!({ "A": a, "periodic": false, "seed": draw.count(0, 1000) })
}

fn classical(material: Value, truth: Matrix) -> Case<Tensor> {
    Case { problem: Regime::Classical.problem(material), truth: truth.into(), doubt: 1e-9 }
}

/// The arguments of a field that is finer or coarser than ε, and may be turned.
fn arguments(draw: &mut Draw) -> String {
    let scale = draw.one_of(&[1.0, 1.0, 1.0, 0.1, 3.0, 20.0]);
    if draw.chance(0.75) {
        return format!("{scale}*y1, {scale}*y2");
    }
    let (sine, cosine) = draw.between(0.0, TAU).sin_cos();
    format!("{scale}*({cosine}*y1+{sine}*y2), {scale}*({cosine}*y2-{sine}*y1)")
}

/// A function of `t`, with its harmonic and its arithmetic mean.
fn profile(t: &str, draw: &mut Draw) -> (String, f64, f64) {
    const ANGLES: usize = 256;
    match draw.count(0, 2) {
        0 => {
            let (share, k) = (draw.between(0.05, 0.95), draw.size(0.02, 50.0));
            (format!("if(random({t}, 0)<{share}, {k}, 1)"), 1.0 / (share / k + 1.0 - share), share * k + 1.0 - share)
        }
        1 => {
            let deviation = draw.between(0.1, 1.2);
            let mean = (deviation * deviation / 2.0).exp();
            (format!("exp({deviation}*noise({t}, 7))"), mean.recip(), mean)
        }
        _ => {
            // The second wave may beat with the first over a hundred periods.
            let frequency = draw.one_of(&[2_f64.sqrt(), 5_f64.sqrt() / 7.0, 1.0 + 0.01 / 3_f64.sqrt()]);
            let offset = draw.size(2.2, 6.0);
            let across = |step: usize| ((offset + (TAU * step as f64 / ANGLES as f64).sin()).powi(2) - 1.0).powf(-0.5);
            let harmonic = ANGLES as f64 / (0..ANGLES).map(across).sum::<f64>();
            (format!("({offset}+sin(2*pi*{t})+sin(2*pi*{frequency}*{t}))"), harmonic, offset)
        }
    }
}

fn tilted_layers(draw: &mut Draw) -> Case<Tensor> {
    let (sine, cosine) = draw.between(0.0, TAU).sin_cos();
    let (share, k, frequency) = (draw.between(0.02, 0.98), draw.contrast(), draw.size(0.1, 10.0));
    let material = material(format!("if(mod({frequency}*({cosine}*y1+{sine}*y2), 1)<{share}, {k}, 1)"), draw);
    let Case { problem, truth, doubt } =
        two_layers([(share, k), (1.0 - share, 1.0)], [cosine, sine], frequency, draw.regime(1.0), material);
    Case { problem, truth: truth.into(), doubt }
}

fn irregular_layers(draw: &mut Draw) -> Case<Tensor> {
    let (a, harmonic, mean) = profile("y2", draw);
    let regime = draw.classical_or_mean();
    let truth = Matrix([[mean, 0.0], [0.0, if regime == Regime::Mean { mean } else { harmonic }]]);
    Case { problem: regime.problem(material(a, draw)), truth: truth.into(), doubt: 1e-9 }
}

fn products(draw: &mut Draw) -> Case<Tensor> {
    let [(a, harmonic_a, mean_a), (b, harmonic_b, mean_b)] = ["y1", "y2"].map(|t| profile(t, draw));
    classical(material(format!("{a}*{b}"), draw), Matrix([[harmonic_a * mean_b, 0.0], [0.0, mean_a * harmonic_b]]))
}

fn two_phases(draw: &mut Draw) -> Case<Tensor> {
    let (k, arguments) = (draw.size(1.5, 100.0), arguments(draw));
    let condition = if draw.chance(0.5) { format!("random({arguments})<0.5") } else { format!("noise({arguments})<0") };
    classical(material(format!("if({condition}, 1, {k})"), draw), k.sqrt() * Matrix::IDENTITY)
}

fn log_normal(draw: &mut Draw) -> Case<Tensor> {
    let (unit, deviation, arguments) = (draw.unit(), draw.between(0.1, 2.0), arguments(draw));
    classical(material(format!("{unit}*exp({deviation}*noise({arguments}))"), draw), unit * Matrix::IDENTITY)
}

/// In any geometry, 1/(λ + 2μ) is averaged.
fn one_shear_modulus(draw: &mut Draw) -> Case<Tensor> {
    let (share, stiff, arguments) = (draw.between(0.1, 0.9), draw.size(1.0, 20.0), arguments(draw));
    let lambda = 1.0 / (share / (stiff + 2.0) + (1.0 - share) / 2.5) - 2.0;
    let stiffness = json!({ "lambda": format!("if(random({arguments})<{share}, {stiff}, 0.5)"), "mu": 1 });
    let truth = Tensor::from_fn(3, |i, j| 2.0 * f64::from(i == j) + lambda * f64::from(i.max(j) < 2));
    Case { problem: json!({ "material": { "C": stiffness, "periodic": false } }), truth, doubt: 1e-9 }
}
