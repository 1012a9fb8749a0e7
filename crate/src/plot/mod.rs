//! Charts, drawn by the same code on a canvas and as SVG.

mod draw;
mod legend;
mod pen;
mod scale;
mod theme;

use plotters::prelude::{IntoDrawingArea, SVGBackend};
use serde::{Deserialize, Serialize};

pub use draw::draw;

/// Back ends take whole coordinates, which would make curves jagged. So charts are drawn this many times too large,
/// and the back end's owner scales them down.
pub const UNITS_PER_PIXEL: f64 = 16.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub log: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Series {
    /// If empty, the series is left out of the legend.
    pub label: String,
    /// A point that the axes cannot show leaves a gap.
    pub points: Vec<(Option<f64>, Option<f64>)>,
    pub style: SeriesStyle,
    /// An index into the palette; by default the series' own index.
    pub color: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SeriesStyle {
    Line,
    Marks,
    Both,
    Dashed,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Style {
    /// In CSS pixels.
    pub width: f64,
    pub height: f64,
    /// Device pixels to a CSS pixel.
    pub scale: f64,
    pub dark: bool,
}

impl Style {
    /// The nearest style that can be drawn. A hidden element, for one, measures zero.
    pub fn drawable(self) -> Self {
        let within = |value: f64, least: f64, most: f64| if value.is_nan() { least } else { value.clamp(least, most) };
        let (width, height) = (within(self.width, 160.0, 4096.0), within(self.height, 120.0, 4096.0));
        Self { width, height, scale: within(self.scale, 0.5, 8192.0 / width.max(height)), dark: self.dark }
    }
}

/// The chart as a standalone SVG document, on its theme's background.
pub fn svg(chart: &Chart, style: Style) -> String {
    let style = style.drawable();
    let size = [style.width, style.height].map(|side| (side * UNITS_PER_PIXEL) as u32);
    let mut drawn = String::new();
    {
        let area = SVGBackend::with_string(&mut drawn, size.into()).into_drawing_area();
        // The SVG back end divides every font size by 1.24.
        area.fill(&theme::Theme::of(style).background)
            .and_then(|()| draw(area, chart, style, 1.24))
            .expect("writing to a string cannot fail");
    }
    let (_, body) = drawn.split_once('>').unwrap_or_default();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {} {}" stroke-linejoin="round">{body}"#,
        style.width, style.height, size[0], size[1]
    )
}
