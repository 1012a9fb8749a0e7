//! The problem file: its defaults, the ways in which it is saved, and its refusals.

use crate::harness::{assert_refused, check, with};
use crate::properties::problem_is_read_or_refused;
use fastrand::Rng;
use serde_json::{Value, json};
use twoscale::error::Error;
use twoscale::problem::{Description, Document, decode, describe};

fn full() -> Value {
    json!({
        "format": 1,
        "title": "Couches // \"dures\", ]",
        "parameters": { "k": { "value": "2*m", "min": 1, "max": 100, "log": true }, "m": 5 },
        "material": { "A": [["if(y1 < 0, 1, k)", 0], [0.5, "2"]], "effective": "if(gamma < 1, 5.5, 2)" },
        "epsilon": "2^-5",
        "gamma": 1,
        "mu": 0.1,
        "cell": { "delta": "2*epsilon", "h": "epsilon/16", "boundary": "essential", "center": [0.1, 0] },
        "macro": { "H": "1/16", "source": "x1", "boundary": { "left": { "flux": 1 } }, "probes": [[0.5, 0.5]] },
        "study": { "rows": { "k": [1, "m"] }, "columns": { "cell.h": ["epsilon/8"] } },
    })
}

#[track_caller]
fn described(changes: Value) -> Description {
    describe(&with(&json!({ "material": { "A": 1 } }), changes).to_string()).unwrap()
}

#[check]
fn only_the_material_is_required() {
    let plain = described(json!({}));
    let cell = plain.cell.unwrap();
    assert_eq!((plain.epsilon, plain.iota, cell.delta, cell.squares), (0.03125, 0.0, 0.03125, 32));
    assert_eq!((cell.boundary, cell.element, cell.averaging), ("periodic", "p2", "plain"));
    assert_eq!(described(json!({ "gamma": 1 })).cell.unwrap().element, "specht");
}

#[check]
fn iota_comes_from_gamma_and_mu_or_by_itself() {
    for (changes, iota, regime) in [
        (json!({ "epsilon": 0.25, "gamma": 0.5 }), 0.5, "mean"),
        (json!({ "epsilon": 0.25, "gamma": "2/2", "mu": 3 }), 0.75, "balanced"),
        (json!({ "epsilon": 0.25, "gamma": 2 }), 0.0625, "classical"),
        (json!({ "gamma": 0.5, "mu": 0 }), 0.0, "classical"),
        (json!({ "epsilon": 0.25, "iota": "2ε" }), 0.5, "balanced"),
    ] {
        let read = described(changes);
        assert_eq!((read.iota, read.regime), (iota, regime));
    }
}

#[check]
fn squares_are_rounded_up_unless_whole() {
    let squares = |delta: f64, h: f64| described(json!({ "cell.delta": delta, "cell.h": h })).cell.unwrap().squares;
    assert_eq!([squares(0.3, 0.1), squares(2.1, 0.3), squares(1.0, 0.3), squares(1.0, 5.0)], [3, 7, 4, 1]);
}

#[check]
fn a_changed_key_reaches_all_that_depends_on_it() {
    let changed = |key: &str, value: Value| {
        Document::read(&full().to_string()).unwrap().with(key, &value).unwrap().resolve().unwrap()
    };
    assert_eq!(changed("m", json!(7)).number("k"), Some(14.0));
    assert_eq!(changed("epsilon", json!(0.5)).number("cell.delta"), Some(1.0));
    assert_eq!(changed("iota", json!(3)).number("gamma"), None);
}

#[check]
fn a_file_means_the_same_however_it_was_saved() {
    let text = format!("{:#}", full());
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let texts = [
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', " // a \"note\", {\r"),
        text.replace("\n  }", ", /* the last,\n */ }").replace("\n}", ",}"),
        text.replace("  ", "\u{a0}\t"),
        text.replace("essential", "Essential"),
        text.replace("essential", "ｅｓｓｅｎｔｉａｌ"),
        format!("```json\n{text}\n```"),
    ];
    let wide = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(&text, u16::to_le_bytes)];
    for bytes in texts.map(String::into_bytes).into_iter().chain(wide) {
        assert_eq!(describe(&decode(&bytes).unwrap()).unwrap().document, describe(&text).unwrap().document);
    }
}

