//! The rows and columns of a study or a sweep, in tables and on charts.

use super::table::Entry;
use crate::study::StudyAxis;

/// By rows.
pub type Entries<T> = Vec<Vec<Option<T>>>;

pub fn at<T: Clone>(entries: &Entries<T>, row: usize, column: usize) -> Option<T> {
    entries.get(row)?.get(column)?.clone()
}

impl StudyAxis {
    pub(super) fn symbol(&self) -> &str {
        match self.key.as_str() {
            "epsilon" => "ε",
            "gamma" => "γ",
            "mu" => "μ",
            "iota" => "ι",
            "cell.delta" => "δ",
            key => key.rsplit('.').next().unwrap_or(key),
        }
    }

    pub(super) fn number(&self, index: usize) -> Option<f64> {
        *self.numbers.get(index)?
    }

    /// Such as "δ = 2ε" or "essential".
    pub(super) fn label(&self, index: usize) -> String {
        let Some(label) = self.labels.get(index).filter(|_| !self.key.is_empty()) else { return "error".into() };
        let label = label.replace("*epsilon", "ε").replace("epsilon", "ε");
        if self.number(index).is_some() { format!("{} = {label}", self.symbol()) } else { label }
    }

    /// For a record: nothing if nothing varies, and otherwise the number where there is one.
    pub(super) fn value(&self, index: usize) -> Option<Entry> {
        let label = || Entry::of(self.labels.get(index).cloned(), Entry::Text);
        (!self.key.is_empty()).then(|| self.number(index).map_or_else(label, Entry::Number))
    }

    /// Where each value stands on a chart, and the axis's label. Choices have no numbers, and stand at 1, 2, 3, …
    pub(super) fn laid_along(&self, count: usize) -> (Vec<f64>, String) {
        match (0..count).map(|index| self.number(index)).collect() {
            Some(numbers) => (numbers, self.symbol().into()),
            None => {
                let choices = Vec::from_iter((0..count).map(|index| format!("{}: {}", index + 1, self.label(index))));
                ((1..=count).map(|place| place as f64).collect(), choices.join(", "))
            }
        }
    }
}
