//! The rates that the paper proves. They are upper bounds, so faster is no fault.

use crate::harness::{
    assert_close, assert_near, assert_rate, assert_refused, attempt, check, layered, matrix, number, run, with,
};
use serde_json::{Value, json};
use twoscale::command::Options;
use twoscale::matrix::Matrix;

fn errors(study: &Value) -> Vec<f64> {
    study["values"][0].as_array().unwrap().iter().map(number).collect()
}

/// Asserts the study's own slope, its errors' rate, and that it reports the rate that its errors have.
#[track_caller]
fn assert_study(problem: &Value, slope: f64, cap: f64) {
    let study = run("study", problem);
    let errors = errors(&study);
    assert_near(number(&study["slopes"][0]), slope, 1e-9);
    assert_rate(&errors, slope.abs(), cap);
    assert_near(number(&study["rates"][0][1]), (errors[0] / errors[1]).log2(), 1e-12);
}

#[check]
fn the_error_falls_with_epsilon_on_both_sides_of_gamma_one() {
    for (gamma, slope, cap) in [(0.25, 1.5, 1e-5), (0.5, 1.0, 2e-4), (1.5, 1.0, 3e-3), (2.0, 2.0, 4e-5)] {
        let epsilons = if gamma == 1.5 { ["2^-11", "2^-12"] } else { ["2^-8", "2^-9"] };
        let changes = json!({ "gamma": gamma, "cell.h": "epsilon/32", "study.columns": { "epsilon": epsilons } });
        assert_study(&with(&layered(), changes), slope, cap);
    }
}

#[check]
fn the_resonance_error_falls_like_epsilon_over_delta_and_is_smaller_with_weights() {
    let columns = json!({ "cell.delta": ["4*epsilon", "8*epsilon"] });
    let problem = json!({ "material": { "A": "2+sin(2*pi*y1)" }, "epsilon": 1, "iota": 0.05, "cell": { "h": "1/8" }, "study": { "columns": columns } });
    for boundary in ["essential", "natural", "free"] {
        assert_study(&with(&problem, json!({ "cell.boundary": boundary })), -1.0, 2e-2);
    }
    let weighted = run("study", &with(&problem, json!({ "cell.boundary": "essential", "cell.averaging": "weighted" })));
    assert!(
        errors(&weighted)[0] < 0.1 * errors(&run("study", &with(&problem, json!({ "cell.boundary": "essential" }))))[0]
    );
    assert!(weighted["notes"][0].to_string().contains("plain averaging"));
}

#[check]
fn the_mesh_error_falls_like_h_squared_and_the_slow_one_like_delta() {
    assert_study(&with(&layered(), json!({ "study.columns": { "cell.h": ["epsilon/16", "epsilon/32"] } })), 2.0, 1e-4);
    let graded = json!({
        "material": { "A": "exp(x1)*(2+sin(2*pi*y1))" }, "cell": { "h": "epsilon/16" },
        "study": { "columns": { "epsilon": ["1/16", "1/32"] } },
    });
    assert_study(&graded, 1.0, 1e-2);
}

#[check]
fn the_macro_error_falls_like_h_to_the_degree() {
    let problem = json!({
        "material": { "A": [["(2+x1*x2)*(2+sin(2*pi*y1))", "x1"], [0, 2]] }, "epsilon": 1e-4,
        "cell": { "h": "epsilon/16", "slow": "frozen" },
        "macro": { "solution": "sin(pi*x1)*sin(pi*x2) + x1*x2" }, "study": { "columns": { "macro.H": ["1/4", "1/8"] } },
    });
    for (degree, measure, slope, cap) in
        [(1, "h1", 1.0, 0.2), (1, "l2", 2.0, 0.03), (2, "h1", 2.0, 0.02), (2, "l2", 3.0, 1e-3)]
    {
        assert_study(&with(&problem, json!({ "macro.degree": degree, "study.measure": measure })), slope, cap);
    }
    assert_refused(
        "study",
        &with(&problem, json!({ "macro": {}, "study.measure": "h1" })),
        "study.measure",
        "macro.solution",
    );
}