#[check]
fn a_refusal_names_its_field_and_the_cure() {
    for (changes, path, words) in [
        (json!({ "cell.bondary": "free" }), "cell.bondary", "did you mean `boundary`"),
        (json!({ "cell.boundary": "periodc" }), "cell.boundary", "did you mean `periodic`"),
        (json!({ "format": 2, "novelty": 1 }), "format", "newer release"),
        (json!({ "epsilon": null }), "epsilon", "null"),
        (json!({ "epsilon": "1/0" }), "epsilon", "finite"),
        (json!({ "gamma": 0 }), "gamma", "positive"),
        (json!({ "iota": 1 }), "iota", "not both"),
        (json!({ "cell.element": "p1" }), "cell.element", "ι = 0"),
        (json!({ "cell.h": "y1" }), "cell.h", "one number"),
        (json!({ "cell.center": [1, 2, 3] }), "cell.center", "2 entries"),
        (json!({ "material.A": [[1, "sin("], [0, 1]] }), "material.A[0][1]", "character 5"),
        (json!({ "material.A": [[1, 3], [0, 1]] }), "material.A", "positive definite"),
        (json!({ "material.A": "y1 > 0" }), "material.A", "small A"),
        (json!({ "parameters.m": "k" }), "parameters.k.value", "k → m → k"),
        (json!({ "parameters.pi": 3 }), "parameters.pi", "reserved"),
        (json!({ "parameters.𝑞": 3 }), "parameters.𝑞", "`q`"),
        (json!({ "macro.solution": "x1" }), "macro.solution", "not both"),
        (json!({ "study.rows": { "delta": [1] } }), "study.rows", "`cell.delta`"),
        (json!({ "study.rows": { "cell.slow": ["frozen", "cold"] } }), "study.rows.cell.slow[1]", "varying"),
    ] {
        assert_refused("cell", &with(&full(), changes), path, words);
    }
}

#[check]
fn damaged_text_is_refused_by_line_and_column() {
    for (text, words) in [
        ("{\"material\": {\"A\": 1,\n \"A\": 2}}", "`A` is given twice (line 2"),
        ("{\"material\": {\"A\": 1/3}}", "double quotes (line 1, column 21)"),
        ("{“material”: 1}", "curly quotes"),
        ("{\"epsilon\": 0,5}", "with a point"),
        ("{\"material\": {\"A\": 1}", "not closed"),
        ("{\"epsilon\": -Infinity}", "epsilon: a number must be finite"),
        ("/* only this", "never closed"),
        (&"[".repeat(100_000), "too deep"),
        ("", "empty"),
    ] {
        let refusal = describe(text).unwrap_err();
        assert!(matches!(refusal, Error::Refused { .. }) && refusal.to_string().contains(words), "{refusal}");
    }
}

#[check]
fn parameters_may_stand_in_any_order_and_in_long_chains() {
    let mut links: Vec<usize> = (1..3000).collect();
    Rng::with_seed(3).shuffle(&mut links);
    let chain = links.into_iter().map(|link| (format!("p{link}"), json!(format!("p{} + 1", link - 1))));
    let parameters: Value = chain.chain([("p0".into(), json!(1))]).collect();
    assert_eq!(described(json!({ "parameters": parameters, "epsilon": "p2999" })).epsilon, 3000.0);
}

/// A random place in a tree of JSON.
fn somewhere<'a>(random: &mut Rng, json: &'a mut Value) -> &'a mut Value {
    let count = json.as_object().map(|object| object.len()).or(json.as_array().map(Vec::len)).unwrap_or(0);
    if count == 0 || random.usize(..8) == 0 {
        return json;
    }
    let index = random.usize(..count);
    let inner = if json.is_object() {
        json.as_object_mut().unwrap().values_mut().nth(index).unwrap()
    } else {
        &mut json[index]
    };
    somewhere(random, inner)
}

#[check]
fn any_change_of_values_or_bytes_is_read_or_refused() {
    let extremes = json!([0, -1, 1e308, 1e-308, 5e-324, u64::MAX, "", "0/0", "epsilon", "k", null, true, [], {}]);
    let (mut random, mut read) = (Rng::with_seed(4), 0);
    for round in 0..4000 {
        let mut problem = full();
        let donor = somewhere(&mut random, &mut if round % 4 == 0 { full() } else { extremes.clone() }).clone();
        *somewhere(&mut random, &mut problem) = donor;
        let mut bytes = problem.to_string().into_bytes();
        if round % 3 == 0 {
            let at = random.usize(..bytes.len());
            bytes.splice(at..random.usize(at..=bytes.len().min(at + 3)), random.choice(*b"\",/*\\]}0-e\n\0\xff"));
        }
        read += usize::from(problem_is_read_or_refused(&bytes));
    }
    assert!((200..3800).contains(&read), "{read} were read, so one outcome is hardly tried");
}
