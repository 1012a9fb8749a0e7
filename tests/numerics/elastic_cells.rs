//! Elastic cells and limits: closed forms, identities and rates.

use crate::harness::*;
use crate::images::{has_warning, two_phases};
use serde_json::{Value, json};
use twoscale::{Options, Tensor};

const BOUNDARIES: [&str; 4] = ["free", "periodic", "natural", "essential"];
const WITH_CURVATURE: [&str; 4] = ["specht", "hct", "powell-sabin", "ntw"];

fn stiffness(command: &str, problem: &Value) -> Tensor {
    tensor(&run(command, problem)["effective"])
}

fn smooth() -> Value {
    json!({ "material": { "C": { "E": "3+2*cos(2*pi*y1)*sin(2*pi*y2)", "nu": "0.25+0.1*cos(2*pi*y2)" } }, "epsilon": 1 })
}

fn fibres(matrix: Value, fibre: Value) -> Value {
    json!({ "material": { "background": { "C": matrix }, "shapes": [{ "shape": "disc", "radius": 0.35, "C": fibre }] } })
}

/// In Voigt's notation.
fn isotropic(lambda: f64, mu: f64) -> Tensor {
    Tensor::from_fn(3, |i, j| lambda * f64::from(i < 2 && j < 2) + [2.0, 2.0, 1.0][i] * mu * f64::from(i == j))
}

/// With `dimension: 3`, the scalar problem goes through the kernel of every physics, and in the plane through its own.
#[check]
fn the_general_kernel_agrees_with_the_scalar_one() {
    let a = |third: bool| {
        let rows =
            [["3+sin(2*pi*y1)", "x1+0.4*cos(2*pi*y2)", "0"], ["0.2", "2+cos(2*pi*(y1+y2))", "0"], ["0", "0", "1"]];
        Vec::from_iter(rows.iter().take(2 + usize::from(third)).map(|row| row[..2 + usize::from(third)].to_vec()))
    };
    for (element, iota) in WITH_CURVATURE.map(|element| (element, 0.2)).into_iter().chain([("p1", 0.0), ("p2", 0.0)]) {
        for (boundary, averaging) in BOUNDARIES.into_iter().zip(["weighted", "plain", "weighted", "plain"]) {
            let cell =
                json!({ "delta": 1.3, "h": 0.3, "element": element, "boundary": boundary, "averaging": averaging });
            let flat = json!({ "material": { "A": a(false) }, "epsilon": 1, "iota": iota, "cell": cell });
            let whole = stiffness("cell", &with(&flat, json!({ "material.A": a(true), "dimension": 3 })));
            assert_same(Tensor::from_fn(2, |i, j| whole[(i, j)]), stiffness("cell", &flat), 1e-11);
        }
    }
}

#[check]
fn a_constant_stiffness_comes_back_from_every_cell() {
    let c = json!([[5, 1.5, 0.4], [1.5, 3, -0.3], [0.4, -0.3, 1.2]]);
    for (element, boundary) in
        WITH_CURVATURE.into_iter().flat_map(|element| BOUNDARIES.map(|boundary| (element, boundary)))
    {
        let cell = json!({ "h": 0.34, "element": element, "boundary": boundary, "averaging": "weighted" });
        assert_same(
            stiffness("cell", &json!({ "material": { "C": c }, "epsilon": 1, "iota": 0.3, "cell": cell })),
            tensor(&c),
            1e-9,
        );
    }
}

#[check]
fn the_three_pairs_of_moduli_are_one_solid() {
    for moduli in [json!({ "E": 2.5, "nu": 0.25 }), json!({ "lambda": 1, "mu": 1 }), json!({ "K": "5/3", "G": 1 })] {
        let problem = json!({ "material": { "C": moduli } });
        assert_same(stiffness("limit", &problem), isotropic(1.0, 1.0), 1e-14);
        let sheet = run("limit", &with(&problem, json!({ "plane": "stress" })));
        assert_same(tensor(&sheet["effective"]), isotropic(2.0 / 3.0, 1.0), 1e-14);
        for (name, value) in [("E1", 2.5), ("E2", 2.5), ("G12", 1.0), ("nu12", 0.25), ("nu21", 0.25)] {
            assert_near(number(&sheet["constants"][name]), value, 1e-13);
        }
        sheet["youngByAngle"].as_array().unwrap().iter().for_each(|young| assert_near(number(young), 2.5, 1e-12));
    }
}

/// Layers with the longitudinal moduli 3 and 12, λ = 1 and 4, and μ = 1 and 4.
fn laminate() -> Value {
    let moduli = "if(y1 < 0, 1, 4)";
    json!({ "material": { "C": { "lambda": moduli, "mu": moduli } }, "epsilon": 1, "cell": { "h": 0.25 } })
}

