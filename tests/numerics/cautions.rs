//! An answer that a mesh or rounding has spoilt must say so, and a sound one must not.

use crate::harness::*;
use crate::images::two_phases;
use base64::Engine;
use serde_json::{Value, json};
use twoscale::matrix::Matrix;

#[track_caller]
fn assert_warns(command: &str, problem: &Value, words: &str) {
    let warnings = run(command, problem)["warnings"].to_string();
    assert!(warnings.contains(words), "{warnings} for {problem}");
}

#[track_caller]
fn assert_silent(command: &str, problem: &Value) {
    assert_eq!(run(command, problem)["warnings"], json!([]), "{problem}");
}

fn formula(a: &str) -> Value {
    json!({ "material": { "A": a }, "epsilon": 0.5, "cell": { "h": "epsilon/8" } })
}

fn shapes(background: Value, shapes: Value) -> Value {
    json!({ "material": { "background": background, "shapes": shapes }, "epsilon": 1, "cell": { "h": 0.125 } })
}

#[check]
fn a_jump_off_the_grid_draws_a_warning() {
    const WORDS: &str = "jumps inside";
    for command in ["cell", "direct"] {
        for a in ["if(abs(y1 - 0.1) < 1e-3, 1e-3, 1)", "if(y2 < 0.123, 1, 9)", "if(y1^2 + y2^2 < 0.1, 5, 1)"] {
            assert_warns(command, &formula(a), WORDS);
        }
        for a in ["if(y1 < 0.125, 1, 9)", "if(max(abs(y1), abs(y2)) < 0.25, 9, 1)", "1 + abs(abs(y1) - 0.1)"] {
            assert_silent(command, &formula(a));
        }
    }
    assert_warns("cell", &formula("2 + y1"), "wrapping y makes a jump");
    assert_warns("cell", &with(&formula("2 + y1"), json!({ "cell.center": [0.01, 0] })), WORDS);
    assert_warns("direct", &with(&formula("if(y1 < 0, 1, 9)"), json!({ "macro.domain": "disc" })), WORDS);
    let disc = json!([{ "shape": "disc", "radius": 0.1, "A": 5 }]);
    assert_warns("cell", &shapes(json!("if(y1 < 0.3, 1, 9)"), disc.clone()), "material.background jumps");
    assert_warns("cell", &shapes(json!("if(y1 < 0.5, 1, 9)"), disc.clone()), "origin");
    assert_silent("cell", &shapes(json!(1), disc));
}

#[check]
fn a_layer_that_the_mesh_loses_is_covered_by_the_error() {
    let layer = |width: f64, a: f64| shapes(json!(1), json!([{ "shape": "rectangle", "size": [width, 2], "A": a }]));
    let with_bending = json!({ "gamma": 1, "mu": 0.1 });
    // The mean along the layer, and the harmonic mean across it.
    let cases = [(with(&layer(3e-5, 1.0 / 3e-5), with_bending.clone()), 1, 2.0), (layer(1e-8, 1e-8), 0, 0.5)];
    for (problem, axis, exact) in cases {
        let result = run("limit", &problem);
        assert_near(matrix(&result["effective"]).0[axis][axis], exact, number(&result["error"]));
        assert!(result.get("bounds").is_none() && result["warnings"] != json!([]));
        assert_warns("cell", &problem, "A layer of material.shapes[0].A");
    }
    let coated = json!([{ "shape": "disc", "radius": 0.30003, "A": 3e4 }, { "shape": "disc", "radius": 0.3, "A": 1 }]);
    assert_warns("cell", &with(&shapes(json!(1), coated), with_bending), "A layer of");
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn discs_that_touch_at_a_high_contrast_obey_duality() {
    let discs = |a: f64| run("limit", &shapes(json!(1), json!([{ "shape": "disc", "radius": 0.5, "A": a }])));
    let (stiff, soft) = (discs(1e6), discs(1e-6));
    assert_ordered(matrix(&stiff["bounds"]["lower"]), matrix(&soft["bounds"]["lower"]).inverse());
    assert_ordered(matrix(&soft["bounds"]["upper"]).inverse(), matrix(&stiff["bounds"]["upper"]));
    assert_ordered(50.0 * Matrix::IDENTITY, matrix(&stiff["bounds"]["lower"]));
}

#[check]
fn a_folded_element_of_a_mesh_file_draws_a_warning() {
    // Two triangles, whose common edge is bent through the point `middle`.
    let square = |middle: &str| {
        let text = format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.5 0 0\n6 1 0.5 0\n\
             7 0.5 1 0\n8 0 0.5 0\n9 {middle} 0\n$EndNodes\n$Elements\n2\n1 9 2 1 1 1 2 3 5 6 9\n2 9 2 2 2 1 3 4 9 7 8\n\
             $EndElements\n"
        );
        format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(text))
    };
    let phases = json!([{ "group": 1, "A": 1 }, { "group": 2, "A": 2 }]);
    let period = |middle: &str| json!({ "material": { "mesh": square(middle), "phases": phases }, "cell": { "h": "epsilon/4" } });
    assert_warns("cell", &period("0.8 0.2"), "folds its element");
    assert_silent("cell", &period("0.55 0.45"));
    let domain = json!({ "material": { "A": 1 }, "macro": { "domain": { "mesh": square("0.8 0.2") } } });
    assert_warns("macro", &domain, "macro.domain.mesh");
}

