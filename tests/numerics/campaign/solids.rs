//! Elastic and porous materials whose matrices are known in closed form.

use super::board::{Board, Form};
use super::draw::{Draw, Regime};
use super::{Case, Family};
use serde_json::{Value, json};
use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};
use twoscale::Tensor;
use twoscale::matrix::Matrix;

pub const FAMILIES: [Family; 9] = [
    ("elastic: two layers, as a formula", slanted_layers),
    ("elastic: two layers, as shapes, an image or a mesh", straight_layers),
    ("elastic: layers of anisotropic phases, also in three dimensions", anisotropic_layers),
    ("elastic: smooth ridges", ridges),
    ("elastic: one shear modulus, in rectangles", one_shear_modulus_in_rectangles),
    ("elastic: one shear modulus, in curved shapes and waves", one_shear_modulus_in_curves),
    ("voids: slanted slots with islands, in both physics", slots),
    ("voids: square holes", square_holes),
    ("voids: neutral hollow discs", hollow_discs),
];

/// The truths take differences, which lose digits with the contrast.
const ROUNDING: f64 = 1e-9;
const FORMS: [Form; 4] = [Form::Formula, Form::Shapes, Form::Image, Form::Mesh];

/// An isotropic solid in plane strain, by Lamé's moduli.
#[derive(Clone, Copy)]
struct Solid {
    lambda: f64,
    mu: f64,
}

impl Solid {
    /// One in five is nearly incompressible, and some have a negative Poisson's ratio.
    fn draw(mu: f64, draw: &mut Draw) -> Self {
        let nu = if draw.chance(0.2) { 0.5 - draw.size(1e-4, 1e-2) } else { draw.between(-0.5, 0.45) };
        Self { lambda: 2.0 * mu * nu / (1.0 - 2.0 * nu), mu }
    }

    fn json(self) -> Value {
        json!({ "lambda": self.lambda, "mu": self.mu })
    }

    fn mandel(self) -> Tensor {
        Tensor::from_fn(3, |i, j| self.lambda * f64::from(i < 2 && j < 2) + 2.0 * self.mu * f64::from(i == j))
    }

    fn longitudinal(self) -> f64 {
        self.lambda + 2.0 * self.mu
    }
}

fn two_solids(draw: &mut Draw) -> [Solid; 2] {
    let unit = draw.unit();
    let most = if draw.chance(0.6) { 30.0 } else { 1e4 };
    [unit * draw.size(1.0 / most, most), unit].map(|mu| Solid::draw(mu, draw))
}

/// `if(condition, first, second)`, in each number of two laws of the same form.
fn choosing(condition: &str, first: &Value, second: &Value) -> Value {
    match first {
        Value::Object(keys) => {
            keys.iter().map(|(key, own)| (key.clone(), choosing(condition, own, &second[key]))).collect()
        }
        Value::Array(items) => items.iter().enumerate().map(|(k, own)| choosing(condition, own, &second[k])).collect(),
        _ => json!(format!("if({condition}, {first}, {second})")),
    }
}

fn label(phase: usize) -> Matrix {
    (1.0 + phase as f64) * Matrix::IDENTITY
}

/// A board's material, with `laws` under `key` in the places of the two labels.
fn with_laws(mut material: Value, key: &str, laws: &[Value; 2]) -> Value {
    let law = |label: &Value| laws[usize::from(label[0][0] != 1.0)].clone();
    if let Some(formula) = material["A"].as_str() {
        return json!({ key: choosing(&format!("{formula} < 1.5"), &laws[0], &laws[1]) });
    }
    if material.get("background").is_some() {
        material["background"] = json!({ key: law(&material["background"]) });
    }
    for list in ["shapes", "phases"] {
        for entry in material.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten() {
            let label = entry.as_object_mut().unwrap().remove("A").unwrap();
            entry[key] = law(&label);
        }
    }
    material
}

/// A stiffness that is given in the frame of `normal`, in the frame of the axes.
fn turned(stiffness: Tensor, [p, q]: [f64; 2]) -> Tensor {
    let [c, s] = [p, q].map(|part| part / p.hypot(q));
    let rows = [
        [c * c, s * s, SQRT_2 * c * s],
        [s * s, c * c, -SQRT_2 * c * s],
        [-SQRT_2 * c * s, SQRT_2 * c * s, c * c - s * s],
    ];
    let rotation = Tensor::from_fn(3, |i, j| rows[i][j]);
    rotation.transpose() * stiffness * rotation
}

