//! The one-dimensional problem against closed forms.

use crate::harness::{assert_near, assert_refused, check, layered, number, run, with};
use base64::{Engine, engine::general_purpose::STANDARD};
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
    let root = 0.5_f64.sqrt();
    for (a, exact) in
        [("1e-8+sin(pi y1)^2", 1e-4), ("3+y1/abs(y1)", 8.0 / 3.0), ("1+sqrt(abs(y1))", 0.25 / (root - root.ln_1p()))]
    {
        let line = run("line", &with(&problem, json!({ "material.A": a })));
        assert_near(number(&line["effective"]) / exact, 1.0, 1e-6);
        // The step differs on the two edges of the period, which is said.
        let mut warnings = line["warnings"].as_array().unwrap().iter();
        assert!(warnings.all(|warning| a.starts_with('3') && warning.to_string().contains("wrapping")), "{a}");
    }
    for a in ["2+sin(2e5 pi y1)", "if(abs(y1-0.13) < 1e-13, 1e-15, 1)", "if(abs(y1-0.13) < 1e-16, 1e-20, 1)"] {
        let line = run("line", &with(&problem, json!({ "material.A": a })));
        assert!(line["warnings"].to_string().contains("too fast"), "{a}");
    }
    assert_refused("line", &with(&problem, json!({ "epsilon": 1e-9 })), "epsilon", "2^-12 would fit");
    assert_refused("line", &with(&problem, json!({ "macro.source": "sqrt(x1-0.5)" })), "macro.source", "finite");
}

/// Between two powers of ten, evenly in the logarithm.
fn power(random: &mut fastrand::Rng, least: f64, most: f64) -> f64 {
    10_f64.powf(least + (most - least) * random.f64())
}

/// Under a unit flux, from the left to the right.
fn pulled(material: Value, ratio: f64) -> Value {
    let sides = json!({ "left": { "value": 0 }, "right": { "flux": 1 } });
    let large_scale = json!({ "source": 0, "boundary": sides });
    json!({ "material": material, "epsilon": 0.25, "iota": 0.25 * ratio, "macro": large_scale })
}

/// Both curves rise by ε/ā over the period that starts at the node `start`, which is far from the ends.
#[track_caller]
fn assert_compliance(problem: &Value, start: f64, exact: f64, tolerance: f64) {
    let line = run("line", problem);
    assert_eq!(line["warnings"], json!([]), "{problem}");
    let x = curve(&line, "x");
    let node =
        |place: f64| (0..x.len()).min_by(|&i, &j| (x[i] - place).abs().total_cmp(&(x[j] - place).abs())).unwrap();
    let rise = |name: &str| curve(&line, name)[node(start + 0.25)] - curve(&line, name)[node(start)];
    for got in [number(&line["effective"]).recip(), 4.0 * rise("fine"), 4.0 * rise("homogenized")] {
        assert!((got / exact - 1.0).abs() <= tolerance, "{got} is not {exact} for {problem}");
    }
}

#[check]
fn a_layer_is_found_however_thin() {
    let mut random = fastrand::Rng::with_seed(13);
    for case in 0..48 {
        let center = 0.6 * random.f64() - 0.3;
        let half = power(&mut random, -9.0, -2.0);
        let a = (half * power(&mut random, -1.0, 1.0)).powi(if case % 8 < 4 { 1 } else { -1 });
        let ratio = if case % 16 < 8 { 0.0 } else { power(&mut random, -7.0, -1.5) };
        let layer = format!("if(abs(y1 - ({center:e})) < {half:e}, {a:e}, 1)");
        let on_background = |shape: Value| json!({ "background": 1, "shapes": [shape] });
        let material = match case % 4 {
            0 => json!({ "A": layer }),
            1 => on_background(json!({ "shape": "rectangle", "center": [center, 0], "size": [2.0 * half, 1], "A": a })),
            2 => on_background(json!({ "shape": "ellipse", "center": [center, 0], "radii": [half, 0.2], "A": a })),
            _ => on_background(json!({ "shape": "disc", "center": [0, 0], "radius": 0.4, "A": layer })),
        };
        // In each layer, the slope is 1/a plus a hyperbolic cosine.
        let resistance = |a: f64, half: f64| 1.0 / (a.sqrt() * (half * a.sqrt() / ratio).tanh());
        let lost = 2.0 * (1.0 - 1.0 / a).powi(2) * ratio / (resistance(a, half) + resistance(1.0, 0.5 - half));
        let exact = 1.0 - 2.0 * half + 2.0 * half / a - lost;
        assert_compliance(&pulled(material, ratio), 0.375, exact, 5e-6);
    }
}

#[check]
fn a_peak_is_found_however_narrow() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..10 {
        let center = 0.6 * random.f64() - 0.3;
        let width = power(&mut random, -9.0, -7.5);
        let mass = power(&mut random, -2.0, 1.0);
        let height = mass / width / PI.sqrt();
        let peak = format!("(1 + {height:e}*exp(-((y1 - ({center:e}))/{width:e})^2))");
        assert_compliance(&pulled(json!({ "A": format!("1/{peak}") }), 0.0), 0.375, 1.0 + mass, 1e-6);
        // Beside the layers that it makes, a stiff peak is a point, at which the slope falls to this share of itself.
        let ratio = power(&mut random, -2.0, -1.3);
        let reach = 2.0 * ratio * (0.5 / ratio).tanh();
        let share = reach / (reach + mass);
        assert_compliance(&pulled(json!({ "A": peak }), ratio), 0.375, 1.0 - (1.0 - share) * reach, 5e-6);
    }
}

