//! Three dimensions against closed forms, identities, and the solvers of the plane.

use crate::harness::*;
use base64::Engine as _;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::rc::Rc;
use twoscale::{Command, Options, Tensor};

/// The material whose voxel at (x₁, x₂, x₃) has the phase that `label` gives.
pub fn volume(size: [usize; 3], mut label: impl FnMut([usize; 3]) -> usize, key: &str, laws: &[Value]) -> Value {
    let mut samples = Vec::new();
    for z in 0..size[2] {
        for y in (0..size[1]).rev() {
            samples.extend((0..size[0]).map(|x| label([x, y, z]) as u8));
        }
    }
    let phases = Vec::from_iter(laws.iter().enumerate().map(|(value, law)| json!({ "value": value, key: law })));
    let volume = format!("data:;base64,{}", base64::engine::general_purpose::STANDARD.encode(samples));
    json!({ "material": { "volume": volume, "size": size, "phases": phases } })
}

pub fn diagonal(entries: [f64; 3]) -> Tensor {
    Tensor::from_fn(3, |i, j| if i == j { entries[i] } else { 0.0 })
}

/// Two labels with no pattern, at any place.
fn scattered([x, y, z]: [usize; 3]) -> usize {
    fastrand::Rng::with_seed((x + 100 * y + 10_000 * z) as u64).usize(..2)
}

fn solved(command: &str, problem: &Value) -> Tensor {
    tensor(&run(command, problem)["effective"])
}

fn conductors() -> [Value; 2] {
    [json!(1), json!(10)]
}

fn solids() -> [Value; 2] {
    [json!({ "E": 1, "nu": 0.35 }), json!({ "E": 8, "nu": 0.1 })]
}

#[check]
fn layers_have_the_two_means_for_a_side_of_any_length() {
    // These take every butterfly of the transform, and 41 takes its convolution.
    for (index, side) in [2, 3, 7, 20, 32, 41].into_iter().enumerate() {
        let axis = index % 3;
        let size = [0, 1, 2].map(|own| if own == axis { side } else { 3 + own });
        let layers = volume(size, |place| usize::from(place[axis] == 1), "A", &conductors());
        let share = 1.0 / side as f64;
        let means = [0, 1, 2].map(|own| if own == axis { 1.0 / (1.0 - 0.9 * share) } else { 1.0 + 9.0 * share });
        for element in ["q1", "fv"] {
            assert_same(solved("cell", &with(&layers, json!({ "cell.element": element }))), diagonal(means), 1e-5);
        }
    }
}

#[check]
fn a_mirrored_volume_is_the_period_of_its_eight_reflections() {
    const SIZE: [usize; 3] = [9, 3, 5];
    let folded = |place: [usize; 3]| scattered([0, 1, 2].map(|axis| place[axis].min(2 * SIZE[axis] - 1 - place[axis])));
    for (key, laws, element) in [("A", conductors(), "q1"), ("A", conductors(), "fv"), ("C", solids(), "q1")] {
        let whole = with(&volume(SIZE.map(|side| 2 * side), folded, key, &laws), json!({ "cell.element": element }));
        let part =
            with(&volume(SIZE, scattered, key, &laws), json!({ "cell.element": element, "material.tiling": "mirror" }));
        assert_same(solved("cell", &part), solved("cell", &whole), 3e-5);
    }
}

#[check]
fn turning_the_axes_turns_the_matrix() {
    let first = solved("cell", &volume([6, 17, 10], scattered, "A", &conductors()));
    let turned = solved("cell", &volume([17, 10, 6], |[y, z, x]| scattered([x, y, z]), "A", &conductors()));
    assert_same(turned, Tensor::from_fn(3, |i, j| first[((i + 1) % 3, (j + 1) % 3)]), 2e-5);
}

#[check]
fn turning_a_long_elastic_volume_turns_its_matrix() {
    // The first has rows of several strips, and the second of one.
    for (length, tiling) in [(256, "repeat"), (261, "repeat"), (128, "mirror"), (131, "mirror")] {
        let solve = |problem: Value| solved("cell", &with(&problem, json!({ "material.tiling": tiling })));
        let first = solve(volume([length, 2, 3], scattered, "C", &solids()));
        let turned = solve(volume([2, 3, length], |[y, z, x]| scattered([x, y, z]), "C", &solids()));
        let next = |entry: usize| entry / 3 * 3 + (entry + 1) % 3;
        assert_same(turned, Tensor::from_fn(6, |i, j| first[(next(i), next(j))]), 3e-5);
    }
}

