//! With `cell.h` left open, a cell's mesh follows a formula's jumps wherever the cell lies.

use crate::harness::*;
use crate::limit::across_halves;
use serde_json::{Value, json};
use std::f64::consts::PI;
use twoscale::matrix::Matrix;

fn placed(a: &str, center: [f64; 2]) -> Value {
    json!({ "material": { "A": a }, "epsilon": 1, "cell": { "center": center } })
}

#[track_caller]
fn silent_cell(problem: &Value) -> Matrix {
    let answer = run("cell", problem);
    assert_eq!(answer["warnings"], json!([]), "{problem}");
    matrix(&answer["effective"])
}

#[check]
fn layers_are_exact_at_any_place() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..4 {
        let share = 10_f64.powf(-5.0 * random.f64()) / 2.0;
        let [across, along] = [(share * 1e3 + 1.0 - share).recip(), share * 1e-3 + 1.0 - share];
        let center = [random.f64(), random.f64()];
        // One of its two jumps is at the period's edge, which no comparison marks.
        let straight = silent_cell(&placed(&format!("if(y2 < {share} - 0.5, 1e-3, 1)"), center));
        assert_close(straight, Matrix([[along, 0.0], [0.0, across]]), 1e-8);
    }
    let slanted = silent_cell(&placed("if(mod(y1 - y2, 1) < 0.5, 1, 10)", [0.37, 0.11]));
    let [across, along] = [20.0 / 11.0, 5.5];
    assert_close(slanted, 0.5 * Matrix([[along + across, along - across], [along - across, along + across]]), 1e-8);
}

#[check]
fn fourth_order_elements_follow_jumps_too() {
    let layers = with(&placed("if(y1 < 0, 1, 10)", [0.123, 0.0]), json!({ "iota": 0.1 }));
    assert_close(silent_cell(&layers), Matrix([[across_halves(0.1), 0.0], [0.0, 5.5]]), 1e-3);
    let disc = with(&placed("if(y1^2 + y2^2 < 0.09, 10, 1)", [0.31, 0.2]), json!({ "iota": 1e3 }));
    assert_close(silent_cell(&disc), (1.0 + 0.81 * PI) * Matrix::IDENTITY, 2e-3);
}

#[check]
fn a_macro_flux_does_not_depend_on_where_the_vertices_fall() {
    let sides = json!({ "left": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    let laminate = json!({ "material": { "A": "if(y1 < 0, 1, 10)" }, "macro": { "source": 0, "boundary": sides } });
    for changes in [json!({ "macro.H": 0.2 }), json!({ "macro.H": 0.25, "epsilon": 0.03, "cell.delta": 0.06 })] {
        let answer = run("macro", &with(&laminate, changes));
        assert_near(number(&answer["fluxes"]["left"]), 20.0 / 11.0, 1e-9);
        assert_eq!(answer["warnings"], json!([]));
    }
}

#[check]
fn a_jump_that_moves_with_x_is_followed() {
    // In the cell round x1 = 0.25, the jump is where y1 = x1/2, at 1/7.
    let graded =
        json!({ "material": { "A": "if(y1 < x1/2, 1, 10)" }, "epsilon": 0.25, "cell": { "center": [0.25, 0] } });
    let soft = 0.5 + 1.0 / 7.0;
    assert_near(silent_cell(&graded).0[0][0], 1.0 / (soft + (1.0 - soft) / 10.0), 1e-9);
}
