//! Multigrid gives what elimination gives, or gives way to it.

use crate::harness::{assert_close, assert_near, assert_same, attempt, check, layered, matrix, number, run, with};
use crate::images::two_phases;
use fastrand::Rng;
use serde_json::{Value, json};
use twoscale::Options;
use twoscale::homogenize::cell::Correctors;
use twoscale::homogenize::setting::Cell;
use twoscale::problem::Document;

const BOUNDARIES: [&str; 4] = ["essential", "natural", "free", "periodic"];
const AGREEMENT: f64 = 1e-9;

fn cell_of(problem: &Value) -> Cell {
    Document::read(&problem.to_string()).unwrap().resolve().unwrap().cell()
}

/// On so many `squares` over 2.3 periods, so that nothing repeats.
fn problem(material: Value, ratio: f64, squares: usize, boundary: &str) -> Value {
    let cell = json!({ "delta": "2.3*epsilon", "h": format!("2.3*epsilon/{squares}"), "boundary": boundary });
    json!({ "material": material, "epsilon": 0.1, "iota": 0.1 * ratio, "cell": cell })
}

/// A positive formula whose largest value is about `contrast` times its least.
fn waves(random: &mut Rng, contrast: f64) -> String {
    let (first, second) = (random.f64(), random.f64());
    format!("exp({}*sin(2*pi*(y1+{first}))*cos(2*pi*(y2+x1+{second})))", contrast.ln() / 2.0)
}

/// Whether multigrid gave a result, after checking that it is elimination's.
#[track_caller]
fn agrees(problem: &Value, tolerance: f64) -> bool {
    let (eliminated, iterated) = cell_of(problem).by_both_solvers().unwrap();
    let error = iterated.map_or(0.0, |iterated| iterated.error_against(eliminated));
    assert!(error <= tolerance, "the solvers are {error:e} apart on {problem}");
    iterated.is_some()
}

#[check]
fn the_solvers_agree_on_seeded_cells_with_contrast_skew_and_any_iota() {
    const CELLS: usize = 48;
    let mut random = Rng::with_seed(14);
    let mut draw = |index: usize| {
        let contrast = 10_f64.powf(2.5 * random.f64());
        let (along, across) = (waves(&mut random, contrast), waves(&mut random, contrast));
        let skew = format!("{}*cos(2*pi*(y1-y2))", [0.0, 0.1, 1.0][index % 3]);
        let material = json!({ "A": [[along, skew], [format!("-{skew}"), across]] });
        let ratio = if random.usize(..5) == 0 { 0.0 } else { 10_f64.powf(5.0 * random.f64() - 4.0) };
        let cell = problem(material, ratio, random.usize(20..72), BOUNDARIES[index % 4]);
        with(&cell, json!({ "cell.averaging": if random.bool() { "plain" } else { "weighted" } }))
    };
    let iterated = (0..CELLS).filter(|&index| agrees(&draw(index), AGREEMENT)).count();
    assert!(iterated >= 2 * CELLS / 3, "multigrid finished only {iterated} cells");
}

#[check]
fn the_solvers_agree_on_seeded_elastic_cells() {
    let mut random = Rng::with_seed(41);
    for (index, ratio) in [0.0, 0.05, 1.0].into_iter().flat_map(|ratio| [ratio; 4]).enumerate() {
        let material = json!({ "C": { "E": waves(&mut random, 10.0), "nu": 0.35 * random.f64() } });
        assert!(agrees(&problem(material, ratio, random.usize(20..48), BOUNDARIES[index % 4]), AGREEMENT));
    }
}

#[check]
fn the_solvers_agree_for_each_element_of_three_or_four_unknowns() {
    for (element, ratio) in [("specht", 0.3), ("hct", 0.3), ("powell-sabin", 1.0), ("p2", 0.0)] {
        for boundary in BOUNDARIES {
            let cell = problem(layered()["material"].take(), ratio, 49, boundary);
            assert!(agrees(&with(&cell, json!({ "cell.element": element })), AGREEMENT), "{element}, {boundary}");
        }
    }
}

#[check]
fn the_solvers_agree_on_an_oblong_image_and_in_three_dimensions() {
    let mut random = Rng::with_seed(3);
    let image = two_phases([9, 5], json!(20), |_, _| random.bool())["material"].take();
    let fibres = json!({ "C": { "E": waves(&mut random, 10.0), "nu": 0.3 } });
    for ratio in [0.0, 0.1] {
        for boundary in BOUNDARIES {
            assert!(agrees(&problem(image.clone(), ratio, 45, boundary), AGREEMENT), "{boundary}");
        }
        let solid = with(&problem(fibres.clone(), ratio, 24, "periodic"), json!({ "dimension": 3 }));
        assert!(agrees(&solid, AGREEMENT));
    }
}

