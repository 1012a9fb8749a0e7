//! Results as files for other programs.
//!
//! Every export is made from a result's JSON, so the page and the command line write the same bytes. Each reads only
//! the keys that it needs, so a result that was stored, trimmed or made by an earlier release will do.

mod axes;
mod card;
mod curves;
mod fields;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
pub mod figure;
mod format;
mod matrices;
mod rounding;
mod study;
mod summary;
mod sweep;
mod table;
mod text;
mod vti;
mod vtu;

pub use fields::field_names;
pub use format::Format;
pub use rounding::{DOWN, Notation, Rounding, UP, digits_within};
#[cfg(target_arch = "wasm32")]
pub(crate) use text::latex as latex_text;

use crate::dispatch::Command;
use crate::error::{Error, Result};
use crate::physics::{Kind, Physics};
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
    if format == Format::Png || !Format::ever_offered(command).contains(&format) {
        return Err(refusal());
    }
    let command = command.parse()?;
    if format == Format::Vtu {
        return Ok(vtu::write(&fields::samples(command, result)?));
    } else if format == Format::Vti {
        return vti::write(result);
    }
    let report: Box<dyn Report> = match command {
        Command::Cell | Command::Limit | Command::Budget => {
            return read::<matrices::Matrices>(result)?.write(command, format, title);
        }
        Command::Macro | Command::Direct => Box::new(read::<summary::Summary>(result)?),
        Command::Compare => Box::new(read::<curves::Compare>(result)?),
        Command::Line | Command::ExplainedLine => Box::new(read::<curves::Line>(result)?),
        Command::SizeEffect => Box::new(read::<curves::SizeEffect>(result)?),
        Command::Study => Box::new(read::<study::Study>(result)?),
        Command::Sweep => Box::new(sweep::Drawn::read(result)?),
        Command::Paper => Box::new(read::<study::Paper>(result)?),
    };
    match format {
        Format::Csv => Ok(report.records().csv()),
        Format::Svg => Ok(svg(&report.chart().ok_or_else(refusal)?, title)),
        _ => Ok(table::latex(&report.printed(), title)),
    }
}

/// For the JSON `result` of a sweep, whose key `chart` may say what is drawn.
#[cfg(target_arch = "wasm32")]
pub(crate) fn sweep_chart(result: &str) -> Result<sweep::SweepChart> {
    Ok(sweep::Drawn::read(result)?.explained_chart())
}

fn read<T: DeserializeOwned>(result: &str) -> Result<T> {
    serde_json::from_str(result).map_err(|error| Error::Failed(format!("this result cannot be exported: {error}")))
}

/// How the components of a solution are named: `u`, or `u1` and `u2`.
fn components(physics: Kind, stem: &str) -> Vec<String> {
    let physics = Physics { kind: physics, dimension: 2 };
    (0..physics.components()).map(|component| physics.field_name(stem, component)).collect()
}

/// One of `count` arrays whose entries take turns in `numbers`.
fn strand<T: Copy>(numbers: &[T], index: usize, count: usize) -> impl Iterator<Item = T> {
    numbers.iter().copied().skip(index).step_by(count)
}

fn axis(label: &str, log: bool) -> Axis {
    Axis { label: label.into(), log }
}

fn svg(chart: &Chart, title: &str) -> String {
    let drawn = plot::svg(chart, Style { width: 640.0, height: 420.0, scale: 2.0, dark: false });
    let title = text::xml(if title.is_empty() { &chart.y.label } else { title });
    drawn.replacen('>', &format!("><title>{title}</title>"), 1)
}