#[check]
fn a_winding_channel_conducts_as_one_over_its_length() {
    // In each of some planes, it runs up and down every other column. Odd sides leave multigrid boxes that are not full.
    const SIZE: [usize; 3] = [21, 23, 11];
    let is_open = |[x, y, z]: [usize; 3]| z % 2 == 0 && (x % 2 == 0 || y == if x % 4 == 1 { SIZE[1] - 1 } else { 0 });
    // The plates touch the whole of the first and the last column, so both are cut down to where the channel meets them.
    let is_kept = |[x, y, _]: [usize; 3]| (x > 0 || y == SIZE[1] - 1) && (x + 1 < SIZE[0] || y == 0);
    let channels = volume(SIZE, |place| usize::from(is_open(place) && is_kept(place)), "A", &[json!(0), json!(1)]);
    let answer = run("cell", &with(&channels, json!({ "cell.element": "fv", "material.tiling": "mirror" })));
    let length = (9 * SIZE[1] + 10 + 2) as f64;
    assert_near(number(&answer["tortuosity"][0]) / (length / SIZE[0] as f64).powi(2), 1.0, 3e-5);
}

#[check]
fn pores_between_plates_are_the_period_of_their_reflections_and_take_few_steps() {
    const SIZE: [usize; 3] = [17, 14, 19];
    let gyroid = |place: [usize; 3]| {
        let [x, y, z] = place.map(|index| index as f64 / 2.0);
        usize::from(x.sin() * y.cos() + y.sin() * z.cos() + z.sin() * x.cos() > 0.3)
    };
    let folded = |place: [usize; 3]| gyroid([0, 1, 2].map(|axis| place[axis].min(2 * SIZE[axis] - 1 - place[axis])));
    for (soft, spacing) in [(0.0, [1, 1, 1]), (1e-3, [1, 2, 1])] {
        let laws = [json!(soft), json!(1)];
        let solve = |problem: Value, tiling: &str| {
            let changes = json!({ "cell.element": "fv", "material.tiling": tiling, "material.spacing": spacing });
            let answer = run("cell", &with(&problem, changes));
            assert!(number(&answer["volume"]["steps"]) <= 10.0, "{}", answer["volume"]["steps"]);
            tensor(&answer["effective"])
        };
        let whole = solve(volume(SIZE.map(|side| 2 * side), folded, "A", &laws), "repeat");
        assert_same(solve(volume(SIZE, gyroid, "A", &laws), "mirror"), whole, 3e-5);
    }
}

#[check]
fn a_rod_that_cuts_its_voxels_is_as_stiff_along_its_axis_as_its_share() {
    let rod = json!({ "shape": "cylinder", "radius": 0.3, "C": { "E": 2, "nu": 0.3 } });
    let problem = json!({ "material": { "background": { "C": 0 }, "shapes": [rod] }, "cell": { "h": "epsilon/12" } });
    let answer = run("cell", &problem);
    assert_near(tensor(&answer["effective"])[(2, 2)], 2.0 * number(&answer["volume"]["fractions"][1]), 1e-3);
}

#[check]
fn finite_volumes_lie_below_trilinear_elements_and_held_faces_above() {
    let problem = volume([6, 5, 7], scattered, "A", &conductors());
    let [lower, upper, held] = [json!({ "cell.element": "fv" }), json!({}), json!({ "cell.boundary": "essential" })]
        .map(|changes| solved("cell", &with(&problem, changes)));
    assert_below(1.01 * lower, upper);
    assert_below(1.01 * upper, held);
}

#[check]
fn the_bounds_of_a_checkerboard_of_single_voxels_hold_its_closed_form() {
    // Every face has the same harmonic mean, so finite volumes are in equilibrium from the start.
    let board = volume([2, 2, 2], |[x, y, _]| (x + y) % 2, "A", &[json!(1), json!(4)]);
    assert_same(solved("cell", &with(&board, json!({ "cell.element": "fv" }))), diagonal([1.6, 1.6, 2.5]), 1e-6);
    let bounds = &run("limit", &board)["bounds"];
    assert_below(tensor(&bounds["lower"]), diagonal([2.0, 2.0, 2.5]));
    assert_below(diagonal([2.0, 2.0, 2.5]), tensor(&bounds["upper"]));
}

