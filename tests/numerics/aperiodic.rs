//! Media without a period, in every command.

use crate::harness::*;
use serde_json::{Value, json};
use twoscale::Options;
use twoscale::matrix::Matrix;

/// The harmonic mean of 3 + sin s + sin t over two independent angles.
const ACROSS: f64 = 2.604_008_190_530_94;
const WAVES: Matrix = Matrix([[ACROSS, 0.0], [0.0, 3.0]]);

fn medium(a: &str) -> Value {
    json!({ "material": { "A": a, "periodic": false } })
}

fn waves() -> Value {
    medium("3+sin(2*pi*y1)+sin(2*pi*sqrt(2)*y1)")
}

fn warnings(command: &str, problem: &Value) -> String {
    run(command, problem)["warnings"].to_string()
}

#[check]
fn the_limit_of_two_waves_is_the_mean_over_two_angles() {
    for (problem, truth) in [(waves(), WAVES), (with(&waves(), json!({ "gamma": 0.5 })), 3.0 * Matrix::IDENTITY)] {
        let answer = run("limit", &problem);
        assert_close(matrix(&answer["effective"]), truth, number(&answer["error"]));
        assert!(number(&answer["ensemble"]["scatter"]) < 1e-5 && answer["warnings"] == json!([]));
    }
}

#[check]
fn weighted_cells_converge_faster_than_plain_ones() {
    let error = |averaging: &str| {
        let cell = json!({ "cell.delta": "10*epsilon", "cell.h": "epsilon/10", "cell.averaging": averaging });
        effective(&with(&waves(), cell)).error_against(WAVES)
    };
    assert!(error("weighted") < 2e-3 && error("plain") > 3.0 * error("weighted"));
}

#[check]
fn a_periodic_formula_gives_the_same_cell_without_its_period() {
    let cell = json!({ "center": [0.37, -0.21], "delta": "2*epsilon", "h": "epsilon/8", "boundary": "natural", "averaging": "plain" });
    let periodic = json!({ "material": { "A": "3+x1+sin(2*pi*y1)*cos(2*pi*y2)" }, "gamma": 1.5, "cell": cell });
    assert_close(effective(&with(&periodic, json!({ "material.periodic": false }))), effective(&periodic), 1e-10);
}

#[check]
fn cells_follow_jumps_that_have_no_period() {
    // Between y1 = −2 and 2, the soft layer is the one from −1/√2 to 0, and its copies √2 away.
    let layers = medium("if(sin(sqrt(2)*pi*y1)>0, 5, 1)");
    let problem =
        with(&layers, json!({ "cell.delta": "4*epsilon", "cell.boundary": "periodic", "cell.averaging": "plain" }));
    assert_close(effective(&problem), Matrix([[5.0 / 3.0, 0.0], [0.0, 3.0]]), 1e-9);
    assert!(warnings("cell", &with(&problem, json!({ "cell.h": "epsilon/8" }))).contains("jumps inside"));
    // A checkerboard's lines are on the grid, far from the origin too.
    let board = with(&medium("1+(random(y1, y2)<0.5)/2"), json!({ "cell.center": [1000, 0], "cell.h": "epsilon/2" }));
    assert_eq!(warnings("cell", &board), "[]");
}

#[check]
fn the_line_goes_on_from_period_to_period() {
    let problem = with(&waves(), json!({ "epsilon": 0.01 }));
    let line = run("line", &problem);
    assert_near(number(&line["effective"]), ACROSS, 1e-4);
    let [x, a] = ["x", "coefficient"].map(|key| line[key].as_array().unwrap());
    for (x, a) in x.iter().zip(a) {
        let angle = std::f64::consts::TAU * number(x) / 0.01;
        assert_near(number(a), 3.0 + angle.sin() + (2_f64.sqrt() * angle).sin(), 1e-8);
    }
    let random = run("line", &medium("if(random(y1, y2)<0.5, 1, 4)"));
    assert_near(number(&random["effective"]), 1.6, 0.02);
    assert!(random["warnings"].to_string().contains("no period"));
}

