//! The fluxes of the fine-scale solution.

use crate::harness::{assert_near, check, number, run, with};
use serde_json::{Value, json};

const ELEMENTS: [&str; 6] = ["specht", "hct", "powell-sabin", "ntw", "p1", "p2"];

fn between_plates(a: Value) -> Value {
    let sides = json!({ "left": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    json!({ "material": { "A": a }, "epsilon": "1/2", "macro": { "source": 0, "boundary": sides } })
}

#[check]
fn a_laminate_carries_its_harmonic_mean() {
    let fluxes = &run("direct", &between_plates(json!("if(y1 < 0, 1, 10)")))["fluxes"];
    assert_near(number(&fluxes["left"]), 20.0 / 11.0, 1e-10);
    assert_near(number(&fluxes["right"]), -20.0 / 11.0, 1e-10);
    assert_eq!(number(&fluxes["rest"]), 0.0);
    assert_eq!(run("direct", &json!({ "material": { "A": 1 }, "direct": { "h": 0.25 } }))["fluxes"], json!({}));
}

/// The slope is zero at both plates, so the fourth-order term carries the whole flux there.
#[check]
fn clamped_plates_pass_the_flux_of_the_closed_form() {
    let iota: f64 = 0.2;
    let exact = 1.0 / (1.0 - 2.0 * iota * (0.5 / iota).tanh());
    for element in &ELEMENTS[..4] {
        let changes = json!({ "iota": iota, "cell.element": element, "direct.h": "1/24" });
        let fluxes = &run("direct", &with(&between_plates(json!(1)), changes))["fluxes"];
        assert_near(number(&fluxes["left"]) / exact, 1.0, 5e-3);
    }
}

#[check]
fn sides_that_meet_share_a_linear_solution_exactly() {
    let given = json!({ "value": "x1 + 2*x2" });
    let sides = json!({ "left": given, "right": given, "top": given, "bottom": { "flux": -7 } });
    for element in ELEMENTS {
        let iota = if element.len() == 2 { 0.0 } else { 0.1 };
        let changes = json!({ "iota": iota, "cell.element": element, "direct.h": 0.25, "macro.boundary": sides });
        let fluxes = &run("direct", &with(&between_plates(json!([[2, 0.5], [1, 3]])), changes))["fluxes"];
        for (side, exact) in [("left", -3.0), ("right", 3.0), ("top", 7.0), ("bottom", -7.0)] {
            assert_near(number(&fluxes[side]), exact, 1e-10);
        }
    }
}

#[check]
fn the_fluxes_balance_the_source() {
    let sides = json!({ "left": { "value": "x2^2" }, "top": { "flux": "1 + x1" }, "rest": { "value": 0 } });
    let triangle = json!({ "polygon": [[0, 0], [1, 1], [0, 1]] });
    let disc = json!({ "shape": "disc", "radius": 0.3, "A": 10 });
    let materials =
        [json!({ "A": [["3 + sin(2 pi y1)", "x1"], [0, 2]] }), json!({ "background": 1, "shapes": [disc] })];
    for (domain, area) in [(json!("square"), 1.0), (json!("l-shape"), 0.75), (triangle, 0.5)] {
        for (index, element) in ELEMENTS.into_iter().enumerate() {
            let problem = json!({
                "material": materials[index % 2],
                "epsilon": "1/2",
                "iota": if element.len() == 2 { 0.0 } else { 0.05 },
                "cell": { "element": element },
                "direct": { "h": 0.125 },
                "macro": { "domain": domain, "source": 3, "boundary": sides },
            });
            let total: f64 = run("direct", &problem)["fluxes"].as_object().unwrap().values().map(number).sum();
            assert_near(total, -3.0 * area, 1e-8);
        }
    }
}
