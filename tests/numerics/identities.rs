//! What holds for every cell, whatever its mesh.

use crate::harness::{assert_close, assert_ordered, attempt, check, effective, layered, matrix, with};
use serde_json::{Value, json};
use twoscale::command::Options;
use twoscale::homogenize::cell::Correctors;
use twoscale::matrix::Matrix;
use twoscale::problem::Document;

const BOUNDARIES: [&str; 4] = ["essential", "natural", "free", "periodic"];
const A: [[&str; 2]; 2] =
    [["3+sin(2*pi*y1)*cos(2*pi*y2)+x1", "0.7*cos(2*pi*(y1+y2))+0.3"], ["0.4*sin(2*pi*y2)-0.5", "2+cos(2*pi*y1+1)"]];

/// A cell that is no whole number of periods, and not centred on one.
fn cell(a: Value, boundary: &str) -> Value {
    let cell = json!({ "center": [0.13, 0.07], "delta": "1.5*epsilon", "h": "epsilon/8", "boundary": boundary });
    json!({ "material": { "A": a }, "epsilon": 0.25, "iota": 0.02, "cell": cell })
}

fn symmetric(boundary: &str) -> Value {
    cell(json!([A[0], [A[0][1], A[1][1]]]), boundary)
}

fn means(problem: &Value) -> [Matrix; 2] {
    let answer = attempt("cell", &problem.to_string(), Options { fields: true, ..Options::default() }).unwrap();
    ["harmonic", "arithmetic"].map(|mean| matrix(&answer[mean]))
}

#[check]
fn a_constant_is_returned_exactly() {
    let constant = Matrix([[3.0, 0.7], [-0.2, 1.5]]);
    for boundary in BOUNDARIES {
        for averaging in ["plain", "weighted"] {
            for element in ["specht", "hct", "powell-sabin", "ntw", "p1", "p2"] {
                let iota = if element.len() == 2 { 0.0 } else { 0.02 };
                let changes =
                    json!({ "iota": iota, "cell.averaging": averaging, "cell.element": element, "cell.h": 0.1 });
                assert_close(effective(&with(&cell(json!(constant), boundary), changes)), constant, 1e-12);
            }
        }
    }
}

#[check]
fn transposing_a_transposes_the_effective_matrix() {
    for boundary in BOUNDARIES {
        let transposed = json!([[A[0][0], A[1][0]], [A[0][1], A[1][1]]]);
        assert_close(effective(&cell(transposed, boundary)), effective(&cell(json!(A), boundary)).transpose(), 1e-12);
    }
}

#[check]
fn a_constant_skew_part_is_added_however_large() {
    for boundary in ["essential", "natural", "periodic"] {
        for skew in [2.0, 1e3, 1e6] {
            let a = json!([[A[0][0], format!("{}+{skew}", A[0][1])], [format!("{}-{skew}", A[1][0]), A[1][1]]]);
            let without = effective(&cell(a, boundary)) - Matrix([[0.0, skew], [-skew, 0.0]]);
            assert_close(without, effective(&cell(json!(A), boundary)), 1e-13 * skew.max(10.0));
        }
    }
}

#[check]
fn more_freedom_gives_a_smaller_matrix_between_the_means() {
    let [essential, natural, free, periodic] = BOUNDARIES.map(|boundary| effective(&symmetric(boundary)));
    let [harmonic, arithmetic] = means(&symmetric("free"));
    for chain in [[harmonic, free, periodic, essential, arithmetic], [harmonic, free, natural, essential, arithmetic]] {
        for pair in chain.windows(2) {
            assert_ordered(pair[0], pair[1]);
            assert!(pair[0].error_against(pair[1]) > 1e-5, "the conditions differ");
        }
    }
}

/// The energy of two solutions, integrated from their values, is the entry of A_H that the border gave.
#[check]
fn hill_s_condition_holds() {
    for boundary in BOUNDARIES {
        let cell = Document::read(&cell(json!(A), boundary).to_string()).unwrap().resolve().unwrap().cell();
        let plan = cell.plan(true).unwrap();
        let (form, solution) = (&plan.form, plan.solve(true).unwrap());
        let (correctors, rule) = (Correctors::new(form, cell.boundary, &solution), form.rule());
        let mut energy = Matrix::default();
        let add = |triangle: usize, coefficients: &[[f64; 4]]| {
            for (&(at, weight), &a) in rule.iter().zip(coefficients) {
                let chi = correctors.at(triangle, at);
                let gradient = Matrix::IDENTITY + Matrix::from_fn(|axis, j| chi[j].gradient[axis]);
                let bending = Matrix::from_fn(|i, j| form.bending * chi[i].bending(&chi[j]));
                energy = energy + weight * (gradient.transpose() * Matrix::from_entries(a) * gradient + bending);
            }
        };
        form.sample(&rule, add).unwrap();
        assert_close((form.tiling.triangles() as f64).recip() * energy, cell.effective().unwrap(), 1e-12);
    }
}

