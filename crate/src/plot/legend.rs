//! The legend flows in rows above the plot, where it can cover no data.

use super::pen::{Drawn, Pen, fitted, text_width};
use super::{Chart, SeriesStyle};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

const FONT: f64 = 12.0;
const ROW: f64 = 18.0;
/// The width of the piece of line before a label, and the room between the two.
const SAMPLE: f64 = 22.0;
const SPACE: f64 = 5.0;
const GAP: f64 = 12.0;

struct Entry {
    label: String,
    /// The style and colour of its series. The entry that counts those left out has none.
    look: Option<(SeriesStyle, usize)>,
    left: f64,
    row: usize,
}

pub struct Legend(Vec<Entry>);

impl Legend {
    pub fn within(chart: &Chart, width: f64, height: f64) -> Self {
        let (mut left, mut row) = (0.0, 0);
        let mut entries = Vec::new();
        for (index, series) in chart.series.iter().enumerate().filter(|(_, series)| !series.label.is_empty()) {
            let label = fitted(&series.label, FONT, width - SAMPLE - SPACE);
            let extent = SAMPLE + SPACE + text_width(&label, FONT);
            if left > 0.0 && left + extent > width {
                (left, row) = (0.0, row + 1);
            }
            entries.push(Entry { label, look: Some((series.style, series.color.unwrap_or(index))), left, row });
            left += extent + GAP;
        }
        let last_row = ((height / ROW) as usize).max(2) - 1;
        if row > last_row {
            let kept = entries.partition_point(|entry| entry.row < last_row);
            let label = format!("and {} more", entries.len() - kept);
            entries.truncate(kept);
            entries.push(Entry { label, look: None, left: 0.0, row: last_row });
        }
        Self(entries)
    }

    pub fn height(&self) -> f64 {
        self.0.last().map_or(0.0, |entry| (entry.row + 1) as f64 * ROW)
    }

    pub fn draw<B: DrawingBackend>(&self, pen: &Pen<B>, left: f64) -> Drawn<B> {
        for entry in &self.0 {
            let (x, y) = (left + entry.left, 2.0 + (entry.row as f64 + 0.5) * ROW);
            if let Some((style, color)) = entry.look {
                pen.line(&[(x, y), (x + SAMPLE, y)], style, color)?;
                if matches!(style, SeriesStyle::Marks | SeriesStyle::Both) {
                    pen.mark((x + SAMPLE / 2.0, y), color)?;
                }
            }
            pen.text(&entry.label, (x + SAMPLE + SPACE, y), FONT, HPos::Left)?;
        }
        Ok(())
    }
}
