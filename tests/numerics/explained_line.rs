//! The curves that explain the line, against closed forms.

use crate::harness::{assert_near, check, number, run};
use serde_json::{Value, json};
use std::f64::consts::PI;

#[track_caller]
fn assert_graph(x: &Value, y: &Value, exact: impl Fn(f64) -> f64, tolerance: f64) {
    let [x, y] = [x, y].map(|values| values.as_array().unwrap());
    assert!(x.len() == y.len() && x.len() > 2);
    x.iter().zip(y).for_each(|(x, y)| assert_near(number(y), exact(number(x)), tolerance));
}

/// Its harmonic mean is 1.6, and its arithmetic mean 2.5.
fn rod(width: &str) -> Value {
    json!({ "material": { "A": "if(abs(y1) < 1/4, 1, 4)" }, "epsilon": "1/8", "macro": { "H": width } })
}

#[check]
fn a_mesh_of_whole_periods_is_as_wrong_as_the_plain_mean() {
    let explained = run("explained-line", &rod("1/4"));
    assert_eq!(explained["line"], run("line", &rod("1/4")));
    let parabola = |x: f64| x * (1.0 - x) / 5.0;
    assert_graph(&explained["line"]["x"], &explained["plainMean"], parabola, 1e-12);
    assert_graph(&explained["coarse"]["x"], &explained["coarse"]["y"], parabola, 1e-12);
}

#[check]
fn a_mesh_with_a_node_at_each_jump_is_exact() {
    let explained = run("explained-line", &rod("1/32"));
    assert_near(number(&explained["coarse"]["y"][16]), 0.125 / 1.6, 1e-12);
}

#[check]
fn a_coarse_element_takes_the_mean_over_parts_of_fine_ones() {
    let sides = json!({ "left": { "value": 0 }, "right": { "flux": 1 } });
    let large_scale = json!({ "H": "1/3", "source": 0, "boundary": sides });
    let explained = run("explained-line", &json!({ "material": { "A": "1 + 6*x1" }, "macro": large_scale }));
    assert_near(number(&explained["coarse"]["y"][3]), (1.0 / 2.0 + 1.0 / 4.0 + 1.0 / 6.0) / 3.0, 1e-12);
}

#[check]
fn a_graded_rod_has_its_own_coefficient_at_each_place() {
    let problem = json!({ "material": { "A": "(1 + x1) * (2 + sin(2*pi*y1))" }, "epsilon": "1/8" });
    let explained = run("explained-line", &problem);
    let x = &explained["line"]["x"];
    assert_graph(x, &explained["localEffective"], |x| (1.0 + x) * 3_f64.sqrt(), 1e-5);
    assert_graph(x, &explained["plainMean"], |x| ((1.0 + x).log2() - x) / 2.0, 1e-7);
}

#[check]
fn the_corrector_has_its_closed_form_with_and_without_bending() {
    // With w = 1 + cos(2πy)/2, this a makes a w − (ι/ε)² w″ = 1.
    for ratio in [0.0, 0.1] {
        let a = format!("(1 - 2*pi^2*{ratio}^2*cos(2*pi*y1)) / (1 + cos(2*pi*y1)/2)");
        let problem = json!({ "material": { "A": a }, "epsilon": 0.125, "iota": ratio * 0.125 });
        let corrector = &run("explained-line", &problem)["corrector"];
        assert_graph(&corrector["x"], &corrector["y"], |y| (2.0 * PI * y).sin() / (4.0 * PI), 1e-6);
    }
}