#[check]
fn the_reconstruction_recovers_the_gradient() {
    let setting = json!({ "epsilon": 0.125, "cell.delta": "4*epsilon", "cell.h": "epsilon/4", "macro.H": 0.125, "macro.degree": 2 });
    let problem = with(&waves(), setting);
    let differences = &run("compare", &problem)["differences"];
    let [plain, corrected] = ["macro", "reconstructed"].map(|which| number(&differences[which]["h1"]));
    assert!(corrected < 0.6 * plain && number(&differences["macro"]["l2"]) < 0.05, "{differences}");
}

#[check]
fn the_spread_of_a_random_field_falls_like_one_over_the_side() {
    let study = json!({ "measure": "spread", "seeds": 24, "columns": { "cell.delta": ["4*epsilon", "16*epsilon"] } });
    let problem =
        with(&medium("1+random(y1, y2)"), json!({ "cell.h": "epsilon", "cell.element": "p1", "study": study }));
    assert_near(number(&run("study", &problem)["rates"][0][1]), 1.0, 0.4);
    assert_refused("study", &with(&problem, json!({ "material.A": "2+sin(y1)" })), "study.measure", "random");
}

#[cfg(not(target_arch = "wasm32"))]
#[check]
fn a_random_limit_is_within_a_percent_for_any_number_of_workers() {
    let problem = medium("exp(0.3*noise(y1, y2))").to_string();
    let [one, many] =
        [1, 5].map(|workers| attempt("limit", &problem, Options { workers, ..Options::default() }).unwrap());
    assert!(one == many && number(&one["error"]) < 0.01);
    assert_close(matrix(&one["effective"]), Matrix::IDENTITY, number(&one["error"]));
}

#[check]
fn a_barrier_that_no_sample_meets_is_in_the_error() {
    let answer = attempt("limit", &medium("if(mod(y1, 1.7)<1e-7, 1e-7, 1)").to_string(), Options::default()).unwrap();
    assert_close(matrix(&answer["effective"]), Matrix([[1.7 / 2.7, 0.0], [0.0, 1.0]]), number(&answer["error"]));
}

#[check]
fn a_formula_that_seems_to_have_no_period_is_warned_of() {
    let of = |a: &str| warnings("cell", &json!({ "material": { "A": a }, "cell": { "h": "epsilon/4" } }));
    for a in [
        "2+y1",
        "3+cos(2*pi*sqrt(2)*y2)",
        "if(sin(9*y1)>0, 1, 2)",
        "1+random(y1, y2)",
        "2+sin(2*pi*y2)*sin(x1/epsilon)",
    ] {
        assert!(of(a).contains(r#"\"periodic\": false"#), "{a}");
    }
    for a in ["if(y1<0, 1, 2)", "2+cos(pi*y1)", "2+sin(3*pi*y1)^2", "(1+x1)*(2+epsilon*sin(2*pi*y1))"] {
        assert!(!of(a).contains("periodic"), "{a}");
    }
    let elastic = json!({ "material": { "C": { "E": "2+sin(x1/epsilon)", "nu": 0.3 } }, "cell": { "h": "epsilon/4" } });
    assert!(warnings("cell", &elastic).contains("material.C seems to oscillate"));
    let shapes = json!({ "material": { "background": 1, "shapes": [], "periodic": false } });
    assert_refused("cell", &shapes, "material.periodic", "only formulas");
}

#[check]
fn unstructured_cells_converge_to_the_same_matrix() {
    let on = |squares: usize, seed: u32| {
        let cell =
            json!({ "cell.mesh": "unstructured", "cell.h": format!("epsilon/{squares}"), "material.seed": seed });
        effective(&with(&layered(), cell))
    };
    let exact = Matrix([[25.0 / std::f64::consts::PI, 0.0], [0.0, (std::f64::consts::TAU.powi(2) - 1.0).sqrt()]]);
    assert_rate(&[8, 32].map(|squares| on(squares, 1).error_against(exact).sqrt()), 1.8, 1e-2);
    assert!(on(8, 1) != on(8, 2) && on(1, 1).error_against(exact) < 0.1);
}
