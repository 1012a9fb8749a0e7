//! Materials of shapes, against closed forms and against the same materials as formulas.

use crate::harness::*;
use serde_json::{Value, json};
use std::f64::consts::PI;
use twoscale::matrix::Matrix;
use twoscale::problem::Document;

fn of(shapes: Value) -> Value {
    json!({ "material": { "background": 1, "shapes": shapes }, "epsilon": 1 })
}

fn disc(radius: impl Into<Value>, a: f64) -> Value {
    json!({ "shape": "disc", "radius": radius.into(), "A": a })
}

fn rectangle(center: [f64; 2], size: [f64; 2], a: impl Into<Value>) -> Value {
    json!({ "shape": "rectangle", "center": center, "size": size, "A": a.into() })
}

/// Perrins, McKenzie and McPhedran's series for a square array of discs, good to 1e-8 up to a fraction of 0.3.
pub fn square_array(radius: f64, k: f64) -> Matrix {
    let (f, t) = (PI * radius * radius, (k + 1.0) / (k - 1.0));
    let below = t - f - 0.305827 * f.powi(4) * t / (t * t - 1.402958 * f.powi(8)) - 0.013362 * f.powi(8) / t;
    (1.0 + 2.0 * f / below) * Matrix::IDENTITY
}

/// Asserts that the bounds hold `exact`, and that the error covers the true one and is below `cap`.
#[track_caller]
fn assert_bounded(problem: &Value, exact: Matrix, cap: f64) {
    let result = run("limit", problem);
    assert_ordered(matrix(&result["bounds"]["lower"]), exact);
    assert_ordered(exact, matrix(&result["bounds"]["upper"]));
    assert_close(matrix(&result["effective"]), exact, number(&result["error"]));
    assert!(number(&result["error"]) <= cap, "{}", result["error"]);
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn bounds_hold_the_closed_forms() {
    let wrapped = with(&disc(0.25, 10.0), json!({ "center": [3.41, -0.37] }));
    assert_bounded(&of(json!([wrapped])), square_array(0.25, 10.0), 1e-6);
    let obnosov = (31.0_f64 / 13.0).sqrt() * Matrix::IDENTITY;
    assert_bounded(&of(json!([rectangle([0.25, 0.1], [0.5; 2], 10)])), obnosov, 1e-6);
    let diamond = with(&rectangle([0.0; 2], [0.5_f64.sqrt(); 2], 4), json!({ "angle": 45 }));
    assert_bounded(&of(json!([diamond])), 2.0 * Matrix::IDENTITY, 5e-6);
}

#[check]
fn shapes_have_the_classical_bounds_and_a_pore_its_sensitivity() {
    let (a, fraction) = (1e-4, PI / 16.0);
    let mixture = &run("limit", &of(json!([disc(0.25, a)])))["mixture"];
    assert_eq!(mixture["phases"], json!(["material.background", "material.shapes[0].A"]));
    assert_near(number(&mixture["fractions"][1]), fraction, 1e-9);
    assert_close(matrix(&mixture["voigt"]), (1.0 - fraction + fraction * a) * Matrix::IDENTITY, 1e-9);
    assert_close(matrix(&mixture["reuss"]), 1.0 / (1.0 - fraction + fraction / a) * Matrix::IDENTITY, 1e-9);
    let maxwell = 1.0 + 2.0 * fraction / ((a + 1.0) / (a - 1.0) - fraction);
    assert_near(number(&mixture["hashinShtrikman"][1]), maxwell, 1e-9);
    assert_eq!(mixture["pores"], json!([1]));
    let growth = square_array(0.25, 2.0 * a).trace() / square_array(0.25, a).trace() - 1.0;
    assert_near(number(&mixture["sensitivities"][1]) / growth, 1.0, 1e-3);

    // Fractions say nothing of an A that varies within a phase.
    let varying = with(&of(json!([disc(0.25, 3.0)])), json!({ "material.background": "2 + cos(2*pi*y1)" }));
    assert!(run("limit", &varying).get("mixture").is_none());
}

#[check]
fn layers_are_exact_however_thin_or_slanted() {
    for (share, k) in [(0.3, 1e8), (1e-6, 1e-6), (0.999, 5.0)] {
        let [along, across] = [1.0 - share + share * k, 1.0 / (1.0 - share + share / k)];
        let exact = Matrix([[along, 0.0], [0.0, across]]);
        assert_bounded(&of(json!([rectangle([0.2, 0.1], [1.7, share], k)])), exact, 1e-8);
    }
    // An interface at about the distance at which it touches the period's side, or the next one.
    for gap in [1e-8, 2e-8, 3e-8, 4e-8] {
        let layers =
            [rectangle([0.0, 0.375 - gap], [2.0, 0.25], 9), rectangle([0.3, 0.125 - 2.0 * gap], [2.0, 0.25], 9)];
        assert_close(matrix(&run("limit", &of(json!(layers)))["effective"]), Matrix([[5.0, 0.0], [0.0, 1.8]]), 1e-6);
    }
    let slanted = with(&rectangle([0.0; 2], [2.0, 0.125_f64.sqrt()], 9), json!({ "angle": 45 }));
    assert_bounded(&of(json!([slanted])), Matrix([[3.4, 1.6], [1.6, 3.4]]), 1e-9);
}

#[check]
fn a_skew_part_is_covered_by_the_error() {
    let skew = |a: f64| json!([[a, 3], [-3, a]]);
    let problem = with(
        &of(json!([with(&disc(0.25, 0.0), json!({ "A": skew(10.0) }))])),
        json!({ "material.background": skew(1.0) }),
    );
    let result = run("limit", &problem);
    let exact = square_array(0.25, 10.0) + Matrix([[0.0, 3.0], [-3.0, 0.0]]);
    assert_close(matrix(&result["effective"]), exact, number(&result["error"]).min(1e-5));
    assert!(result.get("bounds").is_none());
}

#[check]
fn a_layer_has_the_limit_of_its_formula_at_any_iota() {
    let formula = json!({ "material": { "A": "if(abs(y1) < 0.15, 10, 1)" }, "epsilon": 1 });
    for scaling in [json!({ "iota": 0.2 }), json!({ "gamma": 0.5, "mu": 30 })] {
        let exact = run("limit", &with(&formula, scaling.clone()));
        let result = run("limit", &with(&of(json!([rectangle([0.0; 2], [0.3, 1.0], 10)])), scaling));
        for key in ["effective", "periodic"] {
            assert_close(matrix(&result[key]), matrix(&exact[key]), number(&result["error"]).min(1e-3) + 1e-9);
        }
    }
}

#[check]
fn cells_converge_at_their_elements_rates_wherever_they_cut_a_disc() {
    for (element, rate, cap) in [("p1", 2.0, 5e-4), ("p2", 3.5, 3e-6)] {
        let error = |squares: u32| {
            let cell = json!({ "cell": { "element": element, "h": 1.0 / f64::from(squares), "center": [0.3, 0.45] } });
            effective(&with(&of(json!([disc(0.25, 10.0)])), cell)).error_against(square_array(0.25, 10.0))
        };
        assert_rate(&[error(20), error(40)], rate - 0.3, cap);
    }
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn boundary_conditions_keep_their_order_on_fitted_meshes() {
    let problem =
        with(&of(json!([disc(0.35, 10.0)])), json!({ "cell": { "delta": 1.6, "h": 0.2, "center": [0.1, 0.2] } }));
    for (element, iota) in [("p2", 0.0), ("specht", 0.1), ("ntw", 0.1), ("hct", 0.1), ("powell-sabin", 0.1)] {
        let [free, periodic, essential] = ["free", "periodic", "essential"].map(|boundary| {
            effective(&with(&problem, json!({ "iota": iota, "cell.element": element, "cell.boundary": boundary })))
        });
        assert_ordered(1.001 * free, periodic);
        assert_ordered(1.001 * periodic, essential);
    }
}

/// Round numbers make shapes touch, overlap along edges and run along the cell's sides. A nudge makes them nearly do so.
fn awkward_shapes(random: &mut fastrand::Rng) -> Value {
    let nudge = [0.0, 0.0, 1e-12, 4e-8, 4e-5, 0.03][random.usize(..6)];
    let shapes = (0..random.usize(1..5)).map(|_| {
        let mut eighths = |from: i32, to: i32| f64::from(random.i32(from..=to)) / 8.0 + nudge * random.f64();
        let (center, [a, b]) = ([eighths(-4, 4), eighths(-4, 4)], [eighths(1, 4), eighths(1, 4)]);
        let shape = match random.usize(..4) {
            0 => json!({ "shape": "disc", "radius": a }),
            1 => json!({ "shape": "ellipse", "radii": [a, b] }),
            2 => json!({ "shape": "rectangle", "size": [2.0 * a, b] }),
            _ => json!({ "shape": "polygon", "corners": [[0, 0], [2.0 * a, 0], [a, b]] }),
        };
        let angle = [0, 0, 90, 45][random.usize(..4)];
        with(&shape, json!({ "center": center, "angle": angle, "A": random.u32(1..6) }))
    });
    Value::from_iter(shapes.collect::<Vec<_>>())
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn meshes_of_awkward_shapes_are_sound_and_hold_the_right_phases() {
    let mut random = fastrand::Rng::with_seed(6);
    for case in 0..60 {
        let changes = json!({ "cell": { "h": 0.125, "center": [f64::from(case % 4) / 4.0, 0] }, "iota": if case % 3 == 0 { 0.1 } else { 0.0 } });
        let problem = with(&of(awkward_shapes(&mut random)), changes);
        let cell = Document::read(&problem.to_string()).unwrap().resolve().unwrap().cell();
        let form = cell.plan(false).unwrap().form;
        let mesh = form.tiling.mesh();
        let triangles = Vec::from_iter((0..mesh.triangles.len()).map(|index| mesh.triangle(index)));
        assert!(triangles.iter().all(|triangle| triangle.area() > 0.0 && triangle.least_growth() > 0.0), "{problem}");
        assert_near(triangles.iter().map(|triangle| triangle.area()).sum(), 64.0, 1e-9);

        // Near its corners too, a triangle must be of the phase that it is labelled with.
        let rule = vec![([0.6, 0.2, 0.2], 0.0), ([0.2, 0.6, 0.2], 0.0), ([0.2, 0.2, 0.6], 0.0)];
        let mut astray = 0.0;
        let compare = |index: usize, labelled: &[[f64; 4]]| {
            let y =
                Vec::from_iter(rule.iter().map(|(at, _)| form.frame.fast(triangles[index].point(*at), &form.material)));
            let mut pointwise = [[0.0; 4]; 3];
            form.material.sample(&y, &y, &mut pointwise).unwrap();
            astray += if pointwise == labelled { 0.0 } else { triangles[index].area() / 64.0 };
        };
        form.sample(&rule, compare).unwrap();
        assert!(astray < if case % 3 == 0 { 1e-3 } else { 1e-7 }, "{astray} of the area in {problem}");
        let [least, most] = cell.effective().unwrap().eigenvalues();
        assert!(least > 0.999 && most < 5.001, "{problem}");
    }
}

#[check]
fn sizes_that_depend_on_x_grade_the_macro_coefficient() {
    let problem = json!({
        "material": { "background": 1, "shapes": [disc("0.4*x1 - 0.1", 10.0)] }, "epsilon": 0.003,
        "cell": { "h": "epsilon/12" }, "macro": { "H": 0.5 },
    });
    for (changes, tolerance) in [
        (json!({ "cell.slow": "frozen" }), 3e-4),
        (json!({}), 3e-3),
        (json!({ "macro.coefficient": "periodic" }), 2e-4),
    ] {
        let result = run("macro", &with(&problem, changes));
        for (vertex, radius) in [(3, 0.0), (4, 0.1), (5, 0.3)] {
            assert_near(
                number(&result["coefficients"][4 * vertex]),
                square_array(radius, 10.0).0[0][0],
                1.6 * tolerance,
            );
        }
    }
}

#[check]
fn the_direct_solve_and_the_line_follow_the_layers() {
    let sides = json!({ "left": { "value": 0 }, "right": { "value": 1 }, "rest": { "flux": 0 } });
    let changes = json!({ "epsilon": 0.25, "macro": { "source": 0, "boundary": sides, "probes": [[0.05, 0.3]] } });
    let problem = with(&of(json!([rectangle([0.0; 2], [0.3, 1.0], 10)])), changes);
    // Up to the probe lie 0.0375 of the stiff phase and 0.0125 of the soft one.
    assert_near(number(&run("direct", &problem)["probes"][0]), 0.01625 / 0.73, 1e-12);
    assert_near(number(&run("line", &problem)["effective"]), 1.0 / 0.73, 1e-9);

    let on_disc = json!({ "epsilon": 0.3, "macro.domain": "disc" });
    let integral = number(&run("direct", &with(&of(json!([disc(0.4, 1.000001)])), on_disc))["integral"]);
    assert_near(integral, PI / 128.0, 1e-7);
}

#[check]
fn a_packing_has_its_fraction_and_follows_its_seed() {
    let packing = json!({ "count": 9, "fraction": 0.6, "seed": 3, "A": 11 });
    let problem = json!({ "material": { "background": 1, "packing": packing }, "cell": { "h": "epsilon/8" } });
    let fields = twoscale::command::Options { fields: true, ..Default::default() };
    let result = attempt("cell", &problem.to_string(), fields).unwrap();
    assert_close(matrix(&result["arithmetic"]), 7.0 * Matrix::IDENTITY, 1e-7);
    assert_close(effective(&problem), matrix(&result["effective"]), 1e-12);
    let other = effective(&with(&problem, json!({ "material.packing.seed": 4 })));
    assert!(other.error_against(matrix(&result["effective"])) > 1e-3);

    let study = run("study", &with(&problem, json!({ "study": { "measure": "spread", "seeds": 2 } })));
    let [first, second] = [matrix(&result["effective"]), other].map(|Matrix(a)| (a[0][0] + a[1][1]) / 2.0);
    assert_near(number(&study["means"][0][0]), (first + second) / 2.0, 1e-10);
    assert_near(number(&study["values"][0][0]), 2_f64.sqrt() * (first - second).abs() / (first + second), 1e-10);
}

#[check]
fn unsound_shapes_are_refused() {
    let bow = json!({ "shape": "polygon", "corners": [[0, 0], [1, 1], [1, 0], [0, 1]], "A": 2 });
    for (shape, path, words) in [
        (disc(-0.1, 2.0), "material.shapes[0].radius", "positive"),
        (disc(0.3, -1.0), "material.shapes[0].A", "must be positive"),
        (disc(25.0, 2.0), "material.shapes[0]", "in periods"),
        (disc("y1", 2.0), "material.shapes[0].radius", "y1"),
        (disc("sqrt(x1 - 2)", 2.0), "material.shapes[0]", "finite"),
        (with(&disc(0.3, 2.0), json!({ "A": "x1 - 9" })), "material.shapes[0].A", "positive"),
        (with(&disc(0.3, 2.0), json!({ "shape": "ellipse" })), "material.shapes[0].radius", "radii"),
        (json!({ "shape": "rectangle", "A": 2 }), "material.shapes[0].size", "required"),
        (bow, "material.shapes[0].corners", "cross"),
    ] {
        assert_refused("cell", &of(json!([shape])), path, words);
    }
    let sound = of(json!([disc(0.3, 2.0)]));
    assert_refused("cell", &with(&sound, json!({ "material.A": 1 })), "material.background", "beside `A`");
    assert_refused("cell", &json!({ "material": { "shapes": [] } }), "material.background", "required");
    assert_refused("cell", &with(&sound, json!({ "cell": { "delta": 1e4, "h": 1e3 } })), "cell.delta", "would fit");
    assert_refused("cell", &with(&sound, json!({ "cell.h": 1e-6 })), "cell.h", "would fit");
    assert_refused("direct", &with(&sound, json!({ "epsilon": 1e-4, "direct.h": 0.1 })), "epsilon", "would fit");
    assert_refused("study", &with(&sound, json!({ "study.measure": "spread" })), "study.measure", "packing");
    let jammed = json!({ "material.packing": { "count": 20, "fraction": 0.9, "A": 2 } });
    assert_refused("cell", &with(&sound, jammed), "material.packing.fraction", "no room");
}