/// Of two layers, each with its share, that repeat `frequency` times a period along `normal`.
///
/// Backus's averages give the classical matrix. With a higher term, each of the two strains that differ between the
/// layers solves v − ι²v″ = its classical value, which gives hyperbolic cosines.
fn two_layers(layers: [(f64, Solid); 2], normal: [f64; 2], frequency: f64, regime: Regime) -> Tensor {
    let mean = |of: &dyn Fn(Solid) -> f64| layers.iter().map(|&(share, solid)| share * of(solid)).sum::<f64>();
    let difference = |of: &dyn Fn(Solid) -> f64| of(layers[0].1) - of(layers[1].1);
    let depth = match regime {
        Regime::Mean => return layers.iter().map(|(share, solid)| *share * solid.mandel()).sum(),
        Regime::Classical => 0.0,
        Regime::Balanced(ratio) => frequency * ratio,
    };
    // The two layers' boundary layers are springs in series.
    let spring = |modulus: &dyn Fn(Solid) -> f64| {
        layers
            .iter()
            .map(|&(share, solid)| (2.0 * modulus(solid) * depth * (share / depth / 2.0).tanh()).recip())
            .sum::<f64>()
            .recip()
    };
    let compliance = |solid: Solid| solid.longitudinal().recip();
    let coupling = |solid: Solid| solid.lambda / solid.longitudinal();
    let across = spring(&Solid::longitudinal);
    let normal_compliance = mean(&compliance) - across * difference(&compliance).powi(2);
    let mean_coupling = mean(&coupling) - across * difference(&compliance) * difference(&coupling);
    let along = mean(&|solid| 2.0 * solid.mu * (1.0 + coupling(solid))) + across * difference(&coupling).powi(2);
    let shear =
        mean(&|solid| solid.mu.recip()) - spring(&|solid| solid.mu) * difference(&|solid| solid.mu.recip()).powi(2);
    let [c11, c12] = [1.0, mean_coupling].map(|numerator| numerator / normal_compliance);
    let rows = [[c11, c12, 0.0], [c12, along + mean_coupling * c12, 0.0], [0.0, 0.0, 2.0 / shear]];
    turned(Tensor::from_fn(3, |i, j| rows[i][j]), normal)
}

/// Half of them are disguised, so that they are not taken for layers.
fn slanted_condition(normal: [f64; 2], share: f64, draw: &mut Draw) -> String {
    let disguise = if draw.chance(0.5) { "+0*y1*y2" } else { "" };
    format!("mod(({})*y1+({})*y2+{}{disguise}, 1) < {share:e}", normal[0], normal[1], draw.between(0.0, 1.0))
}

fn slanted_layers(draw: &mut Draw) -> Case<Tensor> {
    let normal = draw.normal();
    let share = if draw.chance(0.6) { draw.between(0.1, 0.9) } else { draw.size(1e-5, 0.1) };
    let [first, second] = two_solids(draw);
    let material = json!({ "C": choosing(&slanted_condition(normal, share, draw), &first.json(), &second.json()) });
    let regime = draw.regime(1.0);
    let truth = two_layers([(share, first), (1.0 - share, second)], normal, normal[0].hypot(normal[1]), regime);
    Case { problem: regime.problem(material), truth, doubt: ROUNDING }
}

/// A board of two layers, with the first one's share and their normal.
fn stripes(draw: &mut Draw) -> (Board, f64, [f64; 2]) {
    let pixels = draw.count(2, 90);
    let first = draw.count(1, pixels - 1);
    let mut lines = [vec![0, first, pixels], vec![0, draw.count(2, 40)]];
    let mut normal = [1.0, 0.0];
    if draw.chance(0.5) {
        lines.reverse();
        normal.reverse();
    }
    (Board { lines, values: vec![label(0), label(1)] }, first as f64 / pixels as f64, normal)
}

fn straight_layers(draw: &mut Draw) -> Case<Tensor> {
    let (board, share, normal) = stripes(draw);
    let solids = two_solids(draw);
    let material = with_laws(board.material(draw.one_of(&FORMS[1..]), draw), "C", &solids.map(Solid::json));
    let regime = draw.regime(1.0);
    let truth = two_layers([(share, solids[0]), (1.0 - share, solids[1])], normal, 1.0, regime);
    Case { problem: regime.problem(material), truth, doubt: ROUNDING }
}