#[check]
fn a_hard_cell_is_solved_alike_or_left_to_elimination() {
    let skew = |size: f64| json!({ "A": [[1, format!("{size}*sin(2*pi*y2)")], [format!("-{size}*sin(2*pi*y2)"), 1]] });
    let mild = json!({ "A": "2+sin(2*pi*y1)*cos(2*pi*y2)" });
    let hard = [
        (skew(8.0), 0.1),
        (skew(300.0), 0.0),
        (json!({ "A": waves(&mut Rng::with_seed(1), 900.0) }), 0.0),
        (json!({ "A": waves(&mut Rng::with_seed(2), 1e6) }), 0.01),
        (json!({ "A": [["400*(2+sin(2*pi*y2))/3", 0], [0, 1]] }), 0.0),
        (json!({ "A": "1e-40*(2+sin(2*pi*y1))" }), 0.0),
        (json!({ "A": "1e40*(2+sin(2*pi*y1))" }), 1.0),
        (json!({ "C": { "E": "2+sin(2*pi*y1)*cos(2*pi*y2)", "nu": 0.499 } }), 0.0),
        (mild.clone(), 1e-9),
        (mild.clone(), 1e2),
        (mild, 1e5),
    ];
    let cells =
        hard.iter().flat_map(|(material, ratio)| BOUNDARIES.map(|own| problem(material.clone(), *ratio, 48, own)));
    let iterated = Vec::from_iter(cells.map(|cell| agrees(&cell, AGREEMENT)));
    assert!(iterated.contains(&true) && iterated.contains(&false), "{iterated:?}");
}

#[check]
fn an_iteration_that_stalls_gives_no_result_and_the_command_still_answers() {
    let material = json!({ "A": [[1, "300*sin(2*pi*y2)"], ["-300*sin(2*pi*y2)", 1]] });
    let stalling = problem(material, 1e-4, 96, "essential");
    let (eliminated, iterated) = cell_of(&stalling).by_both_solvers().unwrap();
    let answer = run("cell", &stalling);
    assert!(iterated.is_none() && answer.get("cycles").is_none());
    assert_same(serde_json::from_value(answer["effective"].clone()).unwrap(), eliminated, 1e-13);
}

#[check]
fn the_cycles_do_not_grow_with_the_grid() {
    for boundary in BOUNDARIES {
        // Rounding stalls a fine free cell whose ι spans many squares.
        let ratio = if boundary == "free" { 0.05 } else { 1.0 };
        let cycles =
            |squares| number(&run("cell", &problem(layered()["material"].take(), ratio, squares, boundary))["cycles"]);
        let (coarse, fine) = (cycles(96), cycles(256));
        assert!(fine <= coarse + 5.0 && fine <= 20.0, "{boundary}: {coarse} and {fine} cycles");
    }
}

#[check]
fn a_laminate_has_its_closed_form() {
    let answer = run("cell", &json!({ "material": { "A": "2+sin(2*pi*y1)" }, "cell": { "h": "epsilon/160" } }));
    assert!(number(&answer["cycles"]) > 0.0);
    assert_close(matrix(&answer["effective"]), matrix(&json!([[3_f64.sqrt(), 0], [0, 2]])), 1e-7);
}

fn numbers_in(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers_in).collect(),
        Value::Object(members) => members.values().flat_map(numbers_in).collect(),
        other => Vec::from_iter(other.as_f64()),
    }
}

#[check]
fn the_solvers_give_the_same_fields_and_count_the_same_unknowns() {
    for boundary in BOUNDARIES {
        let problem = problem(layered()["material"].take(), 0.05, 98, boundary);
        let iterated = attempt("cell", &problem.to_string(), Options { fields: true, ..Options::default() }).unwrap();
        assert!(number(&iterated["cycles"]) > 0.0);

        let cell = cell_of(&problem);
        let plan = cell.plan(true).unwrap();
        let solution = plan.solve(true).unwrap();
        assert_near(number(&iterated["unknowns"]), cell.summary(&plan, &solution).unwrap().unknowns as f64, 0.0);
        let eliminated = json!(Correctors::new(&plan.form, cell.boundary, &solution).fields().unwrap());
        let [got, wanted] = [&iterated, &eliminated].map(|answer| numbers_in(&answer["fields"]));
        assert!(got.len() == wanted.len() && !got.is_empty());
        got.iter().zip(wanted).for_each(|(&got, wanted)| assert_near(got, wanted, 1e-5 * (1.0 + wanted.abs())));
    }
}
