//! Meshes of FreeFEM, Medit and older Gmsh; cracks, curves inside a domain, and parts that nothing holds.

use crate::harness::*;
use crate::properties::mesh_is_read_or_refused;
use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::{Value, json};
use std::f64::consts::{LN_2, TAU};
use twoscale::matrix::Matrix;

const FREEFEM: &str = include_str!("../fixtures/meshes/layers-freefem.msh");
const MEDIT: &str = include_str!("../fixtures/meshes/layers-freefem.mesh");
const BINARY_MEDIT: &[u8] = include_bytes!("../fixtures/meshes/layers-meshio.meshb");
/// Each with the numbers of its two halves.
const LAYERS: [(&[u8], [i32; 2]); 5] = [
    (FREEFEM.as_bytes(), [0, 3]),
    (MEDIT.as_bytes(), [0, 3]),
    (BINARY_MEDIT, [11, 12]),
    (include_bytes!("../fixtures/meshes/layers-gmsh-quadrilaterals.mesh"), [11, 12]),
    (include_bytes!("../fixtures/meshes/layers-4.0-parametric.msh"), [11, 12]),
];
const CRACK: &[u8] = include_bytes!("../fixtures/meshes/crack.msh");

fn url(bytes: impl AsRef<[u8]>) -> String {
    format!("data:;base64,{}", STANDARD.encode(bytes))
}

fn as_period(bytes: impl AsRef<[u8]>, [soft, stiff]: [i32; 2]) -> Value {
    json!({ "material": { "mesh": url(bytes), "phases": [{ "group": soft, "A": 1 }, { "group": stiff, "A": 10 }] } })
}

fn as_domain(bytes: impl AsRef<[u8]>, sides: Value) -> Value {
    json!({
        "material": { "A": 1 },
        "cell": { "h": "epsilon", "element": "p2" },
        "direct": { "h": 1 },
        "macro": { "domain": { "mesh": url(bytes) }, "degree": 2, "source": 0, "boundary": sides },
    })
}

