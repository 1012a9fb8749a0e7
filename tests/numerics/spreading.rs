//! Work that is split or skipped gives the same bits.

use crate::harness::{assert_near, assert_refused, attempt, check, layered, number, run, with};
use serde_json::{Value, json};
use twoscale::command::{self, Answer, Options, Partial};
use twoscale::error::{Error, Result};
use twoscale::homogenize::fine::Plan;
use twoscale::linalg::Symmetry;
use twoscale::linalg::sparse::{Elements, LocalMatrix};
use twoscale::problem::Document;

fn graded() -> Value {
    json!({ "material": { "A": [["3+x1+sin(2*pi*y1)", "cos(2*pi*y2)"], [0, "2+x2"]] }, "epsilon": 0.13, "gamma": 1.5 })
}

#[check]
fn no_result_depends_on_the_number_of_workers() {
    let large = json!({ "cell.delta": "2.3*epsilon", "cell.h": "2.3*epsilon/67", "cell.boundary": "free", "cell.averaging": "weighted" });
    for (command, changes, fields) in [
        ("cell", large.clone(), false),
        ("cell", large, true),
        ("direct", json!({ "direct.h": "1/64", "macro.probes": [[0.3, 0.4]] }), false),
        ("macro", json!({ "cell.h": "epsilon/4", "macro.H": "1/5" }), false),
        // By multigrid, and with cells that the two macro meshes share.
        (
            "study",
            json!({
                "cell.h": "epsilon/48",
                "material.effective": [[3, 0], [0, 2]],
                "macro.solution": "sin(pi*x1)*sin(pi*x2)",
                "study": { "measure": "h1", "columns": { "macro.H": ["1/3", "1/6"] } },
            }),
            false,
        ),
    ] {
        let text = with(&graded(), changes).to_string();
        let [one, many] =
            [1, 7].map(|workers| attempt(command, &text, Options { fields, workers, ..Options::default() }).unwrap());
        assert!(one == many, "{command} differs");
    }
}

/// Hides which elements are equal.
struct Unclassed<E>(E);

impl<E: Elements> Elements for Unclassed<E> {
    type Error = E::Error;

    fn symmetry(&self) -> Symmetry {
        self.0.symmetry()
    }

    fn matrices(&mut self, elements: &[u32], each: impl FnMut(&mut LocalMatrix)) -> std::result::Result<(), E::Error> {
        self.0.matrices(elements, each)
    }
}

/// The share of the plain elimination's work that was done, after checking that the answer has the same bits.
fn share_of_work(problem: &Value) -> f64 {
    let Plan { form, dissection, .. } =
        Document::read(&problem.to_string()).unwrap().resolve().unwrap().cell().plan(false).unwrap();
    let (quick, plain) = (
        dissection.condense(&mut form.assembler()).unwrap(),
        dissection.condense(&mut Unclassed(form.assembler())).unwrap(),
    );
    (0..4).for_each(|k| assert_near(quick.complement.get(k / 2, k % 2), plain.complement.get(k / 2, k % 2), 0.0));
    quick.flops / plain.flops
}

#[check]
fn equal_subdomains_are_eliminated_once_and_unequal_ones_never() {
    let cell =
        json!({ "cell": { "delta": "8*epsilon", "h": "epsilon/4", "boundary": "essential", "center": [0.3, 0.1] } });
    assert!(share_of_work(&with(&layered(), cell.clone())) < 0.5);
    assert_near(share_of_work(&with(&graded(), cell.clone())), 1.0, 0.0);
    assert!(share_of_work(&with(&with(&graded(), cell), json!({ "cell.slow": "frozen" }))) < 0.5);
}

#[check]
fn a_macro_solve_shares_only_cells_that_are_the_same_problem() {
    let cells = |a: &str, epsilon: f64| {
        let problem = json!({ "material": { "A": a }, "epsilon": epsilon, "cell": { "h": "epsilon/4" }, "macro": { "H": "1/4" } });
        number(&run("macro", &problem)["cells"])
    };
    assert_near(cells("2+sin(2*pi*(y1+y2))", 0.05), 1.0, 0.0);
    assert_near(cells("2+sin(2*pi*(y1+y2))", 0.1), 4.0, 0.0);
    assert_near(cells("2+x1+sin(2*pi*y2)", 0.05), 5.0, 0.0);
    assert_near(cells("2+x1*x2", 0.05), 25.0, 0.0);
}

/// Runs a command, and loses the job with this number as a dead worker would.
fn losing(lost: u32, command: &str, problem: &Value) -> Result<Answer> {
    let mut session = command::start(command, &problem.to_string(), Options::default(), Partial::default());
    loop {
        if let Some(result) = session.take_result() {
            return result;
        }
        let ticket = session.next_job().unwrap();
        session.deliver(
            ticket.id,
            if ticket.id == lost { Err(Error::Failed("a worker died".into())) } else { ticket.job.run() },
        );
    }
}

#[check]
fn a_lost_job_fails_a_cell_but_only_its_own_entry_of_a_study() {
    let problem = json!({
        "material": { "A": "2+sin(2*pi*y1)", "effective": [["sqrt(3)", 0], [0, 2]] },
        "study": { "columns": { "cell.h": ["epsilon/4", "epsilon/6", "epsilon/8"] } },
    });
    assert_eq!(losing(1, "cell", &problem).err(), Some(Error::Failed("a worker died".into())));
    let Ok(Answer::Study(study)) = losing(2, "study", &problem) else { panic!("the table is kept") };
    assert_eq!(study.failures[0], [None, Some("a worker died".into()), None]);
    assert_eq!(Vec::from_iter(study.values[0].iter().map(Option::is_some)), [true, false, true]);
}

#[check]
fn what_would_not_fit_is_refused_with_a_width_that_would() {
    for (command, key) in [("cell", "cell.h"), ("macro", "macro.H"), ("direct", "direct.h"), ("compare", "direct.h")] {
        assert_refused(command, &with(&graded(), json!({ key: 1e-300 })), key, "too large");
        let text = with(&graded(), json!({ key: 1e-5 })).to_string();
        let Err(Error::Refused { message, .. }) = attempt(command, &text, Options::default()) else {
            panic!("{command}")
        };
        let width: f64 = message.split("a width of ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        let fits = |width: f64| {
            let problem =
                Document::read(&with(&graded(), json!({ key: width })).to_string()).unwrap().resolve().unwrap();
            problem
                .cell()
                .check(false)
                .and(problem.large_scale.check())
                .and(problem.direct().check(command == "compare"))
                .is_ok()
        };
        assert!(fits(width) && !fits(0.8 * width), "{message}");
    }
    assert_refused(
        "study",
        &with(&graded(), json!({ "study.columns": { "cell.h": [0.01, 1e-6] } })),
        "cell.h",
        "would fit",
    );
}
