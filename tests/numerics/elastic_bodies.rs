//! Loaded elastic bodies: the large-scale solve, the direct one, and the two side by side.

use crate::harness::*;
use serde_json::{Value, json};

fn pair(value: &Value) -> [f64; 2] {
    [0, 1].map(|component| number(&value[component]))
}

#[track_caller]
fn assert_pair(value: &Value, wanted: [f64; 2], tolerance: f64) {
    pair(value).into_iter().zip(wanted).for_each(|(got, wanted)| assert_near(got, wanted, tolerance));
}

fn sheet(large_scale: Value) -> Value {
    json!({ "material": { "C": { "E": 2, "nu": 0.25 } }, "plane": "stress", "epsilon": 1, "cell": { "h": 1 }, "direct": { "h": 0.25 }, "macro": large_scale })
}

#[check]
fn a_sheet_on_rollers_is_in_uniform_tension() {
    let boundary = json!({ "left": { "u1": 0 }, "bottom": { "u2": 0 }, "right": { "traction": [0.3, 0] } });
    let problem = sheet(json!({ "H": 0.25, "source": [0, 0], "probes": [[1, 0.6]], "boundary": boundary }));
    for command in ["macro", "direct"] {
        let answer = run(command, &problem);
        assert_pair(&answer["probes"][0], [0.15, -0.25 * 0.15 * 0.6], 1e-12);
        assert_pair(&answer["forces"]["left"], [-0.3, 0.0], 1e-12);
        assert_pair(&answer["forces"]["right"], [0.3, 0.0], 1e-12);
        assert_eq!(answer["forces"].as_object().unwrap().len(), 3);
    }
    assert_pair(&run("direct", &problem)["integral"], [0.075, -0.25 * 0.075], 1e-12);
}

#[check]
fn the_forces_on_the_sides_balance_the_weight() {
    let boundary = json!({ "left": { "displacement": [0, "0.1*x2"] }, "top": { "traction": ["x1", 2] } });
    for (domain, area, top) in [("square", 1.0, 1.0), ("l-shape", 0.75, 0.5)] {
        let problem = sheet(json!({ "domain": domain, "H": 0.125, "degree": 2, "boundary": boundary }));
        let with_curvature = with(&problem, json!({ "iota": 0.1 }));
        for answer in [run("macro", &problem), run("direct", &problem), run("direct", &with_curvature)] {
            assert_pair(&answer["forces"]["top"], [top * top / 2.0, 2.0 * top], 1e-10);
            assert_pair(&answer["forces"]["left"], [-top * top / 2.0, area - 2.0 * top], 1e-9);
        }
    }
}

#[check]
fn a_chosen_displacement_is_approached_at_the_elements_rates() {
    let graded = json!({ "C": [["3+x1", 1, "0.3*x2"], [1, 2, 0], ["0.3*x2", 0, "1+x1*x2"]] });
    for (degree, widths) in [(1.0, [1.0 / 8.0, 1.0 / 16.0]), (2.0, [1.0 / 4.0, 1.0 / 8.0])] {
        let errors = widths.map(|width| {
            let large_scale = json!({ "H": width, "degree": degree, "coefficient": "periodic", "solution": ["sin(2*x1)*x2", "exp(x1-x2)"] });
            run("macro", &json!({ "material": graded, "macro": large_scale }))["errors"].clone()
        });
        assert_rate(&errors.each_ref().map(|own| number(&own["h1"])), degree, 0.1);
        assert_rate(&errors.each_ref().map(|own| number(&own["l2"])), degree + 1.0, 0.01);
    }
}

/// The published deflection at the middle of the loaded edge is 23.97.
#[check]
fn cooks_membrane_bends_as_published() {
    let boundary = json!({ "4": { "displacement": [0, 0] }, "2": { "traction": [0, "1/16"] } });
    let domain = json!({ "polygon": [[0, 0], [48, 44], [48, 60], [0, 44]] });
    let large_scale = json!({ "domain": domain, "H": 1.5, "degree": 2, "source": [0, 0], "probes": [[48, 52]], "boundary": boundary });
    let answer = run("macro", &with(&sheet(large_scale), json!({ "material.C": { "E": 1, "nu": "1/3" } })));
    assert_near(number(&answer["probes"][0][1]), 23.97, 0.03);
    assert_pair(&answer["forces"]["4"], [0.0, -1.0], 1e-9);
}

#[check]
fn the_corrector_recovers_the_strains_of_the_direct_solution() {
    let differences = |epsilon: f64| {
        let material = json!({ "C": { "E": "3+2*cos(2*pi*y1)*sin(2*pi*y2)", "nu": 0.3 } });
        let large_scale = json!({ "H": 0.125, "degree": 2, "coefficient": "periodic" });
        run(
            "compare",
            &json!({ "material": material, "epsilon": epsilon, "direct": { "h": "epsilon/5" }, "macro": large_scale }),
        )["differences"]
            .clone()
    };
    let [coarse, fine] = [0.25, 0.125].map(differences);
    assert_rate(&[&coarse, &fine].map(|own| number(&own["macro"]["l2"])), 0.9, 0.1);
    assert!(number(&fine["reconstructed"]["h1"]) < 0.7 * number(&fine["macro"]["h1"]), "{fine}");
}

#[check]
fn the_budget_and_a_study_take_a_stiffness() {
    let material = json!({ "C": { "E": "(1+x1)*(3+2*cos(2*pi*y1))", "nu": 0.3 } });
    let cell = json!({ "center": [0.3, 0.3], "delta": "1.5*epsilon", "h": "epsilon/4", "boundary": "essential" });
    let problem = json!({ "material": material, "epsilon": 0.1, "cell": cell });
    let budget = run("budget", &problem);
    let parts: twoscale::Tensor =
        ["mesh", "slow", "cell", "regime"].into_iter().map(|part| tensor(&budget[part])).sum();
    assert_same(tensor(&budget["limit"]) + parts, tensor(&run("cell", &problem)["effective"]), 1e-12);
    assert_same(tensor(&budget["limit"]), tensor(&run("limit", &problem)["effective"]), 1e-12);
    let study = run("study", &with(&problem, json!({ "study": { "columns": { "cell.h": ["epsilon/4"] } } })));
    assert_near(number(&study["values"][0][0]), parts.norm() / tensor(&budget["limit"]).norm(), 1e-7);
}

#[check]
fn a_body_that_is_free_to_move_is_refused() {
    for (boundary, path, words) in [
        (json!({ "left": { "u1": 0 }, "right": { "traction": [1, 0] } }), "macro.boundary", "free to move along x2"),
        (json!({ "right": { "traction": [1, 0] } }), "macro.boundary", "free to move along x1"),
        (json!({ "bottom": { "u1": 0 }, "left": { "u2": 0 } }), "macro.boundary", "free to turn"),
        (json!({ "left": { "value": 0 } }), "macro.boundary.left", "`displacement`"),
        (json!({ "left": { "displacement": [0, "1/x2"] } }), "macro.boundary.left", "finite"),
    ] {
        ["macro", "direct"]
            .into_iter()
            .for_each(|command| assert_refused(command, &sheet(json!({ "boundary": boundary })), path, words));
    }
    assert_refused("macro", &sheet(json!({ "source": 1 })), "macro.source", "two components");
}
