//! The formula language: what it reads, what it refuses, and seeded random formulas against a plain evaluation.

use crate::harness::{assert_near, check};
use crate::properties::formula_is_read_or_refused;
use fastrand::Rng;
use std::f64::consts::{E, PI};
use twoscale::formula::{Axis, Expression, Grid, Variable};

const X: [f64; 2] = [0.7, -1.3];
const Y: [f64; 2] = [0.25, -0.4];

#[track_caller]
fn parsed(text: &str) -> Expression {
    Expression::parse(text).unwrap_or_else(|fault| panic!("{text}: {fault:?}"))
}

#[track_caller]
fn assert_values(cases: &[(&str, f64)]) {
    for &(text, wanted) in cases {
        let got = parsed(text).value(X, Y);
        assert!((got - wanted).abs() <= 1e-14 * wanted.abs(), "{text} is {got}, not {wanted}");
    }
}

#[check]
fn operators_bind_as_in_mathematics() {
    assert_values(&[("-2^2", -4.0), ("2^3^2", 512.0), ("2^-5", 0.03125), ("(-2)^3", -8.0), ("-2²", -4.0)]);
    assert_values(&[("2^-1^2", 0.5), ("8/4/2", 1.0), ("8-4-2", 2.0), ("2*-3", -6.0), ("y2^-3", -15.625)]);
    assert_values(&[("1 or 0 and 0", 1.0), ("not 1 < 0", 1.0), ("1 + 1 < 3", 1.0), ("!0 && (0 || 2)", 1.0)]);
}

#[check]
fn functions_follow_their_conventions() {
    assert_values(&[
        ("mod(-1, 3)", 2.0),
        ("mod(1, -3)", -2.0),
        ("log(e)", 1.0),
        ("log10(1000)", 3.0),
        ("sign(0)", 0.0),
    ]);
    assert_values(&[("round(-2.5)", -3.0), ("atan2(1, 0)", PI / 2.0), ("min(3, 1, 2)", 1.0), ("ceil(y2)", 0.0)]);
}

#[check]
fn a_nan_shows_unless_its_branch_is_not_taken() {
    assert_values(&[("if(y2 > 0, sqrt(y2), 5)", 5.0)]);
    for text in ["sqrt(y2) < 1", "max(1, sqrt(y2))", "0*sqrt(y2)", "if(sqrt(y2), 1, 1)", "sqrt(y2)^0", "not log(y2)"] {
        assert!(parsed(text).value(X, Y).is_nan(), "{text}");
    }
}

#[check]
fn what_people_type_or_paste_is_read() {
    let quarter_turns = ["2pi y1", "2πy₁", "2 × PI · y_1", "2.*np.pi.*y1", "(2)(π)(Y1)", "2\u{a0}pi\u{2009}y1", "2𝜋𝑦1"];
    assert_values(&quarter_turns.map(|text| (text, PI / 2.0)));
    assert_values(&[("1E-3", 1e-3), (".5", 0.5), ("5.", 5.0), ("2e", 2.0 * E), ("1.5×10⁻³", 1.5e-3), ("2¹⁰", 1024.0)]);
    assert_values(&[("−y1.^2", -0.0625), ("1./y1", 4.0), ("2**3", 8.0), ("Sin(π/2)", 1.0), ("（１＋２）＊３", 9.0)]);
    assert_values(&[("np.where(y1 ≥ 0, 2, 3)", 2.0), ("Math.max(x1, x2)", 0.7), ("1e−2", 0.01), ("y1²y2", -0.025)]);
}

#[check]
fn a_fault_has_its_place_and_its_cure() {
    for (text, position, words) in [
        ("1/2pi", 3, "`1/(2*pi)` or `(1/2)*pi`"),
        ("2^2pi", 3, "`2^(2*pi)` or `(2^2)*pi`"),
        ("π + y", 4, "`y1` or `y2`"),
        ("0 < y1 < 1", 7, "`0 < y1 and y1 < 1`"),
        ("1,5", 1, "`1.5`"),
        ("1 000", 2, "operator is missing"),
        ("2*(1+y1", 2, "never closed"),
        ("sni(y1)", 0, "`sin`"),
        ("sin²(y1)", 0, "`sin(y1)^2`"),
        ("if(y1, 2)", 0, "three arguments"),
        ("2+", 2, "missing after `+`"),
        ("1e999", 0, "too large"),
        (" ", 1, "empty"),
    ] {
        let fault = Expression::parse(text).unwrap_err();
        assert!(fault.position == position && fault.message.contains(words), "{text}: {fault:?}");
    }
}