#[check]
fn a_thin_layer_in_x_is_found() {
    let thin = "abs(x1 - 0.3137) < 1e-7";
    let strip = json!({ "shape": "rectangle", "size": [format!("if({thin}, 0.9, 0.1)"), 1], "A": 1e-3 });
    for (material, exact, is_in_fine) in [
        (json!({ "A": format!("if({thin}, 1e-7, 1)") }), 3.0 - 2e-7, true),
        (json!({ "A": "1/(1 + 1e7*exp(-((x1 - 0.3137)/1e-7)^2))" }), 1.0 + PI.sqrt(), true),
        (json!({ "A": format!("if({thin}, 1e-7, 1)/(2 + cos(2 pi y1))") }), 6.0 - 4e-7, false),
        (json!({ "A": format!("if(({thin})*(abs(y1 - 0.4) < 1e-3), 1e-10, 1)") }), 5.0, false),
        (json!({ "background": 1, "shapes": [strip] }), 100.9 + 2e-7 * 0.8 * 999.0, false),
    ] {
        let line = run("line", &pulled(material, 0.0));
        assert_eq!(line["warnings"], json!([]));
        assert_near(number(&line["effective"]) * exact, 1.0, 1e-7);
        for name in ["homogenized"].into_iter().chain(is_in_fine.then_some("fine")) {
            assert_near(curve(&line, name).last().unwrap() / exact, 1.0, 1e-7);
        }
    }
}

#[check]
fn a_sliver_of_a_mesh_and_one_column_of_an_image_are_found() {
    let url = |bytes: &[u8]| format!("data:;base64,{}", STANDARD.encode(bytes));
    let places = [0.0, 0.6, 0.6 + 1e-5, 1.0];
    let vertices = places.map(|x| format!("{x} 0 0\n{x} 1 0\n")).concat();
    let strip =
        |k: usize| format!("{0} {2} {3} {4}\n{0} {3} {1} {4}\n", 2 * k + 1, 2 * k + 2, 2 * k + 3, 2 * k + 4, k % 2);
    let file = format!("8 6 0\n{vertices}{}", [0, 1, 2].map(strip).concat());
    let mesh = json!({ "mesh": url(file.as_bytes()), "phases": [{ "group": 0, "A": 1 }, { "group": 1, "A": 1e-5 }] });
    assert_compliance(&pulled(mesh, 0.0), 0.375, 2.0 - 1e-5, 1e-9);

    let row = Vec::from_iter((0..8000).map(|column| if column == 6137 { 0 } else { 255 }));
    let mut picture = Vec::new();
    png::Encoder::new(&mut picture, 8000, 1).write_header().unwrap().write_image_data(&row).unwrap();
    let image =
        json!({ "image": url(&picture), "phases": [{ "value": 255, "A": 1 }, { "value": 0, "A": 1.0 / 8001.0 }] });
    assert_compliance(&pulled(image, 0.0), 0.375, 2.0, 1e-9);
}

#[check]
fn a_narrow_source_is_found() {
    let source = "-1e6*exp(-((x1 - 0.3)/1e-6)^2)/sqrt(pi)";
    let line = run("line", &json!({ "material": { "A": 1 }, "macro": { "source": source } }));
    assert_curve(&line, "fine", |x| -(0.7 * x).min(0.3 * (1.0 - x)), 2e-6);
}

#[check]
fn the_ends_obey_their_conditions() {
    let between = |sides: Value, iota: f64| {
        run(
            "line",
            &json!({ "material": { "A": 2 }, "epsilon": 1, "iota": iota, "macro": { "source": 4, "boundary": sides } }),
        )
    };
    // u = 1 + 3x − x², which needs no bending moment only at ι = 0.
    let value = json!({ "value": "1 + 3*x1 - x1^2" });
    for (sides, iota) in [
        (json!({ "rest": value }), 0.1),
        (json!({ "left": { "flux": -6 }, "rest": value }), 0.0),
        (json!({ "left": { "value": 1 }, "right": { "flux": "2*x1" }, "rest": { "flux": 0 } }), 0.0),
    ] {
        let line = between(sides, iota);
        assert_curve(&line, "fine", |x| 1.0 + 3.0 * x - x * x, 1e-11);
        assert_curve(&line, "homogenizedSlope", |x| 3.0 - 2.0 * x, 1e-11);
        assert_eq!(line["warnings"], json!([]));
    }
    // A free end has u″ = 0, which adds a layer.
    let width = 0.1 / 2_f64.sqrt();
    let layer = |t: f64| 2.0 * width * (t / width).sinh() / width.recip().cosh();
    let line = between(json!({ "left": value, "right": { "flux": 2 } }), 0.1);
    assert_curve(&line, "fineSlope", |x| 3.0 - 2.0 * x + layer(x), 1e-8);
    let line = between(json!({ "left": { "flux": -6 }, "right": value }), 0.1);
    assert_curve(&line, "fineSlope", |x| 3.0 - 2.0 * x - layer(1.0 - x), 1e-8);

    let line = between(json!({ "top": { "value": 1 }, "rest": { "flux": 0 } }), 0.0);
    assert_curve(&line, "fine", |x| 1.0 - x * x, 1e-11);
    for (warning, words) in [(0, "ignores `top` in"), (1, "both ends")] {
        assert!(line["warnings"][warning].as_str().unwrap().contains(words));
    }
}