#[check]
fn a_laminate_has_backus_stiffness_and_his_stresses() {
    let across = 2.0 / (1.0 / 3.0 + 1.0 / 12.0);
    let rows = [[across, across / 3.0, 0.0], [across / 3.0, 2.5 * 8.0 / 3.0 + across / 9.0, 0.0], [0.0, 0.0, 1.6]];
    for command in ["cell", "limit"] {
        assert_same(stiffness(command, &laminate()), Tensor::from_fn(3, |i, j| rows[i][j]), 1e-11);
    }
    // A stretch across the layers gives σ₁₁ everywhere, and a third of it along both other axes. A shear gives σ₁₂ alone.
    for (strain, von_mises) in [([0.01, 0.0, 0.0], 0.01 * across * 2.0 / 3.0), ([0.0, 0.0, 0.5], 0.8 * 3_f64.sqrt())] {
        let problem = with(&laminate(), json!({ "cell.strain": strain }));
        let answer = attempt("cell", &problem.to_string(), Options { fields: true, ..Options::default() }).unwrap();
        assert_near(number(&answer["peaks"][0]["vonMises"]), von_mises, 1e-10);
        let samples = &answer["fields"]["samples"];
        samples["onTriangles"]["vonMises"]
            .as_array()
            .unwrap()
            .iter()
            .for_each(|own| assert_near(number(own), von_mises, 1e-10));
        let u1 = Vec::from_iter(samples["atVertices"]["u1"].as_array().unwrap().iter().map(number));
        let range = u1.iter().copied().fold(f64::MIN, f64::max) - u1.iter().copied().fold(f64::MAX, f64::min);
        assert_near(range, strain[0] + strain[2] / 2.0, 1e-10);
    }
}

#[check]
fn boundary_conditions_are_ordered() {
    for iota in [0.0, 0.1] {
        let cells = BOUNDARIES.map(|boundary| {
            stiffness("cell", &with(&smooth(), json!({ "iota": iota, "cell": { "h": 0.125, "boundary": boundary } })))
        });
        let [free, periodic, natural, essential] = cells;
        [[free, periodic], [periodic, essential], [free, natural], [natural, essential]]
            .into_iter()
            .for_each(|[low, high]| assert_below(low, high));
        assert!(free.error_against(essential) > 1e-3);
    }
}

/// The higher term carries the stiffness, so ι is a length.
#[check]
fn the_stiffness_scales_with_the_moduli_at_any_iota() {
    let problem = with(&smooth(), json!({ "iota": 0.1, "cell.h": 0.25 }));
    let in_pascals = with(&problem, json!({ "material.C.E": "2e11*(3+2*cos(2*pi*y1)*sin(2*pi*y2))" }));
    assert_same(stiffness("cell", &in_pascals), 2e11 * stiffness("cell", &problem), 1e-11);
}

#[check]
fn each_element_has_its_rate_in_the_strain_gradient_form() {
    let problem = with(&smooth(), json!({ "iota": 0.2 }));
    let exact = stiffness("limit", &problem);
    for element in WITH_CURVATURE {
        let error = |squares: f64| {
            stiffness("cell", &with(&problem, json!({ "cell": { "h": 1.0 / squares, "element": element } })))
        };
        assert_rate(&[12.0, 24.0].map(|squares| error(squares).error_against(exact)), 1.9, 1e-3);
    }
    let exact = stiffness("limit", &smooth());
    for (element, rate) in [("p1", 1.9), ("p2", 3.7)] {
        let error = |squares: f64| {
            stiffness("cell", &with(&smooth(), json!({ "cell": { "h": 1.0 / squares, "element": element } })))
        };
        assert_rate(&[16.0, 32.0].map(|squares| error(squares).error_against(exact)), rate, 3e-3);
    }
}

#[check]
fn the_size_effect_rises_from_the_classical_stiffness_to_the_mean() {
    let curve = run("size-effect", &laminate());
    let periodic = Vec::from_iter(curve["periodic"].as_array().unwrap().iter().map(tensor));
    periodic.windows(2).for_each(|pair| assert_below(pair[0], pair[1]));
    assert_same(tensor(&curve["mean"]), isotropic(2.5, 2.5), 1e-10);
    assert_same(periodic[periodic.len() - 1], isotropic(2.5, 2.5), 1e-5);
    assert_same(periodic[0], stiffness("limit", &laminate()), 1e-3);
    assert_same(
        stiffness("limit", &with(&laminate(), json!({ "epsilon": 0.1, "gamma": 0.5 }))),
        isotropic(2.5, 2.5),
        1e-10,
    );
}

