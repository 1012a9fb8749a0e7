//! Gmsh files as periods and as domains: as Gmsh writes them, as people and scripts do, and damaged.

use crate::harness::*;
use crate::properties::mesh_is_read_or_refused;
use crate::shapes::square_array;
use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::{Value, json};
use std::f64::consts::{LN_2, TAU};
use twoscale::command::Options;
use twoscale::error::Error;
use twoscale::matrix::Matrix;

const RINGS: [&[u8]; 4] = [
    include_bytes!("../fixtures/gmsh/ring-2.2.msh"),
    include_bytes!("../fixtures/gmsh/ring-2.2-binary-parametric.msh"),
    include_bytes!("../fixtures/gmsh/ring-4.1-parametric.msh"),
    include_bytes!("../fixtures/gmsh/ring-4.1-binary-partitioned.msh"),
];
const LAMINATE: Matrix = Matrix([[20.0 / 11.0, 0.0], [0.0, 5.5]]);

fn url(bytes: impl AsRef<[u8]>) -> String {
    format!("data:;base64,{}", STANDARD.encode(bytes))
}

fn as_period(bytes: impl AsRef<[u8]>) -> Value {
    let phases = json!([{ "group": "soft", "A": 1 }, { "group": 12, "A": 10 }]);
    json!({ "material": { "mesh": url(bytes), "phases": phases }, "cell": { "h": "epsilon/2" } })
}

fn as_domain(bytes: impl AsRef<[u8]>) -> Value {
    json!({ "material": { "A": 1 }, "cell": { "h": "epsilon" }, "macro": { "domain": { "mesh": url(bytes) } } })
}

/// Each element by its physical group and its corners. No two share a node, so all need gluing.
#[derive(Clone)]
struct Sketch(Vec<(i32, Vec<[f64; 3]>)>);

impl Sketch {
    /// The unit square: soft on the left and stiff on the right, in these numbers of rows.
    fn layers(rows: [u32; 2]) -> Self {
        let mut elements = Vec::new();
        for (group, left, rows) in [(11, 0.0, rows[0]), (12, 0.5, rows[1])] {
            for row in 0..rows {
                let [low, high] = [row, row + 1].map(|row| f64::from(row) / f64::from(rows));
                let [a, b, c, d] =
                    [[left, low, 0.0], [left + 0.5, low, 0.0], [left + 0.5, high, 0.0], [left, high, 0.0]];
                elements.extend(if row == 1 {
                    vec![(group, vec![a, b, c, d])]
                } else {
                    vec![(group, vec![a, b, c]), (group, vec![a, d, c])]
                });
            }
        }
        Self(elements)
    }

    fn moved(&self, change: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        Self(self.0.iter().map(|(group, corners)| (*group, corners.iter().copied().map(&change).collect())).collect())
    }

    fn and(&self, more: impl IntoIterator<Item = (i32, Vec<[f64; 3]>)>) -> Self {
        Self(self.0.iter().cloned().chain(more).collect())
    }

    /// With node tags that fall and leave gaps, and a far node that no element has.
    fn text(&self) -> String {
        let (mut nodes, mut elements) = (vec!["5 70 80 90".to_string()], Vec::new());
        for (group, corners) in &self.0 {
            let mut line = format!("{} {} 2 {group} 1", elements.len() + 1, [15, 1, 2, 3][corners.len() - 1]);
            for [x, y, z] in corners {
                let tag = 9_000_000_000 - 7 * nodes.len() as u64;
                nodes.push(format!("{tag} {x:e} {y:e} {z:e}"));
                line += &format!(" {tag}");
            }
            elements.push(line);
        }
        let section =
            |name: &str, lines: Vec<String>| format!("${name}\n{}\n{}\n$End{name}\n", lines.len(), lines.join("\n"));
        let names = ["2 11 \"soft\"", "2 12 \"stiff\"", "1 11 \"inlet side\""].map(String::from).into();
        let sections = [("PhysicalNames", names), ("Nodes", nodes), ("Elements", elements)]
            .map(|(name, lines)| section(name, lines));
        format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}", sections.concat())
    }
}

