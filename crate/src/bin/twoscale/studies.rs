//! Budgets, studies and the paper's tables as a person reads them.

use crate::layout::{columns, line, matrix};
use twoscale::study::paper::PaperAnswer;
use twoscale::study::{Budget, StudyAnswer, StudyAxis};

pub fn budget(answer: &Budget) -> Vec<String> {
    let parts = [("mesh", answer.mesh), ("slow", answer.slow), ("cell", answer.cell), ("regime", answer.regime)];
    let own = format!("{}_H", answer.physics.letter());
    let limit = answer.physics.barred_letter();
    let mut lines = vec![matrix(&own, answer.effective), matrix(limit, answer.limit), String::new()];
    lines.push(format!("The parts of {own} − {limit}, in the Frobenius norm, relative to {limit}:"));
    let parts = parts.into_iter().chain([("together", answer.effective - answer.limit)]);
    lines.extend(parts.map(|(name, part)| line(name, format!("{:.2e}", part.norm() / answer.limit.norm()))));
    lines.extend([String::new(), answer.advice.clone()]);
    lines
}

pub fn paper(answer: &PaperAnswer) -> Vec<String> {
    let mut lines = vec![format!("Table {}. {}", answer.table, answer.caption)];
    for block in &answer.blocks {
        lines.extend([String::new(), block.title.clone()]);
        lines.extend(study(&block.study, Some(&block.published)));
    }
    lines.extend([String::new(), answer.agreement.clone()]);
    lines.extend(answer.remarks.iter().map(|remark| remark.to_string()));
    lines
}

pub fn study(answer: &StudyAnswer, published: Option<&[Vec<f64>]>) -> Vec<String> {
    let label = |axis: &StudyAxis, index: usize| match &*axis.key {
        "" => "error".into(),
        key => format!("{key} = {}", axis.labels[index].replace(char::is_control, " ")),
    };
    let heads = answer.columns.labels.iter().map(|label| label.replace(char::is_control, " "));
    let (mut rows, mut notes) =
        (vec![Vec::from_iter([answer.columns.key.clone()].into_iter().chain(heads))], Vec::new());
    for (row, values) in answer.values.iter().enumerate() {
        let mut add = |name: String, cells: Vec<Option<String>>| {
            if cells.iter().any(Option::is_some) {
                rows.push([name].into_iter().chain(cells.into_iter().map(Option::unwrap_or_default)).collect());
            }
        };
        let each =
            |numbers: &[Option<f64>], show: fn(f64) -> String| numbers.iter().map(|number| number.map(show)).collect();
        let error = |value: &Option<f64>| Some(value.map_or("failed".into(), |value| format!("{value:.4e}")));
        let name = label(&answer.rows, row);
        add(name.clone(), values.iter().map(error).collect());
        if let Some(published) = published {
            add("  published".into(), published[row].iter().map(|&value| error(&Some(value))).collect());
        }
        if let Some(means) = &answer.means {
            add("  mean".into(), each(&means[row], |mean| format!("{mean:.4e}")));
        }
        let proven = answer.proven[row].map(|rate| format!(" (theorem: {rate})")).unwrap_or_default();
        add(format!("  rate{proven}"), each(&answer.rates[row], |rate| format!("{rate:.2}")));
        if answer.ratios.iter().flatten().flatten().any(|&ratio| ratio > 0.0) {
            add("  ι/ε".into(), each(&answer.ratios[row], |ratio| format!("{ratio:.2e}")));
        }
        if let Some(leading) = &answer.leading {
            add("  led by".into(), leading[row].iter().map(|part| part.map(String::from)).collect());
        }
        let failures = answer.failures[row].iter().enumerate();
        let failure = |(column, why): (usize, &Option<String>)| {
            Some(format!("{name}, {}: {}", label(&answer.columns, column), why.as_ref()?))
        };
        notes.extend(failures.filter_map(failure));
        notes.extend(answer.notes[row].iter().map(|note| format!("{name}: {note}")));
    }
    [columns(&rows), notes].concat()
}
