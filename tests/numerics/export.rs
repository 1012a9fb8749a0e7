//! Results as files: the numbers survive, and users' text stays text.

use crate::harness::{check, number, run};
use serde_json::{Value, json};
use twoscale::export::{Format, text};
use twoscale::homogenize::limit::Estimate;
use twoscale::matrix::Matrix;

const HOSTILE: &str = "</title><script>a & b</script>\n\\input{x} 50% $_#~^^5c";

fn export(command: &str, result: &Value, format: Format, title: &str) -> String {
    text(command, &result.to_string(), format, title).unwrap()
}

fn study(label: &str) -> Value {
    json!({
        "measure": "effective",
        "rows": { "key": "material.A", "labels": ["essential", label], "numbers": [null, null] },
        "columns": { "key": "cell.h", "labels": ["2^-3", "epsilon/16"], "numbers": [0.125, 0.0625] },
        "values": [[0.04, 0.01], [0.5, null]],
        "rates": [[null, 2.0], [null, null]],
        "ratios": [[1, 1], [1, null]],
        "failures": [[null, null], [null, "too large, by \"far\""]],
        "slopes": [2, null],
    })
}

#[check]
fn matrices_keep_their_rows_and_every_digit() {
    let cell = json!({ "effective": [[0.1 + 0.2, -1e-17], [2, 1234.5]] });
    let rows = "[[0.30000000000000004, -1e-17], [2, 1234.5]]";
    assert!(export("cell", &cell, Format::Numpy, "").ends_with(&format!("A_H = np.array({rows}, dtype=float)\n")));
    assert_eq!(export("cell", &cell, Format::Matlab, ""), "A_H = [0.30000000000000004, -1e-17; 2, 1234.5];\n");
    assert!(export("cell", &cell, Format::Latex, "").contains(r"{pmatrix} 0.30 & 0 \\ 2.00 & 1234.50 \end"));
}

#[check]
fn a_printed_limit_has_the_digits_that_its_error_supports() {
    let printed = |scale: f64, digits: i32| {
        let matrix = [[3.141_234 * scale, 0.0], [0.0, 0.5 * scale]];
        let result = json!({ "effective": matrix, "digits": digits, "bounds": { "lower": matrix, "upper": matrix } });
        export("limit", &result, Format::Latex, "")
    };
    let unbounded = |scale: f64, digits: i32| {
        let result = json!({ "effective": [[3.141_234 * scale, 0.0], [0.0, 0.5 * scale]], "digits": digits });
        export("limit", &result, Format::Latex, "")
    };
    assert!(unbounded(1.0, 3).contains(r"\bar A = \begin{pmatrix} 3.14 & 0 \\ 0 & 0.50 \end"));
    assert!(unbounded(1e-9, 13).contains(r"\bar A = 10^{-9} \begin{pmatrix} 3.14123 & 0 \\ 0 & 0.50000 \end"));
    assert!(unbounded(1e3, 1).contains(r"\bar A = 10^{3} \begin{pmatrix} 3 & "));
    // With its three digits alone, it would stand below its lower bound.
    assert!(printed(1.0, 3).contains(r"\bar A = \begin{pmatrix} 3.141 & 0 \\ 0 & 0.500 \end"));
    assert!(printed(1.0, 3).contains(r"{lower} = \begin{pmatrix} 3.141 & 0 \\ 0 & 0.500 \end"));
    assert!(printed(1.0, 3).contains(r"{upper} = \begin{pmatrix} 3.142 & 0 \\ 0 & 0.500 \end"));

    // The last digit stands in the place of the error, whatever the first digit is.
    for (size, error, digits) in [(1.1, 1e-3, 4), (9.9, 1e-3, 3), (2e-7, 1e-6, 7), (5.0, 3.0, 1)] {
        assert_eq!(Estimate::new(size * Matrix::IDENTITY, error).digits(), digits);
    }
}

