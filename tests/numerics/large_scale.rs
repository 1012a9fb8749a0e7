//! The macro and the direct solve on the unit square, against closed forms and each other.

use crate::harness::{assert_near, assert_rate, assert_refused, attempt, check, number, run, with};
use serde_json::{Value, json};
use twoscale::command::Options;

fn slab(a: Value) -> Value {
    let boundary = json!({ "left": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    json!({ "material": { "A": a }, "cell": { "h": "epsilon/4" }, "macro": { "H": "1/4", "source": 0, "boundary": boundary, "probes": [[0.3, 0.6]] } })
}

#[check]
fn layers_in_series_carry_the_flux_of_their_harmonic_mean() {
    for degree in [1, 2] {
        let answer = run("macro", &with(&slab(json!("if(y1 < 0, 1, 10)")), json!({ "macro.degree": degree })));
        assert_near(number(&answer["probes"][0]), 0.7, 1e-13);
        for (side, flux) in [("left", 20.0 / 11.0), ("right", -20.0 / 11.0), ("rest", 0.0)] {
            assert_near(number(&answer["fluxes"][side]), flux, 1e-12);
        }
    }
}

#[check]
fn a_linear_solution_has_exact_fluxes_on_sides_that_meet() {
    // u = 1 + 2x₁ − x₂, so A∇u = (2 − s, −2s − 10) for a skew part s.
    for skew in [0.5, 1e4] {
        let value = json!({ "value": "1+2*x1-x2" });
        let boundary = json!({ "left": value, "bottom": value, "top": value, "right": { "flux": 2.0 - skew } });
        let problem = with(
            &slab(json!([[1, skew], [-skew, 10]])),
            json!({ "macro.boundary": boundary, "macro.probes": [[1, 0.4]] }),
        );
        let answer = run("macro", &problem);
        assert_near(number(&answer["probes"][0]), 2.6, 1e-10);
        for (side, flux) in [("left", skew - 2.0), ("bottom", 2.0 * skew + 10.0), ("top", -2.0 * skew - 10.0)] {
            assert_near(number(&answer["fluxes"][side]), flux, 1e-10 * skew);
        }
    }
}

#[check]
fn the_fluxes_balance_the_source() {
    for degree in [1, 2] {
        let boundary = json!({ "left": { "flux": "x2" }, "top": { "value": "x1^2" }, "rest": { "value": 0 } });
        let changes = json!({ "macro.source": "6*x1*x2^2", "macro.boundary": boundary, "macro.degree": degree });
        let fluxes = &run("macro", &with(&slab(json!([["2+x1", 0.3], [0, "1+x2"]])), changes))["fluxes"];
        assert_near(number(&fluxes["left"]), 0.5, 1e-13);
        assert_near(fluxes.as_object().unwrap().values().map(number).sum(), -1.0, 1e-12);
    }
}

#[check]
fn faults_of_the_large_scale_problem_name_their_field() {
    let refuses = |changes: Value, path: &str, words: &str| {
        for command in ["macro", "direct"] {
            assert_refused(
                command,
                &with(&with(&slab(json!(1)), json!({ "direct.h": 0.25 })), changes.clone()),
                path,
                words,
            );
        }
    };
    refuses(json!({ "macro.probes": [[0.5, 0.5], [1.01, 0.5]] }), "macro.probes[1]", "outside");
    refuses(json!({ "macro.boundary": { "rest": { "flux": 0 } } }), "macro.boundary", "up to a constant");
    refuses(json!({ "macro.source": "sqrt(x1 - 0.5)" }), "macro.source", "finite");
    refuses(json!({ "macro.boundary.left.value": "1/x2" }), "macro.boundary.left.value", "finite");
}

#[check]
fn the_direct_solve_finds_a_clamped_closed_form() {
    // u = p(x₁)p(x₂) with p = x²(1 − x)², whose integral is 1/900.
    let (p, bend) = (|x: &str| format!("({x}^2*(1-{x})^2)"), |x: &str| format!("(2-12*{x}+12*{x}^2)"));
    let [p1, p2, b1, b2] = [p("x1"), p("x2"), bend("x1"), bend("x2")];
    let source = format!("0.04*(24*{p2} + 2*{b1}*{b2} + 24*{p1}) - 3*({b1}*{p2} + {p1}*{b2})");
    for element in ["specht", "ntw"] {
        let problem = json!({ "material": { "A": 3 }, "epsilon": 1, "iota": 0.2, "cell": { "element": element }, "macro": { "source": source, "probes": [[0.5, 0.5]] } });
        let answers = [16, 32].map(|n| run("direct", &with(&problem, json!({ "direct.h": 1.0 / f64::from(n) }))));
        assert_rate(&answers.each_ref().map(|answer| (900.0 * number(&answer["integral"]) - 1.0).abs()), 2.0, 1e-2);
        assert_rate(&answers.each_ref().map(|answer| (256.0 * number(&answer["probes"][0]) - 1.0).abs()), 2.0, 1e-2);
    }
}

#[check]
fn the_direct_solve_takes_values_and_fluxes_and_its_fields_hold_them() {
    let problem = with(
        &slab(json!("if(y1 < 0, 1, 10)")),
        json!({ "epsilon": 0.5, "direct.h": 0.125, "macro.probes": [[0.25, 0.3]] }),
    );
    let answer = attempt("direct", &problem.to_string(), Options { fields: true, ..Options::default() }).unwrap();
    // u falls by 1/22 across each stiff layer and by 10/22 across each soft one.
    assert_near(number(&answer["probes"][0]), 21.0 / 22.0, 1e-12);
    assert_near(number(&answer["integral"]), (21.5 + 16.0 + 10.5 + 5.0) / 88.0, 1e-12);
    assert_near(number(&answer["fields"]["samples"]["atVertices"]["u"][0]), 1.0, 1e-12);
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn the_reconstruction_recovers_the_gradient_that_u_h_misses() {
    for a in ["2+1.5*sin(2*pi*y1)*cos(2*pi*y2)", "2+(1+x1/2)*sin(2*pi*y1)"] {
        let problem = json!({ "material": { "A": a }, "cell": { "h": "epsilon/12" }, "macro": { "H": "1/8", "degree": 2 }, "direct": { "h": "epsilon/6" } });
        let [coarse, fine] = [4.0, 8.0]
            .map(|n: f64| run("compare", &with(&problem, json!({ "epsilon": 1.0 / n })))["differences"].clone());
        assert!(number(&fine["reconstructed"]["h1"]) < 0.5 * number(&fine["macro"]["h1"]), "{fine}");
        assert_rate(&[&coarse, &fine].map(|differences| number(&differences["reconstructed"]["h1"])), 0.5, 0.15);
        assert!(number(&fine["macro"]["l2"]) < 0.06, "{fine}");
    }
}

#[check]
fn the_cut_shows_the_boundary_layer() {
    let problem = json!({ "material": { "A": 1 }, "epsilon": 0.25, "iota": 0.05, "cell": { "h": 0.25 }, "macro": { "probes": [[0.5, 0.5]] } });
    let cut = &run("compare", &problem)["cut"];
    assert_eq!([&cut["from"], &cut["to"]], [&json!([0.0, 0.5]), &json!([1.0, 0.5])]);
    // The clamped solution leaves the boundary flat, and u_H does not.
    let slope = |name: &str| number(&cut[name][10]) / number(&cut["distance"][10]);
    assert!(slope("direct").abs() < 0.01 * slope("macro") && slope("macro") > 0.3);
}
