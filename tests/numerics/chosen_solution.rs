//! Sides that agree with `macro.solution`, and sides that contradict it.

use crate::harness::{check, run};
use serde_json::{Value, json};

/// The sides that `command` warns of.
fn contradicting(command: &str, large_scale: &Value) -> Vec<String> {
    let problem = json!({
        "material": { "A": 2 },
        "cell": { "h": "epsilon" },
        "direct": { "h": 0.25 },
        "macro": large_scale,
    });
    let result = run(command, &problem);
    let warnings = result["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    let sides = warnings.filter_map(|warning| warning.split_once(" contradicts macro.solution"));
    sides.map(|(path, _)| path.replace("macro.boundary.", "")).collect()
}

#[check]
fn each_side_that_contradicts_the_solution_is_named() {
    let sides = json!({ "left": { "value": 0 }, "right": { "flux": 4 }, "top": { "flux": 0 }, "rest": { "value": 0 } });
    for (solution, wanted) in [("x1^2*x2^2*(1-x2)^2", vec!["right"]), ("x1^2 + 1e-2*x2", vec!["left", "top", "rest"])] {
        for command in ["macro", "direct", "compare"] {
            assert_eq!(contradicting(command, &json!({ "solution": solution, "H": 0.25, "boundary": sides })), wanted);
        }
    }
}

#[check]
fn a_curved_boundary_raises_no_false_alarm() {
    let solution = "0.25 - (x1-0.5)^2 - (x2-0.5)^2";
    for degree in [1, 2] {
        for width in [0.5, 0.1] {
            let on_disc = |flux: f64, value: f64| {
                let sides = json!({ "left": { "value": value }, "rest": { "flux": flux } });
                json!({ "domain": "disc", "solution": solution, "degree": degree, "H": width, "boundary": sides })
            };
            assert_eq!(contradicting("macro", &on_disc(-2.0, 0.0)), [""; 0]);
            assert_eq!(contradicting("macro", &on_disc(-1.0, 0.01)), ["left", "rest"]);
        }
    }
}
