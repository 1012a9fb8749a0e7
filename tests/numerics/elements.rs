//! Each element: the patch test on a distorted mesh, and its rate on a cell.

use crate::harness::{assert_close, assert_near, assert_rate, check, effective, number, run, with};
use fastrand::Rng;
use serde_json::json;
use std::f64::consts::PI;
use twoscale::element::{CORNERS, ElementKind, Meaning, shared_normal};
use twoscale::fem::quadrature::degree_six;
use twoscale::fem::{Fluxes, Function, ShapeTables, Space};
use twoscale::linalg::sparse::LocalMatrix;
use twoscale::linalg::{Factors, Panels, Symmetry};
use twoscale::matrix::Matrix;
use twoscale::mesh::{Grid, Point, dot};

const FOURTH_ORDER: [ElementKind; 4] =
    [ElementKind::Specht, ElementKind::Hct, ElementKind::PowellSabin, ElementKind::Ntw];
const A: [f64; 4] = [2.0, 0.7, -0.3, 1.5];

fn distorted(element: ElementKind, seed: u64) -> Space {
    let (mut rng, mut mesh) = (Rng::with_seed(seed), Grid::square(4).mesh());
    mesh.vertices.iter_mut().for_each(|vertex| *vertex = vertex.map(|x| x + 0.4 * (rng.f64() - 0.5)));
    Space::new(mesh.into(), element)
}

/// A polynomial's value and gradient; its quadratic part is scaled by `bend`.
fn polynomial([x, y]: Point, bend: f64) -> (f64, Point) {
    let value = 1.0 + 2.0 * x - y + bend * (0.5 * x * x - 0.8 * x * y + 0.3 * y * y);
    (value, [2.0 + bend * (x - 0.8 * y), -1.0 + bend * (0.6 * y - 0.8 * x)])
}

/// Solves with the polynomial's boundary data and source, and returns the largest error of a value or a derivative.
fn patch_error(space: &Space, bend: f64, iota: f64) -> f64 {
    let mut given = vec![None; space.size()];
    for edge in space.edges().boundary() {
        let (triangle, side) = space.edges().owners[edge];
        let normal = shared_normal(&space.mesh.triangle(triangle as usize), side.into());
        for site in space.sites_of_edge(edge) {
            let (value, gradient) = polynomial(site.point, bend);
            for (unknown, meaning) in site.unknowns().zip(site.meanings) {
                given[unknown] = Some(match *meaning {
                    Meaning::Value => value,
                    Meaning::Derivative(axis) => gradient[axis],
                    Meaning::NormalMoment => dot(gradient, normal),
                });
            }
        }
    }
    let source = -bend * (A[0] - 0.8 * (A[1] + A[2]) + 0.6 * A[3]);
    let rule = degree_six(&space.element.pieces(), 1);
    let mut tables = ShapeTables::new(space.element, rule.clone(), iota * iota);
    let mut matrix = Panels::dense(space.size(), Symmetry::General);
    let mut load: Vec<f64> = given.iter().map(|value| value.unwrap_or(0.0)).collect();
    (0..space.size()).filter(|&i| given[i].is_some()).for_each(|i| matrix.add(i, i, 1.0));
    for index in 0..space.mesh.triangles.len() {
        let (table, mut local) = (tables.get(index, &space.mesh.triangle(index)), LocalMatrix::default());
        table.stiffness(&vec![A; rule.len()], &mut Fluxes::default(), &mut local);
        let unknowns = space.unknowns_of(index).map(|unknown| unknown as usize);
        for (i, &row) in unknowns[..table.count].iter().enumerate().filter(|(_, row)| given[**row].is_none()) {
            load[row] +=
                table.shapes.iter().zip(&table.weights).map(|(shapes, w)| w * source * shapes[i].value).sum::<f64>();
            for (j, &column) in unknowns[..table.count].iter().enumerate() {
                match given[column] {
                    Some(value) => load[row] -= local[(i, j)] * value,
                    None => matrix.add(row, column, local[(i, j)]),
                }
            }
        }
    }
    let values = Factors::new(matrix, space.size()).unwrap().solve(&load);
    let errors = (0..space.mesh.triangles.len()).flat_map(|index| rule.iter().map(move |point| (index, point.0)));
    let errors = errors.map(|(index, at)| {
        let (jet, (value, gradient)) =
            (Function { space, values: &values }.at(index, at), polynomial(space.mesh.triangle(index).point(at), bend));
        (jet.value - value).abs() + (jet.gradient[0] - gradient[0]).abs() + (jet.gradient[1] - gradient[1]).abs()
    });
    errors.max_by(f64::total_cmp).unwrap()
}