/// With one shear modulus, Hill's stiffness holds in any geometry, and Hashin and Shtrikman's bulk bounds meet.
#[check]
fn phases_with_one_shear_modulus_have_hills_stiffness() {
    let answer = run("limit", &fibres(json!({ "lambda": 1, "mu": 1 }), json!({ "lambda": 9, "mu": 1 })));
    let share = std::f64::consts::PI * 0.35 * 0.35;
    let longitudinal = (share / 11.0 + (1.0 - share) / 3.0).recip();
    assert_same(tensor(&answer["effective"]), isotropic(longitudinal - 2.0, 1.0), number(&answer["error"]));
    assert!(number(&answer["error"]) < 1e-5);
    let moduli = &answer["moduli"];
    for bulk in [
        &moduli["hashinShtrikman"][0][0],
        &moduli["hashinShtrikman"][1][0],
        &moduli["moriTanaka"][0],
        &moduli["effective"][0],
    ] {
        assert_near(number(bulk), longitudinal - 1.0, 1e-5);
    }
}

/// Hill's relations give a two-phase composite's axial constants from its response to a transverse dilatation.
#[cfg(not(target_arch = "wasm32"))]
#[check]
fn a_fibre_composite_obeys_hills_relations() {
    let [(lambda1, mu1), (lambda2, mu2)] = [(2.0, 1.0), (5.0, 12.0)];
    let flat = fibres(json!({ "lambda": lambda1, "mu": mu1 }), json!({ "lambda": lambda2, "mu": mu2 }));
    let answer = run("limit", &with(&flat, json!({ "dimension": 3 })));
    let c = tensor(&answer["effective"]);
    let share = std::f64::consts::PI * 0.35 * 0.35;
    let mean = |first: f64, second: f64| (1.0 - share) * first + share * second;
    let slope = (lambda1 - lambda2) / (lambda1 + mu1 - lambda2 - mu2);
    let departure = (c[(0, 0)] + c[(0, 1)]) / 2.0 - mean(lambda1 + mu1, lambda2 + mu2);
    assert_near(c[(0, 2)], mean(lambda1, lambda2) + slope * departure, 1e-5);
    assert_near(c[(2, 2)], mean(lambda1 + 2.0 * mu1, lambda2 + 2.0 * mu2) + slope * slope * departure, 1e-5);
    // The axial shear is the scalar problem for μ.
    let scalar =
        json!({ "material": { "background": mu1, "shapes": [{ "shape": "disc", "radius": 0.35, "A": mu2 }] } });
    assert_near(c[(3, 3)], stiffness("limit", &scalar)[(1, 1)], 1e-4);
    assert_near(number(&answer["constants"]["G23"]), c[(3, 3)], 1e-9);
}

/// A coated disc whose bulk modulus, by Hashin's formula, is the background's leaves a dilatation uniform outside it.
#[cfg(not(target_arch = "wasm32"))]
#[check]
fn hashins_coated_disc_is_neutral() {
    let (core, coat, shear, share) = (10.0, 2.0, 1.0, 0.25);
    let neutral = 1.0 / (share / (core + shear) + (1.0 - share) / (coat + shear)) - shear;
    let solid = |bulk: f64, mu: f64| json!({ "lambda": bulk - mu, "mu": mu });
    let shapes = [(0.4, solid(coat, shear)), (0.2, solid(core, 3.0))]
        .map(|(radius, c)| json!({ "shape": "disc", "radius": radius, "C": c }));
    let c =
        stiffness("limit", &json!({ "material": { "background": { "C": solid(neutral, 0.5) }, "shapes": shapes } }));
    assert_near((c[(0, 0)] + c[(0, 1)]) / 2.0, neutral, 1e-6);
}

fn picture(size: [usize; 2], laws: [Value; 2], is_light: impl FnMut(usize, usize) -> bool) -> Value {
    let mut problem = two_phases(size, json!(1), is_light);
    for (phase, law) in problem["material"]["phases"].as_array_mut().unwrap().iter_mut().zip(laws) {
        let keys = phase.as_object_mut().unwrap();
        keys.remove("A");
        keys.insert("C".into(), law);
    }
    problem
}

#[cfg(not(target_arch = "wasm32"))]
#[check]
fn the_bounds_of_an_elastic_image_hold_the_same_shapes_result() {
    let laws = [json!({ "E": 1, "nu": 0.3 }), json!({ "E": 10, "nu": 0.2 })];
    let image = run("limit", &picture([8, 8], laws.clone(), |column, row| column < 4 && row < 2));
    let shape = json!({ "shape": "rectangle", "size": [0.5, 0.25], "C": laws[1] });
    let shapes = stiffness("limit", &json!({ "material": { "background": { "C": laws[0] }, "shapes": [shape] } }));
    let [lower, upper] = ["lower", "upper"].map(|side| tensor(&image["bounds"][side]));
    assert_below(lower, shapes);
    assert_below(shapes, upper);
    assert!(lower.error_against(upper) < 2e-3);
}

