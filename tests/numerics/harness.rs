//! Running commands, and assertions that a NaN fails.

use serde_json::{Value, json};
use twoscale::error::{Error, Result};
use twoscale::matrix::Matrix;
use twoscale::{Command, Options, Tensor};

/// Marks a test for whichever platform this is.
#[cfg(not(target_arch = "wasm32"))]
pub use core::prelude::v1::test as check;
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_test::wasm_bindgen_test as check;

/// The answer as the command line prints it with `--json`.
pub fn attempt(command: &str, text: &str, options: Options) -> Result<Value> {
    let answer = command.parse::<Command>()?.run(text, options)?;
    Ok(serde_json::to_value(answer).unwrap())
}

#[track_caller]
pub fn run(command: &str, problem: &Value) -> Value {
    attempt(command, &problem.to_string(), Options::default()).unwrap()
}

/// Asserts that the problem is refused at `path`, with `words` in the message.
#[track_caller]
pub fn assert_refused(command: &str, problem: &Value, path: &str, words: &str) {
    match attempt(command, &problem.to_string(), Options::default()) {
        Err(Error::Refused { path: named, message, .. }) if named == path && message.contains(words) => {}
        other => panic!("wanted a refusal of {path} with \"{words}\", got {other:?}"),
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().expect("a finite number")
}

#[track_caller]
pub fn matrix(value: &Value) -> Matrix {
    serde_json::from_value(value.clone()).expect("a finite matrix")
}

/// A matrix of any size.
#[track_caller]
pub fn tensor(value: &Value) -> Tensor {
    serde_json::from_value(value.clone()).expect("a finite matrix")
}

/// In the Frobenius norm, relative to `wanted`.
#[track_caller]
pub fn assert_same(got: Tensor, wanted: Tensor, tolerance: f64) {
    let error = got.error_against(wanted);
    assert!(
        got.size() == wanted.size() && error <= tolerance,
        "{got:?} is {error:e} from {wanted:?}; {tolerance:e} is allowed"
    );
}

/// Asserts `low` ≤ `high` as quadratic forms, but for rounding.
#[track_caller]
pub fn assert_below(low: Tensor, high: Tensor) {
    assert!((high - low).eigenvalues()[0] >= -1e-10 * high.norm(), "{low:?} is not below {high:?}");
}

#[track_caller]
pub fn effective(problem: &Value) -> Matrix {
    matrix(&run("cell", problem)["effective"])
}

/// `problem` with the dotted keys of `changes` set.
pub fn with(problem: &Value, changes: Value) -> Value {
    let mut changed = problem.clone();
    for (key, value) in changes.as_object().unwrap() {
        *key.split('.').fold(&mut changed, |place, key| &mut place[key]) = value.clone();
    }
    changed
}

/// The paper's first example, at γ = 1, where Ā = diag(25/π, √(4π² − 1)).
pub fn layered() -> Value {
    let a = [
        ["(50+4*pi^2*cos(2*pi*y1))/(2*pi-cos(2*pi*y1))", "(4*pi^2+25/pi)*sin(2*pi*y1)/(2*pi-cos(2*pi*y1))"],
        ["0", "(4*pi^2-1+sin(2*pi*y1))/(2*pi-cos(2*pi*y1))"],
    ];
    json!({ "material": { "A": a }, "epsilon": "2^-5", "gamma": 1 })
}

#[track_caller]
pub fn assert_near(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance, "{got} is not within {tolerance:e} of {wanted}");
}

/// In the Frobenius norm, relative to `wanted`.
#[track_caller]
pub fn assert_close(got: Matrix, wanted: Matrix, tolerance: f64) {
    let error = got.error_against(wanted);
    assert!(error <= tolerance, "{got:?} is {error:e} from {wanted:?}, and {tolerance:e} is allowed");
}

/// Asserts `low` ≤ `high` as quadratic forms, but for rounding.
#[track_caller]
pub fn assert_ordered(low: Matrix, high: Matrix) {
    assert!((high - low).eigenvalues()[0] >= -1e-11 * high.norm(), "{low:?} is not below {high:?}");
}

/// For errors at steps that halve: the last rate is at most 0.1 below `rate`, and the last error below `cap`.
#[track_caller]
pub fn assert_rate(errors: &[f64], rate: f64, cap: f64) {
    let [.., before, last] = errors else { panic!("a rate needs two errors") };
    assert!((before / last).log2() >= rate - 0.1 && *last <= cap, "{errors:?} do not fall at rate {rate} to {cap:e}");
}
