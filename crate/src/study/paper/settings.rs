//! The published entries, and the problems on which they are recomputed.

use serde_json::{Value, json};

/// From Y. Liao and P. Ming, "Heterogeneous multiscale methods for fourth-order singular perturbations", section 4.
const PUBLISHED: &str = include_str!("published.csv");

/// One line of `published.csv`. Lengths are written as powers of two.
#[derive(Clone, Copy)]
pub struct Line {
    pub boundary: &'static str,
    pub averaging: &'static str,
    pub gamma: f64,
    pub epsilon: &'static str,
    pub delta: &'static str,
    pub h: &'static str,
    pub macro_width: &'static str,
    pub published: f64,
}

pub fn lines(table: u8) -> Vec<Line> {
    let read = |line: &'static str| {
        let fields: Vec<_> = line.split(',').collect();
        let &[number, boundary, averaging, gamma, epsilon, delta, h, macro_width, published] = &fields[..] else {
            return None;
        };
        let (gamma, published) = (gamma.parse().ok()?, published.parse().ok()?);
        (number.parse() == Ok(table)).then_some(Line {
            boundary,
            averaging,
            gamma,
            epsilon,
            delta,
            h,
            macro_width,
            published,
        })
    };
    PUBLISHED.lines().filter_map(read).collect()
}

pub fn length(power: &str) -> Option<f64> {
    Some(2_f64.powi(power.strip_prefix("2^")?.parse().ok()?))
}

/// The study whose entries are these `rows`, which share a boundary condition and an averaging.
pub fn problem(table: u8, title: &str, rows: &[&[Line]]) -> Value {
    let first = rows[0][0];
    let (key, of_line): (_, fn(&Line) -> &str) = match table {
        1 => ("cell.delta", |line| line.delta),
        6 => ("cell.h", |line| line.h),
        7 => ("macro.H", |line| line.macro_width),
        _ => ("epsilon", |line| line.epsilon),
    };
    let material = if table == 7 { include_str!("graded.json") } else { include_str!("layered.json") };
    let (delta, h) = if table == 5 { ("epsilon", "epsilon/256") } else { (first.delta, first.h) };
    let mut problem = json!({
        "format": 1,
        "title": format!("Table {table} of Liao and Ming: {title}"),
        "material": serde_json::from_str::<Value>(material).expect("the example is JSON"),
        "epsilon": first.epsilon,
        "gamma": first.gamma,
        "cell": { "delta": delta, "h": h, "boundary": first.boundary, "averaging": first.averaging },
        "study": {
            "rows": { "gamma": Vec::from_iter(rows.iter().map(|row| row[0].gamma)) },
            "columns": { key: Vec::from_iter(rows[0].iter().map(of_line)) },
        },
    });
    match table {
        5 => {}
        7 => {
            problem["macro"] = json!({ "H": first.macro_width, "solution": "sin(pi*x1)*sin(pi*x2)" });
            problem["study"]["measure"] = "h1".into();
        }
        _ => problem["study"]["centers"] = json!([[0, 0], ["epsilon/4", 0], ["epsilon/2", 0], ["3*epsilon/4", 0]]),
    }
    problem
}