/// The reflections of a turned fibre are turned the other way, so the mirrored period is orthotropic.
#[check]
fn a_mirrored_image_is_the_picture_with_its_reflections() {
    let is_light = |column: usize, row: usize| (column + 2 * row) % 5 < 2;
    let laws = [json!({ "E": 1, "nu": 0.3 }), json!({ "E": 10, "nu": 0.2 })];
    let mirrored = with(&picture([5, 3], laws.clone(), is_light), json!({ "material.tiling": "mirror" }));
    let written_out = picture([10, 6], laws.clone(), |column, row| is_light(column.min(9 - column), row.min(5 - row)));
    assert_same(stiffness("cell", &mirrored), stiffness("cell", &written_out), 1e-12);
    let turned = picture([5, 3], [laws[0].clone(), json!([[9, 1, 2], [1, 4, 1], [2, 1, 3]])], is_light);
    assert!(stiffness("cell", &turned)[(0, 2)].abs() > 0.01);
    let c = stiffness("cell", &with(&turned, json!({ "material.tiling": "mirror" })));
    assert!(c[(0, 2)].abs() + c[(1, 2)].abs() < 1e-3 * c.norm(), "{c:?}");
}

#[check]
fn a_nearly_incompressible_cell_draws_a_warning() {
    let rubber = |nu: f64| {
        with(&fibres(json!({ "E": 1, "nu": nu }), json!({ "E": 1000, "nu": 0.2 })), json!({ "cell.h": "epsilon/8" }))
    };
    assert!(has_warning(&run("cell", &rubber(0.499)), "incompressible"));
    assert!(!has_warning(&run("cell", &rubber(0.45)), "incompressible"));
    // A thin sheet of rubber is free to change its area.
    assert!(!has_warning(&run("cell", &with(&rubber(0.499), json!({ "plane": "stress" }))), "incompressible"));
}

#[check]
fn an_unsound_stiffness_is_refused_by_field_and_cause() {
    let of = |c: Value| json!({ "material": { "C": c } });
    let steel = json!({ "E": 200, "nu": 0.3 });
    for (problem, path, words) in [
        (of(json!({ "E": 1, "nu": 0.5 })), "material.C.nu", "below 0.5"),
        (of(json!({ "E": 1, "nu": "0.4+x1" })), "material.C.nu", "at x = "),
        (of(json!({ "E": "y1", "nu": 0.3 })), "material.C.E", "must be positive"),
        (of(json!({ "lambda": -1, "mu": 1 })), "material.C.lambda", "must be positive"),
        (of(json!({ "E": 1 })), "material.C.nu", "required beside `E`"),
        (of(json!({ "E": 1, "G": 1 })), "material.C", "one pair"),
        (of(json!(5)), "material.C", "two moduli"),
        (of(json!(0)), "material.C", "nothing but void"),
        (of(json!([[1, 2, 0], [2, 1, 0], [0, 0, 1]])), "material.C", "positive definite"),
        (of(json!([[3, 1, 0], [2, 3, 0], [0, 0, 1]])), "material.C[1][0]", "symmetric"),
        (of(json!([[3, 1], [1, 3]])), "material.C", "3×3"),
        (fibres(steel.clone(), json!({ "K": 1, "G": -1 })), "material.shapes[0].C.G", "must be positive"),
        (
            with(&fibres(steel.clone(), steel.clone()), json!({ "material.background": 2 })),
            "material.background",
            "needs a stiffness",
        ),
        (
            with(
                &fibres(steel.clone(), steel.clone()),
                json!({ "material.shapes": [{ "shape": "disc", "radius": 0.1, "A": 2 }] }),
            ),
            "material.shapes[0].C",
            "required in elasticity",
        ),
        (with(&of(steel.clone()), json!({ "material.A": 1 })), "physics", "both A and C"),
        (with(&of(steel.clone()), json!({ "dimension": 3, "plane": "stress" })), "plane", "two dimensions"),
    ] {
        assert_refused(
            "cell",
            &with(&problem, json!({ "cell": { "center": [0.5, 0.5], "h": "epsilon/4" } })),
            path,
            words,
        );
    }
    assert_refused("line", &of(steel.clone()), "physics", "scalar");
    assert_refused("macro", &with(&of(steel), json!({ "dimension": 3 })), "dimension", "two dimensions");
}