#[check]
fn the_essential_cell_s_energy_error_slows_to_the_root_of_h_as_gamma_grows() {
    let study = json!({ "measure": "energy", "rows": { "gamma": [1, 4] }, "columns": { "cell.h": ["epsilon/8", "epsilon/16"] } });
    let study = run("study", &with(&layered(), json!({ "cell.boundary": "essential", "study": study })));
    assert_eq!(study["slopes"], json!([1.0, 0.5]));
    assert!(number(&study["rates"][0][1]) >= 0.9);
    assert_near(number(&study["rates"][1][1]), 0.5, 0.1);
}

#[check]
fn a_study_says_when_a_row_is_not_asymptotic_or_a_hypothesis_fails() {
    let notes = |problem: Value| run("study", &problem)["notes"][0].to_string();
    let at = |epsilons: [f64; 2]| {
        with(&layered(), json!({ "gamma": 1.5, "cell.h": "epsilon/16", "study.columns": { "epsilon": epsilons } }))
    };
    assert!(notes(at([0.5, 0.25])).contains("not yet in its asymptotic range"));
    assert_eq!(notes(at([2e-3, 1e-3])), "[]");
    assert!(
        notes(json!({ "material": { "A": "if(y1 < 0, 1, 2)" }, "cell": { "h": "epsilon/4" } })).contains("A jumps")
    );
    assert!(
        notes(with(&layered(), json!({ "cell": { "delta": "1.5*epsilon", "h": "epsilon/4" } })))
            .contains("not a multiple")
    );
}

#[check]
fn an_unsound_entry_is_marked_and_the_others_are_kept() {
    let problem = json!({ "parameters": { "k": 2 }, "material": { "A": "k+sin(2*pi*y1)" }, "study": { "columns": { "k": [2, 0.5, 3] } } });
    let study = run("study", &with(&problem, json!({ "cell.h": "epsilon/8" })));
    assert!(study["failures"][0][1].as_str().unwrap().starts_with("material.A"));
    assert_eq!([0, 1, 2].map(|column| study["values"][0][column].is_number()), [true, false, true]);
}

#[check]
fn the_budget_sums_to_the_error_and_blames_the_setting_at_fault() {
    let sound =
        json!({ "material": { "A": "exp(4*x1)*(2+sin(2*pi*y1))" }, "epsilon": 1e-6, "cell": { "h": "epsilon/16" } });
    for (changes, cause) in [
        (json!({ "cell.h": "epsilon/4", "cell.element": "p1" }), "mesh"),
        (json!({ "epsilon": 0.25 }), "slow"),
        (json!({ "cell.boundary": "essential" }), "cell"),
        (json!({ "gamma": 1.2 }), "regime"),
    ] {
        let problem = with(&sound, changes);
        let budget = run("budget", &problem);
        let sum: Matrix = ["mesh", "slow", "cell", "regime"].map(|part| matrix(&budget[part])).into_iter().sum();
        assert_close(
            sum + Matrix([[3_f64.sqrt(), 0.0], [0.0, 2.0]]),
            matrix(&run("cell", &problem)["effective"]),
            1e-8,
        );
        assert_eq!(budget["leading"], cause);
        assert_close(matrix(&budget[cause]), sum, 0.05);
        let study = attempt("study", &problem.to_string(), Options { leading: true, ..Options::default() }).unwrap();
        assert_eq!(study["leading"], json!([[cause]]));
    }
}

#[check]
fn the_budget_s_mesh_part_is_the_distance_to_a_much_finer_cell() {
    let problem = with(&layered(), json!({ "cell": { "h": "epsilon/8", "boundary": "natural" } }));
    let [coarse, fine] =
        ["epsilon/8", "epsilon/96"].map(|h| matrix(&run("cell", &with(&problem, json!({ "cell.h": h })))["effective"]));
    assert_close(matrix(&run("budget", &problem)["mesh"]), coarse - fine, 0.03);
}
