//! Where the error of u_H comes from, and the studies that measure it against the fine-scale solution.

use crate::harness::*;
use serde_json::{Value, json};

fn layers() -> Value {
    json!({ "material": { "A": "2+sin(2*pi*y1)" }, "cell": { "h": "epsilon/16" }, "macro": { "H": 0.125 } })
}

#[check]
fn the_error_of_the_cells_is_the_largest_over_them() {
    let problem = with(&layers(), json!({ "cell.boundary": "essential", "epsilon": 0.03, "macro.H": 0.5 }));
    let limit = matrix(&run("limit", &problem)["effective"]);
    let error = |x1: f64| effective(&with(&problem, json!({ "cell.center": [x1, 0] }))).error_against(limit);
    let hmm = &run("macro", &problem)["hmm"];
    assert_near(number(&hmm["error"]), [0.0, 0.5, 1.0].map(error).into_iter().fold(0.0, f64::max), 1e-6);
    assert!(hmm["checked"] == 9 && hmm["nodes"] == 9);
}

#[check]
fn the_mesh_has_the_share_that_exact_cells_would_leave() {
    let chosen = with(&layers(), json!({ "macro.solution": "sin(pi*x1)*sin(pi*x2)" }));
    let exact = run("macro", &chosen);
    assert_near(number(&exact["meshShare"]), 1.0, 1e-3);
    let poor = run("macro", &with(&chosen, json!({ "cell.boundary": "essential", "macro.degree": 2 })));
    assert!(number(&poor["meshShare"]) < 0.5);

    // Given only by its source, the same problem has its mesh's error estimated.
    for degree in [1, 2] {
        let exact = run("macro", &with(&chosen, json!({ "macro.degree": degree })));
        let source = json!({ "macro.source": "(2+sqrt(3))*pi^2*sin(pi*x1)*sin(pi*x2)", "macro.degree": degree });
        let estimated = run("macro", &with(&layers(), source));
        assert_near(number(&estimated["meshError"]) / number(&exact["errors"]["h1"]), 1.0, 0.1);
    }
}

fn study(problem: &Value, measure: &str, columns: Value) -> Value {
    run("study", &with(problem, json!({ "study": { "measure": measure, "columns": columns } })))
}

#[check]
fn the_fine_scale_solution_is_approached_at_the_classical_rates() {
    let problem = with(&layers(), json!({ "macro.H": 0.0625, "macro.degree": 2, "macro.coefficient": "periodic" }));
    for (measure, rate) in [("direct", 1.0), ("reconstruction", 0.5)] {
        let table = study(&problem, measure, json!({ "epsilon": [0.25, 0.125] }));
        assert!(table["proven"][0] == rate && number(&table["rates"][0][1]) > rate - 0.15, "{table}");
    }
}

#[check]
fn an_essential_cell_approaches_the_classical_one_like_the_root_of_iota() {
    let problem = with(&layers(), json!({ "cell.boundary": "essential", "cell.h": "epsilon/32", "gamma": 1.5 }));
    let table = study(&problem, "classical", json!({ "mu": [0.2, 0.1] }));
    assert_near(number(&table["rates"][0][1]), 0.5, 0.3);
    assert_eq!(table["proven"][0], 0.5);
    assert_refused(
        "study",
        &with(&layers(), json!({ "study.measure": "classical" })),
        "study.measure",
        "gamma or iota",
    );
}

#[check]
fn a_note_has_the_sign_of_its_table() {
    // The checkerboard's corners keep the rate below the theorem's.
    let board = json!({ "material": { "A": "if(y1*y2>0, 9, 1)", "effective": 3 } });
    for (widths, sign) in [(["epsilon/4", "epsilon/8"], 1.0), (["epsilon/8", "epsilon/4"], -1.0)] {
        let table = study(&board, "effective", json!({ "cell.h": widths }));
        let rate = number(&table["rates"][0][1]);
        assert!(rate * sign > 0.0 && table["proven"][0] == 2.0 * sign);
        assert!(table["notes"][0][0].as_str().unwrap().contains(&format!("rate, {rate:.2},")), "{table}");
    }
}
