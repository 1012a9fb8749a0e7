//! Tables, as CSV and as LaTeX with booktabs.

use super::text;
use crate::error::brief;

#[derive(Clone)]
pub enum Entry {
    Text(String),
    Number(f64),
    /// In print, to five digits with a power of ten.
    Error(f64),
    /// In print, to two decimals.
    Rate(f64),
    Empty,
}

impl Entry {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// An entry of this `kind`, if there is a value.
    pub fn of<T>(value: Option<T>, kind: fn(T) -> Self) -> Self {
        value.map_or(Self::Empty, kind)
    }

    fn csv(&self) -> String {
        match self {
            Self::Text(words) => text::csv(words),
            Self::Number(value) | Self::Error(value) | Self::Rate(value) => text::exact(*value),
            Self::Empty => String::new(),
        }
    }

    fn latex(&self) -> String {
        let number = match *self {
            Self::Text(ref words) => return text::latex(words),
            Self::Empty => return String::new(),
            Self::Number(value) if value.fract() == 0.0 && value.abs() < 1e9 => text::exact(value),
            Self::Number(value) => brief(value),
            Self::Error(value) => format!("{:.4e}", value + 0.0),
            Self::Rate(value) => format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0),
        };
        format!("${}$", text::with_power_of_ten(&number))
    }
}

pub struct Table {
    pub caption: String,
    pub head: Vec<String>,
    pub rows: Vec<Vec<Entry>>,
}

impl Table {
    pub fn new(caption: &str, head: &[&str], rows: impl IntoIterator<Item = Vec<Entry>>) -> Self {
        let head = head.iter().map(|&name| name.into()).collect();
        Self { caption: caption.into(), head, rows: rows.into_iter().collect() }
    }

    /// As many rows as the shortest column has.
    pub fn of_columns(caption: &str, head: &[&str], columns: &[&[f64]]) -> Self {
        let length = columns.iter().map(|column| column.len()).min().unwrap_or(0);
        let row = |row: usize| columns.iter().map(|column| Entry::Number(column[row])).collect();
        Self::new(caption, head, (0..length).map(row))
    }

    /// It has no caption, so that any program reads it as it is.
    pub fn csv(&self) -> String {
        self.lines(Entry::csv, ",").map(|line| line + "\n").collect()
    }

    fn lines(&self, write: fn(&Entry) -> String, between: &'static str) -> impl Iterator<Item = String> {
        let join = move |row: &Vec<Entry>| row.iter().map(write).collect::<Vec<_>>().join(between);
        [join(&self.head.iter().map(Entry::text).collect())].into_iter().chain(self.rows.iter().map(join))
    }
}

pub fn latex(tables: &[Table], title: &str) -> String {
    let mut out = String::from("% Needs \\usepackage{booktabs}.\n");
    for table in tables {
        let caption = if title.is_empty() { table.caption.clone() } else { format!("{title}: {}", table.caption) };
        let columns = "r".repeat(table.head.len().saturating_sub(1));
        out += &format!("\\begin{{table}}\n  \\centering\n  \\caption{{{}}}\n", text::latex(&caption));
        out += &format!("  \\begin{{tabular}}{{l{columns}}}\n    \\toprule\n");
        for (index, line) in table.lines(Entry::latex, " & ").enumerate() {
            out += &format!("    {line} \\\\\n{}", if index == 0 { "    \\midrule\n" } else { "" });
        }
        out += "    \\bottomrule\n  \\end{tabular}\n\\end{table}\n";
    }
    out
}
