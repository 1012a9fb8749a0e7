//! Materials from images: the bounds, oblong pixels, and exact integration over pixels.

use crate::harness::*;
use crate::limit::{across_halves, assert_covered};
use base64::Engine;
use serde_json::{Value, json};
use twoscale::matrix::Matrix;

/// From each pixel's column, and its row from the top.
pub fn png([width, height]: [usize; 2], mut grey: impl FnMut(usize, usize) -> u8) -> Vec<u8> {
    let mut bytes = Vec::new();
    let pixels = Vec::from_iter((0..width * height).map(|index| grey(index % width, index / width)));
    png::Encoder::new(&mut bytes, width as u32, height as u32)
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
    bytes
}

pub fn of_file(bytes: &[u8], light: Value) -> Value {
    let image = format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes));
    json!({ "material": { "image": image, "phases": [{ "color": "#000", "A": 1 }, { "color": "#FFFFFF", "A": light }] } })
}

pub fn two_phases(size: [usize; 2], light: Value, mut is_light: impl FnMut(usize, usize) -> bool) -> Value {
    of_file(&png(size, |column, row| 255 * u8::from(is_light(column, row))), light)
}

fn speckled(size: [usize; 2], light: Value) -> Value {
    let mut random = fastrand::Rng::with_seed(7);
    two_phases(size, light, |_, _| random.bool())
}

#[track_caller]
fn assert_bounded(problem: &Value, exact: Matrix, cap: f64) -> Value {
    let answer = assert_covered(problem, exact, cap);
    assert_ordered(matrix(&answer["bounds"]["lower"]), exact);
    assert_ordered(exact, matrix(&answer["bounds"]["upper"]));
    answer
}

pub fn has_warning(answer: &Value, words: &str) -> bool {
    answer["warnings"].to_string().contains(words)
}

#[check]
fn layers_are_exact_at_any_size_and_ratio() {
    let problem = two_phases([7, 5], json!(10), |column, _| column >= 3);
    assert_bounded(&problem, Matrix([[7.0 / 3.4, 0.0], [0.0, 43.0 / 7.0]]), 1e-9);
    assert_bounded(&two_phases([1, 1], json!(10), |_, _| true), 10.0 * Matrix::IDENTITY, 1e-9);
    let column = two_phases([1, 602], json!(10), |_, row| row < 301);
    assert_bounded(&column, Matrix([[5.5, 0.0], [0.0, 20.0 / 11.0]]), 1e-9);
    let exact = Matrix([[5.5, 0.0], [0.0, across_halves(0.1)]]);
    assert_covered(&with(&column, json!({ "epsilon": 1, "iota": 60.2 })), exact, 1e-9);
}

#[check]
fn a_square_inclusion_lies_between_its_bounds() {
    for a in [1e-6_f64, 10.0] {
        let problem = two_phases([12, 4], json!(a), |column, row| column % 4 < 2 && row < 2);
        let answer = assert_bounded(&problem, ((1.0 + 3.0 * a) / (3.0 + a)).sqrt() * Matrix::IDENTITY, 1e-3);
        let (effective, mixture) = (matrix(&answer["effective"]), &answer["mixture"]);
        assert_eq!(mixture["fractions"], json!([0.75, 0.25]));
        assert_close(matrix(&mixture["reuss"]), 1.0 / (0.75 + 0.25 / a) * Matrix::IDENTITY, 1e-12);
        assert_close(matrix(&mixture["voigt"]), (0.75 + 0.25 * a) * Matrix::IDENTITY, 1e-12);
        // Maxwell's formula is the bound that has the matrix outside.
        let [lower, upper] = [0, 1].map(|k| number(&mixture["hashinShtrikman"][k]));
        assert_near(if a > 1.0 { lower } else { upper }, (3.0 + 5.0 * a) / (5.0 + 3.0 * a), 1e-12);
        assert!(lower < effective.0[0][0] && effective.0[0][0] < upper);
        // The derivative of Obnosov's formula.
        let sensitivity = 4.0 * a / (1.0 + 3.0 * a) / (3.0 + a);
        assert_near(number(&mixture["sensitivities"][1]) / sensitivity, 1.0, 0.02);
        assert_eq!(mixture["pores"], if a > 1.0 { json!([]) } else { json!([1]) });
    }
}

