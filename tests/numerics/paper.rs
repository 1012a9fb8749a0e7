//! The paper's tables: their layout, and a few entries of each against an independent solver on the same setting.

use crate::harness::{assert_near, check, number, run, with};
use serde_json::json;
use twoscale::study::paper;

#[check]
fn the_tables_hold_all_published_entries_at_their_settings() {
    let mut count = 0;
    for table in 1..=7 {
        let (answer, _) = paper::blank(&table.to_string()).unwrap();
        let mut entries = answer.entries.iter();
        for study in answer.blocks.iter().map(|block| &block.study) {
            for (row, column) in (0..study.values.len()).flat_map(|row| (0..5).map(move |column| (row, column))) {
                let entry = entries.next().unwrap();
                let varied = [entry.delta, entry.epsilon, entry.h, entry.macro_width][[0, 1, 1, 1, 1, 2, 3][table - 1]];
                assert_eq!((Some(entry.gamma), varied), (study.rows.numbers[row], study.columns.numbers[column]));
                count += 1;
            }
        }
    }
    assert_eq!(count, 320);
    assert!(["0", "8", "two"].into_iter().all(|table| paper::blank(table).is_err()));
}

/// Table, block, row, column and the independent value.
const SAMPLES: [(u8, usize, usize, usize, f64); 18] = [
    (1, 0, 1, 1, 2.7939e-2),
    (1, 1, 2, 0, 2.3415e-1),
    (1, 2, 1, 1, 3.5237e-2),
    (1, 3, 2, 1, 1.3082e-2),
    (2, 0, 3, 4, 3.7250e-3),
    (2, 0, 4, 4, 1.3081e-1),
    (3, 0, 2, 4, 1.3533e-2),
    (3, 0, 5, 4, 1.8262e-2),
    (4, 0, 1, 4, 3.2490e-3),
    (4, 0, 4, 4, 1.1482e-1),
    (5, 0, 0, 0, 3.9185e-4),
    (5, 0, 4, 2, 4.4160e-2),
    (6, 0, 1, 2, 5.6745e-3),
    (6, 2, 2, 1, 6.8510e-2),
    (6, 3, 1, 0, 6.0691e-2),
    (7, 0, 2, 0, 6.7912e-1),
    (7, 2, 0, 0, 6.7864e-1),
    (7, 3, 1, 1, 3.7825e-1),
];

// Cells of 256² squares, which the browser's tests have no time for.
#[cfg_attr(not(target_arch = "wasm32"), check)]
#[cfg_attr(target_arch = "wasm32", allow(dead_code))]
fn entries_of_each_table_agree_with_an_independent_solver() {
    for (table, block, row, column, reference) in SAMPLES {
        let block = &paper::blank(&table.to_string()).unwrap().0.blocks[block];
        let (rows, columns) = (&block.study.rows, &block.study.columns);
        let only = json!({ "study.rows.gamma": [rows.numbers[row]], "study.columns": { &columns.key: [columns.labels[column]] } });
        assert_near(number(&run("study", &with(&block.problem, only))["values"][0][0]), reference, 0.01 * reference);
    }
}