/// A FreeFEM file of rectangles that share no node. Each is given by two corners, its rows, and the labels of its left
/// and right sides.
fn blocks(blocks: &[([f64; 4], usize, [i32; 2])]) -> String {
    let (mut vertices, mut triangles, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for &([left, bottom, right, top], rows, labels) in blocks {
        for row in 0..=rows {
            let height = bottom + (top - bottom) * row as f64 / rows as f64;
            vertices.extend([left, right].map(|x| format!("{x} {height} 0")));
            if row > 0 {
                let [a, b, d, c] = [3, 2, 1, 0].map(|back| vertices.len() - back);
                triangles.extend([format!("{a} {b} {c} 1"), format!("{a} {c} {d} 1")]);
                edges.extend([format!("{a} {d} {}", labels[0]), format!("{b} {c} {}", labels[1])]);
            }
        }
    }
    let counts = format!("{} {} {}", vertices.len(), triangles.len(), edges.len());
    [vec![counts], vertices, triangles, edges].concat().join("\n")
}

/// The unit square in two halves, with these labels on the two faces between them.
fn halves(rows: [usize; 2], faces: [i32; 2]) -> String {
    blocks(&[([0.0, 0.0, 0.5, 1.0], rows[0], [0, faces[0]]), ([0.5, 0.0, 1.0, 1.0], rows[1], [faces[1], 0])])
}

#[check]
fn every_format_gives_the_laminate_and_its_labelled_side() {
    let commented = format!("# by hand\n{}", MEDIT.replace("\nEdges", "\n# End of the Vertices\nEDGES"));
    for (file, groups) in LAYERS.into_iter().chain([(commented.as_bytes(), [0, 3])]) {
        let limit = run("limit", &as_period(file, groups));
        assert_close(matrix(&limit["effective"]), Matrix([[20.0 / 11.0, 0.0], [0.0, 5.5]]), 1e-10);
        let sides = json!({ "7": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
        assert_near(number(&run("macro", &as_domain(file, sides))["fluxes"]["7"]), 1.0, 1e-12);
    }
    let binary = include_bytes!("../fixtures/meshes/layers-4.0-binary-meshio.msh");
    let sides = json!({ "left": { "value": 1 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    assert_near(number(&run("direct", &as_domain(binary, sides))["integral"]), 0.5, 1e-12);
}

#[check]
fn elements_of_any_order_follow_a_ring() {
    let rings: [&[u8]; 3] = [
        include_bytes!("../fixtures/meshes/ring-quadrilaterals.msh"),
        include_bytes!("../fixtures/meshes/ring-order-3.mesh"),
        include_bytes!("../fixtures/meshes/ring-order-5-incomplete.msh"),
    ];
    for ring in rings {
        let result = run("macro", &as_domain(ring, json!({ "6": { "value": 1 }, "7": { "value": 0 } })));
        assert_near(number(&result["fluxes"]["6"]) * LN_2 / TAU, 1.0, 2e-3);
        assert_eq!(result["warnings"], json!([]));
    }
    let area = run("direct", &as_domain(rings[2], json!({ "rest": { "value": 1 } })));
    assert_near(number(&area["integral"]) / (1.5 * TAU), 1.0, 1e-6);
}

#[check]
fn an_edge_that_no_parabola_follows_is_reported() {
    let file = "MeshVersionFormatted 2 Dimension 2 Vertices 10 0 0 0 3 0 0 0 3 0 1 0.3 0 2 -0.3 0 \
                2 1 0 1 2 0 0 2 0 0 1 0 1 1 0 TrianglesP3 1 1 2 3 4 5 6 7 8 9 10 1 End";
    let result = run("macro", &as_domain(file, json!({})));
    assert!(result["warnings"][0].as_str().unwrap().contains("far from a parabola"));
}

#[check]
fn damaged_files_are_refused_by_their_cause() {
    for (file, words) in [
        (FREEFEM.replacen("9 8 10", "9 80000000000 10", 1), "80000000000 elements"),
        (FREEFEM.replacen("9 8 10", "9 8 9", 1), "more entries"),
        (FREEFEM.replace("\n5 6 8 0", "\n5 6 80 0"), "node 80"),
        ("4 1 0\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 2 3 4 0".into(), "three-dimensional"),
        (MEDIT.replace("Triangles\n8", "Triangles\n7"), "more entries"),
        (MEDIT.replace("Triangles\n8", "Triangles\n9"), "`SubDomainFromMesh` (in Triangles"),
        (MEDIT.replace("End", "Tetrahedra 1 1 2 3 4 0 End"), "three-dimensional"),
        (MEDIT.replace("Dimension\n2", ""), "`Dimension`"),
    ] {
        assert_refused("limit", &as_period(file, [0, 3]), "material.mesh", words);
    }
    // The last few bytes only end a line or a section.
    for file in [FREEFEM.as_bytes(), MEDIT.as_bytes(), BINARY_MEDIT] {
        assert!((0..file.len() - 9).all(|length| !mesh_is_read_or_refused(&file[..length])));
    }
}

#[check]
fn files_with_random_damage_are_read_or_refused() {
    let cracked = halves([2, 3], [5, 6]);
    let files = Vec::from_iter(LAYERS.iter().map(|layers| layers.0).chain([cracked.as_bytes(), CRACK]));
    let mut random = fastrand::Rng::with_seed(9);
    let mut read = 0;
    for case in 0..2100 {
        let mut file = files[case % files.len()].to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..file.len());
            file[at] = if file[at].is_ascii_digit() { random.u8(b'0'..=b'9') } else { random.u8(..) };
        }
        read += usize::from(mesh_is_read_or_refused(&file));
    }
    assert!((100..2000).contains(&read), "{read} were read");
}

/// A uniform flow round an insulating slit is the real part of √(z² + ¼).
#[check]
fn a_crack_stays_open_under_refinement() {
    let exact = "sign(x1)*sqrt(abs(sqrt((x1^2-x2^2+0.25)^2+4*x1^2*x2^2)+x1^2-x2^2+0.25)/2)";
    let problem = as_domain(CRACK, json!({ "outer": { "value": exact }, "crack": { "flux": 0 } }));
    let problem = with(&problem, json!({ "macro.probes": [[1e-6, 0], [-1e-6, 0]] }));
    for (command, key) in [("macro", "macro.H"), ("direct", "direct.h")] {
        let error = |width: f64| {
            let probes = &run(command, &with(&problem, json!({ key: width })))["probes"];
            (number(&probes[0]) - number(&probes[1]) - 1.0).abs()
        };
        let [coarse, fine] = [0.3, 0.08].map(error);
        assert!(fine < 0.02 && fine < 0.5 * coarse, "{coarse} and {fine}");
    }
    // The two meshes are the same, so the two solutions are, on both faces too.
    let compared = run("compare", &problem);
    let field = |name: &str| compared["fields"]["samples"]["atVertices"][name].as_array().unwrap().iter().map(number);
    assert!(field("direct").count() > 100);
    field("direct").zip(field("macro")).for_each(|(direct, coarse)| assert_near(direct, coarse, 1e-9));
}

#[check]
fn each_face_of_a_crack_has_its_own_side() {
    let ends = json!({ "left": { "value": 0 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    let probes = |file: String, changes: Value| {
        let problem = with(&as_domain(file, ends.clone()), json!({ "macro.probes": [[0.25, 0.3], [0.75, 0.3]] }));
        let result = run("macro", &with(&problem, changes));
        [0, 1].map(|probe| number(&result["probes"][probe]))
    };
    for rows in [[2, 2], [2, 5]] {
        for (faces, changes, wanted) in [
            ([5, 6], json!({ "macro.boundary.5.value": 2, "macro.boundary.6.flux": 1 }), [1.0, 0.25]),
            ([5, 0], json!({ "macro.boundary.5.flux": 1 }), [0.25, 0.25]),
            ([0, 5], json!({ "macro.boundary.left.value": 1 }), [1.0, 0.0]),
            ([0, 0], json!({ "macro.boundary.left.value": 1 }), [0.75, 0.25]),
        ] {
            let got = probes(halves(rows, faces), changes);
            (0..2).for_each(|probe| assert_near(got[probe], wanted[probe], 1e-12));
        }
    }
    let period = json!({ "material": { "mesh": url(halves([2, 2], [5, 5])), "phases": [{ "group": 1, "A": 3 }] } });
    assert_close(matrix(&run("limit", &period)["effective"]), 3.0 * Matrix::IDENTITY, 1e-12);
}

#[check]
fn a_curve_inside_the_domain_takes_a_value_or_a_flux() {
    for command in ["macro", "direct"] {
        for condition in [json!({ "value": 1 }), json!({ "flux": 4 })] {
            let sides = json!({ "5": condition, "7": { "value": 0 }, "2": { "value": 0 }, "rest": { "flux": 0 } });
            let changes = json!({ "macro.probes": [[0.2, 0.3]], "macro.H": 0.2, "direct.h": 0.2 });
            let result = run(command, &with(&as_domain(FREEFEM, sides), changes));
            assert_near(number(&result["probes"][0]), 0.4, 1e-12);
            assert_near(number(&result["fluxes"]["5"]), 4.0, 1e-11);
            assert_near(number(&result["fluxes"]["7"]), -2.0, 1e-11);
        }
    }
    // A derived source leaves nothing on the curve.
    let mut problem = as_domain(FREEFEM, json!({ "5": { "flux": 0 } }));
    problem["macro"].as_object_mut().unwrap().remove("source");
    let result = run("macro", &with(&problem, json!({ "macro.solution": "x1^2 + x2" })));
    assert_near(number(&result["errors"]["h1"]), 0.0, 1e-12);
    assert_eq!(result["warnings"], json!([]));
}

#[check]
fn a_part_that_nothing_holds_is_refused() {
    let sides = json!({ "left": { "value": 1 }, "rest": { "flux": 0 } });
    let beside = |corners: [f64; 4]| blocks(&[([0.0, 0.0, 1.0, 1.0], 1, [0; 2]), (corners, 1, [0; 2])]);
    for command in ["macro", "direct", "compare"] {
        for file in [beside([2.0, 0.0, 3.0, 1.0]), halves([2, 2], [5, 5])] {
            assert_refused(command, &as_domain(file, sides.clone()), "macro.boundary", "joined to no side");
        }
        let touching = run(command, &as_domain(beside([1.0, 1.0, 2.0, 2.0]), sides.clone()));
        assert!(touching["warnings"][0].as_str().unwrap().contains("only at points"));
    }
}

#[check]
fn what_a_period_leaves_of_its_box_is_a_void() {
    let squares = |left_out: &[usize], law: Value| {
        let square = |index: usize| {
            let [left, bottom] = [index % 3, index / 3].map(|place| place as f64);
            ([left, bottom, left + 1.0, bottom + 1.0], 1, [0; 2])
        };
        let file = blocks(&Vec::from_iter((0..9).filter(|index| !left_out.contains(index)).map(square)));
        json!({ "material": { "mesh": url(file), "phases": [with(&law, json!({ "group": 1 }))] } })
    };
    // The same hole, in the middle, at a corner and on a side.
    let [middle, corner, side] = [4, 0, 5].map(|index| run("limit", &squares(&[index], json!({ "A": 1 }))));
    for result in [&middle, &corner, &side] {
        assert!(result["warnings"][0].as_str().unwrap().contains("leaves 11.1"), "{}", result["warnings"]);
        assert_near(number(&result["solid"]["fraction"]), 8.0 / 9.0, 1e-12);
        let allowed = number(&result["error"]) + number(&middle["error"]);
        assert_same(tensor(&result["effective"]), tensor(&middle["effective"]), allowed);
    }
    // Two thirds of a sheet, in strips along x1.
    let strips = with(&squares(&[3, 4, 5], json!({ "C": { "E": 3, "nu": 0.3 } })), json!({ "plane": "stress" }));
    assert_near(number(&run("cell", &strips)["constants"]["E1"]), 2.0, 1e-10);
}

#[check]
fn a_period_that_repeats_otherwise_than_by_its_box_is_refused() {
    let rhombus = |links: &str| {
        let file = format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1.5 1 0\n4 0.5 1 0\n$EndNodes\n\
             $Elements\n2\n1 2 2 1 1 1 2 4\n2 2 2 1 1 2 3 4\n$EndElements\n{links}"
        );
        json!({ "material": { "mesh": url(file), "phases": [{ "group": 1, "A": 1 }] } })
    };
    let linked = rhombus("$Periodic\n1\n1 2 4\n2\n2 1\n3 4\n$EndPeriodic\n");
    assert_refused("cell", &linked, "material.mesh", "repeats the mesh by (1, 0)");
    assert!(run("cell", &rhombus(""))["warnings"].to_string().contains("The period is that box"));
}