#[check]
fn every_element_passes_the_patch_test() {
    for seed in 0..3 {
        for element in FOURTH_ORDER {
            [0.0, 0.3, 100.0]
                .into_iter()
                .for_each(|iota| assert_near(patch_error(&distorted(element, seed), 1.0, iota), 0.0, 1e-11));
        }
        assert_near(patch_error(&distorted(ElementKind::P2, seed), 1.0, 0.0), 0.0, 1e-11);
        assert_near(patch_error(&distorted(ElementKind::P1, seed), 0.0, 0.0), 0.0, 1e-11);
        assert!(patch_error(&distorted(ElementKind::P1, seed), 1.0, 0.0) > 1e-2, "P1 holds no quadratic");
    }
}

#[check]
fn quadrature_is_exact_to_degree_six_on_every_element_s_pieces() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    for rule in
        FOURTH_ORDER.map(|element| degree_six(&element.pieces(), 1)).into_iter().chain([degree_six(&[CORNERS], 3)])
    {
        for (i, j) in (0..=6).flat_map(|i| (0..=6 - i).map(move |j| (i, j))) {
            let sum: f64 = rule.iter().map(|(at, weight)| weight * at[0].powi(i) * at[1].powi(j)).sum();
            assert_near(sum, 2.0 * factorial(i) * factorial(j) / factorial(i + j + 2), 1e-14);
        }
    }
}

#[check]
fn every_element_converges_like_h_squared_to_the_first_example_s_limit() {
    let exact = Matrix([[25.0 / PI, 0.0], [0.0, (4.0 * PI * PI - 1.0).sqrt()]]);
    for element in ["specht", "hct", "powell-sabin", "ntw"] {
        let cell = |n: u32| {
            with(&crate::harness::layered(), json!({ "cell.h": format!("epsilon/{n}"), "cell.element": element }))
        };
        assert_rate(&[8, 16].map(|n| effective(&cell(n)).error_against(exact)), 2.0, 1e-3);
    }
}

#[check]
fn the_elements_agree_under_every_boundary_condition() {
    for boundary in ["essential", "natural", "free", "periodic"] {
        let problem = json!({
            "material": { "A": [["2+1.5*cos(2*pi*y1)*sin(2*pi*y2+1)", "0.3*sin(2*pi*y1)"], [0, "2+cos(2*pi*y2)"]] },
            "epsilon": 1, "iota": 0.1, "cell": { "h": "1/20", "boundary": boundary },
        });
        for element in ["hct", "powell-sabin", "ntw"] {
            assert_close(effective(&with(&problem, json!({ "cell.element": element }))), effective(&problem), 5e-4);
        }
    }
}

#[check]
#[cfg_attr(target_arch = "wasm32", ignore = "slow in a browser")]
fn each_element_has_its_rate_in_the_energy_norm() {
    let elements = [
        ("specht", 0.3, 1.0),
        ("hct", 0.3, 1.0),
        ("powell-sabin", 0.3, 1.0),
        ("ntw", 0.3, 1.0),
        ("p1", 0.0, 1.0),
        ("p2", 0.0, 2.0),
    ];
    for (element, iota, rate) in elements {
        let problem = json!({
            "material": { "A": "2+cos(2*pi*y1)*sin(2*pi*y2)" }, "epsilon": 1, "iota": iota, "cell": { "element": element },
            "study": { "measure": "energy", "columns": { "cell.h": ["1/8", "1/16"] } },
        });
        let values = &run("study", &problem)["values"][0];
        assert_rate(&[number(&values[0]), number(&values[1])], rate, 0.05);
    }
}