#[check]
fn the_limits_are_met_and_not_passed() {
    let nested = |depth: usize| format!("{}y1{}", "abs(".repeat(depth), ")".repeat(depth));
    let (sum, signs, tower) = ("y1+".repeat(3333) + "1", "-".repeat(9998) + "y1", "1^".repeat(4999) + "y1");
    assert_values(&[(&nested(200), 0.25), (&sum, 834.25), (&signs, 0.25), (&tower, 1.0)]);
    assert!(Expression::parse(&nested(201)).unwrap_err().message.contains("200"));
    assert!(Expression::parse(&(sum + "0")).unwrap_err().message.contains("10,000"));
}

/// A smooth formula with no more brackets than it needs, with its value and how tightly it binds.
fn random_formula(random: &mut Rng, depth: usize) -> (String, f64, usize) {
    if depth == 0 {
        let leaves =
            [("x1", X[0]), ("x2", X[1]), ("y1", Y[0]), ("y2", Y[1]), ("pi", PI), ("0", 0.0), ("1", 1.0), ("2.5", 2.5)];
        let (text, value) = random.choice(leaves).unwrap();
        return (text.into(), value, 4);
    }
    let kind = random.usize(..10);
    let mut operand = |tightness: usize| {
        let depth = random.usize(depth / 2..depth);
        let (text, value, own) = random_formula(random, depth);
        (if own < tightness { format!("({text})") } else { text }, value)
    };
    let [left, right] = [[0, 1], [0, 1], [1, 2], [1, 0], [2, 0], [4, 0]].get(kind).unwrap_or(&[0, 0]).map(&mut operand);
    let ((a, u), (b, v)) = (left, right);
    match kind {
        0 => (format!("{a} + {b}"), u + v, 0),
        1 => (format!("{a} - {b}"), u - v, 0),
        2 => (format!("{a}*{b}"), u * v, 1),
        3 => (format!("{a}/cosh(tanh({b}))"), u / v.tanh().cosh(), 1),
        4 => (format!("-{a}"), -u, 2),
        5 => (format!("{a}^2"), u * u, 3),
        6 => (format!("atan2({a}, exp(sin({b})))"), u.atan2(v.sin().exp()), 4),
        7 => (format!("(2 + cos({a}))^atan({b})"), (2.0 + u.cos()).powf(v.atan()), 3),
        8 => (format!("log(sqrt(1 + ({a})²))"), (1.0 + u * u).sqrt().ln(), 4),
        _ => (format!("if(y1 > y2, {a}, {b})"), u, 4),
    }
}

#[check]
fn random_formulas_have_their_values_and_derivatives() {
    let mut random = Rng::with_seed(1);
    for _ in 0..1000 {
        let (text, wanted, _) = random_formula(&mut random, 5);
        let (expression, size) = (parsed(&text), 1.0 + wanted.abs());
        assert!(formula_is_read_or_refused(&text));
        assert_near(expression.value(X, Y), wanted, 1e-11 * size);

        let axes = [0, 1].map(|axis| Axis { x: vec![9.0, X[axis]], y: vec![9.0, Y[axis]] });
        let mut grid = Grid::new(std::slice::from_ref(&expression), axes);
        grid.evaluate([&[1], &[1]]);
        assert_near(grid.output(0)[0], wanted, 1e-11 * size);

        let moved = |step: f64| expression.value(X, [Y[0] + step, Y[1]]);
        let slope = expression.derivative(Variable::Y1).value(X, Y);
        assert_near(slope, (moved(1e-6) - moved(-1e-6)) / 2e-6, 1e-6 * (size + slope.abs()));
    }
}

#[check]
fn any_string_of_signs_is_read_or_refused() {
    let words: Vec<_> = "y1 y2 x1 2 0 .5 1e e π ( ( ) ) , + - * / ^ ² ⁻ ₁ < == not and sin( if( mod( np. . \u{a0} é"
        .split(' ')
        .collect();
    let mut random = Rng::with_seed(2);
    let mut text = || (0..random.usize(1..9)).map(|_| words[random.usize(..words.len())]).collect::<String>();
    let read = (0..20_000).filter(|_| formula_is_read_or_refused(&text())).count();
    assert!((500..19_500).contains(&read), "{read} were read, so one outcome is hardly tried");
}