#[check]
fn an_island_changes_the_solid_but_not_the_matrix() {
    let rod = |[x, y, z]: [usize; 3]| usize::from(x < 2 && y < 2 || [x, y, z] == [2, 2, 1]);
    let answer = run("limit", &volume([5, 4, 3], rod, "A", &[json!(0), json!(5)]));
    assert_same(tensor(&answer["effective"]), diagonal([0.0, 0.0, 1.0]), 1e-12);
    assert_near(number(&answer["solid"]["isolated"]), 1.0 / 60.0, 1e-12);
    assert_eq!(answer["solid"]["directions"], json!([[0.0, 0.0, 1.0]]));
    assert_near(number(&answer["tortuosity"][2]), 13.0 / 12.0, 1e-12);
}

#[check]
fn a_smooth_formula_runs_from_its_limit_to_its_mean_as_the_plane_does() {
    for iota in [0.0, 0.05, 1.0] {
        let problem = |a: &str| json!({ "material": { "A": a }, "epsilon": 1, "iota": iota });
        let flat = tensor(&run("limit", &problem("3+sin(2*pi*y1)*cos(2*pi*y2)+cos(2*pi*y1)"))["periodic"]);
        let upright = tensor(&run("limit", &problem("3+sin(2*pi*y3)*cos(2*pi*y1)+cos(2*pi*y3)"))["periodic"]);
        assert_same(upright, diagonal([flat[(1, 1)], 3.0, flat[(0, 0)]]), 1e-6);
    }
}

#[check]
fn a_cell_has_the_means_of_its_coefficient() {
    let layers = volume([2, 3, 4], |[.., z]| usize::from(z == 0), "A", &conductors());
    let formula = json!({ "material": { "A": "if(abs(y3) < 0.125, 10, 1)" }, "epsilon": 1, "cell": { "h": 0.1 } });
    for (problem, tolerance) in [(&layers, 1e-12), (&formula, 2e-3)] {
        let answer = run("cell", problem);
        assert_same(tensor(&answer["arithmetic"]), diagonal([3.25; 3]), tolerance);
        assert_same(tensor(&answer["harmonic"]), diagonal([1.0 / 0.775; 3]), tolerance);
    }
    let porous = volume([2, 3, 4], |[.., z]| usize::from(z == 0), "A", &[json!(1), json!(0)]);
    assert_eq!(tensor(&run("cell", &porous)["harmonic"]), diagonal([0.0; 3]));
}

#[check]
fn layers_have_the_modulus_of_their_closed_form_in_every_direction() {
    // With no Poisson's effect, the moduli along and across the layers are the two means, and so are those of shear.
    let laws = [json!({ "E": 1, "nu": 0 }), json!({ "E": 4, "nu": 0 })];
    let problem = volume([2, 2, 2], |[_, y, _]| y, "C", &laws).to_string();
    for command in ["cell", "limit"] {
        let answer = attempt(command, &problem, Options { fields: true, ..Options::default() }).unwrap();
        let rows = answer["volume"]["youngByDirection"].as_array().unwrap();
        assert_eq!([rows.len(), rows[0].as_array().unwrap().len()], [61, 120]);
        for (down, round) in [(0, 0), (30, 0), (30, 30), (17, 41), (52, 100)] {
            let [theta, phi] = [down, round].map(|step| (3.0 * step as f64).to_radians());
            let along = 1.0 - (theta.sin() * phi.sin()).powi(2);
            assert_near(number(&rows[down][round]).recip(), along * along / 2.5 + (1.0 - along * along) / 1.6, 1e-4);
        }
    }
}

#[check]
fn an_unfinished_limit_has_the_bounds_of_its_coarser_voxels() {
    let board = volume([2, 2, 2], |[x, y, _]| (x + y) % 2, "A", &[json!(1), json!(4)]).to_string();
    let seen = Rc::new(RefCell::new(Vec::new()));
    let shown = seen.clone();
    let watch = move |answer| shown.borrow_mut().push(serde_json::to_value(answer).unwrap());
    Command::Limit.start(&board, Options::default(), watch).finish().unwrap();
    assert!(seen.borrow().len() > 2);
    for answer in seen.take() {
        assert_below(tensor(&answer["bounds"]["lower"]), diagonal([2.0, 2.0, 2.5]));
        assert_below(diagonal([2.0, 2.0, 2.5]), tensor(&answer["bounds"]["upper"]));
    }
}

#[check]
fn what_has_no_meaning_in_space_is_refused_by_name() {
    let problem = volume([2, 2, 2], scattered, "A", &conductors());
    for command in ["macro", "direct", "compare", "line"] {
        let refusal = attempt(command, &problem.to_string(), Options::default()).unwrap_err().to_string();
        assert!(refusal.contains(command) && refusal.contains("three dimensions"), "{refusal}");
    }
    assert_refused("size-effect", &problem, "material", "jumps");
}
