//! Saved packings keep their discs, and those that cannot be solved are refused with a size that can.

use crate::harness::{assert_refused, attempt, check, with};
use serde_json::{Value, json};
use std::f64::consts::PI;
use twoscale::error::Error;
use twoscale::problem::Document;

/// The centres as the first release placed them, written plainly. Stored problems depend on this: never change it.
fn released_centers(count: usize, least: f64, seed: u64) -> Option<Vec<[f64; 2]>> {
    let mut state = seed;
    let mut uniform = || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) >> 11) as f64 / 2_f64.powi(53)
    };
    let mut centers = Vec::from_iter((0..count).map(|_| [uniform(), uniform()]));
    for _ in 0..2000 {
        centers = centers.iter().map(|center| center.map(|part| part - part.floor())).collect();
        centers.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let before = centers.clone();
        let mut moved = false;
        for i in 0..count {
            let ahead = (i + 1..i + count).map(|j| j % count);
            for j in ahead.take_while(|&j| (before[j][0] - before[i][0]).rem_euclid(1.0) < least) {
                let apart = [0, 1].map(|axis| centers[j][axis] - centers[i][axis]).map(|part| part - part.round());
                let length = (apart[0] * apart[0] + apart[1] * apart[1]).sqrt();
                if length < least {
                    for axis in 0..2 {
                        let push = apart[axis] * (1.005 * least / length - 1.0) / 2.0;
                        centers[i][axis] -= push;
                        centers[j][axis] += push;
                    }
                    moved = true;
                }
            }
        }
        if !moved {
            return (least <= 1.0).then_some(centers);
        }
    }
    None
}

/// The ends of every arc in one period, or nothing if the material is refused.
fn arcs(material: Value) -> Option<Vec<[[f64; 2]; 2]>> {
    let problem = Document::read(&json!({ "material": material }).to_string()).unwrap().resolve().ok()?;
    let patch = problem.medium.material.composite().unwrap().patch([[-0.5; 2], [0.5; 2]], &|_| [0.0; 2]).unwrap();
    Some(patch.interfaces.iter().map(|curve| curve.ends).collect())
}

fn discs(count: usize, fraction: f64) -> Value {
    json!({ "material": { "background": 1, "packing": { "count": count, "fraction": fraction, "A": 3 } } })
}

#[check]
fn a_packing_has_the_released_discs_to_the_last_bit() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut jammed = 0;
    for count in [1, 2, 3, 4, 5, 7, 12, 30, 70, 200].repeat(8).into_iter().chain([2500]) {
        let gap = [0.0, 0.05, 0.3][random.usize(..3)];
        let with_gaps = if count > 1000 { 0.7 } else { 0.9 - 0.8 * random.f64().powi(3) };
        let fraction = with_gaps / (1.0_f64 + gap).powi(2);
        let seed = random.u32(..);
        let radius = (fraction / (PI * count as f64)).sqrt();
        let wanted = released_centers(count, 2.0 * radius * (1.0 + gap), seed.into()).map(|centers| {
            let disc = |center| json!({ "shape": "disc", "center": center, "radius": radius, "A": 3 });
            arcs(json!({ "background": 1, "shapes": Vec::from_iter(centers.iter().map(disc)) })).unwrap()
        });
        let packing = json!({ "count": count, "fraction": fraction, "gap": gap, "seed": seed, "A": 3 });
        assert!(arcs(json!({ "background": 1, "packing": packing })) == wanted, "{packing}");
        jammed += usize::from(wanted.is_none());
    }
    assert!((10..60).contains(&jammed), "{jammed} of the packings jam, so one outcome is hardly tested");
}

#[check]
fn thousands_of_discs_that_jam_are_refused_with_a_fraction_that_fits() {
    for (count, fraction) in [(10_000, 0.8), (5000, 0.78), (2000, 0.79)] {
        assert_refused("cell", &discs(count, fraction), "material.packing.fraction", "0.63 fits");
    }
    assert!(arcs(discs(10_000, 0.63)["material"].clone()).is_some());
}

/// The number in "…; N would fit".
fn advised_count(problem: &Value, field: &str) -> usize {
    match attempt("limit", &problem.to_string(), Default::default()) {
        Err(Error::Refused { path, message, .. }) if path == field => {
            message.strip_suffix(" would fit").unwrap().rsplit(' ').next().unwrap().parse().unwrap()
        }
        other => panic!("wanted a refusal of {field}, got {other:?}"),
    }
}

/// A whole mesh of such discs has 410 triangles for each after its first refinement, and 2.5 million fit in memory.
#[check]
fn a_limit_of_too_many_discs_is_refused_with_a_count_that_fits() {
    let packed = discs(10_000, 0.4);
    let disc = json!({ "shape": "disc", "radius": 0.001, "A": 5 });
    for (changes, field) in [
        (json!({}), "material.packing.count"),
        (json!({ "gamma": 1 }), "material.packing.count"),
        (json!({ "material.shapes": [disc] }), "material.shapes"),
    ] {
        let count = advised_count(&with(&packed, changes), field);
        assert!((2000..5000).contains(&count), "{count}");
    }
}
