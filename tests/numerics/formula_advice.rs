//! Formulas that could be misread are refused, and what a refusal says to write has the value that was meant.

use crate::harness::{assert_near, check};
use std::f64::consts::E;
use twoscale::formula::{Expression, FormulaError, Scope, Variable};

const A: f64 = 0.3;
const B: f64 = 7.0;

fn value(text: &str) -> Result<f64, FormulaError> {
    let numbers = [("a", A), ("b", B), ("E1", 100.0), ("kappa", 2.0)].map(|(name, value)| (name.into(), value)).into();
    let expression = Expression::parse_in(text, Scope { numbers: &numbers, variables: &Variable::ALL })?;
    Ok(expression.value([0.7, -1.3], [0.25, -0.4]))
}

/// The values of all the formulas that the refusal of `text` quotes after the word "write" or "mean".
#[track_caller]
fn assert_advised(text: &str, wanted: &[f64]) {
    let message = value(text).expect_err(text).message;
    let advice = message.split_once("write").or(message.split_once("mean")).map_or("", |parts| parts.1);
    let got = Vec::from_iter(advice.split('`').skip(1).step_by(2).filter_map(|quoted| value(quoted).ok()));
    assert_eq!(got.len(), wanted.len(), "{text}: {message}");
    for (got, wanted) in got.iter().zip(wanted) {
        assert!((got - wanted).abs() <= 1e-12 * wanted.abs(), "{text}: {message} gives {got}, and not {wanted}");
    }
}

#[check]
fn an_exponent_takes_any_hyphen() {
    for minus in "-−‐‑‒–—―﹣－".chars() {
        assert_eq!(value(&format!("5e{minus}3")), Ok(0.005));
        assert_eq!(value(&format!("5 {minus} 3")), Ok(2.0));
    }
}

#[check]
fn what_has_two_readings_is_refused_with_both() {
    for text in ["1.0 e-1", "1.0e -1", "1.0e- 1", "1.0 e - 1", "1e − 1", "1\u{200b}e‑1"] {
        assert_advised(text, &[0.1, E - 1.0]);
    }
    assert_advised("5e − 3", &[0.005, 5.0 * E - 3.0]);
    assert_advised("2 e+03", &[2000.0, 2.0 * E + 3.0]);
    assert_advised("1.5×10−3", &[0.0015, 12.0]);
    assert_advised("0.5E1", &[50.0, 5.0]);
    for text in ["2.^3.^2", "2^3.^2", "(1 + 1).^3^2"] {
        assert_advised(text, &[64.0, 512.0]);
    }
    assert_advised("2.^-1.^3.^2", &[1.0 / 64.0, 0.5]);
    assert_advised("!(y1 < 0)*9 + 1", &[10.0, 0.0]);
    assert_advised("1,000", &[1000.0, 1.0]);
    assert_advised("sqrt(1,250e1)", &[12500.0, 12.5]);
    assert_advised("max(1,000,y1)", &[1000.0, 1.0]);
}

#[check]
fn what_has_one_reading_keeps_it() {
    for (text, wanted) in [
        ("2e - 1", 2.0 * E - 1.0),
        ("2*e-1", 2.0 * E - 1.0),
        ("2e-y1", 2.0 * E - 0.25),
        ("2 e^-1", 2.0 / E),
        ("2 E1 + 1E2", 300.0),
        ("2*10-3", 17.0),
        ("2 × 10 − 3", 17.0),
        ("2.**3.**2", 512.0),
        ("2.^3.*2.^2", 32.0),
        ("2.5.^2", 6.25),
        ("!(y1 - 1)^2 < 3", 0.0),
        ("not (y1 < 0) and 1", 1.0),
        ("max(1,5) + min(4,2,3) + max(1.5,2, 1)", 9.0),
        ("if(y1>0,5, 1)", 5.0),
    ] {
        assert_near(value(text).unwrap_or_else(|fault| panic!("{text}: {fault:?}")), wanted, 1e-12);
    }
}

#[check]
fn advice_on_a_number_keeps_its_value() {
    for (text, wanted) in [
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1,000,000", 1e6),
        ("1,000.5", 1000.5),
        ("1.000,5", 1000.5),
        ("1,5e-3", 0.0015),
        ("12 000 000", 1.2e7),
        ("1.0 e3", 1000.0),
        ("2.5 E-3", 0.0025),
        ("1.0d-3", 0.001),
        ("if(y1 < 0,5, 1, 10)", 0.5),
        ("max(0,5, y1)", 0.5),
    ] {
        assert_advised(text, &[wanted]);
    }
    for text in ["1.5,2.5", "1,2,3", "sin(max(1,2),y1)", "if(y1<0,5)", "pow(2,3,5)"] {
        assert_advised(text, &[]);
    }
}

#[check]
fn advice_on_a_function_keeps_its_value() {
    for (text, wanted) in [
        ("log(100,10)", A.log(B)),
        ("np.log2(a)", A.log2()),
        ("log₂(a)", A.log2()),
        ("log1p(a)", A.ln_1p()),
        ("expm1(a)", A.exp_m1()),
        ("exp2(a)", A.exp2()),
        ("cbrt(a)", A.cbrt()),
        ("hypot(a, b)", A.hypot(B)),
        ("cot(a)", A.cos() / A.sin()),
        ("asinh(a)", A.asinh()),
        ("atanh(a)", A.atanh()),
        ("sind(a)", A.to_radians().sin()),
        ("sgn(a)", 1.0),
        ("fmod(a, b)", A % B),
        ("ay1", A * 0.25),
        ("siny1", 0.25_f64.sin()),
        ("kapa", 2.0),
        ("not 0 < y1 < 1", 1.0),
    ] {
        assert_advised(text, &[wanted]);
    }
}

#[check]
fn another_thing_is_not_taken_for_a_slip() {
    for text in [
        "sinc(y1)",
        "erf(y1)",
        "phi",
        "xi",
        "y3",
        "E2",
        "E",
        "ky1",
        "inf",
        "nan",
        "log3(a)",
        "1.5x10^3",
        "y1<0 == y2<0",
    ] {
        let message = value(text).unwrap_err().message;
        assert!(!message.contains("did you mean") && !message.contains(" and 0"), "{text}: {message}");
    }
    for (text, name) in [("sinn(y1)", "`sin`"), ("sqtr(y1)", "`sqrt`"), ("flor(y1)", "`floor`"), ("Kappa", "`kappa`")] {
        assert!(value(text).unwrap_err().message.contains(name), "{text}");
    }
}
