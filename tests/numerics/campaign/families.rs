//! Materials whose matrices are known in closed form, or by a sum in one dimension.

use super::Case;
use super::board::{Board, Form};
use super::draw::{Draw, Regime};
use serde_json::{Value, json};
use std::f64::consts::PI;
use twoscale::matrix::Matrix;

type Family = (&'static str, fn(&mut Draw) -> Case);

pub const FAMILIES: [Family; 12] = [
    ("two layers, as a formula", slanted_layers),
    ("two layers, as shapes, an image or a mesh", straight_layers),
    ("two layers, tiled in an image", tiled_layers),
    ("layers of tensors", layers_of_tensors),
    ("narrow smooth ridges", ridges),
    ("narrow smooth peaks", peaks),
    ("products a(y1) b(y2)", products),
    ("four squares", four_squares),
    ("squares with a Hall term", hall_squares),
    ("neutral coated discs", coated_discs),
    ("self-dual waves", self_dual),
    ("a constant, sheared", sheared),
];

const ROUNDING: f64 = 1e-13;
const FORMS: [Form; 4] = [Form::Formula, Form::Shapes, Form::Image, Form::Mesh];

fn scalar(a: f64) -> Matrix {
    a * Matrix::IDENTITY
}

fn diagonal(first: f64, second: f64) -> Matrix {
    Matrix([[first, 0.0], [0.0, second]])
}

fn turned([p, q]: [f64; 2], across: f64, along: f64) -> Matrix {
    let square = p * p + q * q;
    across / square * Matrix([[p * p, p * q], [p * q, q * q]])
        + along / square * Matrix([[q * q, -p * q], [-p * q, p * p]])
}

/// A scalar formula as it is, or disguised so that it is not taken for layers, or as the phases of shapes or of a mesh.
fn in_some_guise(a: String, draw: &mut Draw) -> Value {
    let twin = format!("({a})*(1+0*y1)");
    match draw.count(0, 5) {
        0 => json!({ "A": a }),
        1 => json!({ "background": a, "shapes": [{ "shape": "disc", "radius": 0.1, "A": twin }] }),
        2 => {
            let halves = Board { lines: [vec![0, 1, 3], vec![0, 1]], values: vec![Matrix::IDENTITY; 2] };
            let mesh = &halves.material(Form::Mesh, draw)["mesh"];
            json!({ "mesh": mesh, "phases": [{ "group": 1, "A": a }, { "group": 2, "A": twin }] })
        }
        _ => json!({ "A": format!("({a})*(1+0*y1*y2)") }),
    }
}

/// Of two layers, each with its share and its A, that repeat `frequency` times a period along `normal`.
///
/// The slope across them solves av − ℓ²v″ = 1, which gives hyperbolic cosines.
pub fn two_layers(layers: [(f64, f64); 2], normal: [f64; 2], frequency: f64, regime: Regime, material: Value) -> Case {
    let mean: f64 = layers.iter().map(|(share, a)| share * a).sum();
    let across = match regime {
        Regime::Mean => mean,
        Regime::Classical => layers.iter().map(|(share, a)| share / a).sum::<f64>().recip(),
        Regime::Balanced(ratio) => {
            let [first, second] = layers.map(|(share, a)| {
                let depth = frequency * ratio / a.sqrt();
                let half = share / depth / 2.0;
                // The difference x − tanh x cancels for a small x, where its series serves.
                let excess =
                    if half < 1e-3 { half.powi(3) / 3.0 * (1.0 - 0.4 * half * half) } else { half - half.tanh() };
                (depth * half.tanh(), a, 2.0 * depth * excess / a)
            });
            let shared = 2.0 * (first.0 + second.0).powi(2) / (first.1 * first.0 + second.1 * second.0);
            (first.2 + second.2 + shared).recip()
        }
    };
    let thinnest = layers[0].0.min(layers[1].0);
    let doubt = if matches!(regime, Regime::Balanced(_)) { 1e-9 } else { ROUNDING };
    Case { problem: regime.problem(material), truth: turned(normal, across, mean), doubt: doubt + 1e-15 / thinnest }
}

fn slanted_layers(draw: &mut Draw) -> Case {
    let normal @ [p, q] = draw.normal();
    let share = if draw.chance(0.5) { draw.between(0.1, 0.9) } else { draw.size(1e-7, 0.1) };
    let unit = draw.unit();
    let a = unit * draw.contrast();
    let along = format!("({p})*y1+({q})*y2+{}", draw.between(0.0, 1.0));
    let formula = match draw.count(0, 2) {
        0 => format!("if(mod({along}, 1) < {share:e}, {a:e}, {unit:e})"),
        1 => format!("if(abs(sin(pi*({along}))) < {:e}, {a:e}, {unit:e})", (PI * share / 2.0).sin()),
        _ => {
            let distance = format!("abs({along}-round({along}))");
            format!("{a:e}*({distance} < {0:e}) + {unit:e}*({distance} >= {0:e})", share / 2.0)
        }
    };
    let material = in_some_guise(formula, draw);
    two_layers([(share, a), (1.0 - share, unit)], normal, p.hypot(q), draw.regime(unit), material)
}

/// Two layers of whole pixels along one axis, with the board's other side in `rows` pixels.
fn stripes(draw: &mut Draw, pixels: usize, rows: usize, values: [Matrix; 2]) -> (Board, f64, [f64; 2]) {
    let first = (draw.size(1.0, pixels as f64) as usize).min(pixels - 1);
    let mut lines = [vec![0, first, pixels], vec![0, rows]];
    let mut normal = [1.0, 0.0];
    if draw.chance(0.5) {
        lines.reverse();
        normal.reverse();
    }
    (Board { lines, values: values.into() }, first as f64 / pixels as f64, normal)
}

fn straight_layers(draw: &mut Draw) -> Case {
    let form = draw.one_of(&FORMS[1..]);
    let pixels = draw.size(4.0, if form == Form::Image { 500.0 } else { 3e5 }) as usize;
    let unit = draw.unit();
    let a = unit * draw.contrast();
    let rows = if form == Form::Image { draw.count(pixels.div_ceil(2), pixels) } else { 1 };
    let (board, share, normal) = stripes(draw, pixels, rows, [a, unit].map(scalar));
    let material = board.material(form, draw);
    two_layers([(share, a), (1.0 - share, unit)], normal, 1.0, draw.regime(unit), material)
}

fn tiled_layers(draw: &mut Draw) -> Case {
    let pixels = draw.count(2, 12);
    let tiles = draw.size(2.0, 600.0 / pixels as f64) as usize;
    let a = draw.contrast();
    let (board, share, normal) = stripes(draw, pixels, pixels, [a, 1.0].map(scalar));
    let material = board.image([draw.between(0.0, 1.0); 2], tiles);
    let regime = Regime::Balanced(draw.ratio(1.0) / tiles as f64);
    two_layers([(share, a), (1.0 - share, 1.0)], normal, tiles as f64, regime, material)
}

/// Positive definite, anisotropic, and half the time not symmetric.
fn tensor(draw: &mut Draw) -> Matrix {
    let angle = draw.between(0.0, PI);
    let skew = if draw.chance(0.5) { draw.between(-3.0, 3.0) } else { 0.0 };
    turned([angle.cos(), angle.sin()], 1.0, draw.size(1.0, 100.0)) + Matrix([[0.0, skew], [-skew, 0.0]])
}

fn layers_of_tensors(draw: &mut Draw) -> Case {
    let values = [tensor(draw), draw.contrast() * tensor(draw)];
    let pixels = draw.count(3, 40);
    let (board, share, normal) = stripes(draw, pixels, pixels, values);
    // The flux across the layers and the gradient along them are constant, so the form that takes those is averaged.
    let swapped = |a: Matrix| if normal[0] == 1.0 { a } else { Matrix::from_fn(|i, j| a.0[1 - i][1 - j]) };
    let mixed = |Matrix([[a, b], [c, d]])| Matrix([[1.0 / a, -b / a], [c / a, d - c * b / a]]);
    let truth = swapped(mixed(share * mixed(swapped(values[0])) + (1.0 - share) * mixed(swapped(values[1]))));
    let form = draw.one_of(&FORMS);
    Case { problem: Regime::Classical.problem(board.material(form, draw)), truth, doubt: 1e-11 }
}

/// A smooth function with period 1, as a formula in `along`, with its harmonic and its arithmetic mean.
fn profile(along: &str, draw: &mut Draw) -> (String, [f64; 2]) {
    let top = draw.contrast();
    let width = draw.size(1e-3, 0.5);
    let wave = format!("sin(pi*({along}+{}))", draw.between(0.0, 1.0));
    let (shape, formula): (fn(f64) -> f64, _) = match draw.count(0, 2) {
        0 => (|u| (-u * u).exp(), format!("exp(-({wave}/{width:e})^2)")),
        1 => (|u| (1.0 + u * u).recip(), format!("1/(1+({wave}/{width:e})^2)")),
        _ => (|u| u.cosh().recip(), format!("1/cosh({wave}/{width:e})")),
    };
    // The trapezoidal rule converges geometrically, once it resolves the narrower of the peaks of A and of 1/A.
    let points = (20.0 / width / top.min(1.0).sqrt()).min(2e7) as usize + 200;
    let mut sums = [0.0; 2];
    for point in 0..points {
        let a = 1.0 + (top - 1.0) * shape((PI * point as f64 / points as f64).sin() / width);
        sums = [sums[0] + a.recip(), sums[1] + a];
    }
    (format!("(1+({:e})*{formula})", top - 1.0), [points as f64 / sums[0], sums[1] / points as f64])
}

fn ridges(draw: &mut Draw) -> Case {
    let normal @ [p, q] = draw.normal();
    let (formula, [harmonic, arithmetic]) = profile(&format!("({p})*y1+({q})*y2"), draw);
    let regime = draw.classical_or_mean();
    let truth = turned(normal, if regime == Regime::Mean { arithmetic } else { harmonic }, arithmetic);
    Case { problem: regime.problem(in_some_guise(formula, draw)), truth, doubt: 1e-9 }
}

/// Turned Gaussian peaks or elliptic spots on a wave, whose mean is asked for.
fn peaks(draw: &mut Draw) -> Case {
    let mut formula = format!("2+{}*sin(2*pi*y1)*cos(2*pi*y2)", draw.between(0.0, 1.0));
    let mut mean = 2.0;
    for _ in 0..draw.count(1, 3) {
        let [u, v] = [1, 2].map(|axis| format!("(y{axis}+({}))", draw.between(-0.3, 0.3)));
        let (sine, cosine) = draw.between(0.0, PI).sin_cos();
        let long = draw.size(1e-4, 0.03);
        let short = long * draw.size(0.02, 1.0);
        let square = format!("(({cosine})*{u}+{sine}*{v})^2/{long:e}^2+(({cosine})*{v}-{sine}*{u})^2/{short:e}^2");
        let height = draw.size(0.01, 1e6);
        formula += &if draw.chance(0.6) {
            format!("+{height:e}*exp(-({square}))")
        } else {
            format!("+{height:e}*({square} < 1)")
        };
        mean += height * PI * long * short;
    }
    Case { problem: Regime::Mean.problem(in_some_guise(formula, draw)), truth: scalar(mean), doubt: 1e-12 }
}

/// Ā₁₁ is the harmonic mean of a times the mean of b, since the solution reads y1 alone.
fn products(draw: &mut Draw) -> Case {
    if draw.chance(0.5) {
        let [(first, a), (second, b)] = ["y1", "y2"].map(|along| profile(along, draw));
        let problem = Regime::Classical.problem(json!({ "A": format!("{first}*{second}") }));
        return Case { problem, truth: diagonal(a[0] * b[1], a[1] * b[0]), doubt: 1e-9 };
    }
    let pixels = [draw.count(3, 60), draw.count(3, 60)];
    let lines = pixels.map(|count| vec![0, draw.count(1, count - 1), count]);
    let factors = [0, 1].map(|_| draw.contrast().sqrt());
    let [a, b] = [0, 1].map(|axis| {
        let share = lines[axis][1] as f64 / pixels[axis] as f64;
        [(share + (1.0 - share) / factors[axis]).recip(), share + (1.0 - share) * factors[axis]]
    });
    let board = Board { lines, values: [1.0, factors[0], factors[1], factors[0] * factors[1]].map(scalar).into() };
    let form = draw.one_of(&FORMS);
    let problem = Regime::Classical.problem(board.material(form, draw));
    Case { problem, truth: diagonal(a[0] * b[1], a[1] * b[0]), doubt: ROUNDING }
}

fn squares(values: [Matrix; 4], draw: &mut Draw) -> Board {
    Board { lines: [0, 1].map(|_| draw.count(1, 24)).map(|half| vec![0, half, 2 * half]), values: values.into() }
}

/// Of four equal squares, by rows from the lower left: Mortola and Steffé's formula, which Craster and Obnosov and
/// Milton proved. It holds the checkerboard, and a square of a quarter of the area.
fn mortola_steffe([a, b, c, d]: [f64; 4]) -> Matrix {
    let common = (a * b * c + a * b * d + a * c * d + b * c * d) / (a + b + c + d);
    let ratio = (a + c) * (b + d) / (a + b) / (c + d);
    diagonal((common * ratio).sqrt(), (common / ratio).sqrt())
}

fn two_phase_squares(draw: &mut Draw, a: f64) -> [f64; 4] {
    draw.one_of(&[[1.0, a, a, 1.0], [1.0, 1.0, 1.0, a]])
}

fn four_squares(draw: &mut Draw) -> Case {
    let a = draw.contrast();
    let values = if draw.chance(0.6) { two_phase_squares(draw, a) } else { [1.0, a, draw.size(0.1, 10.0), a.sqrt()] };
    let unit = draw.unit();
    let board = squares(values.map(|a| scalar(unit * a)), draw);
    let regime = draw.classical_or_mean();
    let mut truth = if regime == Regime::Mean { board.mean() } else { unit * mortola_steffe(values) };
    let material = if draw.chance(0.25) {
        let [p, q] = draw.one_of(&[[1.0, 1.0], [2.0, 1.0]]);
        let shift = draw.between(0.0, 1.0);
        truth = turned([p, q], truth.0[0][0], truth.0[1][1]);
        board.formula([format!("mod({p}*y1+{q}*y2+{shift}, 1)"), format!("mod({p}*y2-{q}*y1, 1)")])
    } else {
        let form = draw.one_of(&FORMS);
        board.material(form, draw)
    };
    Case { problem: regime.problem(material), truth, doubt: ROUNDING }
}

/// Adding a constant skew matrix to A, or to its inverse, adds it to Ā, or to its inverse (Dykhne, and Milton).
fn hall_squares(draw: &mut Draw) -> Case {
    let a = draw.size(0.01, 100.0);
    let values = two_phase_squares(draw, a);
    let [inner, outer] =
        [draw.size(0.1, 10.0), draw.between(-2.0, 2.0)].map(|skew| Matrix([[0.0, skew], [-skew, 0.0]]));
    let with_hall = |a: Matrix| (a.inverse() + inner).inverse() + outer;
    let board = squares(values.map(|a| with_hall(scalar(a))), draw);
    let form = draw.one_of(&FORMS);
    Case {
        problem: Regime::Classical.problem(board.material(form, draw)),
        truth: with_hall(mortola_steffe(values)),
        doubt: 1e-12,
    }
}

/// A coated disc does not disturb a uniform field in a matrix with Hashin and Shtrikman's value.
fn coated_discs(draw: &mut Draw) -> Case {
    let outer = draw.size(0.02, 0.4);
    let inner = outer * (1.0 - draw.size(1e-5, 0.7));
    let share = (inner / outer).powi(2);
    let (core, coat) = (draw.contrast(), draw.contrast());
    let neutral = coat * (core * (1.0 + share) + coat * (1.0 - share)) / (core * (1.0 - share) + coat * (1.0 + share));
    let center @ [first, second] = [0, 1].map(|_| draw.between(-1.0, 1.0) * (0.49 - outer));
    let material = if draw.chance(0.5) {
        let disc = |radius: f64, a: f64| json!({ "shape": "disc", "center": center, "radius": radius, "A": a });
        json!({ "background": neutral, "shapes": [disc(outer, coat), disc(inner, core)] })
    } else {
        let distance = format!("sqrt((y1-({first}))^2+(y2-({second}))^2)");
        json!({ "A": format!("if({distance} < {inner}, {core:e}, if({distance} < {outer}, {coat:e}, {neutral:e}))") })
    };
    let regime = draw.classical_or_mean();
    let excess = PI * outer * outer * (share * core + (1.0 - share) * coat - neutral);
    let truth = scalar(if regime == Regime::Mean { neutral + excess } else { neutral });
    Case { problem: regime.problem(material), truth, doubt: 1e-10 }
}

/// A quarter turn takes A to 1/A, and a reflection keeps it, so Ā is the identity (Keller, and Dykhne).
fn self_dual(draw: &mut Draw) -> Case {
    let waves = draw.size(1.0, 12.0).floor();
    let [first, second] = [1, 2].map(|axis| format!("sin(2*pi*{waves}*y{axis}+{})", draw.between(0.0, 6.0)));
    let odd = match draw.count(0, 2) {
        0 => format!("{first}*{second}"),
        1 => format!("tanh({}*{first}*{second})", draw.size(1.0, 300.0)),
        _ => format!("({first}+{second})/2"),
    };
    let formula = format!("exp({}*({odd}))", draw.size(0.1, 7.0));
    Case { problem: Regime::Classical.problem(in_some_guise(formula, draw)), truth: Matrix::IDENTITY, doubt: ROUNDING }
}

/// A periodic change of coordinates turns a constant tensor into a varying one with the same matrix. This one shears
/// along each axis in turn, so its Jacobian is [[1, f], [g, 1 + fg]] with determinant 1.
fn sheared(draw: &mut Draw) -> Case {
    let truth = tensor(draw);
    let [first, second] = [0, 1].map(|_| draw.size(0.01, 0.3));
    let waves = draw.count(1, 3);
    let (moved, f) = if draw.chance(0.5) {
        (format!("y1+{first}*sin(2*pi*y2)"), format!("({first}*2*pi*cos(2*pi*y2))"))
    } else {
        (format!("y1+{first}*4*abs(y2)"), format!("({first}*4*sign(y2))"))
    };
    let g = format!("({second}*2*pi*cos(2*pi*{waves}*({moved})))");
    let inverse = [[format!("(1+{f}*{g})"), format!("(-{f})")], [format!("(-{g})"), "1".into()]];
    let entry = |i: usize, j: usize| {
        let term = |k: usize| format!("({})*{}*{}", truth.0[k / 2][k % 2], inverse[i][k / 2], inverse[j][k % 2]);
        [0, 1, 2, 3].map(term).join("+")
    };
    let below = if truth == truth.transpose() { entry(0, 1) } else { entry(1, 0) };
    let material = json!({ "A": [[entry(0, 0), entry(0, 1)], [below, entry(1, 1)]] });
    Case { problem: Regime::Classical.problem(material), truth, doubt: 1e-12 }
}
