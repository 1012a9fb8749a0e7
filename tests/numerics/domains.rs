//! The L-shape, the disc and polygons.

use crate::harness::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use twoscale::homogenize::setting::Domain;
use twoscale::mesh::{Edges, Point, cross, distance, dot, polygon};

fn on(domain: Value, changes: Value) -> Value {
    with(&json!({ "material": { "A": 2 }, "cell": { "h": "epsilon" }, "macro": { "domain": domain } }), changes)
}

/// A polygon with its corners at random distances round the origin.
fn star(random: &mut fastrand::Rng) -> Vec<Point> {
    let count = random.usize(4..24);
    let corner = |k: usize| {
        let (angle, radius) = (TAU * (k as f64 + 0.8 * random.f64()) / count as f64, 0.2 + random.f64());
        [radius * angle.cos(), radius * angle.sin()]
    };
    (0..count).map(corner).collect()
}

#[check]
fn errors_on_the_disc_fall_at_the_rate_of_the_degree() {
    for (degree, cap) in [(1, 0.04), (2, 5e-4)] {
        let error = |width: f64| {
            let solution = "cos(2*pi*((x1-0.5)^2 + (x2-0.5)^2))";
            let changes = json!({
                "material.effective": 2, "macro.degree": degree, "macro.H": width, "macro.solution": solution,
                "macro.boundary": { "rest": { "value": 0 } },
            });
            number(&run("macro", &on(json!("disc"), changes))["errors"]["h1"])
        };
        assert_rate(&[1.0 / 16.0, 1.0 / 32.0, 1.0 / 64.0].map(error), degree.into(), cap);
    }
}

#[check]
fn the_disc_has_its_paraboloid_up_to_the_rim() {
    let probes: Vec<Point> = (0..40)
        .map(|k| (f64::from(k), [0.0, 0.3, 0.4999, 0.5][k as usize % 4]))
        .map(|(angle, radius)| [0.5 + radius * angle.cos(), 0.5 + radius * angle.sin()])
        .collect();
    let sides = json!({ "left": { "value": 0 }, "top": { "value": 0 }, "rest": { "value": 0 } });
    for (degree, tolerance) in [(1, 3e-4), (2, 2e-6)] {
        let changes = json!({ "macro.degree": degree, "macro.probes": probes, "macro.boundary": sides });
        let result = run("macro", &on(json!("disc"), changes));
        for (k, &probe) in probes.iter().enumerate() {
            assert_near(number(&result["probes"][k]), (0.25 - distance(probe, [0.5; 2]).powi(2)) / 8.0, tolerance);
        }
        for (side, share) in [("left", 0.25), ("top", 0.25), ("rest", 0.5)] {
            assert_near(number(&result["fluxes"][side]), -share * PI / 4.0, 20.0 * tolerance);
        }
    }
    assert_refused(
        "macro",
        &on(json!("disc"), json!({ "macro.probes": [[0.854, 0.854]] })),
        "macro.probes[0]",
        "outside",
    );
}

#[check]
fn the_clamped_disc_has_its_boundary_layer() {
    let bessel = |order: i32, z: f64| {
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        (0..40).map(|m| (z / 2.0).powi(2 * m + order) / factorial(m) / factorial(m + order)).sum::<f64>()
    };
    let (radius, k) = (0.5, 2_f64.sqrt() / 0.1);
    let layer = radius / (4.0 * k * bessel(1, k * radius));
    let center = radius * radius / 8.0 + layer * (1.0 - bessel(0, k * radius));
    let integral = PI * radius.powi(4) / 16.0 - layer * PI * radius * radius * bessel(2, k * radius);
    let errors = [1.0 / 16.0, 1.0 / 32.0, 1.0 / 64.0].map(|width: f64| {
        let changes = json!({ "epsilon": 1, "iota": 0.1, "direct.h": width, "macro.probes": [[0.5, 0.5]] });
        let result = run("direct", &on(json!("disc"), changes));
        (number(&result["integral"]) / integral - 1.0).abs() + (number(&result["probes"][0]) / center - 1.0).abs()
    });
    assert_rate(&errors, 2.0, 2e-3);
}

#[check]
fn the_l_shape_has_its_sides_on_the_square_and_balances_its_source() {
    let sides = json!({ "top": { "flux": 1 }, "right": { "flux": 3 }, "left": { "flux": 5 }, "rest": { "value": 0 } });
    let fluxes = &run("macro", &on(json!("l-shape"), json!({ "macro.boundary": sides, "macro.source": 4 })))["fluxes"];
    for (side, flux) in [("top", 0.5), ("right", 1.5), ("left", 5.0), ("rest", -10.0)] {
        assert_near(number(&fluxes[side]), flux, 1e-12);
    }
    assert_refused(
        "macro",
        &on(json!("l-shape"), json!({ "macro.probes": [[0.6, 0.6]] })),
        "macro.probes[0]",
        "outside",
    );
}