#[check]
fn a_study_is_a_record_an_entry_and_a_table_with_rates() {
    let expected = "material.A,cell.h,error,rate,slope,ratio,leading,failure\nessential,0.125,0.04,,2,1,,\n\
                    essential,0.0625,0.01,2,2,1,,\nfree,0.125,0.5,,,1,,\nfree,0.0625,,,,,,\"too large, by \"\"far\"\"\"\n";
    assert_eq!(export("study", &study("free"), Format::Csv, "a title"), expected);
    let printed = export("study", &study("free"), Format::Latex, "");
    for row in [
        r" & h = 2$^{-3}$ & h = $\varepsilon$/16 \\",
        r"essential & $4.0000 \times 10^{-2}$ & $1.0000 \times 10^{-2}$ \\",
        r"rate &  & $2.00$ \\",
        r"free & $5.0000 \times 10^{-1}$ & failed \\",
    ] {
        assert!(printed.contains(row), "{row} is not in {printed}");
    }
    assert!(export("study", &study("free"), Format::Svg, "").contains("essential (dashed: slope 2)"));
}

#[check]
fn the_papers_table_has_published_under_computed() {
    let entry = json!({ "boundary": "free", "averaging": "plain", "gamma": 1, "h": 0.125, "published": 0.03, "computed": 0.04 });
    let block = json!({ "title": "plain", "study": study("free"), "published": [[0.03, 0.02], [0.6, 0.7]] });
    let paper = json!({ "table": 6, "caption": "Errors.", "entries": [entry], "blocks": [block] });
    assert!(export("paper", &paper, Format::Csv, "").ends_with("failure\n6,free,plain,1,,,0.125,,0.03,0.04,\n"));
    assert!(
        export("paper", &paper, Format::Latex, "").contains("failed \\\\\n    published & $6.0000 \\times 10^{-1}$")
    );
}

#[check]
fn a_spreadsheet_formula_stays_text() {
    for (label, field) in [
        ("=SUM(A1)", "'=SUM(A1)"),
        ("\t@x", "' @x"),
        ("-2+y1", "'-2+y1"),
        ("+max(1,2)", "\"'+max(1,2)\""),
        ("a;=1\n=2", "\"a;'=1 =2\""),
    ] {
        let csv = export("study", &study(label), Format::Csv, "");
        assert!(csv.contains(&format!("\n{field},0.125,")), "{csv}");
    }
}

#[check]
fn markup_and_tex_stay_text() {
    let svg = export("study", &study(HOSTILE), Format::Svg, HOSTILE);
    assert!(!svg.contains("<script") && svg.matches("</title>").count() == 1);
    assert_eq!(svg.matches("&lt;script&gt;a &amp; b").count(), 2, "in the title and in the legend");

    let printed = export("study", &study(&format!("[{HOSTILE}")), Format::Latex, HOSTILE);
    let escaped =
        r"a \& b$<$/script$>$ \textbackslash{}input\{x\} 50\% \$\_\#\textasciitilde{}\textasciicircum{}$^{5}$c";
    assert_eq!(printed.matches(escaped).count(), 2, "{printed}");
    assert!(printed.contains("    {[}"));

    let cell = json!({ "effective": [[1, 0], [0, 1]] });
    for format in [Format::Numpy, Format::Matlab, Format::Latex] {
        let code = |title: &str| {
            let file = export("cell", &cell, format, title);
            file.split(['\n', '\r']).filter(|line| !line.starts_with(['#', '%'])).collect::<String>()
        };
        assert_eq!(code(&format!("{HOSTILE}\rexit()")), code(""));
    }
}

#[check]
fn a_line_reads_back_exactly() {
    let line = run("line", &json!({ "material": { "A": "if(y1 < 0, 1, 10)" }, "gamma": 1, "epsilon": 0.3 }));
    let csv = export("line", &line, Format::Csv, "");
    let rows: Vec<Vec<&str>> = csv.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows[0].len(), 6);
    for (column, name) in rows[0].iter().enumerate() {
        let read: Vec<f64> = rows[1..].iter().map(|row| row[column].parse().unwrap()).collect();
        assert_eq!(read, line[name].as_array().unwrap().iter().map(number).collect::<Vec<_>>());
    }
}

#[check]
fn what_cannot_be_exported_is_refused() {
    let cell = json!({ "effective": [[1, 0], [0, 1]] }).to_string();
    let refusal = |format| text("cell", &cell, format, "").unwrap_err().to_string();
    assert!(refusal(Format::Svg).contains("it has .tex, .py"));
    assert!(refusal(Format::Vtu).contains("without its fields"));
}