#[check]
fn every_format_gives_the_flux_through_a_ring() {
    let sides = json!({ "inner": { "value": 1 }, "rest": { "value": 0 } });
    let changes =
        json!({ "macro.source": 0, "macro.degree": 2, "macro.boundary": sides, "macro.probes": [[0.9, 1.2]] });
    for ring in RINGS {
        let result = run("macro", &with(&as_domain(ring), changes.clone()));
        assert_near(number(&result["fluxes"]["inner"]), TAU / LN_2, 0.02);
        assert_near(number(&result["fluxes"]["rest"]), -number(&result["fluxes"]["inner"]), 1e-10);
        assert_near(number(&result["probes"][0]), 1.0 - 1.5_f64.log2(), 3e-3);
    }
    // A width refines the file's mesh along its curves, and a probe may lie beyond a chord.
    let finer = json!({ "macro.degree": 1, "macro.H": 0.1, "macro.probes": [[1.199, 1.599]] });
    let result = run("macro", &with(&with(&as_domain(RINGS[0]), changes), finer));
    assert_near(number(&result["fluxes"]["inner"]), TAU / LN_2, 0.02);
    assert_near(number(&result["probes"][0]), 0.001, 1e-3);
    let in_hole = json!({ "macro.probes": [[0.7, 0.7]] });
    assert_refused("macro", &with(&as_domain(RINGS[0]), in_hole), "macro.probes[0]", "outside");
}

#[check]
fn a_curved_fibre_has_its_closed_form_and_is_the_default_macro_coefficient() {
    let mut problem: Value = serde_json::from_str(include_str!("../../docs/examples/plate.json")).unwrap();
    problem["material"]["mesh"] = url(include_bytes!("../../docs/examples/fibre.msh")).into();
    problem["macro"]["domain"]["mesh"] = url(include_bytes!("../../docs/examples/plate.msh")).into();
    let result = run("macro", &problem);
    assert_near(number(&result["coefficients"][0]), square_array(0.3, 10.0).0[0][0], 1e-4);
    assert_eq!(result["cells"], 1);
    assert_near(number(&result["fluxes"]["hole"]), -number(&result["fluxes"]["left"]), 1e-10);
}

#[check]
fn a_laminate_is_exact_however_its_file_was_made() {
    let (plain, text) = (Sketch::layers([3, 3]), Sketch::layers([3, 3]).text());
    let doubled = plain.0.iter().map(|(group, corners)| (*group, corners.iter().rev().copied().collect()));
    let strays =
        [(11, vec![[9.0; 3]]), (11, vec![[0.0; 3], [5.0; 3]]), (12, vec![[0.0; 3], [0.1, 0.1, 0.0], [0.2, 0.2, 0.0]])];
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let files = [
        Sketch::layers([2, 5]).text(),
        plain.and(doubled).text(),
        plain.and(plain.0.iter().map(|(_, corners)| (20, corners.clone()))).text(),
        plain.and(strays).text(),
        plain.moved(|[x, y, _]| [3e-5 + 2e-6 * x, 2e-6 * y - 1e-5, 7.0]).text(),
        plain.moved(|[x, y, z]| [x, 0.37 * y, z]).text(),
        text.replace('\n', "\r\n"),
        text.replace('\n', " \n\n").replace(" 2 1", "\t2  1").replace("5e-1", "0,5D0"),
        format!("\u{feff}$Comments\n$Nodes\n$EndComments\n{}", text.trim_end()),
    ];
    for file in files.map(String::into_bytes).into_iter().chain([utf16]) {
        let result = run("limit", &as_period(&file));
        for got in [&result["effective"], &result["bounds"]["lower"], &result["bounds"]["upper"]] {
            assert_close(matrix(got), LAMINATE, 1e-10);
        }
        let cell = json!({ "cell.delta": "2*epsilon", "cell.center": [0.01, 0.02] });
        assert_close(effective(&with(&as_period(&file), cell)), LAMINATE, 1e-10);
    }
}

#[check]
fn a_period_keeps_its_proportions_and_its_origin() {
    let tall = as_period(Sketch::layers([2, 2]).moved(|[x, y, z]| [y, 2.0 * x, z]).text());
    let within = |changes: Value| effective(&with(&with(&tall, json!({ "epsilon": 1, "cell.delta": 0.25 })), changes));
    assert_close(within(json!({ "cell.center": [0, 0.7] })), 10.0 * Matrix::IDENTITY, 1e-12);
    assert_close(within(json!({ "cell.center": [0, 1.3] })), Matrix::IDENTITY, 1e-12);
    assert_close(within(json!({ "cell.center": [0, 0.7], "material.origin": "corner" })), Matrix::IDENTITY, 1e-12);
}

#[check]
fn parts_that_were_meshed_apart_are_joined_in_a_domain() {
    let inlet = [(11, vec![[0.0; 3], [0.0, 0.5, 0.0]]), (11, vec![[0.0, 1.0, 0.0], [0.0, 0.5, 0.0]])];
    let sides = json!({ "inlet side": { "flux": 2 }, "right": { "value": 0 }, "rest": { "flux": 0 } });
    let changes = json!({ "macro.source": 0, "macro.boundary": sides, "macro.probes": [[0.1, 0.3]] });
    let problem = with(&as_domain(Sketch::layers([2, 5]).and(inlet).text()), changes);
    assert_near(number(&run("macro", &problem)["probes"][0]), 1.8, 1e-12);
    assert_near(number(&run("direct", &with(&problem, json!({ "direct.h": 0.1 })))["integral"]), 1.0, 1e-12);
    assert_refused(
        "macro",
        &with(&problem, json!({ "macro.boundary.inlet.value": 0 })),
        "macro.boundary.inlet",
        "inlet side",
    );
}

