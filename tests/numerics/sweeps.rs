//! Sweeps against closed forms, and against the bounds that they are drawn over.

use crate::harness::*;
use serde_json::{Value, json};
use twoscale::Options;
use twoscale::export::{self, Format};
use twoscale::problem::with_setting;

fn layers() -> Value {
    json!({
        "parameters": { "f": 0.5, "k": 3 },
        "material": { "A": "if(y1 < f, k, 1)", "origin": "corner" },
        "sweep": { "rows": { "k": [2, 10] }, "columns": { "f": [0.25, 0.5, 1] } },
    })
}

fn quantity<'a>(answer: &'a Value, name: &str) -> &'a Value {
    answer["quantities"].as_array().unwrap().iter().find(|own| own["name"] == name).unwrap()
}

/// At a share in hundredths.
fn theory(answer: &Value, row: usize, name: &str, quantity: &str, share: usize) -> f64 {
    let mut curves = answer["theory"][row]["curves"].as_array().unwrap().iter();
    number(&curves.find(|own| own["name"] == name && own["quantity"] == quantity).unwrap()["values"][share])
}

#[check]
fn layers_run_along_the_two_means() {
    let answer = run("sweep", &layers());
    for (row, k) in [2.0, 10.0].into_iter().enumerate() {
        for (column, share) in [25, 50, 100].into_iter().enumerate() {
            let f = share as f64 / 100.0;
            assert_near(number(&answer["shares"][row][column]), f, 1e-9);
            for (name, bound, truth) in [("A11", "Reuss", 1.0 / (f / k + 1.0 - f)), ("A22", "Voigt", f * k + 1.0 - f)] {
                let own = quantity(&answer, name);
                assert_near(number(&own["values"][row][column]), truth, number(&own["bars"][row][column]));
                assert_near(theory(&answer, row, bound, "mean", share), truth, 1e-12);
            }
        }
        // At equal shares, Bruggeman's estimate is the geometric mean.
        assert_near(theory(&answer, row, "Bruggeman", "mean", 50), k.sqrt(), 1e-9);
        let beta = (k - 1.0) / (k + 1.0);
        assert_near(
            theory(&answer, row, "Maxwell Garnett", "mean", 30),
            (1.0 + 0.3 * beta) / (1.0 - 0.3 * beta),
            1e-12,
        );
    }
}

#[check]
fn cells_of_holes_lie_close_to_the_upper_bound() {
    let holes = json!({
        "parameters": { "f": 0.1 },
        "material": { "background": { "C": { "E": 1, "nu": 0.3 } }, "shapes": [{ "shape": "disc", "radius": "sqrt(f/pi)", "C": 0 }] },
        "cell": { "h": "epsilon/12" },
        "sweep": { "columns": { "f": [0.1, 0.3] }, "of": "cell" },
    });
    let answer = run("sweep", &holes);
    assert!(answer["errors"] == json!([[null, null]]) && quantity(&answer, "E1")["bars"] == answer["errors"]);
    for (column, share) in [10, 30].into_iter().enumerate() {
        assert_near(number(&answer["shares"][0][column]), share as f64 / 100.0, 1e-5);
        let bulk = number(&quantity(&answer, "bulk")["values"][0][column]);
        // Round holes in a square array all but reach it, and a mesh is a little too stiff.
        assert_near(bulk / theory(&answer, 0, "Hashin–Shtrikman, upper", "bulk", share), 0.998, 0.003);
    }
    // In the plane, the self-consistent solid falls apart when a third of it is holes.
    assert!(theory(&answer, 0, "Bruggeman", "shear", 32) > 1e-3 && theory(&answer, 0, "Bruggeman", "shear", 35) < 1e-9);
}

#[check]
fn a_bad_file_fails_its_own_row() {
    let picture = |name: &str, pixels: &str| format!("data:;name={name},P1 2 2 {pixels}");
    let files =
        [picture("bad", "1"), picture("two%20stripes", "1 0 1 0"), "missing.png".into(), picture("black", "1 1 1 1")];
    let phases = json!([{ "color": "black", "A": 1 }, { "color": "white", "A": 3 }]);
    let answer =
        run("sweep", &json!({ "material": { "phases": phases }, "sweep": { "rows": { "material.image": files } } }));
    assert_eq!(answer["rows"]["labels"], json!(["bad", "two stripes", "missing.png", "black"]));
    assert_eq!(Vec::from_iter((0..4).map(|row| answer["failures"][row][0].is_string())), [true, false, true, false]);
    assert_eq!(answer["fractions"][1][0], json!([0.5, 0.5]));
    assert_near(number(&answer["effective"][1][0][0][0]), 1.5, 1e-6);
    for format in [Format::Csv, Format::Latex, Format::Svg] {
        let text = export::text("sweep", &answer.to_string(), format, "").unwrap();
        assert!(text.contains(if format == Format::Svg { "Bruggeman" } else { "two stripes" }), "{text}");
    }
}

#[check]
fn a_stopped_sweep_keeps_what_it_found() {
    let whole = run("sweep", &layers());
    let mut stopped = whole.clone();
    stopped["effective"][1][1] = Value::Null;
    stopped["effective"][0][0] = json!([[7, 0], [0, 7]]);
    let resume = |problem: &Value| {
        attempt(
            "sweep",
            &json!({ "problem": problem.to_string(), "resume": stopped.to_string() }).to_string(),
            Options::default(),
        )
    };
    let resumed = resume(&layers()).unwrap();
    assert!(resumed["effective"][1] == whole["effective"][1] && resumed["effective"][0][0][0][0] == 7.0);
    assert!(resume(&with(&layers(), json!({ "sweep.rows.k": [2] }))).is_err());
}

#[check]
fn a_sweep_is_refused_by_its_field() {
    assert_refused("sweep", &layered(), "sweep", "required");
    assert_refused(
        "sweep",
        &with(&layers(), json!({ "sweep.columns": { "g": [1] } })),
        "sweep.columns",
        "unknown key `g`",
    );
    assert_refused("sweep", &with(&layers(), json!({ "sweep.of": "macro" })), "sweep.of", "limit");
}

#[check]
fn a_setting_changes_one_key() {
    let problem =
        r#"{"parameters": {"k": {"value": 1, "min": 0, "max": 9}}, "gamma": 1, "material": {"phases": [{"A": 1}]}}"#;
    let set = |key, value| with_setting(problem, key, value).map(|text| serde_json::from_str::<Value>(&text).unwrap());
    assert_eq!(set("k", "4").unwrap()["parameters"]["k"], json!({ "value": 4, "min": 0, "max": 9 }));
    assert_eq!(set("cell.h", "epsilon/8").unwrap()["cell"], json!({ "h": "epsilon/8" }));
    assert_eq!(set("material.phases[0].A", "[[1, 0], [0, 2]]").unwrap()["material"]["phases"][0]["A"][1][1], 2);
    assert!(set("iota", "0.1").unwrap().get("gamma").is_none() && set("gamma", "null").unwrap().get("gamma").is_none());
    assert!(set("material.phases[1].A", "2").is_err() && set("gamma.x", "2").is_err());
}