#[check]
fn multigrid_agrees_with_a_cell_for_any_phases() {
    for light in [json!([[4, 1], [1, 2]]), json!([[3, 1], [-0.5, "2+x1"]])] {
        let problem = with(
            &speckled([7, 5], light),
            json!({ "cell.center": [1, 0], "cell.slow": "frozen", "cell.h": "epsilon/56" }),
        );
        for iota in [0.0, 0.003] {
            let problem = with(&problem, json!({ "epsilon": "1/32", "iota": iota }));
            let answer = run("limit", &problem);
            assert_close(matrix(&answer["effective"]), effective(&problem), 1e-3);
            assert!(number(&answer["error"]) < 2e-3, "{answer}");
        }
    }
}

#[check]
fn the_top_row_is_uppermost_and_quadrants_are_compared() {
    let rising = run("limit", &two_phases([8, 8], json!(2), |column, row| (column + row) % 8 < 4));
    assert!(matrix(&rising["effective"]).0[0][1] > 0.03);
    let halves = run("limit", &two_phases([8, 8], json!(3), |_, row| row < 4));
    assert_close(matrix(&halves["image"]["quadrants"]["matrices"][1]), 3.0 * Matrix::IDENTITY, 1e-12);
    assert_near(number(&halves["image"]["quadrants"]["spread"]), 0.5, 1e-12);
}

#[check]
fn a_coarse_mesh_integrates_the_pixels_exactly() {
    let problem = speckled([37, 23], json!(10));
    let mean = matrix(&run("limit", &with(&problem, json!({ "gamma": 0.5, "mu": 1e12 })))["effective"]);
    for element in ["specht", "hct", "powell-sabin", "ntw"] {
        let cell = json!({ "h": 0.4, "delta": 2, "center": [0.3, 0.1], "element": element, "boundary": "essential" });
        let answer = run("cell", &with(&problem, json!({ "epsilon": 1, "iota": 1e6, "cell": cell })));
        assert_close(matrix(&answer["effective"]), mean, 1e-9);
        assert!(has_warning(&answer, "integrated exactly"));
    }
    // The same picture with each pixel cut in nine has other runs, and the same integrals of every degree.
    let blocks =
        |side: usize| two_phases([5 * side; 2], json!(10), |column, row| (column / side * 2 + row / side * 3) % 7 < 3);
    for (iota, element) in [(0.0, "p2"), (0.001, "specht")] {
        let setting = json!({ "epsilon": 1, "iota": iota, "cell.h": "1/3", "cell.element": element });
        assert_close(effective(&with(&blocks(1), setting.clone())), effective(&with(&blocks(3), setting)), 1e-9);
    }
}

#[check]
fn the_direct_and_the_macro_solve_agree_on_an_image() {
    let layers = two_phases([4, 2], json!(10), |column, _| column >= 2);
    let problem = with(
        &layers,
        json!({ "epsilon": "1/8", "direct.h": "epsilon/4", "macro.probes": [[0.5, 0.5]], "macro.H": "1/8", "macro.degree": 2 }),
    );
    let formula = with(&problem, json!({ "material": { "A": "if(y1<0, 1, 10)" } }));
    let probe = |command: &str, problem: &Value| number(&run(command, problem)["probes"][0]);
    assert_near(probe("direct", &problem) / probe("direct", &formula), 1.0, 1e-10);
    assert_near(probe("macro", &problem) / probe("direct", &problem), 1.0, 0.03);
}

#[check]
fn oblong_pixels_are_as_pixels_repeated() {
    let repeated = |[across, down]: [usize; 2]| {
        two_phases([4 * across, 3 * down], json!(10), |column, row| (column / across * 2 + row / down * 3) % 7 < 3)
    };
    let large_scale = json!({ "epsilon": "1/3", "direct.h": "epsilon/8", "macro.probes": [[0.4, 0.55]] });
    for spacing in [[1, 2], [2, 1]] {
        let oblong = with(&repeated([1, 1]), json!({ "material.spacing": spacing.map(|side| 0.3 * side as f64) }));
        for setting in [
            json!({}),
            json!({ "epsilon": 1, "iota": 0.1, "cell.h": "epsilon/8" }),
            json!({ "material.origin": "corner", "cell.center": [0.31, 0.2], "cell.h": "epsilon/5" }),
            json!({ "cell.delta": "1.5*epsilon", "cell.h": "epsilon/6", "cell.boundary": "essential" }),
        ] {
            let [got, wanted] = [&oblong, &repeated(spacing)].map(|problem| effective(&with(problem, setting.clone())));
            assert_close(got, wanted, 1e-9);
        }
        let probe = |problem: &Value| number(&run("direct", &with(problem, large_scale.clone()))["probes"][0]);
        assert_near(probe(&oblong) / probe(&repeated(spacing)), 1.0, 1e-9);
        assert!((probe(&oblong) / probe(&repeated([1, 1])) - 1.0).abs() > 1e-3);
    }
}