#[check]
fn unsound_files_are_refused() {
    let (plain, text) = (Sketch::layers([3, 3]), Sketch::layers([3, 3]).text());
    let island = [(12, vec![[0.1, 0.1, 0.0], [0.2, 0.1, 0.0], [0.1, 0.2, 0.0]])];
    let twisted = [(12, vec![[2.0, 0.0, 0.0], [3.0, 1.0, 0.0], [3.0, 0.0, 0.0], [2.0, 1.0, 0.0]])];
    for (file, words) in [
        (String::new(), "empty"),
        ("Point(1) = {0, 0, 0};".into(), "not a Gmsh mesh"),
        (text.replace("2.2 0", "3 0"), "4.1 or 2.2"),
        (text[..text.len() - 30].into(), "cut short"),
        (text.replace("$Nodes\n33", "$Nodes\n900000000000"), "900000000000 nodes"),
        (text.replace("$Nodes\n33", "$Nodes\n32"), "more entries"),
        (text.replace("$Nodes\n33", "$Nodes\n34"), "fewer entries"),
        (text.replace("5 70 80", "5 seventy 80"), "`seventy` (in $Nodes, at line 12)"),
        (text.replace("\n8999999993 ", "\n6 "), "node 8999999993"),
        (text.replace("\n8999999993 ", "\n5 "), "twice"),
        (text.replace("\n3 3 2", "\n3 4 2"), "three-dimensional"),
        (text.replace("\n3 3 2", "\n3 34 2"), "element type 34"),
        (plain.moved(|[x, y, _]| [x, y, 0.01 * x]).text(), "constant z"),
        (plain.moved(|[x, _, z]| [x, f64::NAN, z]).text(), "finite"),
        (Sketch(vec![(11, vec![[0.0; 3], [1.0; 3]])]).text(), "Physical Surface"),
        (plain.and(island).text(), "overlap"),
        (plain.and(twisted).text(), "crosses itself"),
    ] {
        assert_refused("limit", &as_period(file), "material.mesh", words);
    }
    let phases = |groups: &[&str]| {
        let phases = Value::from_iter(groups.iter().zip(1..).map(|(group, a)| json!({ "group": group, "A": a })));
        with(&as_period(plain.and([(20, plain.0[0].1.clone())]).text()), json!({ "material.phases": phases }))
    };
    assert_refused("cell", &phases(&["soft", "hard"]), "material.phases[1].group", "`soft` (11), `stiff` (12), 20");
    assert_refused("cell", &phases(&["Soft"]), "material.phases", "`stiff`");
    assert_refused("cell", &phases(&["soft", "stiff", "20"]), "material.phases", "both");
    assert_refused("cell", &phases(&["soft", "stiff", "11"]), "material.phases", "twice");
}

#[check]
fn damaged_files_are_solved_or_refused() {
    let (mut random, layers) = (fastrand::Rng::with_seed(41), Sketch::layers([2, 3]).text());
    let mut solved = 0;
    for case in 0..1200 {
        let mut file = RINGS.get(case % 6).copied().unwrap_or(layers.as_bytes()).to_vec();
        for _ in 0..random.usize(1..3) {
            let (at, from) = (random.usize(..file.len()), random.usize(..file.len()));
            match random.usize(..5) {
                0 => file[at] = random.u8(..),
                1 => drop(file.drain(at..(at + random.usize(1..20)).min(file.len()))),
                2 => drop(file.splice(at..at, file[from..(from + 12).min(file.len())].to_vec())),
                _ => file[at..]
                    .iter_mut()
                    .filter(|byte| byte.is_ascii_digit())
                    .take(1)
                    .for_each(|digit| *digit = random.u8(b'0'..=b'9')),
            }
        }
        if !mesh_is_read_or_refused(&file) {
            continue;
        }
        let (command, problem) = if case % 6 == 5 { ("cell", as_period(&file)) } else { ("macro", as_domain(&file)) };
        match attempt(command, &problem.to_string(), Options::default()) {
            Ok(_) => solved += 1,
            Err(Error::Refused { .. }) => {}
            Err(failure) => panic!("case {case}: {failure}"),
        }
    }
    assert!((100..1100).contains(&solved), "{solved} were solved");
}