#[check]
fn linear_solutions_are_exact_on_polygons_in_any_unit_and_orientation() {
    let mut random = fastrand::Rng::with_seed(4);
    for (case, (unit, offset)) in [(1.0, 0.0), (1e-9, 3e-8), (1e7, -4e9), (0.01, 100.0)].into_iter().enumerate() {
        let mut corners: Vec<Point> =
            star(&mut random).iter().map(|corner| corner.map(|x| offset + unit * x)).collect();
        if case % 2 == 1 {
            corners.reverse();
        }
        // Edge 2 is given the flux of u, which holds only if it is the edge from the second corner to the third.
        let along = [0, 1].map(|axis| (corners[2][axis] - corners[1][axis]) / distance(corners[1], corners[2]));
        let flux = 2.0 * cross([3.0, -1.0], along) * polygon::area(&corners).signum() / unit;
        let u = format!("1 + (3*(x1 - {offset}) - (x2 - {offset}))/{unit}");
        let changes = json!({
            "macro.degree": 1 + case / 2, "macro.source": 0, "macro.probes": [[offset, offset], corners[1]],
            "macro.boundary": { "2": { "flux": flux }, "rest": { "value": u } },
        });
        let result = run("macro", &on(json!({ "polygon": corners }), changes));
        assert_near(number(&result["probes"][0]), 1.0, 1e-9);
        assert_near(number(&result["probes"][1]), 1.0 + dot([3.0, -1.0], corners[1].map(|x| x - offset)) / unit, 1e-9);
        assert_near(number(&result["fluxes"]["2"]), -number(&result["fluxes"]["rest"]), 1e-9);
    }
}

#[check]
fn meshes_fill_their_polygons_with_good_triangles_of_the_width_asked() {
    let mut random = fastrand::Rng::with_seed(7);
    let strip = vec![[0.0, 0.0], [300.0, 400.0], [299.2, 400.6], [-0.8, 0.6]];
    for corners in (0..40).map(|_| star(&mut random)).chain([strip]) {
        let domain = Domain::polygon(corners.clone()).unwrap();
        let width = domain.default_width();
        let region = domain.mesh(width, false).unwrap();
        let (mesh, unit) = (region.tiling.mesh(), region.placement.unit);
        let triangles = || (0..mesh.triangles.len()).map(|index| mesh.triangle(index));
        assert_near(triangles().map(|t| t.area()).sum::<f64>() * unit * unit, polygon::area(&corners), 1e-9);
        assert_eq!(mesh.vertices.len() + mesh.triangles.len(), Edges::of(&mesh).ends.len() + 1);
        let mut thin = 0;
        for triangle in triangles() {
            let angle = |k: usize| (2.0 * triangle.area()).atan2(-dot(triangle.edge(k), triangle.edge((k + 1) % 3)));
            assert!((0..3).all(|k| (0.0..125.0).contains(&angle(k).to_degrees())), "{triangle:?}");
            assert!((0..3).all(|k| unit * dot(triangle.edge(k), triangle.edge(k)).sqrt() <= 1.7 * width));
            thin += usize::from((0..3).any(|k| angle(k).to_degrees() < 20.0));
        }
        // Only the polygon's own sharp corners force thin ones.
        assert!(thin <= corners.len(), "{thin} thin triangles in {corners:?}");
        let ratio = mesh.triangles.len() as f64 / 2.0 / domain.squares(width);
        assert!((0.6..1.6).contains(&ratio), "the estimate is off by {ratio}");
    }
}

#[check]
fn unsound_polygons_are_refused() {
    for (corners, words) in [
        (json!([[0, 0], [1, 0]]), "three corners"),
        (json!([[0, 0], [1, 1], [1, 0], [0, 1]]), "edges 1 and 3 cross"),
        (json!([[0, 0], [2, 0], [2, 1], [1, 0], [0, 1]]), "cross or touch"),
        (json!([[0, 0], [2, 0], [1, 0], [1, 1]]), "cross or touch"),
        (json!([[0, 0], [1, 0], [1, 0], [0, 1]]), "corners 2 and 3"),
        (json!([[1, 1], [1, 1], [1, 1]]), "same point"),
        (json!([[0, 0], [1, 1], [3, 3]]), "no area"),
        (json!([[0, 0], [1, 0], [1, 1e-5], [0, 1e-5]]), "too thin"),
        (json!([[-1e308, 0], [1e308, 0], [0, 1]]), "too large"),
    ] {
        assert_refused("macro", &on(json!({ "polygon": corners }), json!({})), "macro.domain.polygon", words);
    }
    assert_refused("macro", &on(json!("disc"), json!({ "macro.H": 1e-5 })), "macro.H", "would fit");
    let closed = on(json!({ "polygon": [[0, 0], [1, 0], [0, 1], [0, 0]] }), json!({ "macro.boundary.3.value": 0 }));
    assert!(number(&run("macro", &closed)["fluxes"]["3"]) < 0.0);
}