fn anisotropic_layers(draw: &mut Draw) -> Case<Tensor> {
    let (board, share, normal) = stripes(draw);
    let dimension = draw.count(2, 3);
    let size = dimension * (dimension + 1) / 2;
    let identity = Tensor::from_fn(size, |i, j| f64::from(i == j));
    let phases = [draw.size(1e-2, 1e2), 1.0].map(|scale| {
        let root = Tensor::from_fn(size, |_, _| draw.between(-1.0, 1.0));
        scale * (root.transpose() * root + 0.1 * identity)
    });
    let factor = |entry: usize| if entry < dimension { 1.0 } else { FRAC_1_SQRT_2 };
    let in_voigt = phases.map(|own| {
        json!(Tensor::from_fn(size, |i, j| factor(i.min(j)) * factor(i.max(j)) * own[(i.min(j), i.max(j))]))
    });
    let material = with_laws(board.material(draw.one_of(&FORMS), draw), "C", &in_voigt);

    // The strains that may jump are those with an index along the normal.
    let axis = usize::from(normal[1] == 1.0);
    let may_jump = |entry: usize| entry == axis || entry == size - 1 || dimension == 3 && entry == 4 - axis;
    let jumps = Tensor::from_fn(size, |i, j| f64::from(i == j && may_jump(i)));
    let inverse_across = |own: Tensor| jumps * (jumps * own * jumps + identity - jumps).inverse() * jumps;
    let mean = |of: &dyn Fn(Tensor) -> Tensor| share * of(phases[0]) + (1.0 - share) * of(phases[1]);
    let coupling = mean(&|own| own * inverse_across(own));
    let relaxed = mean(&|own| own - own * inverse_across(own) * own);
    let truth = relaxed + coupling * inverse_across(mean(&inverse_across)) * coupling.transpose();
    Case { problem: json!({ "material": material, "dimension": dimension }), truth, doubt: ROUNDING }
}

/// Both moduli are 1/(1 + b cos) times a solid's. That factor has the mean 1/√(1 − b²), and its reciprocal the mean 1.
fn ridges(draw: &mut Draw) -> Case<Tensor> {
    let normal @ [p, q] = draw.normal();
    let solid = Solid::draw(draw.unit(), draw);
    let b = 1.0 - draw.size(1e-4, 0.9);
    let disguise = if draw.chance(0.5) { "+0*y1*y2" } else { "" };
    let factor = format!("(1+{b}*cos(2*pi*(({p})*y1+({q})*y2+{}{disguise})))", draw.between(0.0, 1.0));
    let material = json!({ "C": { "lambda": format!("({:e})/{factor}", solid.lambda), "mu": format!("{:e}/{factor}", solid.mu) } });
    let mean = (1.0 - b * b).sqrt().recip();
    let regime = draw.classical_or_mean();
    let mut classical = solid.mandel();
    classical[(1, 1)] += (mean - 1.0) * (solid.longitudinal() - solid.lambda.powi(2) / solid.longitudinal());
    let truth = if regime == Regime::Mean { mean * solid.mandel() } else { turned(classical, normal) };
    Case { problem: regime.problem(material), truth, doubt: ROUNDING }
}

/// Hill's result: with one shear modulus, the mixture is isotropic in any geometry, and 1/(λ + 2μ) is averaged.
fn hills_mixture(mu: f64, mean_compliance: f64, material: Value) -> Case<Tensor> {
    let truth = Solid { lambda: mean_compliance.recip() - 2.0 * mu, mu }.mandel();
    Case { problem: json!({ "material": material }), truth, doubt: ROUNDING }
}

fn one_shear_modulus_in_rectangles(draw: &mut Draw) -> Case<Tensor> {
    let mu = draw.unit();
    let solids = [0, 1].map(|_| Solid::draw(mu, draw));
    let lines = [0, 1].map(|_| {
        (0..=draw.count(2, 4))
            .scan(0, |end, _| Some(std::mem::replace(end, *end + draw.count(1, 12))))
            .collect::<Vec<_>>()
    });
    let count = (lines[0].len() - 1) * (lines[1].len() - 1);
    let values = (0..count).map(|index| label(if index < 2 { index } else { draw.count(0, 1) })).collect();
    let board = Board { lines, values };
    let second = board.mean().0[0][0] - 1.0;
    let material = with_laws(board.material(draw.one_of(&FORMS), draw), "C", &solids.map(Solid::json));
    hills_mixture(mu, (1.0 - second) / solids[0].longitudinal() + second / solids[1].longitudinal(), material)
}