#[check]
fn x_over_epsilon_is_not_taken_for_y_in_silence() {
    for a in ["2 + sin(2*pi*x1/epsilon)", "2 + sin(2π x₂/ε)"] {
        assert_warns("limit", &formula(a), "Write y1 for x1/epsilon");
    }
    assert_silent("limit", &formula("2 + sin(2*pi*y1) + epsilon*x1"));
}

#[check]
fn numbers_at_the_edge_of_the_range_are_marked_or_refused() {
    assert_warns("cell", &with(&formula("if(y1 < 0, 1e-12, 1)"), json!({ "cell.boundary": "free" })), "rounding");
    assert_silent("cell", &formula("if(y1 < 0, 1e-6, 1)"));
    let huge = json!({ "material": { "A": 1e-300 }, "epsilon": 0.5, "macro": { "source": 1e300 } });
    for command in ["macro", "direct", "compare"] {
        assert_refused(command, &huge, "macro", "too large");
    }
}

fn between_two_plates(problem: &Value) -> Value {
    let sides = json!({ "left": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    with(problem, json!({ "macro": { "source": 0, "boundary": sides, "H": 0.5 } }))
}

#[check]
fn macro_has_the_warnings_of_the_cells_that_it_solved() {
    // The cell at the origin has its jumps on the grid, and those at the other vertices do not.
    let layers = with(&formula("if(y1 < 0, 1, 9)"), json!({ "epsilon": 0.03 }));
    assert_silent("cell", &layers);
    assert_warns("macro", &between_two_plates(&layers), "jumps inside");
    assert_warns("macro", &between_two_plates(&formula("if(y1 < 0, 1e-12, 1)")), "rounding");
}

#[check]
fn phases_that_touch_at_corners_draw_a_warning() {
    const WORDS: &str = "touch at corners";
    let square =
        |center: f64| json!({ "shape": "rectangle", "center": [center, center], "size": [0.5, 0.5], "A": 1e3 });
    let picture = two_phases([2, 2], json!(1e3), |column, row| column == row);
    let diamonds = with(&formula("if(sin(2*pi*(y1+y2))*sin(2*pi*(y1-y2)) < 0, 1e3, 1)"), json!({ "cell": {} }));
    for problem in
        [formula("if(y1*y2 < 0, 1e3, 1)"), diamonds, picture, shapes(json!(1), json!([square(0.0), square(0.5)]))]
    {
        assert_warns("cell", &problem, WORDS);
    }
    for command in ["macro", "direct"] {
        assert_warns(command, &between_two_plates(&formula("if(y1*y2 < 0, 1e3, 1)")), WORDS);
    }
    assert_silent("cell", &formula("if(y1*y2 < 0, 1.5, 1)"));
    assert_silent("cell", &shapes(json!(1), json!([square(0.0)])));
    assert_silent("cell", &json!({ "material": { "A": "if((y1-0.1)^2 + y2^2 < 0.1, 1e3, 1)" } }));
}

#[check]
fn a_smooth_a_that_the_mesh_cannot_resolve_draws_a_warning() {
    for a in ["1.1 + sin(2*pi*8*y1)", "1 - 0.999*exp(-(sin(pi*(y1+y2))/0.003)^2)", "1.0001 + sin(2*pi*y2)"] {
        assert_warns("cell", &formula(a), "faster than the mesh");
        assert_warns("macro", &between_two_plates(&formula(a)), "faster than the mesh");
    }
    let disc = json!([{ "shape": "disc", "radius": 0.1, "A": 5 }]);
    assert_warns("cell", &shapes(json!("1.1 + sin(2*pi*16*y1)"), disc), "faster than the mesh");
    assert_silent("cell", &formula("1.1 + sin(2*pi*y1)"));
    assert_silent("cell", &with(&formula("1.0001 + sin(2*pi*y2)"), json!({ "iota": 10 })));
}