/// M(λ, Λ) is the set with Aξ·ξ ≥ λ|ξ|² and A⁻¹ξ·ξ ≥ |ξ|²/Λ.
#[check]
fn the_effective_matrix_stays_in_the_class_of_a() {
    // For A = aI + bJ, λ is the least a and Λ the largest (a² + b²)/a.
    let a = json!([["2+sin(2*pi*y1)", "cos(2*pi*y2)"], ["-cos(2*pi*y2)", "2+sin(2*pi*y1)"]]);
    for boundary in BOUNDARIES {
        let effective = effective(&cell(a.clone(), boundary));
        assert_ordered(Matrix::IDENTITY, effective);
        assert_ordered(0.3 * Matrix::IDENTITY, effective.inverse());
    }
}

#[check]
fn the_matrix_grows_with_iota_to_the_mean_of_a() {
    for boundary in BOUNDARIES {
        let at = |ratio: f64| {
            effective(&with(&symmetric(boundary), json!({ "iota": 0.25 * ratio, "cell.element": "specht" })))
        };
        let matrices = [0.0, 0.01, 0.1, 1.0, 100.0, 1e6].map(at);
        matrices.windows(2).for_each(|pair| assert_ordered(pair[0], pair[1]));
        assert_close(matrices[5], means(&symmetric(boundary))[1], 1e-12);
    }
}

#[check]
fn a_laminate_gives_the_harmonic_and_the_arithmetic_mean() {
    for element in ["p1", "p2"] {
        let problem =
            json!({ "material": { "A": "if(y1 < 0, 1, 10)" }, "cell": { "h": "epsilon/4", "element": element } });
        assert_close(effective(&problem), Matrix([[20.0 / 11.0, 0.0], [0.0, 5.5]]), 1e-13);
    }
}

/// A conforming element gives an upper bound, and on A/det A, by duality, a lower one.
#[check]
fn primal_and_dual_cells_enclose_the_classical_closed_forms() {
    let diagonal = |first: f64, second: f64| Matrix([[first.sqrt(), 0.0], [0.0, second.sqrt()]]);
    // Mortola and Steffé's formula, for squares of 1, 2, 5, 10 in turn round the centre.
    let shared = (1.0 * 2.0 * 5.0 + 2.0 * 5.0 * 10.0 + 5.0 * 10.0 * 1.0 + 10.0 * 1.0 * 2.0) / 18.0;
    let sides = (1.0 + 10.0) * (2.0 + 5.0) / ((1.0 + 2.0) * (5.0 + 10.0));
    for (a, exact, gap) in [
        ("if(y1*y2 > 0, 4, 1)", diagonal(4.0, 4.0), 6e-3),
        ("if(max(abs(y1), abs(y2)) < 1/4, 10, 1)", diagonal(31.0 / 13.0, 31.0 / 13.0), 1e-3),
        ("if(y2 < 0, if(y1 < 0, 1, 2), if(y1 < 0, 10, 5))", diagonal(shared * sides, shared / sides), 1e-3),
    ] {
        let upper = effective(&json!({ "material": { "A": a } }));
        let dual = effective(&json!({ "material": { "A": format!("1/({a})") } }));
        let lower = (dual.0[0][0] * dual.0[1][1] - dual.0[0][1] * dual.0[1][0]).recip() * dual;
        assert_ordered(lower, exact);
        assert_ordered(exact, upper);
        assert_close(lower, upper, gap);
    }
}

#[check]
fn only_ratios_to_the_period_matter() {
    for boundary in BOUNDARIES {
        let at = |epsilon: f64| {
            let cell =
                json!({ "center": ["epsilon/4", 0], "delta": "2*epsilon", "h": "epsilon/8", "boundary": boundary });
            effective(&with(&layered(), json!({ "epsilon": epsilon, "cell": cell })))
        };
        assert_close(at(1e-9), at(1.0), 1e-13);
    }
}