#[check]
fn a_cell_follows_the_rows_of_pixels_of_any_height() {
    let layers = two_phases([40, 7], json!(10), |_, row| row < 3);
    for height in [0.73, 1.37] {
        let answer = run("cell", &with(&layers, json!({ "material.spacing": [1, height], "iota": 0 })));
        assert_close(matrix(&answer["effective"]), Matrix([[34.0 / 7.0, 0.0], [0.0, 7.0 / 4.3]]), 1e-9);
        assert!(!has_warning(&answer, "coarser"));
    }
    let flat = with(&layers, json!({ "material.spacing": [2, 1], "cell.h": "epsilon/40" }));
    assert!(has_warning(&run("cell", &flat), "a square is 2 pixels high"));
}

#[check]
fn a_scale_bar_is_found_and_can_be_cropped() {
    let mut random = fastrand::Rng::with_seed(3);
    let bytes = png([60, 50], |column, row| match row {
        ..40 => 200 * u8::from(column < 30) + random.u8(..50),
        _ => 255 * u8::from(row == 45 && (5..25).contains(&column)),
    });
    let problem = of_file(&bytes, json!(10));
    let answer = run("cell", &problem);
    assert!(has_warning(&answer, "bottom edge looks like a scale bar") && has_warning(&answer, "[0, 0, 60, 40]"));
    let cropped = with(&problem, json!({ "material.crop": [0, 0, 60, 40] }));
    let answer = assert_bounded(&cropped, Matrix([[20.0 / 11.0, 0.0], [0.0, 5.5]]), 1e-9);
    assert!(!has_warning(&answer, "scale bar") && has_warning(&answer, "% of the pixels"));
    let inclusion = two_phases([40, 40], json!(2), |column, row| (5..35).contains(&column) && (5..35).contains(&row));
    assert!(!has_warning(&run("cell", &inclusion), "scale bar"));
}

#[check]
fn faults_are_refused_by_name() {
    let problem = speckled([4, 4], json!(2));
    let phases = |first: Value| json!({ "material.phases": [first, { "color": "#fff", "A": 1 }] });
    for (change, path, words) in [
        (phases(json!({ "color": "#000", "A": -1 })), "material.phases[0].A", "must be positive"),
        (phases(json!({ "color": "dark", "A": 1 })), "material.phases[0].color", "hexadecimal"),
        (phases(json!({ "color": "white", "A": 1 })), "material.phases[1]", "the same colour"),
        (phases(json!({ "value": 0, "A": 1 })), "material.phases[1]", "all phases"),
        (json!({ "material.phases": [] }), "material.phases", "needs its phases"),
        (json!({ "material.crop": [1, 0, 4, 4] }), "material.crop", "4 × 4"),
        (json!({ "material.crop": [0, 0, 1.5, 4] }), "material.crop[2]", "whole number"),
        (json!({ "material.spacing": [1, 0] }), "material.spacing[1]", "positive"),
        (json!({ "material.spacing": [1e-6, 1] }), "material.spacing", "in one unit"),
        (json!({ "material": { "A": 1, "spacing": [1, 2] } }), "material.spacing", "no place"),
        (json!({ "material.image": "sample.png" }), "material.image", "`sample.png` is not here"),
        (json!({ "material.image": "https://example.org/a.png" }), "material.image", "network"),
        (json!({ "material.image": "data:,GIF89a" }), "material.image", "GIF"),
        (json!({ "material.image": "data:;base64,iV!" }), "material.image", "base64"),
        (json!({ "cell.delta": "1e5*epsilon", "cell.h": "1e5*epsilon" }), "cell.delta", "too long"),
    ] {
        assert_refused("cell", &with(&problem, change), path, words);
    }
    assert_refused("limit", &two_phases([8193, 1], json!(2), |_, _| true), "material.image", "8193 × 1");
}
