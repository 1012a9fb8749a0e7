//! Results as files for other programs.
//!
//! Every export is made from a result's JSON, so the page and the command line write the same bytes.

mod curves;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
pub mod figure;
mod format;
mod matrices;
mod mesh;
mod rounding;
mod study;
mod summary;
mod table;
mod text;

pub use format::Format;
pub use rounding::{DOWN, Rounding, UP, digits_within};
#[cfg(target_arch = "wasm32")]
pub(crate) use text::latex as latex_text;

use crate::error::{Error, Result};
use crate::plot::{self, Axis, Chart, Style};
use serde::de::DeserializeOwned;
use table::Table;

/// What a result gives to the formats that hold tables and charts.
trait Report {
    /// Every number in full, a record a row.
    fn records(&self) -> Table;

    /// Laid out for a printed page.
    fn printed(&self) -> Vec<Table> {
        vec![self.records()]
    }

    fn chart(&self) -> Option<Chart> {
        None
    }
}

/// The file in `format`, for the JSON `result` of `command`. The problem's `title` may be empty.
pub fn text(command: &str, result: &str, format: Format, title: &str) -> Result<String> {
    let refusal = || format.refusal(command);
    if format == Format::Png || !Format::all_for(command).contains(&format) {
        return Err(refusal());
    }
    if format == Format::Vtu {
        return Ok(mesh::vtu(&mesh::samples(command, result)?));
    }
    let report: Box<dyn Report> = match command {
        "cell" | "limit" | "budget" => return Ok(read::<matrices::Matrices>(result)?.write(command, format, title)),
        "macro" | "direct" => Box::new(read::<summary::Summary>(result)?),
        "compare" => Box::new(read::<curves::Compare>(result)?),
        "line" => Box::new(read::<curves::Line>(result)?),
        "size-effect" => Box::new(read::<curves::SizeEffect>(result)?),
        "study" => Box::new(read::<study::Study>(result)?),
        _ => Box::new(read::<study::Paper>(result)?),
    };
    match format {
        Format::Csv => Ok(report.records().csv()),
        Format::Svg => Ok(svg(&report.chart().ok_or_else(refusal)?, title)),
        _ => Ok(table::latex(&report.printed(), title)),
    }
}

fn read<T: DeserializeOwned>(result: &str) -> Result<T> {
    serde_json::from_str(result).map_err(|error| Error::Failed(format!("this result cannot be exported: {error}")))
}

fn axis(label: &str, log: bool) -> Axis {
    Axis { label: label.into(), log }
}

fn svg(chart: &Chart, title: &str) -> String {
    let drawn = plot::svg(chart, Style { width: 640.0, height: 420.0, scale: 2.0, dark: false });
    let title = text::xml(if title.is_empty() { &chart.y.label } else { title });
    drawn.replacen('>', &format!("><title>{title}</title>"), 1)
}
