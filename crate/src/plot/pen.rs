//! Text, rules and the look of a series, placed in CSS pixels.

use super::theme::Theme;
use super::{SeriesStyle, Style, UNITS_PER_PIXEL};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;
pub type Place = (f64, f64);

pub struct Pen<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    theme: Theme,
    scale: f64,
    font_factor: f64,
}

fn units(pixels: f64) -> i32 {
    (pixels * UNITS_PER_PIXEL).round() as i32
}

fn point((x, y): Place) -> (i32, i32) {
    (units(x), units(y))
}

/// A generous estimate: an SVG file cannot know its reader's font.
pub fn text_width(text: &str, size: f64) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | '(' | ')' | '/' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'ι' => 0.36,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '=' | '+' | '−' | '×' | '^' | '<' | '>' | '&' => 0.78,
        _ => 0.62,
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// A user's text on one line of at most `width`, without the characters that XML forbids.
pub fn fitted(text: &str, size: f64, width: f64) -> String {
    let printable =
        |letter: char| if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') { ' ' } else { letter };
    let mut line: String = text.chars().take(400).map(printable).collect();
    if text_width(&line, size) > width {
        while text_width(&line, size) + size > width && line.pop().is_some() {}
        line.push('…');
    }
    line
}

impl<B: DrawingBackend> Pen<B> {
    pub fn new(area: DrawingArea<B, Shift>, style: Style, font_factor: f64) -> Self {
        // The area starts at the size of a canvas's bitmap, and would clip to it.
        let area = area.shrink((0, 0), point((style.width, style.height)));
        Self { area, theme: Theme::of(style), scale: style.scale, font_factor }
    }

    fn font(&self, size: f64, anchor: HPos) -> TextStyle<'static> {
        let font = ("system-ui, Helvetica, Arial, sans-serif", size * self.font_factor * UNITS_PER_PIXEL).into_font();
        font.color(&self.theme.ink).pos(Pos::new(anchor, VPos::Center))
    }

    pub fn text(&self, text: &str, at: Place, size: f64, anchor: HPos) -> Drawn<B> {
        if text.is_empty() {
            return Ok(());
        }
        self.area.draw_text(text, &self.font(size, anchor), point(at))
    }

    pub fn upright_text(&self, text: &str, center: Place, size: f64) -> Drawn<B> {
        self.area.draw_text(text, &self.font(size, HPos::Center).transform(FontTransform::Rotate270), point(center))
    }

    /// A thin level or upright line, moved onto whole device pixels so that it is sharp.
    pub fn rule(&self, from: Place, to: Place, opacity: f64) -> Drawn<B> {
        let thickness = self.scale.floor().max(1.0);
        let snap = |at: f64| ((at * self.scale - thickness / 2.0).round() + thickness / 2.0) / self.scale;
        let ends = [from, to].map(|(x, y)| point((snap(x), snap(y))));
        let stroke = self.theme.ink.mix(opacity).stroke_width(units(thickness / self.scale) as u32);
        self.area.draw(&PathElement::new(ends, stroke))
    }

    /// The line through `places`, if the style has one.
    pub fn line(&self, places: &[Place], style: SeriesStyle, color: usize) -> Drawn<B> {
        let points: Vec<_> = places.iter().copied().map(point).collect();
        let stroke = |width: f64| self.theme.color(color).stroke_width(units(width) as u32);
        match style {
            SeriesStyle::Marks => Ok(()),
            SeriesStyle::Dashed => {
                self.area.draw(&DashedPathElement::new(points, units(5.0), units(4.0), stroke(1.25)))
            }
            SeriesStyle::Line | SeriesStyle::Both => self.area.draw(&PathElement::new(points, stroke(1.75))),
        }
    }

    /// Its shape goes with its colour, so that series can be told apart in grey too.
    pub fn mark(&self, (x, y): Place, color: usize) -> Drawn<B> {
        let fill = self.theme.color(color).filled();
        let corners: &[Place] = match color % 5 {
            0 => return self.area.draw(&Circle::new(point((x, y)), units(3.6), fill)),
            1 => &[(-3.2, -3.2), (3.2, -3.2), (3.2, 3.2), (-3.2, 3.2)],
            2 => &[(0.0, -4.8), (4.4, 3.0), (-4.4, 3.0)],
            3 => &[(0.0, -4.6), (4.2, 0.0), (0.0, 4.6), (-4.2, 0.0)],
            _ => &[(0.0, 4.8), (4.4, -3.0), (-4.4, -3.0)],
        };
        self.area.draw(&Polygon::new(corners.iter().map(|(dx, dy)| point((x + dx, y + dy))).collect::<Vec<_>>(), fill))
    }
}
