//! Materials in three dimensions whose matrices are known: by products, by duality, by Hill's solution, or as neutral.

use super::draw::Draw;
use super::{Case, Family};
use crate::harness::with;
use crate::volumes::{diagonal, volume};
use serde_json::{Value, json};
use twoscale::Tensor;

pub const FAMILIES: [Family; 6] = [
    ("space: products a(y1) b(y2) c(y3), as volumes", products),
    ("space: smooth products", smooth_products),
    ("space: columns of a checkerboard", columns),
    ("space: elastic volumes with one shear modulus", one_shear_modulus),
    ("space: slanted layers, as a formula", slanted_layers),
    ("space: neutral coated and hollow spheres", neutral_spheres),
];

fn exact(problem: Value, truth: Tensor) -> Case<Tensor> {
    Case { problem, truth, doubt: 1e-9 }
}

/// From the harmonic and the arithmetic mean of each factor.
fn of_product(means: [[f64; 2]; 3]) -> Tensor {
    diagonal([0, 1, 2].map(|axis| (0..3).map(|own| means[own][usize::from(own != axis)]).product()))
}

fn two_means(share: f64, k: f64) -> [f64; 2] {
    [1.0 / (share / k + 1.0 - share), share * k + 1.0 - share]
}

fn products(draw: &mut Draw) -> Case<Tensor> {
    let size = [0; 3].map(|_| draw.count(2, 23));
    let (widths, factors) = (size.map(|side| draw.count(1, side - 1)), [0; 3].map(|_| draw.size(0.03, 30.0)));
    let unit = draw.unit();
    let law = |label: usize| (0..3).filter(|axis| label >> axis & 1 == 1).map(|axis| factors[axis]).product::<f64>();
    let label = |place: [usize; 3]| (0..3).map(|axis| usize::from(place[axis] < widths[axis]) << axis).sum();
    let problem = volume(size, label, "A", &Vec::from_iter((0..8).map(|own| json!(unit * law(own)))));
    let changes = json!({
        "material.tiling": draw.one_of(&["repeat", "mirror"]),
        "material.spacing": [1.0, draw.one_of(&[1.0, 0.5]), draw.one_of(&[1.0, 3.0])],
    });
    let means = [0, 1, 2].map(|axis| two_means(widths[axis] as f64 / size[axis] as f64, factors[axis]));
    exact(with(&problem, changes), unit * of_product(means))
}

fn smooth_products(draw: &mut Draw) -> Case<Tensor> {
    let offsets = [0; 3].map(|_| draw.size(1.1, 5.0));
    let factors = [0, 1, 2].map(|axis| format!("({}+sin(2*pi*{}*y{}))", offsets[axis], draw.count(1, 2), axis + 1));
    let truth = of_product(offsets.map(|offset| [(offset * offset - 1.0).sqrt(), offset]));
    exact(json!({ "material": { "A": factors.join("*") } }), truth)
}

fn columns(draw: &mut Draw) -> Case<Tensor> {
    let (k, side, along) = (draw.size(1.5, 1e4), draw.count(1, 12), draw.count(0, 2));
    let size = [0, 1, 2].map(|axis| if axis == along { draw.count(2, 5) } else { 2 * side });
    let label = |place: [usize; 3]| (place[(along + 1) % 3] / side + place[(along + 2) % 3] / side) % 2;
    let truth = diagonal([0, 1, 2].map(|axis| if axis == along { (1.0 + k) / 2.0 } else { k.sqrt() }));
    exact(volume(size, label, "A", &[json!(1), json!(k)]), truth)
}

/// In any geometry, 1/(λ + 2μ) is averaged.
fn one_shear_modulus(draw: &mut Draw) -> Case<Tensor> {
    let (size, stiff, chance) = ([0; 3].map(|_| draw.count(3, 14)), draw.size(1.0, 300.0), draw.between(0.1, 0.9));
    let mut count = 0;
    let label = |_| {
        let own = usize::from(draw.chance(chance));
        count += own;
        own
    };
    let problem = volume(size, label, "C", &[0.5, stiff].map(|lambda| json!({ "lambda": lambda, "mu": 1 })));
    let share = count as f64 / size.iter().product::<usize>() as f64;
    let lambda = 1.0 / (share / (stiff + 2.0) + (1.0 - share) / 2.5) - 2.0;
    exact(problem, Tensor::from_fn(6, |i, j| 2.0 * f64::from(i == j) + lambda * f64::from(i.max(j) < 3)))
}

fn slanted_layers(draw: &mut Draw) -> Case<Tensor> {
    let normal = [draw.count(0, 2) as f64, draw.count(0, 2) as f64 - 1.0, draw.count(1, 2) as f64];
    let (share, k) = (draw.between(0.05, 0.95), draw.size(0.01, 100.0));
    let a = format!("if(mod({}*y1+({})*y2+{}*y3, 1)<{share}, {k}, 1)", normal[0], normal[1], normal[2]);
    let ([harmonic, mean], square) = (two_means(share, k), normal.iter().map(|part| part * part).sum::<f64>());
    let truth =
        Tensor::from_fn(3, |i, j| mean * f64::from(i == j) + (harmonic - mean) * normal[i] * normal[j] / square);
    exact(json!({ "material": { "A": a } }), truth)
}

/// A coated sphere leaves a uniform field alone, in the medium of Hashin and Shtrikman's conductivity.
fn neutral_spheres(draw: &mut Draw) -> Case<Tensor> {
    let (outer, ratio) = (draw.between(0.2, 0.49), draw.between(0.4, 0.9));
    let core = if draw.chance(0.3) { 0.0 } else { draw.size(0.01, 100.0) };
    let polarised = ratio.powi(3) * (core - 1.0) / (core + 2.0);
    let neutral = (1.0 + 2.0 * polarised) / (1.0 - polarised);
    let center = [0; 3].map(|_| draw.between(-0.5, 0.5));
    let sphere = |radius: f64, a: f64| json!({ "shape": "sphere", "center": center, "radius": radius, "A": a });
    let material = json!({ "background": neutral, "shapes": [sphere(outer, 1.0), sphere(ratio * outer, core)] });
    exact(json!({ "material": material }), diagonal([neutral; 3]))
}
