//! What no sample meets must still be in the limit, or in its error.

use crate::harness::*;
use crate::images::two_phases;
use crate::limit::{across_halves, assert_covered};
use serde_json::{Value, json};
use std::f64::consts::PI;
use twoscale::matrix::Matrix;

fn formula(a: &str) -> Value {
    json!({ "material": { "A": a } })
}

/// Of layers along y1 + y2 = const.
fn slanted(across: f64, along: f64) -> Matrix {
    0.5 * Matrix([[across + along, across - along], [across - along, across + along]])
}

#[check]
fn a_slanted_ridge_is_solved_as_layers() {
    // Both means of (c + sin²)/(d + sin²) follow from ⟨1/(d + sin²)⟩ = 1/√(d(d + 1)).
    let mean = |c: f64, d: f64| 1.0 + (c - d) / (d * (d + 1.0)).sqrt();
    let ridge = formula("(1e-12+sin(pi*(y1+y2-0.1))^2)/(1e-6+sin(pi*(y1+y2-0.1))^2)");
    assert_covered(&ridge, slanted(mean(1e-6, 1e-12).recip(), mean(1e-12, 1e-6)), 1e-6);
}

#[check]
fn a_strip_that_ends_at_the_edge_of_the_period_is_no_layer() {
    // It stops short of the two corners, through which the current goes round it.
    let answer = run("size-effect", &formula("if(abs(y1+y2-0.5)<0.05, 0.5, 1)"));
    let share = 0.05;
    assert_near(matrix(&answer["mean"]).0[0][0], 1.0 - 0.5 * share, 1e-6);
}

#[check]
fn a_turned_peak_is_in_the_mean() {
    let peak = with(&formula("1+1e4*exp(-((y1+y2-0.21)^2+4*(y1-y2+0.13)^2)/1e-6)"), json!({ "gamma": 0.5, "mu": 1e9 }));
    assert_covered(&peak, (1.0 + 1e-2 * PI / 4.0) * Matrix::IDENTITY, 1e-6);
}

#[check]
fn a_layer_within_a_phase_is_solved_with_the_shapes() {
    let background = "if(abs(y2-0.21)<1e-5, 1e-5, 1)";
    // A polygon and a disc that change nothing, beside a strip along the layer that does.
    let shapes = json!([
        { "shape": "polygon", "corners": [[-0.2, -0.2], [0.2, -0.2], [0, -0.1], [0.2, 0], [-0.2, 0]], "A": 1 },
        { "shape": "disc", "center": [0.5, 0], "radius": 0.1, "A": 1 },
        { "shape": "rectangle", "center": [0, 0.5], "size": [2, 0.2], "A": 4 },
    ]);
    let problem = json!({ "material": { "background": background, "shapes": shapes } });
    let rest = 0.8 - 2e-5;
    assert_covered(&problem, Matrix([[rest + 0.8 + 2e-10, 0.0], [0.0, 1.0 / (rest + 0.05 + 2.0)]]), 1e-6);
}

#[check]
fn shapes_keep_their_areas_beside_a_phase_that_jumps() {
    let shapes = json!([
        { "shape": "polygon", "corners": [[-0.2, -0.2], [0.2, -0.2], [0, -0.1], [0.2, 0], [-0.2, 0]], "A": 3 },
        { "shape": "ellipse", "center": [0.5, -0.2], "radii": [0.2, 0.1], "angle": 30, "A": 5 },
    ]);
    let material = json!({ "background": "if(y2 < 0.25, 1, 2)", "shapes": shapes });
    let mean = 1.25 + 2.0 * 0.06 + 4.0 * 0.02 * PI;
    assert_covered(&json!({ "material": material, "gamma": 0.5, "mu": 1e12 }), mean * Matrix::IDENTITY, 1e-6);
}

#[check]
fn a_picture_that_repeats_a_tile_has_the_matrix_of_that_tile() {
    let picture = |tiles: usize| {
        let squares = two_phases([4 * tiles; 2], json!(1e4), |column, row| column % 4 < 2 && row % 4 < 2);
        let problem = with(&squares, json!({ "epsilon": 1, "iota": 0.2 / tiles as f64 }));
        matrix(&run("size-effect", &problem)["current"]["periodic"])
    };
    assert_close(picture(40), picture(1), 1e-9);
}

#[check]
fn oblong_pixels_give_the_limit_of_a_picture_with_more_rows() {
    let skew = json!([[3, 1], [-2, 5]]);
    for light in [json!(10), skew] {
        let [low, high] = [1, 2].map(|rows| two_phases([4, 2 * rows], light.clone(), |x, y| x < 2 && y < rows));
        let wanted = run("limit", &high);
        let oblong = run("limit", &with(&low, json!({ "material.spacing": [1, 2] })));
        let allowed = number(&wanted["error"]) + number(&oblong["error"]);
        assert!(allowed < 0.01);
        assert_close(matrix(&oblong["effective"]), matrix(&wanted["effective"]), allowed);
    }
    let rows = two_phases([6, 2], json!(10), |_, row| row == 0);
    let bent = with(&rows, json!({ "material.spacing": [1, 3], "epsilon": 1, "iota": 0.05 }));
    assert_covered(&bent, Matrix([[5.5, 0.0], [0.0, across_halves(0.05)]]), 1e-10);
}

#[check]
fn a_pore_that_blocks_one_direction_has_all_the_sensitivity() {
    let layer = json!([{ "shape": "rectangle", "size": [0.01, 2], "A": 1e-6 }]);
    let shapes = json!({ "material": { "background": 1, "shapes": layer } });
    for problem in [shapes, two_phases([100, 4], json!(1e-6), |column, _| column == 7)] {
        // The layer's share of the resistance across it.
        assert_near(number(&run("limit", &problem)["mixture"]["sensitivities"][1]), 1e4 / (1e4 + 0.99), 1e-6);
    }
}

#[check]
fn quadrants_that_agree_are_still_held_against_the_whole() {
    // Each quadrant has one channel through it, but those of neighbours do not meet.
    let channels = two_phases([16, 16], json!(1e3), |column, row| row % 8 == if column < 8 { 1 } else { 5 });
    let quadrants = &run("limit", &channels)["image"]["quadrants"];
    assert!(number(&quadrants["spread"]) < 1e-6 && number(&quadrants["departure"]) > 20.0, "{quadrants}");
}
