//! Materials with voids, in both physics.

use crate::harness::*;
use crate::images::{has_warning, two_phases};
use serde_json::{Value, json};
use twoscale::Tensor;

fn diagonal(first: f64, second: f64) -> Tensor {
    Tensor::from_fn(2, |i, j| f64::from(i == j) * [first, second][i])
}

fn with_shapes(background: Value, shapes: Value) -> Value {
    json!({ "material": { "background": background, "shapes": shapes }, "epsilon": 1, "cell": { "h": 0.125 } })
}

/// The light pixels conduct with 3, and the dark ones are void.
fn picture(size: [usize; 2], is_light: impl FnMut(usize, usize) -> bool) -> Value {
    let mut problem = two_phases(size, json!(3), is_light);
    problem["material"]["phases"][0]["A"] = json!(0);
    problem
}

/// Obnosov's formula gives 1/√3 for square holes that fill a quarter.
#[cfg(not(target_arch = "wasm32"))]
#[check]
fn the_bounds_hold_for_square_holes() {
    let exact = diagonal(3_f64.sqrt(), 3_f64.sqrt());
    let on_the_corner =
        with_shapes(json!(3), json!([{ "shape": "rectangle", "size": [0.5, 0.5], "center": [0.5, 0.4], "A": 0 }]));
    for (problem, gap) in [(on_the_corner, 1e-5), (picture([2, 2], |column, row| column + row > 0), 2e-3)] {
        let answer = run("limit", &problem);
        let [lower, upper] = ["lower", "upper"].map(|side| tensor(&answer["bounds"][side]));
        assert_below(lower, exact);
        assert_below(exact, upper);
        assert!(lower.error_against(upper) < gap);
        assert_near(number(&answer["solid"]["fraction"]), 0.75, 1e-12);
        assert_near(number(&answer["tortuosity"][1]), 0.75 * 3_f64.sqrt(), gap);
    }
}

#[check]
fn a_strip_connects_only_along_itself_and_an_island_nowhere() {
    let slot = json!({ "shape": "rectangle", "size": [2, 0.4], "A": 0 });
    let shapes = with_shapes(json!(3), json!([slot, { "shape": "rectangle", "size": [0.5, 0.2], "A": 3 }]));
    let image = with(
        &picture([10, 10], |column, row| !(3..7).contains(&row) || column < 5 && (4..6).contains(&row)),
        json!({ "epsilon": 1 }),
    );
    for (problem, command) in [(&shapes, "cell"), (&shapes, "limit"), (&image, "cell"), (&image, "limit")] {
        let answer = run(command, problem);
        assert_same(tensor(&answer["effective"]), diagonal(1.8, 0.0), 1e-9);
        assert_eq!(answer["effective"][1], json!([0.0, 0.0]));
        assert_eq!(answer["solid"]["directions"], json!([[1.0, 0.0]]));
        assert_near(number(&answer["solid"]["isolated"]), 0.1, 1e-9);
        assert_near(number(&answer["tortuosity"][0]), 0.7 / 0.6, 1e-9);
        assert!(answer["tortuosity"][1].is_null() && has_warning(&answer, "connects only along x1"));
    }
    // Nothing acts in a void, the higher term included.
    assert_same(tensor(&run("cell", &with(&shapes, json!({ "iota": 2 })))["effective"]), diagonal(1.8, 0.0), 1e-8);
    assert_refused("macro", &shapes, "material", "connect");
}

/// A rigid comb has the mean conductivity of all its solid along its spine, teeth included.
#[check]
fn the_mean_holds_only_where_the_solid_connects() {
    let comb = picture([4, 4], |column, row| row == 0 || column == 0 && row < 3);
    let rigid = run("size-effect", &with(&comb, json!({ "material.tiling": "repeat" })));
    assert_same(tensor(&rigid["mean"]), diagonal(3.0 * 6.0 / 16.0, 0.0), 1e-12);
    assert!(number(&rigid["classical"][0][0]) < 0.9);
}

