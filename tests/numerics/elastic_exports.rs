//! Stiffnesses and displacements as files.

use crate::harness::*;
use serde_json::{Value, json};
use twoscale::export::{Format, field_names, text};
use twoscale::{Command, Kind, Options, Tensor};

fn export(command: &str, result: &Value, format: Format) -> String {
    text(command, &result.to_string(), format, "a title\n*STEP").unwrap()
}

fn layers() -> Value {
    json!({
        "material": { "C": { "E": "2 + sin(2*pi*(y1 + y2))", "nu": 0.3 } },
        "epsilon": 0.5,
        "cell": { "h": "epsilon/4" },
        "direct": { "h": 0.125 },
        "macro": { "H": 0.5, "probes": [[0.5, 0.5]], "boundary": { "left": { "displacement": [0, 0] } } },
    })
}

fn with_fields(command: &str, problem: &Value) -> Value {
    attempt(command, &problem.to_string(), Options { fields: true, ..Options::default() }).unwrap()
}

/// The matrix of a card, in its own order: 11, 22, 33, 12, 13, 23.
fn read_card(card: &str) -> Tensor {
    let (_, numbers) = card.split_once("*ELASTIC, TYPE=ANISOTROPIC\n").unwrap();
    assert_eq!(Vec::from_iter(numbers.lines().map(|line| line.split(',').count())), [8, 8, 5]);
    let numbers = Vec::from_iter(numbers.trim().split([',', '\n']).map(|number| number.parse::<f64>().unwrap()));
    Tensor::from_fn(6, |i, j| numbers[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)])
}

#[check]
fn a_card_holds_the_stiffness_in_the_order_of_abaqus() {
    let voigt = Tensor::from_fn(6, |i, j| if i == j { 100.0 + i as f64 } else { ((i + 1) * (j + 1)) as f64 / 7.0 });
    let card = export("limit", &json!({ "physics": "elasticity", "effective": voigt }), Format::Card);
    let place = [0, 1, 2, 5, 4, 3];
    assert_same(read_card(&card), Tensor::from_fn(6, |i, j| voigt[(place[i], place[j])]), 1e-8);
    assert_eq!(card.lines().filter(|line| line.starts_with('*') && !line.starts_with("**")).count(), 2);

    // In the plane, nothing couples to x3, so that the stiffness and the compliance both have the plane's entries.
    let result = run("cell", &layers());
    let (full, plane) = (read_card(&export("cell", &result, Format::Card)), tensor(&result["effective"]));
    let in_plane = |matrix: Tensor| Tensor::from_fn(3, |i, j| matrix[([0, 1, 3][i], [0, 1, 3][j])]);
    assert_same(in_plane(full), plane, 1e-8);
    assert_same(in_plane(full.inverse()), plane.inverse(), 1e-7);
}

#[check]
fn a_card_needs_a_regular_stiffness() {
    let refusal = |result: Value| text("cell", &result.to_string(), Format::Card, "").unwrap_err().to_string();
    assert!(refusal(json!({ "effective": [[1, 0], [0, 1]] })).contains("not elastic"));
    let strips = json!({ "physics": "elasticity", "effective": [[1, 0, 0], [0, 0, 0], [0, 0, 0]] });
    assert!(refusal(strips).contains("singular"));
}

#[check]
fn programs_get_every_entry_and_the_constants() {
    let result = json!({
        "physics": "elasticity",
        "effective": [[4, 1, 0], [1, 3, 0.5], [0, 0.5, 2]],
        "constants": { "E1": 3.5, "nu12": -0.25, "nu21": null },
    });
    let matlab = export("cell", &result, Format::Matlab);
    assert!(matlab.ends_with("C_H = [4, 1, 0; 1, 3, 0.5; 0, 0.5, 2];\nE1 = 3.5;\nnu12 = -0.25;\n"), "{matlab}");
    assert!(export("cell", &result, Format::Latex).contains(r"\[ \nu_{12} = -0.25000 \]"));
    assert_eq!(
        export("limit", &result, Format::Csv),
        "matrix,C11,C12,C13,C21,C22,C23,C31,C32,C33,E1,nu12,nu21\nC_bar,4,1,0,1,3,0.5,0,0.5,2,3.5,-0.25,\n"
    );
}

#[check]
fn a_body_has_the_force_on_each_side_and_a_vector_to_warp_by() {
    let result = run("macro", &layers());
    let csv = export("macro", &result, Format::Csv);
    let value = |name: &str| csv.lines().find_map(|line| line.strip_prefix(name)).unwrap().parse::<f64>().unwrap();
    // The clamped side carries the body's weight.
    assert_near(value("force on left along x2,"), 1.0, 1e-10);
    assert_eq!(value("u2 at probe 1,"), number(&result["probes"][0][1]));

    let vtu = export("macro", &result, Format::Vtu);
    let (_, rest) = vtu.split_once("Name=\"u\" NumberOfComponents=\"3\" format=\"ascii\">").unwrap();
    let read = rest.split("</").next().unwrap().split_whitespace().map(|word| word.parse::<f64>().unwrap());
    let pairs = result["u"].as_array().unwrap().chunks(2);
    assert_eq!(Vec::from_iter(read), Vec::from_iter(pairs.flat_map(|pair| [number(&pair[0]), number(&pair[1]), 0.0])));
}

/// The exports read a result by its keys, so only this sees a key that is renamed.
#[check]
fn every_export_reads_its_result_and_has_the_fields_that_are_announced() {
    let scalar = with(&layers(), json!({ "material": { "A": "2 + sin(2*pi*y1)" }, "macro.boundary": {} }));
    let in_space = |problem: &Value| with(problem, json!({ "dimension": 3 }));
    let flat = ["cell", "limit", "budget", "size-effect", "macro", "direct", "compare"];
    for (problem, kind, dimension, commands) in [
        (in_space(&layers()), Kind::Elasticity, 3, &flat[..1]),
        (in_space(&scalar), Kind::Scalar, 3, &flat[..1]),
        (layers(), Kind::Elasticity, 2, &flat[..]),
        (scalar, Kind::Scalar, 2, &flat[..]),
    ] {
        for &command in commands {
            let result = with_fields(command, &problem);
            for format in Format::offered(command, kind).into_iter().filter(|&format| format != Format::Png) {
                let file = export(command, &result, format);
                assert!(!file.contains("NaN"), "{command} as {format:?}");
                if format == Format::Vtu {
                    let names = field_names(command.parse::<Command>().unwrap(), kind, dimension);
                    assert!(names.iter().all(|name| file.contains(&format!("Name=\"{name}\" format"))), "{names:?}");
                    let is_field = |line: &&str| line.contains("Float64\" Name") && !line.contains("Components");
                    assert_eq!(file.lines().filter(is_field).count(), names.len());
                }
            }
        }
    }
}