fn one_shear_modulus_in_curves(draw: &mut Draw) -> Case<Tensor> {
    let mu = draw.unit();
    let [inner, outer] = [0, 1].map(|_| Solid::draw(mu, draw));
    let radii = [draw.size(0.01, 0.49), draw.between(0.1, 0.49)];
    let ellipse = PI * radii[0] * radii[1];
    let (material, share) = match draw.count(0, 3) {
        0 => {
            let center = [draw.between(0.0, 1.0), draw.between(0.0, 1.0)];
            let shape = json!({ "shape": "ellipse", "radii": radii, "center": center, "angle": draw.between(0.0, 180.0), "C": inner.json() });
            (json!({ "background": { "C": outer.json() }, "shapes": [shape] }), ellipse)
        }
        1 => {
            let fraction = draw.between(0.1, 0.5);
            let packing = json!({ "count": draw.count(2, 9), "fraction": fraction, "seed": draw.count(0, 999), "C": inner.json() });
            (json!({ "background": { "C": outer.json() }, "packing": packing }), fraction)
        }
        2 => {
            let inside = format!("(y1/{})^2+(y2/{})^2 < 1", radii[0], radii[1]);
            (json!({ "C": choosing(&inside, &inner.json(), &outer.json()) }), ellipse)
        }
        _ => {
            let share = format!("(1+cos(2*pi*{}*y1)*sin(2*pi*(y2+{}*y1)))/2", draw.count(1, 3), draw.count(0, 2));
            let compliance = format!("{share}/{:e} + (1-{share})/{:e}", inner.longitudinal(), outer.longitudinal());
            (json!({ "C": { "lambda": format!("1/({compliance}) - 2*{mu:e}"), "mu": mu } }), 0.5)
        }
    };
    hills_mixture(mu, share / inner.longitudinal() + (1.0 - share) / outer.longitudinal(), material)
}

/// Strips of one solid between slots, in which there may be islands. Each strip is in uniform tension at any ι.
fn slots(draw: &mut Draw) -> Case<Tensor> {
    let solid = Solid::draw(draw.unit(), draw);
    let is_elastic = draw.chance(0.6);
    let (key, law) = if is_elastic { ("C", solid.json()) } else { ("A", json!(solid.mu)) };
    let (material, share, normal) = if draw.chance(0.5) {
        let (board, share, normal) = stripes(draw);
        (with_laws(board.material(draw.one_of(&FORMS[1..]), draw), key, &[law, json!(0)]), share, normal)
    } else {
        let normal @ [p, q] = draw.one_of(&[[1.0, 0.0], [1.0, 1.0], [1.0, -1.0], [1.0, 2.0]]);
        let share = draw.size(0.003, 0.8);
        let length = f64::hypot(p, q);
        let width = (1.0 - share) / length;
        let center = [draw.between(0.0, 1.0), draw.between(0.0, 1.0)];
        let angle = f64::atan2(q, p).to_degrees();
        let slot =
            json!({ "shape": "rectangle", "size": [width, 1.1 * length], "angle": angle, "center": center, key: 0 });
        let island = json!({ "shape": "disc", "radius": 0.4 * width, "center": center, key: law });
        (json!({ "background": { key: law }, "shapes": [slot, island] }), share, normal)
    };
    let truth = if is_elastic {
        let along = share * (solid.longitudinal() - solid.lambda.powi(2) / solid.longitudinal());
        turned(Tensor::from_fn(3, |i, j| along * f64::from(i == 1 && j == 1)), normal)
    } else {
        let tangent = [-normal[1], normal[0]].map(|part| part / normal[0].hypot(normal[1]));
        Tensor::from_fn(2, |i, j| share * solid.mu * tangent[i] * tangent[j])
    };
    let regime = draw.regime(if is_elastic { 1.0 } else { solid.mu });
    Case { problem: regime.problem(material), truth, doubt: ROUNDING }
}

/// Obnosov's formula for squares that fill a quarter, when those do not conduct.
fn square_holes(draw: &mut Draw) -> Case<Tensor> {
    let half = draw.count(1, 40);
    let board = Board { lines: [0, 1].map(|_| vec![0, half, 2 * half]), values: [0, 0, 0, 1].map(label).to_vec() };
    let unit = draw.unit();
    let material = with_laws(board.material(draw.one_of(&FORMS[1..]), draw), "A", &[json!(unit), json!(0)]);
    Case {
        problem: json!({ "material": material }),
        truth: (unit / 3_f64.sqrt() * Matrix::IDENTITY).into(),
        doubt: ROUNDING,
    }
}

/// A tube whose hole is the share f of it conducts as a disc of (1 − f)/(1 + f) times its wall's conductivity.
fn hollow_discs(draw: &mut Draw) -> Case<Tensor> {
    let unit = draw.unit();
    let radius = draw.between(0.05, 0.499);
    let hole = if draw.chance(0.5) { draw.between(0.05, 0.9) } else { 1.0 - draw.size(1e-3, 0.1) };
    let center = [draw.between(0.0, 1.0), draw.between(0.0, 1.0)];
    let disc = |radius: f64, a: f64| json!({ "shape": "disc", "radius": radius, "center": center, "A": a });
    let shapes = [disc(radius, unit * (1.0 + hole) / (1.0 - hole)), disc(radius * hole.sqrt(), 0.0)];
    let truth = (unit * Matrix::IDENTITY).into();
    Case { problem: json!({ "material": { "background": unit, "shapes": shapes } }), truth, doubt: ROUNDING }
}