#[check]
fn parts_that_touch_at_points_do_not_connect() {
    let squares = picture([2, 2], |column, row| column == row);
    let discs = with_shapes(json!(3), json!([{ "shape": "disc", "radius": 0.5, "A": 0 }]));
    for (problem, command) in [(&squares, "cell"), (&squares, "limit"), (&discs, "cell")] {
        let answer = run(command, problem);
        assert!(tensor(&answer["effective"]).norm() == 0.0 && has_warning(&answer, "does not connect"), "{answer}");
    }
    assert_eq!(run("limit", &squares)["error"], 0.0);
}

/// By the theorem of Cherkaev, Lurie and Milton.
#[check]
fn a_perforated_sheets_youngs_modulus_does_not_depend_on_poissons_ratio() {
    let young = |nu: f64| {
        let holes = with_shapes(
            json!({ "C": { "E": 1, "nu": nu } }),
            json!([{ "shape": "ellipse", "radii": [0.4, 0.2], "angle": 20, "C": 0 }]),
        );
        number(&run("cell", &with(&holes, json!({ "plane": "stress", "cell.h": 0.04 })))["constants"]["E2"])
    };
    assert_near(young(-0.5) / young(0.45), 1.0, 2e-4);
    assert!(young(0.45) < 0.6);
}

#[check]
fn elastic_islands_and_strips_turn_freely() {
    let solid = json!({ "E": 2, "nu": 0.3 });
    let strip = json!({ "shape": "rectangle", "size": [0.2, 2], "C": solid });
    let island = json!({ "shape": "disc", "radius": 0.2, "center": [0.5, 0.5], "C": solid });
    for iota in [0.0, 0.3] {
        let problem = with(&with_shapes(json!(0), json!([strip, island])), json!({ "plane": "stress", "iota": iota }));
        let answer = run("cell", &problem);
        assert_same(tensor(&answer["effective"]), Tensor::from_fn(3, |i, j| 0.4 * f64::from(i == 1 && j == 1)), 1e-8);
        assert_near(number(&answer["constants"]["E2"]), 0.4, 1e-8);
        assert!(answer["constants"]["E1"] == 0.0 && answer["constants"]["nu12"].is_null());
    }
    // Along x₃ the island runs on too.
    let fibres = with(&with_shapes(json!(0), json!([strip, island])), json!({ "dimension": 3 }));
    assert_near(number(&run("cell", &fibres)["constants"]["E3"]), 2.0 * (0.2 + std::f64::consts::PI * 0.04), 1e-4);
}

#[check]
fn held_sides_are_stiffer_and_other_cells_are_refused() {
    let problem = with_shapes(
        json!({ "C": { "E": 1, "nu": 0.3 } }),
        json!([{ "shape": "disc", "radius": 0.3, "center": [0.4, 0.1], "C": 0 }]),
    );
    let [periodic, natural, essential] = ["periodic", "natural", "essential"].map(|boundary| {
        tensor(&run("cell", &with(&problem, json!({ "iota": 0.05, "cell.boundary": boundary })))["effective"])
    });
    assert_below(periodic, essential);
    assert_below(natural, essential);
    assert_refused("cell", &with(&problem, json!({ "cell.boundary": "free" })), "cell.boundary", "void");
    assert_refused("cell", &with(&problem, json!({ "cell.averaging": "weighted" })), "cell.averaging", "void");
}

/// Holes in the middle of each period leave the sides on lines of symmetry, where the homogenized flux is exact.
#[check]
fn the_direct_solution_goes_round_the_holes() {
    let material =
        json!({ "background": 3, "shapes": [{ "shape": "disc", "radius": 0.3, "center": [0.5, 0.5], "A": 0 }] });
    let boundary = json!({ "left": { "value": 0 }, "right": { "flux": 1 }, "rest": { "flux": 0 } });
    let problem = json!({ "material": material, "epsilon": 0.25, "macro": { "H": 0.25, "source": 2, "boundary": boundary, "probes": [[1, 0.5]] } });
    let [coarse, fine] = ["macro", "direct"].map(|command| run(command, &problem));
    assert_near(number(&fine["fluxes"]["left"]), -3.0, 1e-9);
    assert_near(number(&fine["probes"][0]) / number(&coarse["probes"][0]), 1.0, 0.02);
    assert!(number(&run("compare", &problem)["differences"]["reconstructed"]["l2"]) < 0.03);
    assert_refused("direct", &with(&problem, json!({ "macro.probes": [[0.125, 0.125]] })), "macro.probes[0]", "void");
}
